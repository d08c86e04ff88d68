//! Exit codes, and the errors that end a command.

use std::fmt::Display;

use crate::runtime::Status;
use crate::terminal::message;

/// Scripts rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ExitStatus {
    Done = 0,
    Failed = 1,
    Usage = 2,
    OutOfInput = 3,
    Limit = 4,
}

impl From<Status> for ExitStatus {
    fn from(status: Status) -> Self {
        match status {
            Status::Running | Status::Halted | Status::Finished => Self::Done,
            Status::Fault(_) => Self::Failed,
            Status::Waiting | Status::Paused => Self::OutOfInput,
            Status::Limit => Self::Limit,
        }
    }
}

#[derive(Debug)]
pub(super) struct Failure {
    exit: ExitStatus,
    message: String,
}

impl Failure {
    pub(super) fn new(message: impl Display) -> Self {
        Self { exit: ExitStatus::Failed, message: message.to_string() }
    }

    /// A usage error that clap cannot detect, such as an option that does not fit the program.
    pub(super) fn usage(message: impl Display) -> Self {
        Self { exit: ExitStatus::Usage, message: message.to_string() }
    }

    pub(super) fn into_message(self) -> String {
        self.message
    }

    pub(super) fn report(self) -> ExitStatus {
        message::error(self.message);
        self.exit
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
