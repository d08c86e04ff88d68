//! Everything that a key, a button or a menu item can ask for.

use std::path::PathBuf;

use super::debugger_action::DebuggerAction;
use super::event::Key;
use super::scroll_bar::ScrollBar;
use crate::runtime::Command;
use crate::scene::paint::Rect;
use crate::scene::{Click, Toggle};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Menu,
    AllActions,
    PictureAndSound,
    ShowLastNotice,
    HideNotice,
    Help,
    Open,
    /// The open game's saves, or at the launcher, every program's.
    Saves,
    SavesOfAllPrograms,
    /// The saves of the program that is selected in that list.
    SavesOfChosenProgram,
    /// Says why the data folder cannot be written.
    ExplainWriteFailure,
    Peripherals,
    /// Closes the top overlay.
    Close,
    /// Consumes an event, so that it does not reach what lies underneath.
    Nothing,
    /// Picks the entry with that index in the top overlay.
    Choose(usize),
    /// Acts as a press of that key.
    Key(Key),
    /// Acts as that key, down for as long as the button is held.
    HoldKey(Key),
    DragScrollBar(ScrollBar),
    /// Starts a drag of the shelf. Released without moving, it does this action.
    PressShelf(Box<Action>),
    /// Takes the card with this target off the shelf.
    RemoveCard(PathBuf),
    /// Opens a file that the player has picked or dropped. A save opens at its own turn.
    OpenFile(PathBuf),
    /// See [`EngineCommand::Open`](crate::runtime::EngineCommand::Open).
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
    CopyText(String),
    CopyLink,

    Game(GameAction),
}

/// The actions that need an open game. All but `Send` also use the window's own state.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum GameAction {
    Send(Command),
    /// Sends the command, and starts the game again.
    RestartWith(Command),
    Pause,
    /// Lasts while its key or button is held.
    Rewind,
    /// Goes back a few seconds, or one turn.
    GoBack,
    /// Starts a drag of the timeline, whose track is this rectangle.
    Scrub(Rect),
    /// A press on a hotspot of the scene, or on nothing.
    PressScene(Option<Click>),
    Debugger,
    Debug(DebuggerAction),
    Map,
    /// Shows or hides the panel, on a screen that has no room for it beside the scene.
    Panel,
    Fit,
    /// Opens a line for a slash command.
    Command,
    /// Closes whatever is on top of the scene.
    Dismiss,
    CloseReply,
    CloseHint,
    /// Sends a line as if it had been typed.
    Shortcut(&'static str),
    /// Closes the banner that suggests another peripheral.
    KeepPeripheral,
    CloseLoaderNote,
    Find,
    Copy,
    /// Copies the answer to a part, counted from 0, or reveals it if it is hidden.
    Answer(usize),
    /// Opens a line for the player's own answer to a part.
    TryAnswer(usize),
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
    /// Whether holding the key repeats the action.
    pub(super) fn repeats(&self) -> bool {
        matches!(self, Self::TextSize(_))
            || self.command().is_some_and(|it| it.properties().repeats)
    }

    /// Whether the action begins as a finger comes down. Any other waits for a tap, since the finger
    /// may go on to swipe.
    pub(super) fn is_held(&self) -> bool {
        match self {
            Self::Game(GameAction::PressScene(click)) => {
                matches!(click, Some(Click::Aim(_) | Click::Carry(..) | Click::Divider(_)))
            }
            Self::Game(action) => matches!(action, GameAction::Rewind | GameAction::Scrub(_)),
            _ => matches!(self, Self::HoldKey(_) | Self::DragScrollBar(_)),
        }
    }

    /// Whether a menu stays open after the action, so that the player sees it take effect.
    pub(super) fn is_adjustment(&self) -> bool {
        matches!(self, Self::Toggle(_) | Self::TextSize(_) | Self::Volume(_))
            || self.command().is_some_and(|it| it.properties().is_adjustment)
    }

    fn command(&self) -> Option<&Command> {
        if let Self::Game(GameAction::Send(command)) = self { Some(command) } else { None }
    }
}
