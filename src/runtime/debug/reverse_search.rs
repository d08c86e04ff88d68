//! Running backward: by a count of instructions, to a breakpoint, or to the last write of a cell.

use super::instruction_step::{selected_of_several, stop_at};
use crate::runtime::game::{Game, Moment, Monitor, Replay, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;
use crate::vm::Hit;

pub(super) const NOTHING_EARLIER: &str = "there is no earlier instruction to go back to";

/// Pauses `count` instructions earlier, or at the start.
pub(super) fn step_back(game: &Game, monitor: &Monitor, count: u64) -> Result<Effect, Problem> {
    let (earliest, now) = (game.earliest_step(), game.world().now.steps);
    match selected_of_several(game, monitor) {
        None if now > earliest => Ok(stop_at(game, now.saturating_sub(count).max(earliest), None)),
        machine => {
            let monitor = Monitor { machine, step_ranges: Some(Vec::new()), ..Monitor::default() };
            ReverseSearch::begin(game, monitor, count, StopSide::Before, NOTHING_EARLIER.to_owned())
        }
    }
}

/// Pauses on the instruction that last wrote a cell, before it runs.
pub(super) fn back_to_write(
    game: &Game,
    monitor: &Monitor,
    address: u64,
    name: &str,
) -> Result<Effect, Problem> {
    let failure = format!("the program has not written to {name}");
    let mut watching =
        Monitor { machine: Some(monitor.inspected(&game.world().rack)), ..Monitor::default() };
    watching.probe.watches.insert(address);
    ReverseSearch::begin(game, watching, 1, StopSide::Before, failure)
}

/// Pauses where a breakpoint or a watchpoint would last have stopped the program.
pub(super) fn reverse(game: &Game, monitor: &Monitor) -> Result<Effect, Problem> {
    let stops = monitor.breakpoints_only();
    if stops.probe.is_idle() {
        return Err("set a breakpoint or a watchpoint to run back to".into());
    }
    let failure = "no breakpoint or watchpoint would have stopped the program before this";
    ReverseSearch::begin(game, stops, 1, StopSide::After, failure.to_owned())
}

/// Whether a reverse search stops before or after the instruction that made the hit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StopSide {
    Before,
    After,
}

/// Replays the intervals between snapshots, latest first, until the monitor has matched `count`
/// steps.
struct ReverseSearch {
    monitor: Monitor,
    replay: Replay,
    side: StopSide,
    last_hit: Option<(u64, Hit)>,
    left: u64,
    found: Option<u64>,
    failure: String,
}

impl ReverseSearch {
    fn begin(
        game: &Game,
        monitor: Monitor,
        count: u64,
        side: StopSide,
        failure: String,
    ) -> Result<Effect, Problem> {
        match Self::replay_up_to(game, game.world().now) {
            Some(replay) => Ok(Effect::start(Self {
                monitor,
                replay,
                side,
                last_hit: None,
                left: count,
                found: None,
                failure,
            })),
            None => Err(failure.into()),
        }
    }

    fn replay_up_to(game: &Game, end: Moment) -> Option<Replay> {
        let start = || game.snapshot_before(Moment::at_clock(end.clock - 1)).clone();
        (end.steps > game.earliest_step())
            .then(|| Replay::between(start(), Moment::at_clock(end.clock)))
    }

    fn count_back(&mut self, earliest: u64) {
        let step_ranges = self.monitor.step_ranges.iter_mut().flat_map(std::mem::take);
        for range in step_ranges.chain(self.last_hit.map(|(step, _)| step..step + 1)).rev() {
            let taken = self.left.min(range.end.saturating_sub(range.start.max(earliest)));
            self.left -= taken;
            self.found = (taken > 0).then(|| range.end - taken).or(self.found);
        }
    }
}

impl Job for ReverseSearch {
    fn label(&self) -> &'static str {
        "Searching"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let game = history.game_mut();
        let (earliest, present, mut work) = (game.earliest_step(), game.world().now.steps, SLICE);
        let is_done = loop {
            match self.replay.advance(game, &mut self.monitor, &mut work)? {
                Work::Done(Some(hit)) => {
                    let step =
                        self.replay.world.now.steps - u64::from(self.side == StopSide::Before);
                    self.last_hit = Some((step, hit)).filter(|_| step < present).or(self.last_hit);
                }
                outcome => break outcome == Work::Done(None),
            }
        };
        if is_done {
            self.count_back(earliest);
            let hit =
                self.last_hit.take().filter(|_| self.side == StopSide::After).map(|(_, hit)| hit);
            match (
                (self.left > 0).then(|| Self::replay_up_to(game, self.replay.start)).flatten(),
                self.found,
            ) {
                (Some(earlier), _) => self.replay = earlier,
                (None, Some(step)) => return Ok(Work::Done(stop_at(game, step, hit))),
                (None, None) => return Err(self.failure.clone().into()),
            }
        }
        let searched = present - self.replay.world.now.steps.max(earliest);
        Ok(Work::Unfinished(searched as f32 / (present - earliest) as f32))
    }
}
