//! Lays out the play screen: bars above and below, the scene, and the side panel.

use std::time::Duration;

use super::banner::{Banner, BannerContext};
use super::{PlayScreen, bars, side_panel};
use crate::runtime::{AidCommand, Command, Status};
use crate::scene::Controls;
use crate::scene::paint::{Rect, Theme, pen};
use crate::window::action::GameAction;
use crate::window::debugger::DebuggerPanel;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const TITLE_BAR: f32 = 36.0;
const BOTTOM_BAR: f32 = 62.0;
const READOUT_LINE: f32 = 20.0;
const MARGIN: f32 = 10.0;
const MIN_SIDE_WIDTH: f32 = 168.0;
const STRIP: f32 = 36.0;
/// A program that has run this long with no prompt shows its instruction count.
const LONG_RUN: Duration = Duration::from_millis(700);

impl PlayScreen {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        let mut area = ui.canvas.area();
        ui.target(area, GameAction::PressScene(None));
        let for_debugger =
            self.debugger.as_ref().map_or(0.0, |_| DebuggerPanel::width_within(area.w));
        self.scene_view.prepare(ui, area.w - for_debugger, &self.view, self.line.text(), shell);
        let (title_bar, bottom_bar) = (area.cut_top(TITLE_BAR), area.cut_bottom(BOTTOM_BAR));
        let side_width = self.side_width(ui, area.w).filter(|_| self.debugger.is_none());
        if let Some(debugger) = &mut self.debugger {
            debugger.draw(ui, area.cut_right(for_debugger), &self.view);
        }
        if let Some(width) = side_width {
            let switches = self.side_switches(shell);
            side_panel::draw(
                ui,
                area.cut_right(width),
                &self.view,
                &mut self.scene_view,
                &switches,
            );
        } else {
            let line = area.cut_top(READOUT_LINE).pad(12.0, 0.0).shifted(0.0, 6.0);
            side_panel::draw_compact(ui, line, &self.view);
        }

