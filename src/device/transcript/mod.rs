//! Bounded scrollback with a cursor. Clones share their lines.

mod decoder;
mod saved_transcript;
mod styled_line;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

pub(crate) use decoder::{Decoded, Decoder, Parameter};
pub(crate) use styled_line::{Style, StyledLine};

const MAX_LINES: usize = 100_000;
const MAX_BYTES: usize = 24 << 20;
/// A longer line is stored in pieces, so that no frame has to wrap a huge one.
const LONGEST_LINE: usize = 2048;
/// How far down a cursor move can reach.
const SCREEN_ROWS: usize = 1024;
const TAB_STOP: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "saved_transcript::SavedTranscript", into = "saved_transcript::SavedTranscript")]
pub(crate) struct Transcript {
    /// The entry at `row` is an empty placeholder for `draft`.
    lines: Vector<Arc<StyledLine>>,
    /// The cursor's line, in a form that is quick to write to.
    draft: Vec<(char, Style)>,
    row: usize,
    column: usize,
    /// The row that cursor moves count from, once the program has used one.
    screen_top: Option<usize>,
    /// How many of the oldest lines have been dropped.
    dropped: u64,
    /// The footprint of every line but the cursor's.
    bytes: usize,
    pen: Style,
    decoder: Decoder,
}

impl Default for Transcript {
    fn default() -> Self {
        Self {
            lines: Vector::unit(Arc::default()),
            draft: Vec::new(),
            row: 0,
            column: 0,
            screen_top: None,
            dropped: 0,
            bytes: 0,
            pen: Style::default(),
            decoder: Decoder::default(),
        }
    }
}

impl Transcript {
    /// Takes a program's output: UTF-8 with ANSI escapes.
    pub(crate) fn write(&mut self, bytes: &[u8]) {
        let mut decoder = std::mem::take(&mut self.decoder);
        for &byte in bytes {
            decoder.push(byte, |event| match event {
                Decoded::Print(character) => self.put(character, self.pen),
                Decoded::Control(byte) => self.control(byte),
                Decoded::Sequence(parameters, action) => self.sequence(&parameters, action),
            });
        }
        self.decoder = decoder;
    }

    /// Appends the player's text. Escapes in it are not interpreted.
    pub(crate) fn echo(&mut self, text: &str) {
        let typed = Style { typed: true, ..Style::default() };
        for character in text.chars() {
            match character {
                '\n' => self.control(b'\n'),
                _ if character.is_control() => self.put(' ', typed),
                _ => self.put(character, typed),
            }
        }
    }

    /// The numbers of the lines still held. A line keeps its number when older ones are dropped.
    pub(crate) fn numbers(&self) -> Range<u64> {
        self.dropped..self.dropped + self.lines.len() as u64
    }

    /// The number of the line that the cursor is on.
    pub(crate) fn cursor_line(&self) -> u64 {
        self.dropped + self.row as u64
    }

    /// The number of the screen's first line, once the program has cleared it or moved about it.
    pub(crate) fn screen_top(&self) -> Option<u64> {
        self.screen_top.map(|top| self.dropped + top as u64)
    }

    /// The numbers of the lines since the player last typed, unless there are too many for a reply.
    pub(crate) fn reply(&self) -> Option<Range<u64>> {
        const LONGEST_REPLY: usize = 200;
        let is_the_programs =
            |&number: &u64| self.line(number).is_some_and(|line| !line.has_typing());
        let length = self.numbers().rev().take(LONGEST_REPLY).take_while(is_the_programs).count();
        (length < LONGEST_REPLY).then(|| self.numbers().end - length as u64..self.numbers().end)
    }

    /// What the player has typed, from the line with the number `first` on.
    pub(crate) fn typed_since(&self, first: u64) -> impl DoubleEndedIterator<Item = String> {
        let numbers = first.max(self.numbers().start)..self.numbers().end;
        let lines = numbers.filter_map(|number| self.line(number)).filter(|it| it.has_typing());
        lines.map(|it| it.cells().filter(|(_, style)| style.typed).map(|(it, _)| it).collect())
    }

