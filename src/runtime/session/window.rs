//! What only the window's engine asks of a session.

use super::Session;
use crate::device::{Device, Pacing, WaitReason};
use crate::program::Program;
use crate::runtime::aids::Coaching;
use crate::runtime::debug::Inspection;
use crate::runtime::handlers;
use crate::runtime::progress::Progress;

impl Session {
    /// Starts autosaving and keeping progress. Returns whether an autosave has replaced the game.
    pub(in crate::runtime) fn attach_to_window(&mut self, may_continue: bool) -> bool {
        self.history.start_autosaving(&self.store);
        let is_continued =
            may_continue && self.history.continue_autosave(&self.store, &mut self.outbox);
        if is_continued {
            self.pause_before_future();
        }
        self.progress =
            Some(Progress::new(self.history.game().program(), &self.store, &mut self.outbox));
        self.update_progress();
        is_continued
    }

    /// Waits until the last autosave is on disk.
    pub(in crate::runtime) fn detach_from_window(&mut self) {
        self.history.stop_autosaving(&mut self.outbox);
    }

    #[cfg(target_family = "wasm")]
    pub(in crate::runtime) fn autosave_now(&mut self) {
        self.history.autosave();
    }

    /// See [`Progress::update`].
    pub(in crate::runtime) fn update_progress(&mut self) -> bool {
        self.progress.as_mut().is_some_and(|it| it.update(self.history.game(), &mut self.outbox))
    }

    /// `None` unless the peripheral is played in real time.
    pub(in crate::runtime) fn pacing(&self) -> Option<Pacing> {
        Coaching::has_pacing(self.game().world()).then_some(self.transport.pacing)
    }

    /// The coach's sign can change while the game does not.
    pub(in crate::runtime) fn wait_reason(&self) -> Option<WaitReason> {
        self.coaching.wait_reason(self.game().world(), &self.transport)
    }

    /// A copy of the device, with all that is drawn to help the player.
    pub(crate) fn coached_view(&self) -> Device {
        self.coaching.view_of_device(self.game(), &self.transport)
    }

    /// Starts again with a new build of the program, unless its words are the same.
    pub(in crate::runtime) fn reload(&mut self, program: &Program) {
        if !self.history.game_mut().relabel(program) {
            self.lines.clear();
            self.apply_and_report(handlers::history::restart_with_build(self.game(), program));
        }
    }

    /// Starts the job that an inspection needs after a jump. Returns whether that job is unfinished.
    pub(in crate::runtime) fn rebuild_trace(&mut self) -> bool {
        let effect = self.debugger.rebuild_trace(self.history.game());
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
