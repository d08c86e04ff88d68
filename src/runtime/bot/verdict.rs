//! Compares a bot's finished game with par, or with the autopilot's.

use crate::device::Medium;
use crate::program::Levels;
use crate::runtime::game::{AutopilotRun, Game, RunState, World};

pub(super) enum Verdict {
    /// With the bot's own line.
    Pending(String, Box<AutopilotRun>),
    Ready(String),
}

impl Verdict {
    /// `None` if there is nothing to compare.
    pub(super) fn of(game: &Game) -> Option<Self> {
        let (world, device) = (game.world(), &game.world().device);
        if !game.is_by_bot() || !matches!(world.state, RunState::Halted | RunState::Finished) {
            return None;
        }
        let own = format!("Bot        {}", describe(world));
        let par = game.level().and_then(|level| Levels::of(game.program())?.par(level));
        Some(match par {
            Some(par) => {
                Self::Ready(format!("{own}\nPar        {par} {}", device.situation().cost_unit))
            }
            // The teletype's autopilot runs both parts of a puzzle, where a bot runs one.
            None if device.has_autopilot() && device.kind().profile().medium != Medium::Numbers => {
                Self::Pending(own, AutopilotRun::like(game).into())
            }
            None => return None,
        })
    }

    /// Does a slice of the autopilot's game.
    pub(super) fn advance(&mut self) {
        if let Self::Pending(own, run) = self
            && let Some(world) = run.advance()
        {
            *self = Self::Ready(format!("{own}\nAutopilot  {}", describe(world)));
        }
    }

    pub(super) fn text(&self) -> Option<&str> {
        let Self::Ready(text) = self else { return None };
        Some(text)
    }
}

fn describe(world: &World) -> String {
    let situation = world.device.situation();
    match (situation.final_score, situation.cost) {
        (Some(score), _) => format!("{score} points in {} frames", world.ticks()),
        (_, Some(cost)) => format!("{cost} {}", situation.cost_unit),
        _ if !world.state.has_ended() => "did not finish".into(),
        _ if !situation.cost_unit.is_empty() => "did not solve it".into(),
        _ => format!("ended after {} instructions", world.steps()),
    }
}
