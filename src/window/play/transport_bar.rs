//! The timeline, and the buttons that pause the game and set its speed.

use crate::device::Speed;
use crate::runtime::{Mark, Span, Status, TransportCommand, View};
use crate::scene::hardware;
use crate::scene::paint::{Point, Rect, pen, point};
use crate::window::action::{Action, GameAction};
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

pub(super) fn draw(ui: &mut Ui, area: Rect, view: &View, is_debugging: bool) {
    let is_automatic = view.autopilot || view.bot_has_controls();
    let is_against_the_clock = view.pacing.is_some() && !is_automatic && !is_debugging;
    if is_against_the_clock && view.status != Status::Paused && !view.rewinding {
        return;
    }
    let mut row = area.pad(10.0, 2.0);
    if is_debugging || !view.device.situation().is_text_adventure {
        let play_or_pause = if view.paused { "▶" } else { "▮▮" };
        let step = is_debugging.then(|| ("▶▏", GameAction::Send(TransportCommand::Tick.into())));
        let buttons = [("◀◀", GameAction::Rewind), (play_or_pause, GameAction::Pause)];
        for (sign, action) in buttons.into_iter().chain(step) {
            draw_sign_button(ui, row.cut_left(34.0), sign, action);
            row.cut_left(4.0);
        }
        if !is_against_the_clock {
            draw_speed(ui, &mut row, view.speed);
        }
    }
    let (label, width) = match view.span {
        Span { in_turns: true, position, length, .. } if position < length => {
            (format!("turn {position} of {length}"), 130.0)
        }
        Span { in_turns: true, position, .. } => (format!("turn {position}"), 130.0),
        _ if is_debugging => (format!("tick {}", view.ticks), 130.0),
        // A typed game counts turns from its first line, and its timeline must not shrink then.
        _ => (String::new(), if view.device.transcript().is_some() { 130.0 } else { 0.0 }),
    };
    ui.canvas.text(&label, row.cut_right(width), pen(SMALL_TEXT, ui.canvas.theme.dim));
    draw_timeline(ui, row.pad(14.0, 0.0), view);
}

/// Draws in space cut from the right of `row`.
fn draw_speed(ui: &mut Ui, row: &mut Rect, speed: Speed) {
    let text = match speed {
        Speed::PerSecond(rate) => format!("{rate} a second"),
        Speed::FlatOut => "flat out".to_owned(),
    };
    draw_sign_button(ui, row.cut_right(26.0), "+", TransportCommand::Faster);
    ui.canvas.text(&text, row.cut_right(104.0), pen(SMALL_TEXT, ui.canvas.theme.dim).centred());
    draw_sign_button(ui, row.cut_right(26.0), "−", TransportCommand::Slower);
}

fn draw_timeline(ui: &mut Ui, area: Rect, view: &View) {
    let (theme, Span { position, length, .. }) = (ui.canvas.theme, view.span);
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

fn draw_sign_button(ui: &mut Ui, area: Rect, sign: &str, action: impl Into<Action>) {
    ui.button(area, &Button::new("", "", action), false);
    ui.canvas.text(sign, area, pen(TEXT, ui.canvas.theme.text).centred());
}
