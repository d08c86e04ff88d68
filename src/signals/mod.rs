//! The signals that end a process, put off until the game has been saved.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

pub(crate) use system::{catch_interrupt, end_if_asked, is_ending, take_interrupt};

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

static IS_CATCHING: AtomicBool = AtomicBool::new(false);

/// What Ctrl-C means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CtrlC {
    Ends,
    /// It is left to [`catch_interrupt`].
    Pauses,
}

/// From here on the process must watch [`is_ending`], and at last call [`end_if_asked`].
pub(crate) fn catch_endings(ctrl_c: CtrlC) {
    IS_CATCHING.store(true, SeqCst);
    // What cannot be caught ends the process at once, as it would have anyway.
    system::catch_other_endings();
    if ctrl_c == CtrlC::Ends {
        system::catch_interrupt_as_ending();
    }
}

/// Waits for a call that may block, but not past a signal, which would not wake it.
pub(crate) fn wait_for<T: Send + 'static>(
    call: impl FnOnce() -> T + Send + 'static,
) -> io::Result<T> {
    if !IS_CATCHING.load(SeqCst) {
        return Ok(call());
    }
    let (done, result) = mpsc::channel();
    std::thread::Builder::new().spawn(move || done.send(call()))?;
    loop {
        match result.recv_timeout(BETWEEN_LOOKS) {
            Err(RecvTimeoutError::Timeout) if !is_ending() => {}
            ended => return ended.map_err(|_| io::Error::other("a signal ended the wait")),
        }
    }
}

/// A standard stream, given by the function that opens it, that no signal finds us stuck on.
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
