//! The front end with no window: a pipe for scripts, and a line editor for a player.

mod gauge;
mod keyboard;
pub(crate) mod message;
mod output;
mod page;
mod picture;
mod pipe;
mod presenter;
mod prose;
mod runner;

use std::io;

use crate::runtime::{Problem, Session};
use crate::scene::export::Reel;
use crate::signals;
use crate::vm::Int;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Standard output is kept free, for the report.
    pub(crate) quiet: bool,
    /// What a read past the end of input gives.
    pub(crate) eof: Option<Int>,
    /// Something is to be written at the end, even if a signal brings it.
    pub(crate) writes_files: bool,
    /// Piped CRLF stays as it is.
    pub(crate) raw: bool,
}

/// Why a run is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The session's status says why.
    Stopped,
    /// The player left, whoever was reading the output did, or a signal came.
    Left,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("cannot read standard input: {0}")]
    Input(io::Error),
    #[error("cannot write to standard output: {0}")]
    Output(#[from] io::Error),
    #[error("standard input: {0}")]
    Piped(String),
    #[error(transparent)]
    Script(Problem),
}

/// Runs the session at full speed until it ends or input runs out, filming it if there is a reel.
pub(crate) fn run(
    session: &mut Session,
    options: Options,
    reel: Option<&mut Reel>,
) -> Result<Ending, Error> {
    match runner::Runner::new(session, options, reel)?.run() {
        Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Ending::Left),
        _ if signals::is_ending() => Ok(Ending::Left),
        result => result,
    }
}
