//! Where the player has scrolled to, and what they have selected or are looking for.

use std::ops::Range;

use super::rows::{Place, Row, Wrapped, fitting};
use super::search::{Search, Tally};
use crate::device::transcript::Transcript;
use crate::scene::paint::{Point, Rect};

/// What the player is doing with the text. It names lines by number, so new output moves nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reader {
    /// Where it was last drawn, and the scroll bar within that.
    pub(crate) area: Rect,
    pub(crate) bar: Rect,
    /// What was left for the words.
    #[cfg(test)]
    pub(crate) line_width: f32,
    /// The first row in view. Absent while the view follows the end.
    pub(super) top: Option<Place>,
    /// Where the latest reply starts, and the reply that the player has scrolled in.
    reply_start: Option<u64>,
    reply_read: Option<u64>,
    /// Rows to scroll down by at the next drawing, which knows how lines wrap.
    scroll: i64,
    /// From where the drag began to where it is.
    selection: Option<(Place, Place)>,
    pub(super) search: Search,
    /// The foot of each row last drawn, and the places in it with their distances from the left.
    pub(super) drawn: Vec<(f32, Vec<(Place, f32)>)>,
    /// How many rows of words fit.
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
        (self.top, self.scroll) = (Some(Place::start_of(line)), -self.page / 2);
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

    /// Starts a search from the end.
    pub(crate) fn search(&mut self, transcript: &Transcript, text: &str) -> Option<Tally> {
        self.search = Search::new(text);
        self.search_on(transcript, true)
    }

    pub(crate) fn end_search(&mut self) {
        self.search = Search::default();
    }

    /// Shows the match before or after the present one, if there is any.
    pub(crate) fn search_on(&mut self, transcript: &Transcript, backward: bool) -> Option<Tally> {
        let tally = self.search.advance(transcript, backward)?;
        (self.top, self.scroll) = (self.search.found, -self.page / 2);
        Some(tally)
    }

    pub(super) fn selected(&self) -> Option<Range<Place>> {
        self.selection.map(|(start, end)| start.min(end)..start.max(end))
    }

    /// Settles any scrolling that was asked for.
    pub(super) fn rows_in_view(&mut self, wrapped: Wrapped, height: f32) -> Vec<Row> {
        (self.page, self.reply_start) =
            ((height / wrapped.row_height()) as i64, wrapped.page.reply_start);
        #[cfg(test)]
        {
            self.line_width = wrapped.width;
        }
        let scroll = std::mem::take(&mut self.scroll);
        let Some(lowest) = fitting(wrapped.up_from(Place::END), height).last() else {
            return Vec::new();
        };
        let lowest = lowest.span.start;
        let resting = || lowest.min(self.must_be_seen(wrapped, height));
        let (from, distance) = (self.top.unwrap_or_else(resting), scroll.unsigned_abs() as usize);
        if scroll == 0 && self.top.is_none() {
            return fitting(wrapped.down_from(from), height).collect();
        }
        self.reply_read = self.reply_start;
        let start = |row: Row| row.span.start;
        let top = match scroll {
            0 => Some(from),
            1.. => wrapped.down_from(from).nth(distance).map(start),
            _ => wrapped.up_from(from).take(distance + 1).last().map(start).or(Some(from)),
        };
        // Below a cursor that holds the view back, the end is somewhere to stay.
        let is_held_back = wrapped.page.transcript.cursor_line() < lowest.line;
        self.top = top.filter(|&top| top < lowest).or(is_held_back.then_some(lowest));
        fitting(wrapped.down_from(self.top.unwrap_or(lowest)), height).collect()
    }

    /// The view rests no lower than the start of a reply not yet read, nor than the cursor.
    fn must_be_seen(&self, wrapped: Wrapped, height: f32) -> Place {
        let transcript = wrapped.page.transcript;
        let unread = self.reply_start.filter(|_| self.reply_start != self.reply_read);
        let cursor = transcript.cursor_line();
        // While the cursor is in view from the top of the screen, the picture should hold still.
        let shows_cursor = |&top: &u64| {
            let rows = fitting(wrapped.down_from(Place::start_of(top)), height);
            rows.last().is_some_and(|row| row.span.end.line > cursor)
        };
        let anchor = transcript.screen_top().filter(shows_cursor).unwrap_or(cursor);
        Place::start_of(unread.map_or(anchor, |line| line.min(anchor)))
    }

    fn place_at(&self, at: Point) -> Option<Place> {
        let (_, places) = self.drawn.iter().find(|(foot, _)| at.y < *foot).or(self.drawn.last())?;
        let distance = |x: f32| (x - at.x).abs();
        places
            .iter()
            .min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
            .map(|(place, _)| *place)
    }
}
