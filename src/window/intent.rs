//! What a key or a click asks of the debugger's panel itself.

use crate::runtime::debug::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Intent {
    /// Gives the keyboard to a pane, or with none to the game.
    Focus(Option<Pane>),
    /// Moves the keyboard between the game and the debugger.
    SwapFocus,
    /// Moves the code's cursor to a row, or with none makes it follow the program.
    ShowCode(Option<u64>),
    /// Goes to the code round an address, and remembers the way back.
    Visit(u64),
    GoBack,
    /// Shows or hides the instructions of macros.
    Unfold,
    ShowCell(u64),
    /// Shows a cell in the code if that has the keyboard, and otherwise in memory.
    ShowFind(u64),
    Ask(Question),
    /// Acts on what has been typed in the field.
    Answer,
    Cancel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Code,
    Registers,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Value(Place),
    GoTo(Pane),
    Name(u64),
    Comment(u64),
    Condition(u64),
    Find,
    Narrow,
}
