//! Rebuilds a past moment on a copy of the world, a bounded piece at a time.

use super::moment::Moment;
use super::monitor::Monitor;
use super::world::{RunContext, RunEnd, World};
use super::{Game, SLICE};
use crate::vm::Hit;

/// A long replay leaves a snapshot this many instructions before its goal, so that the next step
/// back is quick.
const SNAPSHOT_LEAD: u64 = 250_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("that part of the history cannot be replayed")]
pub(crate) struct BadTimeline;

/// The result of one slice of a long task.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Work<T> {
    /// With the share that is done, from 0 to 1.
    Unfinished(f32),
    Done(T),
}

impl<T> Work<T> {
    pub(crate) fn map<U>(self, finish: impl FnOnce(T) -> U) -> Work<U> {
        match self {
            Self::Unfinished(share) => Work::Unfinished(share),
            Self::Done(result) => Work::Done(finish(result)),
        }
    }
}

pub(crate) struct Replay {
    pub(crate) world: World,
    pub(crate) start: Moment,
    goal: Moment,
    snapshot_at: Option<Moment>,
}

impl Replay {
    /// Starts from the present or a snapshot, whichever is nearer.
    pub(crate) fn to(game: &Game, goal: Moment) -> Self {
        let (present, stored) = (game.world(), game.snapshot_before(goal));
        let from_present = present.now.leads_to(goal) && present.now.clock >= stored.now.clock;
        let world = if from_present { present } else { stored };
        let is_far = (world.now.steps + 2 * SNAPSHOT_LEAD..game.end().steps).contains(&goal.steps);
        let snapshot_at = is_far.then(|| Moment::at_step(goal.steps - SNAPSHOT_LEAD));
        Self { snapshot_at, ..Self::between(world.clone(), goal) }
    }

    pub(crate) fn between(world: World, goal: Moment) -> Self {
        Self { start: world.now, world, goal, snapshot_at: None }
    }

    /// Returns `Done` at the goal or at a hit of the monitor. After a hit it can be called again.
    pub(crate) fn advance(
        &mut self,
        game: &mut Game,
        monitor: &mut Monitor,
        work: &mut u64,
    ) -> Result<Work<Option<Hit>>, BadTimeline> {
        match game.replay(&mut self.world, self.snapshot_at.unwrap_or(self.goal), work, monitor)? {
            RunEnd::Hit(hit) => return Ok(Work::Done(Some(hit))),
            RunEnd::Arrived if self.snapshot_at.take().is_some() => {
                game.timeline.take_snapshot(&self.world, self.world.now.clock);
                return self.advance(game, monitor, work);
            }
            RunEnd::Arrived => return Ok(Work::Done(None)),
            RunEnd::OutOfWork | RunEnd::Stopped => {}
        }
        let share = |count: fn(Moment) -> u64| {
            let whole = count(self.goal).min(count(game.end())).saturating_sub(count(self.start));
            (count(self.world.now) - count(self.start)) as f32 / whole.max(1) as f32
        };
        Ok(Work::Unfinished(
            share(|at| at.steps).max(share(|at| at.clock)).max(share(|at| at.ticks)),
        ))
    }
}

impl Game {
    /// Runs a copy of a past world toward `goal`, with the inputs that it had.
    pub(crate) fn replay(
        &mut self,
        world: &mut World,
        goal: Moment,
        work: &mut u64,
        monitor: &mut Monitor,
    ) -> Result<RunEnd, BadTimeline> {
        let granted = *work;
        let context =
            &mut RunContext { boot: &self.boot, output: &mut Default::default(), monitor };
        match self.timeline.replay(world, goal, work, context) {
            RunEnd::Stopped => Err(BadTimeline),
            end => {
                self.timeline.record_work(world, granted - *work, self.world.now.clock);
                Ok(end)
            }
        }
    }

    /// Replays the undone part of the timeline in place. `None` if there is no more of it.
    pub(crate) fn replay_future(
        &mut self,
        goal: Moment,
        work: &mut u64,
        monitor: &mut Monitor,
    ) -> Result<Option<RunEnd>, BadTimeline> {
        if !self.has_future() {
            return Ok(None);
        }
        let goal = Moment { steps: goal.steps.min(self.step_limit()), ..goal };
        let context =
            &mut RunContext { boot: &self.boot, output: &mut Default::default(), monitor };
        self.changes += 1;
        match self.timeline.replay(&mut self.world, goal, work, context) {
            RunEnd::Stopped => Err(BadTimeline),
            RunEnd::Arrived if !self.has_future() => Ok(None),
            end => Ok(Some(end)),
        }
    }

    /// Swaps the present for a replayed world.
    pub(crate) fn jump_to(&mut self, world: &mut World) {
        std::mem::swap(&mut self.world, world);
        self.changes += 1;
    }

    /// Makes a few more of the snapshots that a save leaves out. Returns whether there were any to make.
    pub(crate) fn rebuild_snapshots(&mut self) -> bool {
        let rebuild =
            self.rebuild.take().and_then(|rebuild| rebuild.after_work(SLICE, &self.timeline));
        let Some(mut rebuild) = rebuild else { return false };
        let end =
            self.replay(&mut rebuild.world, Moment::NEVER, &mut { SLICE }, &mut Monitor::default());
        self.rebuild = (end == Ok(RunEnd::OutOfWork)).then_some(rebuild);
        true
    }

    /// The latest snapshot before `goal`.
    pub(crate) fn snapshot_before(&self, goal: Moment) -> &World {
        self.timeline.snapshot_before(goal)
    }
}
