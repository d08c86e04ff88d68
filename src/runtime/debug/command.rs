//! What can be asked of the debugger. Addresses and values stay as they were typed, since what
//! `pc+2` means is only known when the command is obeyed.

use super::inspection::Scope;
use super::search::Narrowing;
use super::stops::Use;
use super::words::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum DebugCommand {
    Step(u64),
    Back(u64),
    /// These three go by lines of source where those are shown, and otherwise by instructions.
    StepLine,
    BackLine,
    /// Does not stop inside a call.
    Next,
    /// Runs until the present call returns.
    Finish,
    /// Back to where a breakpoint or a watchpoint would last have stopped it.
    Reverse,
    LastWrite(Spot),
    Set(Spot, String),

    /// With a condition, or none.
    Break(String, Option<String>),
    Watch(Use, String),
    /// With no place, all of them.
    Delete(Option<String>),
    ToggleBreakpoint(u64),
    ToggleWatch(Use, Place),
    ListStops,

    /// With no text, this and `Comment` remove what is there.
    Name(String, Option<String>),
    Comment(String, Option<String>),

    Registers,
    Where,
    Memory(String, Option<u64>),
    List(Option<String>),
    FindValues(String),
    FindText(String),
    Narrow(Narrowing),

    /// With none, whichever runs.
    Machine(Option<usize>),
    /// The machines stand in a ring, with "whichever runs" between the last and the first.
    OtherMachine {
        forward: bool,
    },
    /// Finds the address that the panel is to show.
    Locate(String),
    /// Opens the panel, or moves what it shows.
    Show(Scope),
    Close,
}

/// A register or a cell, pointed at or typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Spot {
    Known(Place),
    Typed(String),
}

impl DebugCommand {
    pub(crate) fn last_write(address: u64) -> Self {
        Self::LastWrite(Spot::Known(Place::Cell(address)))
    }

    /// Text is told from values by its quotes.
    pub(crate) fn find(sought: &str) -> Self {
        match sought.strip_prefix('"') {
            Some(text) => Self::FindText(text.strip_suffix('"').unwrap_or(text).to_owned()),
            None => Self::FindValues(sought.to_owned()),
        }
    }
}
