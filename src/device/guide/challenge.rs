//! Hints for the Synacor Challenge.

use super::game_copy::GameCopy;
use super::hint::Hint;
use super::puzzle_hints::PuzzleHints;
use super::vault;
use crate::device::Trial;
use crate::device::adventure::teleporter_check::TeleporterCheck;
use crate::device::adventure::{Adventure, Code, Room};

/// Two codes are printed before the first room, so the tablet's is the third.
const CODES_WITH_THE_TABLET: usize = 3;
const COINS_IN_ALL: usize = 5;
const DARK_ROOMS: [&str; 2] = ["Fumbling around in the darkness", "Panicked and lost"];
const HEADQUARTERS: &str = "Synacor Headquarters";

pub(super) fn recognises(game: &Adventure) -> bool {
    game.map.rooms().front().is_some_and(|room| room.name == "Foothills")
}

pub(super) fn is_finale(line: &str) -> bool {
    line.starts_with("Congratulations") && line.contains("end of the challenge")
}

pub(super) async fn is_lost_in_the_dark(copy: &GameCopy) -> bool {
    let is_dark = |copy: &GameCopy| DARK_ROOMS.iter().any(|name| copy.is_in(name));
    is_dark(copy) && copy.go(|copy| !is_dark(copy)).await.is_none()
}

/// What to do about a code that a patched teleporter made from a wrong value, if there is one.
pub(super) fn wrong_code_advice(copy: &GameCopy) -> Option<String> {
    let wrong = copy.game.codes.iter().find_map(|code| code.wrong_register)?;
    let right = TeleporterCheck::find(Some(&copy.game), copy.machine())?.quick_solution()?;
    Some(format!(
        "The code on the beach was made with {wrong} in r7, and is wrong. For the true one, go back \
         to before the teleporter, and `/set r7 {right}`."
    ))
}

pub(super) fn current_puzzle(game: &Adventure) -> &'static PuzzleHints {
    let rooms = || game.map.rooms().iter().take(game.map.visited());
    let has_been_in = |name: &str| rooms().any(|room| room.name.starts_with(name));
    let has_seen = |item: &str| {
        rooms().flat_map(|room| &room.items).chain(&game.inventory).any(|it| it.ends_with(item))
    };
    let carries_a_lantern = game.inventory.iter().any(|item| item.ends_with("lantern"));
    if game.codes.iter().any(|code| code.unmirrored().is_some()) {
        &MIRROR
    } else if has_seen("mirror") {
        &TREASURE
    } else if game.map.room_here().is_some_and(|room| room.name == HEADQUARTERS) {
        &TELEPORTER
    } else if has_been_in("Vault") {
        &VAULT
    } else if has_been_in("Beach") {
        &ISLAND
    } else if has_been_in(HEADQUARTERS) {
        &TELEPORTER
    } else if has_seen("teleporter") {
        &WAY_OUT
    } else if has_been_in("Ruins") {
        &COINS
    } else if has_seen("lit lantern") {
        &DARKNESS
    } else if carries_a_lantern {
        &MAZE
    } else if has_been_in("Falling") || game.codes.len() >= CODES_WITH_THE_TABLET {
        &LANTERN
    } else {
        &TABLET
    }
}

#[cfg(test)]
pub(super) static PUZZLES: [&PuzzleHints; 11] = [
    &TABLET,
    &LANTERN,
    &MAZE,
    &DARKNESS,
    &COINS,
    &WAY_OUT,
    &TELEPORTER,
    &ISLAND,
    &VAULT,
    &TREASURE,
    &MIRROR,
];

static TABLET: PuzzleHints = PuzzleHints {
    name: "The first steps",
    nudge: "The challenge is a hunt for codes, and one is to be had before you leave the foothills.",
    method: "Pick up whatever a room lists, `look` at it, and `use` it.",
    solve: |copy| {
        Box::pin(
            async move { Some(copy.fetch("tablet").await?.after("use tablet").await?.solution()) },
        )
    },
};

