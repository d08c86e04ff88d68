//! Exit codes, and the errors that end a command.

use std::fmt::Display;

use crate::runtime::Status;
use crate::terminal::message;

/// Scripts rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Done = 0,
    Failed = 1,
    Usage = 2,
    OutOfInput = 3,
    Limit = 4,
}

impl From<Status> for Exit {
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
    exit: Exit,
    message: String,
}

impl Failure {
    pub(super) fn new(message: impl Display) -> Self {
        Self { exit: Exit::Failed, message: message.to_string() }
    }

    /// A mistake in the command line that only shows once the program is known.
    pub(super) fn usage(message: impl Display) -> Self {
        Self { exit: Exit::Usage, message: message.to_string() }
    }

    pub(super) fn into_message(self) -> String {
        self.message
    }

    pub(super) fn report(self) -> Exit {
        message::error(self.message);
        self.exit
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
