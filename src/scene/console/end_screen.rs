//! The screen of a game that is won: its codes, which a click copies.

use crate::device::adventure::{Adventure, Code};
use crate::device::guide::KnownGame;
use crate::runtime::AidCommand;
use crate::scene::paint::{Align, Canvas, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

const WIDEST: f32 = 340.0;
const MIN_ROW_HEIGHT: f32 = 14.0;
const BUTTON: f32 = 28.0;
/// The height of all but the rows of codes.
const FIXED_HEIGHT: f32 = 176.0;

/// A sentence on what the player has found.
pub(super) fn result(adventure: &Adventure) -> String {
    let (rooms, found) = (adventure.map.visited(), adventure.good_codes().count());
    match (KnownGame::of(adventure), adventure.codes.last()) {
        (Some(KnownGame::Ship), Some(password)) => format!("The password is {}.", password.text),
        (Some(game @ KnownGame::Lighthouse), _) => {
            format!("The Light is shown. You found {found} of the {} tallies.", game.codes())
        }
        _ => format!("You saw {rooms} rooms."),
    }
}

/// What is left to do, if anything.
fn advice(adventure: &Adventure) -> &'static str {
    let (codes, found) = (&adventure.codes, adventure.good_codes().count());
    match KnownGame::of(adventure) {
        _ if codes.iter().any(is_unfinished) => "The last code needs one more\nstep. /hint has it.",
        Some(game @ KnownGame::Lighthouse) if found < game.codes() => {
            "For the other tallies, undo\nand ask for /hint tallies."
        }
        Some(game) if found < codes.len().min(game.codes()) => {
            "The beach's code was wrong.\n/hint says how to mend it."
        }
        _ => "",
    }
}

fn is_unfinished(code: &Code) -> bool {
    code.unmirrored() != code.revealed_text()
}

pub(super) fn draw(canvas: &mut Canvas, display: Rect, viewer: &mut Viewer, adventure: &Adventure) {
    let (theme, game, advice) = (canvas.theme, KnownGame::of(adventure), advice(adventure));
    let best = |code: &Code| code.revealed_text().unwrap_or_else(|| code.text.clone());
    let codes: Vec<String> = adventure.good_codes().map(best).collect();
    let count = codes.len().max(1) as f32;
    let is_roomy =
        display.h >= FIXED_HEIGHT - BUTTON + canvas.target_size(BUTTON) + MIN_ROW_HEIGHT * count;
    let (size, button) = (if canvas.is_small() { 14.0 } else { 11.0 }, canvas.target_size(BUTTON));
    let line = canvas.line_height(size);
    let advice_height = line * advice.lines().count() as f32;
    let fixed_height =
        if is_roomy { FIXED_HEIGHT - BUTTON + button } else { button + 16.0 + advice_height };
    let row = ((display.h - fixed_height) / count)
        .floor()
        .clamp(MIN_ROW_HEIGHT, canvas.target_size(30.0));
    let height = (fixed_height + row * count).min(display.h);
    hardware::stars(canvas, display);
    let mut area =
        Rect::around(display.centre(), WIDEST.min(display.w - 20.0), height).pad(0.0, 4.0);
    if is_roomy {
        let (first, second, noun) = match game {
            Some(KnownGame::Challenge) => ("Challenge", "complete", "codes"),
            Some(KnownGame::Lighthouse) => ("Light", "shown", "tallies"),
            Some(KnownGame::Ship) => ("Password", "found", "password"),
            None => ("You have", "won", "codes"),
        };
        canvas.heading(first, area.cut_top(21.0), theme.good, Align::Centre);
        area.cut_top(6.0);
        canvas.heading(second, area.cut_top(21.0), theme.good, Align::Centre);
        let all = game.map(KnownGame::codes).filter(|&all| all > codes.len());
        let of_all = all.map_or(String::new(), |all| format!(" of {all}"));
        let summary = format!("{} rooms, {}{of_all} {noun}", adventure.map.visited(), codes.len());
        canvas.text(&summary, area.cut_top(28.0), pen(12.0, theme.dim).centred());
        let style = pen(size, theme.dim).centred();
        let prompt = format!("{} a code to copy it.", viewer.click_or_tap());
        canvas.text(&prompt, area.cut_bottom(line + 8.0), style);
    }
    let mut buttons = area.cut_bottom(button).pad((area.w - 220.0).max(0.0) / 2.0, 0.0);
    let (width, map) = (buttons.w / 2.0, Click::Command(AidCommand::Map(None).into()));
    for (label, click) in [("Copy all", Click::Copy(codes.join("\n"))), ("The map", map)] {
        let button = buttons.cut_left(width).pad(3.0, 0.0);
        let hovered = viewer.key(canvas, button, label, click);
        canvas.framed(button, theme.casing, if hovered { theme.warm } else { theme.edge });
        canvas.text(label, button, pen(size.max(13.0), theme.text).centred());
    }
    area.cut_bottom(6.0);
    canvas.paragraph(advice, &mut area.cut_bottom(advice_height), pen(size, theme.text).centred());
    let rows = (1..).zip(&codes).zip(adventure.good_codes());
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
