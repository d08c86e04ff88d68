//! The actions that the debugger's panel handles itself, without the engine.

use crate::runtime::debug::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DebuggerAction {
    /// Focuses a pane, or with `None` the game.
    Focus(Option<Pane>),
    /// Moves the focus between the game and the debugger.
    SwapFocus,
    /// Moves the code cursor to an address. With `None`, it follows the program counter.
    ShowCode(Option<u64>),
    /// Shows the code at an address, and saves the position for `GoBack`.
    GoTo(u64),
    GoBack,
    /// Shows or hides the instructions of macros.
    ToggleMacros,
    ShowCell(u64),
    /// Shows a search match in the code pane if that has the focus, and otherwise in memory.
    ShowMatch(u64),
    OpenField(FieldKind),
    Submit,
    Cancel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Code,
    Registers,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FieldKind {
    Value(Place),
    GoTo(Pane),
    Name(u64),
    Comment(u64),
    Condition(u64),
    Find,
    Narrow,
}
