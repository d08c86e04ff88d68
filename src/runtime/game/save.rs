//! The save format, which docs/save-format.md describes.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::envelope::{self, LARGEST_BODY, SaveError, VERSION};
use super::marks::Marks;
use super::moment::Moment;
use super::setup::Setup;
use super::size_estimate::SizeEstimate;
use super::timeline::LogEntry;
use super::world::{RunState, World};
use crate::device::adventure::PlayerKnowledge;
use crate::device::{Device, Input};
use crate::program::{Levels, Program};

const LARGEST_FILE: usize = 64 << 20;
const NOT_A_GAME: SaveError = SaveError::Damaged("its contents are not a game");

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Save {
    pub(crate) program: Program,
    pub(crate) setup: Setup,
    /// The world at the start of the timeline.
    pub(crate) first: World,
    pub(crate) log: Vector<LogEntry>,
    /// A snapshot some turns before `current` in a long timeline, which keeps undo quick.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) checkpoint: Option<World>,
    pub(crate) current: World,
    /// The end of the timeline, if `current` is earlier than that.
    #[serde(default)]
    pub(crate) end: Option<Moment>,
    pub(crate) aided: bool,
    #[serde(default)]
    #[serde(rename = "hindsight")]
    pub(crate) knowledge: PlayerKnowledge,
    #[serde(default)]
    pub(crate) marks: Marks,
}

/// How much a player would lose with a game. The greater compares higher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AmountPlayed {
    /// The most turns between any two restarts, undone turns included.
    pub(crate) most_turns: u64,
    /// The turns since the last restart. `ticks` counts from there too.
    pub(crate) turns: u64,
    pub(crate) ticks: u64,
}

impl AmountPlayed {
    pub(super) fn of(log: &Vector<LogEntry>, present: &World) -> Self {
        let ticks = present.now.ticks.saturating_sub(present.began.ticks);
        let (mut played, mut turns) = (Self { ticks, ..Self::default() }, 0);
        for LogEntry { clock, input } in log.iter().filter(|entry| entry.input.starts_turn()) {
            turns = if *input == Input::Restart { 0 } else { turns + 1 };
            played.most_turns = played.most_turns.max(turns);
            if *clock < present.now.clock {
                played.turns = turns;
            }
        }
        played
    }
}

impl Save {
    pub(crate) fn device(&self) -> &Device {
        &self.current.device
    }

    pub(crate) fn amount_played(&self) -> AmountPlayed {
        AmountPlayed::of(&self.log, &self.current)
    }

    /// Whether a player would want to come back to this rather than start again.
    pub(crate) fn is_worth_continuing(&self) -> bool {
        let played = self.log.iter().any(|entry| entry.input.starts_turn());
        let is_solved = self.current.device.situation().cost.is_some();
        match self.current.state {
            // A chosen level is always continued, so that the player returns to it.
            _ if self.setup.level.is_some() => true,
            _ if is_solved && Levels::of(&self.program).is_some() => true,
            RunState::Running => played || self.current.now.ticks > 0,
            RunState::Waiting => played,
            _ => played && self.current.device.situation().has_more_to_do,
        }
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>, SaveError> {
        if self.current.footprint() > LARGEST_BODY {
            return Err(SaveError::TooLarge);
        }
        let mut body = Vec::new();
        ciborium::into_writer(self, &mut body).map_err(|_| SaveError::TooLarge)?;
        Some(body)
            .filter(|body| body.len() <= LARGEST_BODY && SizeEstimate::of(body).is_some())
            .map(|body| envelope::wrap(VERSION, &body))
            .filter(|file| file.len() <= LARGEST_FILE)
            .ok_or(SaveError::TooLarge)
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, SaveError> {
        let mut body = envelope::unwrap(bytes)?;
        let estimate = SizeEstimate::of(&body).ok_or(NOT_A_GAME)?;
        if estimate.is_huge() {
            Self::from_body(&estimate.leave_out_bulk(body))?;
            body = envelope::unwrap(bytes)?;
        }
        Self::from_body(&body)
    }

    fn from_body(body: &[u8]) -> Result<Self, SaveError> {
        let mut save: Self = ciborium::from_reader(body).map_err(|_| NOT_A_GAME)?;
        let boot = save.is_valid().then(|| save.setup.boot(&save.program).ok()).flatten();
        let boot = boot.ok_or(SaveError::Damaged("its contents do not agree"))?;
        for world in [&mut save.first, &mut save.current].into_iter().chain(&mut save.checkpoint) {
            world.device.upgrade(&boot);
        }
        Ok(save)
    }

    fn is_valid(&self) -> bool {
        let end = self.end.unwrap_or(self.current.now);
        let clocks = self.log.iter().map(|entry| entry.clock).chain([end.clock]);
        let mut worlds = [&self.first].into_iter().chain(&self.checkpoint).chain([&self.current]);
        let moments = worlds.clone().map(|world| world.now).chain([end, Moment::LAST_VALID]);
        let is_of_this_game = |world: &World| {
            world.is_valid()
                && world.device.kind() == self.device().kind()
                && world.rack.machines().iter().all(|machine| machine.kind() == self.program.kind())
        };
        worlds.all(is_of_this_game)
            && moments.is_sorted_by(|earlier, later| earlier.is_no_later_than(*later))
            && clocks.clone().next() >= Some(self.first.now.clock)
            && clocks.is_sorted_by(|earlier, later| earlier < later)
            && self.knowledge.is_valid()
            && self.marks.is_valid()
    }
}
