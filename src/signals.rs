//! The signals that end a process, put off until the game has been saved.

use std::ffi::c_int;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[cfg(unix)]
const OTHER_ENDINGS: &[c_int] = &[SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const OTHER_ENDINGS: &[c_int] = &[SIGTERM, signal_hook::consts::SIGBREAK];
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
/// The signal that has come, or 0.
static ENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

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
    let interrupt = (ctrl_c == CtrlC::Ends).then_some(&SIGINT);
    for &signal in OTHER_ENDINGS.iter().chain(interrupt).filter(|&&signal| !is_ignored(signal)) {
        // If it cannot be caught, it ends the process at once, as it would have anyway.
        _ = flag::register_usize(signal, Arc::clone(&ENDING), signal as usize);
    }
}

pub(crate) fn is_ending() -> bool {
    ENDING.load(SeqCst) != 0
}

/// Dies of the signal that came, if one did, so that a shell can tell.
pub(crate) fn end_if_asked() {
    if is_ending() {
        _ = low_level::emulate_default_handler(ENDING.load(SeqCst) as c_int);
    }
}

pub(crate) fn catch_interrupt() -> io::Result<()> {
    flag::register(SIGINT, Arc::clone(&INTERRUPTED)).map(drop)
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Whether whoever started us, such as `nohup`, asked that a signal be ignored.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Elsewhere only unsafe code could ask. `nohup` takes standard error away from the terminal.
    let guess =
        || cfg!(unix) && ![SIGINT, SIGTERM].contains(&signal) && !io::stderr().is_terminal();
    mask.map_or_else(guess, |mask| mask >> (signal - 1) & 1 == 1)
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
