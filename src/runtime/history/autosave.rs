//! Autosaving the current game, which only the window does.

use super::{History, HistoryEntry};
use crate::device::Input;
use crate::runtime::game::Game;
use crate::runtime::message::Problem;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{Autosaver, FileError, Saves, Store};
use crate::runtime::time::{Time, Wake};

impl History {
    pub(in crate::runtime) fn start_autosaving(&mut self, store: &Store) {
        self.autosaver = Some(Autosaver::new(store.clone()));
    }

    /// Replaces a game that has not begun with the latest autosave, if that is worth continuing.
    /// Returns whether it did.
    pub(in crate::runtime) fn continue_autosave(
        &mut self,
        store: &Store,
        outbox: &mut Outbox,
    ) -> bool {
        let program = self.game().program();
        let (found, errors) = Saves::of(store, program).latest_autosave(program);
        let found = found.filter(|(_, save)| save.is_worth_continuing());
        let found = found.and_then(|(file, save)| Some((file, Game::resume(save).ok()?)));
        if let Some(error) = errors.first() {
            let instead = if found.is_some() { "an earlier game" } else { "a new game" };
            let problem = format!("The autosave does not open, so this is {instead}. {error}");
            outbox.problem(Problem::File(problem));
        }
        let Some((file, mut game)) = found else { return false };
        game.relabel(program);
        game.take_over_from(&mut self.current.game);
        if !game.has_future() {
            _ = game.apply(Input::ReleaseControls, &mut Default::default());
        }
        self.current = HistoryEntry::new(game, file.into(), 0);
        self.mark_as_saved();
        true
    }

    /// Autosaves if it is time to, and reports an earlier write that failed.
    pub(in crate::runtime) fn autosave_when_due(&mut self, now: Time, outbox: &mut Outbox) -> Wake {
        let (has_changed, game) = (self.has_changed(), &self.current.game);
        let Some(autosaver) = &mut self.autosaver else { return Wake::OnCommand };
        report(autosaver.take_failure(), outbox);
        if autosaver.is_due(now, has_changed, || game.world().footprint()) {
            self.autosave();
        }
        self.autosaver.as_ref().map_or(Wake::OnCommand, |autosaver| autosaver.wake(now))
    }

    /// Autosaves for the last time, and waits until all is on disk.
    pub(in crate::runtime) fn stop_autosaving(&mut self, outbox: &mut Outbox) {
        self.autosave();
        report(self.autosaver.take().and_then(Autosaver::finish), outbox);
    }

    pub(in crate::runtime) fn autosave(&mut self) {
        let has_changed = self.has_changed();
        if let Some(autosaver) = &mut self.autosaver
            && (has_changed || autosaver.has_failed())
        {
            autosaver.write(&self.current.file, self.current.game.to_autosave());
            self.mark_as_saved();
        }
    }

    /// No autosave is written until the game changes again.
    pub(in crate::runtime) fn mark_as_saved(&mut self) {
        self.current.saved = Some(self.game().changes());
    }

    fn has_changed(&self) -> bool {
        self.current.saved != Some(self.game().changes())
    }
}

fn report(failure: Option<FileError>, outbox: &mut Outbox) {
    if let Some(error) = failure {
        outbox.problem(Problem::File(format!("The autosave failed: {error}")));
    }
}
