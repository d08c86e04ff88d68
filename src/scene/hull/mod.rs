//! The hull: bare plating, the paint going on, and at the end any letters that it spells.

mod robot;
#[cfg(test)]
mod tests;

use super::paint::{Align, Canvas, Colour, Point, Rect, point, rect, rgb};
use super::viewer::ease;
use super::viewport::{Lens, span};
use super::{Ending, Gauge, Scene, Viewer, grid_bitmap, hardware};
use crate::device::grid::{Bounds, Cell};
use crate::device::hull::{Hull, WET_PANELS, WHITE};
use robot::{RobotPose, SPRITES};

const PLATING: Colour = rgb(0x26345a);
const BLACK_PAINT: Colour = rgb(0x0b0f1c);
const WHITE_PAINT: Colour = rgb(0xe9f1ff);
/// The colours of a bare, a black and a white panel.
const PAINT_COLOURS: [Colour; 3] = [PLATING, BLACK_PAINT, WHITE_PAINT];
/// A panel smaller than this many points is drawn without a sprite.
const SMALLEST_SPRITE: f32 = 16.0;
const LARGEST_PANEL: f32 = 80.0;
/// The fraction of a move that is spent painting. In the rest the robot turns and flies on.
const PAINTING: f32 = 0.55;
/// Moves closer together than this are drawn as one continuous spray.
const SPRAY_SECONDS: f32 = 0.04;
const REVEAL_SECONDS: f32 = 1.0;

impl Scene for Hull {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        hardware::monitor(canvas, area, "Hull camera", |canvas, display| {
            let lettering = self.lettering();
            let world = match &lettering {
                Some((_, bounds)) => span(*bounds).inset(-1.5),
                None => span(self.bounds()).inset(-2.0),
            };
            let lens = viewer.lens(canvas, display, world, LARGEST_PANEL);
            canvas.gradient(display, PLATING, PLATING.toward(BLACK_PAINT, 0.3));
            self.draw_panels(canvas, &lens);
            match lettering {
                Some((text, bounds)) => self.draw_lettering(canvas, &lens, &text, bounds, viewer),
                None => self.draw_painting(canvas, &lens, viewer),
            }
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        let done = self.percent_done().map(|percent| Gauge::new("Done", format!("{percent}%")));
        let letters = self.letters().map(|letters| Gauge::new("Letters", letters));
        done.into_iter().chain([Gauge::new("Painted", self.painted())]).chain(letters).collect()
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("Wheel", "zoom")]
    }

    fn ending(&self) -> Option<Ending> {
        let detail = match self.letters() {
            Some(letters) => format!("The hull reads {letters}."),
            None => format!("{} panels in {} moves.", self.painted(), self.moves),
        };
        Some(Ending { result: self.letters(), ..Ending::done("Painted", detail) })
    }
}

impl Hull {
    /// The letters of a finished painting, and the bounds of its white panels.
    fn lettering(&self) -> Option<(String, Bounds)> {
        let text = self.is_done.then(|| self.letters())??;
        let mut white = self.white_in(self.bounds());
        let first = Bounds::around(white.next()?);
        Some((text, white.fold(first, Bounds::including)))
    }

    fn white_in(&self, area: Bounds) -> impl Iterator<Item = Cell> {
        self.panels.cells_in(area).filter(|&(_, paint)| paint == WHITE).map(|(cell, _)| cell)
    }

    fn draw_panels(&self, canvas: &mut Canvas, lens: &Lens) {
        if self.is_white(Cell::default()) {
            canvas.fill(lens.square(Cell::default()), WHITE_PAINT);
        }
        if lens.cell < SMALLEST_SPRITE {
            grid_bitmap::draw(
                canvas,
                lens,
                &self.panels,
                &[PLATING.faded(0.0), BLACK_PAINT, WHITE_PAINT],
            );
            return grid_bitmap::draw_grid_lines(canvas, lens, rgb(0x141c33).faded(0.6));
        }
        grid_bitmap::draw_grid_lines(canvas, lens, rgb(0x141c33));
        for (cell, paint) in self.panels.cells_in(lens.visible()) {
            canvas.stretch(&SPRITES["panel"], lens.square(cell), paint_colour(paint));
        }
    }

