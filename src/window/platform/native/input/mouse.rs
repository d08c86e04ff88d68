//! The mouse's button and wheel.

use crate::window::event::Event;
use crate::window::platform::native::window_system::WindowSystem;

/// The left button's state, which ensures that every press gets exactly one release.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum ButtonState {
    #[default]
    Up,
    Down,
    /// Polling shows the button up, but its release event may still be queued behind some moves.
    ReleasePending,
}

impl ButtonState {
    pub(super) fn release(&mut self) -> Option<Event> {
        (std::mem::take(self) != Self::Up).then_some(Event::Release)
    }

    /// This runs once a frame. Windows and X11 report no release outside the window, so this
    /// synthesises one.
    pub(super) fn release_if_missed(&mut self, is_really_down: bool) -> Option<Event> {
        match (*self, is_really_down) {
            (Self::Up, _) => {}
            (_, true) => *self = Self::Down,
            (Self::Down, false) => *self = Self::ReleasePending,
            (Self::ReleasePending, false) => return self.release(),
        }
        None
    }
}

/// Accumulates a touchpad's fractional scrolling into whole notches.
#[derive(Default)]
pub(super) struct Wheel {
    remainder: f32,
}

impl Wheel {
    pub(super) fn turn(&mut self, system: WindowSystem, distance: f32) -> Option<Event> {
        let notch = match system {
            WindowSystem::Windows => 120.0,
            WindowSystem::X11 => 1.0,
            // Some compositors send 15 a notch, and others 10.
            WindowSystem::Wayland if distance % 15.0 == 0.0 => 15.0,
            WindowSystem::Wayland | WindowSystem::MacOs => 10.0,
        };
        let carried = if self.remainder * distance < 0.0 { 0.0 } else { self.remainder };
        let total = carried + distance / notch;
        self.remainder = total.fract();
        (total.abs() >= 1.0).then_some(Event::Wheel(total.trunc()))
    }
}
