//! SIGINT, SIGTERM and SIGHUP.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The number of the termination signal that was received, or 0.
static TERMINATION: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub(super) fn catch_term_and_hangup() {
    catch_as_termination(SIGTERM);
    catch_as_termination(SIGHUP);
}

pub(super) fn catch_interrupt_as_termination() {
    catch_as_termination(SIGINT);
}

pub(crate) fn catch_interrupt() -> io::Result<()> {
    flag::register(SIGINT, Arc::clone(&INTERRUPTED)).map(drop)
}

pub(crate) fn is_ending() -> bool {
    TERMINATION.load(SeqCst) != 0
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Raises the received signal with its default action, so that a shell sees why the process ended.
pub(crate) fn end_if_asked() {
    if is_ending() {
        _ = low_level::emulate_default_handler(TERMINATION.load(SeqCst) as c_int);
    }
}

fn catch_as_termination(signal: c_int) {
    if !is_ignored(signal) {
        _ = flag::register_usize(signal, Arc::clone(&TERMINATION), signal as usize);
    }
}

/// Whether the parent process, such as `nohup`, set the signal to be ignored.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Without `/proc` this needs unsafe code, so it is guessed: `nohup` redirects standard error.
    let guess = || signal == SIGHUP && !io::stderr().is_terminal();
    mask.map_or_else(guess, |mask| mask >> (signal - 1) & 1 == 1)
}
