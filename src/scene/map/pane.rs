//! The live map: it follows the player, and a click on a room walks there.

use super::chart::Chart;
use super::drawing::{DEADLY, Drawing, ITEMS, UNEXPLORED};
use super::text;
use crate::device::adventure::{Map, Room};
use crate::scene::paint::{Canvas, Point, Rect, pen};
use crate::scene::{Click, Look};

/// Widths of a column, in points. Rather than go below the narrowest, the view shows only a part.
const NARROWEST_BESIDE_TEXT: f32 = 60.0;
const NARROWEST_WHEN_WIDE: f32 = 30.0;
const WHILE_FOLLOWING: f32 = 84.0;
const WIDEST_FITTED: f32 = 126.0;
const LEGEND_ROW: f32 = 18.0;
/// The width that the legend needs to fit in one row.
const WHOLE_LEGEND: f32 = 390.0;

pub(crate) fn draw(canvas: &mut Canvas, mut area: Rect, look: &mut Look, map: &Map, is_wide: bool) {
    legend(canvas, area.cut_bottom(if area.w < WHOLE_LEGEND { 2.0 } else { 1.0 } * LEGEND_ROW));
    let chart = Chart::of(map);
    let focus = chart.centre(map.here().unwrap_or(0));
    let narrowest = if is_wide { NARROWEST_WHEN_WIDE } else { NARROWEST_BESIDE_TEXT };
    let world = framing(chart.extent(), focus, area, narrowest);
    let lens = look.lens(canvas, area, world, WIDEST_FITTED);
    let drawing =
        Drawing { map, chart: &chart, origin: lens.place(Point::default()), scale: lens.cell };
    canvas.clipped(area, |canvas| {
        let mut hovered = None;
        for room in 0..map.rooms().len() {
            let outline = drawing.outline_of(room);
            if !outline.overlap(area).is_empty()
                && look.hotspot(canvas, outline, Click::Line(format!("/go {}", room + 1)))
            {
                hovered = Some(room);
            }
        }
        drawing.draw(canvas, hovered);
        overview(canvas, area, &drawing);
        if let Some(room) = hovered {
            let (outline, mut rest) = (drawing.outline_of(room), area);
            let is_low = outline.centre().y > area.centre().y;
            let clear = if is_low {
                rest.cut_top(outline.y - area.y)
            } else {
                rest.cut_bottom(area.bottom() - outline.bottom())
            };
            details(canvas, clear, room, &map.rooms()[room], is_low);
        }
    });
}

/// All of `extent` if it can be read in `area`, or else the part round `focus`.
fn framing(extent: Rect, focus: Point, area: Rect, narrowest: f32) -> Rect {
    if (area.w / extent.w).min(area.h / extent.h) >= narrowest {
        return extent;
    }
    // Even a narrow pane shows the rooms on either side.
    let scale = (area.w / 3.0).clamp(NARROWEST_BESIDE_TEXT, WHILE_FOLLOWING);
    let (w, h) = (area.w / scale, area.h / scale);
    // The view may overshoot the map a little, to keep the player's room off the pane's edge.
    let within = |at: f32, middle: f32, spare: f32| {
        let reach = if spare > 0.0 { spare + 0.5 } else { 0.0 };
        at.max(middle - reach).min(middle + reach)
    };
    let centre = Point {
        x: within(focus.x, extent.centre().x, (extent.w - w).max(0.0) / 2.0),
        y: within(focus.y, extent.centre().y, (extent.h - h).max(0.0) / 2.0),
    };
    Rect::around(centre, w, h)
}

/// The whole map in small, in the emptiest corner, while some of it is out of view.
fn overview(canvas: &mut Canvas, area: Rect, main: &Drawing) {
    let (extent, theme) = (main.chart.extent(), canvas.theme);
    let rooms = || (0..main.chart.cells.len()).map(|room| main.outline_of(room));
    if rooms().all(|room| area.contains(room.centre())) {
        return;
    }
    let scale = (0.33 * area.w / extent.w).min(0.3 * area.h / extent.h).min(14.0);
    let (w, h) = (extent.w * scale + 8.0, extent.h * scale + 8.0);
    let corners = [Rect::cut_top, Rect::cut_bottom].into_iter().flat_map(|row| {
        [Rect::cut_left, Rect::cut_right].map(|side| side(&mut row(&mut area.inset(4.0), h), w))
    });
    let hidden_by = |frame: &Rect| rooms().filter(|room| !room.overlap(*frame).is_empty()).count();
    let Some(frame) = corners.min_by_key(hidden_by) else { return };
    canvas.framed(frame, theme.panel, theme.edge);
    let small = Drawing { origin: frame.centre() - extent.centre() * scale, scale, ..*main };
    let middle = small.place((area.centre() - main.origin) * (1.0 / main.scale));
    let in_view = Rect::around(middle, area.w * scale / main.scale, area.h * scale / main.scale);
    canvas.clipped(frame.inset(1.0), |canvas| {
        canvas.fill(in_view, theme.edge.faded(0.45));
        small.draw(canvas, None);
    });
}

/// A card about the room under the pointer, at the far end of the pane.
fn details(canvas: &mut Canvas, area: Rect, index: usize, room: &Room, at_top: bool) {
    const SIZE: f32 = 11.0;
    let (theme, mut area) = (canvas.theme, area.inset(4.0));
    let parts = [
        (format!("{} {}", index + 1, room.name), pen(SIZE, theme.warm).bold()),
        (text::exits(room), pen(SIZE, theme.cool)),
        (text::items(room), pen(SIZE, theme.good)),
        (room.description.clone(), pen(SIZE, theme.text)),
    ];
    let parts = parts.iter().filter(|(text, _)| !text.is_empty());
    let lines: usize =
        parts.clone().map(|(text, _)| canvas.wrap(text, area.w - 16.0, SIZE).len()).sum();
    let height = lines as f32 * canvas.line_height(SIZE) + 12.0;
    let card = if at_top { area.cut_top(height) } else { area.cut_bottom(height) };
    canvas.framed(card, theme.panel, theme.edge);
    let mut inside = card.pad(8.0, 6.0);
    parts.for_each(|(text, style)| canvas.paragraph(text, &mut inside, *style));
}

/// In as many rows as `area` holds.
pub(super) fn legend(canvas: &mut Canvas, mut area: Rect) {
    const SIZE: f32 = 10.0;
    let (theme, mut rest) = (canvas.theme, Rect::default());
    canvas.fill(area, theme.panel);
    let height = area.h / (area.h / LEGEND_ROW).floor().max(1.0);
    for (mark, colour, meaning) in [
        ("■", theme.warm, "you"),
        (UNEXPLORED, theme.cool, "untried"),
        (ITEMS, theme.good, "items"),
        (DEADLY, theme.bad, "deadly"),
        ("→", theme.text, "one way so far"),
        ("»", theme.warm, "leap"),
    ] {
        let width = canvas.text_width(meaning, SIZE);
        if rest.w < 12.0 + width {
            rest = area.cut_top(height).pad(8.0, 0.0);
        }
        if rest.is_empty() {
            break;
        }
        canvas.text(mark, rest.cut_left(12.0), pen(SIZE + 2.0, colour).bold());
        canvas.text(meaning, rest.cut_left(width + 12.0), pen(SIZE, theme.dim));
    }
}
