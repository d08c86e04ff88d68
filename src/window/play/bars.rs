//! The title bar, and the bottom bar with its timeline.

use std::time::Duration;

use super::levels;
use crate::device::{Pacing, Speed};
use crate::program::editions::title_of;
use crate::runtime::{Command, HistoryCommand, Mark, Span, Status, TransportCommand, View};
use crate::scene;
use crate::scene::hardware::{self, LOGO};
use crate::scene::paint::{Colour, Point, Rect, Theme, pen, point};
use crate::window::action::{Action, GameAction};
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

pub(super) fn draw_title(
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
    for (label, action) in [("Menu", Action::Menu), ("Launcher", Action::Launcher)] {
        let button = Button::new(label, if action == Action::Menu { "Esc" } else { "" }, action);
        ui.button(inside.cut_right(ui.button_width(&button)).pad(0.0, 5.0), &button, false);
        inside.cut_right(6.0);
    }
    if is_unsaved {
        ui.not_saved_sign(&mut inside);
    }
    inside.cut_right(10.0);
    let (state, colour) = state(view, theme);
    draw_lamp(ui, &mut inside, state, colour);
    if let Some(recorded) = recorded {
        draw_lamp(ui, &mut inside, &format!("REC {}s, F10 stops", recorded.as_secs()), theme.bad);
    }
    let title = title_of(&view.program);
    let place = inside.cut_left(ui.canvas.text_width(title, 15.0).min(inside.w * 0.7));
    ui.canvas.text(title, place, pen(15.0, theme.warm).bold());
    if let Some(levels) = &view.levels {
        return levels::draw_row(ui, inside, view, levels);
    }
    let wiring =
        format!("  {} · {}", view.device.kind().profile().title, view.program.kind().name());
    ui.canvas.text(&wiring, inside, pen(TEXT, theme.dim));
}

fn state(view: &View, theme: &Theme) -> (&'static str, Colour) {
    match view.status {
        _ if view.rewinding => ("Rewinding", theme.cool),
        Status::Running if view.held => ("Paused", theme.warm),
        Status::Running if view.autopilot => ("Autopilot", theme.good),
        Status::Running => ("Running", theme.good),
        Status::Waiting => ("Your turn", theme.cool),
        Status::Paused => ("Paused", theme.warm),
        Status::Halted | Status::Finished => match scene::of(&view.device).ending() {
            Some(ending) if ending.is_one_try => ("Your turn", theme.cool),
            Some(ending) if !ending.lost => ("Finished", theme.dim),
            _ if view.status == Status::Halted => ("Halted", theme.dim),
            _ => ("Finished", theme.dim),
        },
        Status::Limit => ("Step limit", theme.warm),
        Status::Fault(_) => ("Fault", theme.bad),
    }
}

pub(super) fn draw_bottom(
    ui: &mut Ui,
    mut area: Rect,
    view: &View,
    peripheral_keys: Vec<Button>,
    typing: bool,
) {
    let theme = ui.canvas.theme;
    ui.canvas.fill(area.cut_top(1.0), theme.casing);
    ui.canvas.fill(area, theme.panel);
    let mut hints = area.pad(10.0, 4.0);
    let mut row = hints.cut_top(28.0).pad(0.0, 2.0);
    let play_or_pause = if view.paused { "▶" } else { "▮▮" };
    for (sign, action) in [
        ("◀◀", GameAction::Rewind),
        (play_or_pause, GameAction::Pause),
        ("▶▏", GameAction::Send(Command::Transport(TransportCommand::Tick))),
    ] {
        draw_sign_button(ui, row.cut_left(34.0), sign, action);
        row.cut_left(4.0);
    }
    draw_sign_button(ui, row.cut_right(26.0), "+", TransportCommand::Faster);
    ui.canvas.text(&speed(view), row.cut_right(104.0), pen(SMALL_TEXT, theme.text).centred());
    draw_sign_button(ui, row.cut_right(26.0), "−", TransportCommand::Slower);
    draw_timeline(ui, row.pad(12.0, 0.0), view);

    let common: [(_, Action); 6] = [
        ("help", Action::Help),
        ("pause", GameAction::Pause.into()),
        if view.span.in_turns {
            ("undo", HistoryCommand::Undo(1).into())
        } else {
            ("rewind", GameAction::Rewind.into())
        },
        ("saves", Action::Saves),
        ("restart", HistoryCommand::Restart.into()),
        ("debugger", GameAction::Debugger.into()),
    ];
    for hint in peripheral_keys
        .into_iter()
        .chain(common.map(|(label, action)| Button::bound(label, action, typing)))
    {
        ui.key_hint(&mut hints, &hint);
    }
}

