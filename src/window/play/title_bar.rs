//! The bar at the top of the play screen.

use std::time::Duration;

use super::levels;
use crate::program::editions::title_of;
use crate::runtime::{Status, View};
use crate::scene::hardware::{self, LOGO};
use crate::scene::paint::{Colour, Rect, Theme, pen};
use crate::window::action::Action;
use crate::window::ui::{Button, TEXT, Ui};

/// The state keeps this much space, so that the buttons of the levels stay where they are.
const STATE_WIDTH: f32 = 104.0;

pub(super) fn draw(
    ui: &mut Ui,
    mut area: Rect,
    view: &View,
    recorded: Option<Duration>,
    is_unsaved: bool,
) {
    let theme = ui.canvas.theme;
    ui.canvas.fill(area.cut_bottom(1.0), theme.casing);
    ui.canvas.fill(area, theme.panel);
    let mut inside = area.pad(10.0, 0.0);
    ui.canvas.figure(&LOGO, inside.cut_left(18.0).centre(), 16.0, 0.0, Colour::WHITE);
    inside.cut_left(8.0);
    let buttons =
        [Button::new("Launcher", "", Action::Launcher), Button::bound("Menu", Action::Menu)];
    inside = inside.pad(0.0, 5.0);
    ui.button_row(&mut inside, &buttons, false);
    if is_unsaved {
        ui.not_saved_sign(&mut inside);
    }
    let mut place = inside.cut_right(STATE_WIDTH);
    if let Some((state, colour)) = state(view, theme) {
        draw_lamp(ui, &mut place, state, colour);
    }
    if let Some(recorded) = recorded {
        let text = recording(recorded, ui.is_touch);
        draw_lamp(ui, &mut inside, &text, theme.bad);
    }
    let title = title_of(&view.program);
    let place = inside.cut_left(ui.canvas.text_width(title, 15.0).min(inside.w * 0.7));
    ui.canvas.text(title, place, pen(15.0, theme.warm).bold());
    if let Some(levels) = &view.levels {
        levels::draw_row(ui, inside, view, levels);
    } else if view.inspection.is_some() {
        let (device, machine) = (view.device.kind().profile().title, view.program.kind().name());
        let facts = format!("  {device} · {machine} · {} instructions", view.steps);
        ui.canvas.text(&facts, inside, pen(TEXT, theme.dim));
    }
}

pub(super) fn recording(recorded: Duration, is_brief: bool) -> String {
    format!("REC {}s{}", recorded.as_secs(), if is_brief { "" } else { ", F10 stops" })
}

/// `None` in ordinary play, and in any state that the status line names.
pub(super) fn state(view: &View, theme: &Theme) -> Option<(&'static str, Colour)> {
    match view.status {
        _ if view.rewinding => Some(("Rewinding", theme.cool)),
        Status::Running if view.autopilot => Some(("Autopilot", theme.good)),
        Status::Running if view.bot_has_controls() => Some(("Bot", theme.good)),
        Status::Paused if view.inspection.is_some() => Some(("Paused", theme.warm)),
        _ => None,
    }
}

/// Draws a lamp and a word in space cut from the right of `area`.
fn draw_lamp(ui: &mut Ui, area: &mut Rect, word: &str, colour: Colour) {
    ui.canvas.text(word, area.cut_right(ui.canvas.text_width(word, TEXT)), pen(TEXT, colour));
    hardware::lamp(&mut ui.canvas, area.cut_right(22.0).centre(), colour, true);
    area.cut_right(8.0);
}
