//! Finds the word in which a Synacor game keeps the current room. Its value distinguishes rooms
//! that have the same text.
//!
//! That word points at a record whose first field points at the room's length-prefixed name.

use serde::{Deserialize, Serialize};

const MAX_CANDIDATES: usize = 64;

/// The candidates are the addresses that have fitted every room so far, lowest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum RoomPointer {
    /// Matches by name only, so it confuses two rooms of one name until it has seen a third room.
    /// Only saves from the first release use it, because their walks must replay unchanged.
    ByName(Vec<u16>),
    /// Matches by name too, but prefers the candidates whose value has changed from `records`.
    ByChange { candidates: Vec<u16>, records: Vec<u16> },
}

impl Default for RoomPointer {
    fn default() -> Self {
        Self::ByChange { candidates: Vec::new(), records: Vec::new() }
    }
}

impl RoomPointer {
    /// The same variant, with no candidates.
    pub(super) fn restarted(&self) -> Self {
        match self {
            Self::ByName(_) => Self::ByName(Vec::new()),
            Self::ByChange { .. } => Self::default(),
        }
    }

    /// The address of the record of the room called `name`, which the game is printing.
    pub(super) fn locate(&mut self, name: &str, memory: &[u16]) -> Option<u16> {
        let word = |address: u16| memory.get(usize::from(address)).copied();
        let spelt: Vec<u16> =
            [name.len() as u16].into_iter().chain(name.bytes().map(u16::from)).collect();
        let fits = |&address: &u16| {
            let text = word(address).and_then(word).and_then(|at| memory.get(usize::from(at)..));
            text.is_some_and(|text| text.first() == spelt.first() && text.starts_with(&spelt))
        };
        let (candidates, records) = match self {
            Self::ByName(candidates) => (candidates, &mut Vec::new()),
            Self::ByChange { candidates, records } => (candidates, records),
        };
        let has_changed =
            |(&address, &record): (&u16, &u16)| (word(address) != Some(record)).then_some(address);
        let changed: Vec<u16> =
            candidates.iter().zip(&*records).filter_map(has_changed).filter(fits).collect();
        if changed.is_empty() {
            candidates.retain(fits);
        } else {
            *candidates = changed;
        }
        if candidates.is_empty() {
            candidates.extend((0..memory.len() as u16).filter(fits).take(MAX_CANDIDATES));
        }
        *records = candidates.iter().copied().filter_map(word).collect();
        records.first().copied()
    }

    pub(super) fn is_valid(&self) -> bool {
        match self {
            Self::ByName(candidates) => candidates.len() <= MAX_CANDIDATES,
            Self::ByChange { candidates, records } => {
                candidates.len() <= MAX_CANDIDATES && records.len() == candidates.len()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The records located during `walk`. Word 0 is an item's location, and word 1 the room
    /// pointer. Records 2 and 3 are both named "A", and 4 is "B".
    fn located<const N: usize>(pointer: &mut RoomPointer, walk: [u16; N]) -> [u16; N] {
        walk.map(|record| {
            let name = if record == 4 { "B" } else { "A" };
            pointer.locate(name, &[2, record, 5, 5, 7, 1, 65, 1, 66]).unwrap()
        })
    }

    #[test]
    fn a_word_that_does_not_follow_the_player_is_ruled_out() {
        for walk in [[2, 4, 3, 2], [2, 3, 3, 2], [2, 2, 3, 4]] {
            assert_eq!(located(&mut RoomPointer::default(), walk), walk);
        }
        assert_eq!(RoomPointer::default().locate("C", &[1, 2, 1, 65]), None);
    }

    #[test]
    fn a_pointer_from_the_first_release_answers_as_it_did_even_after_a_restart() {
        let stored: RoomPointer = serde_json::from_str("[1]").unwrap();
        let mut pointer = stored.restarted();
        assert_eq!(located(&mut pointer, [2, 3, 4, 3]), [2, 2, 4, 3]);
        assert_eq!(serde_json::to_string(&pointer).unwrap(), "[1]");
    }
}
