//! The save format, which docs/save-format.md describes, and the conversions to and from a game.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::Game;
use super::aid_history::AidHistory;
use super::envelope::{self, LARGEST_BODY, SaveError, VERSION};
use super::marks::{Mark, Marks};
use super::moment::Moment;
use super::save_info::SaveInfo;
use super::setup::{Setup, level_of};
use super::size_estimate::SizeEstimate;
use super::snapshot_rebuild::{self, SnapshotRebuild};
use super::solver::day_of;
use super::timeline::{LogEntry, Timeline};
use super::world::World;
use crate::device::Device;
use crate::device::adventure::PlayerKnowledge;
use crate::program::Program;
use crate::vm::ValueError;

const LARGEST_FILE: usize = 64 << 20;
const NOT_A_GAME: SaveError = SaveError::Damaged("its contents are not a game");

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Save {
    /// Only [`Self::encode_branch`] sets it. It must stay the first field.
    #[serde(default)]
    pub(super) info: Option<SaveInfo>,
    /// The game's identity, which every save of it shares. A window gives it one, and a file that has
    /// none is known by its checksum.
    #[serde(default)]
    pub(crate) id: Option<u64>,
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
    /// Whether `current` is aided. It is read only if `aid` is absent.
    pub(super) aided: bool,
    #[serde(default)]
    pub(super) aid: Option<AidHistory>,
    #[serde(default)]
    #[serde(rename = "hindsight")]
    pub(crate) knowledge: PlayerKnowledge,
    #[serde(default)]
    pub(crate) marks: Marks,
    /// The line that the player has begun to type.
    #[serde(default)]
    pub(crate) draft: String,
}

impl Save {
    pub(crate) fn device(&self) -> &Device {
        &self.current.device
    }

    /// `None` unless the program has levels, and was started at one of them.
    pub(crate) fn level(&self) -> Option<u32> {
        level_of(&self.program, &self.setup.boot(&self.program).ok()?)
    }

    pub(crate) fn mark_present(&mut self, mark: Mark) {
        self.marks.add(mark, self.current.now);
    }

    pub(super) fn is_over(&self) -> bool {
        self.current.state.has_ended() && !self.current.device.situation().has_more_to_do
    }

    /// Whether a player would want to come back to this rather than start again. The end of a level
    /// or of a puzzle is a result to look at.
    pub(crate) fn is_worth_continuing(&self) -> bool {
        let has_ended = self.current.state.has_ended();
        !has_ended
            || !self.is_over() && self.amount_played().actions > 0
            || self.level().is_some()
            || day_of(&self.program).is_some()
    }

    /// Whether the player has made all of `other` in this game too, with no restart since.
    pub(crate) fn contains(&self, other: &Self) -> bool {
        let end = other.end.unwrap_or(other.current.now).clock;
        self.program.words() == other.program.words()
            && self.setup == other.setup
            && self.first == other.first
            && end <= self.current.now.clock
            && self.last_restart() == other.last_restart()
            && self.log.iter().take_while(|entry| entry.clock < end).eq(&other.log)
            && self.knowledge.has_notes_and_hints_of(&other.knowledge)
            && (other.draft.is_empty() || other.draft == self.draft)
    }

    /// A quick test on the other save's info. If it is false, so is [`Self::contains`].
    pub(crate) fn may_contain(&self, other: &SaveInfo) -> bool {
        let is_logged = |clock| self.log.binary_search_by_key(&clock, |entry| entry.clock).is_ok();
        other.last_input.is_none_or(is_logged)
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>, SaveError> {
        self.encode_branch(None)
    }

    /// See [`SaveInfo::branch`].
    pub(crate) fn encode_branch(&self, branch: Option<u64>) -> Result<Vec<u8>, SaveError> {
        if self.current.footprint() > LARGEST_BODY {
            return Err(SaveError::TooLarge);
        }
        let (info, mut body) = (Some(SaveInfo { branch, ..self.info() }), Vec::new());
        ciborium::into_writer(&Self { info, ..self.clone() }, &mut body)
            .map_err(|_| SaveError::TooLarge)?;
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
        let save = Self::from_body(&body)?;
        Ok(Self { id: save.id.or(Some(envelope::verify_checksum(bytes)?.into())), ..save })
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

impl Game {
    pub(crate) fn resume(save: Save) -> Result<Self, ValueError> {
        let aid = save.aid.unwrap_or_else(|| AidHistory::from_flag(save.aided, &save.log));
        let Save { id, program, setup, first, log, checkpoint, current, end, .. } = save;
        let boot = setup.boot(&program)?;
        let mut timeline = Timeline::restore(first, log, &current, end.unwrap_or(current.now));
        if let Some(world) = &checkpoint {
            timeline.take_snapshot(world, current.now.clock);
        }
        let rebuild = SnapshotRebuild::if_needed(&timeline);
        Ok(Self {
            id,
            aid,
            knowledge: save.knowledge,
            marks: save.marks,
            draft: save.draft,
            rebuild,
            ..Self::assemble(program, setup, boot, current, timeline)
        })
    }

    pub(crate) fn to_save(&self) -> Save {
        self.save_of(&self.world, self.world.now)
    }

    /// Unlike [`Self::to_save`], this includes the part of the timeline that was undone.
    pub(crate) fn to_autosave(&self) -> Save {
        self.save_of(&self.world, self.timeline.end())
    }

    pub(super) fn save_of(&self, current: &World, end: Moment) -> Save {
        Save {
            info: None,
            id: self.id,
            program: self.program.clone(),
            setup: self.setup.clone(),
            first: self.timeline.first().clone(),
            log: self.timeline.log_before(end.clock),
            checkpoint: snapshot_rebuild::checkpoint(&self.timeline, current).cloned(),
            current: current.clone(),
            end: Some(end).filter(|&end| end != current.now),
            aided: self.is_aided_at(current.now),
            aid: Some(self.aid_until(end)),
            knowledge: self.knowledge.clone(),
            marks: self.marks.until(end),
            draft: self.draft.clone(),
        }
    }
}
