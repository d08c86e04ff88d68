//! Ctrl-C and Ctrl-Break, which are treated alike. A process can install only one handler for them.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// `STATUS_CONTROL_C_EXIT`, which a process that does not catch Ctrl-C ends with.
const ENDED_BY_CTRL_C: u32 = 0xC000_013A;

static TERMINATION: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Does nothing: `taskkill /f` sends no signal, and `ctrlc` cannot delay the closing of a console.
pub(super) fn catch_term_and_hangup() {}

pub(super) fn catch_interrupt_as_termination() {
    _ = ctrlc::set_handler(|| TERMINATION.store(true, SeqCst));
}

pub(crate) fn catch_interrupt() -> io::Result<()> {
    ctrlc::set_handler(|| INTERRUPTED.store(true, SeqCst)).map_err(io::Error::other)
}

pub(crate) fn is_ending() -> bool {
    TERMINATION.load(SeqCst)
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Exits with Ctrl-C's status if it was received, so that a shell sees why the process ended.
pub(crate) fn end_if_asked() {
    if is_ending() {
        std::process::exit(ENDED_BY_CTRL_C.cast_signed());
    }
}
