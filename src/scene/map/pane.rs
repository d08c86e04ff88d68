//! The live map: it follows the player, and a click on a room walks there.

use std::sync::Arc;

use super::chart::Chart;
use super::drawing::{DEADLY, Drawing, ITEMS, NOTE, UNEXPLORED};
use super::framing::{Framing, overview_scale};
use super::heading::Heading;
use super::text;
use super::wiring::Stub;
use crate::device::adventure::{Destination, Map, RoomExit};
use crate::runtime::{AidCommand, Command};
use crate::scene::paint::{Canvas, Point, Rect, pen};
use crate::scene::{Click, Offer, Viewer};

/// The width of a column, in points.
const MAX_COLUMN_WIDTH: f32 = 126.0;
const LEGEND_ROW: f32 = 18.0;
/// The width that the legend needs to fit in one row.
const LEGEND_WIDTH: f32 = 410.0;

pub(crate) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    map: &Map,
    is_wide: bool,
) {
    draw_legend(
        canvas,
        area.cut_bottom(if area.w < LEGEND_WIDTH { 2.0 } else { 1.0 } * LEGEND_ROW),
    );
    let chart = Chart::of(map);
    let Framing { view, subject } = Framing::of(map, &chart, area, is_wide);
    let lens = viewer.lens(canvas, area, view, MAX_COLUMN_WIDTH);
    let drawing =
        Drawing { map, chart: &chart, origin: lens.place(Point::default()), scale: lens.cell };
    canvas.clipped(area, |canvas| {
        let mut hovered = None;
        for room in 0..map.rooms().len() {
            let outline = drawing.outline_of(room);
            if !outline.overlap(area).is_empty()
                && viewer.hotspot(canvas, outline, click_on(map, &chart, room))
            {
                hovered = Some(room);
            }
        }
        for (stub, tag) in drawing.untried().filter(|(_, tag)| !tag.overlap(area).is_empty()) {
            if viewer.hotspot(canvas, tag, click_on_untried(map, &chart, stub)) {
                canvas.plate(tag, 2.0, canvas.theme.cool.faded(0.3));
            }
        }
        drawing.draw(canvas, hovered);
        draw_minimap(canvas, area, &drawing, &subject);
        if let Some(room) = hovered.filter(|_| viewer.offer.is_none()) {
            let (outline, mut rest) = (drawing.outline_of(room), area);
            let is_low = outline.centre().y > area.centre().y;
            let clear = if is_low {
                rest.cut_top(outline.y - area.y)
            } else {
                rest.cut_bottom(area.bottom() - outline.bottom())
            };
            draw_room_card(canvas, clear, &drawing, room, is_low);
        }
    });
}

/// A click walks to a room. On the current room, it offers `/note` and `/rename`.
pub(super) fn click_on(map: &Map, chart: &Chart, index: usize) -> Click {
    let Some(room) = map.room_here().filter(|_| map.here() == Some(index)) else {
        return match untried_exit_toward(map, chart, index) {
            Some(exit) => Click::Line(exit.name.clone()),
            None => Click::Command(Command::Aid(AidCommand::Go(Destination::Numbered(index + 1)))),
        };
    };
    let choices = vec![
        ("Write a note", Click::Prefill(format!("/note {}", room.note))),
        ("Rename", Click::Prefill(format!("/rename {}", room.nickname))),
    ];
    Click::Offer(Arc::new(Offer { title: room.title().into(), about: room.note.clone(), choices }))
}

/// A click on a `?` takes that exit, or first walks to its room.
fn click_on_untried(map: &Map, chart: &Chart, stub: &Stub) -> Click {
    let exit = map.room_here().filter(|_| map.here() == Some(stub.room)).and_then(|room| {
        stub.label.clone().or_else(|| Some(stub.heading.exit_of(room)?.name.clone()))
    });
    exit.map_or_else(|| click_on(map, chart, stub.room), Click::Line)
}

/// The untried exit that points at the adjacent room `to`. A click there should be one step, since
/// a longer known route would spoil a puzzle in which the route matters.
fn untried_exit_toward<'a>(map: &'a Map, chart: &Chart, to: usize) -> Option<&'a RoomExit> {
    let (here, room) = (map.here()?, map.room_here()?);
    let heading = Heading::all().find(|way| way.step(chart.cells[here]) == chart.cells[to])?;
    let (exit, back) = (heading.exit_of(room)?, heading.reverse().exit_of(&map.rooms()[to])?);
    let is_unknown = exit.to.is_none() && room.exits.iter().all(|exit| exit.to != Some(to));
    (is_unknown && !room.is_deadly(&exit.name) && back.to.is_none_or(|from| from == here))
        .then_some(exit)
}

