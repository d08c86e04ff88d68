//! The debugger's jobs: moving by instructions, forward and back.

use crate::runtime::game::{Game, Moment, Monitor, Replay, RunEnd, RunState, Trace, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;
use crate::vm::Hit;

/// How many instructions make a slice, when they are run one by one.
pub(super) const SINGLE_STEPS: u32 = 4096;
/// How many instructions are replayed to fill the heat map and the recent output.
const RECALLED_STEPS: u64 = 100_000;
pub(super) const NOTHING_EARLIER: &str = "there is no earlier instruction to go back to";

pub(in crate::runtime) fn why_stuck(game: &Game) -> Problem {
    Problem::from(match &game.world().state {
        RunState::Fault(cause) | RunState::Broken(cause) => {
            format!("the program cannot go on: {cause}")
        }
        RunState::Halted | RunState::Finished => {
            "the program has ended: /back goes back".to_owned()
        }
        _ if game.is_at_limit() => "--max-steps is reached".to_owned(),
        _ => format!("the program is waiting for {}", game.world().device.situation().awaited),
    })
}

fn one_of_several(game: &Game, monitor: &Monitor) -> Option<usize> {
    monitor.machine.filter(|_| game.world().rack.machines().len() > 1)
}

pub(super) fn stop_at(game: &Game, step: u64, hit: Option<Hit>) -> Effect {
    Effect::seek(game, Moment::at_step(step), Effect::Break(hit))
}

/// Gives a program that waits the next line of a script's text. Returns whether it did.
pub(super) fn feed(context: &mut JobContext) -> Result<bool, Problem> {
    let game = context.history.game();
    let is_waiting = game.world().state == RunState::Waiting;
    let Some(text) = is_waiting.then(|| context.lines.take_deferred()).flatten() else {
        return Ok(false);
    };
    let input = game.input_for(text)?;
    context.apply(input).map(|()| true)
}

/// Runs some instructions, or as far as a breakpoint. Where the past was stepped back over, it is
/// replayed with its inputs and edits.
pub(super) struct Stepping {
    start: u64,
    count: u64,
    goal: u64,
    /// The one machine whose instructions count, and how many more of them are wanted.
    counted: Option<(usize, u64)>,
}

impl Stepping {
    pub(super) fn new(game: &Game, monitor: &Monitor, count: u64) -> Self {
        let (start, counted) =
            (game.world().now.steps, one_of_several(game, monitor).map(|machine| (machine, count)));
        let goal = if counted.is_some() { start } else { start.saturating_add(count) };
        Self { start, count, goal, counted }
    }
}

impl Job for Stepping {
    fn label(&self) -> &'static str {
        "Stepping"
    }

    fn advance(&mut self, mut context: JobContext) -> Result<Work<Effect>, Problem> {
        for _ in 0..SINGLE_STEPS {
            let JobContext { history, monitor, outbox, .. } = &mut context;
            let end =
                history.replay_then_run(Moment::at_step(self.goal), SLICE, outbox, monitor)?;
            let game = history.game();
            let (steps, active) = (game.world().now.steps, game.world().rack.active());
            match (end, &mut self.counted) {
                (RunEnd::OutOfWork, _) => break,
                (RunEnd::Hit(hit), _) => return Ok(Work::Done(Effect::Break(Some(hit)))),
                (RunEnd::Arrived, Some((machine, left @ 1..))) if steps == self.goal => {
                    *left -= u64::from(active == *machine);
                    self.goal += 1;
                }
                _ if feed(&mut context)? => break,
                _ if steps == self.start => return Err(why_stuck(context.history.game())),
                _ => return Ok(Work::Done(Effect::Break(None))),
            }
        }
        let steps = context.history.game().world().now.steps;
        let done = self.counted.map_or(steps - self.start, |(_, left)| self.count - left);
        Ok(Work::Unfinished(done as f32 / self.count as f32))
    }
}

