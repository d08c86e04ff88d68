//! Builds the lines of the panel's code pane: source if there is any, and otherwise disassembly.

use std::ops::Range;

use super::listing::{ListingRow, is_data};
use super::symbol_resolver::{SymbolResolver, abbreviate};
use crate::asm::{DebugInfo, SourceLine};

/// How many of the comments and labels above a line of source are shown.
const MAX_COMMENTS: usize = 40;
/// How many of a macro's instructions are unfolded.
const MAX_UNFOLDED: usize = 400;

/// One line on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum CodeLine {
    Instruction(ListingRow),
    /// A line of source, shown in place of its instructions. The row is its first instruction, with
    /// the values and the jump target of the whole line.
    Line(SourceLine, ListingRow),
    /// A line of source that has no row: a comment, a label, or the line above its unfolded
    /// instructions.
    Comment(SourceLine),
    Label(String),
}

impl CodeLine {
    /// The cursor can only be on a line that has a row.
    pub(crate) fn row(&self) -> Option<&ListingRow> {
        match self {
            Self::Instruction(row) | Self::Line(_, row) => Some(row),
            Self::Comment(_) | Self::Label(_) => None,
        }
    }
}

pub(super) struct CodePage {
    pub(super) entries: Vec<CodeLine>,
    /// The address of the row that the page was built round.
    pub(super) anchor: u64,
    /// The addresses of the nearest rows above and below the page, for scrolling.
    pub(super) beyond: [Option<u64>; 2],
}

/// Builds a page from blocks. A block is a line of source or one instruction, with the labels and
/// comments above it.
#[derive(Clone, Copy)]
pub(super) struct CodePager<'a> {
    pub(super) symbols: SymbolResolver<'a>,
    pub(super) is_unfolded: bool,
}

impl CodePager<'_> {
    /// Up to `count` lines, of which at most `before` come before the one that holds `address`.
    pub(super) fn page(self, address: u64, before: usize, count: usize) -> CodePage {
        let mut entries = self.block_at(address);
        let holds_it = |entry: &CodeLine| entry.row().is_some_and(|row| row.address <= address);
        let mut place = entries.iter().rposition(holds_it).unwrap_or(0);
        let anchor = entries[place].row().map_or(address, |row| row.address);
        let has_row = |entries: &[CodeLine]| entries.iter().any(|entry| entry.row().is_some());
        while !has_row(&entries[..place.saturating_sub(before)])
            && let Some(earlier) = self.block_before(&entries)
        {
            place += earlier.len();
            entries.splice(..0, earlier);
        }
        let first = place.saturating_sub(before);
        while !has_row(entries.get(first + count..).unwrap_or_default())
            && let Some(later) = self.block_after(&entries)
        {
            entries.extend(later);
        }
        let below = entries.split_off((first + count).min(entries.len()));
        let shown = entries.split_off(first.min(entries.len()));
        let beyond =
            [entries.iter().rev().find_map(CodeLine::row), below.iter().find_map(CodeLine::row)];
        CodePage { entries: shown, anchor, beyond: beyond.map(|row| row.map(|row| row.address)) }
    }

    fn block_at(self, address: u64) -> Vec<CodeLine> {
        self.line_at(address).unwrap_or_else(|| labelled(self.symbols.row(address)))
    }

    fn block_before(self, entries: &[CodeLine]) -> Option<Vec<CodeLine>> {
        let end = entries.iter().find_map(CodeLine::row)?.address;
        self.line_at(end.checked_sub(1)?).or_else(|| self.symbols.row_ending_at(end).map(labelled))
    }

    fn block_after(self, entries: &[CodeLine]) -> Option<Vec<CodeLine>> {
        let last = entries.iter().rev().find_map(CodeLine::row)?;
        match self.symbols.source.and_then(|source| source.span_at(last.address)) {
            Some(line) => {
                (line.end <= self.symbols.last_address()).then(|| self.block_at(line.end))
            }
            None => self.symbols.row_after(last).map(labelled),
        }
    }

    fn line_at(self, address: u64) -> Option<Vec<CodeLine>> {
        let source: &DebugInfo = self.symbols.source?;
        let (line, span) = (source.line_at(address)?, source.span_at(address)?);
        let mut entries: Vec<_> =
            source.lines_above(address, MAX_COMMENTS).into_iter().map(CodeLine::Comment).collect();
        let (pc, first) = (self.symbols.machine.pc(), self.symbols.row(span.start));
        if is_data(&line) && !span.contains(&pc) {
            let values = vec![format!("= {}", abbreviate(&self.symbols.machine.read(span.start)))];
            entries.push(CodeLine::Line(
                line,
                ListingRow { values, size: span.end - span.start, ..first },
            ));
            return Some(entries);
        }
        let next =
            |row: &ListingRow| self.symbols.row_after(row).filter(|row| row.address < span.end);
        let rows: Vec<ListingRow> =
            std::iter::successors(Some(first), next).take(MAX_UNFOLDED).collect();
        let is_rewritten = |row: &ListingRow| {
            let index = usize::try_from(row.address).unwrap_or(usize::MAX);
            self.symbols.program.words().get(index) != Some(&self.symbols.machine.read(row.address))
        };
        let must_unfold = (span.start + 1..span.end).contains(&pc)
            || rows.iter().any(|row| !row.is_data() && is_rewritten(row));
        if must_unfold || self.is_unfolded && rows.len() > 1 {
            entries.push(CodeLine::Comment(line));
            entries.extend(rows.into_iter().map(CodeLine::Instruction));
        } else {
            let row = folded(self.symbols, &rows, &line, span);
            entries.push(CodeLine::Line(line, row));
        }
        Some(entries)
    }
}

fn labelled(row: ListingRow) -> Vec<CodeLine> {
    row.label.clone().map(CodeLine::Label).into_iter().chain([CodeLine::Instruction(row)]).collect()
}

/// Merges a macro's instructions into one row. It keeps only the values and the target that the
/// line names, since the others are internal to the macro.
fn folded(
    symbols: SymbolResolver,
    rows: &[ListingRow],
    line: &SourceLine,
    span: Range<u64>,
) -> ListingRow {
    let names: Vec<&str> =
        line.parts().0.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).collect();
    let is_named =
        |value: &&String| value.split('=').next().is_some_and(|name| names.contains(&name));
    let mut values: Vec<String> = Vec::new();
    for value in
        rows.iter().flat_map(|row| &row.values).filter(|it| rows.len() == 1 || is_named(it))
    {
        if !values.contains(value) {
            values.push(value.clone());
        }
    }
    let is_one_word = names.iter().filter(|word| !word.is_empty()).count() == 1;
    let is_named_target = |&to: &u64| match symbols.label_seen_from(span.start, to) {
        Some(label) if names.contains(&label.as_str()) => true,
        _ => (rows.len() == 1 || is_one_word) && !(span.start..=span.end).contains(&to),
    };
    let target = rows.iter().filter_map(|row| row.target).find(is_named_target);
    ListingRow { size: span.end - span.start, values, target, ..rows[0].clone() }
}
