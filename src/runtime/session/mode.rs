//! Whether a game runs, and if not, why.

use crate::runtime::job::Job;
use crate::runtime::lines::Origin;
use crate::runtime::message::Progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PausedBy {
    Player,
    /// A script's commands go on, though its text has to wait.
    Debugger,
}

/// What a session would do next. Each outranks those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::runtime) enum Activity {
    Busy,
    Rewinding,
    /// Behind a menu.
    Held,
    /// Running as far as the next tick, though paused.
    Ticking,
    Running,
    /// Paused, waiting or ended.
    Resting,
}

pub(super) struct Task {
    pub(super) job: Box<dyn Job>,
    pub(super) origin: Origin,
    pub(super) done: f32,
}

#[derive(Default)]
pub(super) struct Mode {
    task: Option<Task>,
    is_rewinding: bool,
    is_held: bool,
    owes_tick: bool,
    /// The player has gone back, perhaps to when the autopilot was on. Switching it off would cut
    /// off what lies ahead, so that waits until the game runs on.
    pub(super) owes_controls: bool,
    pause: Option<PausedBy>,
}

impl Mode {
    pub(super) fn activity(&self, can_run: bool) -> Activity {
        match self {
            Self { task: Some(_), .. } => Activity::Busy,
            Self { is_rewinding: true, .. } => Activity::Rewinding,
            Self { is_held: true, .. } => Activity::Held,
            Self { owes_tick: true, .. } if can_run => Activity::Ticking,
            Self { pause: None, .. } if can_run => Activity::Running,
            _ => Activity::Resting,
        }
    }

    pub(super) fn paused_by(&self) -> Option<PausedBy> {
        self.pause
    }

    pub(super) fn is_rewinding(&self) -> bool {
        self.is_rewinding
    }

    pub(super) fn progress(&self) -> Option<Progress> {
        self.task.as_ref().map(|task| Progress { doing: task.job.doing(), fraction: task.done })
    }

    pub(super) fn pause(&mut self, by: PausedBy) {
        (self.pause, self.owes_tick) = (Some(by), false);
    }

    pub(super) fn resume(&mut self) {
        (self.pause, self.owes_tick) = (None, false);
    }

    pub(super) fn pause_after_tick(&mut self, can_run: bool) {
        (self.pause, self.owes_tick) = (self.pause.or(Some(PausedBy::Player)), can_run);
    }

    pub(super) fn end_tick(&mut self) {
        self.owes_tick = false;
    }

    pub(super) fn hold(&mut self, on: bool) {
        self.is_held = on;
    }

    pub(super) fn rewind(&mut self, on: bool) {
        self.is_rewinding = on;
    }

    pub(super) fn begin(&mut self, task: Task) {
        self.task = Some(task);
    }

    pub(super) fn take_task(&mut self) -> Option<Task> {
        self.task.take()
    }
}
