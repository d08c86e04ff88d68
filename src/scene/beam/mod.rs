//! The tractor beam: a radar sweep from the station, the drone, and the ship that has to fit.

mod field;
mod ship;
#[cfg(test)]
mod tests;

use super::paint::{Canvas, Colour, Point, Rect, pen, point, rect};
use super::viewer::ease;
use super::viewport::{Lens, span};
use super::{Click, Controls, Ending, Gauge, Scene, Toggle, Viewer, hardware};
use crate::device::beam::edges::SHIP;
use crate::device::beam::ship_placement::ShipFit;
use crate::device::beam::{Beam, FIELD};
use crate::device::grid::{Bounds, Cell};
use field::{SPRITES, brackets};
use ship::ship_bounds;

/// In cells: the station's side, and the sides of the view at the start, at speed and at the end.
const STATION: f32 = 9.0;
const NEAR_VIEW: f32 = 63.0;
const FAR_VIEW: f32 = 420.0;
const SHIP_VIEW: f32 = 240.0;
/// The view while the player places the ship: its area before the first move, and its side after.
const PARKED_VIEW: Rect = rect(-15.0, -15.0, 220.0, 130.0);
const PLACEMENT_VIEW: f32 = 360.0;
const PING_SECONDS: f32 = 0.5;

impl Scene for Beam {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        hardware::monitor(canvas, area, "Tractor beam scope", |canvas, display| {
            let lens = viewer.lens(canvas, display, self.view_target(display), 24.0);
            canvas.gradient(display, canvas.theme.display, canvas.theme.panel);
            hardware::stars(canvas, display);
            field::draw(canvas, &lens, self, viewer.phase);
            draw_station(canvas, &lens);
            let drone = self.drone_at(viewer.phase);
            viewer.hotspot(canvas, display, Click::Cell(lens));
            ship::draw(canvas, &lens, self, drone, viewer);
            self.draw_drone(canvas, &lens, drone, viewer);
            self.draw_pointer(canvas, &lens, viewer);
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![Gauge::new("Lit in 50 x 50", self.lit()), Gauge::maybe("Square", self.square())]
    }

    fn panel(&self, canvas: &mut Canvas, area: &mut Rect, _viewer: &mut Viewer) {
        let theme = canvas.theme;
        let is_ship = self.placement.is_steered;
        hardware::caption(canvas, area, if is_ship { "Ship" } else { "Drone" });
        let Cell { x, y } = if is_ship { self.placement.corner() } else { self.drone };
        let (state, colour) = match self.pulls_at(self.drone) {
            _ if is_ship => (ship::fit_label(self.fit()), theme.text),
            Some(true) => ("pulled".into(), theme.cool),
            Some(false) => ("empty".into(), theme.text),
            None => ("not probed".into(), theme.text),
        };
        canvas.paragraph(&format!("{x},{y}: {state}"), area, pen(12.0, colour));
        area.cut_top(8.0);
        if !self.edges.rows.is_empty() && area.h >= 80.0 {
            hardware::caption(canvas, area, "Whole beam");
            self.draw_overview(canvas, area.cut_top(area.w));
        }
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        match self.placement.is_steered {
            true => &[("Arrows", "nudge"), ("Drag", "the ship"), ("Wheel", "zoom")],
            false => &[("Arrows", "fly"), ("Click", "probe"), ("Wheel", "zoom")],
        }
    }

    fn hint(&self) -> Option<String> {
        Some(match self.fit() {
            ShipFit::Out(..200) => {
                "Nearly. The arrows nudge the ship; the beam is wider further out.".into()
            }
            ShipFit::Out(_) => {
                "Red is outside the beam. Drag the ship out to where it is wider.".into()
            }
            ShipFit::Loose(0) => "This is the target's row. Nudge the ship left.".into(),
            ShipFit::Loose(rows) => {
                format!("It fits. The target is the nearest fit, {rows} up from here.")
            }
            _ => "Drag the ship to the nearest place where it fits inside the beam.".into(),
        })
    }

    fn ending(&self) -> Option<Ending> {
        let Cell { x, y } = self.edges.ship?;
        Some(Ending::done("It fits", format!("Its corner is at {x},{y}.")))
    }
}

impl Beam {
    /// The cells that the view follows: the survey, then the front of the edge search, then the
    /// ship.
    fn view_target(&self, display: Rect) -> Rect {
        let front = Point::centre_of(self.edges.front());
        let whole = match self.edges.ship {
            Some(corner) => Rect::around(span(ship_bounds(corner)).centre(), SHIP_VIEW, SHIP_VIEW),
            None if self.is_ship_manual() && self.placement.chart.rows.is_empty() => PARKED_VIEW,
            None if self.is_ship_manual() => {
                let centre = span(ship_bounds(self.placement.corner())).centre();
                let start = |centre: f32| (centre - 0.5 * PLACEMENT_VIEW).max(-2.0 * STATION);
                rect(start(centre.x), start(centre.y), PLACEMENT_VIEW, PLACEMENT_VIEW)
            }
            None => {
                let side = (front.y.max(front.x) * 1.2).clamp(NEAR_VIEW, FAR_VIEW);
                let start = |front: f32| (front - 0.6 * side).max(-STATION - 1.0);
                rect(start(front.x), start(front.y), side, side)
            }
        };
        if self.placement.is_steered || self.edges.ship.is_some() && self.placement.is_at_solution()
        {
            return whole;
        }
        // The area is widened to the screen's shape, so that probing a visible cell does not move
        // the view.
        let shape = (display.w.max(1.0) / display.h.max(1.0)).clamp(0.25, 4.0);
        let whole = Rect::around(
            whole.centre(),
            whole.w.max(whole.h * shape),
            whole.h.max(whole.w / shape),
        );
        let drone = Rect::around(Point::centre_of(self.drone), 3.0, 3.0);
        let (x, y) = (whole.x.min(drone.x), whole.y.min(drone.y));
        rect(x, y, whole.right().max(drone.right()) - x, whole.bottom().max(drone.bottom()) - y)
    }