static LANTERN: PuzzleHints = PuzzleHints {
    name: "The caves",
    nudge: "The way on is into the mountain, and down. Stay out of dark places until you have a \
            light.",
    method: "Cross the bridge, and do not mind the fall. Then search the mossy cavern to both its \
             ends for something that could give light.",
    solve: |copy| Box::pin(async move { Some(with_lantern(&copy).await?.solution()) }),
};

static MAZE: PuzzleHints = PuzzleHints {
    name: "The lantern",
    nudge: "A lantern needs fuel, and there is a place below these caves that you can search \
            without one.",
    method: "Go down the ladder west of the mossy cavern. The maze's rooms differ in the order of \
             their words, and going back need not return you, so watch the map: try each `?`, and \
             go back against each arrow. Use what you find there, then use the lantern.",
    solve: |copy| Box::pin(async move { Some(with_light(&copy).await?.solution()) }),
};

static DARKNESS: PuzzleHints = PuzzleHints {
    name: "The darkness",
    nudge: "With a light in your hand, nothing in the dark will touch you.",
    method: "Go back to the top of the ladder, and take the passage that was too dark before.",
    solve: |copy| {
        Box::pin(
            async move { Some(copy.fetch("lit lantern").await?.go_to("Ruins").await?.solution()) },
        )
    },
};

async fn with_lantern(copy: &GameCopy) -> Option<GameCopy> {
    match copy.fetch("lantern").await {
        None => copy.fetch("empty lantern").await,
        found => found,
    }
}

async fn with_light(copy: &GameCopy) -> Option<GameCopy> {
    let mut copy = with_lantern(copy).await?;
    if !copy.carries("lantern") {
        copy = copy.fetch("can").await?.after("use can").await?;
    }
    copy.after("use lantern").await.filter(|copy| copy.carries("lit lantern"))
}

static COINS: PuzzleHints = PuzzleHints {
    name: "The ruins",
    nudge: "The monument in the central hall has five round slots. Search every room of the ruins, \
            upstairs and down, and look closely at what you find.",
    method: "Each coin stands for a number: `look` at it, and count dots or sides. Find the order \
             that makes the monument's equation true, and `use` the coins in the hall from left \
             to right. Start with the cube, which does the most. /notes shows them side by side.",
    solve: |copy| Box::pin(solve_coins(copy)),
};

async fn solve_coins(mut copy: GameCopy) -> Option<Hint> {
    let is_coin = |item: &&String| item.ends_with(" coin");
    let coins_held =
        |copy: &GameCopy| Vec::from_iter(copy.game.inventory.iter().filter(is_coin).cloned());
    let coin_here = |copy: &GameCopy| copy.room()?.items.iter().find(is_coin).cloned();
    let is_hall = |room: &Room| room.text().contains("monument");
    let shows_teleporter = |turn: &Trial| turn.text().contains("teleporter");
    for preface in ["", "A coin is in the wrong slot. They all fall out once five are in. "] {
        while coins_held(&copy).len() < COINS_IN_ALL
            && let Some(there) = copy.go(|copy| coin_here(copy).is_some()).await
        {
            copy = there.after(&format!("take {}", coin_here(&there)?)).await?;
        }
        copy = copy.go(|copy| copy.room().is_some_and(is_hall)).await?;
        let coins = coins_held(&copy);
        if coins.is_empty() {
            return Some(copy.fetch("teleporter").await?.solution());
        } else if let Some(order) = copy.order_of_use(&coins, Some("north"), shows_teleporter).await
        {
            let opened = copy.after_using(&order).await?.after("north").await?;
            return Some(opened.explained(format!("{preface}The order is: {}.", order.join(", "))));
        }
        copy = copy.after_using(&coins).await?.after("look").await?;
    }
    None
}

