//! Simulates a routine on the scaffold.

use super::robot_move::{MAX_WORDS, RobotMove, parse_calls, parse_moves};
use super::scaffold::{Robot, is_scaffold};
use crate::device::film::AsciiFrame;
use crate::device::grid::Cell;

/// A straight part of the robot's path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PathSegment {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    pub(crate) function: usize,
}

/// The path on which normalised lines would take the robot, as far as they are written.
#[derive(Debug, PartialEq)]
pub(crate) struct RobotPath {
    pub(crate) segments: Vec<PathSegment>,
    pub(crate) end: Robot,
}

impl RobotPath {
    pub(crate) fn of(lines: &[String], frame: &AsciiFrame, start: Robot) -> Self {
        let mut path = Self { segments: Vec::new(), end: start };
        let main = lines.first().map(|line| parse_calls(line)).unwrap_or_default();
        for function in main.into_iter().take(MAX_WORDS) {
            let Some(line) = lines.get(1 + function).filter(|line| !line.is_empty()) else { break };
            for step in parse_moves(line).into_iter().take(MAX_WORDS) {
                path.apply(step, function, frame);
            }
        }
        path
    }

    fn apply(&mut self, step: RobotMove, function: usize, frame: &AsciiFrame) {
        let Robot { cell: from, facing: Some(facing) } = self.end else { return };
        match step {
            RobotMove::Left => self.end.facing = Some(facing.left()),
            RobotMove::Right => self.end.facing = Some(facing.right()),
            RobotMove::Forward(distance) => {
                for _ in 0..distance {
                    self.end.cell = self.end.cell.step(facing);
                    if !is_scaffold(frame, self.end.cell) {
                        self.end.facing = None;
                        break;
                    }
                }
                self.segments.push(PathSegment { from, to: self.end.cell, function });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_ends_one_step_off_the_scaffold() {
        let frame = AsciiFrame::from_iter(["^##.", "...."]);
        let lines = ["A,A", "R,99999999999999"].map(String::from);
        let path = RobotPath::of(&lines, &frame, Robot::find(&frame).unwrap());
        assert_eq!(path.end, Robot { cell: Cell::new(3, 0), facing: None });
        assert_eq!(path.segments.len(), 1);
    }
}
