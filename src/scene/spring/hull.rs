//! The hull from the side, with the droid's path over it.

use std::sync::LazyLock;

use crate::device::grid::Cell;
use crate::device::spring::script::REGISTERS;
use crate::device::spring::{Spring, SpringStage};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, SpriteSheet, pen, point, rect};
use crate::scene::sky;

static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/spring.txt")));

/// A tile's side, in texels.
const TILE: f32 = 16.0;
const TILES_IN_VIEW: f32 = 14.0;
/// The height of a jump, in tiles.
const APEX: f32 = 2.0;

/// Tiles outside the program's frame count as solid, as do all tiles before the first frame.
pub(super) fn is_solid(spring: &Spring, x: i64) -> bool {
    !matches!(spring.frame.at(Cell::new(x, spring.frame.rows().len() as i64 - 1)), b'.' | b'@')
}

/// A cell's height above the hull, where 0 is standing on it.
fn level(spring: &Spring, cell: Cell) -> i64 {
    spring.frame.rows().len() as i64 - 2 - cell.y
}

/// The last tile on which the droid stood and ran its script.
pub(super) fn last_standing_tile(spring: &Spring) -> i64 {
    let stood =
        spring.path.iter().rfind(|&&cell| level(spring, cell) == 0 && is_solid(spring, cell.x));
    stood.map_or(0, |cell| cell.x)
}

/// The droid's position between two frames, in tiles along and above the hull.
fn interpolate(spring: &Spring, from: Cell, to: Cell, fraction: f32) -> Point {
    let [start, end] =
        [from, to].map(|cell| point(cell.x as f32 + 0.5, level(spring, cell) as f32));
    let straight = start.toward(end, fraction);
    let height = match straight.y {
        _ if end.y < 0.0 => start.y + (end.y - 0.2 - start.y) * fraction * fraction,
        // The program's frames rise and fall in straight lines. This bends them into an arc.
        y if y <= APEX => y * (2.0 - y / APEX),
        y => y,
    };
    point(straight.x, height)
}

/// Maps tiles to the canvas.
struct SideView {
    origin: Point,
    texel: f32,
}

