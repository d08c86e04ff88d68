//! Points and rectangles. The unit is the point, which is one pixel at the standard DPI.

use std::ops::{Add, Mul, Sub};

use crate::device::grid::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f32,
    pub(crate) y: f32,
}

pub(crate) const fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

impl Point {
    /// The middle of a cell, on a grid of unit cells.
    pub(crate) fn centre_of(cell: Cell) -> Self {
        point(cell.x as f32 + 0.5, cell.y as f32 + 0.5)
    }

    /// A unit vector at an angle clockwise from the x axis.
    pub(crate) fn heading(angle: f32) -> Self {
        point(angle.cos(), angle.sin())
    }

    /// The cell that holds this, on a grid of unit cells.
    pub(crate) fn cell(self) -> Cell {
        Cell::new(self.x.floor() as i64, self.y.floor() as i64)
    }

    pub(crate) fn length(self) -> f32 {
        self.x.hypot(self.y)
    }

    pub(crate) fn toward(self, other: Self, fraction: f32) -> Self {
        self + (other - self) * fraction
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub(crate) x: f32,
    pub(crate) y: f32,
    pub(crate) w: f32,
    pub(crate) h: f32,
}

/// A negative width or height becomes 0.
pub(crate) const fn rect(x: f32, y: f32, w: f32, h: f32) -> Rect {
    Rect { x, y, w: w.max(0.0), h: h.max(0.0) }
}

impl Rect {
    pub(crate) fn around(centre: Point, w: f32, h: f32) -> Self {
        rect(centre.x - w / 2.0, centre.y - h / 2.0, w, h)
    }

    pub(crate) fn corner(self) -> Point {
        point(self.x, self.y)
    }

    pub(crate) fn right(self) -> f32 {
        self.x + self.w
    }

    pub(crate) fn bottom(self) -> f32 {
        self.y + self.h
    }

    pub(crate) fn centre(self) -> Point {
        point(self.x + self.w / 2.0, self.y + self.h / 2.0)
    }

    pub(crate) fn is_empty(self) -> bool {
        !(self.w > 0.0 && self.h > 0.0)
    }

    pub(crate) fn contains(self, at: Point) -> bool {
        (self.x..self.right()).contains(&at.x) && (self.y..self.bottom()).contains(&at.y)
    }

    /// The point in this rectangle that is nearest to `at`.
    pub(crate) fn nearest_to(self, at: Point) -> Point {
        point(at.x.min(self.right()).max(self.x), at.y.min(self.bottom()).max(self.y))
    }

    /// Divides this into cells with `gap` between them, row by row.
    pub(crate) fn grid(self, columns: usize, rows: usize, gap: f32) -> impl Iterator<Item = Self> {
        let (across, down) = ((self.w + gap) / columns as f32, (self.h + gap) / rows as f32);
        (0..columns * rows).map(move |index| {
            let (column, row) = ((index % columns) as f32, (index / columns) as f32);
            rect(self.x + column * across, self.y + row * down, across - gap, down - gap)
        })
    }

    /// Shrinks by `margin` on every side. A negative margin grows.
    pub(crate) fn inset(self, margin: f32) -> Self {
        self.pad(margin, margin)
    }

    pub(crate) fn pad(self, sides: f32, ends: f32) -> Self {
        rect(self.x + sides, self.y + ends, self.w - 2.0 * sides, self.h - 2.0 * ends)
    }

    pub(crate) fn shifted(self, dx: f32, dy: f32) -> Self {
        rect(self.x + dx, self.y + dy, self.w, self.h)
    }

    /// Scales about the origin.
    pub(crate) fn scaled(self, factor: f32) -> Self {
        rect(self.x * factor, self.y * factor, self.w * factor, self.h * factor)
    }

    pub(crate) fn overlap(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        rect(x, y, self.right().min(other.right()) - x, self.bottom().min(other.bottom()) - y)
    }

    /// Removes a strip from the top and returns it. The other cuts do likewise.
    pub(crate) fn cut_top(&mut self, height: f32) -> Self {
        let strip = rect(self.x, self.y, self.w, height.min(self.h));
        *self = rect(self.x, strip.bottom(), self.w, self.h - strip.h);
        strip
    }

    pub(crate) fn cut_bottom(&mut self, height: f32) -> Self {
        let height = height.clamp(0.0, self.h);
        self.h -= height;
        rect(self.x, self.bottom(), self.w, height)
    }

    pub(crate) fn cut_left(&mut self, width: f32) -> Self {
        let strip = rect(self.x, self.y, width.min(self.w), self.h);
        *self = rect(strip.right(), self.y, self.w - strip.w, self.h);
        strip
    }

    pub(crate) fn cut_right(&mut self, width: f32) -> Self {
        let width = width.clamp(0.0, self.w);
        self.w -= width;
        rect(self.right(), self.y, width, self.h)
    }
}
