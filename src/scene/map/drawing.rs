//! Draws a chart at any scale, with as much lettering as fits.

use super::chart::{Chart, position};
use super::wiring::{Lead, Link, Stub};
use crate::device::adventure::{Map, Room};
use crate::device::grid::Cell;
use crate::scene::paint::{Canvas, Colour, Pen, Point, Rect, Theme, pen, point, rgb};

/// From these widths of a column, in points, there is room for each kind of lettering.
const NUMBERS_FROM: f32 = 24.0;
const NAMES_FROM: f32 = 46.0;
const CORNER_NUMBERS_FROM: f32 = 60.0;
const LABELS_FROM: f32 = 76.0;
const ITEMS_FROM: f32 = 140.0;

const DISTRICT_TINTS: [Colour; 6] =
    [rgb(0x5b8cff), rgb(0x3fd0a0), rgb(0xc98cff), rgb(0x4fd8e8), rgb(0xe8c24f), rgb(0xff8fb8)];

pub(super) const UNEXPLORED: &str = "?";
pub(super) const DEADLY: &str = "✕";
pub(super) const ITEMS: &str = "◆";

pub(super) struct Drawing<'a> {
    pub(super) map: &'a Map,
    pub(super) chart: &'a Chart,
    /// Where the chart's origin is on the canvas.
    pub(super) origin: Point,
    /// The width of a column, in points.
    pub(super) scale: f32,
}

