//! The slices of work that the scheduler chooses from.

use super::{RunningJob, Session};
use crate::runtime::game::{Moment, RunEnd};
use crate::runtime::handlers::{self, lines::NextLine};
use crate::runtime::job::Effect;
use crate::runtime::message::Problem;

impl Session {
    pub(in crate::runtime) fn advance_job(&mut self) {
        if let Some(running @ RunningJob { origin, .. }) = self.job.take() {
            let outcome = self.run_job(running);
            self.report(outcome, origin);
        }
    }

    pub(super) fn cancel_job(&mut self) {
        self.job = None;
        self.transport.stop_rewinding();
        self.outbox.problem(Problem::Cancelled);
    }

    /// Runs for at most `ticks` and about `work`, even while paused. Returns how many ticks it ran.
    pub(crate) fn run(&mut self, ticks: u64, work: u64) -> u64 {
        let before = self.game().world().now.ticks;
        let goal = Moment::at_tick(before.saturating_add(ticks).min(Moment::NEVER.ticks));
        let (end, has_ended) =
            self.history.run(goal, work, &mut self.outbox, &mut self.debugger.monitor);
        match end {
            RunEnd::OutOfWork => {}
            RunEnd::Stopped if self.awaits_bot() => {}
            RunEnd::Arrived | RunEnd::Stopped => self.transport.is_ticking = false,
            RunEnd::Hit(hit) => self.break_at(Some(hit)),
        }
        if has_ended && let Some(progress) = &mut self.progress {
            progress.add_score(self.history.game());
        }
        self.game().world().now.ticks.saturating_sub(before)
    }

    /// Goes back by `count` of the span's units, or to the last restart.
    pub(in crate::runtime) fn seek_back(&mut self, count: u64) {
        self.apply_and_report(Ok(Effect::seek_back(self.game(), count, Effect::Nothing)));
    }

    pub(super) fn play_due_line(&mut self) {
        match handlers::lines::take_next(
            &mut self.lines,
            self.history.game(),
            self.transport.is_paused(),
        ) {
            Some(NextLine::Command(command, origin)) => {
                let outcome = command.and_then(|command| self.execute(command, origin));
                self.report(outcome, origin);
            }
            Some(NextLine::Notice(text)) => self.outbox.notice(text),
            None => {}
        }
    }
}
