//! Autosaving the current game, which only the window does.

use super::{History, HistoryEntry};
use crate::runtime::game::{Checksum, Game, RunState, Save, World};
use crate::runtime::message::Message;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{AutosaveFile, AutosaveRequest, Autosaver, Store};
use crate::runtime::time::{Time, Wake};

const PLAYED_ELSEWHERE: &str =
    "This game was also played on in another window. Both are kept, under Saved games.";

/// A game's counts at one time.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    changes: u64,
    actions: u64,
}

impl Counts {
    pub(super) fn of(game: &Game) -> Self {
        Self { changes: game.changes(), actions: game.actions() }
    }

    pub(super) fn changed(self) -> Self {
        Self { changes: self.changes + 1, ..self }
    }
}

/// How a game differs from what is stored of it.
pub(super) struct AutosaveState {
    pub(super) file: AutosaveFile,
    /// Without this, the game has no autosave of its own until it passes one of the next two counts.
    needs_file: bool,
    first_actions: u64,
    first_ticks: u64,
    /// As of the last request.
    saved: Counts,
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
            saved: Counts::of(game),
            is_chosen: false,
        }
    }

    /// For a game that has given up its file, and had the counts `before` then.
    pub(super) fn detached(game: &Game, before: Counts, needs_file: bool) -> Self {
        let unstored = Self::new(game, AutosaveFile::default());
        Self { needs_file, first_actions: before.actions, saved: before, ..unstored }
    }

    /// A game that is as it was loaded or started needs no autosave.
    fn has_changed(&self, world: &World, counts: Counts, needs_action: bool) -> bool {
        let is_watched = world.now.ticks > self.first_ticks && world.state != RunState::Waiting;
        let is_played = counts.actions > self.first_actions;
        counts.changes != self.saved.changes
            && (is_played
                || self.file.is_autosave()
                || !needs_action && (self.needs_file || is_watched))
    }
}

impl History {
    pub(in crate::runtime) fn start_autosaving(&mut self, store: &Store) {
        self.autosaver = Some(Autosaver::new(store.clone()));
        self.give_id();
        // This writes nothing, but marks a continued game as open.
        self.autosave(false);
    }

    /// From now on a new game is stored only once a person has acted in it. A bot's many games
    /// would otherwise replace the one that is continued.
    pub(in crate::runtime) fn autosave_only_actions(&mut self) {
        self.needs_action = true;
    }

    pub(in crate::runtime) fn is_autosaving(&self) -> bool {
        self.autosaver.is_some()
    }

    /// Puts a stored game in place of one that has not begun.
    pub(in crate::runtime) fn continue_with(&mut self, mut game: Game, file: AutosaveFile) {
        game.take_over_from(&mut self.current.game, true);
        self.current = HistoryEntry::new(game, file, 0);
    }

    /// The file that the current game was last read from or written to.
    pub(in crate::runtime) fn file(&self) -> &AutosaveFile {
        &self.current.autosave.file
    }

    /// A game whose file the player has deleted is not stored again until it is played on.
    pub(in crate::runtime) fn forget_file(&mut self, checksum: Checksum) {
        if self.file().checksum() == Some(checksum) {
            self.current.autosave = AutosaveState::new(self.game(), AutosaveFile::default());
        }
    }

    pub(in crate::runtime) fn autosave_when_due(&mut self, now: Time, outbox: &mut Outbox) -> Wake {
        let HistoryEntry { game, autosave, .. } = &self.current;
        let Some(autosaver) = &mut self.autosaver else { return Wake::OnCommand };
        if autosaver.take_conflict() {
            outbox.push(Message::guidance(PLAYED_ELSEWHERE));
        }
        let has_changed = autosave.has_changed(game.world(), Counts::of(game), self.needs_action);
        if autosaver.is_due(now, has_changed, || game.world().footprint()) {
            self.autosave(false);
        }
        self.autosaver.as_ref().map_or(Wake::OnCommand, |autosaver| autosaver.wake(now))
    }

    /// With `is_left`, the game is no longer open afterwards.
    pub(in crate::runtime) fn autosave(&mut self, is_left: bool) {
        if self.is_autosaving() {
            self.store(self.game().to_autosave(), Counts::of(self.game()), is_left);
        }
    }

    /// No autosave is written until the game changes again.
    pub(in crate::runtime) fn mark_as_saved(&mut self) {
        self.current.autosave.saved.changes = self.game().changes();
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

    /// `save` is the current game as it was at those counts.
    pub(super) fn store(&mut self, save: Save, counts: Counts, is_left: bool) {
        let (Some(autosaver), state) = (&mut self.autosaver, &mut self.current.autosave) else {
            return;
        };
        let has_changed = state.has_changed(&save.current, counts, self.needs_action);
        let is_latest =
            std::mem::take(&mut state.is_chosen) || counts.actions > state.saved.actions;
        autosaver.start(&state.file, AutosaveRequest { save, has_changed, is_latest, is_left });
        state.saved = counts;
    }

    fn give_id(&mut self) {
        if let Some(autosaver) = &self.autosaver {
            self.current.game.id.get_or_insert_with(|| autosaver.store.unique_id());
        }
    }
}
