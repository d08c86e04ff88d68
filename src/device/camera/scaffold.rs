//! Reads a picture of a scaffold: the robot, the crossings and the route over it.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::robot_move::{MAX_MOVES, RobotMove, format_moves};
use crate::device::film::AsciiFrame;
use crate::device::grid::{Cell, Direction};

/// Every character that a picture of a scaffold can hold.
pub(super) const SCAFFOLD_CHARACTERS: &[u8] = b".#^v<>X";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Robot {
    pub(crate) cell: Cell,
    /// `None` once it has fallen.
    pub(crate) facing: Option<Direction>,
}

impl Robot {
    /// The robot, if the picture is of a scaffold with just one.
    pub(super) fn find(frame: &AsciiFrame) -> Option<Self> {
        let mut others = frame.cells().filter(|&(_, byte)| byte != b'.' && byte != b'#');
        let (cell, byte) = others.next()?;
        let facing = Direction::ALL.into_iter().find(|way| way.arrow() == char::from(byte));
        (SCAFFOLD_CHARACTERS.contains(&byte) && others.next().is_none())
            .then_some(Self { cell, facing })
    }
}

/// The program's first picture, if it shows a robot on a scaffold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "AsciiFrame", into = "AsciiFrame")]
pub(crate) struct Scaffold {
    pub(crate) frame: AsciiFrame,
    pub(crate) start: Robot,
    pub(crate) pieces: u64,
    /// The moves that cover the scaffold, in the syntax of a function.
    pub(crate) route: Option<String>,
}

impl TryFrom<AsciiFrame> for Scaffold {
    type Error = &'static str;

    fn try_from(frame: AsciiFrame) -> Result<Self, Self::Error> {
        let start = Robot::find(&frame).filter(|_| frame.is_valid());
        Ok(Self {
            start: start.ok_or("the picture is not of a robot on a scaffold")?,
            pieces: pieces(&frame).count() as u64,
            route: route(&frame).map(|moves| format_moves(&moves)),
            frame,
        })
    }
}

impl From<Scaffold> for AsciiFrame {
    fn from(scaffold: Scaffold) -> Self {
        scaffold.frame
    }
}

pub(crate) fn is_scaffold(frame: &AsciiFrame, cell: Cell) -> bool {
    matches!(frame.at(cell), b'#' | b'^' | b'v' | b'<' | b'>')
}

pub(crate) fn is_crossing(frame: &AsciiFrame, cell: Cell) -> bool {
    is_scaffold(frame, cell) && Direction::ALL.iter().all(|&way| is_scaffold(frame, cell.step(way)))
}

fn pieces(frame: &AsciiFrame) -> impl Iterator<Item = Cell> {
    frame.cells().map(|(cell, _)| cell).filter(|&cell| is_scaffold(frame, cell))
}

pub(super) fn alignment(frame: &AsciiFrame) -> u64 {
    let crossings = pieces(frame).filter(|&cell| is_crossing(frame, cell));
    crossings.map(|cell| (cell.x * cell.y) as u64).sum()
}

/// The route that goes straight over every crossing, if it covers the whole scaffold and is short
/// enough for a routine.
fn route(frame: &AsciiFrame) -> Option<Vec<RobotMove>> {
    let Robot { mut cell, facing } = Robot::find(frame)?;
    let mut facing = facing?;
    let mut covered = FxHashSet::from_iter([cell]);
    let mut moves = Vec::new();
    while moves.len() <= MAX_MOVES {
        let choices: [(Direction, &[RobotMove]); 4] = [
            (facing, &[]),
            (facing.left(), &[RobotMove::Left]),
            (facing.right(), &[RobotMove::Right]),
            (facing.reverse(), &[RobotMove::Right, RobotMove::Right]),
        ];
        let run = |way: Direction| {
            std::iter::successors(Some(cell.step(way)), move |cell| Some(cell.step(way)))
                .take_while(|&cell| is_scaffold(frame, cell))
        };
        let is_new = |way| run(way).any(|cell| !covered.contains(&cell));
        let Some((way, turns)) = choices.into_iter().find(|&(way, _)| is_new(way)) else {
            return (covered.len() == pieces(frame).count()).then_some(moves);
        };
        let run: Vec<Cell> = run(way).collect();
        moves.extend(turns);
        moves.push(RobotMove::Forward(run.len() as u64));
        (cell, facing) = (*run.last()?, way);
        covered.extend(run);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route_over<const N: usize>(rows: [&str; N]) -> Option<String> {
        route(&AsciiFrame::from_iter(rows)).map(|moves| format_moves(&moves))
    }

    #[test]
    fn the_route_goes_straight_over_a_crossing() {
        let rows = ["..###", "..#.#", "^####", "..#.."];
        assert_eq!(route_over(rows).unwrap(), "R,4,L,2,L,2,L,3");
        assert_eq!(alignment(&AsciiFrame::from_iter(rows)), 4);
    }

    #[test]
    fn the_robot_may_start_facing_along_or_away() {
        assert_eq!(route_over([">##", "..."]).unwrap(), "2");
        assert_eq!(route_over(["<##", "..."]).unwrap(), "R,R,2");
    }

    #[test]
    fn the_route_goes_round_a_ring_once() {
        assert_eq!(route_over([">##", "#.#", "###"]).unwrap(), "2,R,2,R,2,R,2");
    }

    #[test]
    fn an_island_leaves_no_route() {
        assert_eq!(route_over([">#.#", "...."]), None);
    }

    #[test]
    fn a_picture_with_two_arrows_or_a_letter_has_no_robot() {
        assert_eq!(Robot::find(&AsciiFrame::from_iter([">#", "#<"])), None);
        assert_eq!(Robot::find(&AsciiFrame::from_iter(["o#", "##"])), None);
    }
}
