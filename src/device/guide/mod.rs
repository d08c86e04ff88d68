//! What Intcade knows of particular games: hints for their puzzles, and how one of them ends.
//!
//! Only the words are written here. Solutions are played out on copies of the player's machine.

mod challenge;
mod lighthouse;
mod puzzle;
mod scout;
mod ship;
mod vault;

pub(super) use self::challenge::is_finale;
use self::puzzle::Puzzle;
use self::scout::Scout;
use super::adventure::{Adventure, Hindsight};
use crate::vm::Machine;

const SOLUTION: u8 = 3;
const NO_HINTS: &str = "there are hints only for the Synacor Challenge, day 25 and Farthing Light";
const NO_WAY: &str =
    "You seem to be stuck for good here. Go back a few turns with /undo, and ask again.";

/// Whether [`hint`] knows this game.
pub(crate) fn knows(game: &Adventure) -> bool {
    game.is_aboard_ship() || challenge::is_this(game) || lighthouse::is_this(game)
}

/// What a game is for, where nothing else says it.
pub(crate) fn goal(game: &Adventure) -> Option<&'static str> {
    let is_open = || challenge::puzzle_at_hand(game).name != challenge::MIRROR.name;
    (challenge::is_this(game) && is_open()).then_some("Explore, and find the codes. /hint helps.")
}

/// Whether the game, in going from `before` to `now`, has left behind the puzzle of this [`hint`].
/// Only the challenge shows that without being asked.
pub(crate) fn has_moved_on(hint: &str, before: &Adventure, now: &Adventure) -> bool {
    let puzzle = |game| challenge::puzzle_at_hand(game).name;
    challenge::is_this(now) && puzzle(before) != puzzle(now) && !hint.starts_with(puzzle(now))
}

/// The next hint for the puzzle at hand: a nudge, then the method, then the solution from here.
pub(crate) fn hint(
    game: &Adventure,
    machine: &Machine,
    hindsight: &mut Hindsight,
) -> Result<String, &'static str> {
    if !knows(game) {
        return Err(NO_HINTS);
    } else if let Some(item) = game.trap() {
        return Ok(format!("Taking the {item} was a mistake. Undo until you are rid of it."));
    }
    let effort = scout::Effort::default();
    let Some(scout) = Scout::start(game, machine, &effort) else {
        return Ok("The game is not waiting for a command. If it has ended badly, undo.".into());
    };
    if challenge::is_lost_in_the_dark(&scout) {
        return Ok(
            "No way leads out of this darkness. Undo until you are back in the light.".into()
        );
    }
    let puzzle: &Puzzle = if game.is_aboard_ship() {
        &ship::DOOR
    } else if challenge::is_this(game) {
        challenge::puzzle_at_hand(game)
    } else {
        lighthouse::puzzle_at_hand(&scout).ok_or(NO_HINTS)?
    };
    let level = hindsight.hints_for(puzzle.name).min(SOLUTION - 1) + 1;
    hindsight.raise_hints(puzzle.name, level);
    hindsight.has_explained_codes |= level == SOLUTION && puzzle.name == challenge::MIRROR.name;
    let words = match level {
        1 => format!("{} (/hint again gives the method.)", puzzle.nudge),
        2 => format!("{} (/hint again gives the solution.)", puzzle.method),
        _ => (puzzle.solve)(scout).unwrap_or_else(|| NO_WAY.to_owned()),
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
    fn a_hint_lasts_until_its_puzzle_is_left_behind() {
        let [beach, inland, vault] =
            ["Beach", "Jungle", "Vault Lock"].map(|last| after(&["Foothills", "Beach", last]));
        assert!(!has_moved_on("The island, hint 1 of 3", &beach, &inland));
        assert!(has_moved_on("The island, hint 1 of 3", &inland, &vault));
        assert!(!has_moved_on("The vault, hint 1 of 3", &inland, &vault));
    }

    #[test]
    fn a_long_run_of_one_command_is_counted() {
        let typed = ["up", "up", "north", "north", "north", "east"].map(String::from);
        assert_eq!(scout::list(&typed), "up, up, north (3 times), east");
    }
}
