//! Collects keyboard, mouse, gamepad and drop events in order. Polling would lose some.

#[cfg_attr(all(target_os = "linux", not(feature = "gamepad")), path = "no_gamepad.rs")]
mod gamepad;
mod input_translator;
mod key_translator;
mod mouse;
mod raw_event;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use input_translator::InputTranslator;
use macroquad::input::utils::{register_input_subscriber, repeat_all_miniquad_input};
use macroquad::input::{clear_input_queue, get_dropped_files};
use macroquad::miniquad::window;
use mouse::ButtonState;
use raw_event::{RawEvent, RawEventCollector};

use super::desktop::Desktop;
use super::window_system::WindowSystem;
use crate::window::event::Event;
use gamepad::Gamepads;

pub(super) struct InputSource {
    subscriber: usize,
    translator: InputTranslator,
    gamepads: Gamepads,
    has_input_method: Option<bool>,
}

impl InputSource {
    pub(super) fn new(system: WindowSystem) -> Self {
        Self {
            subscriber: register_input_subscriber(),
            translator: InputTranslator::new(system),
            gamepads: Gamepads::new(),
            has_input_method: None,
        }
    }

    /// `scale` is pixels per point.
    pub(super) fn take(&mut self, desktop: &dyn Desktop, scale: f32) -> Vec<Event> {
        let mut collector = RawEventCollector::default();
        repeat_all_miniquad_input(&mut collector, self.subscriber);
        clear_input_queue();
        // The player can change the layout at any time.
        if collector.0.iter().any(|raw| matches!(raw, RawEvent::KeyDown(_, mods) if !mods.repeat))
            && let Some(layout) = desktop.layout()
        {
            self.translator.keyboard.layout = layout;
        }
        let mut events = self.translator.translate(&collector.0, scale);
        events.extend(self.translator.button.release_if_missed(desktop.is_button_down()));
        events.extend(self.gamepads.take(self.translator.has_focus));
        let from_miniquad = get_dropped_files().into_iter().filter_map(|file| file.path).collect();
        let drops = [desktop.take_dropped(), from_miniquad];
        events.extend(drops.iter().filter_map(|paths| drop_target(paths)).map(Event::Dropped));
        events
    }

    /// Whether input could arrive that does not wake a sleeping window.
    pub(super) fn needs_polling(&self) -> bool {
        self.translator.button != ButtonState::Up
            || self.translator.has_focus && self.gamepads.is_connected()
    }

    /// On Windows, miniquad switches an enabled input method back on whenever the player turns it off.
    pub(super) fn enable_input_method(&mut self, is_wanted: bool) {
        if self.has_input_method.replace(is_wanted) != Some(is_wanted) {
            window::set_ime_enabled(is_wanted);
        }
    }
}

/// Dropping several files opens their folder.
fn drop_target(dropped: &[PathBuf]) -> Option<PathBuf> {
    let first = dropped.first()?;
    Some(first.parent().filter(|_| dropped.len() > 1).unwrap_or(first).to_owned())
}
