//! The live map: it follows the player, and a click on a room walks there.

use std::sync::Arc;

use super::chart::Chart;
use super::drawing::{DEADLY, Drawing, ITEMS, NOTE, UNEXPLORED};
use super::framing;
use super::heading::Heading;
use super::wiring::Stub;
use crate::device::adventure::{Destination, Map, RoomExit};
use crate::runtime::{AidCommand, Command};
use crate::scene::paint::{Canvas, Point, Rect, pen, rect};
use crate::scene::{Click, Offer, Viewer};

/// The width of a column, in points.
const MAX_COLUMN_WIDTH: f32 = 126.0;
const LEGEND_ROW: f32 = 16.0;
/// The width that the legend needs to fit in one row.
const LEGEND_WIDTH: f32 = 385.0;

/// The most that the overview may take of the pane's width and height.
const OVERVIEW_SHARE: (f32, f32) = (0.36, 0.24);
const MAX_OVERVIEW_COLUMN: f32 = 14.0;
/// A pane that is this much wider than high has the overview at its side, and not at its foot.
const WIDE_ASPECT: f32 = 2.0;

/// Returns the room under the pointer, whose [card](super::room_card) belongs outside the pane.
pub(crate) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    map: &Map,
    is_wide: bool,
) -> Option<usize> {
    let chart = Chart::of(map);
    let (legend, overview) = cut_margins(&mut area, &chart, is_wide);
    draw_legend(canvas, legend);
    let lens =
        viewer.lens(canvas, area, framing::view(map, &chart, area, is_wide), MAX_COLUMN_WIDTH);
    let drawing =
        Drawing { map, chart: &chart, origin: lens.place(Point::default()), scale: lens.cell };
    let here = map.here().map(|room| (map.number(room), drawing.outline_of(room)));
    if let Some((number, outline)) = here
        && viewer.last_room.replace(number) != Some(number)
        && !area.contains(outline.centre())
    {
        viewer.viewport.fit();
        viewer.moving = true;
    }
    let mut hovered = None;
    canvas.clipped(area, |canvas| {
        for room in 0..map.rooms().len() {
            let outline = drawing.outline_of(room);
            if !outline.overlap(area).is_empty()
                && viewer.hotspot(canvas, outline, click_on(map, &chart, room))
            {
                hovered = Some(room);
            }
        }
        let names = drawing.draw(canvas, hovered).into_iter();
        let names = names.map(|(label, place)| (label.room, Some(label.text), place));
        let untried = drawing.untried().map(|(stub, tag)| (stub.room, exit_name(map, stub), tag));
        for (room, exit, place) in untried.chain(names).filter(|it| !it.2.overlap(area).is_empty())
        {
            // An exit of another room takes the player to that room first.
            let exit = exit.filter(|_| map.here() == Some(room)).map(String::from);
            let click = exit.map_or_else(|| click_on(map, &chart, room), Click::Line);
            if viewer.hotspot(canvas, place, click) {
                canvas.plate(place, 2.0, canvas.theme.cool.faded(0.3));
            }
        }
    });
    if let Some(frame) = overview {
        draw_overview(canvas, frame, area, &drawing);
    }
    hovered.filter(|_| viewer.offer.is_none())
}

/// Takes out of `area` the places for the legend and, if the map does not fit, for the overview.
pub(super) fn cut_margins(area: &mut Rect, chart: &Chart, is_wide: bool) -> (Rect, Option<Rect>) {
    let legend_height = |width: f32| (LEGEND_WIDTH / (width - 30.0).max(1.0)).ceil() * LEGEND_ROW;
    let (whole, extent) = (*area, chart.extent());
    let legend = area.cut_bottom(legend_height(whole.w));
    if framing::fits(chart, *area, is_wide) {
        return (legend, None);
    } else if area.w > WIDE_ASPECT * area.h {
        let width = overview_scale(*area, extent) * extent.w + 8.0;
        return (legend, Some(area.cut_right(width.min(0.2 * area.w).floor())));
    }
    *area = whole;
    let room = rect(0.0, 0.0, OVERVIEW_SHARE.0 * whole.w, OVERVIEW_SHARE.1 * whole.h);
    let scale = overview_scale(room, extent);
    let width = (scale * extent.w + 8.0).ceil();
    let mut foot =
        area.cut_bottom((scale * extent.h + 8.0).ceil().max(legend_height(whole.w - width)));
    let overview = foot.cut_right(width);
    (foot, Some(overview))
}

fn overview_scale(frame: Rect, extent: Rect) -> f32 {
    ((frame.w - 8.0) / extent.w).min((frame.h - 8.0) / extent.h).clamp(0.0, MAX_OVERVIEW_COLUMN)
}

/// A click walks to a room. On the current room, it offers `/note` and `/rename`.
pub(super) fn click_on(map: &Map, chart: &Chart, index: usize) -> Click {
    let Some(room) = map.room_here().filter(|_| map.here() == Some(index)) else {
        return match untried_exit_toward(map, chart, index) {
            Some(exit) => Click::Line(exit.name.clone()),
            None => Click::Command(Command::Aid(AidCommand::Go(Destination::Numbered(
                map.number(index),
            )))),
        };
    };
    let choices = vec![
        ("Write a note".into(), Click::Prefill(format!("/note {}", room.note))),
        ("Rename".into(), Click::Prefill(format!("/rename {}", room.nickname))),
    ];
    Click::Offer(Arc::new(Offer { title: room.title().into(), about: room.note.clone(), choices }))
}

fn exit_name<'a>(map: &'a Map, stub: &'a Stub) -> Option<&'a str> {
    stub.label.as_deref().or_else(|| Some(&stub.heading.exit_of(&map.rooms()[stub.room])?.name))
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

/// Draws the whole map in `frame`, and marks the part that `area` shows.
fn draw_overview(canvas: &mut Canvas, frame: Rect, area: Rect, main: &Drawing) {
    let (extent, theme) = (main.chart.extent(), canvas.theme);
    let scale = overview_scale(frame, extent);
    canvas.framed(frame, theme.panel, theme.edge);
    let small = Drawing { origin: frame.centre() - extent.centre() * scale, scale, ..*main };
    let middle = small.place((area.centre() - main.origin) * (1.0 / main.scale));
    let in_view = Rect::around(middle, area.w * scale / main.scale, area.h * scale / main.scale);
    canvas.clipped(frame.inset(1.0), |canvas| {
        canvas.fill(in_view, theme.edge.faded(0.45));
        small.draw(canvas, None);
    });
}

/// The legend wraps onto as many rows as `area` holds.
pub(super) fn draw_legend(canvas: &mut Canvas, mut area: Rect) {
    // On a small screen it grows into what its rows have to spare.
    let room = (area.h / LEGEND_ROW).floor() * (area.w - 70.0) / LEGEND_WIDTH;
    let size = if canvas.is_small() { (10.0 * room).floor().clamp(10.0, 13.0) } else { 10.0 };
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
        let width = canvas.text_width(meaning, size);
        if rest.w < 12.0 + width {
            rest = area.cut_top(height).pad(8.0, 0.0);
        }
        if rest.is_empty() {
            break;
        }
        canvas.text(mark, rest.cut_left(12.0), pen(size + 2.0, colour).bold());
        canvas.text(meaning, rest.cut_left(width + 8.0), pen(size, theme.dim));
    }
}
