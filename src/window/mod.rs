//! The front end with a window.

use std::path::PathBuf;

use crate::runtime::Session;
use crate::scene::export::Reel;

/// What the window opens on.
pub(crate) struct Launch {
    /// With none, the launcher.
    pub(crate) session: Option<Session>,
    /// The name or path that the session was opened from.
    pub(crate) target: Option<PathBuf>,
    /// Whether an autosave may take the place of the session's game.
    pub(crate) may_continue: bool,
    pub(crate) debug: bool,
    /// Whether to record an animation from the start.
    pub(crate) record: bool,
}

/// What is left when the window has closed.
pub(crate) struct Closed {
    pub(crate) session: Option<Session>,
    pub(crate) reel: Option<Reel>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no display to open a window on; `intcade run PROGRAM` needs none")]
    NoDisplay,
}

pub(crate) fn show(_launch: Launch) -> Result<Closed, Error> {
    Err(Error::NoDisplay)
}
