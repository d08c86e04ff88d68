//! Hints for the puzzles of three particular games.
//!
//! Only the hints' text is stored. Solutions are found by playing copies of the player's machine.

mod challenge;
mod game_copy;
pub(crate) mod hint;
mod known_game;
mod lighthouse;
mod puzzle_hints;
mod ship;
mod tallies;
#[cfg(test)]
mod tests;
mod vault;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use self::game_copy::{GameCopy, MAX_WORK, SearchState};
pub(crate) use self::hint::{Hint, HintSubject};
pub(crate) use self::known_game::KnownGame;
pub(super) use self::known_game::is_finale;
use self::puzzle_hints::{BoxFuture, PuzzleHints};
use super::adventure::{Adventure, PlayerKnowledge};
use crate::vm::Machine;

const SOLUTION_LEVEL: u8 = 3;
const NO_HINTS: &str = "there are hints only for the Synacor Challenge, day 25 and Farthing Light";
const NOT_WAITING: &str =
    "The game is not waiting for a command. If it has ended, undo and ask again.";
const LOST_IN_THE_DARK: &str =
    "No way leads out of this darkness. Undo until you are back in the light.";
const NO_SOLUTION: &str =
    "You seem to be stuck for good here. Go back a few turns with /undo, and ask again.";

/// The current puzzle's title. Only the Synacor Challenge's can be found without a search.
pub(super) fn topic(game: &Adventure) -> Option<&'static str> {
    challenge::recognises(game).then(|| challenge::current_puzzle(game).name)
}

/// A hint, and the player's knowledge with that hint counted.
type FoundHint = (Hint, PlayerKnowledge);

/// Finds the next hint for the current puzzle: a nudge, then the method, then the solution.
pub(crate) struct HintSearch {
    hint: BoxFuture<Result<FoundHint, &'static str>>,
    state: Arc<SearchState>,
}

impl HintSearch {
    /// `first_line` is the number of the transcript's last line.
    pub(crate) fn new(
        game: &Adventure,
        machine: &Machine,
        knowledge: &PlayerKnowledge,
        subject: HintSubject,
        first_line: u64,
    ) -> Self {
        let (game, mut knowledge, state) =
            (game.clone(), knowledge.clone(), SearchState::new(machine));
        Self {
            state: Arc::clone(&state),
            hint: Box::pin(async move {
                let hint = hint(&game, subject, state, &mut knowledge).await?;
                Ok((Hint { subject, first_line, ..hint }, knowledge))
            }),
        }
    }

    /// Plays turns for about `work`. `Continue` has the fraction of `MAX_WORK` used so far.
    pub(crate) fn search(
        &mut self,
        work: u64,
    ) -> Result<ControlFlow<FoundHint, f32>, &'static str> {
        let until = self.state.work() + work;
        while self.state.work() < until {
            if let Poll::Ready(hint) =
                self.hint.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                return hint.map(ControlFlow::Break);
            }
        }
        Ok(ControlFlow::Continue((until as f32 / MAX_WORK as f32).min(1.0)))
    }
}

async fn hint(
    game: &Adventure,
    subject: HintSubject,
    state: Arc<SearchState>,
    knowledge: &mut PlayerKnowledge,
) -> Result<Hint, &'static str> {
    let known = KnownGame::of(game).ok_or(NO_HINTS)?;
    if subject == HintSubject::Tallies && known != KnownGame::Lighthouse {
        return Err("only Farthing Light has tallies");
    }
    if let Some(item) = game.trap() {
        let text = format!("Taking the {item} was a mistake. Undo until you are rid of it.");
        return Ok(Hint::of_text(text));
    }
    let Some(copy) = GameCopy::start(game, state).await else {
        return Ok(Hint::of_text(NOT_WAITING));
    };
    if challenge::is_lost_in_the_dark(&copy).await {
        return Ok(Hint::of_text(LOST_IN_THE_DARK));
    }
    let puzzle: &PuzzleHints = match (known, subject) {
        (KnownGame::Ship, _) => &ship::DOOR,
        (KnownGame::Challenge, _) => challenge::current_puzzle(game),
        (_, HintSubject::Puzzle) => lighthouse::current_puzzle(&copy).await.ok_or(NO_HINTS)?,
        (_, HintSubject::Tallies) => match tallies::first_missed(&copy).await {
            Some(tally) => tally,
            None => return Ok(Hint::of_text(tallies::NONE_MISSED)),
        },
    };
    let level = knowledge.hints_for(puzzle.name).min(SOLUTION_LEVEL - 1) + 1;
    knowledge.raise_hints(puzzle.name, level);
    knowledge.has_explained_codes |=
        level == SOLUTION_LEVEL && puzzle.name == challenge::MIRROR.name;
    let mentions_tallies =
        puzzle.name == lighthouse::LIGHT.name && tallies::first_missed(&copy).await.is_some();
    let last_chance = mentions_tallies.then(|| tallies::LAST_CHANCE.to_owned());
    let warning = last_chance.or_else(|| challenge::wrong_code_advice(&copy));
    let mut hint = match level {
        1 => Hint { next: Some("method"), ..Hint::of_text(puzzle.nudge) },
        2 => Hint { next: Some("solution"), ..Hint::of_text(puzzle.method) },
        _ => (puzzle.solve)(copy).await.unwrap_or_else(|| Hint::of_text(NO_SOLUTION)),
    };
    if let Some(warning) = warning {
        hint.text = format!("{} {warning}", hint.text).trim_start().to_owned();
    }
    let title = format!("{}, hint {level} of {SOLUTION_LEVEL}", puzzle.name);
    Ok(Hint { title, mentions_tallies, ..hint })
}

/// The names under which saves count hints.
#[cfg(test)]
pub(crate) fn puzzle_names() -> impl Iterator<Item = &'static str> {
    let lighthouse = lighthouse::HINT_PHRASES.map(|(_, puzzle)| puzzle);
    let puzzles = challenge::PUZZLES.into_iter().chain(lighthouse).chain([&ship::DOOR]);
    puzzles.chain(&tallies::TALLIES).map(|puzzle| puzzle.name)
}
