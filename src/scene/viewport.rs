//! A 2D camera on a plane of cells. It follows the content until the player zooms or pans.

use super::paint::{Canvas, Point, Rect, point, rect};
use crate::device::grid::{Bounds, Cell};

/// The fraction of the distance to its goal that the view still has to cover after a second.
const LEFT_AFTER_A_SECOND: f32 = 0.001;
const LARGEST_CELL: f32 = 256.0;
/// No world is wider than this many cells, so the view never needs to go further out.
const MAX_COORDINATE: f32 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
struct ZoomAndPan {
    /// The centre of the view, in cells.
    centre: Point,
    /// The side of a cell, in points.
    cell: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Viewport {
    /// The area in which the view was last drawn.
    pub(crate) area: Rect,
    shown: Option<ZoomAndPan>,
    chosen: Option<ZoomAndPan>,
    fitted_cell: f32,
}

impl Viewport {
    pub(crate) fn is_fitted(&self) -> bool {
        self.chosen.is_none()
    }

    pub(crate) fn fit(&mut self) {
        self.chosen = None;
    }

    /// Zooms about a point on the canvas.
    pub(crate) fn zoom(&mut self, about: Point, factor: f32) {
        let Some(from) = self.chosen.or(self.shown) else { return };
        let cell =
            (from.cell * factor).max(from.cell.min(self.fitted_cell / 16.0)).min(LARGEST_CELL);
        let offset = about - self.area.centre();
        let centre = from.centre + offset * (1.0 / from.cell - 1.0 / cell);
        self.chosen = Some(ZoomAndPan { centre, cell });
    }

    /// Drags the content by a distance on the canvas.
    pub(crate) fn pan(&mut self, by: Point) {
        self.chosen = self.chosen.or(self.shown);
        for view in [&mut self.chosen, &mut self.shown].into_iter().flatten() {
            view.centre = view.centre - by * (1.0 / view.cell);
        }
    }

    /// Eases toward the fitted or chosen view. Returns whether it is still moving.
    pub(super) fn follow(
        &mut self,
        canvas: &Canvas,
        area: Rect,
        world: Rect,
        largest_cell: f32,
        elapsed: f32,
    ) -> bool {
        self.area = area;
        let pixels = ((area.w / world.w.max(1.0)).min(area.h / world.h.max(1.0)))
            .clamp(1.0 / MAX_COORDINATE, largest_cell)
            * canvas.scale();
        self.fitted_cell = if pixels >= 3.0 { pixels.floor() } else { pixels } / canvas.scale();
        let goal =
            self.chosen.unwrap_or(ZoomAndPan { centre: world.centre(), cell: self.fitted_cell });
        let from = self.shown.unwrap_or(goal);
        let fraction = 1.0 - LEFT_AFTER_A_SECOND.powf(elapsed);
        // Easing the reciprocal of the cell size keeps the centre of a zoom fixed on the canvas.
        let cell = 1.0 / (1.0 / from.cell + (1.0 / goal.cell - 1.0 / from.cell) * fraction);
        let next = ZoomAndPan { centre: from.centre.toward(goal.centre, fraction), cell };
        let remaining =
            (goal.centre - next.centre).length() * cell + (goal.cell / cell - 1.0).abs() * area.w;
        let is_moving = remaining > 1.0 && fraction < 1.0 && (next != from || fraction == 0.0);
        self.shown = Some(if is_moving { next } else { goal });
        is_moving
    }

    pub(super) fn lens(&self, canvas: &Canvas) -> Lens {
        let ZoomAndPan { centre, cell } =
            self.shown.unwrap_or(ZoomAndPan { centre: Point::default(), cell: 1.0 });
        // The anchor is a cell's corner on a whole pixel, so that all cells round to the same size.
        let anchor = point(centre.x.floor(), centre.y.floor());
        let at = self.area.centre() - (centre - anchor) * cell;
        Lens { area: self.area, anchor, at: point(canvas.snap(at.x), canvas.snap(at.y)), cell }
    }
}

/// Maps cells to the canvas and back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens {
    area: Rect,
    anchor: Point,
    at: Point,
    /// The side of a cell, in points.
    pub(crate) cell: f32,
}

impl Lens {
    /// The largest whole-pixel cells that show all of `bounds` in the middle of `area`.
    pub(crate) fn fixed(canvas: &Canvas, area: Rect, bounds: Bounds) -> Self {
        let world = span(bounds);
        let cell = canvas.cell_size(area, world.w, world.h);
        let corner = Rect::around(area.centre(), world.w * cell, world.h * cell).corner();
        Self {
            area,
            anchor: world.corner(),
            at: point(canvas.snap(corner.x), canvas.snap(corner.y)),
            cell,
        }
    }

    /// Converts a position in cells to the canvas.
    pub(crate) fn place(&self, world: Point) -> Point {
        self.at + (world - self.anchor) * self.cell
    }

    pub(crate) fn cover(&self, bounds: Bounds) -> Rect {
        let (world, corner) = (span(bounds), self.place(span(bounds).corner()));
        rect(corner.x, corner.y, world.w * self.cell, world.h * self.cell)
    }

    pub(crate) fn square(&self, cell: Cell) -> Rect {
        self.cover(Bounds::around(cell))
    }

    pub(crate) fn cell_at(&self, at: Point) -> Cell {
        let world = self.anchor + (at - self.at) * (1.0 / self.cell);
        point(
            world.x.clamp(-MAX_COORDINATE, MAX_COORDINATE),
            world.y.clamp(-MAX_COORDINATE, MAX_COORDINATE),
        )
        .cell()
    }

    /// Every cell that is at least partly in view.
    pub(crate) fn visible(&self) -> Bounds {
        let far_corner = point(self.area.right(), self.area.bottom());
        Bounds { min: self.cell_at(self.area.corner()), max: self.cell_at(far_corner) }
    }
}

/// The rectangle that `bounds` covers, measured in cells.
pub(crate) fn span(bounds: Bounds) -> Rect {
    rect(bounds.min.x as f32, bounds.min.y as f32, bounds.width() as f32, bounds.height() as f32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::paint::Theme;

    fn settled(viewport: &mut Viewport) -> Lens {
        let canvas = Canvas::new(400, 300, 1.0, Theme::USUAL);
        let world = rect(-10.0, -10.0, 20.0, 20.0);
        let frames =
            (0..1000).take_while(|_| viewport.follow(&canvas, canvas.area(), world, 40.0, 0.016));
        assert!(frames.count() < 200, "the view never came to rest");
        viewport.lens(&canvas)
    }

    #[test]
    fn the_whole_world_fits_until_the_player_zooms() {
        let visible = settled(&mut Viewport::default()).visible();
        assert!(visible.contains(Cell::new(-10, -10)) && visible.contains(Cell::new(9, 9)));
    }

    #[test]
    fn zooming_keeps_the_cell_under_the_pointer() {
        let (mut viewport, pointer) = (Viewport::default(), point(97.0, 52.0));
        let before = settled(&mut viewport);
        viewport.zoom(pointer, 3.0);
        let after = settled(&mut viewport);
        assert_eq!(
            (after.cell, after.cell_at(pointer)),
            (3.0 * before.cell, before.cell_at(pointer))
        );
    }
}
