//! The levels that the player has solved, and how well.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::records::Record;

/// The better compares lower: any of the player's own comes before one that was aided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Solution {
    /// Made with the autopilot, rewind or an edit.
    pub(crate) aided: bool,
    /// What the level's par is a figure for.
    pub(crate) cost: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SolvedLevels {
    /// The best of each level, by the program's identity. A level's number is kept as text, since
    /// serde reads no other key inside a flattened record.
    programs: BTreeMap<String, BTreeMap<String, Solution>>,
}

impl SolvedLevels {
    pub(crate) fn of(&self, program: &str) -> BTreeMap<u32, Solution> {
        let marks = self.programs.get(program).into_iter().flatten();
        marks.filter_map(|(level, mark)| Some((level.parse().ok()?, *mark))).collect()
    }

    pub(crate) fn add(&mut self, program: &str, level: u32, mark: Solution) {
        let marks = self.programs.entry(program.to_owned()).or_default();
        let best = marks.entry(level.to_string()).or_insert(mark);
        *best = mark.min(*best);
    }
}

impl Record for SolvedLevels {
    const FILE: &str = "levels.json";
}
