//! The tractor beam: a radar sweep from the station, the drone, and the ship that has to fit.

mod field;

use std::sync::LazyLock;

use super::look::ease;
use super::paint::{Align, Canvas, Colour, Point, Rect, Sheet, pen, point, rect};
use super::viewport::{Lens, span};
use super::{Click, Controls, Ending, Gauge, Look, Scene, Toggle, hardware};
use crate::device::beam::edges::SHIP;
use crate::device::beam::{Beam, FIELD, SURVEY};
use crate::device::grid::{Bounds, Cell};

static SPRITES: LazyLock<Sheet> =
    LazyLock::new(|| Sheet::parse(include_str!("../../../assets/sprites/beam.txt")));

/// In cells: the station's side, and the sides of the view at the start, at speed and at the end.
const STATION: f32 = 9.0;
const NEAR_VIEW: f32 = 63.0;
const FAR_VIEW: f32 = 420.0;
const SHIP_VIEW: f32 = 240.0;
const PING_SECONDS: f32 = 0.5;

impl Scene for Beam {
    fn draw(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        hardware::monitor(canvas, area, "Tractor beam scope", |canvas, glass| {
            let lens = look.lens(canvas, glass, self.subject(glass), 24.0);
            canvas.gradient(glass, canvas.theme.glass, canvas.theme.panel);
            hardware::stars(canvas, glass);
            field::draw(canvas, &lens, self, look.phase);
            draw_station(canvas, &lens);
            let drone = self.drone_at(look.phase);
            self.draw_ship(canvas, &lens, drone);
            self.draw_drone(canvas, &lens, drone, look);
            self.draw_pointer(canvas, &lens, look);
            hardware::scanlines(canvas, glass, look);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![
            Gauge::new("Lit in 50 x 50", self.lit()),
            Gauge::maybe("Square", self.square()),
            Gauge::new("Probes", self.probes),
        ]
    }

    fn panel(&self, canvas: &mut Canvas, mut area: Rect, _look: &mut Look) {
        let theme = canvas.theme;
        hardware::caption(canvas, &mut area, "Drone");
        let (state, colour) = match self.pulls_at(self.drone) {
            Some(true) => ("pulled", theme.cool),
            Some(false) => ("empty", theme.text),
            None => ("", theme.text),
        };
        let Cell { x, y } = self.drone;
        canvas.paragraph(&format!("{x},{y} {state}"), &mut area, pen(12.0, colour));
        area.cut_top(8.0);
        if !self.edges.rows.is_empty() && area.h >= 80.0 {
            hardware::caption(canvas, &mut area, "Whole beam");
            self.draw_overview(canvas, area.cut_top(area.w));
        }
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("Arrows", "fly"), ("Click", "probe"), ("Wheel", "zoom")]
    }

    fn hint(&self) -> Option<String> {
        Some("Click or use the arrows to probe. Tab finds where the ship fits.".into())
    }

    fn ending(&self) -> Option<Ending> {
        let Cell { x, y } = self.edges.ship?;
        Some(Ending::done("It fits", format!("Its corner is at {x},{y}. The wheel zooms out.")))
    }
}

impl Beam {
    /// What the view shows: the survey, then the head of the search, then the ship.
    fn subject(&self, glass: Rect) -> Rect {
        let front = Point::centre_of(self.edges.front());
        let whole = match self.edges.ship {
            Some(corner) => Rect::around(span(berth(corner)).centre(), SHIP_VIEW, SHIP_VIEW),
            None => {
                let side = (front.y.max(front.x) * 1.2).clamp(NEAR_VIEW, FAR_VIEW);
                let start = |front: f32| (front - 0.6 * side).max(-STATION - 1.0);
                rect(start(front.x), start(front.y), side, side)
            }
        };
        // A probe of a cell that is already on the glass must not move the view.
        let shape = (glass.w.max(1.0) / glass.h.max(1.0)).clamp(0.25, 4.0);
        let whole =
            Rect::around(whole.centre(), whole.w * shape.max(1.0), whole.h / shape.min(1.0));
        let drone = Rect::around(Point::centre_of(self.drone), 3.0, 3.0);
        let (x, y) = (whole.x.min(drone.x), whole.y.min(drone.y));
        rect(x, y, whole.right().max(drone.right()) - x, whole.bottom().max(drone.bottom()) - y)
    }

    fn drone_at(&self, phase: f32) -> Point {
        let from = Point::centre_of(self.flown_from.unwrap_or(self.drone));
        from.toward(Point::centre_of(self.drone), phase)
    }

