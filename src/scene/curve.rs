//! A quadratic curve, for cables and flight paths.

use super::paint::{Canvas, Colour, Point};

#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub(super) from: Point,
    /// The curve leans toward this, and goes half of the way to it.
    pub(super) pull: Point,
    pub(super) to: Point,
}

impl Curve {
    /// The point at a share of the way, from 0 to 1.
    pub(super) fn at(self, share: f32) -> Point {
        self.from.toward(self.pull, share).toward(self.pull.toward(self.to, share), share)
    }

    pub(super) fn draw(self, canvas: &mut Canvas, segments: u8, thickness: f32, colour: Colour) {
        let joint = |index: u8| self.at(f32::from(index) / f32::from(segments));
        for index in 0..segments {
            canvas.line(joint(index), joint(index + 1), thickness, colour);
        }
    }
}
