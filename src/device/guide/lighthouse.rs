//! Hints for Farthing Light.

use super::game_copy::GameCopy;
use super::hint::Hint;
use super::puzzle_hints::PuzzleHints;
use crate::device::Trial;
use crate::device::adventure::Adventure;

pub(super) fn recognises(game: &Adventure) -> bool {
    game.map.rooms().front().is_some_and(|room| room.name == "Relief Tender")
}

/// Phrases in the reply to the game's own `hint` command, and the puzzle that each identifies.
pub(super) static HINT_PHRASES: [(&[&str], &PuzzleHints); 6] = [
    (&["any power", "six cups"], &BOILER),
    (&["beyond the ducts"], &DUCTS),
    (&["bigger basin", "the hole and the patches"], &SUIT),
    (&["prism outside"], &PRISM),
    (&["Moth"], &LENS),
    (&["Use the prism", "order of levers"], &LIGHT),
];

/// Asks the game's own `hint` command, since the map does not show every unsolved puzzle.
pub(super) async fn current_puzzle(copy: &GameCopy) -> Option<&'static PuzzleHints> {
    let advice = copy.after("hint").await?.reply;
    let fits = |(words, _): &(&[&str], _)| words.iter().any(|words| advice.contains(words));
    HINT_PHRASES.into_iter().find(fits).map(|(_, puzzle)| puzzle)
}

/// The commands that the copy was sent, if they solved `puzzle`.
async fn solution_of(puzzle: &PuzzleHints, copy: GameCopy) -> Option<Hint> {
    (current_puzzle(&copy).await?.name != puzzle.name).then(|| copy.solution())
}

static BOILER: PuzzleHints = PuzzleHints {
    name: "The power",
    nudge: "The station ran on steam. Find where it was made, beyond the keeper's living quarters, \
            and read what is written there.",
    method: "The boiler takes exactly six cups. The kettle holds seven and the teapot four, and \
             the cistern has water. `fill`, `pour` and `empty` them until six are left in one.",
    solve: |copy| {
        Box::pin(async move {
            const MEASURING: [&str; 7] = [
                "empty teapot",
                "fill kettle",
                "pour kettle",
                "empty teapot",
                "pour kettle",
                "fill kettle",
                "pour kettle",
            ];
            let ready = copy.fetch("teapot").await?.fetch("kettle").await?.go_to("Cistern").await?;
            for steps in [&MEASURING[1..], &MEASURING[..]] {
                let attempt = async {
                    let done = ready
                        .after_all(steps)
                        .await?
                        .go_to("Boiler Room")
                        .await?
                        .after("use kettle")
                        .await?;
                    solution_of(&BOILER, done).await
                };
                if let Some(solution) = attempt.await {
                    return Some(solution);
                }
            }
            None
        })
    },
};

static DUCTS: PuzzleHints = PuzzleHints {
    name: "The ducts",
    nudge: "The keeper left something useful beyond the air ducts. Her logbook tells how she found \
            her way.",
    method: "With the boiler going, the air moves toward the far end. Take the ribbon from the \
             orchard, use it at each turning west of the boiler, and go where it points.",
    solve: |copy| Box::pin(async move { solution_of(&DUCTS, copy.fetch("patches").await?).await }),
};

static SUIT: PuzzleHints = PuzzleHints {
    name: "The suit",
    nudge: "The suit leaks, and one patch is no use until you know where. See what the keeper left \
            in the workshop's basin.",
    method: "Under water a leak makes bubbles. Use the suit where there is water enough, and then \
             use the patches.",
    solve: |copy| {
        Box::pin(async move {
            let ready = copy.fetch("patches").await?.fetch("suit").await?;
            if let Some(solution) = solution_of(&SUIT, ready.after("use patches").await?).await {
                return Some(solution);
            }
            let dunked =
                ready.go_to("Cistern").await?.after_all(&["use suit", "use patches"]).await?;
            solution_of(&SUIT, dunked).await
        })
    },
};

static PRISM: PuzzleHints = PuzzleHints {
    name: "The keeper",
    nudge: "The last entry in the logbook says where the keeper went, and what she took.",
    method: "Carry the mended suit through the airlock, east of the Rotunda, and keep going.",
    solve: |copy| {
        Box::pin(async move {
            solution_of(&PRISM, copy.fetch("suit").await?.fetch("prism").await?).await
        })
    },
};

static LENS: PuzzleHints = PuzzleHints {
    name: "The lens",
    nudge: "The lens is filthy, and cleaning it was never the keeper's job. The workshop has a \
            manual.",
    method: "Moth follows the brightest light. Cover the chapel's lamp with the cosy from the \
             mess, switch on the torch, and walk to the top of the tower.",
    solve: |copy| {
        Box::pin(async move {
            let mut copy = copy.fetch("torch").await?;
            if let Some(with_cosy) = copy.fetch("cosy").await {
                copy = with_cosy.go_to("Chapel").await?.after("use cosy").await?;
            }
            let mut leading = with_moth(&copy).await?.after("turn torch on").await?;
            if leading.is_in("Lantern") {
                leading = leading.after("down").await?;
            }
            solution_of(&LENS, leading.go_to("Lantern").await?).await
        })
    },
};

async fn with_moth(copy: &GameCopy) -> Option<GameCopy> {
    for explored in copy.explore(|_| true, |_| false).await {
        let reply = explored.copy.after("look").await?.reply;
        if reply.contains("Moth is bobbing") || reply.contains("Moth blunders") {
            return Some(explored.copy);
        }
    }
    None
}

pub(super) static LIGHT: PuzzleHints = PuzzleHints {
    name: "The Light",
    nudge: "The prism belongs in the lantern, and a ship will trust only one order of colours. \
            Three things in the station each tell a part of it.",
    method: "Use the prism in the lantern. Then read the postcard, the almanac and the sampler in \
             the cabin: only one order of the four levers keeps all their rules. Pull one with \
             `use red`.",
    solve: |copy| {
        Box::pin(async move {
            let ready = match copy.fetch("prism").await {
                Some(with_prism) => with_prism.go_to("Lantern").await?.after("use prism").await?,
                None => copy.go_to("Lantern").await?,
            };
            let levers = ["red", "amber", "green", "white"].map(String::from);
            // Leaving the room resets any levers that have been pulled.
            for reset in [&[][..], &["down", "up"]] {
                let ready = ready.after_all(reset).await?;
                if let Some(order) = ready.order_of_use(&levers, None, Trial::halts).await
                    && let Some(done) = ready.after_using(&order).await
                {
                    return Some(done.solution());
                }
            }
            None
        })
    },
};