    pub(crate) fn line(&self, number: u64) -> Option<Cow<'_, StyledLine>> {
        let row = usize::try_from(number.checked_sub(self.dropped)?).ok()?;
        if row == self.row {
            return Some(Cow::Owned(StyledLine::from_cells(&self.draft, false)));
        }
        self.lines.get(row).map(|line| Cow::Borrowed(&**line))
    }

    /// All the text, without styles.
    pub(crate) fn text(&self) -> String {
        self.join(|_| true)
    }

    /// Like [`Self::text`], without the lines that begin with the player's typing.
    pub(crate) fn output(&self) -> String {
        self.join(|line| !line.is_typed())
    }

    pub(crate) fn footprint(&self) -> usize {
        self.bytes + size_of_val(&self.draft[..])
    }

    fn join(&self, wanted: impl Fn(&StyledLine) -> bool) -> String {
        let mut text = String::new();
        for number in self.numbers() {
            let Some(line) = self.line(number).filter(|line| wanted(line)) else { continue };
            text += &line.text;
            if !line.continues && number + 1 < self.numbers().end {
                text.push('\n');
            }
        }
        text
    }

    fn put(&mut self, character: char, style: Style) {
        if self.column >= LONGEST_LINE {
            self.column = 0;
            self.move_to_row(self.row + 1, true);
        }
        if self.draft.len() <= self.column {
            self.draft.resize(self.column + 1, (' ', Style::default()));
        }
        self.draft[self.column] = (character, style);
        self.column += 1;
    }

    fn control(&mut self, byte: u8) {
        match byte {
            b'\n' => {
                self.column = 0;
                self.move_to_row(self.row + 1, false);
            }
            b'\r' => self.column = 0,
            b'\t' => self.column = (self.column + 1).next_multiple_of(TAB_STOP).min(LONGEST_LINE),
            0x08 => self.column = self.column.saturating_sub(1),
            0x0c => self.clear_screen(),
            _ => {}
        }
    }

    fn sequence(&mut self, parameters: &[Parameter], action: u8) {
        let number = |index: usize| parameters.get(index).map_or(0, |it| usize::from(it.number));
        let count = number(0).clamp(1, SCREEN_ROWS);
        let above = self.row.saturating_sub(count).max(self.screen_top.unwrap_or(0));
        match action {
            b'm' => decoder::restyle(&mut self.pen, parameters),
            b'A' | b'F' => self.move_to_row(above, false),
            b'B' | b'E' => self.move_to_row(self.row + count, false),
            b'C' => self.column = (self.column + count).min(LONGEST_LINE),
            b'D' => self.column = self.column.saturating_sub(count),
            b'G' => self.column = count - 1,
            b'H' | b'f' => {
                let top = *self.screen_top.get_or_insert(self.row);
                self.move_to_row(top + count - 1, false);
                self.column = number(1).clamp(1, LONGEST_LINE) - 1;
            }
            b'J' if number(0) == 0 => self.erase_below(),
            b'J' if number(0) == 2 => self.clear_screen(),
            b'K' if number(0) == 0 => self.draft.truncate(self.column),
            b'K' if number(0) == 1 => {
                self.draft
                    .iter_mut()
                    .take(self.column + 1)
                    .for_each(|cell| *cell = (' ', self.pen));
            }
            b'K' => self.draft.clear(),
            _ => {}
        }
        if matches!(action, b'E' | b'F') {
            self.column = 0;
        }
    }

    /// The first clear keeps what came before as scrollback. Later ones reuse the same rows, so
    /// an animation does not fill it.
    fn clear_screen(&mut self) {
        let first_free = self.lines.len() - usize::from(self.draft.is_empty());
        self.move_to_row(self.screen_top.unwrap_or(first_free), false);
        self.screen_top = Some(self.row);
        self.column = 0;
        self.erase_below();
    }

    fn erase_below(&mut self) {
        self.draft.truncate(self.column);
        while self.lines.len() > self.row + 1 {
            let erased = self.lines.pop_back();
            self.forget(erased);
        }
    }

    fn move_to_row(&mut self, row: usize, continues: bool) {
        let finished = Arc::new(StyledLine::from_cells(&self.draft, continues));
        self.bytes += finished.footprint();
        let placeholder = self.lines.set(self.row, finished);
        self.draft.clear();
        if row < self.lines.len() {
            let reopened = self.lines.set(row, placeholder);
            self.draft.extend(reopened.cells());
            self.forget(Some(reopened));
        } else {
            self.bytes += (row - self.lines.len()) * placeholder.footprint();
            self.lines.extend(std::iter::repeat_n(placeholder, row + 1 - self.lines.len()));
        }
        self.row = row;
        self.drop_oldest();
    }

    fn drop_oldest(&mut self) {
        // All pieces of a long line are dropped together, since the tail of a number would look
        // like another number.
        let mut mid_line = false;
        while self.is_overfull() || mid_line && self.row > 0 {
            if self.row == 0 {
                let newest = self.lines.pop_back();
                self.forget(newest);
                continue;
            }
            let oldest = self.lines.pop_front();
            mid_line = oldest.as_ref().is_some_and(|line| line.continues);
            self.forget(oldest);
            self.dropped += 1;
            self.row -= 1;
            self.screen_top = self.screen_top.map(|top| top.saturating_sub(1));
        }
    }

    fn is_overfull(&self) -> bool {
        // The line after the last newline is not counted: it is still empty.
        self.lines.len() > MAX_LINES + 1 || self.bytes > MAX_BYTES && self.lines.len() > 1
    }

    fn forget(&mut self, line: Option<Arc<StyledLine>>) {
        self.bytes = self.bytes.saturating_sub(line.map_or(0, |line| line.footprint()));
    }
}
