//! Intercepts file drops on Windows, before miniquad sees them.
//!
//! miniquad reads each file whole, panics on one that it cannot read, and announces no drop.

// Subclassing a window and decoding a drop both take raw values.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::path::PathBuf;

use winsafe::msg::{Wm, WmDropFiles};
use winsafe::prelude::MsgSendRecv;
use winsafe::{HWND, co};

thread_local! {
    static DROPPED: Cell<Vec<PathBuf>> = const { Cell::new(Vec::new()) };
}

/// This and [`take`] must be called on the window's thread.
pub(super) fn listen(window: &HWND) {
    // SAFETY: `procedure` is given no data that it could outlive.
    _ = unsafe { window.SetWindowSubclass(procedure, 0, 0) };
}

pub(super) fn take() -> Vec<PathBuf> {
    DROPPED.take()
}

extern "system" fn procedure(
    window: HWND,
    msg_id: co::WM,
    wparam: usize,
    lparam: isize,
    _: usize,
    _: usize,
) -> isize {
    let message = Wm { msg_id, wparam, lparam };
    if msg_id != co::WM::DROPFILES {
        // SAFETY: The message goes on as Windows sent it.
        return unsafe { window.DefSubclassProc(message) };
    }
    // SAFETY: The message is a drop, and goes no further, so its handle is freed once, here.
    let WmDropFiles { hdrop } = unsafe { WmDropFiles::from_generic_wm(message) };
    DROPPED.set(hdrop.DragQueryFile().into_iter().flatten().flatten().map(PathBuf::from).collect());
    0
}
