//! The details of the room under the pointer.

use super::chart::Chart;
use super::text;
use crate::device::adventure::Map;
use crate::scene::paint::{Canvas, Rect, pen};

const SIZE: f32 = 11.0;

/// Draws at the top of `area`.
pub(crate) fn draw(canvas: &mut Canvas, mut area: Rect, map: &Map, index: usize) {
    let (theme, room) = (canvas.theme, &map.rooms()[index]);
    let title = text::title(room, Chart::of(map).captions[index].as_ref());
    let (number, status) = (map.number(index), text::status(map, index));
    let parts = [
        (format!("{number} {title}{status}"), pen(SIZE, theme.warm).bold()),
        (text::note(room), pen(SIZE, theme.warm)),
        (text::exits(map, room), pen(SIZE, theme.cool)),
        (text::items(room), pen(SIZE, theme.good)),
        (room.text(), pen(SIZE, theme.text)),
    ];
    let parts = parts.iter().filter(|(text, _)| !text.is_empty());
    let lines: usize =
        parts.clone().map(|(text, _)| canvas.wrap(text, area.w - 16.0, SIZE).len()).sum();
    let card = area.cut_top(lines as f32 * canvas.line_height(SIZE) + 12.0);
    canvas.framed(card, theme.panel, theme.cool);
    let mut inside = card.pad(8.0, 6.0);
    for (text, style) in parts {
        canvas.paragraph(text, &mut inside, *style);
    }
}
