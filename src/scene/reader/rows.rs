//! Lines broken into rows. Only the lines in view are ever wrapped.

use std::ops::Range;

use crate::device::transcript::Transcript;

/// A place between two characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) line: u64,
    pub(super) column: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) columns: Range<usize>,
}

impl Row {
    pub(super) fn start(&self) -> Place {
        Place { line: self.line, column: self.columns.start }
    }
}

/// A transcript at one width.
#[derive(Clone, Copy)]
pub(super) struct Wrapped<'a> {
    pub(super) transcript: &'a Transcript,
    pub(super) width: usize,
}

impl Wrapped<'_> {
    /// The line after the last newline is left out while it is empty.
    pub(super) fn lines(self) -> Range<u64> {
        let Range { start, end } = self.transcript.numbers();
        start
            ..end
                - u64::from(self.transcript.line(end - 1).is_some_and(|last| last.text.is_empty()))
    }

    /// The row that holds `place`, and those after it.
    pub(super) fn down_from(self, place: Place) -> impl Iterator<Item = Row> {
        let lines = self.lines();
        let rows =
            (place.line.max(lines.start)..lines.end).flat_map(move |line| self.rows_of(line));
        let first = self.up_from(place).next().map(|row| row.start());
        rows.filter(move |row| Some(row.start()) >= first)
    }

    /// The row that holds `place`, and those before it.
    pub(super) fn up_from(self, place: Place) -> impl Iterator<Item = Row> {
        let lines = self.lines();
        let earlier = (lines.start..lines.end.min(place.line.saturating_add(1))).rev();
        earlier
            .flat_map(move |line| self.rows_of(line).into_iter().rev())
            .filter(move |row| row.start() <= place)
    }

    /// Breaks after spaces and keeps every character, so that columns map back to the line.
    fn rows_of(self, line: u64) -> Vec<Row> {
        let text: Vec<char> =
            self.transcript.line(line).map_or(Vec::new(), |line| line.text.chars().collect());
        let (mut rows, mut start, width) = (Vec::new(), 0, self.width.max(1));
        while text.len() - start > width {
            let space = text[start..=start + width].iter().rposition(|&character| character == ' ');
            let end = start + space.map_or(width, |space| space + 1);
            rows.push(Row { line, columns: start..end });
            start = end;
        }
        if start < text.len() || rows.is_empty() {
            rows.push(Row { line, columns: start..text.len() });
        }
        rows
    }
}

/// One character of lower case for any character, so that columns keep their numbers.
pub(super) fn fold(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

/// The columns at which `sought`, already folded, begins.
pub(super) fn matches(text: &str, sought: &[char]) -> Vec<usize> {
    if sought.is_empty() || text.len() < sought.len() {
        return Vec::new();
    }
    let folded: Vec<char> = text.chars().map(fold).collect();
    (0..)
        .zip(folded.windows(sought.len()))
        .filter_map(|(at, here)| (here == sought).then_some(at))
        .collect()
}
