//! The layout of a game: bars above and below, the stage, and the side panel.

use std::time::Duration;

use super::advice::{Advice, Circumstances};
use super::{Play, bars, side};
use crate::runtime::{AidCommand, Command, Status};
use crate::scene::Controls;
use crate::scene::paint::{Rect, Theme, pen};
use crate::window::action::GameAction;
use crate::window::debugger::Panel;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const TITLE_BAR: f32 = 36.0;
const BOTTOM_BAR: f32 = 62.0;
const READOUT_LINE: f32 = 20.0;
const MARGIN: f32 = 10.0;
const NARROWEST_SIDE: f32 = 168.0;
const STRIP: f32 = 36.0;
/// A program that has run this long with no prompt is said to be busy.
const LONG_RUN: Duration = Duration::from_millis(700);

impl Play {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        let mut area = ui.canvas.area();
        ui.target(area, GameAction::PressScene(None));
        let for_debugger = self.debugger.as_ref().map_or(0.0, |_| Panel::width_within(area.w));
        self.stage.prepare(ui, area.w - for_debugger, &self.view, self.line.text(), shell);
        let (title_bar, bottom_bar) = (area.cut_top(TITLE_BAR), area.cut_bottom(BOTTOM_BAR));
        let side_width = self.side_width(ui, area.w).filter(|_| self.debugger.is_none());
        if let Some(debugger) = &mut self.debugger {
            debugger.draw(ui, area.cut_right(for_debugger), &self.view);
        }
        if let Some(width) = side_width {
            let switches = self.side_switches(shell);
            side::draw(ui, area.cut_right(width), &self.view, &mut self.stage, &switches);
        } else {
            let line = area.cut_top(READOUT_LINE).pad(12.0, 0.0).shifted(0.0, 6.0);
            side::draw_in_a_line(ui, line, &self.view);
        }

        let (mut stage, advice) = (area.inset(MARGIN), self.advice(ui.canvas.theme));
        let remarks = [
            Advice::of_loading(&self.view, ui.canvas.theme).filter(|_| !self.note_dismissed),
            Advice::of_doubt(&self.view, ui.canvas.theme).filter(|_| !self.doubt_dismissed),
        ];
        for remark in remarks.into_iter().flatten() {
            remark.draw_strip(ui, stage.cut_top(STRIP));
            stage.cut_top(8.0);
        }
        let whole_stage = stage;
        self.draw_under_stage(ui, &mut stage, advice.as_ref().filter(|advice| !advice.is_card));
        let text_size = self.stage.viewer().text_size;
        // Text makes way for a reply, which may be about its last lines. A picture would jump.
        let takes_room = self.reply.as_ref().is_some_and(|reply| {
            let is_text = self.view.device.transcript().is_some();
            reply.is_pinned() || is_text && reply.is_short(&ui.canvas, stage, text_size)
        });
        if let Some(reply) = self.reply.as_mut().filter(|_| takes_room) {
            reply.draw(ui, &mut stage, text_size);
        }
        self.stage.draw(ui, stage, &self.view);
        advice
            .iter()
            .filter(|advice| advice.is_card)
            .for_each(|advice| advice.draw_card(ui, stage));
        if let Some(reply) = self.reply.as_mut().filter(|_| !takes_room) {
            reply.draw(ui, &mut { stage }, text_size);
        }
        self.stage.draw_offer(ui, stage);
        self.first_briefing(shell)
            .into_iter()
            .for_each(|briefing| briefing.draw_card(ui, whole_stage));
        bars::draw_title(ui, title_bar, &self.view, self.recorder.elapsed());
        let own_keys = if self.debugger.as_ref().is_some_and(Panel::has_focus) {
            Vec::new()
        } else {
            self.own_keys()
        };
        bars::draw_bottom(ui, bottom_bar, &self.view, own_keys, self.is_typing());
    }

    pub(super) fn advice(&self, theme: &Theme) -> Option<Advice> {
        let (typing, is_debugging) = (self.is_typing(), self.debugger.is_some());
        Advice::of(
            &self.view,
            Circumstances { typing, is_debugging, is_dismissed: self.card_dismissed },
            theme,
        )
    }

    /// The side panel narrows, and then goes, before the stage has less than it needs.
    fn side_width(&self, ui: &Ui, window: f32) -> Option<f32> {
        let needed = self.scene().width_needed(&ui.canvas, self.stage.viewer());
        let width = (window / 5.0).clamp(204.0, 280.0).min(window - needed - 2.0 * MARGIN).floor();
        (width >= NARROWEST_SIDE).then_some(width)
    }

    fn side_switches(&self, shell: &Shell) -> Vec<(Button, bool)> {
        let common = [
            ("Autopilot", GameAction::Send(Command::Aid(AidCommand::ToggleAutopilot))),
            ("Map", GameAction::Map),
        ];
        let offered = common.into_iter().filter(|(_, action)| self.offers(action)).filter_map(
            |(label, action)| {
                let on = self.state_of(&action, shell)?;
                Some((Button::bound(label, action, self.is_typing()), on))
            },
        );
        offered.chain(self.switches(shell)).collect()
    }

    /// Takes the input line and the strip off the bottom of `stage`.
    fn draw_under_stage(&self, ui: &mut Ui, stage: &mut Rect, advice: Option<&Advice>) {
        let has_prompt = matches!(self.scene().controls(), Controls::Type(_));
        if self.is_typing() {
            let hint = self.scene().hint();
            let busy = match self.running_since.elapsed() > LONG_RUN {
                true => format!("Running, {} instructions so far", grouped(self.view.steps)),
                false => String::new(),
            };
            let notice = match self.view.status {
                Status::Waiting => hint.as_deref(),
                Status::Finished if hint.is_some() => hint.as_deref(),
                Status::Halted if self.view.device.situation().reruns => hint.as_deref(),
                Status::Running => Some(&*busy),
                _ => Some("Slash commands still work: try /help"),
            };
            let size = if has_prompt { self.stage.viewer().text_size } else { 14.0 };
            let line = stage.cut_bottom((ui.canvas.line_height(size) + 12.0).max(STRIP));
            self.line.draw(&mut ui.canvas, line, size, &self.view.device, notice);
            // Only one place should look as if it has the keys.
            if self.debugger.as_ref().is_some_and(Panel::has_focus) && !self.line.is_summoned() {
                ui.canvas.fill(line, ui.canvas.theme.space.faded(0.7));
            }
            stage.cut_bottom(8.0);
        }
        // Where it would come and go, the strip keeps its room, so that the picture does not jump.
        if !self.is_typing()
            || has_prompt && advice.is_some()
            || self.view.device.situation().reruns
        {
            let strip = stage.cut_bottom(STRIP);
            stage.cut_bottom(8.0);
            match advice {
                Some(advice) => advice.draw_strip(ui, strip),
                None => self.draw_idle_strip(ui, strip),
            }
        }
    }

    fn draw_idle_strip(&self, ui: &mut Ui, mut area: Rect) {
        if !self.stage.viewer().viewport.is_fitted() {
            ui.buttons(&mut area, &[Button::bound("Fit the view", GameAction::Fit, false)]);
        }
        let text = format!("{} instructions", grouped(self.view.steps));
        ui.canvas.text(&text, area.pad(4.0, 0.0), pen(SMALL_TEXT, ui.canvas.theme.dim));
    }
}

/// With commas between the thousands.
fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
