//! One system's raw input to events. It calls on nothing, so tests can feed it any system's.

use super::keyboard::Keyboard;
use super::pointer::{Button, Wheel};
use super::raw::Raw;
use crate::window::event::Event;
use crate::window::platform::native::system::System;

pub(super) struct Translator {
    system: System,
    pub(super) keyboard: Keyboard,
    pub(super) button: Button,
    wheel: Wheel,
    pub(super) has_focus: bool,
}

impl Translator {
    pub(super) fn new(system: System) -> Self {
        let (button, wheel) = Default::default();
        Self { system, keyboard: Keyboard::new(system), button, wheel, has_focus: true }
    }

    /// Takes one frame's input. `scale` is pixels to a point.
    pub(super) fn translate(&mut self, mut raw: &[Raw], scale: f32) -> Vec<Event> {
        let mut events = Vec::new();
        while let [first, rest @ ..] = raw {
            // X11 sends a key's character before the key, and the others after it.
            let stroke = match (self.system == System::X11, first, rest.first()) {
                (true, Raw::Char(typed, _), Some(Raw::KeyDown(code, mods)))
                | (false, Raw::KeyDown(code, _), Some(Raw::Char(typed, mods))) => {
                    Some((*code, *typed, *mods))
                }
                _ => None,
            };
            if let Some((code, typed, mods)) = stroke {
                match (self.keyboard.down(code, Some(typed), mods), self.keyboard.text(typed, mods))
                {
                    (Some(Event::Key { chord, repeat }), Some(_)) if chord.alt => {
                        events.push(Event::KeyOrText { chord, character: typed, repeat });
                    }
                    (key, text) => events.extend(key.into_iter().chain(text)),
                }
                raw = &rest[1..];
            } else {
                self.translate_one(*first, scale, &mut events);
                raw = rest;
            }
        }
        events
    }

    fn translate_one(&mut self, raw: Raw, scale: f32, events: &mut Vec<Event>) {
        match raw {
            Raw::KeyDown(code, mods) => events.extend(self.keyboard.down(code, None, mods)),
            Raw::KeyUp(code) => events.extend(self.keyboard.up(code)),
            Raw::Char(typed, mods) => events.extend(self.keyboard.text(typed, mods)),
            Raw::Move(at) => {
                // There, moving the window is reported as losing the focus, and nothing as regaining it.
                self.has_focus |= self.system == System::MacOs;
                events.push(Event::Move(at * (1.0 / scale)));
            }
            Raw::Press(at) => {
                events.extend(self.button.release());
                self.button = Button::Down;
                events.push(Event::Press(at * (1.0 / scale)));
            }
            Raw::Release => events.extend(self.button.release()),
            Raw::MiddleClick => events.push(Event::MiddleClick),
            Raw::Wheel(distance) => events.extend(self.wheel.turn(self.system, distance)),
            Raw::Focus(has_focus) => {
                self.has_focus = has_focus;
                events.extend((!has_focus).then_some(Event::FocusLost));
            }
        }
    }
}
