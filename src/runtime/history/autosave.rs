//! Autosaving the current game, which only the window does.

use std::path::Path;

use super::{History, HistoryEntry};
use crate::runtime::game::{Game, RunState, Save, World};
use crate::runtime::message::Message;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{AutosaveFile, AutosaveRequest, Autosaver, Store};
use crate::runtime::time::{Time, Wake};

const PLAYED_ELSEWHERE: &str =
    "This game was also played on in another window. Both are kept, under Saved games.";

/// How a game differs from what is stored of it. The counts are the game's own.
#[derive(Default)]
pub(super) struct AutosaveState {
    pub(super) file: AutosaveFile,
    /// Without this, the game has no autosave of its own until it passes one of the next two counts.
    needs_file: bool,
    first_actions: u64,
    first_ticks: u64,
    saved_changes: u64,
    saved_actions: u64,
    /// The player has switched to it since the last request.
    is_chosen: bool,
}

impl AutosaveState {
    /// For a game that is just as `file` holds it, or that has nothing to store yet.
    pub(super) fn new(game: &Game, file: AutosaveFile) -> Self {
        Self {
            file,
            needs_file: false,
            first_actions: game.actions(),
            first_ticks: game.world().now.ticks,
            saved_changes: game.changes(),
            saved_actions: game.actions(),
            is_chosen: false,
        }
    }

    /// For the game that goes on after a cut or a restart, which had `actions` before that. A restarted
    /// one is not played yet.
    pub(super) fn after_split(game: &Game, actions: u64, is_restart: bool) -> Self {
        Self {
            needs_file: !is_restart,
            first_actions: actions,
            saved_changes: 0,
            saved_actions: actions,
            ..Self::new(game, AutosaveFile::default())
        }
    }

    /// A game that is as it was loaded or started needs no autosave.
    fn has_changed(&self, game: &Game, world: &World, actions: u64) -> bool {
        let is_watched = world.now.ticks > self.first_ticks && world.state != RunState::Waiting;
        game.changes() != self.saved_changes
            && (self.needs_file
                || actions > self.first_actions
                || is_watched
                || self.file.is_autosave())
    }
}

impl History {
    pub(in crate::runtime) fn start_autosaving(&mut self, store: &Store) {
        self.autosaver = Some(Autosaver::new(store.clone()));
        self.give_id();
        // This writes nothing, but marks a continued game as open.
        self.autosave(false);
    }

    pub(in crate::runtime) fn is_autosaving(&self) -> bool {
        self.autosaver.is_some()
    }

    /// Puts a stored game in place of one that has not begun.
    pub(in crate::runtime) fn continue_with(&mut self, mut game: Game, file: AutosaveFile) {
        game.take_over_from(&mut self.current.game);
        self.current = HistoryEntry::new(game, file, 0);
    }

    /// The file that the current game was last read from or written to.
    pub(in crate::runtime) fn file(&self) -> &AutosaveFile {
        &self.current.autosave.file
    }

    /// A game whose file the player has deleted is not stored again until it is played on.
    pub(in crate::runtime) fn forget_file(&mut self, path: &Path) {
        if self.file().path().is_some_and(|own| own == path) {
            self.current.autosave = AutosaveState::new(self.game(), AutosaveFile::default());
        }
    }

    pub(in crate::runtime) fn autosave_when_due(&mut self, now: Time, outbox: &mut Outbox) -> Wake {
        let HistoryEntry { game, autosave, .. } = &self.current;
        let Some(autosaver) = &mut self.autosaver else { return Wake::OnCommand };
        if autosaver.take_conflict() {
            outbox.push(Message::Guidance(PLAYED_ELSEWHERE.into()));
        }
        let has_changed = autosave.has_changed(game, game.world(), game.actions());
        if autosaver.is_due(now, has_changed, || game.world().footprint()) {
            self.autosave(false);
        }
        self.autosaver.as_ref().map_or(Wake::OnCommand, |autosaver| autosaver.wake(now))
    }

    /// With `is_left`, the game is no longer open afterwards.
    pub(in crate::runtime) fn autosave(&mut self, is_left: bool) {
        if self.is_autosaving() {
            self.store(self.game().to_autosave(), self.game().actions(), is_left);
        }
    }

    /// No autosave is written until the game changes again.
    pub(in crate::runtime) fn mark_as_saved(&mut self) {
        self.current.autosave.saved_changes = self.game().changes();
    }

    /// Makes the current game the one that is continued.
    pub(super) fn mark_as_chosen(&mut self) {
        self.give_id();
        let HistoryEntry { game, autosave: state, .. } = &mut self.current;
        // A new level is stored at once, so that the player can come back to it.
        state.needs_file |= game.setup().level.is_some() && game.end().clock == 0;
        state.is_chosen = true;
        self.autosave(false);
    }

    /// `save` is the current game as it was after that many actions.
    pub(super) fn store(&mut self, save: Save, actions: u64, is_left: bool) {
        let HistoryEntry { game, autosave: state, .. } = &mut self.current;
        let Some(autosaver) = &mut self.autosaver else { return };
        let has_changed = state.has_changed(game, &save.current, actions);
        let is_latest = std::mem::take(&mut state.is_chosen) || actions > state.saved_actions;
        autosaver.start(&state.file, AutosaveRequest { save, has_changed, is_latest, is_left });
        (state.saved_changes, state.saved_actions) = (game.changes(), actions);
    }

    fn give_id(&mut self) {
        if let Some(autosaver) = &self.autosaver {
            self.current.game.id.get_or_insert_with(|| autosaver.store.unique_id());
        }
    }
}
