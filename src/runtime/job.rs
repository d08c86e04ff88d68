//! Work that may take long, done a slice at a time so that it can be watched and broken off.

use std::ops::ControlFlow;

use super::game::{Game, Moment, Monitor, Replay, Span, Work};
use super::lines::Lines;
use super::message::{Message, Problem};
use crate::device::adventure::Calibration;
use crate::device::{Input, Outbox};
use crate::vm::Hit;

/// A millisecond or two, in instructions' worth.
pub(super) const SLICE: u64 = 1_000_000;

pub(super) trait Job: Send {
    /// For the player, such as "Replaying".
    fn doing(&self) -> &'static str;

    /// Does about [`SLICE`] of work. The job may be dropped between any two calls.
    fn advance(&mut self, bench: Bench) -> Result<Work<Effect>, Problem>;
}

/// What a job works on.
pub(super) struct Bench<'a> {
    pub(super) game: &'a mut Game,
    pub(super) monitor: &'a mut Monitor,
    pub(super) outbox: &'a mut Outbox,
    pub(super) lines: &'a mut Lines,
}

/// What is left for the session to do at the end of a command or a job.
#[derive(Default)]
pub(super) enum Effect {
    #[default]
    Nothing,
    Say(Message),
    /// With a notice for when it has been taken.
    Give(Input, Option<String>),
    Begin(Box<dyn Job>),
    /// Puts another game in place of this one, with a notice.
    Replace(Box<Game>, String),
    /// Undo or redo has arrived, with a notice.
    Turned(String),
    /// The debugger has arrived, or has been stopped on the way.
    Stopped(Option<Hit>),
}

impl Effect {
    pub(super) fn notice(text: impl Into<String>) -> Self {
        Self::Say(Message::Notice(text.into()))
    }

    pub(super) fn reply(text: impl Into<String>) -> Self {
        Self::Say(Message::Reply(text.into()))
    }

    pub(super) fn begin(job: impl Job + 'static) -> Self {
        Self::Begin(Box::new(job))
    }

    /// Goes to another moment of the history, and then has the effect `on_arrival`.
    pub(super) fn travel(game: &Game, goal: Moment, on_arrival: Self) -> Self {
        Self::begin(Travel { replay: Replay::to(game, goal), on_arrival })
    }

    /// Travels back by `count` of the span's units, or to the start of this game.
    pub(super) fn go_back(game: &Game, count: u64, on_arrival: Self) -> Self {
        let Span { start, position, .. } = game.span();
        match position.saturating_sub(count.max(1)).max(start) {
            goal if goal < position => Self::travel(game, game.moment_at(goal), on_arrival),
            _ => on_arrival,
        }
    }
}

/// It changes nothing until it arrives.
struct Travel {
    replay: Replay,
    on_arrival: Effect,
}

impl Job for Travel {
    fn doing(&self) -> &'static str {
        "Replaying"
    }

    fn advance(&mut self, Bench { game, .. }: Bench) -> Result<Work<Effect>, Problem> {
        Ok(self.replay.advance(game, &mut Monitor::default(), &mut { SLICE })?.map(|_| {
            game.arrive(&mut self.replay.world);
            std::mem::take(&mut self.on_arrival)
        }))
    }
}

impl Job for Calibration {
    fn doing(&self) -> &'static str {
        "Calibrating"
    }

    fn advance(&mut self, _: Bench) -> Result<Work<Effect>, Problem> {
        Ok(match self.try_more()? {
            ControlFlow::Continue(fraction) => Work::Unfinished(fraction),
            ControlFlow::Break((edit, notice)) => Work::Done(Effect::Give(edit, Some(notice))),
        })
    }
}
