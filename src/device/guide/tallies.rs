//! Hints for the four tallies of Farthing Light that none of its puzzles leads to.

use super::game_copy::GameCopy;
use super::hint::Hint;
use super::puzzle_hints::PuzzleHints;

pub(super) const NONE_MISSED: &str = "You have every tally that can be reached so far. Any others \
                                      come with the puzzles, or lie beyond them: /hint helps there.";
pub(super) const LAST_CHANCE: &str =
    "This puzzle ends the game, and you have missed a tally: /hint tallies helps.";

pub(super) static TALLIES: [PuzzleHints; 4] = [
    PuzzleHints {
        name: "A tally for arriving",
        nudge: "The keeper made ready for your arrival, not far from the dock.",
        method: "A room's description names more things than its list does. Look at the \
                 visitors' book in the vestibule.",
        solve: |copy| Box::pin(by_looking(copy, "Vestibule", "book")),
    },
    PuzzleHints {
        name: "A tally for exploring",
        nudge: "The keeper left a reward for anyone who finds the room that is on no plan.",
        method: "Go through the air ducts, and past the fan. Look at what is painted on the wall.",
        solve: |copy| Box::pin(by_looking(copy, "Snug", "milestone")),
    },
    PuzzleHints {
        name: "A tally from a ship",
        nudge: "A ship once sent its thanks, and nobody has heard them yet.",
        method: "Climb the tower to the wireless room, and use the receiver.",
        solve: |copy| Box::pin(by_looking(copy, "Wireless Room", "receiver")),
    },
    PuzzleHints {
        name: "A tally from the keeper",
        nudge: "The keeper has not handed over the watch yet.",
        method: "She left more than the prism at the end of the boom. Read it.",
        solve: |copy| {
            Box::pin(async move {
                let dressed = copy.fetch("suit").await.unwrap_or_else(|| copy.clone());
                let read = dressed.fetch("letter").await?.after("look letter").await?;
                if_new_code(&copy, read)
            })
        },
    },
];

/// The first tally that the player lacks, and could fetch now.
pub(super) async fn first_missed(copy: &GameCopy) -> Option<&'static PuzzleHints> {
    for tally in &TALLIES {
        if (tally.solve)(copy.clone()).await.is_some() {
            return Some(tally);
        }
    }
    None
}

async fn by_looking(copy: GameCopy, room: &str, thing: &str) -> Option<Hint> {
    if_new_code(&copy, copy.go_to(room).await?.after(&format!("look {thing}")).await?)
}

fn if_new_code(before: &GameCopy, after: GameCopy) -> Option<Hint> {
    (after.game.codes.len() > before.game.codes.len()).then(|| after.solution())
}
