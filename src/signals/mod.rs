//! Defers the signals that terminate a process until the game has been saved.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

pub(crate) use system::{catch_interrupt, end_if_asked, is_ending, take_interrupt};

const POLL_INTERVAL: Duration = Duration::from_millis(50);

static IS_CATCHING: AtomicBool = AtomicBool::new(false);

/// What Ctrl-C means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CtrlC {
    Ends,
    /// Ctrl-C is handled by [`catch_interrupt`].
    Pauses,
}

/// Installs the handlers. The caller must then poll [`is_ending`], and call [`end_if_asked`] before
/// it exits.
pub(crate) fn catch_endings(ctrl_c: CtrlC) {
    IS_CATCHING.store(true, SeqCst);
    // If a handler cannot be installed, its signal keeps the default action.
    system::catch_term_and_hangup();
    if ctrl_c == CtrlC::Ends {
        system::catch_interrupt_as_termination();
    }
}

/// Runs a blocking call on a thread, and returns an error if a termination signal comes first.
pub(crate) fn wait_for<T: Send + 'static>(
    call: impl FnOnce() -> T + Send + 'static,
) -> io::Result<T> {
    if !IS_CATCHING.load(SeqCst) {
        return Ok(call());
    }
    let (done, result) = mpsc::channel();
    std::thread::Builder::new().spawn(move || done.send(call()))?;
    loop {
        match result.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if !is_ending() => {}
            ended => return ended.map_err(|_| io::Error::other("a signal ended the wait")),
        }
    }
}

/// A standard stream whose reads and writes a termination signal can interrupt. The field opens it.
pub(crate) struct Stream<T>(pub(crate) fn() -> T);

impl<T: Read + 'static> Read for Stream<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (open, mut bytes) = (self.0, vec![0; buffer.len()]);
        let (length, bytes) =
            wait_for(move || open().read(&mut bytes).map(|length| (length, bytes)))??;
        buffer[..length].copy_from_slice(&bytes[..length]);
        Ok(length)
    }
}

impl<T: Write + 'static> Write for Stream<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (open, copy) = (self.0, bytes.to_vec());
        wait_for(move || open().write_all(&copy).and_then(|()| open().flush()))??;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
