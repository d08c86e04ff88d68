//! Stands in for gamepads in a build without them.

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
