//! What the pointer shows on a scaffold: a stretch's turn and length, and a crossing's place.

use super::form;
use crate::device::camera::Camera;
use crate::device::camera::robot_move::NAMES;
use crate::device::camera::route_match::Stretch;
use crate::device::camera::routine_form::{FEED, MAIN};
use crate::device::camera::scaffold::is_crossing;
use crate::device::grid::Bounds;
use crate::scene::Viewer;
use crate::scene::paint::{Canvas, Point, Rect, pen, point};
use crate::scene::viewport::Lens;

/// How far a stretch's target reaches past its sides, in cells. Stretches are at least a cell apart.
const REACH: f32 = 0.45;
const TAG_TEXT: f32 = 14.0;

pub(super) fn draw(
    canvas: &mut Canvas,
    lens: &Lens,
    viewer: &mut Viewer,
    camera: &Camera,
    stretches: &[Stretch],
) {
    let (lines, cursor) = (form::lines_as_typed(camera, viewer), camera.form.cursor);
    let mut hovered = None;
    // A corner belongs to the stretch that ends there, so the earlier ones lie on top.
    for stretch in stretches.iter().rev() {
        let area = lens.cover(Bounds::between(stretch.from, stretch.to));
        let target = area.inset(-REACH * lens.cell).overlap(canvas.area());
        let click = match cursor {
            MAIN | FEED => stretch.function.map(|it| form::append(&lines, MAIN, NAMES[it])),
            _ => Some(form::append(&lines, cursor, &stretch.moves)),
        };
        if let Some(click) = click {
            viewer.hotspot(canvas, target, click);
        }
        if viewer.pointer.is_some_and(|pointer| target.contains(pointer)) {
            hovered = Some((area, &stretch.moves));
        }
    }
    let Some(pointer) = viewer.pointer.filter(|&at| canvas.area().contains(at)) else { return };
    let cell = lens.cell_at(pointer);
    let crossing =
        is_crossing(&camera.frame, cell).then(|| format!("column {}, row {}", cell.x, cell.y));
    if let Some((area, _)) = hovered {
        canvas.outline(area.inset(-2.0), 2.0, canvas.theme.text);
    }
    let texts: Vec<String> = hovered.map(|it| it.1.clone()).into_iter().chain(crossing).collect();
    if !texts.is_empty() {
        draw_tag(canvas, pointer, &texts.join(" · "));
    }
}

fn draw_tag(canvas: &mut Canvas, pointer: Point, text: &str) {
    let (theme, bounds) = (canvas.theme, canvas.area());
    let (width, height) = (canvas.text_width(text, TAG_TEXT) + 14.0, 24.0);
    let x = pointer.x.min(bounds.right() - width / 2.0).max(bounds.x + width / 2.0);
    let y = pointer.y + if pointer.y - 1.5 * height < bounds.y { 1.5 * height } else { -height };
    let tag = Rect::around(point(x.round(), y.round()), width, height);
    canvas.framed(tag, theme.panel, theme.text);
    canvas.text(text, tag, pen(TAG_TEXT, theme.text).bold().centred());
}
