//! Translates a browser's keyboard events. It calls no browser API, so any machine can test it.

use serde::Deserialize;

use crate::window::event::{Chord, Event, Key, SHORTCUT_SYMBOLS};

/// The fields of the DOM event that the page sends. `ctrl` is also set for Cmd.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct KeyboardEvent {
    /// The character or the key's name, in the player's layout.
    key: String,
    /// The physical key, named as on a US keyboard.
    code: String,
    ctrl: bool,
    alt: bool,
    shift: bool,
    repeat: bool,
}

/// The held keys by `code`. A release reports the same `Key` as its press, even if the modifiers
/// have changed.
#[derive(Default)]
pub(super) struct BrowserKeyboard(Vec<(String, Key)>);

impl BrowserKeyboard {
    pub(super) fn down(&mut self, event: KeyboardEvent) -> Vec<Event> {
        let KeyboardEvent { ctrl, alt, shift, repeat, .. } = event;
        let typed = event.key.parse::<char>().ok();
        let label = typed.map(|typed| if typed == '+' { '=' } else { typed.to_ascii_lowercase() });
        let physical = physical_key_of(&event.code);
        let letter =
            label.filter(|label| label.is_ascii_lowercase() || SHORTCUT_SYMBOLS.contains(label));
        let key =
            named_key(&event.key)
                .or((if ctrl || alt { letter.or(physical) } else { physical }).map(Key::Char));
        // AltGr arrives on Windows as Ctrl with Alt.
        let chord = key.filter(|_| !(ctrl && alt)).map(|key| Chord { key, ctrl, alt, shift });
        if let Some(held) =
            chord.map(|chord| (event.code, chord.key)).filter(|it| !self.0.contains(it))
        {
            self.0.push(held);
        }
        match (chord, typed) {
            // Option on a Mac types some other character.
            (Some(chord), Some(character)) if chord.alt && letter.is_none() => {
                vec![Event::KeyOrText { chord, character, repeat }]
            }
            _ => {
                let text = typed
                    .filter(|_| ctrl == alt)
                    .map(|character| Event::Text { character, repeat });
                chord.map(|chord| Event::Key { chord, repeat }).into_iter().chain(text).collect()
            }
        }
    }

    pub(super) fn up(&mut self, code: &str) -> Vec<Event> {
        self.0.extract_if(.., |(held, _)| held == code).map(|(_, key)| Event::KeyUp(key)).collect()
    }
}

/// The keys that turn the text `before` into `after`. An input method or a phone's keyboard may rewrite
/// a whole word.
pub(super) fn edit(before: &str, after: &str) -> Vec<Event> {
    let same = before.chars().zip(after.chars()).take_while(|(old, new)| old == new).count();
    let backspace = Event::Key { chord: Chord::bare(Key::Backspace), repeat: false };
    let typed = after.chars().skip(same).map(|character| Event::Text { character, repeat: false });
    std::iter::repeat_n(backspace, before.chars().count() - same).chain(typed).collect()
}

fn physical_key_of(code: &str) -> Option<char> {
    let signs = [("Space", ' '), ("Minus", '-'), ("Equal", '='), ("Period", '.'), ("Slash", '/')];
    match code.strip_prefix("Key").or_else(|| code.strip_prefix("Digit")) {
        Some(name) => name.to_ascii_lowercase().parse().ok(),
        None => signs.into_iter().find(|(name, _)| *name == code).map(|(_, sign)| sign),
    }
}

fn named_key(key: &str) -> Option<Key> {
    Some(match key {
        "ArrowUp" => Key::Up,
        "ArrowDown" => Key::Down,
        "ArrowLeft" => Key::Left,
        "ArrowRight" => Key::Right,
        "Home" => Key::Home,
        "End" => Key::End,
        "PageUp" => Key::PageUp,
        "PageDown" => Key::PageDown,
        "Enter" => Key::Enter,
        "Escape" => Key::Escape,
        "Tab" => Key::Tab,
        "Backspace" => Key::Backspace,
        "Delete" => Key::Delete,
        _ => Key::F(key.strip_prefix('F')?.parse().ok()?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn event(key: &str, code: &str, ctrl: bool, alt: bool) -> KeyboardEvent {
        KeyboardEvent { key: key.into(), code: code.into(), ctrl, alt, ..KeyboardEvent::default() }
    }

    #[test]
    fn shortcuts_use_the_layout_and_steering_uses_the_physical_key() {
        let key = |chord| Event::Key { chord, repeat: false };
        let text = |character| Event::Text { character, repeat: false };
        for (event, events) in [
            (event("z", "KeyW", false, false), vec![key(Chord::bare(Key::Char('w'))), text('z')]),
            (event("z", "KeyW", true, false), vec![key(Chord::ctrl('z'))]),
            (event("я", "KeyZ", true, false), vec![key(Chord::ctrl('z'))]),
            (event("+", "BracketRight", true, false), vec![key(Chord::ctrl('='))]),
            (event("@", "KeyQ", true, true), vec![text('@')]),
            (event("n", "KeyN", false, true), vec![key(Chord::alt('n'))]),
            (event("F", "KeyF", false, false), vec![key(Chord::bare(Key::Char('f'))), text('F')]),
            (event("F4", "F4", false, false), vec![key(Chord::bare(Key::F(4)))]),
            (event("Dead", "Quote", false, false), vec![]),
        ] {
            assert_eq!(BrowserKeyboard::default().down(event.clone()), events, "{event:?}");
        }
    }

    #[test]
    fn an_edit_of_the_field_makes_the_same_text_in_an_editor() {
        for (before, after) in [("nrth", "north "), ("caf´", "café"), ("にほ", "日本"), ("go", "")]
        {
            let mut editor = crate::window::text_editor::TextEditor::default();
            editor.set(before);
            edit(before, after).iter().for_each(|event| assert!(editor.handle(event)));
            assert_eq!(editor.text(), after);
        }
    }

    #[test]
    fn a_release_reports_the_pressed_key_once() {
        let mut keyboard = BrowserKeyboard::default();
        for _ in 0..2 {
            keyboard.down(event("z", "KeyW", true, false));
        }
        assert_eq!(keyboard.up("KeyW"), [Event::KeyUp(Key::Char('z'))]);
        assert_eq!(keyboard.up("KeyW"), []);
    }
}
