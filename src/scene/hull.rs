//! The hull: bare plating, painted panels and the robot.

use std::f32::consts::FRAC_PI_2;
use std::sync::LazyLock;

use super::look::ease;
use super::paint::{Canvas, Colour, Point, Rect, Sheet, rgb};
use super::viewport::{Lens, span};
use super::{Ending, Gauge, Look, Scene, hardware, mosaic};
use crate::device::grid::Cell;
use crate::device::hull::{Hull, WHITE};

static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../assets/sprites/hull.txt")));

const PLATING: Colour = rgb(0x26345a);
const BLACK_PAINT: Colour = rgb(0x0b0f1c);
const WHITE_PAINT: Colour = rgb(0xe9f1ff);
/// Below this many points a panel is a plain square.
const SMALLEST_SPRITE: f32 = 16.0;
/// The share of a move that goes to turning.
const TURNING: f32 = 0.4;

impl Scene for Hull {
    fn draw(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        hardware::monitor(canvas, area, "Hull camera", |canvas, glass| {
            let lens = look.lens(canvas, glass, span(self.bounds()).inset(-2.0), 48.0);
            canvas.gradient(glass, PLATING, PLATING.toward(BLACK_PAINT, 0.3));
            self.draw_panels(canvas, &lens);
            self.draw_robot(canvas, &lens, if self.moves > 0 { look.phase } else { 1.0 });
            hardware::scanlines(canvas, glass, look);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        let counts = [("Painted", self.painted()), ("White", self.white()), ("Moves", self.moves)];
        let letters = self.letters().map(|letters| Gauge::new("Letters", letters));
        letters.into_iter().chain(counts.map(|(label, count)| Gauge::new(label, count))).collect()
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("Wheel", "zoom")]
    }

    fn ending(&self) -> Option<Ending> {
        Some(Ending::done(
            "Painted",
            match self.letters() {
                Some(letters) => format!("The hull reads {letters}."),
                None => format!("{} panels in {} moves.", self.painted(), self.moves),
            },
        ))
    }
}

impl Hull {
    fn draw_panels(&self, canvas: &mut Canvas, lens: &Lens) {
        if self.is_white(Cell::default()) {
            canvas.fill(lens.square(Cell::default()), WHITE_PAINT);
        }
        if lens.cell < SMALLEST_SPRITE {
            mosaic::draw(
                canvas,
                lens,
                &self.panels,
                &[PLATING.faded(0.0), BLACK_PAINT, WHITE_PAINT],
            );
            return mosaic::seams(canvas, lens, rgb(0x141c33).faded(0.6));
        }
        mosaic::seams(canvas, lens, rgb(0x141c33));
        for (cell, paint) in self.panels.cells_in(lens.visible()) {
            let tint = if paint == WHITE { WHITE_PAINT } else { BLACK_PAINT };
            canvas.stretch(&SPRITES["panel"], lens.square(cell), tint);
        }
    }

    /// It turns on the spot, and then rolls.
    fn draw_robot(&self, canvas: &mut Canvas, lens: &Lens, phase: f32) {
        let turn = if self.turned_right { FRAC_PI_2 } else { -FRAC_PI_2 };
        let angle = self.facing.angle() - turn * (1.0 - ease(phase / TURNING));
        let rolled = ease((phase - TURNING) / (1.0 - TURNING));
        let from = Point::centre_of(self.robot.step(self.facing.reverse()));
        let at = lens.place(from.toward(Point::centre_of(self.robot), rolled));
        let size = lens.cell.max(12.0);
        canvas.glow(at, 3.0 * size, canvas.theme.warm.faded(0.55));
        let treads = if ((rolled * 4.0) as u8).is_multiple_of(2) { "robot-0" } else { "robot-1" };
        canvas.figure(&SPRITES[treads], at, size, angle, Colour::WHITE);
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::golden::{assert_scene, played};

    #[test]
    fn it_matches_its_golden_picture() {
        assert_scene("hull", &played("ant", false, &[], 700).view_of_device());
    }
}
