//! The debugger's work on a session. Slash commands and the window's panel are two ways to ask.

mod inspection;
mod listing;
mod motion;
mod search;
#[cfg(test)]
mod tests;
pub(crate) mod words;

use std::fmt;

use super::{Input, Problem, Session};
use crate::vm::{Int, Machine};
pub(super) use inspection::Inspector;
pub(crate) use inspection::{Excerpt, Inspection, Reading, Scope};
pub(crate) use listing::Row;
pub(super) use search::{Narrowing, Search};

/// Something that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Register(&'static str),
    Cell(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Register(name) => name.fmt(f),
            Self::Cell(address) => address.fmt(f),
        }
    }
}

impl Session {
    /// The index of the machine under inspection: the chosen one, or else the one that runs next.
    pub(super) fn inspected_index(&self) -> usize {
        let rack = &self.game.world.rack;
        self.tap.machine.filter(|&chosen| chosen < rack.machines().len()).unwrap_or(rack.active())
    }

    pub(super) fn inspected(&self) -> &Machine {
        &self.game.world.rack.machines()[self.inspected_index()]
    }

    /// Narrows inspection, steps and breakpoints to one machine, or opens them to all.
    pub(super) fn choose_machine(&mut self, choice: Option<usize>) -> Result<(), Problem> {
        let count = self.game.world.rack.machines().len();
        match choice {
            Some(index) if index >= count && count == 1 => {
                Err(format!("there is no machine {index}: only machine 0 has been started").into())
            }
            Some(index) if index >= count => {
                Err(format!("there is no machine {index}: they go from 0 to {}", count - 1).into())
            }
            _ => {
                (self.tap.machine, self.tap.trace) = (choice, None);
                Ok(())
            }
        }
    }

    pub(super) fn value_at(&self, place: Place) -> Int {
        match place {
            Place::Cell(address) => self.inspected().read(address),
            Place::Register(name) => words::register(self.inspected(), name).unwrap_or_default().1,
        }
    }

    /// An edit is an input like any other, so it rewinds, replays and saves.
    pub(super) fn edit(&mut self, place: Place, value: Int) -> Result<(), Problem> {
        let machine = self.inspected_index();
        self.input(match place {
            Place::Cell(address) => Input::SetCell { machine, address, value },
            Place::Register(name) => Input::SetRegister { machine, name: name.to_owned(), value },
        })
    }

    pub(super) fn vocabulary(&self) -> words::Vocabulary<'_> {
        words::Vocabulary { machine: self.inspected(), labels: self.game.program.debug_info() }
    }

    /// The next instruction, as one line of a listing.
    pub(crate) fn here(&self) -> String {
        let row = self.vocabulary().row(self.inspected().pc());
        match self.game.world.rack.machines().len() {
            1 => row.to_string(),
            _ => format!("machine {}: {row}", self.inspected_index()),
        }
    }
}
