//! What only the window's engine asks of a session.

use super::Session;
use crate::device::{Device, Pacing, WaitReason};
use crate::program::Program;
use crate::program::editions::{self, are_the_same_game};
use crate::runtime::aids::Coaching;
use crate::runtime::debug::Inspection;
use crate::runtime::game::{Checksum, Game, RunState, Setup};
use crate::runtime::handlers;
use crate::runtime::message::Message;
use crate::runtime::progress::{LevelProgress, Progress};
use crate::runtime::storage::{AutosaveFile, Saves};

const PLAYED_SINCE: &str =
    "This is the turn that was saved. Its card in the launcher continues where you last played.";

/// Which game a window opens on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StartFrom {
    /// The session's own: a new game, or a save at its turn.
    AsGiven,
    /// The program's current game, if it has one.
    CurrentGame,
    /// The game that was played on from the session's save, if there is one.
    LaterPlay,
    /// The game of this branch, even if it is over. If that is gone, the current game.
    #[cfg_attr(
        not(any(test, target_family = "wasm")),
        expect(dead_code, reason = "only a page reloads")
    )]
    Branch(u64),
}

impl StartFrom {
    pub(crate) fn new(may_continue: bool) -> Self {
        if may_continue { Self::CurrentGame } else { Self::AsGiven }
    }
}

/// A game has been opened where the player left it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Continuation {
    Plain,
    /// Another game of the program is much longer, and the player may have meant that one.
    BesideLongerGame,
}

impl Session {
    /// Starts autosaving and keeping progress. Says how a stored game has replaced this one, if one has.
    pub(in crate::runtime) fn attach_to_window(
        &mut self,
        start: StartFrom,
    ) -> Option<Continuation> {
        let continuation = self.continue_stored_game(start);
        self.history.start_autosaving(&self.store);
        self.offer_draft();
        self.progress =
            Some(Progress::new(self.history.game().program(), &self.store, &mut self.outbox));
        self.update_progress();
        continuation
    }

    fn continue_stored_game(&mut self, start: StartFrom) -> Option<Continuation> {
        let saves = Saves::of(&self.store, self.game().program());
        let (found, errors) = match start {
            StartFrom::AsGiven => {
                // Only a game from a save has an id yet.
                let save = self.game().id.map(|_| self.game().to_autosave())?;
                saves.later_play_of(&save)?;
                self.outbox.notice(PLAYED_SINCE);
                return None;
            }
            StartFrom::Branch(branch) if let Some(found) = saves.game_of_branch(branch) => {
                (Some(found), Vec::new())
            }
            StartFrom::CurrentGame | StartFrom::Branch(_) => saves.current_game(None),
            StartFrom::LaterPlay => (saves.later_play_of(&self.game().to_autosave()), Vec::new()),
        };
        let found =
            found.filter(|(_, save)| are_the_same_game(&save.program, self.game().program()));
        handlers::history::report_unopened(&errors, found.is_some(), &mut self.outbox);
        if found.is_none() && start == StartFrom::CurrentGame {
            self.start_first_lesson();
        }
        let (file, save) = found?;
        let continuation = match save.amount_played() {
            _ if saves.has_far_longer_game(&save) => Some(Continuation::BesideLongerGame),
            played => (played != Default::default()).then_some(Continuation::Plain),
        };
        self.history.continue_with(handlers::history::resume(save, self.game()).ok()?, file);
        self.pause_before_future();
        continuation
    }

    /// A player who has solved nothing begins with the program's lessons, if it has any.
    fn start_first_lesson(&mut self) {
        let (game, store) = (self.history.game(), &self.store);
        let progress = LevelProgress::of(game.program(), || store.read().unwrap_or_default());
        let first = progress.filter(|it| it.marks.is_empty()).and_then(|it| {
            it.levels.all().next().filter(|&level| it.levels.teaching(level).is_some())
        });
        let (setup, device) =
            (Setup { level: first, ..game.setup().clone() }, self.device().kind());
        if first.is_some()
            && let Ok(lesson) = Game::new(editions::latest(game.program()), setup, device)
        {
            self.history.continue_with(lesson, AutosaveFile::default());
        }
    }

    pub(super) fn offer_draft(&mut self) {
        if self.history.is_autosaving() {
            self.outbox.push(Message::Draft(self.game().draft().to_owned()));
        }
    }

    /// With `is_left`, the game is no longer open afterwards.
    pub(in crate::runtime) fn autosave(&mut self, is_left: bool) {
        self.history.autosave(is_left);
    }

    /// That of the file which holds the game, if it has one.
    #[cfg(any(test, target_family = "wasm"))]
    pub(in crate::runtime) fn branch(&self) -> Option<u64> {
        self.history.file().branch()
    }

    /// That of the autosave which holds the game, if it has one.
    pub(in crate::runtime) fn autosave_checksum(&self) -> Option<Checksum> {
        self.history.file().checksum().filter(|_| self.history.file().is_autosave())
    }

    /// See [`Progress::update`].
    pub(in crate::runtime) fn update_progress(&mut self) -> bool {
        self.progress.as_mut().is_some_and(|it| it.update(self.history.game(), &mut self.outbox))
    }

    /// `None` unless the peripheral is played in real time.
    pub(in crate::runtime) fn pacing(&self) -> Option<Pacing> {
        Coaching::is_real_time(self.game().world()).then_some(self.transport.pacing)
    }

    /// The coach's sign can change while the game does not.
    pub(in crate::runtime) fn wait_reason(&self) -> Option<WaitReason> {
        self.coaching.wait_reason(
            self.game().world(),
            &self.transport,
            self.lines.peek().is_some() || self.awaits_bot(),
        )
    }

    /// A copy of the device, with all that is drawn to help the player.
    pub(crate) fn coached_view(&self) -> Device {
        let game = self.game();
        let mut view = self.coaching.view_of_device(game, &self.transport, self.wait_reason());
        if game.world().state == RunState::Waiting
            && self.due_line().is_none()
            && !self.awaits_bot()
        {
            view.prepare_for_player(game.world().rack.machine());
        }
        view
    }

    /// Starts again with a new build of the program, unless its words are the same.
    pub(in crate::runtime) fn reload(&mut self, program: &Program) {
        if !self.history.game_mut().relabel(program) {
            self.lines.clear();
            self.apply_and_report(handlers::history::restart_with_build(self.game(), program));
        }
    }

    /// Starts the job that an inspection needs after a jump. Returns whether that job is unfinished.
    pub(in crate::runtime) fn rebuild_panel(&mut self) -> bool {
        let effect = self.debugger.rebuild_panel(self.history.game());
        self.apply_and_report(Ok(effect));
        self.job.is_some()
    }

    /// `None` unless the debugger's panel is open.
    pub(in crate::runtime) fn inspect(&mut self) -> Option<Inspection> {
        self.debugger.inspect(self.history.game(), &self.store, self.transport.is_paused())
    }

    /// Turns a panic into a fault that the player can go back from.
    pub(in crate::runtime) fn recover_from_panic(&mut self, cause: String) {
        self.job = None;
        self.transport.stop_rewinding();
        self.history.game_mut().set_broken(cause);
        // The world may be corrupt, so it must not replace the autosave.
        self.history.mark_as_saved();
    }
}
