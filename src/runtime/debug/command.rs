//! The debugger's commands. Addresses and values stay as text, since the value of `pc+2` is only
//! known when the command is handled.

use std::path::PathBuf;

use super::breakpoints::WatchKind;
use super::cell_search::Narrowing;
use super::inspection::PanelViewport;
use super::symbol_resolver::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum DebugCommand {
    Step(u64),
    Back(u64),
    /// `StepLine`, `BackLine` and `Next` move by lines of source if those are shown, and otherwise
    /// by instructions.
    StepLine,
    BackLine,
    /// Does not stop inside a call.
    Next,
    /// Runs until the present call returns.
    Finish,
    /// Runs backward to the last hit of a breakpoint or a watchpoint.
    Reverse,
    LastWrite(PlaceArgument),
    Set(PlaceArgument, String),

    /// An address, and an optional condition.
    Break(String, Option<String>),
    Watch(WatchKind, String),
    /// `None` deletes every breakpoint and watchpoint.
    Delete(Option<String>),
    ToggleBreakpoint(u64),
    ToggleWatch(WatchKind, Place),
    ListBreakpoints,

    /// `None` removes the name, as it does the comment in `Comment`.
    Name(String, Option<String>),
    Comment(String, Option<String>),

    Registers,
    Where,
    Memory(String, Option<u64>),
    List(Option<String>),
    FindValues(String),
    FindText(String),
    Narrow(Narrowing),

    /// Writes a line for each instruction from now on. `None` stops.
    Trace(Option<PathBuf>),
    /// Compares each instruction from now on with a line of this log.
    Compare(PathBuf),
    /// Writes memory in the form of a program.
    Dump(PathBuf),

    /// Selects the machine to debug. `None` follows the one that is running.
    Machine(Option<usize>),
    /// Selects the next or previous machine. `Machine(None)` lies between the last and the first.
    OtherMachine {
        forward: bool,
    },
    /// Evaluates an address for the panel to scroll to.
    Locate(String),
    /// Opens the panel, or scrolls it.
    Show(PanelViewport),
    Close,
}

/// A register or a cell, either clicked in the panel or typed and not yet parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PlaceArgument {
    Known(Place),
    Typed(String),
}

impl DebugCommand {
    pub(crate) fn last_write(address: u64) -> Self {
        Self::LastWrite(PlaceArgument::Known(Place::Cell(address)))
    }

    /// An argument in quotes is text. Any other is a list of values.
    pub(crate) fn find(sought: &str) -> Self {
        match sought.strip_prefix('"') {
            Some(text) => Self::FindText(text.strip_suffix('"').unwrap_or(text).to_owned()),
            None => Self::FindValues(sought.to_owned()),
        }
    }
}
