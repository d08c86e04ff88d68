//! The painter: it hovers beside its panel, so that it can be large at any zoom and hide no work.

use std::sync::LazyLock;

use crate::device::grid::Direction;
use crate::scene::hardware::scatter;
use crate::scene::paint::{Canvas, Colour, Point, Rect, Sheet, point, rect};

pub(super) static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../../assets/sprites/hull.txt")));

/// Where the parts sit, in dots from the corner of the body's sprite.
const EYES: Point = point(9.0, 8.0);
const TANK: Point = point(1.0, 9.0);
const FLAME: Point = point(10.0, 21.0);
const NOZZLE: Point = point(26.0, 22.0);
const DROPS: u64 = 36;

pub(super) struct Pose {
    pub(super) nozzle: Point,
    /// Where it means to go. With its work done, it just looks glad.
    pub(super) gaze: Option<Direction>,
    pub(super) paint: Colour,
    /// The panel under the spray.
    pub(super) spray: Option<Rect>,
    /// How far across that panel the spray has come, from -0.5 to 0.5.
    pub(super) sweep: f32,
    /// Changes whenever the flame and the drops should.
    pub(super) beat: u64,
}

pub(super) fn draw(canvas: &mut Canvas, panel_size: f32, pose: &Pose) {
    let (theme, room) = (canvas.theme, canvas.area());
    let smallest = if room.w.min(room.h) > 420.0 { 3.0 } else { 2.0 };
    let dot = canvas.pitch((panel_size / 18.0).clamp(smallest, 4.0));
    let mut corner = pose.nozzle - NOZZLE * dot;
    // At the edge of the painting it leans in. Only a view that has been moved away loses it.
    if room.inset(-NOZZLE.x * dot).contains(pose.nozzle) {
        corner = point(corner.x.max(room.x), corner.y.max(room.y));
    }
    let corner = point(canvas.snap(corner.x), canvas.snap(corner.y));
    canvas.glow(corner + point(13.0, 13.0) * dot, 26.0 * dot, theme.warm.faded(0.3));
    if let Some(panel) = pose.spray {
        draw_spray(canvas, corner + NOZZLE * dot, panel, dot, pose);
    }
    let mut part = |name: &str, at: Point, tint: Colour| {
        let (sprite, at) = (&SPRITES[name], corner + at * dot);
        canvas.stretch(sprite, rect(at.x, at.y, sprite.width() * dot, sprite.height() * dot), tint);
    };
    part(if pose.beat % 4 < 2 { "flame-0" } else { "flame-1" }, FLAME, Colour::WHITE);
    part("robot", Point::default(), Colour::WHITE);
    part("tank", TANK, pose.paint);
    match pose.gaze.map(Direction::offset) {
        Some((dx, dy)) => part("eyes", EYES + point(dx as f32, dy as f32), Colour::WHITE),
        None => part("eyes-glad", EYES, Colour::WHITE),
    }
}

fn draw_spray(canvas: &mut Canvas, nozzle: Point, panel: Rect, dot: f32, pose: &Pose) {
    let aim = panel.centre() + point(pose.sweep * panel.w, 0.0);
    // Black paint would not show against the hull without its mist.
    let mist = pose.paint.toward(canvas.theme.cool, 0.35);
    canvas.glow(aim, panel.w.max(6.0 * dot) * 0.7, mist.faded(0.6));
    for drop in 0..DROPS {
        let seed = pose.beat.wrapping_mul(3 * DROPS).wrapping_add(3 * drop);
        let [along, across, down] = [0, 1, 2].map(|part| scatter(seed.wrapping_add(part)));
        let landing = aim + point(0.3 * (across - 0.5), down - 0.5) * panel.w.max(5.0 * dot);
        let colour = if drop % 3 == 0 { mist } else { pose.paint };
        canvas.fill(Rect::around(nozzle.toward(landing, along.sqrt()), dot, dot), colour);
    }
}
