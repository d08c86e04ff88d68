//! Direct calls to the window system, for what miniquad does not provide.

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

use super::keyboard_layout::KeyboardLayout;
use super::window_system::WindowSystem;

/// The `WM_CLASS` of Intcade's windows.
pub(super) const CLASS: &str = "intcade";

/// The default methods are for macOS and Wayland, which fit a window to the screen themselves.
pub(super) trait Desktop {
    /// Finds the window's handle. It is called once, after the window has opened.
    fn find_window(&mut self) {}

    /// The largest client area that fits the screen, in pixels.
    fn available_size(&self) -> Option<(u32, u32)> {
        None
    }

    /// The window position that keeps a client area of this size on the screen.
    fn position_for(&self, _size: (u32, u32)) -> Option<(i32, i32)> {
        None
    }

    /// An upper bound on the screens' refresh rates. macOS always waits for vsync, so its bound is
    /// loose.
    fn refresh_rate(&self) -> Option<u32> {
        cfg!(target_os = "macos").then_some(240)
    }

    fn layout(&self) -> Option<KeyboardLayout> {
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

    /// Schedules a frame after `delay`, even with no input. Returns false if that is not supported.
    fn wake_after(&self, _delay: Duration) -> bool {
        false
    }
}

struct DefaultDesktop;

impl Desktop for DefaultDesktop {}

/// This must be called before the window opens.
pub(super) fn connect(system: WindowSystem) -> Box<dyn Desktop> {
    match system {
        #[cfg(windows)]
        WindowSystem::Windows => Box::new(windows::Windows::default()),
        #[cfg(all(unix, not(target_os = "macos")))]
        WindowSystem::X11 if let Some(x11) = x11::X11::connect() => Box::new(x11),
        _ => Box::new(DefaultDesktop),
    }
}
