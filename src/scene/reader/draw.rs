//! Draws the rows in view.

use std::ops::Range;

use super::Reader;
use super::rows::{self, Place, Row, Wrapped};
use crate::device::transcript::{Line, Transcript};
use crate::scene::paint::{Canvas, Colour, Pen, Rect, pen, rect};
use crate::scene::{Click, Look};

const BAR_WIDTH: f32 = 12.0;
const SHORTEST_THUMB: f32 = 24.0;
const END: Place = Place { line: u64::MAX, column: usize::MAX };

/// A transcript, and how a scene wants it shown.
pub(crate) struct Page<'a> {
    pub(crate) transcript: &'a Transcript,
    /// Short text stands at the bottom, as on a roll of paper.
    pub(crate) rises: bool,
    /// A reply too long for the view is shown from this line, not by its end.
    pub(crate) reply_start: Option<u64>,
    /// Called for each line in view, with its number.
    pub(crate) marks: &'a dyn Fn(u64, &Line) -> Vec<Mark>,
}

/// Part of a line that means something to the scene.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// Counted in characters.
    pub(crate) columns: Range<usize>,
    pub(crate) colour: Colour,
    pub(crate) bold: bool,
    pub(crate) click: Option<Click>,
}

pub(crate) fn draw(canvas: &mut Canvas, mut area: Rect, look: &mut Look, page: &Page) {
    let height = canvas.line_height(look.text_size);
    let reader = &mut look.reader;
    (reader.area, reader.bar) = (area, area.cut_right(BAR_WIDTH));
    (reader.advance, reader.page) = (canvas.advance(look.text_size), (area.h / height) as i64);
    let wrapped =
        Wrapped { transcript: page.transcript, width: canvas.columns(area.w, look.text_size) };
    reader.reply_start = page.reply_start;
    let rows = reader.rows_in_view(wrapped);
    let is_at_the_end = rows.last() == wrapped.up_from(END).next().as_ref();
    draw_bar(canvas, reader, wrapped, &rows);

    if page.rises {
        area = area.cut_bottom(height * rows.len() as f32);
    }
    reader.drawn.clear();
    for rows in rows.chunk_by(|a, b| a.line == b.line) {
        let Some(line) = page.transcript.line(rows[0].line) else { continue };
        let marks = (page.marks)(rows[0].line, &line);
        let matches = rows::matches(&line.text, &look.reader.sought);
        for row in rows {
            let strip = area.cut_top(height);
            draw_highlights(canvas, strip, &look.reader, row, &matches);
            draw_row(canvas, strip, look, row, &line, &marks);
            look.reader.drawn.push((strip, row.line, row.columns.clone()));
        }
    }
    if !is_at_the_end {
        let place = { look.reader.area }.shifted(-BAR_WIDTH, 6.0).cut_bottom(16.0).cut_right(92.0);
        canvas.plate(place, 2.0, canvas.theme.warm);
        canvas.text("▼ more: PgDn", place, pen(11.0, canvas.theme.glass).bold().centred());
    }
}

impl Reader {
    /// Settles any scrolling that was asked for.
    fn rows_in_view(&mut self, wrapped: Wrapped) -> Vec<Row> {
        let (page, scroll) = (self.page as usize, std::mem::take(&mut self.scroll));
        let Some(lowest) = wrapped.up_from(END).take(page).last().map(|row| row.start()) else {
            return Vec::new();
        };
        let unread = self.reply_start.filter(|_| self.reply_start != self.reply_read);
        let resting = unread.map_or(lowest, |line| lowest.min(Place { line, column: 0 }));
        if scroll == 0 && self.top.is_none() {
            return wrapped.down_from(resting).take(page).collect();
        }
        self.reply_read = self.reply_start;
        let (from, distance) = (self.top.unwrap_or(resting), scroll.unsigned_abs() as usize);
        let top = match scroll {
            0 => Some(from),
            1.. => wrapped.down_from(from).nth(distance).map(|row| row.start()),
            _ => wrapped
                .up_from(from)
                .take(distance + 1)
                .last()
                .map(|row| row.start())
                .or(Some(from)),
        };
        self.top = top.filter(|&top| top < lowest);
        wrapped.down_from(self.top.unwrap_or(lowest)).take(page).collect()
    }

    /// The part of a row's strip that some of its line's columns take up.
    fn cover(&self, strip: Rect, row: &Row, columns: Range<usize>) -> Rect {
        let [left, right] = [columns.start, columns.end].map(|column| {
            (column.clamp(row.columns.start, row.columns.end) - row.columns.start) as f32
        });
        rect(strip.x + left * self.advance, strip.y, (right - left) * self.advance, strip.h)
    }
}

