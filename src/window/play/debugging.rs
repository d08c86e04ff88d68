//! How a game shares the window and the keyboard with its debugger.

use super::Play;
use crate::runtime::Status;
use crate::runtime::worker::{Command, Request};
use crate::scene::Controls;
use crate::scene::paint::{Rect, pen};
use crate::window::action::Action;
use crate::window::debugger::{Debugger, Intent, Pane};
use crate::window::event::{Event, Key};
use crate::window::shell::Shell;
use crate::window::ui::{SMALL_TEXT, Ui};

pub(super) const READOUT_LINE: f32 = 20.0;

impl Play {
    pub(super) fn toggle_debugger(&mut self, shell: &mut Shell) {
        self.reply = None;
        if self.debugger.take().is_some() {
            return self.worker.send(Command::Debug(Request::Close));
        }
        self.debugger = Some(Debugger::default());
        self.debug(Intent::Focus(Some(Pane::Code)), shell);
    }

    pub(super) fn debug(&mut self, intent: Intent, shell: &mut Shell) {
        let is_steered = self.is_steered();
        let Some(debugger) = &mut self.debugger else { return };
        let had_focus = debugger.has_focus();
        let outcome = debugger.act(intent, &self.view);
        // With the arrows gone to the debugger, the player would lose the ball.
        if debugger.has_focus() && !had_focus && is_steered && self.view.status == Status::Running {
            self.worker.send(Command::Pause(true));
        }
        match outcome {
            Ok(command) => command.into_iter().for_each(|command| self.worker.send(command)),
            Err(problem) => shell.toasts.problem(problem),
        }
    }

    pub(super) fn give_keys_to_game(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            debugger.lose_focus();
        }
    }

    pub(super) fn is_steered(&self) -> bool {
        self.scene().controls() == Controls::Steer && !self.view.autopilot
    }

    /// `None` for an event that is the game's. Otherwise, what [`Play::handle`] should give.
    pub(super) fn handle_for_debugger(&mut self, event: &Event) -> Option<Option<Action>> {
        let is_covered = self.reply.is_some() || self.worker.progress().is_some();
        let debugger = self.debugger.as_mut()?;
        if let Event::Wheel(notches) = *event {
            let at = self.look.pointer.filter(|&at| debugger.area.contains(at))?;
            debugger.turn_wheel(notches, at);
            return Some(Some(Action::Nothing));
        }
        let is_for_the_cover =
            is_covered && matches!(event.key(), Some(Key::Escape | Key::PageUp | Key::PageDown));
        (debugger.has_focus() && !self.line.is_summoned() && !is_for_the_cover)
            .then(|| debugger.handle(event))
    }

    /// The side panel's readouts, as many as fit in one line.
    pub(super) fn draw_readout_line(&self, ui: &mut Ui, mut area: Rect) {
        let theme = ui.canvas.theme;
        for gauge in self.scene().gauges() {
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
    }
}
