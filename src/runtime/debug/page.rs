//! What the panel's code pane holds: the source where there is any, and otherwise the disassembly.

use std::ops::Range;

use super::listing::{Row, is_data};
use super::words::{Vocabulary, short};
use crate::asm::{DebugInfo, SourceLine};

/// How many of the comments and labels above a line of source are shown.
const MOST_REMARKS: usize = 40;
/// How many of a macro's instructions are unfolded.
const MOST_UNFOLDED: usize = 400;

/// One line on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Instruction(Row),
    /// A line of source that stands for all its words. The row is the first of them, with the values
    /// and the target of the whole.
    Line(SourceLine, Row),
    /// One that made no words, or whose instructions follow it.
    Remark(SourceLine),
    Label(String),
}

impl Entry {
    /// Only an entry with a row can hold the cursor.
    pub(crate) fn row(&self) -> Option<&Row> {
        match self {
            Self::Instruction(row) | Self::Line(_, row) => Some(row),
            Self::Remark(_) | Self::Label(_) => None,
        }
    }
}

pub(super) struct Page {
    pub(super) entries: Vec<Entry>,
    /// The address of the row that the page was built round.
    pub(super) anchor: u64,
    /// Of the nearest rows above and below the page.
    pub(super) beyond: [Option<u64>; 2],
}

/// Reads memory a piece at a time. A piece is a line of source or one instruction, with what heads it.
#[derive(Clone, Copy)]
pub(super) struct Pager<'a> {
    pub(super) words: Vocabulary<'a>,
    pub(super) is_unfolded: bool,
}

impl Pager<'_> {
    /// Up to `count` entries, of which at most `before` come before the one that holds `address`.
    pub(super) fn page(self, address: u64, before: usize, count: usize) -> Page {
        let mut entries = self.piece_at(address);
        let holds_it = |entry: &Entry| entry.row().is_some_and(|row| row.address <= address);
        let mut place = entries.iter().rposition(holds_it).unwrap_or(0);
        let anchor = entries[place].row().map_or(address, |row| row.address);
        let has_row = |entries: &[Entry]| entries.iter().any(|entry| entry.row().is_some());
        while !has_row(&entries[..place.saturating_sub(before)])
            && let Some(earlier) = self.piece_before(&entries)
        {
            place += earlier.len();
            entries.splice(..0, earlier);
        }
        let first = place.saturating_sub(before);
        while !has_row(entries.get(first + count..).unwrap_or_default())
            && let Some(later) = self.piece_after(&entries)
        {
            entries.extend(later);
        }
        let below = entries.split_off((first + count).min(entries.len()));
        let shown = entries.split_off(first.min(entries.len()));
        let beyond = [entries.iter().rev().find_map(Entry::row), below.iter().find_map(Entry::row)];
        Page { entries: shown, anchor, beyond: beyond.map(|row| row.map(|row| row.address)) }
    }

    fn piece_at(self, address: u64) -> Vec<Entry> {
        self.line_at(address).unwrap_or_else(|| labelled(self.words.row(address)))
    }

    fn piece_before(self, entries: &[Entry]) -> Option<Vec<Entry>> {
        let end = entries.iter().find_map(Entry::row)?.address;
        self.line_at(end.checked_sub(1)?).or_else(|| self.words.row_ending_at(end).map(labelled))
    }

    fn piece_after(self, entries: &[Entry]) -> Option<Vec<Entry>> {
        let last = entries.iter().rev().find_map(Entry::row)?;
        match self.words.source.and_then(|source| source.span_at(last.address)) {
            Some(line) => (line.end <= self.words.last_address()).then(|| self.piece_at(line.end)),
            None => self.words.row_after(last).map(labelled),
        }
    }

    fn line_at(self, address: u64) -> Option<Vec<Entry>> {
        let source: &DebugInfo = self.words.source?;
        let (line, span) = (source.line_at(address)?, source.span_at(address)?);
        let mut entries: Vec<_> =
            source.lines_above(address, MOST_REMARKS).into_iter().map(Entry::Remark).collect();
        let (pc, first) = (self.words.machine.pc(), self.words.row(span.start));
        if is_data(&line) && !span.contains(&pc) {
            let values = vec![format!("= {}", short(&self.words.machine.read(span.start)))];
            entries.push(Entry::Line(line, Row { values, size: span.end - span.start, ..first }));
            return Some(entries);
        }
        let next = |row: &Row| self.words.row_after(row).filter(|row| row.address < span.end);
        let rows: Vec<Row> = std::iter::successors(Some(first), next).take(MOST_UNFOLDED).collect();
        let is_rewritten = |row: &Row| {
            let index = usize::try_from(row.address).unwrap_or(usize::MAX);
            self.words.program.words().get(index) != Some(&self.words.machine.read(row.address))
        };
        let must_unfold = (span.start + 1..span.end).contains(&pc)
            || rows.iter().any(|row| !row.is_data() && is_rewritten(row));
        if must_unfold || self.is_unfolded && rows.len() > 1 {
            entries.push(Entry::Remark(line));
            entries.extend(rows.into_iter().map(Entry::Instruction));
        } else {
            let row = folded(self.words, &rows, &line, span);
            entries.push(Entry::Line(line, row));
        }
        Some(entries)
    }
}

fn labelled(row: Row) -> Vec<Entry> {
    row.label.clone().map(Entry::Label).into_iter().chain([Entry::Instruction(row)]).collect()
}

/// Of a macro's values and targets, only those that its line names say anything to its reader.
fn folded(vocabulary: Vocabulary, rows: &[Row], line: &SourceLine, span: Range<u64>) -> Row {
    let words: Vec<&str> =
        line.parts().0.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).collect();
    let is_named =
        |value: &&String| value.split('=').next().is_some_and(|name| words.contains(&name));
    let mut values: Vec<String> = Vec::new();
    for value in
        rows.iter().flat_map(|row| &row.values).filter(|it| rows.len() == 1 || is_named(it))
    {
        if !values.contains(value) {
            values.push(value.clone());
        }
    }
    let is_one_word = words.iter().filter(|word| !word.is_empty()).count() == 1;
    let is_meant = |&to: &u64| match vocabulary.label_seen_from(span.start, to) {
        Some(label) if words.contains(&label.as_str()) => true,
        _ => (rows.len() == 1 || is_one_word) && !(span.start..=span.end).contains(&to),
    };
    let target = rows.iter().filter_map(|row| row.target).find(is_meant);
    Row { size: span.end - span.start, values, target, ..rows[0].clone() }
}
