//! The levels that the player has solved, and how well.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::records::Record;

/// A better solution compares lower. An unaided one is better than any aided one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Solution {
    /// Made with the autopilot, rewind or an edit.
    pub(crate) aided: bool,
    /// The count that is compared with the level's par.
    pub(crate) cost: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SolvedLevels {
    /// The best solution of each level, by program identity. Level numbers are strings, since serde
    /// reads only string keys inside a flattened record.
    programs: BTreeMap<String, BTreeMap<String, Solution>>,
}

impl SolvedLevels {
    pub(crate) fn of(&self, program: &str) -> BTreeMap<u32, Solution> {
        let levels = self.programs.get(program).into_iter().flatten();
        levels.filter_map(|(level, solution)| Some((level.parse().ok()?, *solution))).collect()
    }

    pub(crate) fn add(&mut self, program: &str, level: u32, solution: Solution) {
        let levels = self.programs.entry(program.to_owned()).or_default();
        let best = levels.entry(level.to_string()).or_insert(solution);
        *best = solution.min(*best);
    }
}

impl Record for SolvedLevels {
    const FILE: &str = "levels.json";
}