/// Draws the whole map in the top right corner, while some of it is out of view. It is skipped if
/// it would cover a room of `subject`.
fn draw_minimap(canvas: &mut Canvas, area: Rect, main: &Drawing, subject: &[usize]) {
    let (extent, theme) = (main.chart.extent(), canvas.theme);
    let rooms = || (0..main.chart.cells.len()).map(|room| main.outline_of(room));
    if rooms().all(|room| area.contains(room.centre())) {
        return;
    }
    let scale = overview_scale(area, extent);
    let (w, h) = (extent.w * scale + 8.0, extent.h * scale + 8.0);
    let frame = area.inset(4.0).cut_top(h).cut_right(w);
    if subject.iter().any(|&room| !main.outline_of(room).overlap(frame).is_empty()) {
        return;
    }
    canvas.framed(frame, theme.panel, theme.edge);
    let small = Drawing { origin: frame.centre() - extent.centre() * scale, scale, ..*main };
    let middle = small.place((area.centre() - main.origin) * (1.0 / main.scale));
    let in_view = Rect::around(middle, area.w * scale / main.scale, area.h * scale / main.scale);
    canvas.clipped(frame.inset(1.0), |canvas| {
        canvas.fill(in_view, theme.edge.faded(0.45));
        small.draw(canvas, None);
    });
}

/// Draws the details of the hovered room, at the top or bottom of `area`.
fn draw_room_card(canvas: &mut Canvas, area: Rect, drawing: &Drawing, index: usize, at_top: bool) {
    const SIZE: f32 = 11.0;
    let (theme, mut area) = (canvas.theme, area.inset(4.0));
    let (room, status) = (&drawing.map.rooms()[index], text::status(drawing.map, index));
    let title = text::title(room, drawing.chart.captions[index].as_ref());
    let parts = [
        (format!("{} {title}{status}", index + 1), pen(SIZE, theme.warm).bold()),
        (text::note(room), pen(SIZE, theme.warm)),
        (text::exits(room), pen(SIZE, theme.cool)),
        (text::items(room), pen(SIZE, theme.good)),
        (room.text(), pen(SIZE, theme.text)),
    ];
    let parts = parts.iter().filter(|(text, _)| !text.is_empty());
    let lines: usize =
        parts.clone().map(|(text, _)| canvas.wrap(text, area.w - 16.0, SIZE).len()).sum();
    let height = lines as f32 * canvas.line_height(SIZE) + 12.0;
    let card = if at_top { area.cut_top(height) } else { area.cut_bottom(height) };
    canvas.framed(card, theme.panel, theme.edge);
    let mut inside = card.pad(8.0, 6.0);
    for (text, style) in parts {
        canvas.paragraph(text, &mut inside, *style);
    }
}

/// The legend wraps onto as many rows as `area` holds.
pub(super) fn draw_legend(canvas: &mut Canvas, mut area: Rect) {
    const SIZE: f32 = 10.0;
    let (theme, mut rest) = (canvas.theme, Rect::default());
    canvas.fill(area, theme.panel);
    let height = area.h / (area.h / LEGEND_ROW).floor().max(1.0);
    for (mark, colour, meaning) in [
        ("■", theme.warm, "you"),
        (UNEXPLORED, theme.cool, "untried"),
        (ITEMS, theme.good, "items"),
        (DEADLY, theme.bad, "deadly"),
        ("→", theme.text, "walked one way"),
        ("»", theme.warm, "leap"),
        (NOTE, theme.warm, "note"),
    ] {
        let width = canvas.text_width(meaning, SIZE);
        if rest.w < 12.0 + width {
            rest = area.cut_top(height).pad(8.0, 0.0);
        }
        if rest.is_empty() {
            break;
        }
        canvas.text(mark, rest.cut_left(12.0), pen(SIZE + 2.0, colour).bold());
        canvas.text(meaning, rest.cut_left(width + 8.0), pen(SIZE, theme.dim));
    }
}