static WAY_OUT: PuzzleHints = PuzzleHints {
    name: "Beyond the monument",
    nudge: "The door was guarding one thing.",
    method: "Take it and use it, just as it is.",
    solve: |copy| {
        Box::pin(async move {
            Some(copy.fetch("teleporter").await?.after("use teleporter").await?.solution())
        })
    },
};

static TELEPORTER: PuzzleHints = PuzzleHints {
    name: "The teleporter",
    nudge: "Look at the strange book. Its registers are those of the machine that runs this game, so \
            no command in the game will solve this.",
    method: "The teleporter goes somewhere new when the eighth register holds one exact value. \
             `/set r7 1` and use it to see the check refuse you. The check is a routine that calls \
             itself, a cousin of Ackermann's function: `/rwatch r7` stops on it, F4 shows it, and \
             `/delete r7` lets it run again. Work out which of the 32,767 values gives the \
             result that it wants.",
    solve: |copy| {
        Box::pin(async move {
            let check = TeleporterCheck::find(Some(&copy.game), copy.machine())?;
            let (setting, mut text) = match check.quick_solution() {
                Some(value) => (format!("/set r7 {value}"), format!("The value is {value}. ")),
                None => ("/calibrate".to_owned(), String::new()),
            };
            text += match check.is_skipped {
                true => "A patch skips your check, but only this value gives the true code.",
                false => "If a watch stops the teleporter, `/delete all` removes that.",
            };
            let mut ready = copy.fetch("teleporter").await?;
            [&setting, "use teleporter"].into_iter().for_each(|line| ready.add_step(line));
            Some(ready.explained(text))
        })
    },
};

static ISLAND: PuzzleHints = PuzzleHints {
    name: "The island",
    nudge: "Others have been here before you. Head inland.",
    method: "Keep north, into the cave. Read what was left in its alcove before you go on.",
    solve: |copy| {
        Box::pin(async move {
            let informed = copy.fetch("journal").await?.after("look journal").await?;
            Some(informed.go_to(vault::ANTECHAMBER).await?.solution())
        })
    },
};

const OFF_ROUTE: &str = "You have left the shortest way, so start again in the antechamber. ";

static VAULT: PuzzleHints = PuzzleHints {
    name: "The vault",
    nudge: "The journal in the cave's alcove is about the orb. Walk through all of the grid, and \
            let the map collect what is on its floors.",
    method: "The orb starts at the number on its pedestal. Each symbol and the number after it are \
             one step of a sum, worked from left to right. Reach the door with the number carved \
             on it, in the fewest moves possible. The door's own floor counts, and you may cross \
             a room twice, but not the antechamber or the door.",
    solve: |copy| {
        Box::pin(async move {
            if let Some(inside) = copy.fetch("mirror").await {
                return Some(inside.solution());
            }
            let (ready, route) = vault::solve(&copy).await?;
            let preface = if copy.carries("orb") && ready.has_played() { OFF_ROUTE } else { "" };
            let inside = vault::walk_in(&ready, &route).await?;
            Some(inside.explained(format!("{preface}Carry the orb {}.", route.join(", "))))
        })
    },
};

static TREASURE: PuzzleHints = PuzzleHints {
    name: "The treasure",
    nudge: "Of all the riches here, you can pick up only one.",
    method: "Take it, and use it as anyone would.",
    solve: |copy| {
        Box::pin(
            async move { Some(copy.fetch("mirror").await?.after("use mirror").await?.solution()) },
        )
    },
};

pub(super) static MIRROR: PuzzleHints = PuzzleHints {
    name: "The last code",
    nudge: "The last code is not right as it stands. Think of how you came to see it.",
    method: "A mirror shows writing from right to left, and flips each letter too. Most of these \
             letters look the same either way, but some become others.",
    solve: |copy| {
        Box::pin(async move {
            let real = copy.game.codes.iter().find_map(Code::unmirrored)?;
            let text = format!("Read backward, with p and q swapped, and b and d, it is {real}.");
            Some(Hint::of_text(text))
        })
    },
};
