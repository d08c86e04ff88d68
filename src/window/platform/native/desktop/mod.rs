//! What miniquad cannot tell or do, asked of the window system itself.

#[cfg(windows)]
mod windows;
#[cfg(windows)]
mod windows_drop;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11_drop;

use std::path::PathBuf;
use std::time::Duration;

use macroquad::input::{MouseButton, is_mouse_button_down};

use super::layout::Layout;
use super::system::System;

/// What the desktop knows our windows by.
pub(super) const CLASS: &str = "intcade";

/// The defaults are for macOS and Wayland, which fit windows by themselves.
pub(super) trait Desktop {
    /// Called once, when the window is open.
    fn find_window(&mut self) {}

    /// The largest that the inside of the window can be on its screen, in pixels.
    fn room(&self) -> Option<(u32, u32)> {
        None
    }

    /// Where the window must move to, for an inside of this size to be all on the screen.
    fn corner_for(&self, _size: (u32, u32)) -> Option<(i32, i32)> {
        None
    }

    /// No screen shows more frames a second than this. macOS holds each frame back until it is shown.
    fn refresh_rate(&self) -> Option<u32> {
        cfg!(target_os = "macos").then_some(240)
    }

    fn layout(&self) -> Option<Layout> {
        None
    }

    /// macroquad forgets the button when the pointer leaves an X11 window.
    fn is_button_down(&self) -> bool {
        is_mouse_button_down(MouseButton::Left)
    }

    /// The files or folders of a drop that did not go through miniquad.
    fn take_dropped(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Has a frame drawn soon after `delay`, though no input comes. Returns whether it can.
    fn wake_after(&self, _delay: Duration) -> bool {
        false
    }
}

struct Unasked;

impl Desktop for Unasked {}

/// To be called before the window opens.
pub(super) fn connect(system: System) -> Box<dyn Desktop> {
    match system {
        #[cfg(windows)]
        System::Windows => Box::new(windows::Windows::default()),
        #[cfg(all(unix, not(target_os = "macos")))]
        System::X11 if let Some(x11) = x11::X11::connect() => Box::new(x11),
        _ => Box::new(Unasked),
    }
}