    fn fit(&self) -> ShipFit {
        self.placement.fit_at(self.placement.corner())
    }

    fn drone_at(&self, phase: f32) -> Point {
        let from = Point::centre_of(self.flown_from.unwrap_or(self.drone));
        from.toward(Point::centre_of(self.drone), phase)
    }

    fn draw_drone(&self, canvas: &mut Canvas, lens: &Lens, drone: Point, viewer: &mut Viewer) {
        let (theme, at, size) = (canvas.theme, lens.place(drone), drone_size(lens));
        let colour = if self.pulls_at(self.drone) == Some(true) { theme.cool } else { theme.warm };
        canvas.glow(at, 1.5 * size, colour.faded(0.5));
        canvas.figure(&SPRITES["drone"], at, size, 0.0, Colour::WHITE);
        let age = viewer.since_tick / PING_SECONDS;
        if self.flown_from.is_some() && age < 1.0 && viewer.is_on(Toggle::PARTICLES) {
            let side = size * (1.3 + 1.5 * ease(age));
            brackets(canvas, Rect::around(at, side, side), colour.faded(1.0 - age));
            viewer.moving = true;
        }
    }

    fn draw_pointer(&self, canvas: &mut Canvas, lens: &Lens, viewer: &Viewer) {
        let display = canvas.area();
        let Some(pointer) = viewer.pointer.filter(|&pointer| display.contains(pointer)) else {
            return;
        };
        let cell = lens.cell_at(pointer);
        let is_on_ship =
            self.is_ship_manual() && ship_bounds(self.placement.corner()).contains(cell);
        if !FIELD.contains(cell) || is_on_ship || viewer.carried.is_some() {
            return;
        }
        brackets(canvas, lens.square(cell).inset(-4.0), canvas.theme.text);
        let state =
            self.pulls_at(cell).map_or("not probed", |lit| if lit { "pulls" } else { "empty" });
        hardware::tag(
            canvas,
            pointer + point(0.0, -26.0),
            &format!("{},{} {state}", cell.x, cell.y),
        );
    }

    fn draw_overview(&self, canvas: &mut Canvas, area: Rect) {
        let (theme, display) = (canvas.theme, hardware::draw_display(canvas, area));
        let front = self.edges.front();
        let reach = (front.x.max(front.y) * 5 / 4).max(5 * SHIP);
        let whole = Bounds { min: Cell::default(), max: Cell::new(reach, reach) };
        let side = display.w.min(display.h) - 8.0;
        let lens = Lens::fixed(canvas, Rect::around(display.centre(), side, side), whole);
        canvas.clipped(display, |canvas| {
            field::draw_rows(canvas, &lens, &self.edges);
            let (marked, colour) = match self.edges.ship {
                Some(corner) => (ship_bounds(corner), theme.good),
                None => (Bounds::around(front), theme.warm),
            };
            brackets(canvas, lens.cover(marked).inset(-4.0), colour);
        });
    }
}

/// The drone is drawn larger than its cell, except when zoomed so far out that it would hide the
/// ship.
fn drone_size(lens: &Lens) -> f32 {
    if lens.cell * (SHIP as f32) < 50.0 { 11.0 } else { (2.0 * lens.cell).clamp(22.0, 44.0) }
}

fn draw_station(canvas: &mut Canvas, lens: &Lens) {
    let (station, dish) = (&SPRITES["station"], lens.place(Point::default()));
    let side = (STATION * lens.cell / station.width()).round().max(1.0) * station.width();
    canvas.glow(dish, side, canvas.theme.cool.faded(0.5));
    canvas.figure(station, dish - point(side, side) * 0.5, side, 0.0, Colour::WHITE);
}
