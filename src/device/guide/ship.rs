//! Hints for the ship of day 25.

use std::collections::BTreeMap;

use super::game_copy::GameCopy;
use super::puzzle_hints::PuzzleHints;
use crate::device::adventure::checkpoint;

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

/// Runs the autopilot on the copy, and describes the load that passed.
async fn solve(mut copy: GameCopy) -> Option<String> {
    let mut found_in = BTreeMap::new();
    let mut way = "through the last door".to_owned();
    while !copy.has_ended {
        if let Some((room, door)) = checkpoint(&copy.game.map) {
            way = format!("{door} from {}", copy.game.map.rooms()[room].name);
        }
        let command = copy.autopilot_command()?;
        if let Some(item) = command.strip_prefix("drop ") {
            found_in.entry(item.to_owned()).or_insert(None);
        } else if let Some(item) = command.strip_prefix("take ") {
            found_in.entry(item.to_owned()).or_insert(Some(copy.room()?.name.clone()));
        }
        copy = copy.after(&command).await?;
    }
    let describe = |item: &String| match found_in.get(item) {
        Some(Some(room)) => format!("{item} (in {room})"),
        _ => item.clone(),
    };
    let load: Vec<String> = copy.game.inventory.iter().map(describe).collect();
    let load = if load.is_empty() { "nothing".to_owned() } else { load.join(", ") };
    copy.game.codes.last()?;
    Some(format!("Go {way} carrying exactly: {load}. /auto will do it for you."))
}
