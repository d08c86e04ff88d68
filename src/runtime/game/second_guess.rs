//! Guesses again at the first input or output of a program whose trial showed nothing, and when it stops.

use super::setup::Setup;
use super::timeline::Timeline;
use super::world::{State, World};
use crate::device::{Doubt, Guess, Input, Verdict};
use crate::vm::{Int, Machine};

/// Whether the program has its peripheral only for want of evidence, and has printed nothing.
pub(super) fn is_undecided(setup: &Setup, world: &World) -> bool {
    setup.device.is_none() && Verdict::is_fallback(&world.device) && world.now.ticks == 0
}

/// `None` if the program has had input before.
pub(super) fn before_input(
    world: &World,
    timeline: &Timeline,
    input: impl FnOnce() -> Vec<u8>,
) -> Option<Verdict> {
    (!has_had_input(world, timeline)).then(|| Guess::before_input(world.rack.machine(), &input()))
}

/// With the output that was judged. `None` if it changes nothing.
pub(super) fn after_output(world: &World, timeline: &Timeline) -> Option<(Verdict, Int)> {
    let value = Verdict::first_output(&world.device)?;
    let mut verdict = Guess::after_output(world.rack.machine(), value);
    if has_had_input(world, timeline) {
        // It took that as numbers, so only plain text is worth a word, and none is worth a change.
        let is_plain_text = verdict.kind != Verdict::FALLBACK && verdict.doubt.is_none();
        verdict = Verdict { kind: Verdict::FALLBACK, doubt: is_plain_text.then_some(verdict.kind) };
        verdict.doubt?;
    }
    Some((verdict, value.clone()))
}

/// What all that has passed shows, now that the program has stopped. It never changes the peripheral.
pub(super) fn at_stop<Given: Iterator<Item = Input>>(
    setup: &Setup,
    world: &World,
    boot: &Machine,
    given: impl FnOnce() -> Given,
) -> Option<Doubt> {
    let of_output = setup.device.is_none().then(|| Doubt::of_output(&world.device, boot));
    of_output.flatten().or_else(|| {
        let given = (world.state == State::Halted).then(given)?;
        Doubt::of_unread_digits(&world.device, world.rack.machine(), given, boot)
    })
}

fn has_had_input(world: &World, timeline: &Timeline) -> bool {
    let log = timeline.log_before(world.now.clock);
    log.iter().map(|entry| &entry.input).any(Input::is_for_the_program)
}
