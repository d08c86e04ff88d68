//! Breadth-first search for routes across a map.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::map::Map;
use super::room::RoomExit;
use crate::device::WalkStep;

/// Pairs of exits of which either may lead back after the other.
const OPPOSITES: [(&str, &str); 11] = [
    ("north", "south"),
    ("east", "west"),
    ("northeast", "southwest"),
    ("northwest", "southeast"),
    ("up", "down"),
    ("in", "out"),
    ("ladder", "ladder"),
    ("ladder", "up"),
    ("ladder", "down"),
    ("stairs", "stairs"),
    ("door", "door"),
];
/// Exits that lead back after any that has no opposite.
const WAYS_BACK: [&str; 2] = ["back", "leave"];

/// The explored exits that lead to the nearest room that is `wanted`.
pub(super) fn known_path(map: &Map, wanted: impl Fn(usize) -> bool) -> Option<Vec<String>> {
    let steps = search(map, wanted, |_, exit| exit.to)?;
    Some(steps.into_iter().map(|(exit, _)| exit.to_owned()).collect())
}

/// A walk to the nearest room that is `wanted`. It prefers explored exits, then untried exits
/// opposite to a known way in, and last exits that have killed the player.
pub(crate) fn plan(map: &Map, wanted: impl Fn(usize) -> bool) -> Option<Vec<WalkStep>> {
    let mut ways_back = FxHashMap::default();
    for (from, room) in map.rooms().iter().enumerate() {
        for exit in &room.exits {
            let Some(to) = exit.to.filter(|&to| to != from) else { continue };
            let has = |back: &&str| {
                map.rooms()[to].exits.iter().any(|it| it.name.eq_ignore_ascii_case(back))
            };
            if let Some(back) = ways_back_from(&exit.name).find(has) {
                ways_back.entry((to, back)).or_insert(from);
            }
        }
    }
    let is_safe = |room: usize, exit: &RoomExit| !map.rooms()[room].is_deadly(&exit.name);
    let guess = |room: usize, exit: &RoomExit| {
        let name = exit.name.to_lowercase();
        ways_back.get(&(room, &*name)).copied().filter(|_| is_safe(room, exit))
    };
    let likely = |room, exit: &RoomExit| exit.to.or_else(|| guess(room, exit));
    let steps = search(map, &wanted, |room, exit| exit.to.filter(|_| is_safe(room, exit)))
        .or_else(|| search(map, &wanted, |at, exit| likely(at, exit).filter(|_| is_safe(at, exit))))
        .or_else(|| search(map, &wanted, likely))?;
    // A room known only from undone turns will take the next free index when it is entered.
    let mut free_indices = map.visited()..;
    let walk_step = |(exit, to): (&str, usize)| {
        let to = if to < map.visited() { to } else { free_indices.next()? };
        Some(WalkStep::Move { exit: exit.to_owned(), to })
    };
    steps.into_iter().map(walk_step).collect()
}

/// The exits that might lead back, the likeliest first.
fn ways_back_from(exit: &str) -> impl Iterator<Item = &'static str> {
    let pairs = OPPOSITES.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
    let mut opposites = pairs.filter(|(name, _)| name.eq_ignore_ascii_case(exit)).peekable();
    let others = opposites.peek().is_none().then_some(WAYS_BACK);
    opposites.map(|(_, opposite)| opposite).chain(others.into_iter().flatten())
}

/// Each step is an exit and the room that it `leads_to`.
fn search(
    map: &Map,
    wanted: impl Fn(usize) -> bool,
    leads_to: impl Fn(usize, &RoomExit) -> Option<usize>,
) -> Option<Vec<(&str, usize)>> {
    let start = map.here()?;
    let mut reached_by: Vec<Option<(usize, &str)>> = vec![None; map.rooms().len()];
    let mut queue = VecDeque::from([start]);
    while let Some(mut index) = queue.pop_front() {
        if wanted(index) {
            let mut steps = Vec::new();
            while let Some((from, exit)) = reached_by[index] {
                steps.push((exit, std::mem::replace(&mut index, from)));
            }
            steps.reverse();
            return Some(steps);
        }
        for exit in &map.rooms()[index].exits {
            let is_new = |&to: &usize| to != start && reached_by[to].is_none();
            if let Some(to) = leads_to(index, exit).filter(is_new) {
                reached_by[to] = Some((index, &exit.name));
                queue.push_back(to);
            }
        }
    }
    None
}
