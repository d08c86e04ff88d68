//! Tests that tell a day's input from other programs with the same protocol.

use crate::device::Trial;
use crate::device::numbers::buttons::{Buttons, DIAGNOSTICS, SELF_CHECK};
use crate::device::numbers::dials::Dials;
use crate::device::trial::with_coin;
use crate::vm::Machine;

/// A count of moves between those of the two runs: about 250 from white, and about 10,000 from
/// black.
const MOVES_BETWEEN: usize = 1000;

pub(super) fn protocol_is_enough(_boot: &Machine, _trial: &Trial) -> bool {
    true
}

pub(super) fn has_dials(boot: &Machine, _trial: &Trial) -> bool {
    Dials::detect(boot).is_some()
}

pub(super) fn runs_diagnostics(boot: &Machine, _trial: &Trial) -> bool {
    Buttons::detect(boot).is_some_and(|buttons| buttons.inputs == DIAGNOSTICS)
}

pub(super) fn checks_the_machine(boot: &Machine, _trial: &Trial) -> bool {
    Buttons::detect(boot).is_some_and(|buttons| buttons.inputs == SELF_CHECK)
}

pub(super) fn paints_briefly_from_white(_boot: &Machine, trial: &Trial) -> bool {
    let from = |colour| trial.given(&[colour]).given(&[0; MOVES_BETWEEN]);
    from(1).halts() && from(0).waits()
}

/// The puzzles tell the player to set cell 0 to 2, so it is reset to 1 before the test.
pub(super) fn takes_a_coin(boot: &Machine, _trial: &Trial) -> bool {
    let mut unpaid = boot.clone();
    matches!(boot.read(0).to_i64(), Some(1 | 2))
        && unpaid.write(0, 1.into()).is_ok()
        && with_coin(&unpaid).is_some()
}

pub(super) fn starts_aboard_the_ship(_boot: &Machine, trial: &Trial) -> bool {
    let text = trial.text();
    trial.waits() && text.contains("Doors here lead:") && text.trim_end().ends_with("Command?")
}
