//! Work that may take long, done a slice at a time so that it can show progress and be cancelled.

use super::bot::Bot;
use super::game::{Game, Moment, Monitor, Replay, Span, Work};
use super::history::History;
use super::lines::LineQueue;
use super::message::{Message, Problem};
use super::outbox::Outbox;
use super::storage::AutosaveFile;
use crate::device::Input;
use crate::vm::{Hit, Int};

/// A millisecond or two of work, counted in instructions.
pub(super) const SLICE: u64 = 1_000_000;

pub(super) trait Job: Send {
    /// The name on the progress bar, such as "Replaying".
    fn label(&self) -> &'static str;

    /// Does about [`SLICE`] of work. The job may be dropped between any two calls.
    fn advance(&mut self, context: JobContext) -> Result<Work<Effect>, Problem>;

    /// Whether only a cancel that is sent after the job has begun may stop it. Closing the game waits.
    fn must_finish(&self) -> bool {
        false
    }
}

/// The parts of a session that a job may change.
pub(super) struct JobContext<'a> {
    pub(super) history: &'a mut History,
    pub(super) monitor: &'a mut Monitor,
    pub(super) outbox: &'a mut Outbox,
    pub(super) lines: &'a mut LineQueue,
    pub(super) bot: Option<&'a mut Bot>,
}

impl JobContext<'_> {
    pub(super) fn apply(&mut self, input: Input) -> Result<(), Problem> {
        if let Input::Line(line) = &input {
            self.history.guess_from_input(|| self.lines.text_after(line).into(), self.outbox);
        }
        self.history.apply(input, self.outbox).or_else(Problem::unless_ignored)
    }
}

/// What a command's handler or a finished job asks the session to do.
#[derive(Default)]
pub(super) enum Effect {
    #[default]
    Nothing,
    Message(Message),
    /// Gives the game an input, and then shows the notice if there is one.
    Apply(Input, Option<String>),
    Start(Box<dyn Job>),
    /// Puts another game, which is stored in that file, in place of this one, with a notice.
    Replace(Box<Game>, AutosaveFile, String),
    /// The history has switched to another game, with a notice.
    Switched(String),
    /// Undo or redo has reached its moment, with a notice.
    Restored(String),
    /// A debugger command has reached its goal, or has hit something on the way.
    Break(Option<Hit>),
    /// A comparison has gone back to its suspect, with this message.
    Difference(String),
    /// The player has typed this answer to a part, counted from 0.
    RightAnswer(usize, String),
    /// `/find` has matched at these addresses, which hold these values.
    Found(Vec<(u64, Int)>),
}

pub(super) type Handled = Result<Effect, Problem>;

impl Effect {
    pub(super) fn notice(text: impl Into<String>) -> Self {
        Self::Message(Message::Notice(text.into()))
    }

    pub(super) fn reply(text: impl Into<String>) -> Self {
        Self::Message(Message::Reply(text.into()))
    }

    pub(super) fn start(job: impl Job + 'static) -> Self {
        Self::Start(Box::new(job))
    }

    /// Goes to another moment of the timeline, and then has the effect `on_arrival`.
    pub(super) fn seek(game: &Game, goal: Moment, on_arrival: Self) -> Self {
        Self::start(Seek { replay: Replay::to(game, goal), on_arrival })
    }

    /// Goes back by `count` of the span's units, or to the last restart.
    pub(super) fn seek_back(game: &Game, count: u64, on_arrival: Self) -> Self {
        let Span { start, position, .. } = game.span();
        match position.saturating_sub(count.max(1)).max(start) {
            goal if goal < position => Self::seek(game, game.moment_at(goal), on_arrival),
            _ => on_arrival,
        }
    }
}

/// Replays on a copy, so a cancelled seek changes nothing.
struct Seek {
    replay: Replay,
    on_arrival: Effect,
}

impl Job for Seek {
    fn label(&self) -> &'static str {
        "Replaying"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        let work =
            self.replay.advance(history.game_mut(), &mut Monitor::default(), &mut { SLICE })?;
        Ok(work.map(|_| {
            history.jump_to(&mut self.replay.world);
            std::mem::take(&mut self.on_arrival)
        }))
    }
}
