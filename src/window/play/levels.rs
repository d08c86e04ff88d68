//! A program's levels: their buttons, and the text for a solved level.

use std::cmp::Ordering;

use crate::program::Levels;
use crate::runtime::{HistoryCommand, LevelProgress, View};
use crate::scene::paint::{MIN_TARGET, Rect, pen};
use crate::window::ui::{Button, GAP, SMALL_TEXT, Ui};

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
        let is_hovered = draw_button(ui, key, levels, level);
        described = if is_hovered { level } else { described };
    }
    area.cut_left(8.0);
    let text = describe(view, levels, described);
    let place = area.cut_left(ui.canvas.text_width(&text, SMALL_TEXT).min(area.w));
    let is_hovered = load_best(view, levels).is_some_and(|best| ui.target(place, best));
    let text = if is_hovered { "load my best" } else { &text };
    ui.canvas.text(text, place, pen(SMALL_TEXT, if is_hovered { theme.warm } else { theme.text }));
}

/// Draws the buttons in rows for a small screen, in space cut from the top of `area`.
pub(super) fn draw_grid(ui: &mut Ui, area: &mut Rect, view: &View, levels: &LevelProgress) {
    let (all, pitch) = (Vec::from_iter(levels.levels.all()), MIN_TARGET + GAP);
    let most = (((area.w + GAP) / pitch) as usize).max(1);
    let rows = all.len().div_ceil(most);
    let caption =
        format!("{}: {}", Levels::title(levels.level), describe(view, levels, levels.level));
    ui.canvas.paragraph(&caption, area, pen(SMALL_TEXT, ui.canvas.theme.text));
    let places = area.cut_top(rows as f32 * pitch + GAP).pad(0.0, GAP);
    for (&level, place) in all.iter().zip(places.grid(all.len().div_ceil(rows), rows, GAP)) {
        draw_button(ui, place, levels, level);
    }
    if let Some(best) = load_best(view, levels) {
        ui.button(area.cut_top(MIN_TARGET), &Button::new("Load my best", "", best), false);
    }
    area.cut_top(2.0 * GAP);
}

/// Returns whether the pointer is over the button.
fn draw_button(ui: &mut Ui, area: Rect, levels: &LevelProgress, level: u32) -> bool {
    let theme = ui.canvas.theme;
    let is_hovered = ui.labelled_target(area, &Levels::title(level), HistoryCommand::Level(level));
    let (fill, ink) = match levels.marks.get(&level) {
        None => (theme.display, theme.dim),
        Some(mark) if mark.aided => (theme.edge, theme.text),
        Some(mark) if Some(mark.cost) <= levels.levels.par(level) => (theme.warm, theme.display),
        Some(_) => (theme.good, theme.display),
    };
    ui.canvas.framed(area, fill, if is_hovered { theme.text } else { theme.edge });
    ui.canvas.text(&Levels::label(level), area, pen(SMALL_TEXT, ink).bold().centred());
    if level == levels.level {
        let overhang = if ui.is_small() { 0.0 } else { 5.0 };
        ui.canvas.fill(area.shifted(0.0, overhang).cut_bottom(3.0), theme.cool);
    }
    is_hovered
}

/// A level's par, and the player's best.
fn describe(view: &View, levels: &LevelProgress, level: u32) -> String {
    let par = levels.levels.par(level).unwrap_or(0);
    match levels.marks.get(&level) {
        Some(mark) => {
            let whose = if view.is_by_bot { "bot" } else { "best" };
            format!("par {par}, {} {}", if mark.aided { "aided" } else { whose }, mark.cost)
        }
        None => format!("par {}", with_unit(par, view)),
    }
}

fn load_best(view: &View, levels: &LevelProgress) -> Option<HistoryCommand> {
    (!view.is_by_bot && levels.marks.contains_key(&levels.level))
        .then(|| HistoryCommand::Load(Some(LevelProgress::name_of_best(levels.level))))
}

fn with_unit(cost: u64, view: &View) -> String {
    let unit = view.device.situation().cost_unit;
    format!("{cost} {}", if cost == 1 { unit.trim_end_matches('s') } else { unit })
}

/// The sentence that the rules add for a program that has levels.
pub(super) fn rules_line(view: &View) -> Option<String> {
    let levels = view.levels.as_ref()?;
    let (title, par) = (Levels::title(levels.level), levels.levels.par(levels.level)?);
    Some(format!("{title}: par is {}.", with_unit(par, view)))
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
