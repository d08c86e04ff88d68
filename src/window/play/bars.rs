//! The title bar, and the bottom bar with its timeline.

use super::{Play, title_of};
use crate::device::Speed;
use crate::runtime::{Span, Status};
use crate::scene::hardware::{self, LOGO};
use crate::scene::paint::{Colour, Rect, Theme, pen, point};
use crate::window::action::{Action, GameAction};
use crate::window::debugger::Debugger;
use crate::window::ui::{Button, SMALL_TEXT, TEXT, Ui};

impl Play {
    pub(super) fn draw_title_bar(&self, ui: &mut Ui, mut area: Rect) {
        let theme = ui.canvas.theme;
        ui.canvas.fill(area.cut_bottom(1.0), theme.casing);
        ui.canvas.fill(area, theme.panel);
        let mut inside = area.pad(10.0, 0.0);
        ui.canvas.figure(&LOGO, inside.cut_left(18.0).centre(), 16.0, 0.0, Colour::WHITE);
        inside.cut_left(8.0);
        for (label, action) in [("Menu", Action::Menu), ("Launcher", Action::Launcher)] {
            let button =
                Button::new(label, if action == Action::Menu { "Esc" } else { "" }, action);
            ui.button(inside.cut_right(ui.button_width(&button)).pad(0.0, 5.0), &button, false);
            inside.cut_right(6.0);
        }
        inside.cut_right(10.0);
        let (state, colour) = self.state(theme);
        draw_lamp(ui, &mut inside, state, colour);
        if let Some(recording) = &self.recording {
            draw_lamp(
                ui,
                &mut inside,
                &format!("REC {}s, F10 stops", recording.started.elapsed().as_secs()),
                theme.bad,
            );
        }
        let title = title_of(&self.view.program);
        let place = inside.cut_left(ui.canvas.text_width(title, 15.0).min(inside.w * 0.7));
        ui.canvas.text(title, place, pen(15.0, theme.warm).bold());
        let wiring = format!(
            "  {} · {}",
            self.view.device.kind().profile().title,
            self.view.program.kind().name()
        );
        ui.canvas.text(&wiring, inside, pen(TEXT, theme.dim));
    }

    fn state(&self, theme: &Theme) -> (&'static str, Colour) {
        match self.view.status {
            _ if self.view.rewinding => ("Rewinding", theme.cool),
            Status::Running if self.held => ("Paused", theme.warm),
            Status::Running if self.view.autopilot => ("Autopilot", theme.good),
            Status::Running => ("Running", theme.good),
            Status::Waiting => ("Your turn", theme.cool),
            Status::Paused => ("Paused", theme.warm),
            Status::Halted if self.scene().ending().is_none_or(|ending| ending.lost) => {
                ("Halted", theme.dim)
            }
            Status::Halted | Status::Finished => ("Finished", theme.dim),
            Status::Limit => ("Step limit", theme.warm),
            Status::Fault(_) => ("Fault", theme.bad),
        }
    }

    pub(super) fn draw_bottom_bar(&mut self, ui: &mut Ui, mut area: Rect) {
        let theme = ui.canvas.theme;
        ui.canvas.fill(area.cut_top(1.0), theme.casing);
        ui.canvas.fill(area, theme.panel);
        let mut hints = area.pad(10.0, 4.0);
        let mut row = hints.cut_top(28.0).pad(0.0, 2.0);
        let play_or_pause = if self.view.paused { "▶" } else { "▮▮" };
        for (sign, action) in [
            ("◀◀", GameAction::Rewind),
            (play_or_pause, GameAction::Pause),
            ("▶▏", GameAction::Tick),
        ] {
            draw_sign_button(ui, row.cut_left(34.0), sign, action);
            row.cut_left(4.0);
        }
        draw_sign_button(ui, row.cut_right(26.0), "+", GameAction::Faster);
        let speed = match self.view.speed {
            Speed::PerSecond(rate) => format!("{rate} a second"),
            Speed::FlatOut => "flat out".to_owned(),
        };
        ui.canvas.text(&speed, row.cut_right(104.0), pen(SMALL_TEXT, theme.text).centred());
        draw_sign_button(ui, row.cut_right(26.0), "−", GameAction::Slower);
        self.draw_timeline(ui, row.pad(12.0, 0.0));

        let game_has_keys = !self.debugger.as_ref().is_some_and(Debugger::has_focus);
        let own = self.own_keys().into_iter().filter(|_| game_has_keys);
        let common: [(_, Action); 6] = [
            ("help", Action::Help),
            ("pause", GameAction::Pause.into()),
            if self.view.span.in_turns {
                ("undo", GameAction::Undo.into())
            } else {
                ("rewind", GameAction::Rewind.into())
            },
            ("saves", Action::Saves),
            ("restart", GameAction::Restart.into()),
            ("debugger", GameAction::Debugger.into()),
        ];
        for hint in
            own.chain(common.map(|(label, action)| Button::bound(label, action, self.is_typing())))
        {
            ui.key_hint(&mut hints, &hint);
        }
    }

    fn draw_timeline(&mut self, ui: &mut Ui, mut area: Rect) {
        let (theme, Span { position, length, in_turns }) = (ui.canvas.theme, self.view.span);
        let label = match (in_turns, length.saturating_sub(position)) {
            (true, 0) => format!("turn {position}"),
            (true, _) => format!("turn {position} of {length}"),
            (false, 0) => format!("tick {}", self.view.ticks),
            (false, 1) => "1 tick back".to_owned(),
            (false, back) => format!("{back} ticks back"),
        };
        let width = ui.canvas.text_width(&label, SMALL_TEXT).max(130.0);
        ui.canvas.text(&label, area.cut_right(width), pen(SMALL_TEXT, theme.dim));
        area.cut_right(14.0);
        let hovered = ui.target(area.pad(-8.0, 0.0), GameAction::Scrub);
        self.timeline = area;
        let track = Rect::around(area.centre(), area.w, 4.0);
        let played = { track }
            .cut_left(track.w * if length == 0 { 0.0 } else { position as f32 / length as f32 });
        ui.canvas.fill(track, theme.edge);
        ui.canvas.fill(played, theme.cool.toward(theme.edge, 0.3));
        let knob = Rect::around(point(played.right(), track.centre().y), 8.0, 16.0);
        ui.canvas.plate(knob, 2.0, if hovered { theme.warm } else { theme.text });
    }
}

/// Takes a lamp and a word off the right of `area`.
fn draw_lamp(ui: &mut Ui, area: &mut Rect, word: &str, colour: Colour) {
    ui.canvas.text(word, area.cut_right(ui.canvas.text_width(word, TEXT)), pen(TEXT, colour));
    hardware::lamp(&mut ui.canvas, area.cut_right(22.0).centre(), colour, true);
    area.cut_right(8.0);
}

fn draw_sign_button(ui: &mut Ui, area: Rect, sign: &str, action: GameAction) {
    ui.button(area, &Button::new("", "", action), false);
    ui.canvas.text(sign, area, pen(TEXT, ui.canvas.theme.text).centred());
}
