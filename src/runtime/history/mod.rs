//! The current game, and those that undo and redo can bring back. Every change to the current game
//! passes through here, so that whatever it discards is autosaved.

mod autosave;
mod future;

use self::autosave::{AutosaveState, Counts};
use self::future::Future;
use super::game::{BadTimeline, Change, Game, Moment, Monitor, RunEnd, RunState, World};
use super::outbox::Outbox;
use super::storage::{AutosaveFile, Autosaver};
use crate::device::{Input, Outcome};

/// How many loads can be undone.
const MAX_EARLIER_GAMES: usize = 8;
const FUTURE_KEPT: &str = "Playing on from here. What lay ahead is among the saved games.";

struct HistoryEntry {
    game: Game,
    future: Future,
    autosave: AutosaveState,
    /// The clock at which it was loaded.
    loaded_at: u64,
}

impl HistoryEntry {
    fn new(game: Game, file: AutosaveFile, loaded_at: u64) -> Self {
        let autosave = AutosaveState::new(&game, file);
        Self { game, future: Future::default(), autosave, loaded_at }
    }
}

/// The result of undo or redo.
pub(super) enum Restore {
    /// Another game is now the current one.
    Switched,
    /// The game must seek to this moment, which is that many turns away.
    Seek(Moment, usize),
}

pub(super) struct History {
    current: HistoryEntry,
    earlier: Vec<HistoryEntry>,
    undone: Vec<HistoryEntry>,
    /// Only the window has one.
    autosaver: Option<Autosaver>,
    /// See [`Self::autosave_only_actions`].
    needs_action: bool,
}

/// Changes to the current game.
impl History {
    pub(super) fn new(game: Game) -> Self {
        let current = HistoryEntry::new(game, AutosaveFile::default(), 0);
        Self {
            current,
            earlier: Vec::new(),
            undone: Vec::new(),
            autosaver: None,
            needs_action: false,
        }
    }

    pub(super) fn game(&self) -> &Game {
        &self.current.game
    }

    /// The current game. Calls that return a [`Change`] must go through this type's own methods
    /// instead.
    pub(super) fn game_mut(&mut self) -> &mut Game {
        &mut self.current.game
    }

