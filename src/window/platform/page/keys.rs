//! A browser's keys to events. It calls on nothing, so any machine can test it.

use serde::Deserialize;

use crate::window::event::{Chord, Event, Key, SIGNS};

/// A `KeyboardEvent`. `ctrl` is Cmd too.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Stroke {
    /// What it types or is called, on the player's layout.
    key: String,
    /// Its place, named as on a US keyboard.
    code: String,
    ctrl: bool,
    alt: bool,
    shift: bool,
    repeat: bool,
}

/// A key comes up as whatever it went down as, though the modifiers may have changed.
#[derive(Default)]
pub(super) struct Keyboard(Vec<(String, Key)>);

impl Keyboard {
    pub(super) fn down(&mut self, stroke: Stroke) -> Vec<Event> {
        let Stroke { ctrl, alt, shift, repeat, .. } = stroke;
        let typed = stroke.key.parse::<char>().ok();
        let label = typed.map(|typed| if typed == '+' { '=' } else { typed.to_ascii_lowercase() });
        let place = place_of(&stroke.code);
        let letter = label.filter(|label| label.is_ascii_lowercase() || SIGNS.contains(label));
        let key = named(&stroke.key)
            .or((if ctrl || alt { letter.or(place) } else { place }).map(Key::Char));
        // AltGr arrives on Windows as Ctrl with Alt.
        let chord = key.filter(|_| !(ctrl && alt)).map(|key| Chord { key, ctrl, alt, shift });
        if let Some(held) =
            chord.map(|chord| (stroke.code, chord.key)).filter(|it| !self.0.contains(it))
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

fn place_of(code: &str) -> Option<char> {
    let signs = [("Space", ' '), ("Minus", '-'), ("Equal", '='), ("Period", '.'), ("Slash", '/')];
    match code.strip_prefix("Key").or_else(|| code.strip_prefix("Digit")) {
        Some(name) => name.to_ascii_lowercase().parse().ok(),
        None => signs.into_iter().find(|(name, _)| *name == code).map(|(_, sign)| sign),
    }
}

fn named(key: &str) -> Option<Key> {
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

    fn stroke(key: &str, code: &str, ctrl: bool, alt: bool) -> Stroke {
        Stroke { key: key.into(), code: code.into(), ctrl, alt, ..Stroke::default() }
    }

    #[test]
    fn shortcuts_follow_the_letter_and_steering_the_place() {
        let key = |chord| Event::Key { chord, repeat: false };
        let text = |character| Event::Text { character, repeat: false };
        for (stroke, events) in [
            (stroke("z", "KeyW", false, false), vec![key(Chord::bare(Key::Char('w'))), text('z')]),
            (stroke("z", "KeyW", true, false), vec![key(Chord::ctrl('z'))]),
            (stroke("я", "KeyZ", true, false), vec![key(Chord::ctrl('z'))]),
            (stroke("+", "BracketRight", true, false), vec![key(Chord::ctrl('='))]),
            (stroke("@", "KeyQ", true, true), vec![text('@')]),
            (stroke("n", "KeyN", false, true), vec![key(Chord::alt('n'))]),
            (stroke("F", "KeyF", false, false), vec![key(Chord::bare(Key::Char('f'))), text('F')]),
            (stroke("F4", "F4", false, false), vec![key(Chord::bare(Key::F(4)))]),
            (stroke("Dead", "Quote", false, false), vec![]),
        ] {
            assert_eq!(Keyboard::default().down(stroke.clone()), events, "{stroke:?}");
        }
    }

    #[test]
    fn a_key_comes_up_once_as_what_it_went_down_as() {
        let mut keyboard = Keyboard::default();
        (0..2).for_each(|_| _ = keyboard.down(stroke("z", "KeyW", true, false)));
        assert_eq!(keyboard.up("KeyW"), [Event::KeyUp(Key::Char('z'))]);
        assert_eq!(keyboard.up("KeyW"), []);
    }
}
