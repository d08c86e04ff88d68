//! Rooms, hazards, notes and hint counts that survive undo.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use super::map::Map;
use super::room::Room;
use super::text_limits::{MAX_NAME_LENGTH, is_name, is_passage};

const MAX_HAZARDS: usize = 256;
const MAX_PUZZLES: usize = 64;
const NO_SPACE: &str = "the map has no space for this room";

/// An exit or an item that ended the game, or trapped the player.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Hazard {
    /// A [`Room::identity`] and not an index, since indices depend on the order of play.
    room: Room,
    pub(super) name: String,
}

impl Hazard {
    pub(super) fn new(room: &Room, name: &str) -> Self {
        Self { room: room.identity(), name: name.to_owned() }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.room.is_valid(0) && is_name(&self.name)
    }
}

/// Which of a room's texts the player sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RoomAnnotation {
    Note,
    Nickname,
}

/// This is kept beside the timeline, not in it. It changes only what is shown, never the run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub(crate) struct PlayerKnowledge {
    hazards: Vec<Hazard>,
    /// Every room ever seen, with the player's notes.
    #[serde(rename = "atlas")]
    all_rooms: Map,
    /// How many hints each puzzle has had.
    hints: BTreeMap<String, u8>,
    pub(in crate::device) has_explained_codes: bool,
}

impl PlayerKnowledge {
    /// Adds everything in `newer`. A note or nickname that `newer` has set or erased wins.
    pub(crate) fn merge(&mut self, newer: &Self) {
        for hazard in &newer.hazards {
            self.add_hazard(hazard);
        }
        self.merge_map(&newer.all_rooms);
        for (puzzle, &count) in &newer.hints {
            self.raise_hints(puzzle, count);
        }
        self.has_explained_codes |= newer.has_explained_codes;
    }

    /// Gives the rooms the numbers that they have in `other`, which has been merged into this.
    pub(crate) fn keep_room_numbers_of(&mut self, other: &Self) {
        self.all_rooms.merge(&other.all_rooms);
    }

    /// The rooms' notes and nicknames, plus the hints given.
    pub(crate) fn count_notes_and_hints(&self) -> u64 {
        let texts = self.all_rooms.rooms().iter().flat_map(|room| [&room.note, &room.nickname]);
        let hints: u64 = self.hints.values().copied().map(u64::from).sum();
        texts.filter(|text| !text.is_empty()).count() as u64 + hints
    }

    /// Whether every note, nickname and hint of `other` is here too, with the same text.
    pub(crate) fn has_notes_and_hints_of(&self, other: &Self) -> bool {
        let has = |theirs: &Room, text: fn(&Room) -> &str| {
            let is_same = |mine: &Room| mine.is(theirs) && text(mine) == text(theirs);
            text(theirs).is_empty() || self.all_rooms.rooms().iter().any(|mine| is_same(mine))
        };
        let mut rooms = other.all_rooms.rooms().iter();
        rooms.all(|room| has(room, |room| &room.note) && has(room, |room| &room.nickname))
            && other.hints.iter().all(|(puzzle, &count)| self.hints_for(puzzle) >= count)
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.hazards.len() <= MAX_HAZARDS
            && self.hazards.iter().all(Hazard::is_valid)
            && self.all_rooms.is_valid()
            && self.hints.len() <= MAX_PUZZLES
    }

    /// Sets a room's note or nickname, and returns a message for the player. `words` may start with
    /// `#NUMBER`, and otherwise applies to the current room. Empty text clears the old one.
    pub(crate) fn annotate_room(
        &mut self,
        map: &Map,
        what: RoomAnnotation,
        words: &str,
    ) -> Result<String, String> {
        self.merge_map(map);
        let (first, rest) = words.split_once(' ').unwrap_or((words, ""));
        let (index, words) = match first.strip_prefix('#').map(str::parse::<usize>) {
            Some(Ok(number)) => (self.all_rooms.index_of(number)?, rest),
            _ => (map.here().ok_or(NO_SPACE)?, words),
        };
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        let number = self.all_rooms.number(index);
        let room = self.all_rooms.room_mut(index).ok_or(NO_SPACE)?;
        match what {
            _ if words.contains(char::is_control) => Err("that has a control character".into()),
            RoomAnnotation::Note if !is_passage(&words) => {
                Err("that is too long for a note".into())
            }
            RoomAnnotation::Nickname if words.len() > MAX_NAME_LENGTH => {
                Err("that is too long for a name".into())
            }
            RoomAnnotation::Note => {
                let done = if words.is_empty() { "No note" } else { "Noted" };
                // Undo does not restore a note, so the message quotes the old one.
                let old = replace_text(&mut room.note, &mut room.is_note_erased, words);
                let loss = if old.is_empty() { old } else { format!(" It used to say: {old}") };
                Ok(format!("{done} on room {number}, {}.{loss}", room.title()))
            }
            RoomAnnotation::Nickname => {
                replace_text(&mut room.nickname, &mut room.is_nickname_erased, words);
                Ok(format!("Room {number} is now called {}.", room.title()))
            }
        }
    }

    pub(in crate::device) fn hints_for(&self, puzzle: &str) -> u8 {
        self.hints.get(puzzle).copied().unwrap_or(0)
    }

    pub(in crate::device) fn raise_hints(&mut self, puzzle: &str, count: u8) {
        if self.hints.len() < MAX_PUZZLES || self.hints.contains_key(puzzle) {
            self.hints.insert(puzzle.to_owned(), count.max(self.hints_for(puzzle)));
        }
    }

    /// Adds to a view's map the rooms of undone turns, the notes and the hazards.
    pub(super) fn annotate(&self, map: &mut Map) {
        map.merge_undone(&self.all_rooms);
        for hazard in &self.hazards {
            if let Some(room) = map.find_mut(&hazard.room) {
                room.deadly.push(hazard.name.clone());
            }
        }
    }

    pub(super) fn room_count(&self) -> usize {
        self.all_rooms.rooms().len()
    }

    pub(super) fn merge_map(&mut self, map: &Map) {
        let older = std::mem::replace(&mut self.all_rooms, map.clone());
        self.all_rooms.merge(&older);
    }

    pub(super) fn add_hazard(&mut self, hazard: &Hazard) {
        let known = |other: &Hazard| other.name == hazard.name && other.room.is(&hazard.room);
        if self.hazards.len() < MAX_HAZARDS && !self.hazards.iter().any(known) {
            self.hazards.push(hazard.clone());
        }
    }
}

/// Returns the old text. Clearing a text that was never set does not count as erasing it.
fn replace_text(text: &mut String, is_erased: &mut bool, new: String) -> String {
    *is_erased = new.is_empty() && (*is_erased || !text.is_empty());
    std::mem::replace(text, new)
}

impl Serialize for PlayerKnowledge {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for PlayerKnowledge {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Stored {
            /// The first release stored only the hazards.
            Hazards(Vec<Hazard>),
            Whole(#[serde(with = "PlayerKnowledge")] PlayerKnowledge),
        }
        Ok(match Stored::deserialize(deserializer)? {
            Stored::Hazards(hazards) => Self { hazards, ..Self::default() },
            Stored::Whole(knowledge) => knowledge,
        })
    }
}
