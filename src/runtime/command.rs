//! The one way to ask anything of a session. Keys, buttons, the gamepad and slash text all give this.

use std::path::{Path, PathBuf};

use super::debug::DebugCommand;
use super::storage::FileKind;
use crate::device::adventure::{Destination, Jotting};
use crate::device::grid::Cell;
use crate::device::{DeviceKind, Input, Pacing};
use crate::vm::Int;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    /// Acts at once.
    Input(Input),
    /// A line for the program. It waits behind any others, until the program reads.
    Text(String),
    /// Text and slash commands, played in turn, each when the program next waits.
    Lines(Vec<String>),
    /// Gives a value that marks the end of input, or the one that the program seems to look for.
    EndInput(Option<Int>),
    /// The pointer is over this cell of a picture that it steers.
    Aim(Cell),
    ToggleAutopilot,

    Pause,
    Resume,
    TogglePause,
    /// Like `Resume`, but says so if the program cannot go on.
    Continue,
    /// Stands still behind a menu, without changing whether the game is paused.
    Hold(bool),
    /// Pauses, and runs one tick.
    Tick,
    Faster,
    Slower,
    Pace(Pacing),
    /// Breaks off the jobs of the commands before it.
    Cancel,
    /// Like `Cancel`. It also pauses a running program, and drops the lines that wait for it.
    Interrupt,

    /// Starts or stops running backward, as far as the last restart. The player then has the controls.
    Rewind(bool),
    /// Goes back a few seconds in this game, and waits for the player.
    SecondChance,
    /// Goes to a position in the game's span.
    Seek(u64),
    Undo(u64),
    Redo,
    Restart,
    ChangeDevice(DeviceKind),
    /// Changes to the peripheral that the guess left open, and gives it the same input.
    TakeOtherChoice,
    /// Starts again at that level.
    Level(u32),

    /// To a named slot, or the quick one.
    Save(Option<String>),
    Load(Option<String>),
    LoadFile(PathBuf),
    Transcript(PathBuf),
    /// Shows the map, or writes it.
    Map(Option<(PathBuf, FileKind)>),
    Go(Destination),
    Codes,
    Notes,
    /// Writes on the player's room, or on the one numbered after a leading `#`.
    Jot(Jotting, String),
    Hint,
    Calibrate,
    Debug(DebugCommand),
    Help,
    Quit,
    #[cfg(test)]
    Panic,
}

impl Command {
    /// The file that the command names, and would write.
    pub(crate) fn file(&self) -> Option<(&Path, FileKind)> {
        match self {
            Self::Transcript(path) => Some((path, FileKind::Transcript)),
            Self::Map(Some((path, kind))) => Some((path, *kind)),
            _ => None,
        }
    }

    /// Whether lines that were meant for the game as it was make no sense after this.
    pub(super) fn leaves_the_present(&self) -> bool {
        matches!(
            self,
            Self::Rewind(true)
                | Self::SecondChance
                | Self::Seek(_)
                | Self::Undo(_)
                | Self::Redo
                | Self::Restart
                | Self::ChangeDevice(_)
                | Self::Level(_)
                | Self::Load(_)
                | Self::LoadFile(_)
        )
    }
}

impl From<Input> for Command {
    fn from(input: Input) -> Self {
        Self::Input(input)
    }
}

impl From<DebugCommand> for Command {
    fn from(command: DebugCommand) -> Self {
        Self::Debug(command)
    }
}
