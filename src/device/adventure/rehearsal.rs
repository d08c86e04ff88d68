//! Trying a command on a copy of the machine.

use super::map::Room;
use super::reply::Reply;
use crate::device::trial::disposable;
use crate::device::{Bus, Trial};
use crate::vm::Machine;

/// Many times what a turn of a real game takes.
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

    fn run(mut machine: Machine, command: &str, bus: &mut Bus) -> Self {
        command.bytes().chain([b'\n']).for_each(|byte| machine.push_input(i64::from(byte).into()));
        let trial = Trial::run(machine, TURN_WORK);
        bus.spend(trial.work + trial.machine.footprint() as u64);
        let text = trial.text().replace(|c: char| c.is_control() && c != '\n', "");
        Self { reply: Reply::parse(&text), trial }
    }
}