    /// Until it fits, the ship is a ghost that follows the drone, over the square that does fit.
    fn draw_ship(&self, canvas: &mut Canvas, lens: &Lens, drone: Point) {
        let (theme, front, fits) = (canvas.theme, self.edges.front(), self.edges.ship.is_some());
        if !fits && front.y < SHIP + SURVEY.height() {
            return;
        }
        let lag =
            if self.drone == front { drone - Point::centre_of(front) } else { Point::default() };
        let corner = self.edges.ship.unwrap_or(Cell::new(front.x, front.y - SHIP + 1));
        let hull = lens.cover(berth(corner)).shifted(lag.x * lens.cell, lag.y * lens.cell);
        let (colour, label) = if fits {
            canvas.glow(hull.centre(), hull.w, theme.cool.faded(0.35));
            (theme.good, format!("{SHIP} x {SHIP} fits"))
        } else {
            let room = self.edges.room();
            let side = room as f32 * lens.cell;
            let fitting = rect(hull.x, hull.bottom() - side, side, side);
            canvas.fill(fitting, theme.warm.faded(0.25));
            canvas.outline(fitting, 1.0, theme.warm);
            (theme.warm, format!("room for {room}"))
        };
        let ship = &SPRITES["ship"];
        let width = canvas.cell_size(hull.inset(1.0), ship.width(), ship.height()) * ship.width();
        canvas.figure(
            ship,
            hull.centre(),
            width,
            0.0,
            Colour::WHITE.faded(if fits { 1.0 } else { 0.6 }),
        );
        canvas.outline(hull, 1.0, colour.faded(0.6));
        brackets(canvas, hull.inset(-2.0), colour);
        let beside = rect(hull.right() + 12.0, hull.y - 20.0, 200.0, 14.0).overlap(canvas.area());
        if beside.w > 110.0 && beside.h == 14.0 {
            canvas.heading(&label, beside, colour, Align::Left);
        }
    }

    fn draw_drone(&self, canvas: &mut Canvas, lens: &Lens, drone: Point, look: &mut Look) {
        let (theme, at, size) = (canvas.theme, lens.place(drone), drone_size(lens));
        let colour = if self.pulls_at(self.drone) == Some(true) { theme.cool } else { theme.warm };
        canvas.glow(at, 1.5 * size, colour.faded(0.5));
        canvas.figure(&SPRITES["drone"], at, size, 0.0, Colour::WHITE);
        let age = look.since_tick / PING_SECONDS;
        if self.flown_from.is_some() && age < 1.0 && look.is_on(Toggle::PARTICLES) {
            let side = size * (1.3 + 1.5 * ease(age));
            brackets(canvas, Rect::around(at, side, side), colour.faded(1.0 - age));
            look.moving = true;
        }
    }

    fn draw_pointer(&self, canvas: &mut Canvas, lens: &Lens, look: &mut Look) {
        let glass = canvas.area();
        look.hotspot(canvas, glass, Click::Cell(*lens));
        let Some(pointer) = look.pointer.filter(|&pointer| glass.contains(pointer)) else { return };
        let cell = lens.cell_at(pointer);
        if !FIELD.contains(cell) {
            return;
        }
        brackets(canvas, lens.square(cell).inset(-4.0), canvas.theme.text);
        let state =
            self.pulls_at(cell).map_or("click to probe", |lit| if lit { "pulls" } else { "empty" });
        hardware::tag(
            canvas,
            pointer + point(0.0, -26.0),
            &format!("{},{} {state}", cell.x, cell.y),
        );
    }

    fn draw_overview(&self, canvas: &mut Canvas, area: Rect) {
        let (theme, glass) = (canvas.theme, hardware::glass(canvas, area));
        let front = self.edges.front();
        let reach = (front.x.max(front.y) * 5 / 4).max(5 * SHIP);
        let whole = Bounds { min: Cell::default(), max: Cell::new(reach, reach) };
        let side = glass.w.min(glass.h) - 8.0;
        let lens = Lens::fixed(canvas, Rect::around(glass.centre(), side, side), whole);
        canvas.clipped(glass, |canvas| {
            field::draw_rows(canvas, &lens, &self.edges);
            let (marked, colour) = match self.edges.ship {
                Some(corner) => (berth(corner), theme.good),
                None => (Bounds::around(front), theme.warm),
            };
            brackets(canvas, lens.cover(marked).inset(-4.0), colour);
        });
    }
}

/// The cells that the ship takes up.
fn berth(corner: Cell) -> Bounds {
    Bounds { min: corner, max: Cell::new(corner.x + SHIP - 1, corner.y + SHIP - 1) }
}

/// It stays easy to see, until it would hide the ship.
fn drone_size(lens: &Lens) -> f32 {
    if lens.cell * (SHIP as f32) < 50.0 { 11.0 } else { (2.0 * lens.cell).clamp(22.0, 44.0) }
}

fn draw_station(canvas: &mut Canvas, lens: &Lens) {
    let (station, dish) = (&SPRITES["station"], lens.place(Point::default()));
    let side = (STATION * lens.cell / station.width()).round().max(1.0) * station.width();
    canvas.glow(dish, side, canvas.theme.cool.faded(0.5));
    canvas.figure(station, dish - point(side, side) * 0.5, side, 0.0, Colour::WHITE);
}

/// Marks the corners of `area`, as a sight does.
fn brackets(canvas: &mut Canvas, area: Rect, colour: Colour) {
    let arm = (area.w / 4.0).clamp(3.0, 16.0);
    for (x, inward_x) in [(area.x, arm), (area.right(), -arm)] {
        for (y, inward_y) in [(area.y, arm), (area.bottom(), -arm)] {
            canvas.line(point(x, y), point(x + inward_x, y), 2.0, colour);
            canvas.line(point(x, y), point(x, y + inward_y), 2.0, colour);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::golden::{assert_scene, played};

    #[test]
    fn the_survey_matches_its_golden_picture() {
        assert_scene("beam", &played("beam", false, &[], 140).view_of_device());
    }

    #[test]
    fn the_fitted_ship_matches_its_golden_picture() {
        assert_scene("beam-ship", &played("beam", true, &[], 10_000).view_of_device());
    }
}
