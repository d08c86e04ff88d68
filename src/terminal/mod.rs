//! The terminal front end. It reads a pipe, or runs a line editor if standard input is a terminal.

mod adventure_styler;
mod line_editor;
pub(crate) mod message;
mod output_writer;
mod picture;
mod pipe_reader;
mod presenter;
mod progress_line;
mod runner;
mod text_formatter;

use std::io;

pub(crate) use self::progress_line::ProgressLine;
use crate::runtime::{Problem, Session};
use crate::scene::export::Reel;
use crate::signals;
use crate::vm::Int;

#[derive(Clone, Debug, Default)]
pub(crate) struct RunOptions {
    /// Keeps the program's output off standard output, which the JSON report needs.
    pub(crate) quiet: bool,
    /// The value that a read past the end of input returns.
    pub(crate) eof: Option<Int>,
    /// Files are written at the end, so termination signals must be deferred.
    pub(crate) writes_files: bool,
    /// Piped CRLF is not converted to LF.
    pub(crate) raw: bool,
    /// A bot takes the place of standard input.
    pub(crate) has_bot: bool,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunOutcome {
    /// The program stopped. The session's status gives the reason.
    Stopped,
    /// The player quit, the output pipe was closed, or a termination signal arrived.
    Quit,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum TerminalError {
    #[error("cannot read standard input: {0}")]
    Input(io::Error),
    #[error("cannot write to standard output: {0}")]
    Output(#[from] io::Error),
    #[error("standard input: {0}")]
    Piped(String),
    #[error("{0}")]
    Failure(String),
    #[error(transparent)]
    Script(Problem),
}

/// Runs the session at full speed until it ends or input runs out. `reel` records frames for a GIF.
pub(crate) fn run(
    session: &mut Session,
    options: RunOptions,
    reel: Option<&mut Reel>,
) -> Result<RunOutcome, TerminalError> {
    match runner::Runner::new(session, options, reel)?.run() {
        Err(TerminalError::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            Ok(RunOutcome::Quit)
        }
        _ if signals::is_ending() => Ok(RunOutcome::Quit),
        result => result,
    }
}
