//! Everything that a key, a button or a menu item can ask for.

use std::path::PathBuf;

use super::event::Key;
use super::intent::Intent;
use super::scroll_bar::ScrollBar;
use crate::runtime::Command;
use crate::scene::paint::Rect;
use crate::scene::{Click, Toggle};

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
    DragScrollBar(ScrollBar),
    /// Starts a drag of the shelf. Released without moving, it opens the card's target.
    PressShelf(Option<PathBuf>),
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
    /// A press on a hotspot of the scene, or on nothing.
    PressScene(Option<Click>),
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
