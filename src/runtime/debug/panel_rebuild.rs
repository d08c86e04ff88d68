//! Refills the heat map and the recent output after a jump in time, by replaying the recent past.

use crate::runtime::game::{Game, Moment, Monitor, RecentOutput, Replay, Work};
use crate::runtime::job::{Effect, Job, JobContext, SLICE};
use crate::runtime::message::Problem;

/// How many instructions are replayed to fill the heat map and the recent output.
const REPLAYED_STEPS: u64 = 100_000;

pub(super) struct PanelRebuild {
    replay: Replay,
    /// `None` until the replay has reached the first step that counts.
    counting: Option<Monitor>,
}

impl PanelRebuild {
    pub(super) fn new(game: &Game) -> Option<Self> {
        let now = game.world().now.steps;
        let start = now.saturating_sub(REPLAYED_STEPS).max(game.earliest_step());
        (start < now)
            .then(|| Self { replay: Replay::to(game, Moment::at_step(start)), counting: None })
    }
}

impl Job for PanelRebuild {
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
            self.replay.advance(game, self.counting.as_mut().unwrap_or(idle), &mut { SLICE })?
        {
            return Ok(Work::Unfinished(share));
        } else if let Some(counted) = self.counting.take() {
            (monitor.recent, monitor.probe.heat) = (counted.recent, counted.probe.heat);
            return Ok(Work::Done(Effect::Nothing));
        }
        let recent = Some(RecentOutput::starting_at(self.replay.world.now.steps));
        self.counting
            .insert(Monitor { machine: monitor.machine, recent, ..Monitor::default() })
            .heat(&game.world().rack);
        self.replay =
            Replay::between(self.replay.world.clone(), Moment::at_clock(game.world().now.clock));
        Ok(Work::Unfinished(1.0))
    }
}