    /// The robot sprays the panel that it has just left, and then flies to the one that it is on.
    fn draw_painting(&self, canvas: &mut Canvas, lens: &Lens, viewer: &Viewer) {
        let wet = if self.is_done { &[][..] } else { &self.wet[..] };
        for (age, &cell) in wet.iter().rev().enumerate() {
            let sheen = 0.45 * (1.0 - age as f32 / WET_PANELS as f32);
            canvas.stretch(&SPRITES["sheen"], lens.square(cell), canvas.theme.cool.faded(sheen));
        }
        let (here, last) = (lens.square(self.robot), wet.last().copied());
        let left = last.map_or(here, |cell| lens.square(cell));
        let phase = if last.is_some() { viewer.phase } else { 1.0 };
        if phase < PAINTING {
            let unpainted = { left }.cut_right(left.w * (1.0 - phase / PAINTING));
            canvas.fill(unpainted, paint_colour(self.painted_over));
        }
        let flown = ease((phase - PAINTING) / (1.0 - PAINTING));
        let target = left.centre().toward(here.centre(), flown);
        let turned_from = if self.turned_right { self.facing.left() } else { self.facing.right() };
        let gaze = if phase < PAINTING { turned_from } else { self.facing };
        if !self.is_done && lens.cell >= SMALLEST_SPRITE {
            let (arrow, warm) = (&SPRITES["arrow"], canvas.theme.warm);
            canvas.figure(arrow, target, 0.4 * lens.cell, gaze.angle(), warm);
        }
        let is_spraying = last.is_some() && (phase < PAINTING || viewer.since_tick < SPRAY_SECONDS);
        let sweep = if phase < PAINTING { phase / PAINTING - 0.5 } else { 0.0 };
        let pose = RobotPose {
            nozzle: target - point(0.45, 0.55) * lens.cell.max(24.0),
            gaze: (!self.is_done).then_some(gaze),
            paint: last.map_or(WHITE_PAINT, |cell| paint_colour(self.panels.get(cell))),
            spray: is_spraying.then(|| Rect::around(target, lens.cell, lens.cell)),
            sweep,
            frame: self.moves.wrapping_mul(8).wrapping_add((8.0 * phase) as u64),
        };
        robot::draw(canvas, lens.cell, &pose);
    }

    /// Darkens everything but the letters, and moves the robot above them.
    fn draw_lettering(
        &self,
        canvas: &mut Canvas,
        lens: &Lens,
        text: &str,
        bounds: Bounds,
        viewer: &mut Viewer,
    ) {
        let (theme, display, sign) = (canvas.theme, canvas.area(), lens.cover(bounds));
        let shown = ease(viewer.since_tick / REVEAL_SECONDS);
        viewer.moving |= shown < 1.0;
        canvas.fill(display, BLACK_PAINT.faded(0.9 * shown));
        let squares = || self.white_in(bounds).map(|cell| lens.square(cell));
        for square in squares() {
            canvas.glow(square.centre(), 2.5 * lens.cell, theme.cool.faded(0.2 * shown));
        }
        squares().for_each(|square| canvas.fill(square, WHITE_PAINT));

        let below = rect(display.x, sign.bottom(), display.w, display.bottom() - sign.bottom());
        let caption = Rect::around(below.centre(), 0.8 * below.w, (0.4 * below.h).min(56.0));
        canvas.heading(text, caption, theme.warm.faded(shown), Align::Centre);
        let resting_place = point(sign.centre().x + 30.0, sign.y - lens.cell.max(12.0));
        let nozzle = lens.place(Point::centre_of(self.robot)).toward(resting_place, shown);
        let pose =
            RobotPose { nozzle, gaze: None, paint: WHITE_PAINT, spray: None, sweep: 0.0, frame: 0 };
        robot::draw(canvas, sign.h / 1.5, &pose);
    }
}

fn paint_colour(paint: u8) -> Colour {
    PAINT_COLOURS.get(usize::from(paint)).copied().unwrap_or(PLATING)
}
