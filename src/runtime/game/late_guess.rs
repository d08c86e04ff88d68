//! Guesses the peripheral again for a program whose trial run showed nothing: at its first input or
//! output, and when it stops.

use super::world::RunContext;
use super::{Change, Game, Moment, Monitor, RunEnd, RunState};
use crate::device::{DeviceOutput, Doubt, Guess, Input, Verdict};
use crate::vm::Int;

impl Game {
    /// Whether the first input or output may yet change the peripheral.
    pub(crate) fn is_undecided(&self) -> bool {
        self.setup.device.is_none()
            && Verdict::is_fallback(&self.world.device)
            && self.world.now.ticks == 0
    }

    /// If the peripheral is undecided, guesses it from the first input, which is about to be given.
    pub(in crate::runtime) fn guess_from_input(
        &mut self,
        input: impl FnOnce() -> Vec<u8>,
    ) -> Change {
        let mut change = Change::default();
        if self.is_undecided() && self.world.state == RunState::Waiting && !self.has_had_input() {
            let verdict = Guess::before_input(self.world.rack.machine(), &input());
            self.apply_verdict(verdict, None, &mut DeviceOutput::default(), &mut change);
        }
        change
    }

    pub(super) fn run_to_first_output(
        &mut self,
        goal: Moment,
        work: u64,
        output: &mut DeviceOutput,
        monitor: &mut Monitor,
        change: &mut Change,
    ) -> RunEnd {
        let (first_tick, printed) =
            (Moment { ticks: goal.ticks.min(1), ..goal }, output.printed.len());
        let end = self.run_world(first_tick, work, output, monitor, change);
        if self.is_undecided() {
            return end;
        }
        if let Some((verdict, value)) = self.guess_from_output() {
            if verdict.kind != self.world.device.kind() {
                output.printed.truncate(printed);
            }
            self.apply_verdict(verdict, Some(value), output, change);
        }
        let is_short = end == RunEnd::Arrived && self.world.now.ticks < goal.ticks;
        if is_short { RunEnd::OutOfWork } else { end }
    }

    /// The guess from the first output, and that output. `None` if the guess changes nothing.
    fn guess_from_output(&self) -> Option<(Verdict, Int)> {
        let value = Verdict::first_output(&self.world.device)?;
        let mut verdict = Guess::after_output(self.world.rack.machine(), value);
        if self.has_had_input() {
            // The input was given as numbers, so the peripheral stays. Only plain text raises a doubt.
            let is_plain_text = verdict.kind != Verdict::FALLBACK && verdict.doubt.is_none();
            verdict =
                Verdict { kind: Verdict::FALLBACK, doubt: is_plain_text.then_some(verdict.kind) };
            verdict.doubt?;
        }
        Some((verdict, value.clone()))
    }

    /// Another peripheral to offer once the program has stopped. The current one is not changed.
    pub(super) fn doubt_at_stop(&self) -> Option<Doubt> {
        let (device, machine) = (&self.world.device, self.world.rack.machine());
        let of_output = self.setup.device.is_none().then(|| Doubt::of_output(device, &self.boot));
        of_output.flatten().or_else(|| {
            let given =
                (self.world.state == RunState::Halted).then(|| self.inputs_since_restart())?;
            Doubt::of_unread_digits(device, machine, given, &self.boot)
        })
    }

    fn apply_verdict(
        &mut self,
        verdict: Verdict,
        first_output: Option<Int>,
        output: &mut DeviceOutput,
        change: &mut Change,
    ) {
        self.doubt = verdict.doubt.map(|other| Doubt::about(other, &self.boot));
        self.changes += 1;
        if verdict.kind != self.world.device.kind() {
            self.cut_after(self.world.now, change);
            let device = verdict.kind.build(&self.setup.options);
            let context =
                &mut RunContext { boot: &self.boot, output, monitor: &mut Monitor::default() };
            self.world.replace_device(device.clone(), first_output, context);
            self.timeline.replace_device(device, &self.world);
            self.rebuild = None;
        }
    }

    fn has_had_input(&self) -> bool {
        let log = self.timeline.log_before(self.world.now.clock);
        log.iter().map(|entry| &entry.input).any(Input::is_program_input)
    }
}
