//! The way through the grid of sums before the Synacor Challenge's vault.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::game_copy::GameCopy;

pub(super) const ANTECHAMBER: &str = "Vault Antechamber";
const DOOR: &str = "Vault Door";
/// The orb cannot weigh nothing, or more than a word holds.
const WEIGHTS: std::ops::Range<i64> = 1..1 << 15;

/// A room of the grid. The first is the antechamber.
struct Square {
    floor: String,
    ways: Vec<(String, usize)>,
}

/// A copy that holds the orb, and the exits to take from there. Unless the player is on the right
/// way already, it is in the antechamber.
pub(super) async fn solve(copy: &GameCopy) -> Option<(GameCopy, Vec<String>)> {
    let mut ready = copy.go_to(ANTECHAMBER).await?;
    if !ready.sees("orb") {
        // Bringing it back from wherever it was dropped puts it on its pedestal.
        ready = ready.fetch("orb").await?.go_to(ANTECHAMBER).await?;
    }
    let ready = ready.fetch("orb").await?;
    let signs = |copy: &GameCopy| copy.room().map(|room| room.signs()).unwrap_or_default();
    let sites = ready.explore(|copy| !signs(copy).is_empty(), |_| false).await;
    let door = sites.iter().position(|site| site.copy.is_in(DOOR))?;
    let wanted = signs(&sites[door].copy).first()?.parse().ok()?;
    let squares = sites
        .into_iter()
        .map(|site| Some(Square { floor: signs(&site.copy).pop()?, ways: site.ways }));
    let route = shortest_route(&squares.collect::<Option<Vec<_>>>()?, door, wanted)?;
    // A player who carries the orb may be part of the way along the route.
    for done in (1..route.len()).filter(|_| copy.carries("orb")) {
        if opens_the_door(copy, &route[done..]).await {
            return Some((copy.clone(), route[done..].to_vec()));
        }
    }
    opens_the_door(&ready, &route).await.then_some((ready, route))
}

async fn opens_the_door(copy: &GameCopy, route: &[String]) -> bool {
    let exits: Vec<&str> = route.iter().map(String::as_str).chain(["vault"]).collect();
    copy.after_all(&exits).await.is_some_and(|inside| inside.sees("mirror"))
}

fn shortest_route(squares: &[Square], door: usize, wanted: i64) -> Option<Vec<String>> {
    let mut queue = VecDeque::from([(0, squares[0].floor.parse::<i64>().ok()?, Vec::new())]);
    let mut seen = FxHashSet::default();
    while let Some((from, weight, route)) = queue.pop_front() {
        for (exit, to) in squares[from].ways.iter().filter(|(_, to)| *to != 0) {
            let weight = match (&*squares[from].floor, squares[*to].floor.parse::<i64>()) {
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
        let square = |(index, floor): (usize, &str)| {
            let ways = [("west", index.wrapping_sub(1)), ("east", index + 1)].into_iter();
            let ways = ways.filter(|(_, to)| *to < 5).map(|(exit, to)| (exit.to_owned(), to));
            Square { floor: floor.to_owned(), ways: ways.collect() }
        };
        let squares: Vec<_> =
            ["3", "+", "5", "*", "2"].into_iter().enumerate().map(square).collect();
        let route = |wanted| shortest_route(&squares, 4, wanted).map(|exits| exits.join(" "));
        assert_eq!(route(16).unwrap(), "east east east east");
        assert_eq!(route(26).unwrap(), "east east west east east east");
        assert_eq!(route(32), None);
    }
}
