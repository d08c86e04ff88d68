//! Draws the rows in view.

use std::ops::Range;
use std::rc::Rc;

use super::Reader;
use super::document::Document;
use super::wrapper::{PlacedGlyph, TextPosition, TextRow, Wrapper};
use crate::scene::paint::{Canvas, Colour, Rect, pen, point, rect};
use crate::scene::{Click, Viewer};

pub(crate) const BAR_WIDTH: f32 = 12.0;
const MIN_THUMB_LENGTH: f32 = 24.0;
/// The height of the "more" button, and how much of it lies in the margin under the text.
const MORE_HEIGHT: f32 = 16.0;
const MORE_OVERHANG: f32 = 6.0;

pub(crate) fn draw(canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer, document: &Document) {
    let reader = &mut viewer.reader;
    (reader.area, reader.bar) = (area, area.cut_right(BAR_WIDTH));
    area = area.pad(canvas.snap(document.margin), 0.0);
    let wrapper = Wrapper { document, canvas, width: area.w };
    let (mut rows, lines) = (reader.rows_in_view(wrapper, area.h), wrapper.lines());
    if rows.len() > 1 && rows.last().is_some_and(|last| last.span.end.line < lines.end) {
        area.cut_bottom(MORE_HEIGHT - MORE_OVERHANG);
        rows = reader.rows_in_view(wrapper, area.h);
    }
    reader.drawn.clear();
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return };
    let in_view = first.span.start.line..last.span.end.line;
    draw_bar(canvas, reader, &lines, &in_view);

    if document.aligns_to_bottom {
        area = area.cut_bottom(rows.iter().map(|row| row.height).sum());
    }
    let near = in_view.start.saturating_sub(1)..in_view.end + 1;
    let matches: Vec<_> = reader.search.matches(document.transcript, near).collect();
    for row in &rows {
        let strip = area.cut_top(row.height);
        draw_highlights(canvas, strip, &viewer.reader, row, &matches);
        draw_links(canvas, strip, viewer, row);
        row.letters.iter().for_each(|letter| draw_letter(canvas, strip, letter, document.size));
        viewer.reader.drawn.push((strip.bottom(), positions_in(row, strip.x)));
    }
    if in_view.end < lines.end {
        let mut foot = viewer.reader.area.shifted(-BAR_WIDTH, MORE_OVERHANG);
        let label = if viewer.is_touch { "▼ more" } else { "▼ more: PgDn" };
        let position = foot.cut_bottom(MORE_HEIGHT).cut_right(92.0);
        viewer.hotspot(canvas, position, Click::NextPage);
        canvas.plate(position, 2.0, canvas.theme.warm);
        let size = if canvas.is_small() && viewer.is_touch { 14.0 } else { 11.0 };
        canvas.text(label, position, pen(size, canvas.theme.display).bold().centred());
    }
}

/// The text position and x coordinate before each letter and after the last.
fn positions_in(row: &TextRow, left: f32) -> Vec<(TextPosition, f32)> {
    let end = row.letters.last().map_or((row.span.start, left), |last| {
        (
            TextPosition { column: last.position.column + 1, ..last.position },
            left + last.x + last.width,
        )
    });
    row.letters.iter().map(|letter| (letter.position, left + letter.x)).chain([end]).collect()
}

/// The part of a row's rectangle that `letters` cover.
fn cover(strip: Rect, letters: &[PlacedGlyph]) -> Rect {
    let (Some(first), Some(last)) = (letters.first(), letters.last()) else {
        return Rect::default();
    };
    rect(strip.x + first.x, strip.y, last.x + last.width - first.x, strip.h)
}

