//! The overlay on the game: the ball's path and the landing marker.

use std::f32::consts::PI;

use super::sprites::SPRITES;
use crate::device::arcade::forecast::{FlightEnd, Forecast};
use crate::device::arcade::screen::Paddle;
use crate::device::grid::{Bounds, Cell};
use crate::scene::paint::{Canvas, Colour, Rect, point};
use crate::scene::viewport::Lens;

/// Of a long path, only this many steps at either end are drawn.
const PATH_ENDS: usize = 30;

pub(super) fn draw_path(forecast: &Forecast, canvas: &mut Canvas, lens: &Lens) {
    let size = canvas.pitch(lens.cell / 6.0);
    for (step, &cell) in forecast.path.iter().enumerate().skip(1) {
        let from_an_end = step.min(forecast.path.len() - step);
        if from_an_end < PATH_ENDS {
            let colour =
                canvas.theme.text.faded(0.8 * (1.0 - from_an_end as f32 / PATH_ENDS as f32));
            canvas.fill(Rect::around(lens.square(cell).centre(), size, size), colour);
        }
    }
}

/// Outlines where the paddle should be. Under it go arrows or a check mark; a certain miss gets a
/// cross.
pub(super) fn draw_marker(forecast: &Forecast, paddle: Paddle, canvas: &mut Canvas, lens: &Lens) {
    let (theme, column) = (canvas.theme, paddle.middle().x);
    let Some(marker) = forecast.marker(column) else {
        if let Some(landing) = forecast.path.back().filter(|_| forecast.end == FlightEnd::Miss) {
            let at = lens.square(Cell::new(landing.x, paddle.row)).centre();
            canvas.figure(&SPRITES["cross"], at, lens.cell, 0.0, theme.bad);
        }
        return;
    };
    let is_in_place = forecast.distance_to_catch(column) == Some(0);
    let colour = if is_in_place { theme.good } else { theme.warm };
    let [left, right] =
        [paddle.left, paddle.right].map(|x| Cell::new(x + marker - column, paddle.row));
    let frame = lens.cover(Bounds::between(left, right)).inset(-canvas.pitch(lens.cell / 6.0));
    let height = if is_in_place { 3.0 } else { 6.0 } * lens.cell;
    let beam = Rect { y: frame.y - height, h: height, ..frame };
    canvas.gradient(beam, colour.faded(0.0), colour.faded(if is_in_place { 0.3 } else { 0.6 }));
    canvas.outline(frame, lens.cell / 8.0, colour);
    let under =
        |x: i64| lens.square(Cell::new(x, paddle.row + 1)).centre() + point(0.0, lens.cell / 8.0);
    if is_in_place {
        return canvas.figure(&SPRITES["tick"], under(marker), 0.7 * lens.cell, 0.0, colour);
    }
    let (way, angle) = if marker > column { (1, 0.0) } else { (-1, PI) };
    for step in 0..(marker - column).abs() {
        let at = under(column + way * step) - point(0.0, lens.cell / 4.0);
        canvas.figure(&SPRITES["chevron"], at, 0.5 * lens.cell, angle, colour.faded(0.8));
    }
}

/// Highlights the column under the pointer.
pub(super) fn draw_aim(aim: i64, bounds: Bounds, canvas: &mut Canvas, lens: &Lens) {
    let x = aim.clamp(bounds.min.x, bounds.max.x);
    let column = lens.cover(Bounds::between(Cell::new(x, 0), Cell::new(x, bounds.max.y)));
    canvas.gradient(column, Colour::WHITE.faded(0.0), Colour::WHITE.faded(0.12));
}