fn speed(view: &View) -> String {
    let stretching = view.pacing.filter(|&pacing| pacing != Pacing::Original && !view.autopilot);
    match (view.speed, stretching, view.device.kind().profile().speed) {
        (speed, Some(pacing), usual) if speed == usual => pacing.name().to_owned(),
        (Speed::PerSecond(rate), Some(pacing), Speed::PerSecond(usual)) => {
            format!("{} {}%", pacing.name(), 100 * rate / usual)
        }
        (Speed::PerSecond(rate), ..) => format!("{rate} a second"),
        (Speed::FlatOut, ..) => "flat out".to_owned(),
    }
}

fn draw_timeline(ui: &mut Ui, mut area: Rect, view: &View) {
    let (theme, Span { position, length, in_turns, .. }) = (ui.canvas.theme, view.span);
    let label = match (in_turns, length.saturating_sub(position)) {
        (true, 0) => format!("turn {position}"),
        (true, _) => format!("turn {position} of {length}"),
        (false, 0) => format!("tick {}", view.ticks),
        (false, 1) => "1 tick back".to_owned(),
        (false, back) => format!("{back} ticks back"),
    };
    let width = ui.canvas.text_width(&label, SMALL_TEXT).max(130.0);
    ui.canvas.text(&label, area.cut_right(width), pen(SMALL_TEXT, theme.dim));
    area.cut_right(14.0);
    let hovered = ui.target(area.pad(-8.0, 0.0), GameAction::Scrub(area));
    let track = Rect::around(area.centre(), area.w, 4.0);
    let played = { track }
        .cut_left(track.w * if length == 0 { 0.0 } else { position as f32 / length as f32 });
    ui.canvas.fill(track, theme.edge);
    ui.canvas.fill(played, theme.cool.toward(theme.edge, 0.3));
    let share = |position: u64| position.min(length) as f32 / length.max(1) as f32;
    for &(mark, position) in &view.marks {
        draw_mark(ui, mark, point(track.x + track.w * share(position), track.centre().y));
    }
    let knob = Rect::around(point(played.right(), track.centre().y), 8.0, 16.0);
    ui.canvas.plate(knob, 2.0, if hovered { theme.warm } else { theme.text });
}

/// A mark has a symbol and a tooltip, so that it does not depend on colour.
fn draw_mark(ui: &mut Ui, mark: Mark, at: Point) {
    let theme = ui.canvas.theme;
    let (sign, name, colour) = match mark {
        Mark::Restart => ("↺", "Restarted", theme.warm),
        Mark::Save => ("◆", "Saved", theme.good),
        Mark::Death => ("✕", "Died", theme.bad),
    };
    ui.canvas.fill(Rect::around(at, 2.0, 8.0), colour);
    // A restart often follows a death at once, so their symbols are on opposite sides.
    let side = if mark == Mark::Restart { 10.0 } else { -10.0 };
    let place = Rect::around(at + point(0.0, side), 14.0, 14.0);
    ui.canvas.text(sign, place, pen(SMALL_TEXT, colour).centred());
    if ui.pointer.is_some_and(|pointer| place.contains(pointer)) {
        hardware::tag(&mut ui.canvas, at - point(0.0, 30.0), name);
    }
}

/// Draws a lamp and a word in space cut from the right of `area`.
fn draw_lamp(ui: &mut Ui, area: &mut Rect, word: &str, colour: Colour) {
    ui.canvas.text(word, area.cut_right(ui.canvas.text_width(word, TEXT)), pen(TEXT, colour));
    hardware::lamp(&mut ui.canvas, area.cut_right(22.0).centre(), colour, true);
    area.cut_right(8.0);
}

fn draw_sign_button(ui: &mut Ui, area: Rect, sign: &str, action: impl Into<Action>) {
    ui.button(area, &Button::new("", "", action), false);
    ui.canvas.text(sign, area, pen(TEXT, ui.canvas.theme.text).centred());
}
