//! Paragraphs broken into rows. Only those in view are ever wrapped.

use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use super::document::{Document, Highlight};
use super::paragraph::{Paragraph, ParagraphKind, block, separator};
use crate::device::transcript::Style;
use crate::scene::paint::{Canvas, Face, Glyph};

/// The height of a proportional row, and of the gap between paragraphs, in monospaced rows.
const BOOK_LEADING: f32 = 1.07;
const GAP: f32 = 0.55;

/// A position between two characters of the transcript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TextPosition {
    pub(super) line: u64,
    pub(super) column: usize,
}

impl TextPosition {
    pub(super) const END: Self = Self { line: u64::MAX, column: usize::MAX };

    pub(super) fn start_of(line: u64) -> Self {
        Self { line, column: 0 }
    }
}

#[derive(Clone, Debug)]
pub(super) struct PlacedGlyph {
    pub(super) position: TextPosition,
    pub(super) glyph: Glyph,
    pub(super) style: Style,
    pub(super) highlight: Option<Rc<Highlight>>,
    /// The distance from the start of its row.
    pub(super) x: f32,
    pub(super) width: f32,
}

#[derive(Clone, Debug)]
pub(super) struct TextRow {
    /// It ends where the next row starts.
    pub(super) span: Range<TextPosition>,
    pub(super) letters: Vec<PlacedGlyph>,
    pub(super) height: f32,
}

/// Wraps a text to one width.
#[derive(Clone, Copy)]
pub(super) struct Wrapper<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) canvas: &'a Canvas,
    pub(super) width: f32,
}

impl Wrapper<'_> {
    /// The line after the last newline is left out while it is empty.
    pub(super) fn lines(self) -> Range<u64> {
        let Range { start, end } = self.document.transcript.numbers();
        let last = self.document.transcript.line(end - 1);
        start..end - u64::from(last.is_some_and(|last| last.text.is_empty()))
    }

    /// The row that holds `position`, and those after it.
    pub(super) fn down_from(self, position: TextPosition) -> impl Iterator<Item = TextRow> {
        let first = self.block(position.line.max(self.lines().start));
        successors(first, move |block| self.block(block.last()?.lines.end))
            .flatten()
            .skip_while(move |paragraph| paragraph.lines.end <= position.line)
            .flat_map(move |paragraph| self.rows_of(&paragraph))
            .skip_while(move |row| row.span.end <= position)
    }

    /// The row that holds `position`, and those before it.
    pub(super) fn up_from(self, position: TextPosition) -> impl Iterator<Item = TextRow> {
        let first = self.block(position.line.min(self.lines().end.saturating_sub(1)));
        successors(first, move |block| self.block(block.first()?.lines.start.checked_sub(1)?))
            .flat_map(|block| block.into_iter().rev())
            .skip_while(move |paragraph| paragraph.lines.start > position.line)
            .flat_map(move |paragraph| self.rows_of(&paragraph).into_iter().rev())
            .skip_while(move |row| row.span.start > position)
    }

    pub(super) fn row_height(self) -> f32 {
        let leading = if self.document.prose == Some(Face::Book) { BOOK_LEADING } else { 1.0 };
        self.canvas.pitch(self.canvas.line_height(self.document.size) * leading)
    }

    fn block(self, line: u64) -> Option<Vec<Paragraph>> {
        let within = Some(self.lines()).filter(|lines| lines.contains(&line))?;
        Some(match self.document.prose {
            Some(_) => block(self.document.transcript, within, line),
            None => vec![Paragraph { lines: line..line + 1, kind: ParagraphKind::Preformatted }],
        })
    }

    /// Wraps a paragraph after spaces. Every character is kept, so that each maps back to the
    /// transcript.
    fn rows_of(self, paragraph: &Paragraph) -> Vec<TextRow> {
        let Range { start, end } = paragraph.lines;
        let (mut start, end) = (TextPosition::start_of(start), TextPosition::start_of(end));
        let (height, letters) = match paragraph.kind {
            ParagraphKind::Gap => (self.canvas.pitch(GAP * self.row_height()), Vec::new()),
            ParagraphKind::Preformatted => {
                (self.canvas.line_height(self.document.size), self.letters_of(paragraph))
            }
            ParagraphKind::Prose => (self.row_height(), self.letters_of(paragraph)),
        };
        let is_space = |letter: &PlacedGlyph| letter.glyph.character == ' ';
        let margin = letters.iter().take_while(|letter| is_space(letter)).map(|it| it.width).sum();
        let hang = if paragraph.kind == ParagraphKind::Prose {
            f32::min(margin, self.width / 2.0)
        } else {
            0.0
        };
        let (mut rows, mut rest, mut indent) = (Vec::new(), &letters[..], 0.0);
        loop {
            let fitting =
                placed(rest, indent).take_while(|it| it.x + it.width <= self.width + 0.01);
            let length = match fitting.count() {
                all if all == rest.len() => all,
                some => rest[..=some].iter().rposition(is_space).map_or(some.max(1), |at| at + 1),
            };
            let (row, later) = rest.split_at(length);
            let next = later.first().map_or(end, |letter| letter.position);
            rows.push(TextRow {
                span: start..next,
                letters: placed(row, indent).collect(),
                height,
            });
            (rest, start, indent) = (later, next, hang);
            if rest.is_empty() {
                return rows;
            }
        }
    }

    fn letters_of(self, paragraph: &Paragraph) -> Vec<PlacedGlyph> {
        let prose = self.document.prose.filter(|_| paragraph.kind == ParagraphKind::Prose);
        let (mut letters, mut is_indent) = (Vec::new(), true);
        for number in paragraph.lines.clone() {
            let Some(line) = self.document.transcript.line(number) else { continue };
            let highlights: Vec<_> =
                (self.document.highlights)(number, &line).into_iter().map(Rc::new).collect();
            let separator = separator(&line).filter(|_| number + 1 < paragraph.lines.end);
            let cells = line.cells().chain(separator.map(|space| (space, Style::default())));
            for (column, (character, style)) in cells.enumerate() {
                let highlight = highlights
                    .iter()
                    .find(|highlight| highlight.columns.contains(&column))
                    .cloned();
                is_indent &= character == ' ';
                let is_fixed =
                    is_indent || highlight.as_ref().is_some_and(|highlight| highlight.is_code);
                let glyph = Glyph {
                    character,
                    face: prose.filter(|_| !is_fixed).unwrap_or(Face::Mono),
                    bold: style.bold
                        || style.typed
                        || highlight.as_ref().is_some_and(|highlight| highlight.bold),
                };
                let (position, width) = (
                    TextPosition { line: number, column },
                    self.canvas.width_of(glyph, self.document.size),
                );
                letters.push(PlacedGlyph { position, glyph, style, highlight, x: 0.0, width });
            }
        }
        letters
    }
}

fn placed(letters: &[PlacedGlyph], indent: f32) -> impl Iterator<Item = PlacedGlyph> {
    letters.iter().scan(indent, |x, letter| {
        Some(PlacedGlyph { x: std::mem::replace(x, *x + letter.width), ..letter.clone() })
    })
}

/// As many of `rows` as fit in `height`.
pub(super) fn rows_that_fit(
    rows: impl Iterator<Item = TextRow>,
    height: f32,
) -> impl Iterator<Item = TextRow> {
    rows.scan(0.0, move |used, row| {
        *used += row.height;
        (*used <= height + 0.01).then_some(row)
    })
}
