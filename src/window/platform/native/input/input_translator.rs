//! Translates raw input to events. It calls no system API, so tests can feed it any system's input.

use super::key_translator::KeyTranslator;
use super::mouse::{ButtonState, Wheel};
use super::raw_event::RawEvent;
use crate::window::event::Event;
use crate::window::platform::native::window_system::WindowSystem;

pub(super) struct InputTranslator {
    system: WindowSystem,
    pub(super) keyboard: KeyTranslator,
    pub(super) button: ButtonState,
    wheel: Wheel,
    pub(super) has_focus: bool,
}

impl InputTranslator {
    pub(super) fn new(system: WindowSystem) -> Self {
        let (button, wheel) = Default::default();
        Self { system, keyboard: KeyTranslator::new(system), button, wheel, has_focus: true }
    }

    /// Translates one frame's input. `scale` is pixels per point.
    pub(super) fn translate(&mut self, mut raw: &[RawEvent], scale: f32) -> Vec<Event> {
        let mut events = Vec::new();
        while let [first, rest @ ..] = raw {
            // X11 sends a key's character before the key, and the others after it.
            let stroke = match (self.system == WindowSystem::X11, first, rest.first()) {
                (true, RawEvent::Char(typed, _), Some(RawEvent::KeyDown(code, mods)))
                | (false, RawEvent::KeyDown(code, _), Some(RawEvent::Char(typed, mods))) => {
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

    fn translate_one(&mut self, raw: RawEvent, scale: f32, events: &mut Vec<Event>) {
        match raw {
            RawEvent::KeyDown(code, mods) => events.extend(self.keyboard.down(code, None, mods)),
            RawEvent::KeyUp(code) => events.extend(self.keyboard.up(code)),
            RawEvent::Char(typed, mods) => events.extend(self.keyboard.text(typed, mods)),
            RawEvent::Move(at) => {
                // macOS reports a window move as losing the focus, and never reports regaining it.
                self.has_focus |= self.system == WindowSystem::MacOs;
                events.push(Event::Move(at * (1.0 / scale)));
            }
            RawEvent::Press(at) => {
                events.extend(self.button.release());
                self.button = ButtonState::Down;
                events.push(Event::Press(at * (1.0 / scale)));
            }
            RawEvent::Release => events.extend(self.button.release()),
            RawEvent::MiddleClick => events.push(Event::MiddleClick),
            RawEvent::Wheel(distance) => events.extend(self.wheel.turn(self.system, distance)),
            RawEvent::Focus(has_focus) => {
                self.has_focus = has_focus;
                events.extend((!has_focus).then_some(Event::FocusLost));
            }
        }
    }
}
