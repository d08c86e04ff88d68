//! What storage needs to know about a save. It is the first field of the body, so that it can be read
//! without decoding the rest.

use serde::{Deserialize, Serialize};

use super::envelope;
use super::marks::Mark;
use super::save::Save;
use super::world::RunState;
use crate::device::Input;
use crate::program::editions::title_of;

const MAX_TITLE_LENGTH: usize = 60;

/// How much a player would lose with a game. The greater compares higher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct AmountPlayed {
    /// The turns since the last restart, undone ones included. A note, a room's name, a hint, a
    /// half-typed line and having been saved count as one each.
    pub(crate) actions: u64,
    /// Since the last restart. It is 0 while the game waits for its first action.
    pub(crate) ticks: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SaveInfo {
    /// A copy of [`Save::id`].
    pub(crate) game: Option<u64>,
    /// Tells one autosave of a game from the others. It stays the same while that one is rewritten.
    pub(crate) branch: Option<u64>,
    /// The program's title.
    pub(crate) title: String,
    pub(crate) level: Option<u32>,
    pub(crate) played: AmountPlayed,
    /// The game has ended with nothing more to do.
    pub(crate) is_over: bool,
    /// The clock of the last entry of the log.
    pub(crate) last_input: Option<u64>,
}

impl SaveInfo {
    /// This many bytes from the start of a file hold its info.
    pub(crate) const PREFIX_BYTES: usize = 2048;

    /// Reads the start of a file, which is not checked for damage. `None` if it has no info.
    pub(crate) fn from_prefix(bytes: &[u8]) -> Option<Self> {
        let (checksum, body) = envelope::unwrap_prefix(bytes, Self::PREFIX_BYTES)?;
        // The first byte opens the map.
        let mut fields = body.get(1..)?;
        ciborium::from_reader::<String, _>(&mut fields).ok().filter(|key| key == "info")?;
        Some(ciborium::from_reader::<Self, _>(fields).ok()?.with_ids_from(checksum))
    }

    /// A file that holds no ids is known by its checksum, which also lasts through renames and
    /// copies.
    pub(crate) fn with_ids_from(self, checksum: envelope::Checksum) -> Self {
        let id = Some(checksum.into());
        Self { game: self.game.or(id), branch: self.branch.or(id), ..self }
    }

    /// False for a game that was only looked at or watched.
    pub(crate) fn is_played(&self) -> bool {
        self.played.actions > 0
    }
}

impl Save {
    pub(crate) fn info(&self) -> SaveInfo {
        SaveInfo {
            game: self.id,
            branch: None,
            title: title_of(&self.program).chars().take(MAX_TITLE_LENGTH).collect(),
            level: self.level(),
            played: self.amount_played(),
            is_over: self.is_over(),
            last_input: self.log.last().map(|entry| entry.clock),
        }
    }

    pub(crate) fn amount_played(&self) -> AmountPlayed {
        let (now, began) = (self.current.now, self.current.began);
        let (restart, turns) = (self.last_restart(), self.turns_before(u64::MAX));
        let is_saved =
            self.marks.iter().any(|(mark, at)| mark == Mark::Save && Some(at.clock) > restart);
        let actions = turns
            + self.knowledge.count_notes_and_hints()
            + u64::from(!self.draft.is_empty())
            + u64::from(is_saved);
        let has_begun = actions > 0 || self.current.state != RunState::Waiting;
        let ticks = if has_begun { now.ticks.saturating_sub(began.ticks) } else { 0 };
        AmountPlayed { actions, ticks }
    }

    /// The turns from the last restart up to `clock`.
    pub(crate) fn turns_before(&self, clock: u64) -> u64 {
        let restart = self.last_restart();
        let entries = self.log.iter().filter(|it| Some(it.clock) > restart && it.clock < clock);
        entries.filter(|it| it.input.starts_turn() && it.input != Input::Restart).count() as u64
    }

    /// The clock of the last restart before the present.
    pub(super) fn last_restart(&self) -> Option<u64> {
        let mut past = self.log.iter().rev().filter(|entry| entry.clock < self.current.now.clock);
        past.find(|entry| entry.input == Input::Restart).map(|entry| entry.clock)
    }
}
