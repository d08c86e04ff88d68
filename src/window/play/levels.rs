//! A program's levels: their row in the title bar, and the words for one that is solved.

use std::cmp::Ordering;

use crate::runtime::{HistoryCommand, LevelProgress, View};
use crate::scene::paint::{Rect, pen};
use crate::window::ui::{SMALL_TEXT, Ui};

const KEY: f32 = 22.0;

/// A key for each level that fits, and the par of the one in play or under the pointer.
pub(super) fn draw_row(ui: &mut Ui, mut area: Rect, view: &View, ladder: &LevelProgress) {
    const ROOM_FOR_PAR: f32 = 130.0;
    let theme = ui.canvas.theme;
    area.cut_left(12.0);
    if area.w > ROOM_FOR_PAR + 50.0 + KEY * ladder.count() as f32 {
        ui.canvas.text("LEVEL", area.cut_left(44.0), pen(11.0, theme.dim).bold());
    }
    let room = (((area.w - ROOM_FOR_PAR) / KEY) as u32).clamp(1, ladder.count());
    let first = ladder.level.saturating_sub(room / 2).clamp(1, ladder.count() - room + 1);
    let mut described = ladder.level;
    for level in first..first + room {
        let key = Rect::around(area.cut_left(KEY).centre(), KEY - 3.0, KEY - 2.0);
        let is_hovered = ui.target(key, HistoryCommand::Level(level));
        let (fill, ink) = match ladder.marks.get(&level) {
            None => (theme.glass, theme.dim),
            Some(mark) if mark.aided => (theme.edge, theme.text),
            Some(mark) if Some(mark.cost) <= ladder.levels.par(level) => (theme.warm, theme.glass),
            Some(_) => (theme.good, theme.glass),
        };
        ui.canvas.framed(key, fill, if is_hovered { theme.text } else { theme.edge });
        ui.canvas.text(&level.to_string(), key, pen(SMALL_TEXT, ink).bold().centred());
        if level == ladder.level {
            ui.canvas.fill(key.shifted(0.0, 5.0).cut_bottom(3.0), theme.cool);
        }
        described = if is_hovered { level } else { described };
    }
    area.cut_left(8.0);
    let (par, unit) =
        (ladder.levels.par(described).unwrap_or(0), view.device.situation().cost_unit);
    let text = match ladder.marks.get(&described) {
        Some(mark) => {
            format!("par {par}, {} {}", if mark.aided { "aided" } else { "best" }, mark.cost)
        }
        None => format!("par {par} {unit}"),
    };
    ui.canvas.text(&text, area, pen(SMALL_TEXT, theme.text));
}

/// What the rules add for a program that has levels.
pub(super) fn terms(view: &View) -> Option<String> {
    let (ladder, unit) = (view.levels.as_ref()?, view.device.situation().cost_unit);
    let (level, count, par) = (ladder.level, ladder.count(), ladder.levels.par(ladder.level)?);
    Some(format!("Level {level} of {count}: par is {par} {unit}. The title bar has the others."))
}

/// A title and a sentence, if the level in play is solved.
pub(super) fn verdict(view: &View) -> Option<(&'static str, String)> {
    let (ladder, situation) = (view.levels.as_ref()?, view.device.situation());
    let (level, cost, par) = (ladder.level, situation.cost?, ladder.levels.par(ladder.level)?);
    let title = match cost.cmp(&par) {
        _ if view.aided => "Solved with aid",
        Ordering::Less => "Under par",
        Ordering::Equal => "On par",
        Ordering::Greater => "Solved",
    };
    let (count, unit) = (ladder.count(), situation.cost_unit);
    Some((title, format!("Level {level} of {count} in {cost} {unit}. Par is {par}.")))
}
