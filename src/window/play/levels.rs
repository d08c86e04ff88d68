//! A program's levels: their buttons in the title bar, and the text for a solved level.

use std::cmp::Ordering;

use crate::program::Levels;
use crate::runtime::{HistoryCommand, LevelProgress, View};
use crate::scene::paint::{Rect, pen};
use crate::window::ui::{SMALL_TEXT, Ui};

const BUTTON_WIDTH: f32 = 22.0;
const MIN_BUTTON_WIDTH: f32 = 17.0;

/// Draws a button for each level that fits, and the par of the current or hovered level. A click on
/// that loads the best solution.
pub(super) fn draw_row(ui: &mut Ui, mut area: Rect, view: &View, levels: &LevelProgress) {
    const PAR_WIDTH: f32 = 130.0;
    let theme = ui.canvas.theme;
    area.cut_left(12.0);
    let all: Vec<u32> = levels.levels.all().collect();
    if area.w > PAR_WIDTH + 50.0 + BUTTON_WIDTH * all.len() as f32 {
        ui.canvas.text("LEVEL", area.cut_left(44.0), pen(11.0, theme.dim).bold());
    }
    let width =
        ((area.w - PAR_WIDTH) / all.len() as f32).floor().clamp(MIN_BUTTON_WIDTH, BUTTON_WIDTH);
    let room = (((area.w - PAR_WIDTH) / width) as usize).clamp(1, all.len());
    let place = all.iter().position(|&level| level == levels.level).unwrap_or(0);
    let first = place.saturating_sub(room / 2).min(all.len() - room);
    let mut described = levels.level;
    for &level in &all[first..first + room] {
        let key = Rect::around(area.cut_left(width).centre(), width - 3.0, BUTTON_WIDTH - 2.0);
        let is_hovered = ui.target(key, HistoryCommand::Level(level));
        let (fill, ink) = match levels.marks.get(&level) {
            None => (theme.display, theme.dim),
            Some(mark) if mark.aided => (theme.edge, theme.text),
            Some(mark) if Some(mark.cost) <= levels.levels.par(level) => {
                (theme.warm, theme.display)
            }
            Some(_) => (theme.good, theme.display),
        };
        ui.canvas.framed(key, fill, if is_hovered { theme.text } else { theme.edge });
        ui.canvas.text(&Levels::label(level), key, pen(SMALL_TEXT, ink).bold().centred());
        if level == levels.level {
            ui.canvas.fill(key.shifted(0.0, 5.0).cut_bottom(3.0), theme.cool);
        }
        described = if is_hovered { level } else { described };
    }
    area.cut_left(8.0);
    let par = levels.levels.par(described).unwrap_or(0);
    let text = match levels.marks.get(&described) {
        Some(mark) => {
            let whose = if view.is_by_bot { "bot" } else { "best" };
            format!("par {par}, {} {}", if mark.aided { "aided" } else { whose }, mark.cost)
        }
        None => format!("par {}", with_unit(par, view)),
    };
    let place = area.cut_left(ui.canvas.text_width(&text, SMALL_TEXT).min(area.w));
    let best = HistoryCommand::Load(Some(LevelProgress::name_of_best(levels.level)));
    let is_hovered =
        !view.is_by_bot && levels.marks.contains_key(&levels.level) && ui.target(place, best);
    let text = if is_hovered { "load my best" } else { &text };
    ui.canvas.text(text, place, pen(SMALL_TEXT, if is_hovered { theme.warm } else { theme.text }));
}

fn with_unit(cost: u64, view: &View) -> String {
    let unit = view.device.situation().cost_unit;
    format!("{cost} {}", if cost == 1 { unit.trim_end_matches('s') } else { unit })
}

/// The sentence that the rules add for a program that has levels.
pub(super) fn rules_line(view: &View) -> Option<String> {
    let levels = view.levels.as_ref()?;
    let (title, par) = (Levels::title(levels.level), levels.levels.par(levels.level)?);
    Some(format!("{title}: par is {}. The title bar has the others.", with_unit(par, view)))
}

/// The title of the lesson in play, and what it teaches.
pub(super) fn lesson(view: &View) -> Option<(String, String)> {
    let LevelProgress { levels, level, .. } = view.levels.as_ref()?;
    Some((Levels::title(*level), levels.teaching(*level)?.to_owned()))
}

/// A title and a sentence, if the current level is solved.
pub(super) fn solved_text(view: &View) -> Option<(&'static str, String)> {
    let (levels, situation) = (view.levels.as_ref()?, view.device.situation());
    let (level, cost, par) = (levels.level, situation.cost?, levels.levels.par(levels.level)?);
    let is_aided = view.aided && !view.is_by_bot;
    let title = match cost.cmp(&par) {
        _ if is_aided => "Solved with aid",
        Ordering::Less => "Under par",
        Ordering::Equal => "On par",
        Ordering::Greater => "Solved",
    };
    let (name, cost) = (Levels::title(level), with_unit(cost, view));
    let aid = if is_aided {
        " The autopilot, a bot, undo or an edit was used: restart to earn it alone."
    } else {
        ""
    };
    let player = if view.is_by_bot { ", by the bot" } else { "" };
    Some((title, format!("{name} in {cost}{player}. Par is {par}.{aid}")))
}
