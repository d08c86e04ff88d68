//! The debugger's longer steps: by a line of source, over a call, and out of one.

use std::ops::Range;

use super::instruction_step::{SINGLE_STEPS, feed_next_line, stop_at, why_stopped};
use super::reverse_search::NOTHING_EARLIER;
use crate::runtime::game::{Game, Moment, Monitor, Replay, RunEnd, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;
use crate::vm::Hit;

/// How many instructions back the start of a line is looked for.
const LONGEST_LINE: u64 = 2048;

/// Runs one machine until it leaves a line or a call, or hits a breakpoint.
pub(super) struct LineStep {
    machine: usize,
    /// The step continues while the program counter is in this range.
    rest_of_line: Range<u64>,
    skips_calls: bool,
    /// While a call is being run to its end, the depth of the calls nested in it.
    open_calls: Option<i64>,
    start: u64,
}

impl LineStep {
    /// If `line` is `None`, the step is one instruction.
    pub(super) fn over_calls(game: &Game, monitor: &Monitor, line: Option<Range<u64>>) -> Self {
        Self {
            machine: monitor.inspected(&game.world().rack),
            rest_of_line: line.map_or(0..0, |line| line.start + 1..line.end),
            skips_calls: true,
            open_calls: None,
            start: game.world().now.steps,
        }
    }

    pub(super) fn into_calls(game: &Game, monitor: &Monitor, line: Option<Range<u64>>) -> Self {
        Self { skips_calls: false, ..Self::over_calls(game, monitor, line) }
    }

    pub(super) fn out_of_call(game: &Game, monitor: &Monitor) -> Self {
        Self { open_calls: Some(0), ..Self::over_calls(game, monitor, None) }
    }

    /// Runs one instruction, or a slice of a call. The monitor is left as it was found, since the job
    /// may be dropped.
    fn run(
        &mut self,
        JobContext { history, monitor, outbox, .. }: &mut JobContext,
    ) -> Result<RunEnd, Problem> {
        let (world, chosen) = (history.game().world(), monitor.machine.replace(self.machine));
        let is_selected = world.rack.active() == self.machine;
        let goal = self.open_calls.map_or(Moment::at_step(world.now.steps + 1), |_| Moment::NEVER);
        monitor.probe.open_calls =
            self.open_calls.or(Some(0).filter(|_| is_selected && self.skips_calls));
        let end = history.replay_then_run(goal, SLICE, outbox, monitor);
        self.open_calls = match (self.open_calls, monitor.probe.open_calls.take()) {
            (None, Some(1)) => Some(0),
            (before, after) => before.and(after).filter(|&open| open >= 0),
        };
        monitor.machine = chosen;
        Ok(end?)
    }
}

impl Job for LineStep {
    fn label(&self) -> &'static str {
        "Stepping"
    }

    fn advance(&mut self, mut context: JobContext) -> Result<Work<Effect>, Problem> {
        let stopped = |hit| Ok(Work::Done(Effect::Break(hit)));
        for _ in 0..SINGLE_STEPS {
            let (before, was_in_call) =
                (context.history.game().world().now.steps, self.open_calls.is_some());
            let was_selected = context.history.game().world().rack.active() == self.machine;
            let end = self.run(&mut context)?;
            let (game, monitor) = (context.history.game(), &context.monitor);
            let (now, rack) = (game.world().now.steps, &game.world().rack);
            let Some(machine) = rack.machines().get(self.machine) else { return stopped(None) };
            let (pc, has_moved) = (machine.pc(), now > before && (was_selected || was_in_call));
            // The machine reports only the return if a breakpoint is at the same address.
            let breakpoint = Some(Hit::Breakpoint(pc)).filter(|&hit| {
                monitor.probe.breakpoints.contains(&pc) && monitor.accepts(hit, machine)
            });
            match end {
                RunEnd::Hit(Hit::Return) if breakpoint.is_some() => return stopped(breakpoint),
                RunEnd::Hit(hit) if hit != Hit::Return => return stopped(Some(hit)),
                _ if has_moved && self.open_calls.is_none() && !self.rest_of_line.contains(&pc) => {
                    return stopped(None);
                }
                RunEnd::OutOfWork => break,
                RunEnd::Hit(_) | RunEnd::Arrived if now > before => {}
                _ if feed_next_line(&mut context)? => break,
                _ if now == self.start => return Err(why_stopped(context.history.game())),
                _ => return stopped(None),
            }
            if was_in_call {
                break;
            }
        }
        Ok(Work::Unfinished(0.0))
    }
}

/// Steps back to the start of the previous line of source, by replaying recent instructions one by
/// one.
pub(super) struct LineStepBack {
    replay: Replay,
    machine: usize,
}

impl LineStepBack {
    pub(super) fn begin(game: &Game, monitor: &Monitor) -> Result<Effect, Problem> {
        let (now, machine) = (game.world().now.steps, monitor.inspected(&game.world().rack));
        let start = now.saturating_sub(LONGEST_LINE).max(game.earliest_step());
        if start == now {
            return Err(NOTHING_EARLIER.into());
        }
        Ok(Effect::start(Self { replay: Replay::to(game, Moment::at_step(start)), machine }))
    }
}

impl Job for LineStepBack {
    fn label(&self) -> &'static str {
        "Replaying"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let game = history.game_mut();
        let idle = &mut Monitor::default();
        if let Work::Unfinished(share) = self.replay.advance(game, idle, &mut { SLICE })? {
            return Ok(Work::Unfinished(share));
        }
        let (world, now) = (&mut self.replay.world, game.world().now.steps);
        let mut found = now - 1;
        for step in world.now.steps..now {
            game.replay(world, Moment::at_step(step), &mut { SLICE }, idle)?;
            let pc = world.rack.machine().pc();
            let line = game.program().debug_info().and_then(|source| source.span_at(pc));
            if world.rack.active() == self.machine && line.is_none_or(|line| line.start == pc) {
                found = world.now.steps;
            }
        }
        Ok(Work::Done(stop_at(game, found, None)))
    }
}
