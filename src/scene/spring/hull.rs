//! The hull from the side, with the droid's path over it.

use std::sync::LazyLock;

use crate::device::grid::Cell;
use crate::device::spring::script::REGISTERS;
use crate::device::spring::{Spring, Stage};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, Sheet, pen, point, rect};
use crate::scene::sky;

static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../../assets/sprites/spring.txt")));

/// A tile's side in sprite dots.
const TILE: f32 = 16.0;
const TILES_IN_VIEW: f32 = 14.0;
/// The top of a jump, in tiles.
const APEX: f32 = 2.0;

/// Beyond the picture, and before there is one, the hull is whole.
pub(super) fn is_solid(spring: &Spring, x: i64) -> bool {
    !matches!(spring.frame.at(Cell::new(x, spring.frame.rows().len() as i64 - 1)), b'.' | b'@')
}

/// 0 is standing on the hull.
fn level(spring: &Spring, cell: Cell) -> i64 {
    spring.frame.rows().len() as i64 - 2 - cell.y
}

/// The last tile on which the droid stood and chose.
pub(super) fn footing(spring: &Spring) -> i64 {
    let stood =
        spring.path.iter().rfind(|&&cell| level(spring, cell) == 0 && is_solid(spring, cell.x));
    stood.map_or(0, |cell| cell.x)
}

/// A place between two pictures: tiles along, and tiles above the hull.
fn between(spring: &Spring, from: Cell, to: Cell, share: f32) -> Point {
    let [start, end] =
        [from, to].map(|cell| point(cell.x as f32 + 0.5, level(spring, cell) as f32));
    let straight = start.toward(end, share);
    let height = match straight.y {
        _ if end.y < 0.0 => start.y + (end.y - 0.2 - start.y) * share * share,
        // The pictures climb and drop in straight lines, which this bends into an arc.
        y if y <= APEX => y * (2.0 - y / APEX),
        y => y,
    };
    point(straight.x, height)
}

/// Maps tiles to the canvas.
struct Side {
    origin: Point,
    dot: f32,
}

impl Side {
    fn tile(&self) -> f32 {
        TILE * self.dot
    }

    fn place(&self, at: Point) -> Point {
        self.origin + point(at.x, -at.y) * self.tile()
    }

    /// The tile `x` along and `depth` below the surface.
    fn square(&self, x: i64, depth: f32) -> Rect {
        let corner = self.place(point(x as f32, -depth));
        rect(corner.x, corner.y, self.tile(), self.tile())
    }
}

pub(super) fn draw(canvas: &mut Canvas, glass: Rect, spring: &Spring, phase: f32) {
    let mut latest = spring.path.iter().rev().copied();
    let droid = match (latest.next(), latest.next()) {
        (Some(now), before) => between(spring, before.unwrap_or(now), now, phase),
        (None, _) => point(0.5, 0.0),
    };
    let pixels = (glass.w / TILES_IN_VIEW).min(glass.h / 6.5) / TILE * canvas.scale();
    let dot = pixels.round().max(1.0) / canvas.scale();
    let in_view = glass.w / (TILE * dot);
    let length = spring.frame.bounds().width() as f32;
    let left = (droid.x - 0.35 * in_view).min(length + 2.0 - in_view).max(-1.0);
    let surface = glass.bottom() - (0.3 * glass.h).max(2.0 * TILE * dot);
    let side =
        Side { origin: point(canvas.snap(glass.x - left * TILE * dot), canvas.snap(surface)), dot };

    let planet =
        point(glass.x + 0.82 * glass.w - 2.0 * dot * left, glass.y + 0.42 * (surface - glass.y));
    sky::draw(canvas, glass, planet, 56.0 * dot, 1.0);
    for x in left.floor() as i64..=(left + in_view) as i64 {
        draw_column(canvas, glass, &side, spring, x);
    }
    draw_path(canvas, &side, spring, droid);
    draw_sensors(canvas, &side, spring);
    draw_droid(canvas, &side, spring, droid);
    draw_banner(canvas, glass, spring);
}

