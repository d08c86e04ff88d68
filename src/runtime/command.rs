//! Everything that can be asked of the runtime, nested by the part that handles it. Keys, buttons,
//! the gamepad and slash commands all produce these.

use std::path::{Path, PathBuf};

use super::debug::DebugCommand;
use super::game::Checksum;
use super::session::StartFrom;
use super::storage::FileKind;
use crate::device::adventure::{Destination, RoomAnnotation};
use crate::device::grid::Cell;
use crate::device::guide::HintSubject;
use crate::device::{DeviceKind, Input, Pacing};
use crate::vm::Int;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EngineCommand {
    /// A path or a bundled name. For a save, the current game is the one that was played on from it.
    Open {
        target: PathBuf,
        start: StartFrom,
    },
    Close,
    /// Autosaves, tries the owed writes again, and waits for the disk.
    Flush,
    Session(Command),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    /// Applied at once, ahead of any queued lines.
    Input(Input),
    Lines(LinesCommand),
    Transport(TransportCommand),
    History(HistoryCommand),
    File(FileCommand),
    Aid(AidCommand),
    Debug(DebugCommand),
    /// Works out the answer to a part of the puzzle, counted from 0.
    ShowAnswer(usize),
    /// Compares the player's own answer to a part with the true one.
    CheckAnswer(usize, String),
    #[cfg(test)]
    Panic,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LinesCommand {
    /// A line for the program. It is queued behind any others, until the program reads.
    Text(String),
    /// Text and slash commands, each played when the program next waits.
    Queue(Vec<String>),
    /// Gives a value that marks the end of input, or the one that the program seems to look for.
    EndInput(Option<Int>),
    Help,
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TransportCommand {
    Pause,
    Resume,
    TogglePause,
    /// Like `Resume`, but fails if the program has ended.
    Continue,
    /// Stops the game behind a menu, without changing whether it is paused.
    Hold(bool),
    /// Pauses, and runs one tick.
    Tick,
    Faster,
    Slower,
    SkipToEnd,
    Pace(Pacing),
    ToggleMarker,
    /// Stops the jobs of the commands before it.
    Cancel,
    /// Like `Cancel`. It also pauses a running program, and drops the queued lines.
    Interrupt,
    /// Starts or stops running backward, as far as the last restart.
    Rewind(bool),
    /// Goes back a few seconds, and waits for the player.
    SecondChance,
    /// Goes to a position in the game's span.
    Seek(u64),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum HistoryCommand {
    Undo(u64),
    Redo,
    Restart,
    ChangeDevice(DeviceKind),
    /// Changes to the other peripheral that the guess found possible, and gives it the same input.
    TakeOtherChoice,
    /// In the window it continues that level's current game. Elsewhere it starts the level afresh.
    Level(u32),
    /// From a named slot, or the quick one.
    Load(Option<String>),
    LoadFile(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FileCommand {
    /// To a named slot, or the quick one.
    Save(Option<String>),
    /// Writes the game to a new file, anywhere.
    Export(PathBuf),
    /// The player has deleted the save with this checksum.
    Deleted(Checksum),
    /// The line that the player has begun to type, which is saved with the game.
    Draft(String),
    Transcript(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AidCommand {
    ToggleAutopilot,
    /// The pointer is over this cell of a picture that it steers.
    Aim(Cell),
    /// Whether the key is down that speeds up a game against the clock.
    Hurry(bool),
    /// Shows the map, or writes it.
    Map(Option<(PathBuf, FileKind)>),
    Go(Destination),
    Codes,
    Notes,
    /// Writes on the player's room, or on the one numbered after a leading `#`.
    AnnotateRoom(RoomAnnotation, String),
    Hint(HintSubject),
    Calibrate,
}

/// What code other than a command's handler needs to know about it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Properties<'a> {
    /// It moves to another moment or another game.
    pub(crate) jumps: bool,
    /// Sent directly, it empties the queue of lines.
    pub(crate) drops_lines: bool,
    /// It starts the program from its beginning.
    pub(crate) restarts: bool,
    /// It sends text to the program.
    pub(crate) types: bool,
    /// It is a move that a person makes by hand.
    pub(crate) is_move: bool,
    /// It plays in place of a bot, though it is neither a move nor text.
    pub(crate) takes_controls: bool,
    /// It stops the jobs of the commands before it.
    pub(crate) cancels: bool,
    /// It replaces a command of the same kind at the back of the queue.
    pub(crate) coalesces: bool,
    /// Holding its key repeats it.
    pub(crate) repeats: bool,
    /// A menu stays open after it, so that the player sees it take effect.
    pub(crate) is_adjustment: bool,
    /// The file that it would write.
    pub(crate) writes: Option<(&'a Path, FileKind)>,
}

impl Command {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn properties(&self) -> Properties<'_> {
        use {
            AidCommand::*, FileCommand::*, HistoryCommand::*, LinesCommand::*, TransportCommand::*,
        };
        let none = Properties::default();
        let jump = Properties { jumps: true, drops_lines: true, ..none };
        match self {
            Self::Lines(Text(_)) => Properties { types: true, is_move: true, ..none },
            Self::Input(Input::Steer(Some(_)) | Input::Point(_) | Input::Fill { .. }) => {
                Properties { is_move: true, ..none }
            }
            Self::Input(Input::Put(_)) | Self::Lines(EndInput(_)) | Self::Aid(ToggleAutopilot) => {
                Properties { takes_controls: true, ..none }
            }
            Self::Lines(Queue(_)) | Self::Aid(Go(_)) => Properties { types: true, ..none },
            Self::Debug(DebugCommand::Trace(Some(path))) => {
                Properties { writes: Some((path, FileKind::Trace)), ..none }
            }
            Self::Debug(DebugCommand::Dump(path)) => {
                Properties { writes: Some((path, FileKind::Dump)), ..none }
            }
            Self::Transport(Tick) | Self::Debug(_) => Properties { repeats: true, ..none },
            Self::Transport(Faster | Slower) => {
                Properties { repeats: true, is_adjustment: true, ..none }
            }
            Self::Transport(Pace(_) | ToggleMarker) | Self::File(Export(_) | Deleted(_)) => {
                Properties { is_adjustment: true, ..none }
            }
            Self::Transport(Cancel) => Properties { cancels: true, ..none },
            Self::Transport(Interrupt) => Properties { cancels: true, drops_lines: true, ..none },
            Self::Transport(Seek(_)) => Properties { coalesces: true, ..jump },
            Self::Transport(Rewind(true) | SecondChance) | Self::History(Load(_) | LoadFile(_)) => {
                jump
            }
            Self::History(Undo(_) | Redo) => Properties { repeats: true, ..jump },
            Self::History(Restart | ChangeDevice(_) | Level(_)) => {
                Properties { restarts: true, ..jump }
            }
            // The queued lines are played after the input that it replays.
            Self::History(TakeOtherChoice) => Properties { restarts: true, ..none },
            Self::File(Transcript(path)) => {
                Properties { writes: Some((path, FileKind::Transcript)), ..none }
            }
            Self::Aid(Map(Some((path, kind)))) => {
                Properties { writes: Some((path, *kind)), ..none }
            }
            Self::Input(_)
            | Self::Lines(Help | Quit)
            | Self::Transport(Pause | Resume | TogglePause | Continue | Hold(_) | Rewind(false))
            | Self::Transport(SkipToEnd)
            | Self::File(Save(_) | Draft(_))
            | Self::Aid(
                Aim(_) | Hurry(_) | Map(None) | Codes | Notes | AnnotateRoom(..) | Hint(_)
                | Calibrate,
            )
            | Self::ShowAnswer(_)
            | Self::CheckAnswer(..) => none,
            #[cfg(test)]
            Self::Panic => none,
        }
    }
}

macro_rules! nested {
    ($($variant:ident($inner:ty)),*) => {$(
        impl From<$inner> for Command {
            fn from(command: $inner) -> Self {
                Self::$variant(command)
            }
        }
    )*};
}

nested! {
    Input(Input), Lines(LinesCommand), Transport(TransportCommand), History(HistoryCommand),
    File(FileCommand), Aid(AidCommand), Debug(DebugCommand)
}

impl<T: Into<Command>> From<T> for EngineCommand {
    fn from(command: T) -> Self {
        Self::Session(command.into())
    }
}
