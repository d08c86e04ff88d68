//! Draws each known course after a win, with the droid's path over it.

use crate::device::spring::Spring;
use crate::device::spring::course::{Course, JUMP};
use crate::device::spring::script::SpringInstruction;
use crate::scene::curve::Curve;
use crate::scene::hardware;
use crate::scene::paint::{Align, Canvas, Rect, pen, point, rect};

/// The height of a course's row and the gap between its columns, in tiles.
const ROWS: f32 = 3.6;
const GAP: f32 = 2.0;
const LARGEST_TILE: f32 = 22.0;

pub(super) fn draw(canvas: &mut Canvas, display: Rect, spring: &Spring) {
    let (theme, courses) = (canvas.theme, &spring.crossed);
    hardware::stars(canvas, display);
    let mut area = display.pad(14.0, 10.0);
    let mut title = area.cut_top(if display.h > 300.0 { 28.0 } else { 14.0 });
    title.cut_left(canvas.heading("Across", title, theme.good, Align::Left) + 12.0);
    let holes: u32 = courses.iter().map(|course| course.gaps()).sum();
    let count = format!("{holes} hole{} that it crossed", if holes == 1 { "" } else { "s" });
    canvas.text(&count, title, pen(12.0, theme.dim));

    let length = courses.iter().map(|course| course.width()).max().unwrap_or(1) as f32 + GAP;
    let tile_for = |columns: usize| {
        let rows = courses.len().div_ceil(columns) as f32;
        (area.w / (columns as f32 * length - GAP)).min(area.h / (rows * ROWS)).min(LARGEST_TILE)
    };
    let columns = (1..=4).rev().max_by(|&a, &b| tile_for(a).total_cmp(&tile_for(b))).unwrap_or(1);
    let tile = tile_for(columns).floor().max(1.0);
    let left = area.centre().x - (columns as f32 * length - GAP) * tile / 2.0;
    let top = area.centre().y - courses.len().div_ceil(columns) as f32 * ROWS * tile / 2.0;
    let code = spring.tried_code();
    for (index, &course) in courses.iter().enumerate() {
        let (column, row) = ((index % columns) as f32, (index / columns + 1) as f32);
        let first =
            rect(left + column * length * tile, top + (row * ROWS - 1.0) * tile, tile, tile);
        draw_course(canvas, first, course, &code);
    }
}

/// `first` is the tile that the droid starts on.
fn draw_course(canvas: &mut Canvas, first: Rect, course: Course, code: &[SpringInstruction]) {
    let (theme, tile) = (canvas.theme, |x: u32| first.shifted(x as f32 * first.w, 0.0));
    for x in 0..course.width() {
        if course.is_hole(x) {
            canvas.gradient(tile(x), theme.bad.faded(0.0), theme.bad.faded(0.5));
        } else {
            canvas.gradient(tile(x).pad(0.5, 0.0), theme.dim, theme.edge);
        }
    }
    let foot = |x: u32| point(tile(x).centre().x, first.y - 2.0);
    let (mut x, thickness) = (0, (first.w / 8.0).max(1.0));
    while x + 1 < course.width() {
        let to = x + course.stride(code, x);
        if to - x == JUMP && to < course.width() {
            let control = foot(x).toward(foot(to), 0.5) - point(0.0, 3.6 * first.h);
            Curve { from: foot(x), control, to: foot(to) }.draw(canvas, 10, thickness, theme.warm);
        } else {
            canvas.line(
                foot(x),
                foot(to.min(course.width() - 1)),
                thickness,
                theme.warm.faded(0.5),
            );
        }
        x = to;
    }
}
