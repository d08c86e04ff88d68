//! Particle effects: bursts and fireworks.

use std::f32::consts::TAU;

use crate::scene::hardware::scatter;
use crate::scene::paint::{Canvas, Colour, Point, Rect, point};
use crate::scene::{Toggle, Viewer};

const ROCKETS: u64 = 22;
const SECONDS_BETWEEN_ROCKETS: f32 = 0.2;
const ROCKET_SECONDS: f32 = 1.3;

pub(super) struct ParticleBurst {
    pub(super) centre: Point,
    pub(super) radius: f32,
    pub(super) colour: Colour,
    pub(super) particles: u64,
    pub(super) seed: u64,
}

impl ParticleBurst {
    /// Draws nothing unless `age` is between 0 and 1.
    pub(super) fn draw(&self, canvas: &mut Canvas, age: f32, viewer: &mut Viewer) {
        if !(0.0..1.0).contains(&age) || !viewer.is_on(Toggle::PARTICLES) {
            return;
        }
        viewer.moving = true;
        let colour = self.colour.faded(1.0 - age * age);
        canvas.glow(self.centre, 1.2 * self.radius, colour.faded(0.7 * (1.0 - age)));
        for particle in 0..self.particles {
            let random = scatter(self.seed.wrapping_mul(64).wrapping_add(particle));
            let flight = Point::heading(TAU * (particle as f32 + random) / self.particles as f32)
                * ((0.45 + 0.55 * random) * age.sqrt());
            let at = self.centre + (flight + point(0.0, 0.7 * age * age)) * self.radius;
            let size = self.radius * (0.7 + 0.8 * random) / self.particles as f32;
            canvas.fill(Rect::around(at, size, size), colour);
        }
    }
}

/// Draws fireworks for a few seconds after the last tick.
pub(super) fn fireworks(canvas: &mut Canvas, sky: Rect, colours: &[Colour], viewer: &mut Viewer) {
    for (rocket, &colour) in (0..ROCKETS).zip(colours.iter().cycle()) {
        let [across, down, size] = [0, 1, 2].map(|part| scatter(3 * rocket + part));
        let centre =
            sky.corner() + point((0.08 + 0.84 * across) * sky.w, (0.1 + 0.6 * down) * sky.h);
        let radius = (0.14 + 0.12 * size) * sky.h;
        let age = (viewer.since_tick - rocket as f32 * SECONDS_BETWEEN_ROCKETS) / ROCKET_SECONDS;
        ParticleBurst { centre, radius, colour, particles: 28, seed: rocket }
            .draw(canvas, age, viewer);
    }
}
