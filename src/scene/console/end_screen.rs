//! The screen at the end of a game that does not halt: its codes, which a click copies.

use crate::device::adventure::{Adventure, Code};
use crate::scene::paint::{Align, Canvas, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

const WIDEST: f32 = 340.0;
const MIN_ROW_HEIGHT: f32 = 14.0;
const BUTTON: f32 = 28.0;
const ADVICE_SIZE: f32 = 11.0;
/// The height of all but the rows of codes.
const FIXED_HEIGHT: f32 = 176.0;

pub(super) fn draw(canvas: &mut Canvas, display: Rect, viewer: &mut Viewer, adventure: &Adventure) {
    let theme = canvas.theme;
    let best = |code: &Code| code.revealed_text().unwrap_or_else(|| code.text.clone());
    let codes: Vec<String> = adventure.codes.iter().map(best).collect();
    let count = codes.len().max(1) as f32;
    let is_roomy = display.h >= FIXED_HEIGHT + MIN_ROW_HEIGHT * count;
    let is_unfinished = |code: &Code| code.unmirrored() != code.revealed_text();
    let (advice, colour) = match adventure.codes.iter().any(is_unfinished) {
        true => ("The last code needs one more\nstep. /hint has it.", theme.text),
        false => ("The last is turned round.", theme.dim),
    };
    let line = canvas.line_height(ADVICE_SIZE);
    let advice_height = line * advice.lines().count() as f32;
    let fixed_height = if is_roomy { FIXED_HEIGHT } else { BUTTON + 16.0 + advice_height };
    let row = ((display.h - fixed_height) / count).floor().clamp(MIN_ROW_HEIGHT, 30.0);
    let height = (fixed_height + row * count).min(display.h);
    hardware::stars(canvas, display);
    let mut area =
        Rect::around(display.centre(), WIDEST.min(display.w - 20.0), height).pad(0.0, 4.0);
    if is_roomy {
        canvas.heading("Challenge", area.cut_top(21.0), theme.good, Align::Centre);
        area.cut_top(6.0);
        canvas.heading("complete", area.cut_top(21.0), theme.good, Align::Centre);
        let summary = format!("{} rooms, {} codes", adventure.map.visited(), codes.len());
        canvas.text(&summary, area.cut_top(28.0), pen(12.0, theme.dim).centred());
        let style = pen(ADVICE_SIZE, theme.dim).centred();
        canvas.text("Click a code to copy it.", area.cut_bottom(line + 8.0), style);
    }
    let button = area.cut_bottom(BUTTON).pad((area.w - 130.0).max(0.0) / 2.0, 0.0);
    let hovered = viewer.hotspot(canvas, button, Click::Copy(codes.join("\n")));
    canvas.framed(button, theme.casing, if hovered { theme.warm } else { theme.edge });
    canvas.text("Copy all", button, pen(13.0, theme.text).centred());
    area.cut_bottom(6.0);
    canvas.paragraph(
        advice,
        &mut area.cut_bottom(advice_height),
        pen(ADVICE_SIZE, colour).centred(),
    );
    let rows = (1..).zip(&codes).zip(&adventure.codes);
    for ((number, code), found) in rows.take((area.h / row + 0.01) as usize) {
        let strip = area.cut_top(row);
        if viewer.hotspot(canvas, strip, Click::Copy(code.clone())) {
            canvas.plate(strip, 2.0, theme.casing);
        }
        let colour = if is_unfinished(found) { theme.dim } else { theme.warm };
        let style = pen((row - 4.0).min(17.0), colour).bold().centred();
        canvas.text(&format!("{number}. {code}"), strip, style);
    }
}
