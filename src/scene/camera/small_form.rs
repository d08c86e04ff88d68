//! Draws the routine editor for a small screen: four lines and six keys, each large enough to tap.

use super::form;
use crate::device::camera::Camera;
use crate::device::camera::robot_move::NAMES;
use crate::device::camera::routine_form::{FEED, LABELS, MAIN};
use crate::scene::paint::{Canvas, MIN_TARGET, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

/// The width of the form where it stands beside the picture. It holds the longest line.
const COLUMN: f32 = 178.0;
/// In a lower area, as above a phone's keyboard, there is only the picture.
const MIN_HEIGHT: f32 = 210.0;

/// Draws in space cut from the bottom of `area`, or from the right of a wide one.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer, camera: &Camera) {
    if area.h < MIN_HEIGHT {
        return;
    }
    let columns = if area.w > 2.2 * COLUMN && area.w > area.h { 1 } else { 2 };
    let (line_rows, key_rows) = (FEED / columns, 2 / columns);
    let mut place = match columns {
        1 => area.cut_right(COLUMN),
        _ => area.cut_bottom(MIN_TARGET * (line_rows + key_rows) as f32),
    };
    let row = MIN_TARGET.min(place.h / (line_rows + key_rows) as f32);
    let (lines, active) = (form::lines_as_typed(camera, viewer), form::active_line(camera));
    let slots = place.cut_top(row * line_rows as f32);
    for (index, slot) in slots.grid(columns, line_rows, 0.0).enumerate() {
        form::choose(camera, index).map(|click| viewer.hotspot(canvas, slot, click));
        draw_line(canvas, slot, index, &lines[index], active == Some(index));
    }

    let (theme, is_open, cursor) = (canvas.theme, camera.question().is_some(), camera.form.cursor);
    let calls = NAMES.map(|name| (name, Some(form::append(&lines, MAIN, name)), theme.cool));
    let others = [
        ("⌫", lines.get(cursor).and_then(|line| form::erase(line, cursor)), theme.text),
        ("Go", Some(Click::Line("y".into())), theme.warm),
        ("Fast", Some(Click::Line("n".into())), theme.warm),
    ];
    let keys = place.cut_top(row * key_rows as f32);
    for ((label, click, ink), key) in
        calls.into_iter().chain(others).zip(keys.grid(3 * columns, key_rows, 0.0))
    {
        hardware::key(canvas, key, viewer, label, click.filter(|_| is_open), ink);
    }
}

fn draw_line(canvas: &mut Canvas, area: Rect, index: usize, line: &str, is_active: bool) {
    let theme = canvas.theme;
    let (colour, count, count_colour) = form::describe(theme, index, line);
    canvas.framed(area, theme.display, if is_active { colour } else { theme.edge });
    let mut inside = area.inset(2.0);
    let title = inside.cut_top(inside.h / 2.0).pad(2.0, 0.0);
    let label = format!("{}{}", if is_active { "▶ " } else { "" }, LABELS[index]);
    canvas.text(&label, title, pen(14.0, if is_active { colour } else { theme.dim }));
    canvas.text(&count, title, pen(14.0, count_colour).right());
    canvas.text(line, inside, pen(14.0, colour).bold());
}
