//! The result of a background task, which can be polled.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::file_error::FileError;
use super::files::Files;

/// A usual save or load ends within one wait, so that it does not interrupt play.
const POLL_TIMEOUT: Duration = Duration::from_millis(20);

/// Dropping it discards the result.
pub(crate) struct Pending<T>(Receiver<T>);

impl Files {
    /// Runs `work` on the disk's thread. In a browser, it is done before this returns.
    pub(crate) fn in_background<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Pending<T> {
        let (sender, result) = mpsc::channel();
        self.disk.in_background(Box::new(move || _ = sender.send(work())));
        Pending(result)
    }
}

impl<T> Pending<T> {
    /// Blocks for at most [`POLL_TIMEOUT`].
    pub(crate) fn poll(&self) -> Result<Option<T>, FileError> {
        // `recv_timeout` reads the system's clock, which panics in a browser.
        match self.0.try_recv().or_else(|_| self.0.recv_timeout(POLL_TIMEOUT)) {
            Ok(result) => Ok(Some(result)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(panicked()),
        }
    }

    pub(crate) fn wait(self) -> Result<T, FileError> {
        self.0.recv().map_err(|_| panicked())
    }
}

fn panicked() -> FileError {
    FileError::plain("a bug in Intcade stopped it".into())
}
