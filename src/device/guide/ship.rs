//! Hints for the ship of day 25.

use std::collections::BTreeMap;

use super::game_copy::GameCopy;
use super::hint::Hint;
use super::puzzle_hints::PuzzleHints;

pub(super) const DOOR: PuzzleHints = PuzzleHints {
    name: "The last door",
    nudge: "One door on this ship judges you by what you carry. Try every exit, and pick things \
            up. Some are traps, but undo takes a mistake back and the map marks it.",
    method: "The floor wants one exact weight. Bring everything safe to the room before it, and \
             try loads. The voice says how the others compare with you, so \"heavier\" means that \
             you are too light. Nothing added to a load that is too heavy will pass, and nothing \
             taken from one that is too light. /notes lists the loads tried.",
    solve: |copy| Box::pin(solve(copy)),
};

/// Runs the autopilot on a copy to find the load that passes, and then fetches just that.
async fn solve(start: GameCopy) -> Option<Hint> {
    let (mut copy, mut found_in, mut last_door) = (start.clone(), BTreeMap::new(), None);
    while !copy.has_ended {
        let command = copy.autopilot_command()?;
        if let Some(item) = command.strip_prefix("drop ") {
            found_in.entry(item.to_owned()).or_insert(None);
        } else if let Some(item) = command.strip_prefix("take ") {
            found_in.entry(item.to_owned()).or_insert(Some(copy.room()?.name.clone()));
        }
        let next = copy.after(&command).await?;
        last_door = Some((copy.room()?.name.clone(), command));
        copy = next;
    }
    let (load, (room, door)) = (&copy.game.inventory, copy.game.codes.last().and(last_door)?);
    let describe = |item: &String| match found_in.get(item) {
        Some(Some(room)) => format!("{item} (in {room})"),
        _ => item.clone(),
    };
    let items: Vec<String> = load.iter().map(describe).collect();
    let items = if items.is_empty() { "nothing".to_owned() } else { items.join(", ") };
    let text = format!("Go {door} from {room} carrying exactly: {items}.");
    Some(match carry(start, load, &room, &door).await {
        Some(through) => through.explained(text),
        None => Hint::of_text(text + " /auto will do it for you."),
    })
}

async fn carry(mut copy: GameCopy, load: &[String], room: &str, door: &str) -> Option<GameCopy> {
    for item in copy.game.inventory.clone().iter().filter(|item| !load.contains(item)) {
        copy = copy.after(&format!("drop {item}")).await?;
    }
    let wanted_here = |copy: &GameCopy| load.iter().find(|item| copy.sees(item));
    for _ in copy.game.inventory.len()..load.len() {
        let there = copy.go(|copy| wanted_here(copy).is_some()).await?;
        copy = there.after(&format!("take {}", wanted_here(&there)?)).await?;
    }
    copy.go_to(room).await?.after(door).await.filter(|through| through.has_ended)
}
