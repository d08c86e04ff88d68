//! Refills the heat map and the recent output after a jump in time, by replaying the recent past.

use crate::runtime::game::{Game, Moment, Monitor, Replay, Trace, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;

/// How many instructions are replayed to fill the heat map and the recent output.
const TRACED_STEPS: u64 = 100_000;

pub(super) struct TraceRebuild {
    replay: Replay,
    /// `None` until the replay has reached the start of the trace.
    tracing: Option<Monitor>,
}

impl TraceRebuild {
    pub(super) fn new(game: &Game) -> Option<Self> {
        let now = game.world().now.steps;
        let start = now.saturating_sub(TRACED_STEPS).max(game.earliest_step());
        (start < now)
            .then(|| Self { replay: Replay::to(game, Moment::at_step(start)), tracing: None })
    }
}

impl Job for TraceRebuild {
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
