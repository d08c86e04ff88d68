//! Ctrl-C and Ctrl-Break, which count as one. A process gives them one meaning for its whole life.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// `STATUS_CONTROL_C_EXIT`, which a process that does not catch Ctrl-C ends with.
const ENDED_BY_CTRL_C: u32 = 0xC000_013A;

static ENDING: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// `taskkill /f` tells nobody, and `ctrlc` cannot hold up a closing console.
pub(super) fn catch_other_endings() {}

pub(super) fn catch_interrupt_as_ending() {
    _ = ctrlc::set_handler(|| ENDING.store(true, SeqCst));
}

pub(crate) fn catch_interrupt() -> io::Result<()> {
    ctrlc::set_handler(|| INTERRUPTED.store(true, SeqCst)).map_err(io::Error::other)
}

pub(crate) fn is_ending() -> bool {
    ENDING.load(SeqCst)
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Ends as Ctrl-C would have, if it came, so that a shell can tell.
pub(crate) fn end_if_asked() {
    if is_ending() {
        std::process::exit(ENDED_BY_CTRL_C.cast_signed());
    }
}