        let (mut scene_area, banner) = (area.inset(MARGIN), self.banner(ui.canvas.theme));
        let notes = [
            Banner::loader_note(&self.view, ui.canvas.theme).filter(|_| !self.note_dismissed),
            Banner::other_peripheral(&self.view, ui.canvas.theme).filter(|_| !self.doubt_dismissed),
        ];
        for note in notes.into_iter().flatten() {
            note.draw_strip(ui, scene_area.cut_top(STRIP));
            scene_area.cut_top(8.0);
        }
        let whole_scene_area = scene_area;
        self.draw_under_scene(
            ui,
            &mut scene_area,
            banner.as_ref().filter(|banner| !banner.is_card),
        );
        let text_size = self.scene_view.viewer().text_size;
        // A reply shrinks a transcript, since it may refer to the last lines. It covers a picture,
        // which would jump if resized.
        let takes_room = self.reply.as_ref().is_some_and(|reply| {
            let is_text = self.view.device.transcript().is_some();
            reply.is_pinned() || is_text && reply.is_short(&ui.canvas, scene_area, text_size)
        });
        if let Some(reply) = self.reply.as_mut().filter(|_| takes_room) {
            reply.draw(ui, &mut scene_area, text_size);
        }
        self.scene_view.draw(ui, scene_area, &self.view);
        if let Some(banner) = banner.filter(|banner| banner.is_card) {
            banner.draw_card(ui, scene_area);
        }
        if let Some(reply) = self.reply.as_mut().filter(|_| !takes_room) {
            reply.draw(ui, &mut { scene_area }, text_size);
        }
        self.scene_view.draw_context_menu(ui, scene_area);
        if let Some(briefing) = self.visible_briefing(shell) {
            briefing.draw_card(ui, whole_scene_area);
        }
        bars::draw_title(
            ui,
            title_bar,
            &self.view,
            self.recorder.elapsed(),
            shell.write_failure.is_some(),
        );
        let peripheral_keys = if self.debugger.as_ref().is_some_and(DebuggerPanel::has_focus) {
            Vec::new()
        } else {
            self.peripheral_keys()
        };
        bars::draw_bottom(ui, bottom_bar, &self.view, peripheral_keys, self.is_typing());
    }

    pub(super) fn banner(&self, theme: &Theme) -> Option<Banner> {
        let (typing, is_debugging) = (self.is_typing(), self.debugger.is_some());
        Banner::of(
            &self.view,
            BannerContext { typing, is_debugging, is_dismissed: self.card_dismissed },
            theme,
        )
    }

    /// The side panel narrows, and then disappears, before the scene has less width than it needs.
    fn side_width(&self, ui: &Ui, window: f32) -> Option<f32> {
        let needed = self.scene().width_needed(&ui.canvas, self.scene_view.viewer());
        let width = (window / 5.0).clamp(204.0, 280.0).min(window - needed - 2.0 * MARGIN).floor();
        (width >= MIN_SIDE_WIDTH).then_some(width)
    }

    fn side_switches(&self, shell: &Shell) -> Vec<(Button, bool)> {
        let common = [
            ("Autopilot", GameAction::Send(Command::Aid(AidCommand::ToggleAutopilot))),
            ("Map", GameAction::Map),
        ];
        let offered = common
            .into_iter()
            .filter(|(_, action)| self.is_available(action))
            .filter_map(|(label, action)| {
                let on = self.check_state(&action, shell)?;
                Some((Button::bound(label, action, self.is_typing()), on))
            });
        offered.chain(self.switches(shell)).collect()
    }

    /// Draws the input line and the banner strip in space cut from the bottom of `scene_area`.
    fn draw_under_scene(&self, ui: &mut Ui, scene_area: &mut Rect, banner: Option<&Banner>) {
        let has_prompt = matches!(self.scene().controls(), Controls::Type(_));
        if self.is_typing() {
            let hint = self.scene().hint();
            let busy = match self.running_since.elapsed() > LONG_RUN {
                true => format!("Running, {} instructions so far", with_commas(self.view.steps)),
                false => String::new(),
            };
            let notice = match self.view.status {
                Status::Waiting => hint.as_deref(),
                Status::Finished if hint.is_some() => hint.as_deref(),
                Status::Halted if self.view.device.situation().reruns => hint.as_deref(),
                Status::Running => Some(&*busy),
                _ => Some("Slash commands still work: try /help"),
            };
            let size = if has_prompt { self.scene_view.viewer().text_size } else { 14.0 };
            let line = scene_area.cut_bottom((ui.canvas.line_height(size) + 12.0).max(STRIP));
            self.line.draw(&mut ui.canvas, line, size, &self.view.device, notice);
            // The line is dimmed while the debugger has the focus.
            if self.debugger.as_ref().is_some_and(DebuggerPanel::has_focus) && !self.line.is_modal()
            {
                ui.canvas.fill(line, ui.canvas.theme.space.faded(0.7));
            }
            scene_area.cut_bottom(8.0);
        }
        // The strip keeps its space while it has no banner, so that the picture does not jump.
        if !self.is_typing()
            || has_prompt && banner.is_some()
            || self.view.device.situation().reruns
        {
            let strip = scene_area.cut_bottom(STRIP);
            scene_area.cut_bottom(8.0);
            match banner {
                Some(banner) => banner.draw_strip(ui, strip),
                None => self.draw_idle_strip(ui, strip),
            }
        }
    }

    fn draw_idle_strip(&self, ui: &mut Ui, mut area: Rect) {
        if !self.scene_view.viewer().viewport.is_fitted() {
            ui.buttons(&mut area, &[Button::bound("Fit the view", GameAction::Fit, false)]);
        }
        let text = format!("{} instructions", with_commas(self.view.steps));
        ui.canvas.text(&text, area.pad(4.0, 0.0), pen(SMALL_TEXT, ui.canvas.theme.dim));
    }
}

/// Formats a number with commas between the thousands.
fn with_commas(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), count % 1000),
    }
}
