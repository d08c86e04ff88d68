//! Draws the context menu.

use super::paint::{Canvas, Rect, pen, rect};
use super::viewer::{Click, Viewer};

const MIN_WIDTH: f32 = 150.0;
const MAX_WIDTH: f32 = 270.0;
const ROW: f32 = 26.0;
const SMALL: f32 = 12.0;

/// Draws the open menu, if there is one, within `bounds`.
pub(crate) fn draw(canvas: &mut Canvas, bounds: Rect, viewer: &mut Viewer) {
    let Some((at, offer)) = viewer.offer.clone() else { return };
    let theme = canvas.theme;
    let wanted = canvas.text_width(&offer.title, 13.0).max(canvas.text_width(&offer.about, SMALL));
    // Rows for a finger are tall, so they stand in two columns.
    let (columns, row) = (if canvas.is_small() { 2 } else { 1 }, canvas.target_size(ROW));
    let width = (wanted + 24.0).max(MIN_WIDTH * columns as f32).min(MAX_WIDTH);
    let lines = if offer.about.is_empty() {
        0
    } else {
        canvas.wrap(&offer.about, width - 24.0, SMALL).len()
    };
    let row_count = offer.choices.len().div_ceil(columns);
    let rows = row * row_count as f32;
    let height = (ROW + lines as f32 * canvas.line_height(SMALL) + rows + 14.0).min(bounds.h);
    let x = at.x.min(bounds.right() - width).max(bounds.x);
    let y = at.y.min(bounds.bottom() - height).max(bounds.y);
    let area = rect(canvas.snap(x), canvas.snap(y), width, height);
    canvas.framed(area, theme.panel, theme.cool);
    // The menu's background is a hotspot, so that a click on it does not reach what it covers.
    viewer.hotspot(canvas, area, Click::Offer(offer.clone()));

    let mut inside = area.inset(4.0);
    let places = inside.cut_bottom(rows).grid(columns, row_count, 0.0);
    inside = inside.pad(8.0, 0.0);
    canvas.text(&offer.title, inside.cut_top(ROW), pen(13.0, theme.warm).bold());
    canvas.paragraph(&offer.about, &mut inside, pen(SMALL, theme.dim));
    for ((label, click), row) in offer.choices.iter().zip(places) {
        if viewer.hotspot(canvas, row, click.clone()) || canvas.is_small() {
            canvas.plate(row.inset(1.0), 2.0, theme.casing);
        }
        canvas.text(label, row.pad(8.0, 0.0), pen(14.0, theme.text));
    }
}