fn draw_bar(canvas: &mut Canvas, reader: &Reader, lines: &Range<u64>, in_view: &Range<u64>) {
    let (above, below) = ((in_view.start - lines.start) as f32, (lines.end - in_view.end) as f32);
    let theme = canvas.theme;
    if above + below == 0.0 {
        return;
    }
    let mut track = reader.bar;
    let track = track.cut_right(6.0);
    let in_view = 1.0 - (above + below) / (lines.end - lines.start) as f32;
    let length = (track.h * in_view).max(MIN_THUMB_LENGTH).min(track.h);
    let thumb =
        rect(track.x, track.y + (track.h - length) * above / (above + below), track.w, length);
    canvas.plate(track, 1.0, theme.casing.faded(0.6));
    canvas.plate(thumb, 1.0, if reader.top.is_some() { theme.warm } else { theme.edge });
}

fn draw_highlights(
    canvas: &mut Canvas,
    strip: Rect,
    reader: &Reader,
    row: &TextRow,
    matches: &[Range<TextPosition>],
) {
    let cover = |span: &Range<TextPosition>| {
        let [start, end] =
            [span.start, span.end].map(|at| row.letters.partition_point(|it| it.position < at));
        cover(strip, &row.letters[start..end])
    };
    if let Some(selected) = reader.selected() {
        canvas.fill(cover(&selected), canvas.theme.cool.faded(0.3));
    }
    for span in matches.iter().filter(|it| it.start < row.span.end && it.end > row.span.start) {
        canvas.fill(cover(span), canvas.theme.warm.faded(0.3));
        if reader.search.found == Some(span.start) {
            canvas.outline(cover(span), 1.0, canvas.theme.warm);
        }
    }
}

fn draw_links(canvas: &mut Canvas, strip: Rect, viewer: &mut Viewer, row: &TextRow) {
    let identity = |letter: &PlacedGlyph| letter.highlight.as_ref().map(Rc::as_ptr);
    for letters in row.letters.chunk_by(|a, b| identity(a) == identity(b)) {
        let Some(highlight) = &letters[0].highlight else { continue };
        let Some(click) = &highlight.click else { continue };
        let mut cover = cover(strip, letters);
        let hovered = viewer.hotspot(canvas, cover, click.clone());
        if hovered {
            canvas.fill(cover, highlight.colour.faded(0.2));
        }
        let underline = cover.cut_bottom(2.0).cut_top(1.0);
        canvas.fill(underline, highlight.colour.faded(if hovered { 1.0 } else { 0.35 }));
    }
}

fn draw_letter(canvas: &mut Canvas, strip: Rect, letter: &PlacedGlyph, size: f32) {
    let (theme, style) = (canvas.theme, letter.style);
    let mut cell = cover(strip, std::slice::from_ref(letter));
    let plain = if style.typed { theme.warm } else { theme.text };
    let usual = letter.highlight.as_ref().map_or(plain, |highlight| highlight.colour);
    let mut paper = style.paper.map(Colour::opaque);
    let mut ink = style.ink.map_or(usual, Colour::opaque);
    // A program that set only one of the two colours could not know the other, so contrast is
    // checked.
    if style.ink.is_some() != paper.is_some() {
        ink = legible(ink, paper.unwrap_or(theme.display));
    }
    if style.inverse {
        (ink, paper) = (paper.unwrap_or(theme.display), Some(ink));
    }
    if let Some(paper) = paper {
        canvas.fill(cell, paper);
    }
    match letter.glyph.character {
        ' ' => {}
        // Block characters are filled directly, so that they join the rows above and below.
        '█' => canvas.fill(cell, ink),
        '▀' => canvas.fill({ cell }.cut_top(cell.h / 2.0), ink),
        '▄' => canvas.fill({ cell }.cut_bottom(cell.h / 2.0), ink),
        _ => {
            let top = cell.y + (cell.h - canvas.line_height(size)) / 2.0;
            canvas.glyph(letter.glyph, point(cell.x, top), size, ink);
        }
    }
    if style.underline {
        canvas.fill(cell.cut_bottom(2.0).cut_top(1.0), ink);
    }
}

/// Returns `ink`, adjusted if it has too little contrast with `paper`.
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
