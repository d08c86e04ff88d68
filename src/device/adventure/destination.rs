//! Finds the way to the room that a player asks for.

use super::map::Map;
use super::room::Room;
use super::route;
use crate::device::WalkStep;
use crate::program::printable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// Counted from 1, as the map shows it.
    Numbered(usize),
    /// Part of a room's name, or of an item's in it.
    Named(String),
}

impl Destination {
    /// The steps to take, of which there are none if the player is there already.
    pub(crate) fn route(&self, map: &Map) -> Result<Vec<WalkStep>, String> {
        let rooms = match self {
            Self::Numbered(number) => vec![map.index_of(*number)?],
            Self::Named(query) => matching_rooms(map, query)?,
        };
        // If several rooms share the name, the current room is not the one meant.
        let wanted = |room| rooms.contains(&room) && (rooms.len() == 1 || map.here() != Some(room));
        route::plan(map, wanted).ok_or_else(|| {
            format!("you know no way from here to {}", map.rooms()[rooms[0]].title())
        })
    }
}

/// The result is never empty.
fn matching_rooms(map: &Map, query: &str) -> Result<Vec<usize>, String> {
    let rooms = map.rooms();
    let normalised = query.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let has_it = |text: &String| text.to_lowercase().contains(&normalised);
    let select = |fits: &dyn Fn(&Room) -> bool| {
        Some((0..rooms.len()).filter(|&room| fits(&rooms[room])).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
    };
    let found = select(&|room| room.title().to_lowercase() == normalised)
        .or_else(|| select(&|room| has_it(&room.nickname) || has_it(&room.name)))
        .or_else(|| select(&|room| room.items.iter().any(has_it)))
        .ok_or_else(|| format!("no room or item on the map is called `{}`", printable(query)))?;
    let mut names: Vec<&str> = found.iter().map(|&room| rooms[room].title()).collect();
    names.sort_unstable();
    names.dedup();
    match &names[..] {
        [_] => Ok(found),
        [first, second] => Err(format!("that could be {first} or {second}")),
        _ => Err(format!(
            "that could be any of {} rooms, such as {}",
            found.len(),
            names[..2].join(" or ")
        )),
    }
}
