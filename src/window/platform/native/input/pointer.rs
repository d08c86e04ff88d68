//! The mouse's button and wheel.

use crate::window::event::Event;
use crate::window::platform::native::system::System;

/// Sees that every press gets exactly one release.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Button {
    #[default]
    Up,
    Down,
    /// The system says that it is up. Its own release may still be on the way, behind some moves.
    Doubted,
}

impl Button {
    pub(super) fn release(&mut self) -> Option<Event> {
        (std::mem::take(self) != Self::Up).then_some(Event::Release)
    }

    /// Once a frame. Windows and X11 report no release outside the window, so one is made up.
    pub(super) fn check(&mut self, is_really_down: bool) -> Option<Event> {
        match (*self, is_really_down) {
            (Self::Up, _) => {}
            (_, true) => *self = Self::Down,
            (Self::Down, false) => *self = Self::Doubted,
            (Self::Doubted, false) => return self.release(),
        }
        None
    }
}

/// Adds a touchpad's fractions up into whole notches.
#[derive(Default)]
pub(super) struct Wheel {
    remainder: f32,
}

impl Wheel {
    pub(super) fn turn(&mut self, system: System, distance: f32) -> Option<Event> {
        let notch = match system {
            System::Windows => 120.0,
            System::X11 => 1.0,
            // Some compositors send 15 a notch, and others 10.
            System::Wayland if distance % 15.0 == 0.0 => 15.0,
            System::Wayland | System::MacOs => 10.0,
        };
        let carried = if self.remainder * distance < 0.0 { 0.0 } else { self.remainder };
        let total = carried + distance / notch;
        self.remainder = total.fract();
        (total.abs() >= 1.0).then_some(Event::Wheel(total.trunc()))
    }
}
