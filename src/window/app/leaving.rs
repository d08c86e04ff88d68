//! Leaving a game or the window, which asks first while play cannot be saved.

use super::App;
use crate::runtime::EngineCommand;
use crate::window::action::Action;
use crate::window::overlay::NotSavedDialog;
use crate::window::shell::Request;

impl App {
    /// Whether the action would leave play that is not saved. Choosing it again in the dialog that then
    /// opens goes ahead.
    pub(super) fn asks_before(&self, action: &Action) -> bool {
        let is_leaving = match action {
            Action::Launch { .. } | Action::Launcher => self.play.is_some(),
            _ => *action == Action::Quit,
        };
        let dialog = self.overlays.last().and_then(|top| top.downcast::<NotSavedDialog>());
        let has_asked = dialog.is_some_and(|dialog| dialog.leaving.as_ref() == Some(action));
        is_leaving && !has_asked && self.shell.has_unsaved_play()
    }

    pub(super) fn explain_write_failure(&mut self, leaving: Option<Action>) {
        self.open_overlay(NotSavedDialog::new(leaving, self.play.as_ref(), &self.shell));
    }

    /// The last autosave may be the first to fail, so this waits for [`Self::on_flush`], unless the
    /// player has been asked already.
    pub(super) fn quit(&mut self) {
        if self.shell.has_unsaved_play() {
            return self.shell.requests.push(Request::Quit);
        }
        self.is_quitting = true;
        self.shell.worker.send(EngineCommand::Flush);
    }

    pub(super) fn on_flush(&mut self) {
        self.overlays.iter_mut().for_each(|overlay| overlay.on_flush());
        match std::mem::take(&mut self.is_quitting) {
            true if self.shell.has_unsaved_play() => self.explain_write_failure(Some(Action::Quit)),
            true => self.shell.requests.push(Request::Quit),
            false => {}
        }
    }
}
