//! Finds the word in which a Synacor game keeps the current room, so as to tell twins apart.
//!
//! That word points at a record whose first field points at the room's length-prefixed name.

use serde::{Deserialize, Serialize};

const MOST_CANDIDATES: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct RoomPointer {
    /// The addresses that have fitted every room so far, lowest first.
    candidates: Vec<u16>,
}

impl RoomPointer {
    /// The address of the record of the room called `name`, which the game is printing.
    pub(super) fn locate(&mut self, name: &str, memory: &[u16]) -> Option<u16> {
        let word = |address: u16| memory.get(usize::from(address)).copied();
        let spelt: Vec<u16> =
            [name.len() as u16].into_iter().chain(name.bytes().map(u16::from)).collect();
        let fits = |&address: &u16| {
            let text = word(address).and_then(word).and_then(|at| memory.get(usize::from(at)..));
            text.is_some_and(|text| text.first() == spelt.first() && text.starts_with(&spelt))
        };
        let survivors: Vec<u16> = self.candidates.iter().copied().filter(fits).collect();
        self.candidates = if survivors.is_empty() {
            (0..memory.len() as u16).filter(fits).take(MOST_CANDIDATES).collect()
        } else {
            survivors
        };
        word(*self.candidates.first()?)
    }

    pub(super) fn is_valid(&self) -> bool {
        self.candidates.len() <= MOST_CANDIDATES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_does_not_follow_the_player_is_ruled_out() {
        // Word 0 is a fixed exit, word 1 the pointer. Records 2 and 3 are both "A"; 4 is "B".
        let mut memory = [2, 2, 5, 5, 7, 1, 65, 1, 66];
        let mut pointer = RoomPointer::default();
        for (record, name) in [(2, "A"), (4, "B"), (3, "A"), (2, "A")] {
            memory[1] = record;
            assert_eq!(pointer.locate(name, &memory), Some(record));
        }
        assert_eq!(pointer.locate("C", &memory), None);
    }
}
