//! Everything that a key, a button or a menu item can ask for.

use std::path::PathBuf;

use super::event::Key;
use super::intent::Intent;
use crate::runtime::Command;
use crate::scene::Toggle;
use crate::scene::paint::Rect;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Menu,
    PictureAndSound,
    Help,
    Open,
    Saves,
    Peripherals,
    /// Closes the topmost menu or card.
    Close,
    /// Takes a click that must not reach what lies underneath.
    Nothing,
    /// Picks the entry with that index on the topmost screen.
    Choose(usize),
    /// A click on a scroll bar, which does what PgUp or PgDn does.
    Page(Key),
    /// Starts a drag of a scroll bar.
    Grip(Thumb),
    /// Opens a path or a bundled name. Unless `afresh`, an autosave is continued.
    Launch {
        target: PathBuf,
        afresh: bool,
    },
    /// Goes to the launcher, and puts the puzzles in a folder on its shelf.
    OpenFolder(PathBuf),
    Launcher,
    Quit,

    Toggle(Toggle),
    TextSize(i8),
    Volume(i8),
    FullScreen,
    Screenshot,
    Paste,

    Game(GameAction),
}

/// What only an open game can do. All but `Send` need the window's own state as well.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum GameAction {
    Send(Command),
    Pause,
    /// Lasts while its key or button is held.
    Rewind,
    /// A few seconds, or one turn.
    GoBack,
    /// Starts a drag of the timeline, which was drawn there.
    Scrub(Rect),
    Debugger,
    Debug(Intent),
    Map,
    Fit,
    /// Opens a line for a slash command.
    Command,
    /// Puts away whatever is on top.
    Dismiss,
    CloseReply,
    /// Puts away the offer of another peripheral.
    KeepPeripheral,
    CloseLoaderNote,
    Find,
    Copy,
    /// Copies the answer to a part, counted from 0, or asks for it if it is covered.
    Answer(usize),
    Transcript,
    Record,
}

/// The part of a scroll bar that stands for the rows in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Thumb {
    pub(super) first_row: f32,
    pub(super) rows_a_point: f32,
}

impl Thumb {
    /// The first row in view, once the thumb has moved that far down.
    pub(super) fn first_row_after(self, points: f32) -> usize {
        (self.first_row + points * self.rows_a_point).round() as usize
    }
}

impl From<GameAction> for Action {
    fn from(action: GameAction) -> Self {
        Self::Game(action)
    }
}

impl<T: Into<Command>> From<T> for Action {
    fn from(command: T) -> Self {
        GameAction::Send(command.into()).into()
    }
}

impl Action {
    /// Whether holding its key repeats it.
    pub(super) fn repeats(&self) -> bool {
        matches!(self, Self::TextSize(_))
            || self.command().is_some_and(|it| it.properties().repeats)
    }

    /// Whether a menu stays open after it, so that the player sees it take effect.
    pub(super) fn is_adjustment(&self) -> bool {
        matches!(self, Self::Toggle(_) | Self::TextSize(_) | Self::Volume(_))
            || self.command().is_some_and(|it| it.properties().is_adjustment)
    }

    fn command(&self) -> Option<&Command> {
        if let Self::Game(GameAction::Send(command)) = self { Some(command) } else { None }
    }
}
