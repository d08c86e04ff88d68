//! What an engine sends to its window.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::device::{Cue, Device, Doubt, Pacing, Speed};
use crate::program::Program;
use crate::runtime::bot::BotView;
use crate::runtime::debug::Inspection;
use crate::runtime::game::{Checksum, Mark, Span};
use crate::runtime::message::{JobProgress, Message};
use crate::runtime::progress::{LevelProgress, PuzzleProgress};
use crate::runtime::session::{Continuation, Status};
use crate::runtime::storage::Score;
use crate::runtime::time::Time;

#[derive(Debug)]
pub(crate) enum Update {
    Opened {
        target: PathBuf,
        continuation: Option<Continuation>,
        view: Box<View>,
    },
    /// The error message. The game that was open continues.
    NotOpened(String),
    /// The game is closed, and its autosave is on disk or owed.
    Closed,
    /// The answer to [`EngineCommand::Flush`](crate::runtime::EngineCommand::Flush).
    Flushed,
    Message(Message),
    Cue(Cue),
    View(Box<View>),
}

/// Everything that a frame needs.
#[derive(Clone, Debug)]
pub(crate) struct View {
    pub(crate) program: Program,
    pub(crate) device: Device,
    pub(crate) doubt: Option<Doubt>,
    /// Once the program has ended, a sentence if its file looks cut off.
    pub(crate) truncation: Option<String>,
    /// The first input or output may still change the peripheral.
    pub(crate) is_undecided: bool,
    pub(crate) status: Status,
    /// The message of the engine's latest panic in this game. The player sees it as a fault.
    #[cfg_attr(not(test), expect(dead_code, reason = "only tests tell a panic from a fault"))]
    pub(crate) panic: Option<String>,
    pub(crate) paused: bool,
    pub(crate) autopilot: bool,
    pub(crate) rewinding: bool,
    pub(crate) speed: Speed,
    /// `None` unless the peripheral is played in real time.
    pub(crate) pacing: Option<Pacing>,
    pub(crate) span: Span,
    /// Each mark, with its position in the span.
    pub(crate) marks: Vec<(Mark, u64)>,
    /// Instructions since the last restart. `ticks` counts from there too.
    pub(crate) steps: u64,
    pub(crate) ticks: u64,
    /// How many of the window's commands have been handled, or 0 while some have not.
    pub(crate) commands_handled: u64,
    /// The game is stopped because a menu is open.
    pub(crate) held: bool,
    /// `None` unless a job has been running long enough to show its progress.
    pub(crate) progress: Option<JobProgress>,
    /// Why the source file, as it now stands, does not assemble.
    pub(crate) source_error: Option<String>,
    /// When the latest tick happened, and how long things take to glide to their new places.
    pub(crate) last_tick: Option<(Time, Duration)>,
    pub(crate) scores: Vec<Score>,
    pub(crate) aided: bool,
    /// A bot has made every move. `scores` and `levels` are then those of bots.
    pub(crate) is_by_bot: bool,
    pub(crate) bot: Option<BotView>,
    /// That of the autosave which holds this game, if it has one.
    pub(crate) autosave: Option<Checksum>,
    /// The player's answers. `None` unless the program is a puzzle input.
    pub(crate) puzzle: Option<PuzzleProgress>,
    /// The player's solved levels. `None` unless the program has levels.
    pub(crate) levels: Option<LevelProgress>,
    /// The debugger panel's data. `None` while the panel is closed.
    pub(crate) inspection: Option<Arc<Inspection>>,
}

impl View {
    pub(crate) fn bot_has_controls(&self) -> bool {
        self.bot.as_ref().is_some_and(BotView::has_controls)
    }
}
