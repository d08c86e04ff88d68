//! Draws a map's layout at any scale, with as much text as fits.

use super::captions::Caption;
use super::chart::{Chart, position};
use super::labels::{self, Label};
use super::wiring::{Link, Stub, StubTarget};
use crate::device::adventure::{Map, Room};
use crate::device::grid::Cell;
use crate::scene::paint::{Canvas, Colour, Pen, Point, Rect, Theme, pen, point, rect, rgb};

/// The least width of a column, in points, at which each kind of text is drawn.
const NUMBERS_FROM: f32 = 24.0;
pub(super) const SIGNS_FROM: f32 = 38.0;
pub(super) const NAMES_FROM: f32 = 46.0;
const CORNER_NUMBERS_FROM: f32 = 60.0;
const ROOMY_FROM: f32 = 76.0;
const ITEMS_FROM: f32 = 140.0;

const NAME_GROUP_TINTS: [Colour; 6] =
    [rgb(0x5b8cff), rgb(0x3fd0a0), rgb(0xc98cff), rgb(0x4fd8e8), rgb(0xe8c24f), rgb(0xff8fb8)];

pub(super) const UNEXPLORED: &str = "?";
pub(super) const DEADLY: &str = "✕";
pub(super) const ITEMS: &str = "◆";
pub(super) const NOTE: &str = "✎";
/// The brightness of a room that was seen only in undone turns.
const UNDONE: f32 = 0.45;

