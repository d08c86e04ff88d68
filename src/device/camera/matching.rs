//! Which stretches of the way round the player's functions spell.

use super::orders::{NAMES, Order, calls, orders, spell};
use super::routine::Leg;
use super::scaffold::Site;

/// One turn or distance of the way round.
#[derive(Debug, PartialEq)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) is_turn: bool,
    pub(crate) function: Option<usize>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Matching {
    pub(crate) words: Vec<Word>,
    /// The straight runs that some function spells.
    pub(crate) legs: Vec<Leg>,
}

impl Matching {
    /// The main routine has its way for as long as it is right. After that, each function takes every
    /// stretch that it fits and that is still free.
    pub(crate) fn of(site: &Site, lines: &[String; 5]) -> Self {
        let (Some(route), Some(mut facing)) = (&site.route, site.start.facing) else {
            return Self::default();
        };
        let route = orders(route);
        let functions: Vec<_> = lines[1..=NAMES.len()].iter().map(|line| orders(line)).collect();
        let mut owners = vec![None; route.len()];
        let mut claim = |function: usize, start: usize| {
            let body = &functions[function];
            let fits = body.iter().any(|order| matches!(order, Order::Forward(_)))
                && route[start..].starts_with(body)
                && owners[start..][..body.len()].iter().all(Option::is_none);
            fits.then(|| {
                owners[start..][..body.len()].fill(Some(function));
                start + body.len()
            })
        };
        _ = calls(&lines[0]).into_iter().try_fold(0, |start, function| claim(function, start));
        for function in 0..NAMES.len() {
            (0..route.len()).for_each(|start| _ = claim(function, start));
        }

        let (mut matching, mut cell) = (Self::default(), site.start.cell);
        for (order, function) in route.into_iter().zip(owners) {
            match order {
                Order::Left => facing = facing.left(),
                Order::Right => facing = facing.right(),
                Order::Forward(distance) => {
                    let from = cell;
                    cell = (0..distance).fold(from, |cell, _| cell.step(facing));
                    matching.legs.extend(function.map(|function| Leg { from, to: cell, function }));
                }
            }
            let is_turn = !matches!(order, Order::Forward(_));
            matching.words.push(Word { text: spell(&[order]), is_turn, function });
        }
        matching
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::film::Frame;

    /// The owner of each word of R,2,R,1,L,2,R,1,L,2.
    fn owners(main: &str, a: &str, b: &str) -> String {
        let site = Site::try_from(Frame::from_iter(["^##....", "..###..", "....###"])).unwrap();
        let words = Matching::of(&site, &[main, a, b, "", ""].map(String::from)).words;
        words.iter().map(|word| word.function.map_or("-", |function| NAMES[function])).collect()
    }

    #[test]
    fn a_function_takes_every_stretch_that_it_fits_before_it_is_called() {
        assert_eq!(owners("", "R,1,L,2", ""), "--AAAAAAAA");
        assert_eq!(owners("", "R,1", "R,2"), "BBAA--AA--");
    }

    #[test]
    fn the_main_routine_settles_a_stretch_that_two_functions_fit() {
        assert_eq!(owners("", "R,1", "R,2,R,1"), "--AA--AA--");
        assert_eq!(owners("B,B", "R,1", "R,2,R,1"), "BBBB--AA--");
    }

    #[test]
    fn a_turn_alone_uncovers_nothing() {
        assert_eq!(owners("A", "R", "L,"), "----------");
    }
}
