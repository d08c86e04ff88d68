//! Hints for the puzzles of three particular games.
//!
//! Only the hints' text is stored. Solutions are found by playing copies of the player's machine.

mod challenge;
mod game_copy;
mod lighthouse;
mod puzzle_hints;
mod ship;
#[cfg(test)]
mod tests;
mod vault;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

pub(super) use self::challenge::is_finale;
use self::game_copy::{GameCopy, MAX_WORK, SearchState};
use self::puzzle_hints::{BoxFuture, PuzzleHints};
use super::adventure::{Adventure, PlayerKnowledge};
use crate::vm::Machine;

const SOLUTION_LEVEL: u8 = 3;
const NO_HINTS: &str = "there are hints only for the Synacor Challenge, day 25 and Farthing Light";
const NO_SOLUTION: &str =
    "You seem to be stuck for good here. Go back a few turns with /undo, and ask again.";

pub(crate) fn has_hints(game: &Adventure) -> bool {
    game.is_day_25() || challenge::recognises(game) || lighthouse::recognises(game)
}

/// The goal to display, for a game that does not state its own.
pub(crate) fn goal(game: &Adventure) -> Option<&'static str> {
    let is_open = || challenge::current_puzzle(game).name != challenge::MIRROR.name;
    (challenge::recognises(game) && is_open())
        .then_some("Explore, and find the codes. /hint helps.")
}

/// The current puzzle's title. Only the Synacor Challenge's can be found without a search.
pub(super) fn topic(game: &Adventure) -> Option<&'static str> {
    challenge::recognises(game).then(|| challenge::current_puzzle(game).name)
}

/// A hint's text, and the player's knowledge with that hint counted.
type FoundHint = (String, PlayerKnowledge);

/// Finds the next hint for the current puzzle: a nudge, then the method, then the solution.
pub(crate) struct HintSearch {
    hint: BoxFuture<Result<FoundHint, &'static str>>,
    state: Arc<SearchState>,
}

impl HintSearch {
    pub(crate) fn new(game: &Adventure, machine: &Machine, knowledge: &PlayerKnowledge) -> Self {
        let (game, mut knowledge, state) =
            (game.clone(), knowledge.clone(), SearchState::new(machine));
        Self {
            state: Arc::clone(&state),
            hint: Box::pin(
                async move { Ok((hint(&game, state, &mut knowledge).await?, knowledge)) },
            ),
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
    state: Arc<SearchState>,
    knowledge: &mut PlayerKnowledge,
) -> Result<String, &'static str> {
    if !has_hints(game) {
        return Err(NO_HINTS);
    } else if let Some(item) = game.trap() {
        return Ok(format!("Taking the {item} was a mistake. Undo until you are rid of it."));
    }
    let Some(copy) = GameCopy::start(game, state).await else {
        return Ok("The game is not waiting for a command. If it has ended badly, undo.".into());
    };
    if challenge::is_lost_in_the_dark(&copy).await {
        return Ok(
            "No way leads out of this darkness. Undo until you are back in the light.".into()
        );
    }
    let puzzle: &PuzzleHints = if game.is_day_25() {
        &ship::DOOR
    } else if challenge::recognises(game) {
        challenge::current_puzzle(game)
    } else {
        lighthouse::current_puzzle(&copy).await.ok_or(NO_HINTS)?
    };
    let level = knowledge.hints_for(puzzle.name).min(SOLUTION_LEVEL - 1) + 1;
    knowledge.raise_hints(puzzle.name, level);
    knowledge.has_explained_codes |=
        level == SOLUTION_LEVEL && puzzle.name == challenge::MIRROR.name;
    let words = match level {
        1 => format!("{} (/hint again gives the method.)", puzzle.nudge),
        2 => format!("{} (/hint again gives the solution.)", puzzle.method),
        _ => (puzzle.solve)(copy).await.unwrap_or_else(|| NO_SOLUTION.to_owned()),
    };
    Ok(format!("{}, hint {level} of {SOLUTION_LEVEL}\n{words}", puzzle.name))
}

/// The names under which saves count hints.
#[cfg(test)]
pub(crate) fn puzzle_names() -> impl Iterator<Item = &'static str> {
    let lighthouse = lighthouse::HINT_PHRASES.map(|(_, puzzle)| puzzle);
    challenge::PUZZLES.into_iter().chain(lighthouse).chain([&ship::DOOR]).map(|puzzle| puzzle.name)
}
