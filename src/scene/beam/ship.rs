//! Draws the ship: where the player has put it, following the autopilot, or at the solution.

use super::field::{SPRITES, brackets};
use crate::device::beam::Beam;
use crate::device::beam::edges::SHIP;
use crate::device::beam::ship_placement::{ShipFit, ShipPlacement};
use crate::device::grid::{Bounds, Cell};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, rect};
use crate::scene::viewport::Lens;
use crate::scene::{Click, Viewer};

/// The autopilot's ship is drawn once its search has reached this row.
const FIRST_GHOST_ROW: i64 = SHIP + 50;

pub(super) fn ship_bounds(corner: Cell) -> Bounds {
    Bounds { min: corner, max: Cell::new(corner.x + SHIP - 1, corner.y + SHIP - 1) }
}

/// The label that says how well the ship fits.
pub(super) fn fit_label(fit: ShipFit) -> String {
    match fit {
        ShipFit::Uncharted => "drag me".into(),
        ShipFit::Out(1) => "1 cell out".into(),
        ShipFit::Out(cells) => format!("{cells} cells out"),
        ShipFit::Loose(0) => "fits: go left".into(),
        ShipFit::Loose(1) => "fits: 1 row far".into(),
        ShipFit::Loose(rows) => format!("fits: {rows} rows far"),
        ShipFit::Nearest => format!("{SHIP} x {SHIP} fits"),
    }
}

pub(super) fn draw(
    canvas: &mut Canvas,
    lens: &Lens,
    beam: &Beam,
    drone: Point,
    viewer: &mut Viewer,
) {
    let (theme, front) = (canvas.theme, beam.edges.front());
    if let Some(corner) = beam.edges.ship {
        let hull = lens.cover(ship_bounds(corner));
        canvas.glow(hull.centre(), hull.w, theme.cool.faded(0.35));
        return draw_hull(canvas, hull, 1.0, theme.good, &fit_label(ShipFit::Nearest));
    }
    let from = if beam.is_ship_manual() {
        let corner = viewer.carried.map_or(beam.placement.corner(), ShipPlacement::clamp_to_field);
        draw_placement(canvas, lens, &beam.placement, corner);
        beam.placement.corner()
    } else if front.y >= FIRST_GHOST_ROW {
        // A translucent ship follows the drone, over the largest square that fits so far.
        let lag =
            if beam.drone == front { drone - Point::centre_of(front) } else { Point::default() };
        let (corner, largest_square) =
            (Cell::new(front.x, front.y - SHIP + 1), beam.edges.largest_square());
        let hull = lens.cover(ship_bounds(corner)).shifted(lag.x * lens.cell, lag.y * lens.cell);
        let side = largest_square as f32 * lens.cell;
        let fitting = rect(hull.x, hull.bottom() - side, side, side);
        canvas.fill(fitting, theme.warm.faded(0.25));
        canvas.outline(fitting, 1.0, theme.warm);
        draw_hull(canvas, hull, 0.6, theme.warm, &format!("room for {largest_square}"));
        corner
    } else {
        return;
    };
    viewer.hotspot(canvas, lens.cover(ship_bounds(from)), Click::Carry(*lens, from));
}

/// Draws the ship that the player is placing. Its parts outside the beam are red.
fn draw_placement(canvas: &mut Canvas, lens: &Lens, placement: &ShipPlacement, corner: Cell) {
    let (theme, whole, fit) = (canvas.theme, ship_bounds(corner), placement.fit_at(corner));
    for (y, span) in placement.rows_under(corner) {
        let (left, right) = span.map_or((whole.max.x + 1, whole.max.x), |it| (it.left, it.right));
        let sides = [(corner.x, whole.max.x.min(left - 1)), (corner.x.max(right + 1), whole.max.x)];
        for (first, last) in sides.into_iter().filter(|(first, last)| first <= last) {
            let strip = Bounds { min: Cell::new(first, y), max: Cell::new(last, y) };
            canvas.fill(lens.cover(strip), theme.bad.faded(0.45));
        }
    }
    let colour = match fit {
        ShipFit::Uncharted => theme.warm,
        ShipFit::Out(_) => theme.bad,
        ShipFit::Loose(_) | ShipFit::Nearest => theme.good,
    };
    draw_hull(canvas, lens.cover(whole), 1.0, colour, &fit_label(fit));
}

fn draw_hull(canvas: &mut Canvas, hull: Rect, opacity: f32, colour: Colour, label: &str) {
    let (ship, display) = (&SPRITES["ship"], canvas.area());
    let width = canvas.cell_size(hull.inset(1.0), ship.width(), ship.height()) * ship.width();
    canvas.figure(ship, hull.centre(), width, 0.0, Colour::WHITE.faded(opacity));
    canvas.outline(hull, 1.0, colour.faded(0.6));
    brackets(canvas, hull.inset(-2.0), colour);
    let top = (hull.y + 8.0).max(display.y + 20.0);
    let beside = rect(hull.right() + 12.0, top, 240.0, 14.0).overlap(display);
    if beside.w > 80.0 && beside.h == 14.0 {
        canvas.heading(label, beside, colour, Align::Left);
    }
}
