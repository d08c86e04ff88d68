//! Draws the route as text, coloured by function. Moves that no function covers are hidden until
//! the player asks for them.

use crate::device::Input;
use crate::device::camera::SHOW_ROUTE;
use crate::device::camera::route_match::RouteToken;
use crate::scene::paint::{Canvas, Colour, Rect, Theme, pen};
use crate::scene::{Click, Viewer, hardware};

/// The width of a turn, a two-digit distance and a space.
const COLUMNS_PER_STEP: usize = 4;

pub(super) fn colour_of(theme: &Theme, function: usize) -> Colour {
    [theme.warm, theme.good, theme.text][function]
}

pub(super) fn draw(
    canvas: &mut Canvas,
    area: &mut Rect,
    viewer: &mut Viewer,
    words: &[RouteToken],
    is_shown: bool,
) {
    let theme = canvas.theme;
    let mut header = area.cut_top(canvas.target_size(18.0));
    let button = { header }.cut_right(canvas.target_size(40.0));
    let is_hovered = viewer.hotspot(canvas, button, Click::Input(Input::Flip(SHOW_ROUTE.into())));
    let link = pen(11.0, if is_hovered { theme.warm } else { theme.cool }).bold().right();
    canvas.text(if is_shown { "HIDE" } else { "SHOW" }, button, link);
    header = Rect::around(header.centre(), header.w, 18.0);
    hardware::caption(canvas, &mut header, "The way round");

    let steps: Vec<&[RouteToken]> = words.split_inclusive(|word| !word.is_turn).collect();
    let width = area.w;
    let steps_per_row =
        |canvas: &Canvas, size| ((canvas.columns(width, size) + 1) / COLUMNS_PER_STEP).max(1);
    let fits = |&size: &f32| {
        steps.len().div_ceil(steps_per_row(canvas, size)) as f32 * canvas.line_height(size)
            <= area.h
    };
    let size = [14.0, 12.0, 10.0, 9.0].into_iter().find(fits).unwrap_or(8.0);
    let advance = canvas.advance(size);
    for steps in steps.chunks(steps_per_row(canvas, size)) {
        let mut row = area.cut_top(canvas.line_height(size));
        for step in steps {
            let mut slot = row.cut_left(COLUMNS_PER_STEP as f32 * advance);
            if !is_shown && step.iter().all(|word| word.function.is_none()) {
                canvas.plate(
                    slot.cut_left(slot.w.min(3.0 * advance)).pad(0.0, 3.0),
                    1.0,
                    theme.edge,
                );
                continue;
            }
            for word in *step {
                let (text, pen) = match word.function {
                    Some(function) => (&*word.text, pen(size, colour_of(theme, function)).bold()),
                    None => (if is_shown { &*word.text } else { "?" }, pen(size, theme.dim)),
                };
                canvas.text(text, slot, pen);
                slot.cut_left(text.len() as f32 * advance);
            }
        }
    }
}
