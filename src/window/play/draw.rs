//! Lays out the large play screen: the title bar, the scene with its controls, the side panel and the status line.

use std::time::Duration;

use super::banner::{Banner, BannerContext};
use super::bot_pane::BotPane;
use super::{PlayScreen, side_panel, title_bar, transport_bar};
use crate::runtime::Status;
use crate::scene::paint::{Rect, Theme};
use crate::window::action::GameAction;
use crate::window::debugger::DebuggerPanel;
use crate::window::shell::Shell;
use crate::window::ui::{GAP, STATUS_LINE, Ui};

const TITLE_BAR: f32 = 36.0;
const TRANSPORT_BAR: f32 = 30.0;
const READOUT_LINE: f32 = 20.0;
const MARGIN: f32 = 10.0;
const MIN_SIDE_WIDTH: f32 = 168.0;
/// With a bot's pane beside it, the side panel is left out before the scene is narrower than this.
const MIN_SCENE_BESIDE_BOT: f32 = 560.0;
const MIN_LINE_HEIGHT: f32 = 36.0;
/// A program that has run this long with no prompt says so.
const LONG_RUN: Duration = Duration::from_millis(700);

impl PlayScreen {
    pub(in crate::window) fn draw(&mut self, ui: &mut Ui, shell: &Shell) {
        let mut area = ui.canvas.area();
        ui.target(area, GameAction::PressScene(None));
        if ui.is_small() {
            return self.draw_small(ui, shell);
        }
        self.shows_panel = false;
        let for_debugger =
            self.debugger.as_ref().map_or(0.0, |_| DebuggerPanel::width_within(area.w));
        let bot_width = self.bot_width(ui, area.w);
        let width = area.w - for_debugger - bot_width.unwrap_or_default();
        self.scene_view.prepare(ui, width, &self.view, self.line.text(), shell);
        let (top, status_line) = (area.cut_top(TITLE_BAR), area.cut_bottom(STATUS_LINE));
        // The debugger would leave too little width for this bar beside it.
        let wide_bar = self.debugger.as_ref().map(|_| area.cut_bottom(TRANSPORT_BAR));
        let leaves_room = |side: &f32| bot_width.is_none() || width - side >= MIN_SCENE_BESIDE_BOT;
        let side_width =
            self.side_width(ui, width).filter(|_| self.debugger.is_none()).filter(leaves_room);
        if let Some(debugger) = &mut self.debugger {
            debugger.draw(ui, area.cut_right(for_debugger), &self.view);
        }
        if let Some((bot, width)) = self.view.bot.as_ref().zip(bot_width) {
            self.bot_pane.draw(ui, area.cut_right(width), bot);
        }
        if let Some(width) = side_width {
            let switches = self.switches();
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

        let bar = wide_bar.unwrap_or_else(|| area.cut_bottom(TRANSPORT_BAR));
        if let Some(bot) = self.view.bot.as_ref().filter(|_| bot_width.is_none()) {
            self.bot_pane.draw(ui, area.cut_bottom((area.h / 3.5).max(110.0).floor()), bot);
        }
        area.cut_top(MARGIN - 4.0);
        let banner = self.banner(ui.canvas.theme);
        self.draw_scene(ui, area.pad(MARGIN, 4.0), banner.as_ref());
        if let Some(briefing) = self.visible_briefing(shell) {
            briefing.draw_card(ui, area.pad(MARGIN, 4.0));
        }
        let is_unsaved = shell.write_failure.is_some();
        title_bar::draw(ui, top, &self.view, self.recorder.elapsed(), is_unsaved);
        transport_bar::draw(ui, bar, &self.view, self.debugger.is_some());
        self.draw_status_line(ui, status_line, banner.as_ref().filter(|banner| !banner.is_card));
        ui.summary.takes_tab |= self.debugger.as_ref().is_some_and(DebuggerPanel::has_focus);
    }

    /// Draws the scene, and the notes, input line, panels and card that share its area.
    pub(super) fn draw_scene(
        &mut self,
        ui: &mut Ui,
        mut scene_area: Rect,
        banner: Option<&Banner>,
    ) {
        let notes = [
            Banner::loader_note(&self.view, ui.canvas.theme).filter(|_| !self.note_dismissed),
            Banner::other_peripheral(&self.view, ui.canvas.theme).filter(|_| !self.doubt_dismissed),
        ];
        for note in notes.into_iter().flatten() {
            note.draw_note(ui, &mut scene_area);
        }
        let line_height = self.input_line_height(ui);
        let line = { scene_area }.cut_bottom(line_height);
        if self.has_prompted {
            scene_area.cut_bottom(line_height + if ui.is_small() { GAP } else { 8.0 });
        }
        let text_size = self.scene_view.viewer().text_size;
        if let Some(hint) = &self.hint {
            hint.draw(ui, &mut scene_area, text_size);
        }
        // A reply shrinks a transcript, since it may refer to the last lines. It covers a picture,
        // which would jump if resized.
        let takes_room = self.reply.as_ref().is_some_and(|reply| {
            let is_text = self.view.device.transcript().is_some();
            is_text && reply.is_short(&ui.canvas, scene_area, text_size)
        });
        if let Some(reply) = self.reply.as_mut().filter(|_| takes_room) {
            reply.draw(ui, &mut scene_area, text_size);
        }
        self.scene_view.draw(ui, scene_area, &self.view);
        if self.is_typing() {
            self.draw_input_line(ui, line);
        }
        if let Some(banner) = banner.filter(|banner| banner.is_card) {
            banner.draw_card(ui, scene_area);
        }
        if let Some(reply) = self.reply.as_mut().filter(|_| !takes_room) {
            reply.draw(ui, &mut { scene_area }, text_size);
        }
        self.scene_view.draw_context_menu(ui, scene_area);
    }

    pub(super) fn banner(&self, theme: &Theme) -> Option<Banner> {
        let (typing, is_debugging) = (self.is_typing(), self.debugger.is_some());
        Banner::of(
            &self.view,
            BannerContext { typing, is_debugging, is_dismissed: self.card_dismissed },
            theme,
        )
    }

    /// `None` unless a bot's pane goes beside the scene.
    fn bot_width(&self, ui: &Ui, window: f32) -> Option<f32> {
        self.view.bot.as_ref().filter(|_| self.debugger.is_none())?;
        let needed = self.scene().width_needed(&ui.canvas, self.scene_view.viewer());
        BotPane::width_within(window, window - needed - 2.0 * MARGIN)
    }

    /// The side panel narrows, and then disappears, before the scene has less width than it needs.
    fn side_width(&self, ui: &Ui, window: f32) -> Option<f32> {
        let needed = self.scene().width_needed(&ui.canvas, self.scene_view.viewer());
        let width = (window / 5.0).clamp(204.0, 280.0).min(window - needed - 2.0 * MARGIN).floor();
        (width >= MIN_SIDE_WIDTH).then_some(width)
    }

    fn input_text_size(&self) -> f32 {
        if self.has_prompted { self.scene_view.viewer().text_size } else { 14.0 }
    }

    fn input_line_height(&self, ui: &Ui) -> f32 {
        (ui.canvas.line_height(self.input_text_size()) + 12.0)
            .max(ui.canvas.target_size(MIN_LINE_HEIGHT))
    }

    /// What the player is to type next, if the scene says.
    pub(super) fn prompt_hint(&self) -> Option<String> {
        let takes_a_line = match self.view.status {
            Status::Waiting | Status::Finished => true,
            Status::Halted => self.view.device.situation().reruns,
            _ => false,
        };
        self.scene().hint().filter(|_| takes_a_line)
    }

    fn draw_input_line(&self, ui: &mut Ui, area: Rect) {
        let hint = self.prompt_hint();
        let notice = match self.view.status {
            // A small screen has the hint in its status, where it can wrap.
            _ if hint.is_some() => hint.as_deref().filter(|_| !ui.is_small()),
            Status::Waiting => None,
            Status::Running if self.running_since.elapsed() > LONG_RUN => Some("Running…"),
            Status::Running => Some(""),
            _ if ui.is_small() => Some("Try /help"),
            _ => Some("Slash commands still work: try /help"),
        };
        let field_of_debugger = ui.summary.field.take();
        self.line.draw(ui, area, self.input_text_size(), &self.view.device, notice);
        // The line is dimmed while the debugger has the focus.
        if self.debugger.as_ref().is_some_and(DebuggerPanel::has_focus) && !self.line.is_modal() {
            ui.canvas.fill(area, ui.canvas.theme.space.faded(0.7));
            ui.summary.field = field_of_debugger;
        }
    }
}
