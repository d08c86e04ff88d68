//! A stub for builds without gamepad support.

use crate::window::event::Event;

pub(super) struct Gamepads;

impl Gamepads {
    pub(super) fn new() -> Self {
        Self
    }

    pub(super) fn is_connected(&self) -> bool {
        false
    }

    pub(super) fn take(&mut self, _has_focus: bool) -> Vec<Event> {
        Vec::new()
    }
}
