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
    last_dropped: Option<PathBuf>,
    is_typing: Option<bool>,
}

impl Input {
    pub(super) fn new(system: System) -> Self {
        Self {
            subscriber: register_input_subscriber(),
            translator: Translator::new(system),
            gamepads: Gamepads::new(),
            last_dropped: None,
            is_typing: None,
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
        events.extend(self.dropped().map(Event::Dropped));
        events
    }

    /// Whether something could happen that wakes no sleeping window.
    pub(super) fn needs_polling(&self) -> bool {
        self.translator.button != Button::Up
            || self.translator.has_focus && self.gamepads.is_connected()
    }

    /// An input method is wanted only for typing: elsewhere WASD would start a composition.
    pub(super) fn set_typing(&mut self, is_typing: bool) {
        if self.is_typing.replace(is_typing) != Some(is_typing) {
            window::set_ime_enabled(is_typing);
        }
    }

    fn dropped(&mut self) -> Option<PathBuf> {
        let announced = get_dropped_files().into_iter().find_map(|file| file.path);
        // Windows keeps the last path that was dropped, and announces nothing.
        let kept = window::dropped_file_path(0);
        let is_new = std::mem::replace(&mut self.last_dropped, kept.clone()) != kept;
        let first = announced.or(kept.filter(|_| is_new))?;
        // miniquad cannot take a dropped folder, so several files stand for theirs.
        let folder = first.parent().filter(|_| window::dropped_file_count() > 1);
        Some(folder.unwrap_or(&first).to_owned())
    }
}
