//! What tells a day's input from other programs that speak the same protocol.

use crate::device::Trial;
use crate::device::numbers::buttons::{Buttons, DIAGNOSTICS, SELF_CHECK};
use crate::device::numbers::dials::Dials;
use crate::device::trial::with_coin;
use crate::vm::Machine;

/// The letters take about 250 moves, and the painting from black about 10,000.
const MOVES_BETWEEN: usize = 1000;

pub(super) fn protocol_is_enough(_boot: &Machine, _opening: &Trial) -> bool {
    true
}

pub(super) fn has_dials(boot: &Machine, _opening: &Trial) -> bool {
    Dials::fitted_to(boot).is_some()
}

pub(super) fn runs_diagnostics(boot: &Machine, _opening: &Trial) -> bool {
    Buttons::fitted_to(boot).is_some_and(|buttons| buttons.inputs == DIAGNOSTICS)
}

pub(super) fn checks_the_machine(boot: &Machine, _opening: &Trial) -> bool {
    Buttons::fitted_to(boot).is_some_and(|buttons| buttons.inputs == SELF_CHECK)
}

pub(super) fn paints_briefly_from_white(_boot: &Machine, opening: &Trial) -> bool {
    let from = |colour| opening.given(&[colour]).given(&[0; MOVES_BETWEEN]);
    from(1).halts() && from(0).waits()
}

/// The puzzles tell people to put the coin in themselves, so it is taken out first.
pub(super) fn takes_a_coin(boot: &Machine, _opening: &Trial) -> bool {
    let mut unpaid = boot.clone();
    matches!(boot.read(0).to_i64(), Some(1 | 2))
        && unpaid.write(0, 1.into()).is_ok()
        && with_coin(&unpaid).is_some()
}

pub(super) fn opens_aboard_the_ship(_boot: &Machine, opening: &Trial) -> bool {
    let text = opening.text();
    opening.waits() && text.contains("Doors here lead:") && text.trim_end().ends_with("Command?")
}
