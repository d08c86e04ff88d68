//! Everything that the player does, as events, in order. Polling would lose some.

#[cfg_attr(all(target_os = "linux", not(feature = "gamepad")), path = "no_gamepad.rs")]
mod gamepad;
mod keyboard;
mod pointer;
mod raw;
#[cfg(test)]
mod tests;
mod translator;

use std::path::PathBuf;

use macroquad::input::utils::{register_input_subscriber, repeat_all_miniquad_input};
use macroquad::input::{clear_input_queue, get_dropped_files};
use macroquad::miniquad::window;
use pointer::Button;
use raw::{Raw, Recorder};
use translator::Translator;

use super::desktop::Desktop;
use super::system::System;
use crate::window::event::Event;
use gamepad::Gamepads;

pub(super) struct Input {
    subscriber: usize,
    translator: Translator,
    gamepads: Gamepads,
    has_input_method: Option<bool>,
}

impl Input {
    pub(super) fn new(system: System) -> Self {
        Self {
            subscriber: register_input_subscriber(),
            translator: Translator::new(system),
            gamepads: Gamepads::new(),
            has_input_method: None,
        }
    }

    /// `scale` is pixels to a point.
    pub(super) fn take(&mut self, desktop: &dyn Desktop, scale: f32) -> Vec<Event> {
        let mut recorder = Recorder::default();
        repeat_all_miniquad_input(&mut recorder, self.subscriber);
        clear_input_queue();
        // The player can change the layout at any time.
        if recorder.0.iter().any(|raw| matches!(raw, Raw::KeyDown(_, mods) if !mods.repeat))
            && let Some(layout) = desktop.layout()
        {
            self.translator.keyboard.layout = layout;
        }
        let mut events = self.translator.translate(&recorder.0, scale);
        events.extend(self.translator.button.check(desktop.is_button_down()));
        events.extend(self.gamepads.take(self.translator.has_focus));
        let from_miniquad = get_dropped_files().into_iter().filter_map(|file| file.path).collect();
        let drops = [desktop.take_dropped(), from_miniquad];
        events.extend(drops.iter().filter_map(|paths| target_of(paths)).map(Event::Dropped));
        events
    }

    /// Whether something could happen that wakes no sleeping window.
    pub(super) fn needs_polling(&self) -> bool {
        self.translator.button != Button::Up
            || self.translator.has_focus && self.gamepads.is_connected()
    }

    /// On Windows, miniquad switches an enabled input method back on whenever the player turns it off.
    pub(super) fn enable_input_method(&mut self, is_wanted: bool) {
        if self.has_input_method.replace(is_wanted) != Some(is_wanted) {
            window::set_ime_enabled(is_wanted);
        }
    }
}

/// Several dropped files stand for their folder.
fn target_of(dropped: &[PathBuf]) -> Option<PathBuf> {
    let first = dropped.first()?;
    Some(first.parent().filter(|_| dropped.len() > 1).unwrap_or(first).to_owned())
}
