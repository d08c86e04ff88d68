//! The game in play, and those that loads have put aside. Whatever is replaced is autosaved first.

use super::post::Post;
use crate::device::{Input, Outbox};
use crate::runtime::game::{Game, GivenUp, Moment, State};
use crate::runtime::message::Problem;
use crate::runtime::storage::{AutosaveFile, Autosaver, FileError, Saves, Store};
use crate::runtime::time::{Time, Wake};

/// How many loads can be undone.
const MOST_PUT_ASIDE: usize = 8;
const FUTURE_KEPT: &str = "Playing on from here. What lay ahead is among the saved games.";

struct Kept {
    game: Game,
    file: AutosaveFile,
    /// The game's count of changes when it was last autosaved.
    saved: Option<u64>,
    /// The clock at which it was loaded.
    began: u64,
}

/// What undo or redo comes to.
pub(super) enum Turning {
    /// It is done: another game has been brought back.
    Exchanged,
    /// That many turns are to be travelled.
    To(Moment, usize),
}

pub(super) struct Games {
    current: Kept,
    earlier: Vec<Kept>,
    undone: Vec<Kept>,
    /// Only the window has one.
    autosaver: Option<Autosaver>,
}

impl Games {
    pub(super) fn new(game: Game) -> Self {
        let current = Kept { game, file: AutosaveFile::default(), saved: Some(0), began: 0 };
        Self { current, earlier: Vec::new(), undone: Vec::new(), autosaver: None }
    }

    pub(super) fn current(&self) -> &Game {
        &self.current.game
    }

    pub(super) fn current_mut(&mut self) -> &mut Game {
        &mut self.current.game
    }

    /// Puts another game in, in a way that can be undone.
    pub(super) fn replace(&mut self, game: Game) {
        let (began, before) = (game.world().now.clock, self.current());
        let was_just_loaded = self.turns_since_load() == Some(0) && !before.has_future();
        // With nothing typed yet there is nothing to lose, and undo serves the loaded game.
        let is_untouched =
            before.turns_before(u64::MAX) == 0 && before.world().state == State::Waiting;
        let leaves_undo_to_game = is_untouched && game.turns_before(u64::MAX) > 0;
        let outgoing =
            self.exchange(Kept { game, file: AutosaveFile::default(), saved: None, began });
        self.undone.clear();
        if !was_just_loaded && !leaves_undo_to_game {
            self.put_aside(outgoing);
        }
    }

    fn put_aside(&mut self, outgoing: Kept) {
        self.earlier.push(outgoing);
        if self.earlier.len() > MOST_PUT_ASIDE {
            let least_played =
                (0..MOST_PUT_ASIDE).min_by_key(|&index| self.earlier[index].game.amount_played());
            self.earlier.remove(least_played.unwrap_or(0));
        }
    }

