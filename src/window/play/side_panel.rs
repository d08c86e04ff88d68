//! The side panel: answers, the goal, readouts, high scores, the peripheral's own part, and switches.

use super::scene_view::SceneView;
use super::{answers, briefing, scores};
use crate::runtime::View;
use crate::scene::paint::{Canvas, Rect, pen};
use crate::scene::{self, Gauge, hardware};
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

const SWITCH_HEIGHT: f32 = 24.0;
/// Below this height, only the first readout is large.
const MIN_HEIGHT_FOR_LARGE_GAUGES: f32 = 340.0;

pub(super) fn draw(
    ui: &mut Ui,
    mut area: Rect,
    view: &View,
    scene_view: &mut SceneView,
    switches: &[(Button, bool)],
) {
    ui.canvas.fill(area.cut_left(1.0), ui.canvas.theme.casing);
    ui.canvas.fill(area, ui.canvas.theme.panel);
    let mut inside = area.pad(4.0, 6.0);
    for (button, on) in switches.iter().rev() {
        draw_switch(ui, inside.cut_bottom(SWITCH_HEIGHT), button, *on);
    }

    let mut inside = inside.pad(8.0, 2.0);
    // The answers are above the goal, whose height changes, so that they do not move under the
    // pointer.
    if let Some(puzzle) = &view.puzzle {
        answers::draw(ui, &mut inside, puzzle);
    }
    draw_goal(ui, &mut inside, view);
    let canvas = &mut ui.canvas;
    draw_gauges(canvas, &mut inside, &gauges(view));
    scores::draw_table(canvas, &mut inside, view);
    scene_view.draw_panel(ui, &mut inside, view);
}

pub(super) fn draw_switch(ui: &mut Ui, area: Rect, button: &Button, is_on: bool) {
    let key = if ui.is_touch { String::new() } else { button.key.clone() };
    ui.item(area, &Button { key, ..button.clone() }, Some(is_on), false);
}

/// Draws in space cut from the top of `area`.
pub(super) fn draw_goal(ui: &mut Ui, area: &mut Rect, view: &View) {
    if let Some((caption, goal)) = briefing::current_goal(view) {
        hardware::caption(&mut ui.canvas, area, &caption);
        let (goal, style) = (ui.reword(&goal), pen(SMALL_TEXT, ui.canvas.theme.text));
        ui.canvas.paragraph(&goal, area, style);
        area.cut_top(6.0);
    }
}

pub(super) fn gauges(view: &View) -> Vec<Gauge> {
    scene::gauges(&view.device, view.levels.is_some())
}

/// Draws the answers, readouts and goal on one line, for a window that is too narrow for the panel.
pub(super) fn draw_compact(ui: &mut Ui, mut area: Rect, view: &View) {
    let theme = ui.canvas.theme;
    if let Some(puzzle) = view.puzzle.as_ref().filter(|_| !ui.is_small()) {
        answers::draw_compact(ui, &mut area, puzzle);
    }
    for gauge in gauges(view) {
        let (label, value) = (gauge.label.to_uppercase(), gauge.value.unwrap_or("--".into()));
        let widths = [&label, &value].map(|text| ui.canvas.text_width(text, SMALL_TEXT) + 6.0);
        if widths[0] + widths[1] <= area.w {
            ui.canvas.text(&label, area.cut_left(widths[0]), pen(SMALL_TEXT, theme.dim));
            ui.canvas.text(
                &value,
                area.cut_left(widths[1] + 10.0),
                pen(SMALL_TEXT, theme.warm).bold(),
            );
        }
    }
    if let Some(goal) = briefing::current_goal(view).map(|(_, goal)| ui.reword(&goal))
        && ui.canvas.text_width(&goal, SMALL_TEXT) <= area.w
    {
        ui.canvas.text(&goal, area, pen(SMALL_TEXT, theme.text));
    }
}

fn draw_gauges(canvas: &mut Canvas, area: &mut Rect, gauges: &[Gauge]) {
    let large = if area.h < MIN_HEIGHT_FOR_LARGE_GAUGES { 1 } else { gauges.len() };
    let (large, small) = gauges.split_at(large.min(gauges.len()));
    hardware::gauges(canvas, area, large);
    draw_gauge_rows(canvas, area, small);
}

/// Draws a row for each readout that fits, in space cut from the top of `area`.
pub(super) fn draw_gauge_rows(canvas: &mut Canvas, area: &mut Rect, gauges: &[Gauge]) {
    let (theme, height) = (canvas.theme, if canvas.is_small() { 21.0 } else { 18.0 });
    for Gauge { label, value, .. } in gauges.iter().take((area.h / height) as usize) {
        let (mut row, value) = (area.cut_top(height), value.as_deref().unwrap_or("--"));
        let place = row.cut_right(canvas.text_width(value, TEXT));
        canvas.text(value, place, pen(TEXT, theme.cool).bold());
        canvas.text(&label.to_uppercase(), row, pen(11.0, theme.dim).bold());
    }
    area.cut_top(if gauges.is_empty() { 0.0 } else { 6.0 });
}
