//! How far down the shelf the view is, in points.

use std::ops::Range;

use crate::scene::paint::{Point, Rect};
use crate::window::clock::Stopwatch;

const POINTS_A_NOTCH: f32 = 90.0;
/// A press that strays no further than this is a click.
const SLIP: f32 = 8.0;

pub(super) struct Scroll {
    goal: f32,
    now: f32,
    last_moved: Stopwatch,
    /// As last drawn: the part in view, and the height of the whole.
    view: Rect,
    total: f32,
    grip: Option<Grip>,
}

/// A button or a finger that is down on the shelf, or on the bar beside it.
#[derive(Clone, Copy)]
enum Grip {
    Shelf { from: Point, place: f32, has_dragged: bool },
    Bar,
}

impl Scroll {
    pub(super) fn new() -> Self {
        let (view, last_moved) = (Rect::default(), Stopwatch::start());
        Self { goal: 0.0, now: 0.0, last_moved, view, total: 0.0, grip: None }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.now != self.goal
    }

    pub(super) fn turn_wheel(&mut self, notches: f32) {
        self.goal -= notches * POINTS_A_NOTCH;
    }

    /// Returns whether the press is on the shelf or its bar.
    pub(super) fn press(&mut self, at: Point) -> bool {
        let grip = match at.x >= self.view.right() {
            true => Grip::Bar,
            false => Grip::Shelf { from: at, place: self.now, has_dragged: false },
        };
        self.grip = (self.view.y..self.view.bottom()).contains(&at.y).then_some(grip);
        self.drag(at);
        self.grip.is_some()
    }

    pub(super) fn drag(&mut self, to: Point) {
        self.goal = match &mut self.grip {
            Some(Grip::Bar) => (to.y - self.view.y) / self.view.h * self.total - self.view.h / 2.0,
            Some(Grip::Shelf { from, place, has_dragged })
                if *has_dragged || (to - *from).length() > SLIP =>
            {
                *has_dragged = true;
                *place + from.y - to.y
            }
            _ => return,
        };
        self.goal = self.within_reach(self.goal);
        self.now = self.goal;
    }

    /// Returns whether the press has been a click on the shelf.
    pub(super) fn release(&mut self) -> bool {
        matches!(self.grip.take(), Some(Grip::Shelf { has_dragged: false, .. }))
    }

    /// Heads for the nearest place from which `part` is in a view of that height.
    pub(super) fn reveal(&mut self, part: Range<f32>, height: f32) {
        self.goal = self.goal.max(part.end - height).min(part.start);
    }

    /// Moves for one frame, and gives the place.
    pub(super) fn advance(&mut self, view: Rect, total: f32, is_eased: bool) -> f32 {
        (self.view, self.total) = (view, total);
        self.goal = self.within_reach(self.goal);
        let elapsed = self.last_moved.restart();
        let left = (self.now - self.goal) * (-14.0 * elapsed.as_secs_f32()).exp();
        self.now = self.goal + if is_eased && left.abs() > 0.5 { left } else { 0.0 };
        self.now
    }

    fn within_reach(&self, place: f32) -> f32 {
        place.min(self.total - self.view.h).max(0.0)
    }
}
