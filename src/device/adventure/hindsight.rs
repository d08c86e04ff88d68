//! What the player has learnt or written down, which undo does not take back.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use super::map::Map;
use super::names::{LONGEST_NAME, is_name, is_passage};
use super::room::Room;

const MOST_HAZARDS: usize = 256;
const MOST_PUZZLES: usize = 64;

/// An exit or an item that ended the game, or trapped the player.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Hazard {
    /// A likeness, since a room's place on the map depends on the order of play.
    room: Room,
    pub(super) name: String,
}

impl Hazard {
    pub(super) fn new(room: &Room, name: &str) -> Self {
        Self { room: room.likeness(), name: name.to_owned() }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.room.is_valid(0) && is_name(&self.name)
    }
}

/// What a player can write on a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Jotting {
    Note,
    Nickname,
}

/// This is kept beside the timeline, not in it. It changes only what is shown, never the run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub(crate) struct Hindsight {
    hazards: Vec<Hazard>,
    /// Every room ever seen, with the player's notes.
    atlas: Map,
    /// How many hints each puzzle has had.
    hints: BTreeMap<String, u8>,
    pub(in crate::device) has_explained_codes: bool,
}

impl Hindsight {
    /// Takes in all that `newer` knows. Where both have a note on a room, its note is kept.
    pub(crate) fn absorb(&mut self, newer: &Self) {
        newer.hazards.iter().for_each(|hazard| self.add(hazard));
        self.remember(&newer.atlas);
        for (puzzle, &count) in &newer.hints {
            self.raise_hints(puzzle, count);
        }
        self.has_explained_codes |= newer.has_explained_codes;
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.hazards.len() <= MOST_HAZARDS
            && self.hazards.iter().all(Hazard::is_valid)
            && self.atlas.is_valid()
            && self.hints.len() <= MOST_PUZZLES
    }

    /// Writes on a room of the map as it is shown, or on the player's own after no `#NUMBER`. No
    /// words rub out what was there. Returns what to tell the player.
    pub(crate) fn jot(&mut self, map: &Map, what: Jotting, words: &str) -> Result<String, String> {
        self.remember(map);
        let (first, rest) = words.split_once(' ').unwrap_or((words, ""));
        let (index, words) = match first.strip_prefix('#').map(str::parse::<usize>) {
            Some(Ok(number)) => (number.wrapping_sub(1), rest),
            _ => (map.here().ok_or("the map has no space for this room")?, words),
        };
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        let count = self.rooms();
        let room =
            self.atlas.room_mut(index).ok_or(format!("the rooms are numbered 1 to {count}"))?;
        let number = index + 1;
        match what {
            _ if words.contains(char::is_control) => Err("that has a control character".into()),
            Jotting::Note if !is_passage(&words) => Err("that is too long for a note".into()),
            Jotting::Nickname if words.len() > LONGEST_NAME => {
                Err("that is too long for a name".into())
            }
            Jotting::Note => {
                let done = if words.is_empty() { "No note" } else { "Noted" };
                // Undo does not bring a note back, so the player is shown what has gone.
                let old = std::mem::replace(&mut room.note, words);
                let loss = if old.is_empty() { old } else { format!(" It used to say: {old}") };
                Ok(format!("{done} on room {number}, {}.{loss}", room.title()))
            }
            Jotting::Nickname => {
                room.nickname = words;
                Ok(format!("Room {number} is now called {}.", room.title()))
            }
        }
    }

    pub(in crate::device) fn hints_for(&self, puzzle: &str) -> u8 {
        self.hints.get(puzzle).copied().unwrap_or(0)
    }

    pub(in crate::device) fn raise_hints(&mut self, puzzle: &str, count: u8) {
        if self.hints.len() < MOST_PUZZLES || self.hints.contains_key(puzzle) {
            self.hints.insert(puzzle.to_owned(), count.max(self.hints_for(puzzle)));
        }
    }

    /// Adds to a view's map the rooms of undone turns, the notes and the hazards.
    pub(super) fn annotate(&self, map: &mut Map) {
        map.recall(&self.atlas);
        for hazard in &self.hazards {
            if let Some(room) = map.find_mut(&hazard.room) {
                room.deadly.push(hazard.name.clone());
            }
        }
    }

    pub(super) fn rooms(&self) -> usize {
        self.atlas.rooms().len()
    }

    pub(super) fn remember(&mut self, map: &Map) {
        let older = std::mem::replace(&mut self.atlas, map.clone());
        self.atlas.merge(&older);
    }

    pub(super) fn add(&mut self, hazard: &Hazard) {
        let known = |other: &Hazard| other.name == hazard.name && other.room.is(&hazard.room);
        if self.hazards.len() < MOST_HAZARDS && !self.hazards.iter().any(known) {
            self.hazards.push(hazard.clone());
        }
    }
}

impl Serialize for Hindsight {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Hindsight {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Stored {
            /// As the first release wrote it.
            Hazards(Vec<Hazard>),
            Whole(#[serde(with = "Hindsight")] Hindsight),
        }
        Ok(match Stored::deserialize(deserializer)? {
            Stored::Hazards(hazards) => Self { hazards, ..Self::default() },
            Stored::Whole(hindsight) => hindsight,
        })
    }
}
