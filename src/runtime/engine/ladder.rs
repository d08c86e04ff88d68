//! A program's levels as the window shows them, and the marks that the player earns there.

use std::collections::BTreeMap;

use crate::program::{Levels, Program, editions};
use crate::runtime::game::Game;
use crate::runtime::storage::{FileError, Saves, Solution, SolvedLevels, Store};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ladder {
    pub(crate) levels: Levels,
    /// The level in play.
    pub(crate) level: u32,
    pub(crate) marks: BTreeMap<u32, Solution>,
}

impl Ladder {
    /// At its first level, with the marks that are stored. `None` if the program has no levels.
    pub(crate) fn of(program: &Program, store: &Store) -> Option<Self> {
        let levels = Levels::of(program).or_else(|| Levels::of(&editions::latest(program)))?;
        let solved = store.read::<SolvedLevels>().unwrap_or_default();
        let marks = solved.of(&editions::identity(program));
        Some(Self { levels, level: 1, marks })
    }

    /// For each level, whether it is solved.
    pub(crate) fn stars(&self) -> impl Iterator<Item = bool> {
        (1..=self.count()).map(|level| self.marks.contains_key(&level))
    }

    pub(crate) fn count(&self) -> u32 {
        self.levels.pars.len() as u32
    }

    /// The level after this one, or after the last, the first that the player has yet to solve alone.
    pub(crate) fn next(&self) -> Option<u32> {
        let is_open = |level: &u32| self.marks.get(level).is_none_or(|mark| mark.aided);
        (self.level < self.count()).then_some(self.level + 1).or((1..self.level).find(is_open))
    }
}

/// Reads the ladder once for each program, and writes each mark that is better than the last, with a
/// save of the game that earned it.
#[derive(Default)]
pub(super) struct LadderKeeper(Option<(Program, Option<Ladder>)>);

impl LadderKeeper {
    pub(super) fn ladder(&self) -> Option<&Ladder> {
        self.0.as_ref()?.1.as_ref()
    }

    pub(super) fn follow(&mut self, game: &Game, store: &Store) -> Result<(), FileError> {
        let program = game.program();
        self.0.take_if(|(known, _)| !std::ptr::eq(known.words(), program.words()));
        let (_, ladder) =
            self.0.get_or_insert_with(|| (program.clone(), Ladder::of(program, store)));
        let Some(ladder) = ladder else { return Ok(()) };
        // An edition from before there were levels is the first of them.
        let Some(level) = Levels::of(program).map_or(Some(1), |_| game.level()) else {
            return Ok(());
        };
        ladder.level = level;
        let cost = game.world().device.situation().cost;
        let mark = cost.map(|cost| Solution { aided: game.is_aided(), cost });
        let Some(mark) =
            mark.filter(|mark| ladder.marks.get(&level).is_none_or(|best| mark < best))
        else {
            return Ok(());
        };
        ladder.marks.insert(level, mark);
        let identity = editions::identity(program);
        let solved = store.update(|it: &mut SolvedLevels| it.enter(&identity, level, mark))?;
        // Another window may have done better meanwhile.
        if solved.of(&identity).get(&level) == Some(&mark) {
            Saves::of(store, program).write(&format!("best-of-level-{level}"), &game.to_save())?;
        }
        Ok(())
    }
}
