//! SIGINT, SIGTERM and SIGHUP.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The signal that has come, or 0.
static ENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub(super) fn catch_other_endings() {
    catch_as_ending(SIGTERM);
    catch_as_ending(SIGHUP);
}

pub(super) fn catch_interrupt_as_ending() {
    catch_as_ending(SIGINT);
}

pub(crate) fn catch_interrupt() -> io::Result<()> {
    flag::register(SIGINT, Arc::clone(&INTERRUPTED)).map(drop)
}

pub(crate) fn is_ending() -> bool {
    ENDING.load(SeqCst) != 0
}

/// Whether Ctrl-C was pressed since the last call.
pub(crate) fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Dies of the signal that came, if one did, so that a shell can tell.
pub(crate) fn end_if_asked() {
    if is_ending() {
        _ = low_level::emulate_default_handler(ENDING.load(SeqCst) as c_int);
    }
}

fn catch_as_ending(signal: c_int) {
    if !is_ignored(signal) {
        _ = flag::register_usize(signal, Arc::clone(&ENDING), signal as usize);
    }
}

/// Whether whoever started us, such as `nohup`, asked that a signal be ignored.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Elsewhere only unsafe code could ask. `nohup` takes standard error away from the terminal.
    let guess = || signal == SIGHUP && !io::stderr().is_terminal();
    mask.map_or_else(guess, |mask| mask >> (signal - 1) & 1 == 1)
}
