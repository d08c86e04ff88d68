//! Draws the robot. It hovers beside its panel, so that it can be large at any zoom without hiding
//! the paint.

use std::sync::LazyLock;

use crate::device::grid::Direction;
use crate::scene::hardware::scatter;
use crate::scene::paint::{Canvas, Colour, Point, Rect, SpriteSheet, point, rect};

pub(super) static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/hull.txt")));

/// The positions of the parts, in texels from the corner of the body's sprite.
const EYES: Point = point(9.0, 8.0);
const TANK: Point = point(1.0, 9.0);
const FLAME: Point = point(10.0, 21.0);
const NOZZLE: Point = point(26.0, 22.0);
const DROPS: u64 = 36;

pub(super) struct RobotPose {
    pub(super) nozzle: Point,
    /// The direction in which the eyes look. `None` draws the happy face of a finished robot.
    pub(super) gaze: Option<Direction>,
    pub(super) paint: Colour,
    /// The panel under the spray.
    pub(super) spray: Option<Rect>,
    /// How far across that panel the spray has come, from -0.5 to 0.5.
    pub(super) sweep: f32,
    /// The animation frame, which also seeds the drops.
    pub(super) frame: u64,
}

pub(super) fn draw(canvas: &mut Canvas, panel_size: f32, pose: &RobotPose) {
    let (theme, bounds) = (canvas.theme, canvas.area());
    let smallest = if bounds.w.min(bounds.h) > 420.0 { 3.0 } else { 2.0 };
    let texel = canvas.pitch((panel_size / 18.0).clamp(smallest, 4.0));
    let mut corner = pose.nozzle - NOZZLE * texel;
    // The robot is kept on screen, unless the player has panned away from it.
    if bounds.inset(-NOZZLE.x * texel).contains(pose.nozzle) {
        corner = point(corner.x.max(bounds.x), corner.y.max(bounds.y));
    }
    let corner = point(canvas.snap(corner.x), canvas.snap(corner.y));
    canvas.glow(corner + point(13.0, 13.0) * texel, 26.0 * texel, theme.warm.faded(0.3));
    if let Some(panel) = pose.spray {
        draw_spray(canvas, corner + NOZZLE * texel, panel, texel, pose);
    }
    let mut part = |name: &str, at: Point, tint: Colour| {
        let (sprite, at) = (&SPRITES[name], corner + at * texel);
        canvas.stretch(
            sprite,
            rect(at.x, at.y, sprite.width() * texel, sprite.height() * texel),
            tint,
        );
    };
    part(if pose.frame % 4 < 2 { "flame-0" } else { "flame-1" }, FLAME, Colour::WHITE);
    part("robot", Point::default(), Colour::WHITE);
    part("tank", TANK, pose.paint);
    match pose.gaze.map(Direction::offset) {
        Some((dx, dy)) => part("eyes", EYES + point(dx as f32, dy as f32), Colour::WHITE),
        None => part("eyes-glad", EYES, Colour::WHITE),
    }
}

fn draw_spray(canvas: &mut Canvas, nozzle: Point, panel: Rect, texel: f32, pose: &RobotPose) {
    let aim = panel.centre() + point(pose.sweep * panel.w, 0.0);
    // The mist is tinted, since black paint would not show against the hull.
    let mist = pose.paint.toward(canvas.theme.cool, 0.35);
    canvas.glow(aim, panel.w.max(6.0 * texel) * 0.7, mist.faded(0.6));
    for drop in 0..DROPS {
        let seed = pose.frame.wrapping_mul(3 * DROPS).wrapping_add(3 * drop);
        let [along, across, down] = [0, 1, 2].map(|part| scatter(seed.wrapping_add(part)));
        let landing = aim + point(0.3 * (across - 0.5), down - 0.5) * panel.w.max(5.0 * texel);
        let colour = if drop % 3 == 0 { mist } else { pose.paint };
        canvas.fill(Rect::around(nozzle.toward(landing, along.sqrt()), texel, texel), colour);
    }
}
