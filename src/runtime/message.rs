//! Messages from a session to its front end.

use std::path::PathBuf;

use super::game::BadTimeline;
use super::storage::{FileError, FileKind};
use crate::device::guide::Hint;
use crate::device::{Device, Refusal};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Message {
    /// One line about what just happened.
    Notice(String),
    /// A command's answer, which may be a table.
    Reply(String),
    /// Advice that the player needs in view while they play on.
    Guidance(Hint),
    Problem(Problem),
    /// Something that the command line asked for cannot go on. It ends `run` with an error.
    Failure(String),
    /// Like `Failure`, of a bot. The view has it too.
    BotFailure(String),
    /// A bot's result beside par or the autopilot's. The view has it too.
    Verdict(String),
    /// Where a log differs from the run. The debugger has stopped at the suspect.
    Difference(String),
    /// Show this device's map, or write it to a file.
    Map(Device, Option<(PathBuf, FileKind)>),
    /// Another game is now in play. This is its half-typed line, which may be empty.
    Draft(String),
    /// The start of a slash command that the player is likely to want next.
    Suggestion(String),
    Quit,
}

impl Message {
    pub(super) fn guidance(text: &str) -> Self {
        Self::Guidance(Hint::of_text(text))
    }
}

/// Why a command or an input did nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Problem {
    #[error("{0}")]
    Refused(String),
    /// A file could not be read or written.
    #[error("{0}")]
    File(String),
    /// A file error in a script. It ends the script, whose other lines would be played on the wrong
    /// game.
    #[error("the script stopped: {0}")]
    Script(String),
    #[error("stopped before it was done")]
    Cancelled,
}

impl Problem {
    /// An input that the peripheral ignores is not reported.
    pub(super) fn unless_ignored(refusal: Refusal) -> Result<(), Self> {
        match refusal {
            Refusal::Ignored => Ok(()),
            Refusal::Because(reason) => Err(reason.into()),
        }
    }
}

impl From<String> for Problem {
    fn from(reason: String) -> Self {
        Self::Refused(reason)
    }
}

impl From<&str> for Problem {
    fn from(reason: &str) -> Self {
        Self::Refused(reason.to_owned())
    }
}

impl From<FileError> for Problem {
    fn from(error: FileError) -> Self {
        Self::File(error.to_string())
    }
}

impl From<BadTimeline> for Problem {
    fn from(error: BadTimeline) -> Self {
        Self::Refused(error.to_string())
    }
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct JobProgress {
    pub(crate) label: &'static str,
    pub(crate) fraction: f32,
}
