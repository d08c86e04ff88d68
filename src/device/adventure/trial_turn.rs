//! Runs one command on a copy of the machine, and parses the reply.

use super::game_reply::GameReply;
use super::room::Room;
use crate::device::trial::{REPLY_WORK, trial_copy};
use crate::device::{Bus, Trial};
use crate::vm::{Machine, Stop};

/// Many times what a turn of a real game takes. The autopilot's moves depend on it, so a change
/// would alter how saves replay.
const TURN_WORK: u64 = 300_000;

pub(super) struct TrialTurn {
    pub(super) trial: Trial,
    pub(super) reply: GameReply,
}

impl TrialTurn {
    pub(super) fn of(command: &str, bus: &mut Bus) -> Self {
        Self::run(trial_copy(bus.rack.machine()), command, bus)
    }

    /// Runs a further command from the end of this turn.
    pub(super) fn then(&self, command: &str, bus: &mut Bus) -> Self {
        Self::run(self.trial.machine.clone(), command, bus)
    }

    /// Whether any exit would still take the player out of `room`.
    pub(super) fn can_leave(&self, room: &Room, bus: &mut Bus) -> bool {
        room.exits.iter().any(|exit| !self.then(&exit.name, bus).reply.rooms.is_empty())
    }

    pub(super) fn ran_out_of_budget(&self) -> bool {
        self.trial.stop == Stop::Budget
    }

    /// Whether this turn, or a move out of `room` after it, runs out of budget.
    pub(super) fn is_too_slow(&self, room: &Room, bus: &mut Bus) -> bool {
        self.ran_out_of_budget()
            || room.exits.iter().any(|exit| self.then(&exit.name, bus).ran_out_of_budget())
    }

    fn run(machine: Machine, command: &str, bus: &mut Bus) -> Self {
        let trial = Trial::of_line(machine, command, TURN_WORK);
        bus.add_work(trial.work + trial.machine.footprint() as u64);
        Self::parse(trial)
    }

    /// Plays on `copy`. It is for use outside the timeline, where there is no bus to charge.
    pub(super) fn uncounted(copy: Machine, command: &str) -> Self {
        Self::parse(Trial::of_line(copy, command, REPLY_WORK))
    }

    /// What the player carries after this turn, if the game says.
    pub(super) fn uncounted_inventory(&self) -> Option<Vec<String>> {
        Self::uncounted(self.trial.machine.clone(), "inv").reply.inventory
    }

    fn parse(trial: Trial) -> Self {
        let text = trial.text().replace(|c: char| c.is_control() && c != '\n', "");
        Self { reply: GameReply::parse(&text), trial }
    }
}
