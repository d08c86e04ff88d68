//! Finds the route through the arithmetic grid before the Synacor Challenge's vault.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::game_copy::GameCopy;

pub(super) const ANTECHAMBER: &str = "Vault Antechamber";
const DOOR: &str = "Vault Door";
/// The orb's weight must be positive and fit in a word.
const WEIGHTS: std::ops::Range<i64> = 1..1 << 15;

/// A room of the grid. The first is the antechamber.
struct VaultRoom {
    floor: String,
    exits: Vec<(String, usize)>,
}

/// A copy that holds the orb, and the exits to take from there. The copy is in the antechamber,
/// unless the player is already on the shortest route.
pub(super) async fn solve(copy: &GameCopy) -> Option<(GameCopy, Vec<String>)> {
    let mut ready = copy.go_to(ANTECHAMBER).await?;
    if !ready.sees("orb") {
        // Bringing it back from wherever it was dropped puts it on its pedestal.
        ready = ready.fetch("orb").await?.go_to(ANTECHAMBER).await?;
    }
    let ready = ready.fetch("orb").await?;
    let signs = |copy: &GameCopy| copy.room().map(|room| room.signs()).unwrap_or_default();
    let rooms = ready.explore(|copy| !signs(copy).is_empty(), |_| false).await;
    let door = rooms.iter().position(|explored| explored.copy.is_in(DOOR))?;
    let wanted = signs(&rooms[door].copy).first()?.parse().ok()?;
    let grid = rooms.into_iter().map(|explored| {
        Some(VaultRoom { floor: signs(&explored.copy).pop()?, exits: explored.exits })
    });
    let route = shortest_route(&grid.collect::<Option<Vec<_>>>()?, door, wanted)?;
    // A player who carries the orb may be part of the way along the route.
    for done in (1..route.len()).filter(|_| copy.carries("orb")) {
        if walk_in(copy, &route[done..]).await.is_some() {
            return Some((copy.clone(), route[done..].to_vec()));
        }
    }
    Some((ready, route))
}

/// A copy that has taken the route and gone through the door, if that opens.
pub(super) async fn walk_in(copy: &GameCopy, route: &[String]) -> Option<GameCopy> {
    let exits: Vec<&str> = route.iter().map(String::as_str).chain(["vault"]).collect();
    copy.after_all(&exits).await.filter(|inside| inside.sees("mirror"))
}

fn shortest_route(grid: &[VaultRoom], door: usize, wanted: i64) -> Option<Vec<String>> {
    let mut queue = VecDeque::from([(0, grid[0].floor.parse::<i64>().ok()?, Vec::new())]);
    let mut seen = FxHashSet::default();
    while let Some((from, weight, route)) = queue.pop_front() {
        for (exit, to) in grid[from].exits.iter().filter(|(_, to)| *to != 0) {
            let weight = match (&*grid[from].floor, grid[*to].floor.parse::<i64>()) {
                ("+", Ok(number)) => weight + number,
                ("-", Ok(number)) => weight - number,
                ("*", Ok(number)) => weight * number,
                _ => weight,
            };
            let route = || [&route[..], &[exit]].concat();
            if *to == door && weight == wanted {
                return Some(route().into_iter().cloned().collect());
            } else if *to != door && WEIGHTS.contains(&weight) && seen.insert((*to, weight)) {
                queue.push_back((*to, weight, route()));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_route_may_cross_a_square_twice_but_ends_at_the_door() {
        // A corridor: the pedestal, a plus, a 5, a times, and the door with a 2.
        let vault_room = |(index, floor): (usize, &str)| {
            let exits = [("west", index.wrapping_sub(1)), ("east", index + 1)].into_iter();
            let exits = exits.filter(|(_, to)| *to < 5).map(|(exit, to)| (exit.to_owned(), to));
            VaultRoom { floor: floor.to_owned(), exits: exits.collect() }
        };
        let grid: Vec<_> =
            ["3", "+", "5", "*", "2"].into_iter().enumerate().map(vault_room).collect();
        let route = |wanted| shortest_route(&grid, 4, wanted).map(|exits| exits.join(" "));
        assert_eq!(route(16).unwrap(), "east east east east");
        assert_eq!(route(26).unwrap(), "east east west east east east");
        assert_eq!(route(32), None);
    }
}
