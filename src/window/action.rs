//! Everything that a key, a button or a menu item can ask for.

use std::path::PathBuf;

use super::debugger::Intent;
use crate::device::DeviceKind;
use crate::scene::Toggle;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Menu,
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
    /// Opens a path or a bundled name. Unless `afresh`, an autosave is continued.
    Launch {
        target: PathBuf,
        afresh: bool,
    },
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

/// What only an open game can do.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum GameAction {
    Pause,
    Tick,
    Slower,
    Faster,
    Autopilot,
    /// Lasts while its key or button is held.
    Rewind,
    /// A few seconds, or one turn.
    GoBack,
    /// Starts a drag of the timeline.
    Scrub,
    Undo,
    Redo,
    Restart,
    Flip(&'static str),
    ChangeDevice(DeviceKind),
    Debugger,
    Debug(Intent),
    Map,
    Fit,
    /// Opens a line for a slash command.
    Command,
    /// Puts away a reply or a card.
    Dismiss,
    Find,
    Copy,
    QuickSave,
    QuickLoad,
    SaveAs(String),
    Load(PathBuf),
    Transcript,
    Record,
}

impl From<GameAction> for Action {
    fn from(action: GameAction) -> Self {
        Self::Game(action)
    }
}

impl Action {
    /// Whether holding its key does it again and again.
    pub(super) fn repeats(&self) -> bool {
        use GameAction::{Debug, Faster, Redo, Slower, Tick, Undo};
        matches!(
            self,
            Self::TextSize(_)
                | Self::Game(Tick | Slower | Faster | Undo | Redo | Debug(Intent::Send(_)))
        )
    }

    /// Whether a menu stays open after it, so that the player sees it take effect.
    pub(super) fn is_adjustment(&self) -> bool {
        use GameAction::{Faster, Slower};
        matches!(
            self,
            Self::Toggle(_) | Self::TextSize(_) | Self::Volume(_) | Self::Game(Slower | Faster)
        )
    }
}
