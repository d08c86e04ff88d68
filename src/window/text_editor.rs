//! A single-line text editor.

use super::event::{Chord, Event, Key};
use crate::scene::paint::{Canvas, Rect, pen, point, rect};

/// In characters. The largest integer must fit.
const MAX_LENGTH: usize = 400_000;
const MAX_BEFORE_CURSOR: usize = 500;

#[derive(Clone, Debug, Default)]
pub(super) struct TextEditor {
    characters: Vec<char>,
    cursor: usize,
}

impl TextEditor {
    pub(super) fn text(&self) -> String {
        self.characters.iter().collect()
    }

    /// The text before the cursor, or the end of it if it is long.
    pub(super) fn before_cursor(&self) -> String {
        self.characters[self.cursor.saturating_sub(MAX_BEFORE_CURSOR)..self.cursor].iter().collect()
    }

    pub(super) fn length(&self) -> usize {
        self.characters.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.characters.is_empty()
    }

    pub(super) fn set(&mut self, text: &str) {
        *self = Self::default();
        self.insert(text);
    }

    pub(super) fn take(&mut self) -> String {
        std::mem::take(self).text()
    }

    pub(super) fn insert(&mut self, text: &str) {
        let spaced = text.chars().map(|character| if character == '\t' { ' ' } else { character });
        let typed =
            spaced.filter(|character| !character.is_control()).take(MAX_LENGTH - self.length());
        let after = self.characters.split_off(self.cursor);
        self.characters.extend(typed);
        self.cursor = self.length();
        self.characters.extend(after);
    }

    /// Returns whether the event was used.
    pub(super) fn handle(&mut self, event: &Event) -> bool {
        match event {
            Event::Text { character, .. } => self.insert(character.encode_utf8(&mut [0; 4])),
            Event::Pasted(text) => self.insert(text.lines().next().unwrap_or_default()),
            Event::Key { chord, .. } => return self.edit(*chord),
            _ => return false,
        }
        true
    }

    /// Returns whether the key is one that edits or moves the cursor.
    fn edit(&mut self, Chord { key, ctrl, .. }: Chord) -> bool {
        let (before, after) = self.characters.split_at(self.cursor);
        let distance = |side: &mut dyn Iterator<Item = &char>| {
            let mut in_word = false;
            let word = side.take_while(|&&character| {
                in_word |= character != ' ';
                !in_word || character != ' '
            });
            word.take(if ctrl { MAX_LENGTH } else { 1 }).count()
        };
        let left = self.cursor - distance(&mut before.iter().rev());
        let right = self.cursor + distance(&mut after.iter());
        match (key, ctrl) {
            (Key::Left, _) => self.cursor = left,
            (Key::Right, _) => self.cursor = right,
            (Key::Home, false) | (Key::Char('a'), true) => self.cursor = 0,
            (Key::End, false) | (Key::Char('e'), true) => self.cursor = self.length(),
            (Key::Backspace, _) | (Key::Char('w'), true) => self.remove(left..self.cursor),
            (Key::Delete, _) => self.remove(self.cursor..right),
            (Key::Char('u'), true) => self.remove(0..self.cursor),
            (Key::Char('k'), true) => self.remove(self.cursor..self.length()),
            _ => return false,
        }
        true
    }

    fn remove(&mut self, range: std::ops::Range<usize>) {
        self.cursor = range.start;
        self.characters.drain(range);
    }

    /// Draws the text around the cursor, or `placeholder` while there is no text.
    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect, size: f32, placeholder: &str) {
        let (theme, advance) = (canvas.theme, canvas.advance(size));
        let room = canvas.columns(area.w, size).max(1);
        let first = (self.cursor + 1).saturating_sub(room);
        let shown: String = self.characters.iter().skip(first).take(room).collect();
        canvas.text(&shown, area, pen(size, theme.text));
        if self.is_empty() {
            let beside = rect(area.x + 6.0, area.y, area.w - 6.0, area.h);
            canvas.text(placeholder, beside, pen(size.min(14.0), theme.dim.faded(0.75)));
        }
        let at = point(area.x + (self.cursor - first) as f32 * advance, area.centre().y);
        canvas.fill(Rect::around(at, 2.0, 1.2 * size), theme.warm);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_move_and_delete_by_character_and_by_word() {
        let mut editor = TextEditor::default();
        editor.set("take  the lämp");
        for (key, ctrl) in
            [(Key::Left, true), (Key::Backspace, true), (Key::Right, false), (Key::Delete, false)]
        {
            assert!(editor.edit(Chord { ctrl, ..Chord::bare(key) }));
        }
        editor.insert("i\u{1b}");
        assert_eq!(editor.text(), "take  limp");
        assert!(editor.edit(Chord::ctrl('k')));
        assert_eq!(editor.text(), "take  li");
    }
}
