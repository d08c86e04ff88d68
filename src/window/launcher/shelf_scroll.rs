//! The shelf's scroll position, in points. It eases toward its goal.

use std::ops::Range;

use crate::window::clock::Stopwatch;

pub(super) struct ShelfScroll {
    goal: f32,
    pub(super) position: f32,
    /// The furthest that the shelf could scroll in the latest frame.
    max_position: f32,
    last_frame: Stopwatch,
}

impl ShelfScroll {
    pub(super) fn new() -> Self {
        Self { goal: 0.0, position: 0.0, max_position: 0.0, last_frame: Stopwatch::start() }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.position != self.goal
    }

    pub(super) fn ease_by(&mut self, distance: f32) {
        self.goal += distance;
    }

    pub(super) fn jump_to(&mut self, position: f32) {
        self.goal = position.clamp(0.0, self.max_position);
        self.position = self.goal;
    }

    /// Eases to the nearest position at which `part` is in a view of that height.
    pub(super) fn reveal(&mut self, part: Range<f32>, height: f32) {
        self.goal = self.goal.max(part.end - height).min(part.start);
    }

    /// Moves for one frame, and returns the position.
    pub(super) fn advance(&mut self, max_position: f32, is_eased: bool) -> f32 {
        self.max_position = max_position.max(0.0);
        self.goal = self.goal.clamp(0.0, self.max_position);
        let elapsed = self.last_frame.restart();
        let left = (self.position - self.goal) * (-14.0 * elapsed.as_secs_f32()).exp();
        self.position = self.goal + if is_eased && left.abs() > 0.5 { left } else { 0.0 };
        self.position
    }
}