fn draw_bar(canvas: &mut Canvas, reader: &Reader, wrapped: Wrapped, rows: &[Row]) {
    let (lines, theme) = (wrapped.lines(), canvas.theme);
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return };
    let (above, below) = ((first.line - lines.start) as f32, (lines.end - 1 - last.line) as f32);
    if above + below == 0.0 {
        return;
    }
    let mut track = reader.bar;
    let track = track.cut_right(6.0);
    let in_view = 1.0 - (above + below) / (lines.end - lines.start) as f32;
    let length = (track.h * in_view).max(SHORTEST_THUMB).min(track.h);
    let thumb =
        rect(track.x, track.y + (track.h - length) * above / (above + below), track.w, length);
    canvas.plate(track, 1.0, theme.casing.faded(0.6));
    canvas.plate(thumb, 1.0, if reader.top.is_some() { theme.warm } else { theme.edge });
}

fn draw_highlights(
    canvas: &mut Canvas,
    strip: Rect,
    reader: &Reader,
    row: &Row,
    matches: &[usize],
) {
    if let Some(Range { start, end }) = reader.selected()
        && (start.line..=end.line).contains(&row.line)
    {
        let column =
            |place: Place, otherwise| if place.line == row.line { place.column } else { otherwise };
        let cover = reader.cover(strip, row, column(start, 0)..column(end, usize::MAX));
        canvas.fill(cover, canvas.theme.cool.faded(0.3));
    }
    for &column in matches {
        let cover = reader.cover(strip, row, column..column + reader.sought.len());
        canvas.fill(cover, canvas.theme.warm.faded(0.3));
        if reader.found == Some(Place { line: row.line, column }) {
            canvas.outline(cover, 1.0, canvas.theme.warm);
        }
    }
}

fn draw_row(
    canvas: &mut Canvas,
    strip: Rect,
    look: &mut Look,
    row: &Row,
    line: &Line,
    marks: &[Mark],
) {
    let theme = canvas.theme;
    for mark in marks {
        let Some(click) = &mark.click else { continue };
        let mut cover = look.reader.cover(strip, row, mark.columns.clone());
        let hovered = look.hotspot(canvas, cover, click.clone());
        if hovered {
            canvas.fill(cover, mark.colour.faded(0.2));
        }
        canvas.fill(
            cover.cut_bottom(2.0).cut_top(1.0),
            mark.colour.faded(if hovered { 1.0 } else { 0.35 }),
        );
    }
    for (column, (character, style)) in
        line.cells().enumerate().take(row.columns.end).skip(row.columns.start)
    {
        let mut cell = look.reader.cover(strip, row, column..column + 1);
        let mark = marks.iter().find(|mark| mark.columns.contains(&column));
        let usual =
            mark.map_or(if style.typed { theme.warm } else { theme.text }, |mark| mark.colour);
        let mut paper = style.paper.map(Colour::opaque);
        let mut ink = style.ink.map_or(usual, Colour::opaque);
        // Where the program chose only one of the two, it could not know the other.
        if style.ink.is_some() != paper.is_some() {
            ink = legible(ink, paper.unwrap_or(theme.glass));
        }
        if style.inverse {
            (ink, paper) = (paper.unwrap_or(theme.glass), Some(ink));
        }
        if let Some(paper) = paper {
            canvas.fill(cell, paper);
        }
        let bold = style.bold || style.typed || mark.is_some_and(|mark| mark.bold);
        match character {
            ' ' => {}
            // Programs draw with these, so they must meet the rows above and below.
            '█' => canvas.fill(cell, ink),
            '▀' => canvas.fill({ cell }.cut_top(cell.h / 2.0), ink),
            '▄' => canvas.fill({ cell }.cut_bottom(cell.h / 2.0), ink),
            _ => {
                canvas.character(character, cell.corner(), Pen { bold, ..pen(look.text_size, ink) })
            }
        }
        if style.underline {
            canvas.fill(cell.cut_bottom(2.0).cut_top(1.0), ink);
        }
    }
}

/// `ink`, unless it is too near `paper` in brightness to read.
fn legible(ink: Colour, paper: Colour) -> Colour {
    let brightness = |Colour([red, green, blue, _])| {
        0.3 * f32::from(red) + 0.6 * f32::from(green) + 0.1 * f32::from(blue)
    };
    match (brightness(ink) - brightness(paper), brightness(paper) > 128.0) {
        (_, true) if brightness(ink) > 128.0 => Colour::BLACK,
        (..60.0, false) => ink.toward(Colour::WHITE, 0.4),
        _ => ink,
    }
}
