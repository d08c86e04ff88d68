//! How far the player has come in a puzzle input.

use crate::device::puzzle::Day;
use crate::program::Program;
use crate::program::editions::identity;
use crate::runtime::storage::records::{Answer, StoredAnswers};

#[derive(Clone, Debug)]
pub(crate) struct PuzzleProgress {
    pub(crate) day: &'static Day,
    pub(crate) answers: [Option<Answer>; 2],
    /// The parts that have been asked for, and are being worked out.
    pub(crate) wanted: [bool; 2],
    /// The parts that this run has reached, but only after an edit.
    pub(crate) edited: [bool; 2],
}

impl PuzzleProgress {
    pub(crate) fn of(day: &'static Day, program: &Program, stored: &StoredAnswers) -> Self {
        let answers = stored.programs.get(&identity(program)).cloned().unwrap_or_default();
        Self { day, answers, wanted: [false; 2], edited: [false; 2] }
    }

    /// For each part, whether the player has reached it.
    pub(crate) fn stars(&self) -> impl Iterator<Item = bool> {
        let answers = self.answers.iter().take(self.day.goals.len());
        answers.map(|answer| answer.as_ref().is_some_and(|answer| answer.reached))
    }

    /// The first part that the player has not reached.
    pub(crate) fn present_part(&self) -> Option<usize> {
        self.stars().position(|is_reached| !is_reached)
    }
}
