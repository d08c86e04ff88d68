//! Reading a transcript: wrapping, scrolling, selecting and searching.

mod document;
mod draw;
mod paragraph;
#[cfg(test)]
mod tests;
mod text_search;
mod wrapper;

use std::ops::Range;

pub(crate) use document::{Document, Highlight};
pub(crate) use draw::{BAR_WIDTH, draw};
pub(crate) use text_search::Tally;

use self::text_search::TextSearch;
use self::wrapper::{TextPosition, TextRow, Wrapper, rows_that_fit};
use crate::device::transcript::Transcript;
use crate::scene::paint::{Point, Rect};

/// The scroll position, selection and search of a transcript.
///
/// Positions are held as line numbers, so new output does not move them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reader {
    /// The area in which the text was last drawn, and the scroll bar within that.
    pub(crate) area: Rect,
    pub(crate) bar: Rect,
    /// The width to which the text was last wrapped.
    #[cfg(test)]
    pub(crate) line_width: f32,
    /// The first row in view. Absent while the view follows the end.
    top: Option<TextPosition>,
    /// The first line of the latest reply, and of the last reply in which the player scrolled.
    reply_start: Option<u64>,
    reply_read: Option<u64>,
    /// Rows to scroll down by. Scrolling waits for the next draw, which knows how lines wrap.
    scroll: i64,
    /// The fraction of a row that swipes have added to that.
    swiped: f32,
    /// The start and the current end of the drag.
    selection: Option<(TextPosition, TextPosition)>,
    /// The word at which a finger began to select.
    first_word: Option<Range<TextPosition>>,
    search: TextSearch,
    /// For each row last drawn, its bottom edge and the x coordinate of each text position in it.
    drawn: Vec<(f32, Vec<(TextPosition, f32)>)>,
    /// How many rows of text fit in the view.
    page: i64,
}

impl Reader {
    pub(crate) fn scroll_rows(&mut self, down: i64) {
        self.scroll += down;
    }

    /// Drags the text down by a distance on the canvas, in whole rows.
    pub(crate) fn swipe(&mut self, down: f32) {
        self.swiped -= down * self.page as f32 / self.area.h.max(1.0);
        self.scroll += self.swiped as i64;
        self.swiped = self.swiped.fract();
    }

    pub(crate) fn scroll_pages(&mut self, down: i64) {
        self.scroll += down * (self.page - 2).max(1);
    }

    /// Scrolls to a fraction of the way through the text.
    pub(crate) fn scroll_to(&mut self, transcript: &Transcript, fraction: f32) {
        let Range { start, end } = transcript.numbers();
        let line = start + ((end - start) as f32 * fraction.clamp(0.0, 1.0)) as u64;
        (self.top, self.scroll) = (Some(TextPosition::start_of(line)), -self.page / 2);
    }

    pub(crate) fn follow_end(&mut self) {
        (self.top, self.scroll, self.reply_read) = (None, 0, self.reply_start);
    }

    /// Selects between two points on the canvas. During a drag, the start keeps its position in the
    /// text.
    pub(crate) fn select(&mut self, from: Point, to: Point) {
        let start = self.selection.map(|(start, _)| start).or(self.position_at(from));
        self.selection = start.zip(self.position_at(to));
        self.scroll_toward(to);
    }

    /// Selects whole words, from the one at the point of the first call to the one at `to`.
    pub(crate) fn select_words(&mut self, transcript: &Transcript, to: Point) {
        let Some(word) = self.position_at(to).and_then(|at| word_around(transcript, at)) else {
            return;
        };
        let first = self.first_word.get_or_insert(word.clone());
        self.selection = Some((first.start.min(word.start), first.end.max(word.end)));
        self.scroll_toward(to);
    }

    fn scroll_toward(&mut self, at: Point) {
        self.scroll += i64::from(at.y > self.area.bottom()) - i64::from(at.y < self.area.y);
    }

    pub(crate) fn has_selection(&self) -> bool {
        self.selected().is_some_and(|selected| !selected.is_empty())
    }

    pub(crate) fn deselect(&mut self) {
        (self.selection, self.first_word) = (None, None);
    }