    /// Takes back up to `count` turns, or the latest load, or a journey back past an edit.
    pub(super) fn undo(&mut self, count: usize) -> Result<Turning, &'static str> {
        if let Some(moment) = self.current().moment_with_edit() {
            return Ok(Turning::To(Moment::at_clock(moment.clock), 1));
        }
        let (played, since_load) = (self.turns_played(), self.turns_since_load());
        if let Some(earlier) = self.earlier.pop_if(|_| since_load == Some(0)) {
            let loaded = self.exchange(earlier);
            self.undone.push(loaded);
            return Ok(Turning::Exchanged);
        }
        match count.min(since_load.unwrap_or(played)) {
            0 => Err("there is nothing to undo"),
            count => Ok(Turning::To(self.current().moment_before_turn(played - count), count)),
        }
    }

    pub(super) fn redo(&mut self) -> Result<Turning, &'static str> {
        let game = self.current();
        if game.has_future() {
            return Ok(Turning::To(
                game.moment_before_turn(game.turns_before(game.world().now.clock + 1)),
                1,
            ));
        }
        let loaded = self.undone.pop().ok_or("there is nothing to redo")?;
        let earlier = self.exchange(loaded);
        self.earlier.push(earlier);
        Ok(Turning::Exchanged)
    }

    /// The player has played on, so the loads that they undid are not wanted.
    pub(super) fn forget_undone(&mut self) {
        self.undone.clear();
    }

    /// A game that a restart or a turn in the past has ended keeps its file, and this one gets another.
    pub(super) fn save_what_was_given_up(&mut self, post: &mut Post) {
        let began = self.current.began;
        // Turns that are played from before the load come after it all the same.
        let cut = self.current.game.take_cut();
        self.current.began = cut.map_or(began, |cut| cut.min(began));
        let Some(GivenUp { save, has_lost_edit }) = self.current.game.take_given_up() else {
            return;
        };
        let file = std::mem::take(&mut self.current.file);
        self.autosaver.iter_mut().for_each(|autosaver| autosaver.write(&file, save.clone()));
        if cut.is_some() && self.autosaver.is_some() {
            post.notice(FUTURE_KEPT.to_owned());
        }
        if let Some(fork) = cut.filter(|_| has_lost_edit)
            && let Ok(game) = Game::resume(save)
        {
            self.current.began = fork;
            self.put_aside(Kept { game, file, saved: None, began });
        }
    }

    pub(super) fn start_autosaving(&mut self, store: &Store) {
        self.autosaver = Some(Autosaver::new(store.clone()));
    }

    /// Puts the latest autosave in place of a game that has not begun, if it is worth continuing.
    /// Returns whether it did.
    pub(super) fn continue_autosave(&mut self, store: &Store, post: &mut Post) -> bool {
        let program = self.current().program();
        let (found, complaints) = Saves::of(store, program).latest_autosave(program);
        let found = found.filter(|(_, save)| save.is_worth_continuing());
        let found = found.and_then(|(claim, save)| Some((claim, Game::resume(save).ok()?)));
        if let Some(complaint) = complaints.first() {
            let instead = if found.is_some() { "an earlier game" } else { "a new game" };
            let problem = format!("The autosave does not open, so this is {instead}. {complaint}");
            post.problem(Problem::File(problem));
        }
        let Some((claim, mut game)) = found else { return false };
        game.relabel(program);
        game.take_over_from(&mut self.current.game);
        if !game.has_future() {
            _ = game.apply(Input::LetGo, &mut Outbox::default());
        }
        self.current = Kept { saved: Some(game.changes()), game, file: claim.into(), began: 0 };
        true
    }

    /// Autosaves if it is time to, and posts what went wrong with an earlier write.
    pub(super) fn autosave_when_due(&mut self, now: Time, post: &mut Post) -> Wake {
        let (has_changed, Kept { game, .. }) = (self.has_changed(), &self.current);
        let Some(autosaver) = &mut self.autosaver else { return Wake::OnCommand };
        if let Some(error) = autosaver.take_failure() {
            post.problem(autosave_failed(error));
        }
        if autosaver.is_due(now, has_changed, || game.world().footprint()) {
            self.autosave();
        }
        self.autosaver.as_ref().map_or(Wake::OnCommand, |autosaver| autosaver.wake(now))
    }

    /// Keeps a world that a bug may have spoilt out of the autosave, until the player has left it.
    pub(super) fn distrust_present(&mut self) {
        self.current.saved = Some(self.current.game.changes());
    }

    /// Autosaves for the last time, and waits until all is on disk.
    pub(super) fn stop_autosaving(&mut self, post: &mut Post) {
        self.autosave();
        if let Some(error) = self.autosaver.take().and_then(Autosaver::finish) {
            post.problem(autosave_failed(error));
        }
    }

    fn has_changed(&self) -> bool {
        self.current.saved != Some(self.current.game.changes())
    }

    pub(super) fn autosave(&mut self) {
        let has_changed = self.has_changed();
        if let Some(autosaver) =
            self.autosaver.as_mut().filter(|saver| has_changed || saver.has_failed())
        {
            autosaver.write(&self.current.file, self.current.game.to_autosave());
            self.current.saved = Some(self.current.game.changes());
        }
    }

    fn exchange(&mut self, mut incoming: Kept) -> Kept {
        self.autosave();
        incoming.game.take_over_from(&mut self.current.game);
        // The newest autosave is the one that is continued, so this one must be written again.
        incoming.saved = None;
        std::mem::replace(&mut self.current, incoming)
    }

    fn turns_played(&self) -> usize {
        self.current().turns_before(self.current().world().now.clock)
    }

    /// `None` if there is no load to undo, or the present lies before it.
    fn turns_since_load(&self) -> Option<usize> {
        self.earlier.last()?;
        self.turns_played().checked_sub(self.current().turns_before(self.current.began))
    }
}

fn autosave_failed(error: FileError) -> Problem {
    Problem::File(format!("The autosave failed: {error}"))
}
