//! What the droid does by itself for a person: it feels the walls beside it, and runs along a
//! corridor to the next junction.

use super::maze::{FOG, WALL};
use super::{Droid, HIT_WALL, command_for};
use crate::device::Trial;
use crate::device::grid::Direction;
use crate::vm::Machine;

/// Many times what a real maze takes for a move.
const MOVE_WORK: u64 = 100_000;

impl Droid {
    /// Maps the walls beside the droid by trying each move on a copy. Floor stays unknown until the
    /// droid has been on it, so that a maze takes as many moves as it does by bumping. Returns the work.
    pub(super) fn feel_walls(&mut self, machine: &Machine) -> u64 {
        let mut work = 0;
        for way in Direction::ALL {
            let cell = self.cell.step(way);
            if self.map.cells.get(cell) == FOG {
                let trial = Trial::begin(machine).given_within(&[command_for(way)], MOVE_WORK);
                work += trial.work + machine.footprint() as u64 / 8;
                if trial.waits() && trial.outputs == [HIT_WALL] {
                    // A wall past the maze's limits is reported when the droid bumps into it.
                    _ = self.map.learn(cell, false);
                }
            }
        }
        work
    }

    /// The next move of a run, or `None` where the player has to choose.
    pub(super) fn next_assisted_move(&mut self) -> Option<Direction> {
        let is_open = |way: &Direction| self.map.cells.get(self.cell.step(*way)) != WALL;
        let (back, keys) = (self.facing.reverse(), &mut self.controls.queue);
        if keys.is_empty()
            && let Some(way) = self.route.pop_front()
        {
            self.is_running = self.map.cells.get(self.cell.step(way)) == FOG;
            return Some(way);
        }
        self.route.clear();
        let mut onward = Direction::ALL.into_iter().filter(|&way| way != back).filter(is_open);
        let corridor = onward.next().filter(|_| self.is_running && onward.next().is_none());
        let way = match corridor.filter(|_| keys.front() != Some(&back)) {
            // A key that only steers round a bend is used up there, and any other waits for the stop.
            Some(way) if keys.front() == Some(&way) => keys.pop_front(),
            Some(way) => Some(way),
            None => std::iter::from_fn(|| keys.pop_front()).find(is_open),
        };
        self.is_running = way.is_some();
        way
    }
}
