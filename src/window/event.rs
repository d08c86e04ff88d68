//! What the player does, in the window's own terms.

use std::fmt;
use std::path::PathBuf;

use crate::scene::paint::Point;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Event {
    /// A key went down, or is repeating.
    Key {
        chord: Chord,
        repeat: bool,
    },
    KeyUp(Key),
    /// A character, as the keyboard's layout gives it.
    Text {
        character: char,
        repeat: bool,
    },
    Pasted(String),
    Move(Point),
    Press(Point),
    Release,
    /// In notches, away from the player.
    Wheel(f32),
    FocusLost,
    Dropped(PathBuf),
}

impl Event {
    /// The key that went down, unless Ctrl or Alt was held.
    pub(super) fn key(&self) -> Option<Key> {
        match *self {
            Self::Key { chord: Chord { key, ctrl: false, alt: false, .. }, .. } => Some(key),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    /// In lower case.
    Char(char),
    F(u8),
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Enter,
    Escape,
    Tab,
    Backspace,
    Delete,
}

/// A key with its modifiers. `ctrl` is Cmd on macOS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Chord {
    pub(super) key: Key,
    pub(super) ctrl: bool,
    pub(super) alt: bool,
    pub(super) shift: bool,
}

impl Chord {
    pub(super) const fn bare(key: Key) -> Self {
        Self { key, ctrl: false, alt: false, shift: false }
    }

    pub(super) const fn ctrl(letter: char) -> Self {
        Self { ctrl: true, ..Self::bare(Key::Char(letter)) }
    }

    pub(super) const fn alt(letter: char) -> Self {
        Self { alt: true, ..Self::bare(Key::Char(letter)) }
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ctrl {
            f.write_str(if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" })?;
        }
        if self.alt {
            f.write_str("Alt+")?;
        }
        match self.key {
            Key::Char(' ') => f.write_str("Space"),
            Key::Char(character) => write!(f, "{}", character.to_ascii_uppercase()),
            Key::F(number) => write!(f, "F{number}"),
            Key::Escape => f.write_str("Esc"),
            named => write!(f, "{named:?}"),
        }
    }
}
