//! Rebuilds a past moment on a copy of the world, a bounded piece at a time.

use super::moment::Moment;
use super::monitor::Monitor;
use super::world::{RunEnd, Wiring, World};
use super::{Game, SLICE};
use crate::vm::Hit;

/// How many instructions before a step a snapshot is left. A large machine has few snapshots, and
/// one step back is seldom the last.
const FOOTHOLD: u64 = 250_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("that part of the history cannot be replayed")]
pub(crate) struct BadTimeline;

/// How a long piece of work stands after one slice of it.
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
    foothold: Option<Moment>,
}

impl Replay {
    /// Starts from the present or a snapshot, whichever is nearer.
    pub(crate) fn to(game: &Game, goal: Moment) -> Self {
        let (present, stored) = (game.world(), game.snapshot_before(goal));
        let from_present = present.now.leads_to(goal) && present.now.clock >= stored.now.clock;
        let world = if from_present { present } else { stored };
        let is_far = (world.now.steps + 2 * FOOTHOLD..game.end().steps).contains(&goal.steps);
        let foothold = is_far.then(|| Moment::at_step(goal.steps - FOOTHOLD));
        Self { foothold, ..Self::between(world.clone(), goal) }
    }

    pub(crate) fn between(world: World, goal: Moment) -> Self {
        Self { start: world.now, world, goal, foothold: None }
    }

    /// It is done at the goal, or where the monitor is hit; from there it can go on.
    pub(crate) fn advance(
        &mut self,
        game: &mut Game,
        monitor: &mut Monitor,
        work: &mut u64,
    ) -> Result<Work<Option<Hit>>, BadTimeline> {
        match game.replay(&mut self.world, self.foothold.unwrap_or(self.goal), work, monitor)? {
            RunEnd::Hit(hit) => return Ok(Work::Done(Some(hit))),
            RunEnd::Arrived if self.foothold.take().is_some() => {
                game.timeline.keep(&self.world, self.world.now.clock);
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
        let wiring = &mut Wiring { boot: &self.boot, output: &mut Default::default(), monitor };
        match self.timeline.replay(world, goal, work, wiring) {
            RunEnd::Stopped => Err(BadTimeline),
            end => {
                self.timeline.passed(world, granted - *work, self.world.now.clock);
                Ok(end)
            }
        }
    }

    /// Moves the present through the future that had been undone. `None` once that has all been replayed.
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
        let wiring = &mut Wiring { boot: &self.boot, output: &mut Default::default(), monitor };
        self.changes += 1;
        match self.timeline.replay(&mut self.world, goal, work, wiring) {
            RunEnd::Stopped => Err(BadTimeline),
            RunEnd::Arrived if !self.has_future() => Ok(None),
            end => Ok(Some(end)),
        }
    }

    /// Swaps the present for a replayed world.
    pub(crate) fn jump_to(&mut self, world: &mut World) {
        self.aided |= world.now.clock < self.world.now.clock;
        std::mem::swap(&mut self.world, world);
        self.changes += 1;
    }

    /// Makes a few more of the snapshots that a save leaves out. Returns whether there were any to make.
    pub(crate) fn rebuild_snapshots(&mut self) -> bool {
        let refill = self.refill.take().and_then(|refill| refill.spend(SLICE, &self.timeline));
        let Some(mut refill) = refill else { return false };
        let end =
            self.replay(&mut refill.world, Moment::NEVER, &mut { SLICE }, &mut Monitor::default());
        self.refill = (end == Ok(RunEnd::OutOfWork)).then_some(refill);
        true
    }

    /// The latest snapshot before `goal`.
    pub(crate) fn snapshot_before(&self, goal: Moment) -> &World {
        self.timeline.start_for(goal)
    }
}
