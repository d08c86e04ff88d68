//! Paragraphs broken into rows. Only those in view are ever wrapped.

use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use super::page::{Mark, Page};
use super::paragraphs::{Matter, Paragraph, joint, passage};
use crate::device::transcript::Style;
use crate::scene::paint::{Canvas, Face, Glyph};

/// The height of a row of the book face, and of the gap between paragraphs, in plain rows.
const BOOK_LEADING: f32 = 1.07;
const GAP: f32 = 0.55;

/// A place between two characters of the transcript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) line: u64,
    pub(super) column: usize,
}

impl Place {
    pub(super) const END: Self = Self { line: u64::MAX, column: usize::MAX };

    pub(super) fn start_of(line: u64) -> Self {
        Self { line, column: 0 }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Letter {
    pub(super) place: Place,
    pub(super) glyph: Glyph,
    pub(super) style: Style,
    pub(super) mark: Option<Rc<Mark>>,
    /// From the start of its row.
    pub(super) x: f32,
    pub(super) width: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// It ends where the next row starts.
    pub(super) span: Range<Place>,
    pub(super) letters: Vec<Letter>,
    pub(super) height: f32,
}

/// A page at one width.
#[derive(Clone, Copy)]
pub(super) struct Wrapped<'a> {
    pub(super) page: &'a Page<'a>,
    pub(super) canvas: &'a Canvas,
    pub(super) width: f32,
}

impl Wrapped<'_> {
    /// The line after the last newline is left out while it is empty.
    pub(super) fn lines(self) -> Range<u64> {
        let Range { start, end } = self.page.transcript.numbers();
        let last = self.page.transcript.line(end - 1);
        start..end - u64::from(last.is_some_and(|last| last.text.is_empty()))
    }

    /// The row that holds `place`, and those after it.
    pub(super) fn down_from(self, place: Place) -> impl Iterator<Item = Row> {
        let first = self.passage(place.line.max(self.lines().start));
        successors(first, move |passage| self.passage(passage.last()?.lines.end))
            .flatten()
            .skip_while(move |paragraph| paragraph.lines.end <= place.line)
            .flat_map(move |paragraph| self.rows_of(&paragraph))
            .skip_while(move |row| row.span.end <= place)
    }

    /// The row that holds `place`, and those before it.
    pub(super) fn up_from(self, place: Place) -> impl Iterator<Item = Row> {
        let first = self.passage(place.line.min(self.lines().end.saturating_sub(1)));
        successors(first, move |passage| self.passage(passage.first()?.lines.start.checked_sub(1)?))
            .flat_map(|passage| passage.into_iter().rev())
            .skip_while(move |paragraph| paragraph.lines.start > place.line)
            .flat_map(move |paragraph| self.rows_of(&paragraph).into_iter().rev())
            .skip_while(move |row| row.span.start > place)
    }

    pub(super) fn row_height(self) -> f32 {
        let leading = if self.page.prose == Some(Face::Book) { BOOK_LEADING } else { 1.0 };
        self.canvas.pitch(self.canvas.line_height(self.page.size) * leading)
    }

    fn passage(self, line: u64) -> Option<Vec<Paragraph>> {
        let within = Some(self.lines()).filter(|lines| lines.contains(&line))?;
        Some(match self.page.prose {
            Some(_) => passage(self.page.transcript, within, line),
            None => vec![Paragraph { lines: line..line + 1, matter: Matter::Layout }],
        })
    }

    /// Breaks after spaces and keeps every character, so that each maps back to the transcript.
    fn rows_of(self, paragraph: &Paragraph) -> Vec<Row> {
        let Range { start, end } = paragraph.lines;
        let (mut start, end) = (Place::start_of(start), Place::start_of(end));
        let (height, letters) = match paragraph.matter {
            Matter::Gap => (self.canvas.pitch(GAP * self.row_height()), Vec::new()),
            Matter::Layout => (self.canvas.line_height(self.page.size), self.letters_of(paragraph)),
            Matter::Words => (self.row_height(), self.letters_of(paragraph)),
        };
        let is_space = |letter: &Letter| letter.glyph.character == ' ';
        let margin = letters.iter().take_while(|letter| is_space(letter)).map(|it| it.width).sum();
        let hang = if paragraph.matter == Matter::Words {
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
            let next = later.first().map_or(end, |letter| letter.place);
            rows.push(Row { span: start..next, letters: placed(row, indent).collect(), height });
            (rest, start, indent) = (later, next, hang);
            if rest.is_empty() {
                return rows;
            }
        }
    }

    fn letters_of(self, paragraph: &Paragraph) -> Vec<Letter> {
        let prose = self.page.prose.filter(|_| paragraph.matter == Matter::Words);
        let (mut letters, mut is_indent) = (Vec::new(), true);
        for number in paragraph.lines.clone() {
            let Some(line) = self.page.transcript.line(number) else { continue };
            let marks: Vec<_> = (self.page.marks)(number, &line).into_iter().map(Rc::new).collect();
            let joint = joint(&line).filter(|_| number + 1 < paragraph.lines.end);
            let cells = line.cells().chain(joint.map(|space| (space, Style::default())));
            for (column, (character, style)) in cells.enumerate() {
                let mark = marks.iter().find(|mark| mark.columns.contains(&column)).cloned();
                is_indent &= character == ' ';
                let is_fixed = is_indent || mark.as_ref().is_some_and(|mark| mark.is_code);
                let glyph = Glyph {
                    character,
                    face: prose.filter(|_| !is_fixed).unwrap_or(Face::Mono),
                    bold: style.bold || style.typed || mark.as_ref().is_some_and(|mark| mark.bold),
                };
                let (place, width) =
                    (Place { line: number, column }, self.canvas.width_of(glyph, self.page.size));
                letters.push(Letter { place, glyph, style, mark, x: 0.0, width });
            }
        }
        letters
    }
}

fn placed(letters: &[Letter], indent: f32) -> impl Iterator<Item = Letter> {
    letters.iter().scan(indent, |x, letter| {
        Some(Letter { x: std::mem::replace(x, *x + letter.width), ..letter.clone() })
    })
}

/// As many of `rows` as fit in `height`.
pub(super) fn fitting(rows: impl Iterator<Item = Row>, height: f32) -> impl Iterator<Item = Row> {
    rows.scan(0.0, move |used, row| {
        *used += row.height;
        (*used <= height + 0.01).then_some(row)
    })
}
