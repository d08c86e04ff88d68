//! What a picture of a scaffold shows: the robot, the crossings and the way along.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::orders::{MOST_ORDERS, Order, spell};
use crate::device::film::Frame;
use crate::device::grid::{Cell, Direction};

/// Every mark that a picture of a scaffold can hold.
pub(super) const MARKS: &[u8] = b".#^v<>X";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Robot {
    pub(crate) cell: Cell,
    /// None once it has fallen.
    pub(crate) facing: Option<Direction>,
}

impl Robot {
    /// The robot, if the picture is of a scaffold with just one.
    pub(super) fn find(frame: &Frame) -> Option<Self> {
        let mut others = frame.marks().filter(|&(_, mark)| mark != b'.' && mark != b'#');
        let (cell, mark) = others.next()?;
        let facing = Direction::ALL.into_iter().find(|way| way.arrow() == char::from(mark));
        (MARKS.contains(&mark) && others.next().is_none()).then_some(Self { cell, facing })
    }
}

/// The first picture, where it shows a robot on a scaffold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Frame", into = "Frame")]
pub(crate) struct Site {
    pub(crate) frame: Frame,
    pub(crate) start: Robot,
    pub(crate) pieces: u64,
    /// The orders that cover the scaffold, as a function would spell them.
    pub(crate) route: Option<String>,
}

impl TryFrom<Frame> for Site {
    type Error = &'static str;

    fn try_from(frame: Frame) -> Result<Self, Self::Error> {
        let start = Robot::find(&frame).filter(|_| frame.is_valid());
        Ok(Self {
            start: start.ok_or("the picture is not of a robot on a scaffold")?,
            pieces: pieces(&frame).count() as u64,
            route: route(&frame).map(|orders| spell(&orders)),
            frame,
        })
    }
}

impl From<Site> for Frame {
    fn from(site: Site) -> Self {
        site.frame
    }
}

pub(crate) fn is_scaffold(frame: &Frame, cell: Cell) -> bool {
    matches!(frame.at(cell), b'#' | b'^' | b'v' | b'<' | b'>')
}

pub(crate) fn is_crossing(frame: &Frame, cell: Cell) -> bool {
    is_scaffold(frame, cell) && Direction::ALL.iter().all(|&way| is_scaffold(frame, cell.step(way)))
}

fn pieces(frame: &Frame) -> impl Iterator<Item = Cell> {
    frame.marks().map(|(cell, _)| cell).filter(|&cell| is_scaffold(frame, cell))
}

pub(super) fn alignment(frame: &Frame) -> u64 {
    let crossings = pieces(frame).filter(|&cell| is_crossing(frame, cell));
    crossings.map(|cell| (cell.x * cell.y) as u64).sum()
}

/// The way that goes straight over every crossing, if it covers the whole scaffold and is short
/// enough for a routine.
fn route(frame: &Frame) -> Option<Vec<Order>> {
    let Robot { mut cell, facing } = Robot::find(frame)?;
    let mut facing = facing?;
    let mut covered = FxHashSet::from_iter([cell]);
    let mut orders = Vec::new();
    while orders.len() <= MOST_ORDERS {
        let choices: [(Direction, &[Order]); 4] = [
            (facing, &[]),
            (facing.left(), &[Order::Left]),
            (facing.right(), &[Order::Right]),
            (facing.reverse(), &[Order::Right, Order::Right]),
        ];
        let run = |way: Direction| {
            std::iter::successors(Some(cell.step(way)), move |cell| Some(cell.step(way)))
                .take_while(|&cell| is_scaffold(frame, cell))
        };
        let is_new = |way| run(way).any(|cell| !covered.contains(&cell));
        let Some((way, turns)) = choices.into_iter().find(|&(way, _)| is_new(way)) else {
            return (covered.len() == pieces(frame).count()).then_some(orders);
        };
        let run: Vec<Cell> = run(way).collect();
        orders.extend(turns);
        orders.push(Order::Forward(run.len() as u64));
        (cell, facing) = (*run.last()?, way);
        covered.extend(run);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route_over<const N: usize>(rows: [&str; N]) -> Option<String> {
        route(&Frame::from_iter(rows)).map(|orders| spell(&orders))
    }

    #[test]
    fn the_route_goes_straight_over_a_crossing() {
        let rows = ["..###", "..#.#", "^####", "..#.."];
        assert_eq!(route_over(rows).unwrap(), "R,4,L,2,L,2,L,3");
        assert_eq!(alignment(&Frame::from_iter(rows)), 4);
    }

    #[test]
    fn the_robot_may_start_facing_along_or_away() {
        assert_eq!(route_over([">##", "..."]).unwrap(), "2");
        assert_eq!(route_over(["<##", "..."]).unwrap(), "R,R,2");
    }

    #[test]
    fn a_ring_is_gone_round_once() {
        assert_eq!(route_over([">##", "#.#", "###"]).unwrap(), "2,R,2,R,2,R,2");
    }

    #[test]
    fn an_island_leaves_no_route() {
        assert_eq!(route_over([">#.#", "...."]), None);
    }

    #[test]
    fn a_picture_with_two_arrows_or_a_letter_has_no_robot() {
        assert_eq!(Robot::find(&Frame::from_iter([">#", "#<"])), None);
        assert_eq!(Robot::find(&Frame::from_iter(["o#", "##"])), None);
    }
}