impl Drawing<'_> {
    pub(super) fn place(&self, at: Point) -> Point {
        self.origin + at * self.scale
    }

    pub(super) fn outline_of(&self, room: usize) -> Rect {
        self.outline_around(self.place(self.chart.centre(room)))
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, hovered: Option<usize>) {
        let near = canvas.area().inset(-self.scale);
        if let Some(here) = self.map.here() {
            canvas.glow(
                self.outline_of(here).centre(),
                self.scale.max(12.0),
                canvas.theme.warm.faded(0.45),
            );
        }
        self.chart.links.iter().for_each(|link| self.draw_line(canvas, link));
        for (index, room) in self.map.rooms().iter().enumerate() {
            if near.contains(self.outline_of(index).centre()) {
                self.draw_room(canvas, index, room, hovered == Some(index));
            }
        }
        if self.scale >= NUMBERS_FROM {
            self.chart.links.iter().for_each(|link| self.annotate(canvas, link));
            let in_view = |stub: &&Stub| near.contains(self.outline_of(stub.room).centre());
            self.chart.stubs.iter().filter(in_view).for_each(|stub| self.draw_stub(canvas, stub));
        }
    }

    fn outline_around(&self, centre: Point) -> Rect {
        // Where names only just fit, they need the space more than the lines do.
        let is_tight = (NAMES_FROM..LABELS_FROM).contains(&self.scale);
        let shares = if is_tight { [0.86, 0.47] } else { [0.78, 0.44] };
        let [w, h] = shares.map(|share| (share * self.scale / 2.0).round().max(1.0) * 2.0);
        Rect::around(point(centre.x.round(), centre.y.round()), w, h)
    }

    /// Where a line from the middle of a room toward `aim` leaves it.
    fn threshold(&self, centre: Point, aim: Point) -> Point {
        let (along, room) = (aim - centre, self.outline_around(centre));
        centre + along * (room.w / 2.0 / along.x.abs()).min(room.h / 2.0 / along.y.abs()).min(1.0)
    }

    fn thickness(&self) -> f32 {
        if self.scale >= NAMES_FROM { 2.0 } else { 1.0 }
    }

    fn text_size(&self) -> f32 {
        let smallest = if self.scale >= LABELS_FROM { 9.0 } else { 8.0 };
        (self.scale / 10.5).floor().clamp(smallest, 16.0)
    }

    fn small_size(&self) -> f32 {
        (self.text_size() - 3.0).max(8.0)
    }

    fn point_of(&self, node: Cell) -> Point {
        let at = self.place(position(node));
        point(at.x.round(), at.y.round())
    }

    fn draw_line(&self, canvas: &mut Canvas, link: &Link) {
        let colour = colour_of(link, canvas.theme);
        for pair in link.nodes.windows(2) {
            canvas.line(self.point_of(pair[0]), self.point_of(pair[1]), self.thickness(), colour);
        }
    }

    /// A link's arrow, warning and label.
    fn annotate(&self, canvas: &mut Canvas, link: &Link) {
        let ends = [0, 1, link.nodes.len() - 2, link.nodes.len() - 1];
        let [first, second, last_but_one, last] = ends.map(|at| self.point_of(link.nodes[at]));
        let theme = canvas.theme;
        if !link.two_way {
            let (tip, length) = (self.threshold(last, last_but_one), self.scale / 14.0);
            arrowhead(
                canvas,
                tip,
                last - last_but_one,
                length.clamp(3.0, 9.0),
                colour_of(link, theme),
            );
        }
        if link.deadly {
            canvas.fill(Rect::around(second, 8.0, 8.0), theme.glass);
            self.tag(canvas, DEADLY, second, theme.bad);
        }
        let Some(label) = link.label.as_ref().filter(|_| self.scale >= LABELS_FROM) else { return };
        let style = pen(self.small_size(), theme.cool.toward(theme.dim, 0.4));
        let strip = Rect::around(second, 0.6 * self.scale, style.size);
        if second.y == first.y {
            // The gap is too narrow, so it goes above, and ends short of the next room's number.
            let above = -(self.outline_around(first).h + style.size) / 2.0 - 3.0;
            canvas.text(
                label,
                strip.shifted(0.08 * self.scale - strip.w / 2.0, above),
                style.right(),
            );
        } else {
            let clearance = if second.x == first.x { 0.06 } else { 0.11 } * self.scale;
            canvas.text(label, strip.shifted(strip.w / 2.0 + clearance, 0.0), style);
        }
    }

    fn draw_stub(&self, canvas: &mut Canvas, stub: &Stub) {
        let (theme, room) = (canvas.theme, self.outline_of(stub.room));
        let way = point(stub.heading.dx as f32, stub.heading.dy as f32);
        let aside = if stub.crowded {
            point(-way.y, way.x) * (0.13 * self.scale)
        } else {
            Point::default()
        };
        let start = room.centre() + point(way.x * room.w, way.y * room.h) * 0.5 + aside;
        let end =
            start + way * (if stub.heading.is_diagonal() { 0.08 } else { 0.115 } * self.scale);
        let (text, colour) = match stub.lead {
            Lead::Unexplored => (UNEXPLORED.to_owned(), theme.cool),
            Lead::Deadly => (DEADLY.to_owned(), theme.bad),
            Lead::To(room) if room == stub.room => ("↺".to_owned(), theme.text),
            Lead::To(room) => ((room + 1).to_string(), theme.text),
            Lead::LeapTo(room) => (format!("»{}", room + 1), theme.warm),
        };
        let is_tagged = self.scale >= NAMES_FROM;
        let size = self.small_size() + 1.0;
        let tag = point(way.x * (canvas.text_width(&text, size) + 3.0), way.y * size);
        let tip = if is_tagged { end - tag * 0.5 } else { end };
        canvas.line(start, tip, 1.0, colour);
        if is_tagged {
            self.tag(canvas, &text, end, colour);
        }
    }

    fn tag(&self, canvas: &mut Canvas, text: &str, centre: Point, colour: Colour) {
        let size = self.small_size() + 1.0;
        let area = Rect::around(centre, canvas.text_width(text, size) + 2.0, size);
        canvas.text(text, area, pen(size, colour).bold().centred());
    }

    fn draw_room(&self, canvas: &mut Canvas, index: usize, room: &Room, hovered: bool) {
        let (theme, area) = (canvas.theme, self.outline_of(index));
        let tint = self.chart.districts[index]
            .map_or(theme.dim, |district| DISTRICT_TINTS[district % DISTRICT_TINTS.len()]);
        let is_here = self.map.here() == Some(index);
        let (fill, border, ink) = match (is_here, hovered) {
            (true, _) => (theme.warm, theme.text, theme.glass),
            (_, true) => (theme.glass.toward(tint, 0.4), theme.text, theme.text),
            _ => (theme.glass.toward(tint, 0.2), theme.glass.toward(tint, 0.65), theme.text),
        };
        if self.scale < NUMBERS_FROM {
            return canvas.fill(area, if is_here { fill } else { border });
        }
        canvas.framed(area, fill, border);
        let style = Pen { bold: is_here, ..pen(self.text_size(), ink).centred() };
        if self.scale >= NAMES_FROM {
            self.draw_name(canvas, room, area, style);
        } else {
            canvas.text(&(index + 1).to_string(), area, style);
        }
        if self.scale >= CORNER_NUMBERS_FROM {
            let (number, size) = ((index + 1).to_string(), self.small_size());
            let width = canvas.text_width(&number, size) + 4.0;
            let tab =
                Rect::around(area.corner() + point(width / 2.0 - 1.0, -3.0), width, size + 2.0);
            canvas.plate(tab, 1.0, theme.glass.toward(tint, 0.45));
            canvas.text(&number, tab, pen(size, theme.text).centred());
        }
        if !room.items.is_empty() {
            let is_deadly = room.items.iter().all(|item| room.is_deadly(item));
            let (mark, colour) = if is_deadly { (DEADLY, theme.bad) } else { (ITEMS, theme.good) };
            let at = point(area.right() - 0.1 * self.scale, area.y);
            let side = self.text_size() + 1.0;
            canvas.plate(Rect::around(at, side, side), 2.0, theme.glass);
            canvas.text(
                mark,
                Rect::around(at, 20.0, 0.0),
                pen(self.text_size() + 3.0, colour).centred(),
            );
        }
    }

    fn draw_name(&self, canvas: &mut Canvas, room: &Room, area: Rect, style: Pen) {
        let (theme, pitch) = (canvas.theme, style.size + 1.0);
        let margin = if self.scale >= ITEMS_FROM { 6.0 } else { 2.0 };
        let (columns, rows) =
            (canvas.columns(area.w - margin, style.size), (area.h / pitch) as usize);
        // A word that is too long reads better cut short than split.
        let wrapping = textwrap::Options::new(columns.max(1)).break_words(false);
        let mut lines: Vec<_> =
            textwrap::wrap(&room.name, wrapping).into_iter().map(|line| (line, style)).collect();
        if self.scale >= ITEMS_FROM {
            let small = |colour| {
                pen(self.small_size(), if style.bold { style.colour } else { colour }).centred()
            };
            let spare = rows.saturating_sub(lines.len());
            let listed = if room.items.len() > spare { spare.saturating_sub(1) } else { spare };
            lines.extend(room.items.iter().take(listed).map(|item| {
                (item.into(), small(if room.is_deadly(item) { theme.bad } else { theme.good }))
            }));
            if let more @ 1.. = room.items.len().saturating_sub(listed) {
                lines.push((format!("and {more} more").into(), small(theme.good)));
            }
        }
        if lines.len() > rows {
            lines.truncate(rows);
            lines.last_mut().into_iter().for_each(|(line, _)| line.to_mut().push('…'));
        }
        let mut rest = Rect::around(area.centre(), area.w - 2.0, pitch * lines.len() as f32);
        for (line, style) in lines {
            canvas.text(&line, rest.cut_top(pitch), style);
        }
    }
}

fn colour_of(link: &Link, theme: &Theme) -> Colour {
    match link {
        Link { deadly: true, .. } => theme.bad,
        Link { two_way: true, .. } => theme.text.toward(theme.dim, 0.5),
        _ => theme.dim.toward(theme.edge, 0.25),
    }
}

fn arrowhead(canvas: &mut Canvas, tip: Point, along: Point, length: f32, colour: Colour) {
    let back = along * (-length / along.length().max(1.0));
    let across = point(-back.y, back.x);
    for share in [-0.6, -0.3, 0.3, 0.6] {
        canvas.line(tip + back * 0.15, tip + back + across * share, length / 3.5, colour);
    }
}
