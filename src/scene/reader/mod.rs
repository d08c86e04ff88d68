//! Reading a transcript: wrapping, scrolling, selecting and searching.

mod draw;
mod rows;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use draw::{Mark, Page, draw};
use rows::Place;

use super::paint::{Point, Rect};
use crate::device::transcript::Transcript;

/// What the player is doing with the text. It names lines by number, so new output moves nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reader {
    /// Where it was last drawn, and the scroll bar within that.
    pub(crate) area: Rect,
    pub(crate) bar: Rect,
    /// The first row in view. Absent while the view follows the end.
    top: Option<Place>,
    /// Where the latest reply starts, and the reply that the player has scrolled in.
    reply_start: Option<u64>,
    reply_read: Option<u64>,
    /// Rows to scroll down by at the next drawing, which knows how lines wrap.
    scroll: i64,
    /// From where the drag began to where it is.
    selection: Option<(Place, Place)>,
    /// In lower case.
    sought: Vec<char>,
    found: Option<Place>,
    /// The rows last drawn, each with its line and columns.
    drawn: Vec<(Rect, u64, Range<usize>)>,
    advance: f32,
    page: i64,
}

impl Reader {
    pub(crate) fn scroll_rows(&mut self, down: i64) {
        self.scroll += down;
    }

    pub(crate) fn scroll_pages(&mut self, down: i64) {
        self.scroll += down * (self.page - 2).max(1);
    }

    /// Goes to a share of the way through the text.
    pub(crate) fn scroll_to(&mut self, transcript: &Transcript, share: f32) {
        let Range { start, end } = transcript.numbers();
        let line = start + ((end - start) as f32 * share.clamp(0.0, 1.0)) as u64;
        (self.top, self.scroll) = (Some(Place { line, column: 0 }), -self.page / 2);
    }

    pub(crate) fn follow_end(&mut self) {
        (self.top, self.scroll, self.reply_read) = (None, 0, self.reply_start);
    }

    /// Selects between two places on the canvas. While a drag goes on, its start stays in the text.
    pub(crate) fn select(&mut self, from: Point, to: Point) {
        let start = self.selection.map(|(start, _)| start).or(self.place_at(from));
        self.selection = start.zip(self.place_at(to));
        self.scroll += i64::from(to.y > self.area.bottom()) - i64::from(to.y < self.area.y);
    }

    pub(crate) fn deselect(&mut self) {
        self.selection = None;
    }

    pub(crate) fn selected_text(&self, transcript: &Transcript) -> Option<String> {
        let Range { start, end } = self.selected()?;
        let mut text = String::new();
        for number in start.line..=end.line {
            let Some(line) = transcript.line(number) else { continue };
            let inside = |&(column, _): &(usize, char)| {
                (start..end).contains(&Place { line: number, column })
            };
            text.extend(
                line.text.chars().enumerate().filter(inside).map(|(_, character)| character),
            );
            if number < end.line && !line.continues {
                text.push('\n');
            }
        }
        Some(text).filter(|text| !text.is_empty())
    }

    /// Starts a search from the end, ignoring case. Returns whether the text is anywhere.
    pub(crate) fn search(&mut self, transcript: &Transcript, text: &str) -> bool {
        (self.sought, self.found) = (text.chars().map(rows::fold).collect(), None);
        self.search_on(transcript, true)
    }

    pub(crate) fn end_search(&mut self) {
        (self.sought, self.found) = (Vec::new(), None);
    }

    /// Goes to the match before or after the present one, wrapping round at the ends.
    pub(crate) fn search_on(&mut self, transcript: &Transcript, backward: bool) -> bool {
        let Range { start, end } = transcript.numbers();
        let from = self.found.filter(|found| (start..end).contains(&found.line));
        let (first, count) = (from.map_or(end - 1, |found| found.line) - start, end - start);
        self.found = (0..=count).take_while(|_| !self.sought.is_empty()).find_map(|away| {
            let line = start + if backward { first + count - away } else { first + away } % count;
            let text = transcript.line(line)?;
            let mut places = (rows::matches(&text.text, &self.sought).into_iter())
                .map(|column| Place { line, column })
                .filter(|&place| {
                    away > 0 || from.is_none_or(|from| place != from && (place < from) == backward)
                });
            if backward { places.next_back() } else { places.next() }
        });
        if self.found.is_some() {
            (self.top, self.scroll) = (self.found, -self.page / 2);
        }
        self.found.is_some()
    }

    fn selected(&self) -> Option<Range<Place>> {
        self.selection.map(|(start, end)| start.min(end)..start.max(end))
    }

    fn place_at(&self, at: Point) -> Option<Place> {
        let nearest = self.drawn.iter().find(|(row, ..)| at.y < row.bottom()).or(self.drawn.last());
        let (row, line, columns) = nearest?;
        let column =
            columns.start + ((at.x - row.x) / self.advance).round().clamp(0.0, 4096.0) as usize;
        Some(Place { line: *line, column: column.min(columns.end) })
    }
}
