//! The timeline, and the buttons that pause the game and set its speed.

use crate::device::Speed;
use crate::runtime::{Mark, Span, Status, TransportCommand, View};
use crate::scene::hardware;
use crate::scene::paint::{Point, Rect, pen, point};
use crate::window::action::GameAction;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

pub(super) fn draw(ui: &mut Ui, area: Rect, view: &View, is_debugging: bool) {
    if is_against_the_clock(view)
        && !is_debugging
        && view.status != Status::Paused
        && !view.rewinding
    {
        return;
    }
    let mut row = area.pad(10.0, 2.0);
    if is_debugging || !view.device.situation().is_text_adventure {
        let step =
            is_debugging.then(|| Button::with_sign("▶▏", "One tick", TransportCommand::Tick));
        for button in rewind_and_pause(view).into_iter().chain(step) {
            ui.button(row.cut_left(34.0), &button, false);
            row.cut_left(4.0);
        }
        if is_debugging || !is_against_the_clock(view) {
            let ([slower, faster], style) =
                (slower_and_faster(), pen(SMALL_TEXT, ui.canvas.theme.dim));
            ui.button(row.cut_right(26.0), &faster, false);
            ui.canvas.text(&describe_speed(view.speed), row.cut_right(104.0), style.centred());
            ui.button(row.cut_right(26.0), &slower, false);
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

/// Whether a person plays a game that the coach paces.
pub(super) fn is_against_the_clock(view: &View) -> bool {
    view.pacing.is_some() && !view.autopilot && !view.bot_has_controls()
}

pub(super) fn rewind_and_pause(view: &View) -> [Button; 2] {
    let (sign, label) = if view.paused { ("▶", "Resume") } else { ("▮▮", "Pause") };
    [
        Button::with_sign("◀◀", "Rewind", GameAction::Rewind),
        Button::with_sign(sign, label, GameAction::Pause),
    ]
}

pub(super) fn slower_and_faster() -> [Button; 2] {
    [
        Button::with_sign("−", "Slower", TransportCommand::Slower),
        Button::with_sign("+", "Faster", TransportCommand::Faster),
    ]
}

pub(super) fn describe_speed(speed: Speed) -> String {
    match speed {
        Speed::PerSecond(rate) => format!("{rate} a second"),
        Speed::FlatOut => "flat out".to_owned(),
    }
}

pub(super) fn draw_timeline(ui: &mut Ui, area: Rect, view: &View) {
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
