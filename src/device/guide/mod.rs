//! What Intcade knows of particular games: hints for their puzzles, and how one of them ends.
//!
//! Only the words are written here. Solutions are played out on copies of the player's machine.

mod challenge;
mod game_copy;
mod lighthouse;
mod puzzle;
mod ship;
mod vault;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

pub(super) use self::challenge::is_finale;
use self::game_copy::{GameCopy, MOST_WORK, Shared};
use self::puzzle::{Puzzle, Suspended};
use super::adventure::{Adventure, Hindsight};
use crate::vm::Machine;

const SOLUTION: u8 = 3;
const NO_HINTS: &str = "there are hints only for the Synacor Challenge, day 25 and Farthing Light";
const NO_WAY: &str =
    "You seem to be stuck for good here. Go back a few turns with /undo, and ask again.";

/// Whether [`HintSearch`] knows this game.
pub(crate) fn knows(game: &Adventure) -> bool {
    game.is_aboard_ship() || challenge::is_this(game) || lighthouse::is_this(game)
}

/// What a game is for, where nothing else says it.
pub(crate) fn goal(game: &Adventure) -> Option<&'static str> {
    let is_open = || challenge::puzzle_at_hand(game).name != challenge::MIRROR.name;
    (challenge::is_this(game) && is_open()).then_some("Explore, and find the codes. /hint helps.")
}

/// The title of the puzzle at hand. Only the challenge shows that without a search.
pub(super) fn topic(game: &Adventure) -> Option<&'static str> {
    challenge::is_this(game).then(|| challenge::puzzle_at_hand(game).name)
}

/// A hint, and the hindsight that counts it as given.
type Hint = (String, Hindsight);

/// Works out the next hint for the puzzle at hand: a nudge, then the method, then the solution.
pub(crate) struct HintSearch {
    hint: Suspended<Result<Hint, &'static str>>,
    shared: Arc<Shared>,
}

impl HintSearch {
    pub(crate) fn new(game: &Adventure, machine: &Machine, hindsight: &Hindsight) -> Self {
        let (game, mut hindsight, shared) = (game.clone(), hindsight.clone(), Shared::new(machine));
        Self {
            shared: Arc::clone(&shared),
            hint: Box::pin(
                async move { Ok((hint(&game, shared, &mut hindsight).await?, hindsight)) },
            ),
        }
    }

    /// Plays turns for about `work`. Until it has the hint, it gives the share of its limit that is spent.
    pub(crate) fn search(&mut self, work: u64) -> Result<ControlFlow<Hint, f32>, &'static str> {
        let until = self.shared.work() + work;
        while self.shared.work() < until {
            if let Poll::Ready(hint) =
                self.hint.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                return hint.map(ControlFlow::Break);
            }
        }
        Ok(ControlFlow::Continue((until as f32 / MOST_WORK as f32).min(1.0)))
    }
}

async fn hint(
    game: &Adventure,
    shared: Arc<Shared>,
    hindsight: &mut Hindsight,
) -> Result<String, &'static str> {
    if !knows(game) {
        return Err(NO_HINTS);
    } else if let Some(item) = game.trap() {
        return Ok(format!("Taking the {item} was a mistake. Undo until you are rid of it."));
    }
    let Some(copy) = GameCopy::start(game, shared).await else {
        return Ok("The game is not waiting for a command. If it has ended badly, undo.".into());
    };
    if challenge::is_lost_in_the_dark(&copy).await {
        return Ok(
            "No way leads out of this darkness. Undo until you are back in the light.".into()
        );
    }
    let puzzle: &Puzzle = if game.is_aboard_ship() {
        &ship::DOOR
    } else if challenge::is_this(game) {
        challenge::puzzle_at_hand(game)
    } else {
        lighthouse::puzzle_at_hand(&copy).await.ok_or(NO_HINTS)?
    };
    let level = hindsight.hints_for(puzzle.name).min(SOLUTION - 1) + 1;
    hindsight.raise_hints(puzzle.name, level);
    hindsight.has_explained_codes |= level == SOLUTION && puzzle.name == challenge::MIRROR.name;
    let words = match level {
        1 => format!("{} (/hint again gives the method.)", puzzle.nudge),
        2 => format!("{} (/hint again gives the solution.)", puzzle.method),
        _ => (puzzle.solve)(copy).await.unwrap_or_else(|| NO_WAY.to_owned()),
    };
    Ok(format!("{}, hint {level} of {SOLUTION}\n{words}", puzzle.name))
}

/// The names under which saves count hints.
#[cfg(test)]
pub(crate) fn puzzle_names() -> impl Iterator<Item = &'static str> {
    let lighthouse = lighthouse::TELLTALES.map(|(_, puzzle)| puzzle);
    challenge::PUZZLES.into_iter().chain(lighthouse).chain([&ship::DOOR]).map(|puzzle| puzzle.name)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn after(rooms: &[&str]) -> Adventure {
        let rooms: Value = rooms.iter().map(|name| json!({ "name": name })).collect();
        let mut game = Adventure::default();
        game.map = serde_json::from_value(json!({ "rooms": rooms })).unwrap();
        game
    }

    #[test]
    fn the_topic_changes_when_a_puzzle_is_left_behind() {
        let [beach, inland, vault] =
            ["Beach", "Jungle", "Vault Lock"].map(|last| after(&["Foothills", "Beach", last]));
        assert_eq!(
            [&beach, &inland, &vault].map(topic),
            ["The island", "The island", "The vault"].map(Some)
        );
    }

    #[test]
    fn a_long_run_of_one_command_is_counted() {
        let typed = ["up", "up", "north", "north", "north", "east"].map(String::from);
        assert_eq!(game_copy::list(&typed), "up, up, north (3 times), east");
    }
}
