//! Trying a command on a copy of the machine.

use super::reply::Reply;
use super::room::Room;
use crate::device::trial::disposable;
use crate::device::{Bus, Trial};
use crate::vm::{Machine, Stop};

/// Many times what a turn of a real game takes. The autopilot's moves depend on it, so a change
/// would alter how saves replay.
const TURN_WORK: u64 = 300_000;

pub(super) struct Rehearsal {
    pub(super) trial: Trial,
    pub(super) reply: Reply,
}

impl Rehearsal {
    pub(super) fn of(command: &str, bus: &mut Bus) -> Self {
        Self::run(disposable(bus.rack.machine()), command, bus)
    }

    /// Goes on from this one with a further command.
    pub(super) fn then(&self, command: &str, bus: &mut Bus) -> Self {
        Self::run(self.trial.machine.clone(), command, bus)
    }

    /// Whether any exit would still take the player out of `room`.
    pub(super) fn can_leave(&self, room: &Room, bus: &mut Bus) -> bool {
        room.exits.iter().any(|exit| !self.then(&exit.name, bus).reply.rooms.is_empty())
    }

    /// Whether the turn was cut off, so that nothing is known of how it would end.
    pub(super) fn overran(&self) -> bool {
        self.trial.stop == Stop::Budget
    }

    /// Whether this turn, or a move out of `room` after it, is too long to rehearse.
    pub(super) fn is_too_slow(&self, room: &Room, bus: &mut Bus) -> bool {
        self.overran() || room.exits.iter().any(|exit| self.then(&exit.name, bus).overran())
    }

    fn run(machine: Machine, command: &str, bus: &mut Bus) -> Self {
        let trial = Trial::of_line(machine, command, TURN_WORK);
        bus.spend(trial.work + trial.machine.footprint() as u64);
        Self::read(trial)
    }

    /// For a question asked outside the timeline, where no work is counted.
    pub(super) fn aside(command: &str, machine: &Machine) -> Self {
        Self::read(Trial::of_line(disposable(machine), command, TURN_WORK))
    }

    fn read(trial: Trial) -> Self {
        let text = trial.text().replace(|c: char| c.is_control() && c != '\n', "");
        Self { reply: Reply::parse(&text), trial }
    }
}