/// Pauses `count` instructions earlier, or at the start.
pub(super) fn step_back(game: &Game, monitor: &Monitor, count: u64) -> Result<Effect, Problem> {
    let (earliest, now) = (game.earliest_step(), game.world().now.steps);
    match one_of_several(game, monitor) {
        None if now > earliest => Ok(stop_at(game, now.saturating_sub(count).max(earliest), None)),
        machine => {
            let monitor = Monitor { machine, stretches: Some(Vec::new()), ..Monitor::default() };
            SearchBack::begin(game, monitor, count, Landing::Before, NOTHING_EARLIER.to_owned())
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
    SearchBack::begin(game, watching, 1, Landing::Before, failure)
}

/// Pauses where a breakpoint or a watchpoint would last have stopped the program.
pub(super) fn reverse(game: &Game, monitor: &Monitor) -> Result<Effect, Problem> {
    let stops = monitor.stops_alone();
    if stops.probe.is_idle() {
        return Err("set a breakpoint or a watchpoint to run back to".into());
    }
    let failure = "no breakpoint or watchpoint would have stopped the program before this";
    SearchBack::begin(game, stops, 1, Landing::After, failure.to_owned())
}

/// On which side of the instruction that makes a hit a search ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Landing {
    Before,
    After,
}

/// Replays the past from snapshot to snapshot, latest first, counting the steps that a monitor picks.
struct SearchBack {
    monitor: Monitor,
    replay: Replay,
    landing: Landing,
    last_hit: Option<(u64, Hit)>,
    left: u64,
    found: Option<u64>,
    failure: String,
}

impl SearchBack {
    fn begin(
        game: &Game,
        monitor: Monitor,
        count: u64,
        landing: Landing,
        failure: String,
    ) -> Result<Effect, Problem> {
        match Self::replay_up_to(game, game.world().now) {
            Some(replay) => Ok(Effect::start(Self {
                monitor,
                replay,
                landing,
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
        let stretches = self.monitor.stretches.iter_mut().flat_map(std::mem::take);
        for stretch in stretches.chain(self.last_hit.map(|(step, _)| step..step + 1)).rev() {
            let taken = self.left.min(stretch.end.saturating_sub(stretch.start.max(earliest)));
            self.left -= taken;
            self.found = (taken > 0).then(|| stretch.end - taken).or(self.found);
        }
    }
}

impl Job for SearchBack {
    fn label(&self) -> &'static str {
        "Searching"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let game = history.game_mut();
        let (earliest, present, mut work) = (game.earliest_step(), game.world().now.steps, SLICE);
        let is_through = loop {
            match self.replay.advance(game, &mut self.monitor, &mut work)? {
                Work::Done(Some(hit)) => {
                    let step =
                        self.replay.world.now.steps - u64::from(self.landing == Landing::Before);
                    self.last_hit = Some((step, hit)).filter(|_| step < present).or(self.last_hit);
                }
                outcome => break outcome == Work::Done(None),
            }
        };
        if is_through {
            self.count_back(earliest);
            let hit =
                self.last_hit.take().filter(|_| self.landing == Landing::After).map(|(_, hit)| hit);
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

/// Fills the heat map and the recent output after a jump in time, by replaying the recent past.
pub(super) struct Retracing {
    replay: Replay,
    /// Absent on the way to where the trace begins.
    tracing: Option<Monitor>,
}

impl Retracing {
    pub(super) fn new(game: &Game) -> Option<Self> {
        let now = game.world().now.steps;
        let start = now.saturating_sub(RECALLED_STEPS).max(game.earliest_step());
        (start < now)
            .then(|| Self { replay: Replay::to(game, Moment::at_step(start)), tracing: None })
    }
}

impl Job for Retracing {
    fn label(&self) -> &'static str {
        "Replaying"
    }

    fn advance(
        &mut self,
        JobContext { history, monitor, .. }: JobContext,
    ) -> Result<Work<Effect>, Problem> {
        let game = history.game_mut();
        let idle = &mut Monitor::default();
        if let Work::Unfinished(share) =
            self.replay.advance(game, self.tracing.as_mut().unwrap_or(idle), &mut { SLICE })?
        {
            return Ok(Work::Unfinished(share));
        } else if let Some(traced) = self.tracing.take() {
            (monitor.trace, monitor.probe.heat) = (traced.trace, traced.probe.heat);
            return Ok(Work::Done(Effect::Nothing));
        }
        let trace = Some(Trace::starting_at(self.replay.world.now.steps));
        self.tracing
            .insert(Monitor { machine: monitor.machine, trace, ..Monitor::default() })
            .heat(&game.world().rack);
        self.replay =
            Replay::between(self.replay.world.clone(), Moment::at_clock(game.world().now.clock));
        Ok(Work::Unfinished(1.0))
    }
}
