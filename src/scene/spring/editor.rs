//! Draws the script editor: fifteen numbered lines, and the buttons that send or clear them.

use crate::device::Input;
use crate::device::grid::Cell;
use crate::device::spring::Spring;
use crate::device::spring::script::{Gait, MAX_LINES, SpringInstruction};
use crate::scene::paint::{Align, Canvas, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, spring: &Spring) {
    let theme = canvas.theme;
    hardware::casing(canvas, area);
    let mut inside = area.inset(12.0);
    let title = inside.cut_top(14.0).pad(2.0, 0.0);
    canvas.heading("Script", title, theme.dim, Align::Left);
    let count = format!("{}/{MAX_LINES}", spring.script.lines().len());
    canvas.text(&count, title, pen(12.0, theme.dim).bold().right());
    inside.cut_top(6.0);

    let mut buttons = inside.cut_bottom(if inside.h > 400.0 { 32.0 } else { 24.0 });
    let width = canvas.snap((buttons.w - 8.0) / 3.0);
    for word in [Gait::Walk.word(), Gait::Run.word(), "NEW"] {
        let button = buttons.cut_left(width);
        buttons.cut_left(4.0);
        let is_hovered = viewer.hotspot(canvas, button, Click::Line(word.into()));
        let colour = if Gait::named(word).is_some() { theme.warm } else { theme.dim };
        canvas.framed(button, if is_hovered { theme.edge } else { theme.panel }, colour);
        canvas.text(word, button, pen(13.0, colour).bold().centred());
    }
    inside.cut_bottom(6.0);

    let mut display = hardware::draw_display(canvas, inside).pad(0.0, 2.0);
    let height = display.h / MAX_LINES as f32;
    for index in 0..MAX_LINES {
        draw_line(canvas, display.cut_top(height), viewer, spring, index);
    }
}

fn draw_line(
    canvas: &mut Canvas,
    mut row: Rect,
    viewer: &mut Viewer,
    spring: &Spring,
    index: usize,
) {
    let theme = canvas.theme;
    let line = spring.script.lines().get(index);
    let size = (row.h - 3.0).clamp(9.0, 16.0).floor().min((row.w / 11.0).floor());
    let is_current = index == spring.cursor();
    let is_hovered =
        viewer.hotspot(canvas, row, Click::Input(Input::Point(Cell::new(0, index as i64))));
    if is_current || is_hovered && line.is_some() {
        canvas.fill(row, if is_current { theme.casing } else { theme.panel });
    }
    canvas.fill(row.cut_left(3.0), theme.warm.faded(f32::from(u8::from(is_current))));
    let number =
        pen(size.min(12.0), if line.is_some() || is_current { theme.dim } else { theme.edge });
    canvas.text(&(index + 1).to_string(), row.cut_left(20.0), number.right());
    row.cut_left(8.0);

    if line.is_some() && (is_current || is_hovered) {
        let button = row.cut_right(20.0);
        let is_aimed_at = viewer.hotspot(canvas, button, Click::Line((index + 1).to_string()));
        canvas.text(
            "×",
            button,
            pen(size, if is_aimed_at { theme.bad } else { theme.dim }).bold().centred(),
        );
    }
    if is_current && viewer.typed.starts_with(char::is_alphabetic) {
        return canvas.text(&viewer.typed.to_ascii_uppercase(), row, pen(size, theme.text));
    }
    let Some(line) = line else { return };
    if SpringInstruction::parse(line, Gait::Run).is_err() {
        canvas.text("!", row.cut_right(14.0), pen(size, theme.bad).bold().centred());
        let underline = Rect::around(row.centre(), row.w, size + 2.0).cut_bottom(1.0);
        canvas.fill({ underline }.cut_left(canvas.text_width(line, size)), theme.bad);
        return canvas.text(line, row, pen(size, theme.bad).bold());
    }
    for (place, word) in line.split(' ').enumerate() {
        let (columns, colour) = match word {
            _ if place == 0 => (4.0, theme.text),
            "T" | "J" => (2.0, theme.warm),
            _ => (2.0, theme.cool),
        };
        canvas.text(word, row.cut_left(columns * canvas.advance(size)), pen(size, colour).bold());
    }
    if SpringInstruction::parse(line, Gait::Walk).is_err() && row.w > 24.0 {
        canvas.text("run", row.pad(2.0, 0.0), pen(10.0, theme.dim).right());
    }
}
