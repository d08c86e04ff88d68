//! Translates key codes and characters to chords and text. Shortcuts use the layout's letter, and
//! steering uses the physical key.

use macroquad::miniquad::KeyCode;

use super::raw_event::Modifiers;
use crate::window::event::{Chord, Event, Key, SHORTCUT_SYMBOLS};
use crate::window::platform::native::keyboard_layout::{KeyboardLayout, lower_case};
use crate::window::platform::native::window_system::WindowSystem;

const LAST_LATIN_LETTER: char = '\u{24f}';
/// What macOS types for arrows and function keys.
const MAC_FUNCTION_KEYS: std::ops::RangeInclusive<char> = '\u{f700}'..='\u{f8ff}';

pub(super) struct KeyTranslator {
    system: WindowSystem,
    pub(super) layout: KeyboardLayout,
    /// The held keys. A release reports the same `Key` as its press, even if the modifiers have
    /// changed.
    held: Vec<(KeyCode, Key)>,
}

impl KeyTranslator {
    pub(super) fn new(system: WindowSystem) -> Self {
        Self { system, layout: KeyboardLayout::default(), held: Vec::new() }
    }

    /// `typed` is the character that came with the key.
    pub(super) fn down(
        &mut self,
        code: KeyCode,
        typed: Option<char>,
        mods: Modifiers,
    ) -> Option<Event> {
        // macOS does not report its layout, so it is learned from what is typed.
        if self.system == WindowSystem::MacOs
            && !(mods.shift || mods.ctrl || mods.alt || mods.logo)
            && let Some((physical_key, typed)) = ascii_of(code).zip(typed)
        {
            self.layout.learn(physical_key, typed);
        }
        let chord = self.chord(code, typed, mods)?;
        if !self.held.contains(&(code, chord.key)) {
            self.held.push((code, chord.key));
        }
        Some(Event::Key { chord, repeat: mods.repeat })
    }

    pub(super) fn up(&mut self, code: KeyCode) -> impl Iterator<Item = Event> {
        self.held.extract_if(.., move |(held, _)| *held == code).map(|(_, key)| Event::KeyUp(key))
    }

    pub(super) fn text(&self, character: char, mods: Modifiers) -> Option<Event> {
        // AltGr arrives on Windows as Ctrl with Alt, and macOS types with Alt alone.
        let is_shortcut = match self.system {
            WindowSystem::MacOs => mods.logo || mods.ctrl,
            _ => mods.logo || mods.ctrl != mods.alt,
        };
        (!is_shortcut && !character.is_control() && !MAC_FUNCTION_KEYS.contains(&character))
            .then_some(Event::Text { character, repeat: mods.repeat })
    }

    fn chord(&self, code: KeyCode, typed: Option<char>, mods: Modifiers) -> Option<Chord> {
        let is_mac = self.system == WindowSystem::MacOs;
        // macOS keeps some Cmd keys for itself, so Ctrl serves there too.
        let ctrl = mods.ctrl || is_mac && mods.logo;
        if ctrl && mods.alt || mods.logo && !is_mac {
            return None;
        }
        let key = match named_key(code) {
            Some(key) => key,
            // With Alt, macOS types some other character.
            None if mods.alt && is_mac => Key::Char(self.letter(code, None)?),
            None if mods.alt || ctrl => Key::Char(self.letter(code, typed)?),
            None => Key::Char(self.physical_key(code, typed)?),
        };
        // Ctrl+Cmd+F is full screen on macOS, where F11 shows the desktop.
        if mods.ctrl && mods.logo && key == Key::Char('f') {
            return Some(Chord::bare(Key::F(11)));
        }
        Some(Chord { key, ctrl, alt: mods.alt, shift: mods.shift })
    }

    fn physical_key(&self, code: KeyCode, typed: Option<char>) -> Option<char> {
        if self.system.has_physical_key_codes() {
            return ascii_of(code);
        }
        let label =
            ascii_of(code).or(typed.filter(|_| code == KeyCode::Unknown).map(lower_case))?;
        Some(self.layout.physical_key_of(label).unwrap_or(label))
    }

    /// The letter or sign that a key stands for in a shortcut.
    fn letter(&self, code: KeyCode, typed: Option<char>) -> Option<char> {
        let physical_key = self.physical_key(code, typed)?;
        let unshifted = match self.system.has_physical_key_codes() {
            true => self.layout.character_at(physical_key),
            false => ascii_of(code),
        };
        let label = match typed {
            Some(control @ '\u{1}'..='\u{1a}') => Some(char::from(b'a' - 1 + control as u8)),
            Some(typed) if !typed.is_control() => Some(lower_case(typed)),
            _ => unshifted,
        };
        match label {
            Some('+') => Some('='),
            Some(label) if label.is_ascii_lowercase() || SHORTCUT_SYMBOLS.contains(&label) => {
                Some(label)
            }
            // If the second key after 0 types `-`, the first acts as `=`, so that both zoom keys
            // exist.
            Some(_) if physical_key == '-' && self.layout.character_at('=') == Some('-') => {
                Some('=')
            }
            Some(label) if label <= LAST_LATIN_LETTER => {
                SHORTCUT_SYMBOLS.contains(&physical_key).then_some(physical_key)
            }
            // Keyboards for other alphabets have Latin letters printed on them too.
            _ => Some(unshifted.filter(char::is_ascii_lowercase).unwrap_or(physical_key)),
        }
    }
}

/// Printable keys are numbered by ASCII.
fn ascii_of(code: KeyCode) -> Option<char> {
    let ascii = u8::try_from(code as u16).ok().filter(|ascii| (b' '..=b'~').contains(ascii))?;
    Some(ascii.to_ascii_lowercase().into())
}

/// A key that is the same on every layout.
fn named_key(code: KeyCode) -> Option<Key> {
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
        KeyCode::Kp0 => Key::Char('0'),
        _ => Key::F(
            (1..=12).find(|&number| KeyCode::F1 as u16 + u16::from(number) - 1 == code as u16)?,
        ),
    })
}