    pub(crate) fn selected_text(&self, transcript: &Transcript) -> Option<String> {
        let Range { start, end } = self.selected()?;
        let mut text = String::new();
        for number in start.line..=end.line {
            let Some(line) = transcript.line(number) else { continue };
            let inside = |&(column, _): &(usize, char)| {
                (start..end).contains(&TextPosition { line: number, column })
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

    /// Starts a search from the end.
    pub(crate) fn search(&mut self, transcript: &Transcript, text: &str) -> Option<Tally> {
        self.search = TextSearch::new(text);
        self.search_on(transcript, true)
    }

    pub(crate) fn end_search(&mut self) {
        self.search = TextSearch::default();
    }

    /// Shows the match before or after the present one, if there is any.
    pub(crate) fn search_on(&mut self, transcript: &Transcript, backward: bool) -> Option<Tally> {
        let tally = self.search.advance(transcript, backward)?;
        (self.top, self.scroll) = (self.search.found, -self.page / 2);
        Some(tally)
    }

    fn selected(&self) -> Option<Range<TextPosition>> {
        self.selection.map(|(start, end)| start.min(end)..start.max(end))
    }

    /// Applies any pending scrolling, and returns the rows that are then in view.
    fn rows_in_view(&mut self, wrapper: Wrapper, height: f32) -> Vec<TextRow> {
        (self.page, self.reply_start) =
            ((height / wrapper.row_height()) as i64, wrapper.document.reply_start);
        #[cfg(test)]
        {
            self.line_width = wrapper.width;
        }
        let scroll = std::mem::take(&mut self.scroll);
        let Some(lowest) = rows_that_fit(wrapper.up_from(TextPosition::END), height).last() else {
            return Vec::new();
        };
        let lowest = lowest.span.start;
        let resting = || lowest.min(self.scroll_limit(wrapper, height));
        let (from, distance) = (self.top.unwrap_or_else(resting), scroll.unsigned_abs() as usize);
        if scroll == 0 && self.top.is_none() {
            return rows_that_fit(wrapper.down_from(from), height).collect();
        }
        self.reply_read = self.reply_start;
        let start = |row: TextRow| row.span.start;
        let top = match scroll {
            0 => Some(from),
            1.. => wrapper.down_from(from).nth(distance).map(start),
            _ => wrapper.up_from(from).take(distance + 1).last().map(start).or(Some(from)),
        };
        // If the cursor is above the last page, following the end would scroll up to it. So `top`
        // stays set.
        let is_held_back = wrapper.document.transcript.cursor_line() < lowest.line;
        self.top = top.filter(|&top| top < lowest).or(is_held_back.then_some(lowest));
        rows_that_fit(wrapper.down_from(self.top.unwrap_or(lowest)), height).collect()
    }

    /// The position that a view following the end must not scroll past: the start of an unread
    /// reply, or the cursor.
    fn scroll_limit(&self, wrapper: Wrapper, height: f32) -> TextPosition {
        let transcript = wrapper.document.transcript;
        let unread = self.reply_start.filter(|_| self.reply_start != self.reply_read);
        let cursor = transcript.cursor_line();
        // The view stays at the top of the program's screen while that shows the cursor, so
        // animations hold still.
        let shows_cursor = |&top: &u64| {
            let rows = rows_that_fit(wrapper.down_from(TextPosition::start_of(top)), height);
            rows.last().is_some_and(|row| row.span.end.line > cursor)
        };
        let anchor = transcript.screen_top().filter(shows_cursor).unwrap_or(cursor);
        TextPosition::start_of(unread.map_or(anchor, |line| line.min(anchor)))
    }

    fn position_at(&self, at: Point) -> Option<TextPosition> {
        let (_, positions) =
            self.drawn.iter().find(|(foot, _)| at.y < *foot).or(self.drawn.last())?;
        let distance = |x: f32| (x - at.x).abs();
        positions
            .iter()
            .min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
            .map(|(position, _)| *position)
    }
}

fn word_around(transcript: &Transcript, position: TextPosition) -> Option<Range<TextPosition>> {
    let letters = Vec::from_iter(transcript.line(position.line)?.text.chars());
    let (before, after) = letters.split_at_checked(position.column)?;
    let is_in_word = |letter: &&char| letter.is_alphanumeric();
    let start = position.column - before.iter().rev().take_while(is_in_word).count();
    let end = position.column + after.iter().take_while(is_in_word).count();
    Some(TextPosition { column: start, ..position }..TextPosition { column: end, ..position })
}
