//! Rebuilds a past moment on a copy of the world, a bounded piece at a time.

use super::moment::Moment;
use super::monitor::Monitor;
use super::playthrough::{BadHistory, Game};
use super::world::{RunEnd, World};
use crate::vm::Hit;

/// How many instructions before a step a snapshot is left. A large machine has few snapshots, and
/// one step back is seldom the last.
const FOOTHOLD: u64 = 250_000;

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
        let (present, stored) = (game.world(), game.stored_before(goal));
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
    ) -> Result<Work<Option<Hit>>, BadHistory> {
        match game.replay(&mut self.world, self.foothold.unwrap_or(self.goal), work, monitor)? {
            RunEnd::Hit(hit) => return Ok(Work::Done(Some(hit))),
            RunEnd::Arrived if self.foothold.take().is_some() => {
                game.keep_snapshot(&self.world);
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