pub(super) struct Drawing<'a> {
    pub(super) map: &'a Map,
    pub(super) chart: &'a Chart,
    /// The position of the layout's origin on the canvas.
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

    /// Returns where the exits' names are.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas,
        hovered: Option<usize>,
    ) -> Vec<(Label<'_>, Rect)> {
        let near = canvas.area().inset(-self.scale);
        if let Some(here) = self.map.here() {
            canvas.glow(
                self.outline_of(here).centre(),
                self.scale.max(12.0),
                canvas.theme.warm.faded(0.45),
            );
        }
        for link in &self.chart.links {
            self.draw_line(canvas, link);
        }
        for (index, room) in self.map.rooms().iter().enumerate() {
            if near.contains(self.outline_of(index).centre()) {
                self.draw_room(canvas, index, room, hovered == Some(index));
            }
        }
        if self.scale >= NUMBERS_FROM {
            for link in &self.chart.links {
                self.annotate(canvas, link);
            }
            let in_view = |stub: &&Stub| near.contains(self.outline_of(stub.room).centre());
            for stub in self.chart.stubs.iter().filter(in_view) {
                self.draw_stub(canvas, stub);
            }
        }
        let style = pen(self.small_size(), canvas.theme.cool.toward(canvas.theme.dim, 0.3));
        let names = self.exit_names(canvas);
        for (Label { text, .. }, area) in &names {
            canvas.fill(*area, canvas.theme.display.faded(0.85));
            canvas.text(text, *area, style.centred());
        }
        names
    }

    /// Places the label of each exit in view whose direction does not give its name. No two
    /// overlap.
    pub(super) fn exit_names(&self, canvas: &Canvas) -> Vec<(Label<'_>, Rect)> {
        if self.scale < NAMES_FROM {
            return Vec::new();
        }
        let (near, size) = (canvas.area().inset(-self.scale), self.small_size());
        let links =
            self.chart.links.iter().map(|it| (it.from, &it.label, self.point_of(it.nodes[1])));
        let stubs = self.chart.stubs.iter().map(|it| (it.room, &it.label, self.ends_of(it).1));
        let labels = links.chain(stubs).filter(|(.., at)| near.contains(*at)).filter_map(
            |(room, name, at)| {
                let text = name.as_deref()?;
                let width = (canvas.text_width(text, size) + 2.0).min(1.5 * self.scale);
                Some(Label { text, room, at, size: point(width, size + 2.0) })
            },
        );
        // A room's number and icons are drawn on its top edge.
        let rooms = (0..self.chart.cells.len()).map(|room| self.outline_of(room));
        let tabs = rooms.clone().map(|room| rect(room.x - 1.0, room.y - 8.0, 14.0, 8.0));
        let tags = self.chart.stubs.iter().map(|it| Rect::around(self.ends_of(it).1, size, size));
        let lines = self.chart.links.iter().flat_map(|link| link.nodes.windows(2)).map(|pair| {
            let (from, to) = (self.point_of(pair[0]), self.point_of(pair[1]));
            let along = to - from;
            let [w, h] = if along.x * along.y == 0.0 { [along.x, along.y] } else { [0.0; 2] };
            Rect::around(from.toward(to, 0.5), w.abs() + 4.0, h.abs() + 4.0)
        });
        let obstacles = rooms.chain(tabs).chain(tags).chain(lines);
        let obstacles: Vec<Rect> = obstacles.filter(|it| !it.overlap(near).is_empty()).collect();
        labels::arrange(labels, &obstacles, 0.45 * self.scale, canvas.area())
    }

    fn outline_around(&self, centre: Point) -> Rect {
        // Where names only just fit, rooms are drawn larger and lines shorter.
        let is_tight = (NAMES_FROM..ROOMY_FROM).contains(&self.scale);
        let fractions = if is_tight { [0.86, 0.47] } else { [0.78, 0.44] };
        let [w, h] = fractions.map(|fraction| (fraction * self.scale / 2.0).round().max(1.0) * 2.0);
        Rect::around(point(centre.x.round(), centre.y.round()), w, h)
    }

    /// The point at which a line from a room's centre toward `aim` crosses its outline.
    fn edge_point(&self, centre: Point, aim: Point) -> Point {
        let (along, room) = (aim - centre, self.outline_around(centre));
        centre + along * (room.w / 2.0 / along.x.abs()).min(room.h / 2.0 / along.y.abs()).min(1.0)
    }

    fn thickness(&self) -> f32 {
        if self.scale >= NAMES_FROM { 2.0 } else { 1.0 }
    }

    fn text_size(&self) -> f32 {
        let smallest = if self.scale >= ROOMY_FROM { 9.0 } else { 8.0 };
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
        let colour = self.colour_of(link, canvas.theme);
        for pair in link.nodes.windows(2) {
            canvas.line(self.point_of(pair[0]), self.point_of(pair[1]), self.thickness(), colour);
        }
    }

    fn colour_of(&self, link: &Link, theme: &Theme) -> Colour {
        let colour = match link {
            Link { deadly: true, .. } => theme.bad,
            Link { two_way: true, .. } => theme.text.toward(theme.dim, 0.5),
            _ => theme.dim.toward(theme.edge, 0.25),
        };
        self.dimmed(colour, link.newer_room, theme)
    }

    fn dimmed(&self, colour: Colour, room: usize, theme: &Theme) -> Colour {
        if room < self.map.visited() { colour } else { theme.display.toward(colour, UNDONE) }
    }

    /// Draws the arrowhead of a one-way link, and the cross of a deadly one.
    fn annotate(&self, canvas: &mut Canvas, link: &Link) {
        let ends = [1, link.nodes.len() - 2, link.nodes.len() - 1];
        let [second, last_but_one, last] = ends.map(|at| self.point_of(link.nodes[at]));
        let theme = canvas.theme;
        if !link.two_way {
            let (tip, length) = (self.edge_point(last, last_but_one), self.scale / 14.0);
            arrowhead(
                canvas,
                tip,
                last - last_but_one,
                length.clamp(3.0, 9.0),
                self.colour_of(link, theme),
            );
        }
        if link.deadly {
            canvas.fill(Rect::around(second, 8.0, 8.0), theme.display);
            self.tag(canvas, DEADLY, second, theme.bad);
        }
    }

    /// The point at which a stub leaves its room, and the position of its label.
    fn ends_of(&self, stub: &Stub) -> (Point, Point) {
        let room = self.outline_of(stub.room);
        let way = point(stub.heading.dx as f32, stub.heading.dy as f32);
        let aside = if stub.crowded {
            point(-way.y, way.x) * (0.13 * self.scale)
        } else {
            Point::default()
        };
        let start = room.centre() + point(way.x * room.w, way.y * room.h) * 0.5 + aside;
        let length = if stub.heading.is_diagonal() { 0.08 } else { 0.115 } * self.scale;
        (start, start + way * length)
    }

    /// Each `?` that is drawn, with the part of the canvas that a click on it may hit.
    pub(super) fn untried(&self) -> impl Iterator<Item = (&Stub, Rect)> {
        let (is_tagged, side) = (self.scale >= NAMES_FROM, 0.2 * self.scale);
        (self
            .chart
            .stubs
            .iter()
            .filter(move |stub| is_tagged && stub.target == StubTarget::Unexplored))
        .map(move |stub| (stub, Rect::around(self.ends_of(stub).1, side, side)))
    }

    fn draw_stub(&self, canvas: &mut Canvas, stub: &Stub) {
        let (theme, (start, end)) = (canvas.theme, self.ends_of(stub));
        let way = point(stub.heading.dx as f32, stub.heading.dy as f32);
        let (text, colour) = match stub.target {
            StubTarget::Unexplored => (UNEXPLORED.to_owned(), theme.cool),
            StubTarget::Deadly => (DEADLY.to_owned(), theme.bad),
            StubTarget::To(room) if room == stub.room => ("↺".to_owned(), theme.text),
            StubTarget::To(room) => (self.map.number(room).to_string(), theme.text),
            StubTarget::LeapTo(room) => (format!("»{}", self.map.number(room)), theme.warm),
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
        let tint = self.chart.name_groups[index]
            .map_or(theme.dim, |name_group| NAME_GROUP_TINTS[name_group % NAME_GROUP_TINTS.len()]);
        let is_here = self.map.here() == Some(index);
        let (fill, border, ink) = match (is_here, hovered) {
            (true, _) => (theme.warm, theme.text, theme.display),
            (_, true) => (theme.display.toward(tint, 0.4), theme.text, theme.text),
            _ => (theme.display.toward(tint, 0.2), theme.display.toward(tint, 0.65), theme.text),
        };
        let [fill, border, ink, tint] =
            [fill, border, ink, tint].map(|colour| self.dimmed(colour, index, theme));
        if self.scale < NUMBERS_FROM {
            return canvas.fill(area, if is_here { fill } else { border });
        }
        canvas.framed(area, fill, border);
        let style = Pen { bold: is_here, ..pen(self.text_size(), ink).centred() };
        let caption = self.chart.captions[index].as_ref();
        let has_signs = matches!(caption, Some(Caption::Signs(_)));
        if self.scale >= if has_signs { SIGNS_FROM } else { NAMES_FROM } {
            self.draw_name(canvas, room, caption, area, style);
        } else {
            canvas.text(&self.map.number(index).to_string(), area, style);
        }
        if self.scale >= CORNER_NUMBERS_FROM {
            let (number, size) = (self.map.number(index).to_string(), self.small_size());
            let width = canvas.text_width(&number, size) + 4.0;
            let tab =
                Rect::around(area.corner() + point(width / 2.0 - 1.0, -3.0), width, size + 2.0);
            canvas.plate(tab, 1.0, theme.display.toward(tint, 0.45));
            canvas.text(&number, tab, pen(size, self.dimmed(theme.text, index, theme)).centred());
        }
        let marks = [
            (room.items.iter().any(|item| room.is_deadly(item)), DEADLY, theme.bad),
            (room.items.iter().any(|item| !room.is_deadly(item)), ITEMS, theme.good),
            (!room.note.is_empty(), NOTE, theme.warm),
        ];
        let (mut at, side) =
            (point(area.right() - 0.1 * self.scale, area.y), self.text_size() + 1.0);
        for (_, mark, colour) in marks.into_iter().filter(|(applies, ..)| *applies) {
            canvas.plate(Rect::around(at, side, side), 2.0, theme.display);
            canvas.text(mark, Rect::around(at, 20.0, 0.0), pen(side + 2.0, colour).centred());
            at.x -= side + 1.0;
        }
    }

    fn draw_name(
        &self,
        canvas: &mut Canvas,
        room: &Room,
        caption: Option<&Caption>,
        area: Rect,
        style: Pen,
    ) {
        let (theme, pitch) = (canvas.theme, style.size + 1.0);
        let margin = if self.scale >= ITEMS_FROM { 6.0 } else { 2.0 };
        let (columns, rows) =
            (canvas.columns(area.w - margin, style.size), ((area.h - 2.0) / pitch) as usize);
        // A word that is too long reads better cut short than split.
        let wrapping = textwrap::Options::new(columns.max(1)).break_words(false);
        let wrap = |text| textwrap::wrap(text, &wrapping).into_iter().map(|line| (line, style));
        let mut lines: Vec<_> = wrap(room.title()).collect();
        match caption {
            Some(Caption::Signs(signs)) => {
                let mut inside = area.pad(1.0, 2.0);
                if rows > 2 {
                    canvas.text(room.title(), inside.cut_top(pitch), style);
                }
                return draw_signs(canvas, signs, inside, style);
            }
            Some(Caption::Words(words)) => {
                let words: Vec<_> = wrap(words).collect();
                if lines.len() + words.len() > rows {
                    lines = vec![(room.title().into(), style)];
                    lines.truncate(usize::from(rows > words.len()));
                }
                for (_, style) in &mut lines {
                    style.colour = style.colour.faded(0.6);
                }
                lines.extend(words);
            }
            None => {}
        }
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
            if let Some((line, _)) = lines.last_mut() {
                line.to_mut().push('…');
            }
        }
        let mut rest = Rect::around(area.centre(), area.w - 2.0, pitch * lines.len() as f32);
        for (line, style) in lines {
            canvas.text(&line, rest.cut_top(pitch), style);
        }
    }
}

/// Draws the last sign large. Each earlier one gets its own box, so that two numbers do not read as
/// one.
fn draw_signs(canvas: &mut Canvas, signs: &[String], mut area: Rect, style: Pen) {
    let Some((last, others)) = signs.split_last() else { return };
    for sign in others {
        let width = canvas.text_width(sign, style.size) + 6.0;
        let plaque = Rect::around(area.cut_left(width + 4.0).centre(), width, style.size + 4.0);
        canvas.fill(plaque, style.colour);
        let ink = if style.bold { canvas.theme.warm } else { canvas.theme.display };
        canvas.text(sign, plaque, Pen { colour: ink, ..style.bold() });
    }
    let widest = 1.6 * area.w / last.chars().count() as f32;
    let size = (0.85 * area.h).min(widest).floor().max(style.size);
    canvas.text(last, area, Pen { size, ..style.bold() });
}

fn arrowhead(canvas: &mut Canvas, tip: Point, along: Point, length: f32, colour: Colour) {
    let back = along * (-length / along.length().max(1.0));
    let across = point(-back.y, back.x);
    for fraction in [-0.6, -0.3, 0.3, 0.6] {
        canvas.line(tip + back * 0.15, tip + back + across * fraction, length / 3.5, colour);
    }
}
