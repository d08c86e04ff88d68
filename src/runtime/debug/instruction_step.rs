//! Stepping forward by instructions.

use crate::device::Expansion;
use crate::runtime::game::{Game, Moment, Monitor, RunEnd, RunState, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;
use crate::vm::Hit;

/// How many instructions make a slice, when they are run one by one.
pub(super) const SINGLE_STEPS: u32 = 4096;

pub(in crate::runtime) fn why_stopped(game: &Game) -> Problem {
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

pub(super) fn selected_of_several(game: &Game, monitor: &Monitor) -> Option<usize> {
    monitor.machine.filter(|_| game.world().rack.machines().len() > 1)
}

pub(super) fn stop_at(game: &Game, step: u64, hit: Option<Hit>) -> Effect {
    Effect::seek(game, Moment::at_step(step), Effect::Break(hit))
}

/// If the program waits for input, gives it the next deferred line, or else waits a little for
/// the bot's. Returns whether the step should go on.
pub(super) fn feed_next_line(context: &mut JobContext) -> Result<bool, Problem> {
    let game = context.history.game();
    let is_waiting = game.world().state == RunState::Waiting;
    let Some(text) = is_waiting.then(|| context.lines.take_deferred()).flatten() else {
        let bot = context.bot.as_mut().filter(|bot| is_waiting && bot.is_awaited(game));
        return Ok(bot.map(|bot| bot.play(context.history, context.outbox)).is_some());
    };
    let Expansion { input, rest, notice } = game.expand(text)?;
    context.lines.defer_first(rest);
    notice.into_iter().for_each(|notice| context.outbox.notice(notice));
    context.apply(input).map(|()| true)
}

/// Runs `count` instructions, or until a breakpoint. After a step back, it replays the logged
/// inputs and edits.
pub(super) struct InstructionStep {
    start: u64,
    count: u64,
    goal: u64,
    /// If one of several machines is selected: its index, and how many steps it has still to take.
    counted: Option<(usize, u64)>,
}

impl InstructionStep {
    pub(super) fn new(game: &Game, monitor: &Monitor, count: u64) -> Self {
        let (start, counted) = (
            game.world().now.steps,
            selected_of_several(game, monitor).map(|machine| (machine, count)),
        );
        let goal = if counted.is_some() { start } else { start.saturating_add(count) };
        Self { start, count, goal, counted }
    }
}

impl Job for InstructionStep {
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
                _ if feed_next_line(&mut context)? => break,
                _ if steps == self.start => return Err(why_stopped(context.history.game())),
                _ => return Ok(Work::Done(Effect::Break(None))),
            }
        }
        let steps = context.history.game().world().now.steps;
        let done = self.counted.map_or(steps - self.start, |(_, left)| self.count - left);
        Ok(Work::Unfinished(done as f32 / self.count as f32))
    }
}
