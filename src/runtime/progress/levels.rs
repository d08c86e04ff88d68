//! How far the player has come in a program's levels.

use std::collections::BTreeMap;

use crate::program::{Levels, Program, editions};
use crate::runtime::storage::{Solution, SolvedLevels};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LevelProgress {
    pub(crate) levels: Levels,
    /// The level in play.
    pub(crate) level: u32,
    /// The best solution of each solved level.
    pub(crate) marks: BTreeMap<u32, Solution>,
}

impl LevelProgress {
    /// The stored progress, with level 1 in play. `None` if the program has no levels.
    pub(crate) fn of(program: &Program, stored: impl FnOnce() -> SolvedLevels) -> Option<Self> {
        let levels = Levels::of(&editions::latest(program))?;
        Some(Self { levels, level: 1, marks: stored().of(&editions::identity(program)) })
    }

    /// The name of the save that holds a level's best solution.
    pub(crate) fn name_of_best(level: u32) -> String {
        format!("best-of-{}", Levels::title(level).to_lowercase().replace(' ', "-"))
    }

    /// For each level, whether it is solved.
    pub(crate) fn stars(&self) -> impl Iterator<Item = bool> {
        self.levels.all().map(|level| self.marks.contains_key(&level))
    }

    /// The level after this one. After the last, it is the first that has no unaided solution.
    pub(crate) fn next(&self) -> Option<u32> {
        let is_open = |level: &u32| self.marks.get(level).is_none_or(|mark| mark.aided);
        let after = self.levels.all().skip_while(|&level| level != self.level).nth(1);
        after.or(self.levels.all().take_while(|&level| level != self.level).find(is_open))
    }
}
