//! macroquad's input as events, in order. Polling would lose some.

use macroquad::input::utils::{register_input_subscriber, repeat_all_miniquad_input};
use macroquad::input::{clear_input_queue, get_dropped_files};
use macroquad::miniquad::{EventHandler, KeyCode, KeyMods, MouseButton};

use crate::scene::paint::point;
use crate::window::event::{Chord, Event, Key};

const IS_MAC: bool = cfg!(target_os = "macos");
/// What one notch of the wheel is reported as.
const NOTCH: f32 = match (cfg!(windows), IS_MAC) {
    (true, _) => 120.0,
    (_, true) => 10.0,
    _ => 1.0,
};

pub(super) struct Input {
    subscriber: usize,
    scale: f32,
    events: Vec<Event>,
    #[cfg(any(feature = "gamepad", not(target_os = "linux")))]
    gamepads: crate::window::gamepad::Gamepads,
}

impl Input {
    pub(super) fn new() -> Self {
        Self {
            subscriber: register_input_subscriber(),
            scale: 1.0,
            events: Vec::new(),
            #[cfg(any(feature = "gamepad", not(target_os = "linux")))]
            gamepads: crate::window::gamepad::Gamepads::new(),
        }
    }

    /// `scale` is pixels to a point.
    pub(super) fn take(&mut self, scale: f32) -> Vec<Event> {
        self.scale = scale;
        repeat_all_miniquad_input(self, self.subscriber);
        clear_input_queue();
        #[cfg(any(feature = "gamepad", not(target_os = "linux")))]
        self.events.extend(self.gamepads.take());
        self.events
            .extend(get_dropped_files().into_iter().find_map(|file| file.path).map(Event::Dropped));
        std::mem::take(&mut self.events)
    }
}

impl EventHandler for Input {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.events.pop_if(|last| matches!(last, Event::Move(_)));
        self.events.push(Event::Move(point(x, y) * (1.0 / self.scale)));
    }

    fn mouse_wheel_event(&mut self, _x: f32, y: f32) {
        self.events.push(Event::Wheel(y / NOTCH));
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        if button == MouseButton::Left {
            self.events.push(Event::Press(point(x, y) * (1.0 / self.scale)));
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, _x: f32, _y: f32) {
        if button == MouseButton::Left {
            self.events.push(Event::Release);
        }
    }

    fn char_event(&mut self, character: char, mods: KeyMods, repeat: bool) {
        // AltGr arrives as Ctrl with Alt. macOS types with Alt, and gives its arrows private characters.
        let is_shortcut = mods.logo || mods.ctrl != mods.alt && !(IS_MAC && mods.alt);
        if !is_shortcut
            && !character.is_control()
            && !('\u{f700}'..='\u{f8ff}').contains(&character)
        {
            self.events.push(Event::Text { character, repeat });
        }
    }

    fn key_down_event(&mut self, code: KeyCode, mods: KeyMods, repeat: bool) {
        let ctrl = if IS_MAC { mods.logo } else { mods.ctrl };
        if let Some(key) = key(code).filter(|_| !(ctrl && mods.alt)) {
            self.events.push(Event::Key {
                chord: Chord { key, ctrl, alt: mods.alt, shift: mods.shift },
                repeat,
            });
        }
    }

    fn key_up_event(&mut self, code: KeyCode, _mods: KeyMods) {
        self.events.extend(key(code).map(Event::KeyUp));
    }

    fn window_minimized_event(&mut self) {
        self.events.push(Event::FocusLost);
    }
}

fn key(code: KeyCode) -> Option<Key> {
    Some(match code {
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Enter | KeyCode::KpEnter => Key::Enter,
        KeyCode::Escape => Key::Escape,
        KeyCode::Tab => Key::Tab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::KpAdd => Key::Char('='),
        KeyCode::KpSubtract => Key::Char('-'),
        // The rest are numbered as in X11: printable keys by ASCII, and the F keys in a run.
        _ => match u8::try_from(code as u16) {
            Ok(ascii @ b' '..=b'~') => Key::Char(ascii.to_ascii_lowercase().into()),
            _ => Key::F(
                (1..=12)
                    .find(|&number| KeyCode::F1 as u16 + u16::from(number) - 1 == code as u16)?,
            ),
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn key_codes_become_keys() {
        let codes = [
            KeyCode::A,
            KeyCode::Equal,
            KeyCode::Key0,
            KeyCode::F1,
            KeyCode::F12,
            KeyCode::LeftShift,
        ];
        let keys = [Key::Char('a'), Key::Char('='), Key::Char('0'), Key::F(1), Key::F(12)];
        assert_eq!(codes.into_iter().filter_map(key).collect::<Vec<_>>(), keys);
    }
}
