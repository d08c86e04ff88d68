//! Input events, independent of the platform.

use std::fmt;
use std::path::PathBuf;

use crate::scene::paint::Point;

/// The characters other than letters that have shortcuts.
pub(super) const SHORTCUT_SYMBOLS: [char; 6] = ['=', '-', '.', '0', '1', '2'];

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
    /// Option with a letter, on macOS: a shortcut where the screen has one, and otherwise typing.
    KeyOrText {
        chord: Chord,
        character: char,
        repeat: bool,
    },
    Pasted(String),
    Move(Point),
    Press(Point),
    Release,
    MiddleClick,
    /// In whole notches. Positive is away from the player.
    Wheel(f32),
    /// A finger has moved the content by this much. It first touched at `from`.
    Swipe {
        from: Point,
        by: Point,
    },
    Pinch {
        about: Point,
        factor: f32,
    },
    /// A scroll bar has been dragged to this position.
    ScrollTo(ScrollArea, f32),
    FocusLost,
    Dropped(PathBuf),
}

/// What a scroll bar scrolls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScrollArea {
    /// A dialog's list, whose positions are rows.
    List,
    /// The panel that shows a slash command's output, whose positions are rows.
    Reply,
    /// The [scrolling region](super::ui::ScrollRegions) with this name, whose positions are points.
    Region(&'static str),
    /// The launcher's grid of programs, whose positions are points.
    Shelf,
    /// The console's text, whose positions are fractions of its length.
    Transcript,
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
    /// In lower case. With Ctrl or Alt, this follows the keyboard layout. Alone, it is the physical
    /// key as named on a US keyboard, and the character follows as [`Event::Text`].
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
        // macOS keeps F11 and Cmd+. for itself.
        let is_mac = cfg!(target_os = "macos");
        if is_mac && self.key == Key::F(11) {
            return f.write_str("Ctrl+Cmd+F");
        }
        if self.ctrl {
            f.write_str(if is_mac && self.key != Key::Char('.') { "Cmd+" } else { "Ctrl+" })?;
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
