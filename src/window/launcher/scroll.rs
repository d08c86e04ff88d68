//! How far down the shelf the view is, in points.

use std::ops::Range;

use crate::runtime::Time;

const POINTS_A_NOTCH: f32 = 90.0;

pub(super) struct Scroll {
    goal: f32,
    now: f32,
    last_moved: Time,
}

impl Scroll {
    pub(super) fn new() -> Self {
        Self { goal: 0.0, now: 0.0, last_moved: Time::now() }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.now != self.goal
    }

    pub(super) fn turn_wheel(&mut self, notches: f32) {
        self.goal -= notches * POINTS_A_NOTCH;
    }

    /// Heads for the nearest place from which `part` is in a view of that height.
    pub(super) fn reveal(&mut self, part: Range<f32>, height: f32) {
        self.goal = self.goal.max(part.end - height).min(part.start);
    }

    /// Moves for one frame, and gives the place.
    pub(super) fn advance(&mut self, furthest: f32, is_eased: bool) -> f32 {
        self.goal = self.goal.min(furthest).max(0.0);
        let elapsed = self.last_moved.restart();
        let left = (self.now - self.goal) * (-14.0 * elapsed.as_secs_f32()).exp();
        self.now = self.goal + if is_eased && left.abs() > 0.5 { left } else { 0.0 };
        self.now
    }
}
