//! A quadratic Bézier curve, for cables and flight paths.

use super::paint::{Canvas, Colour, Point};

#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub(super) from: Point,
    pub(super) control: Point,
    pub(super) to: Point,
}

impl Curve {
    /// The point at a fraction of the way along, from 0 to 1.
    pub(super) fn at(self, fraction: f32) -> Point {
        self.from
            .toward(self.control, fraction)
            .toward(self.control.toward(self.to, fraction), fraction)
    }

    pub(super) fn draw(self, canvas: &mut Canvas, segments: u8, thickness: f32, colour: Colour) {
        let joint = |index: u8| self.at(f32::from(index) / f32::from(segments));
        for index in 0..segments {
            canvas.line(joint(index), joint(index + 1), thickness, colour);
        }
    }
}