    /// Runs the current game. The `bool` is whether it has just ended with a score.
    pub(super) fn run(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> (RunEnd, bool) {
        let before = Counts::of(self.game());
        let (end, change) = self.current.game.run(goal, work, &mut outbox.device, monitor);
        let has_ended = change.has_ended;
        self.keep_discarded(change, before, outbox);
        (end, has_ended)
    }

    pub(super) fn replay_then_run(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> Result<RunEnd, BadTimeline> {
        let mut work = work;
        match self.current.game.replay_future(goal, &mut work, monitor)? {
            Some(end) => Ok(end),
            None => Ok(self.run(goal, work, outbox, monitor).0),
        }
    }

    pub(super) fn apply(&mut self, input: Input, outbox: &mut Outbox) -> Outcome {
        let before = Counts::of(self.game());
        let change = self.current.game.apply(input, &mut outbox.device)?;
        self.undone.clear();
        self.keep_discarded(change, before, outbox);
        Ok(())
    }

    pub(super) fn guess_from_input(
        &mut self,
        input: impl FnOnce() -> Vec<u8>,
        outbox: &mut Outbox,
    ) {
        let before = Counts::of(self.game());
        let change = self.current.game.guess_from_input(input);
        self.keep_discarded(change, before, outbox);
    }

    /// Swaps the present for a replayed world.
    pub(super) fn jump_to(&mut self, world: &mut World) {
        self.current.future.record_jump(&self.current.game);
        self.current.game.jump_to(world);
    }

    /// Whether the player has gone back past an edit, other than by undo.
    pub(super) fn is_before_edit(&self) -> bool {
        self.current.future.moment_with_edit(self.game()).is_some()
    }

    /// The player has undone the edit on purpose.
    pub(super) fn forget_edit(&mut self) {
        self.current.future.forget_edit();
    }

    /// A played game that was restarted, or lost much play or an edit, keeps its autosave file. The
    /// current game gets another. `before` is from before the change.
    fn keep_discarded(&mut self, change: Change, before: Counts, outbox: &mut Outbox) {
        let Change { cut, before_restart, .. } = change;
        let (loaded_at, was_cut, is_restart) =
            (self.current.loaded_at, cut.is_some(), before_restart.is_some());
        let mut discarded = before_restart.map(|save| *save).filter(|it| it.info().is_played());
        let (mut edit_lost_at, mut stored_at) = (None, before);
        if let Some(cut) = cut {
            let future = std::mem::take(&mut self.current.future);
            // Turns that are played from before the load are undone before the load is.
            self.current.loaded_at = loaded_at.min(cut.at);
            edit_lost_at = future.lost_edit_in(&cut).then_some(cut.at);
            if edit_lost_at.is_some() || cut.is_much_play && discarded.is_none() {
                // It is stored at its end, which need not be where it was last stored.
                (discarded, stored_at) = (Some(future.at_end(cut.save)), before.changed());
            }
        }
        let Some(save) = discarded else { return };
        self.store(save.clone(), stored_at, true);
        let unstored = AutosaveState::detached(self.game(), before, !is_restart);
        let file = std::mem::replace(&mut self.current.autosave, unstored).file;
        if was_cut && self.is_autosaving() {
            outbox.notice(FUTURE_KEPT);
        }
        if let Some(clock) = edit_lost_at
            && let Ok(game) = Game::resume(save)
        {
            self.current.loaded_at = clock;
            self.push_earlier(HistoryEntry::new(game, file, loaded_at));
        }
    }
}

/// Loads, undo and redo.
impl History {
    /// Makes `game` the current one, in a way that can be undone. `file` is where it is stored.
    pub(super) fn replace(&mut self, game: Game, file: AutosaveFile) {
        let (loaded_at, before) = (game.world().now.clock, self.game());
        let is_own_work = self.file().is_autosave() && before.turns_before(u64::MAX) > 0;
        let was_just_loaded =
            self.turns_since_load() == Some(0) && !before.has_future() && !is_own_work;
        // With nothing typed yet there is nothing to lose, so undo goes to the loaded game's turns.
        let is_unplayed =
            before.turns_before(u64::MAX) == 0 && before.world().state == RunState::Waiting;
        let is_disposable = was_just_loaded || is_unplayed && game.turns_before(u64::MAX) > 0;
        let outgoing = self.switch_to(HistoryEntry::new(game, file.clone(), loaded_at));
        self.undone.clear();
        if !is_disposable {
            self.push_earlier(outgoing);
        }
        // An autosave has one writer, so an earlier copy of the same game gives it up.
        let shares_file =
            |it: &&mut HistoryEntry| file.is_autosave() && it.autosave.file.is_same_branch(&file);
        for HistoryEntry { game, autosave, .. } in self.earlier.iter_mut().filter(shares_file) {
            *autosave = AutosaveState::detached(game, Counts::of(game), true);
        }
    }

    /// Takes back a seek past an edit, or else the latest load, or else up to `count` turns.
    pub(super) fn undo(&mut self, count: usize) -> Result<Restore, &'static str> {
        if let Some(moment) = self.current.future.moment_with_edit(self.game()) {
            return Ok(Restore::Seek(Moment::at_clock(moment.clock), 1));
        }
        let (played, since_load) = (self.turns_played(), self.turns_since_load());
        if let Some(earlier) = self.earlier.pop_if(|_| since_load == Some(0)) {
            let loaded = self.switch_to(earlier);
            self.undone.push(loaded);
            return Ok(Restore::Switched);
        }
        match count.min(since_load.unwrap_or(played)) {
            0 => Err("there is nothing to undo"),
            count => Ok(Restore::Seek(self.game().moment_before_turn(played - count), count)),
        }
    }

    pub(super) fn redo(&mut self) -> Result<Restore, &'static str> {
        let game = self.game();
        if game.has_future() {
            let next_turn = game.turns_before(game.world().now.clock + 1);
            return Ok(Restore::Seek(game.moment_before_turn(next_turn), 1));
        }
        let loaded = self.undone.pop().ok_or("there is nothing to redo")?;
        let earlier = self.switch_to(loaded);
        self.earlier.push(earlier);
        Ok(Restore::Switched)
    }

    fn push_earlier(&mut self, entry: HistoryEntry) {
        self.earlier.push(entry);
        if self.earlier.len() > MAX_EARLIER_GAMES {
            let least_played = (0..MAX_EARLIER_GAMES)
                .min_by_key(|&index| self.earlier[index].game.to_autosave().amount_played());
            self.earlier.remove(least_played.unwrap_or(0));
        }
    }

    fn switch_to(&mut self, mut incoming: HistoryEntry) -> HistoryEntry {
        self.autosave(true);
        // An autosave is rewritten, so another game's notes must not replace those that it holds.
        let keeps_own_notes =
            incoming.autosave.file.is_autosave() && incoming.game.id != self.game().id;
        incoming.game.take_over_from(&mut self.current.game, keeps_own_notes);
        let outgoing = std::mem::replace(&mut self.current, incoming);
        self.mark_as_chosen();
        outgoing
    }

    fn turns_played(&self) -> usize {
        self.game().turns_before(self.game().world().now.clock)
    }

    /// `None` if there is no load to undo, or the present lies before it.
    fn turns_since_load(&self) -> Option<usize> {
        self.earlier.last()?;
        self.turns_played().checked_sub(self.game().turns_before(self.current.loaded_at))
    }
}
