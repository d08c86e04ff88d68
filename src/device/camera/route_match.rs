//! Matches the player's functions against the route that covers the scaffold.

use super::robot_move::{NAMES, RobotMove, format_moves, parse_calls, parse_moves};
use super::scaffold::Scaffold;
use crate::device::grid::Cell;

/// One turn or distance of the route, with the function that covers it.
#[derive(Debug, PartialEq)]
pub(crate) struct RouteToken {
    pub(crate) text: String,
    pub(crate) is_turn: bool,
    pub(crate) function: Option<usize>,
}

/// A straight part of the route.
#[derive(Debug, PartialEq)]
pub(crate) struct Stretch {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    /// The turn into it and its length, such as `L,8`.
    pub(crate) moves: String,
    pub(crate) function: Option<usize>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct RouteMatch {
    pub(crate) words: Vec<RouteToken>,
    pub(crate) stretches: Vec<Stretch>,
}

impl RouteMatch {
    /// The main routine's calls are matched first, up to the first that does not fit. Then each
    /// function takes every free part of the route that it fits.
    pub(crate) fn of(scaffold: &Scaffold, lines: &[String; 5]) -> Self {
        let (Some(route), Some(mut facing)) = (&scaffold.route, scaffold.start.facing) else {
            return Self::default();
        };
        let route = parse_moves(route);
        let functions: Vec<_> =
            lines[1..=NAMES.len()].iter().map(|line| parse_moves(line)).collect();
        let mut owners = vec![None; route.len()];
        let mut claim = |function: usize, start: usize| {
            let body = &functions[function];
            let fits = body.iter().any(|step| matches!(step, RobotMove::Forward(_)))
                && route[start..].starts_with(body)
                && owners[start..][..body.len()].iter().all(Option::is_none);
            fits.then(|| {
                owners[start..][..body.len()].fill(Some(function));
                start + body.len()
            })
        };
        _ = parse_calls(&lines[0])
            .into_iter()
            .try_fold(0, |start, function| claim(function, start));
        for function in 0..NAMES.len() {
            for start in 0..route.len() {
                claim(function, start);
            }
        }

        let (mut matched, mut cell) = (Self::default(), scaffold.start.cell);
        let mut moves = Vec::new();
        for (step, function) in route.into_iter().zip(owners) {
            moves.push(step);
            match step {
                RobotMove::Left => facing = facing.left(),
                RobotMove::Right => facing = facing.right(),
                RobotMove::Forward(distance) => {
                    let from = cell;
                    cell = (0..distance).fold(from, |cell, _| cell.step(facing));
                    let moves = format_moves(&std::mem::take(&mut moves));
                    matched.stretches.push(Stretch { from, to: cell, moves, function });
                }
            }
            let is_turn = !matches!(step, RobotMove::Forward(_));
            matched.words.push(RouteToken { text: format_moves(&[step]), is_turn, function });
        }
        matched
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::film::AsciiFrame;

    /// The function that covers each token of R,2,R,1,L,2,R,1,L,2.
    fn owners(main: &str, a: &str, b: &str) -> String {
        let scaffold =
            Scaffold::try_from(AsciiFrame::from_iter(["^##....", "..###..", "....###"])).unwrap();
        let words = RouteMatch::of(&scaffold, &[main, a, b, "", ""].map(String::from)).words;
        words.iter().map(|word| word.function.map_or("-", |function| NAMES[function])).collect()
    }

    #[test]
    fn a_function_takes_every_stretch_that_it_fits_before_it_is_called() {
        assert_eq!(owners("", "R,1,L,2", ""), "--AAAAAAAA");
        assert_eq!(owners("", "R,1", "R,2"), "BBAA--AA--");
    }

    #[test]
    fn the_main_routine_decides_between_two_functions_that_fit() {
        assert_eq!(owners("", "R,1", "R,2,R,1"), "--AA--AA--");
        assert_eq!(owners("B,B", "R,1", "R,2,R,1"), "BBBB--AA--");
    }

    #[test]
    fn a_function_with_only_turns_matches_nothing() {
        assert_eq!(owners("A", "R", "L,"), "----------");
    }
}