impl SideView {
    fn tile(&self) -> f32 {
        TILE * self.texel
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

pub(super) fn draw(canvas: &mut Canvas, display: Rect, spring: &Spring, phase: f32) {
    let mut latest = spring.path.iter().rev().copied();
    let droid = match (latest.next(), latest.next()) {
        (Some(now), before) => interpolate(spring, before.unwrap_or(now), now, phase),
        (None, _) => point(0.5, 0.0),
    };
    let pixels = (display.w / TILES_IN_VIEW).min(display.h / 6.5) / TILE * canvas.scale();
    let texel = pixels.round().max(1.0) / canvas.scale();
    let in_view = display.w / (TILE * texel);
    let length = spring.frame.bounds().width() as f32;
    let left = (droid.x - 0.35 * in_view).min(length + 2.0 - in_view).max(-1.0);
    let surface = display.bottom() - (0.3 * display.h).max(2.0 * TILE * texel);
    let view = SideView {
        origin: point(canvas.snap(display.x - left * TILE * texel), canvas.snap(surface)),
        texel,
    };

    let planet = point(
        display.x + 0.82 * display.w - 2.0 * texel * left,
        display.y + 0.42 * (surface - display.y),
    );
    sky::draw(canvas, display, planet, 56.0 * texel, 1.0);
    for x in left.floor() as i64..=(left + in_view) as i64 {
        draw_column(canvas, display, &view, spring, x);
    }
    draw_path(canvas, &view, spring, droid);
    draw_sensors(canvas, &view, spring);
    draw_droid(canvas, &view, spring, droid);
    draw_banner(canvas, display, spring);
}

fn draw_column(canvas: &mut Canvas, display: Rect, view: &SideView, spring: &Spring, x: i64) {
    let (top, dark) = (view.square(x, 0.0), canvas.theme.display);
    let shaft = rect(top.x, top.y, top.w, display.bottom() - top.y);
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
        canvas.stretch(&SPRITES["mast"], view.square(x, -1.0), Colour::WHITE);
    }
    canvas.stretch(
        &SPRITES[if x.rem_euclid(3) == 1 { "deck-port" } else { "deck" }],
        top,
        Colour::WHITE,
    );
    for depth in 1..=(shaft.h / top.h) as u32 {
        canvas.stretch(&SPRITES["under"], view.square(x, depth as f32), Colour::WHITE);
    }
    canvas.gradient(shaft.shifted(0.0, top.h), dark.faded(0.0), dark);
}

fn draw_path(canvas: &mut Canvas, view: &SideView, spring: &Spring, droid: Point) {
    for (&from, &to) in spring.path.iter().zip(spring.path.iter().skip(1)) {
        for at in
            [0.0, 1.0 / 3.0, 2.0 / 3.0].map(|fraction| interpolate(spring, from, to, fraction))
        {
            if at.x <= droid.x && at.y >= droid.y.min(0.0) {
                let speck = Rect::around(
                    view.place(at + point(0.0, 0.2)),
                    view.texel.max(2.0),
                    view.texel.max(2.0),
                );
                canvas.fill(speck, canvas.theme.warm.faded(0.7));
            }
        }
    }
}

/// Labels each tile ahead with the letter of the sensor that reads it.
fn draw_sensors(canvas: &mut Canvas, view: &SideView, spring: &Spring) {
    let theme = canvas.theme;
    for (x, name) in (last_standing_tile(spring) + 1..).zip(&REGISTERS[..spring.gait.sensors()]) {
        let mut tag = Rect::around(view.place(point(x as f32 + 0.5, -1.75)), 18.0, 20.0);
        tag.y = tag.y.min(canvas.area().bottom() - 24.0);
        let (fill, ink) = if is_solid(spring, x) {
            (theme.cool, theme.display)
        } else {
            (theme.display, theme.cool)
        };
        canvas.framed(tag, fill, theme.cool);
        canvas.heading(name, tag.inset(3.0), ink, Align::Centre);
    }
}

/// Draws the droid as a head on a coil, which stretches in the air and bobs while walking.
fn draw_droid(canvas: &mut Canvas, view: &SideView, spring: &Spring, at: Point) {
    let (feet, texel) = (view.place(at), view.texel);
    let (head, glow) = match spring.stage {
        _ if at.y < -0.3 => ("head-lost", canvas.theme.bad),
        SpringStage::Across => ("head-glad", canvas.theme.good),
        _ => ("head", canvas.theme.warm),
    };
    let bob = (at.x.fract() - 0.5).abs();
    let pitch = texel * (2.0 + if at.y > 0.0 { at.y.min(APEX) / APEX * 1.5 } else { bob * 1.5 });
    let mut part = |name: &str, rise: f32| {
        let sprite = &SPRITES[name];
        let centre = feet - point(0.0, rise + sprite.height() * texel / 2.0);
        if name == head {
            canvas.glow(centre, 2.0 * view.tile(), glow.faded(0.4));
        }
        canvas.figure(sprite, centre, sprite.width() * texel, 0.0, Colour::WHITE);
    };
    part("foot", 0.0);
    (0..3).for_each(|turn| part("coil", 2.0 * texel + turn as f32 * pitch));
    part(head, texel + 3.0 * pitch);
}

fn draw_banner(canvas: &mut Canvas, display: Rect, spring: &Spring) {
    let theme = canvas.theme;
    let attempt = format!("{} {}", spring.gait.word(), spring.attempts);
    let (title, detail, colour) = match spring.stage {
        SpringStage::Ready => ("Ready", "The holes show once it falls.", theme.cool),
        SpringStage::Trying(_) => (attempt.as_str(), "", theme.cool),
        SpringStage::Fell => ("Fell", "The sensors show its last choice.", theme.bad),
        SpringStage::Refused => ("Refused", "", theme.bad),
        SpringStage::Lap { .. } | SpringStage::Across => ("Across", "A lap of honour.", theme.good),
    };
    let mut area = display.inset(14.0);
    canvas.heading(
        title,
        area.cut_top(if display.h > 300.0 { 28.0 } else { 14.0 }),
        colour,
        Align::Left,
    );
    area.cut_top(6.0);
    canvas.paragraph(detail, &mut area.cut_left(0.48 * display.w), pen(12.0, theme.dim));
}