fn draw_column(canvas: &mut Canvas, glass: Rect, side: &Side, spring: &Spring, x: i64) {
    let (top, dark) = (side.square(x, 0.0), canvas.theme.glass);
    let shaft = rect(top.x, top.y, top.w, glass.bottom() - top.y);
    if !is_solid(spring, x) {
        canvas.gradient(shaft, dark.faded(0.0), dark.toward(canvas.theme.bad, 0.2));
        for (neighbour, sprite) in [(x - 1, "torn-left"), (x + 1, "torn-right")] {
            if is_solid(spring, neighbour) {
                canvas.stretch(&SPRITES[sprite], top, Colour::WHITE);
            }
        }
        return;
    }
    if x.rem_euclid(12) == 2 {
        canvas.stretch(&SPRITES["mast"], side.square(x, -1.0), Colour::WHITE);
    }
    canvas.stretch(
        &SPRITES[if x.rem_euclid(3) == 1 { "deck-port" } else { "deck" }],
        top,
        Colour::WHITE,
    );
    for depth in 1..=(shaft.h / top.h) as u32 {
        canvas.stretch(&SPRITES["under"], side.square(x, depth as f32), Colour::WHITE);
    }
    canvas.gradient(shaft.shifted(0.0, top.h), dark.faded(0.0), dark);
}

fn draw_path(canvas: &mut Canvas, side: &Side, spring: &Spring, droid: Point) {
    for (&from, &to) in spring.path.iter().zip(spring.path.iter().skip(1)) {
        for at in [0.0, 1.0 / 3.0, 2.0 / 3.0].map(|share| between(spring, from, to, share)) {
            if at.x <= droid.x && at.y >= droid.y.min(0.0) {
                let speck = Rect::around(
                    side.place(at + point(0.0, 0.2)),
                    side.dot.max(2.0),
                    side.dot.max(2.0),
                );
                canvas.fill(speck, canvas.theme.warm.faded(0.7));
            }
        }
    }
}

/// Names the tiles ahead by the sensors that see them.
fn draw_sensors(canvas: &mut Canvas, side: &Side, spring: &Spring) {
    let theme = canvas.theme;
    for (x, name) in (footing(spring) + 1..).zip(&REGISTERS[..spring.gait.sensors()]) {
        let mut tag = Rect::around(side.place(point(x as f32 + 0.5, -1.75)), 18.0, 20.0);
        tag.y = tag.y.min(canvas.area().bottom() - 24.0);
        let (fill, ink) =
            if is_solid(spring, x) { (theme.cool, theme.glass) } else { (theme.glass, theme.cool) };
        canvas.framed(tag, fill, theme.cool);
        canvas.heading(name, tag.inset(3.0), ink, Align::Centre);
    }
}

/// A head on a coil, which stretches in the air and bobs at a walk.
fn draw_droid(canvas: &mut Canvas, side: &Side, spring: &Spring, at: Point) {
    let (feet, dot) = (side.place(at), side.dot);
    let (head, glow) = match spring.stage {
        _ if at.y < -0.3 => ("head-lost", canvas.theme.bad),
        Stage::Across => ("head-glad", canvas.theme.good),
        _ => ("head", canvas.theme.warm),
    };
    let bob = (at.x.fract() - 0.5).abs();
    let pitch = dot * (2.0 + if at.y > 0.0 { at.y.min(APEX) / APEX * 1.5 } else { bob * 1.5 });
    let mut part = |name: &str, rise: f32| {
        let sprite = &SPRITES[name];
        let centre = feet - point(0.0, rise + sprite.height() * dot / 2.0);
        if name == head {
            canvas.glow(centre, 2.0 * side.tile(), glow.faded(0.4));
        }
        canvas.figure(sprite, centre, sprite.width() * dot, 0.0, Colour::WHITE);
    };
    part("foot", 0.0);
    (0..3).for_each(|turn| part("coil", 2.0 * dot + turn as f32 * pitch));
    part(head, dot + 3.0 * pitch);
}

fn draw_banner(canvas: &mut Canvas, glass: Rect, spring: &Spring) {
    let theme = canvas.theme;
    let attempt = format!("{} {}", spring.gait.word(), spring.attempts);
    let (title, detail, colour) = match spring.stage {
        Stage::Ready => ("Ready", "The holes show once it falls.", theme.cool),
        Stage::Trying(_) => (attempt.as_str(), "", theme.cool),
        Stage::Fell => ("Fell", "The sensors show its last choice.", theme.bad),
        Stage::Refused => ("Refused", "", theme.bad),
        Stage::Lap { .. } | Stage::Across => ("Across", "A lap of honour.", theme.good),
    };
    let mut area = glass.inset(14.0);
    canvas.heading(
        title,
        area.cut_top(if glass.h > 300.0 { 28.0 } else { 14.0 }),
        colour,
        Align::Left,
    );
    area.cut_top(6.0);
    canvas.paragraph(detail, &mut area.cut_left(0.48 * glass.w), pen(12.0, theme.dim));
}
