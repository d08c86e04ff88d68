//! The five lines that program the vacuum robot.

use super::orders::{LONGEST_LINE, MOST_WORDS, Order, call, calls, order, orders};
use super::scaffold::{Robot, is_scaffold};
use crate::device::film::Frame;
use crate::device::grid::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Main,
    Function,
    Feed,
}

impl Question {
    /// In the order asked.
    pub(crate) const ALL: [Self; 5] =
        [Self::Main, Self::Function, Self::Function, Self::Function, Self::Feed];

    /// A typed line as the robot wants it: `l8 r 12` becomes `L,8,R,12`.
    pub(crate) fn tidy(self, typed: &str) -> String {
        if self == Self::Feed {
            return match typed.trim().to_lowercase().as_str() {
                "yes" => "y".into(),
                "no" => "n".into(),
                other => other.into(),
            };
        }
        let mut line = String::new();
        let mut in_number = false;
        for character in typed.chars() {
            let is_digit = character.is_ascii_digit();
            if character != ',' && !character.is_whitespace() {
                if !(line.is_empty() || in_number && is_digit) {
                    line.push(',');
                }
                line.push(character.to_ascii_uppercase());
            }
            in_number = is_digit;
        }
        line
    }

    /// Says what the robot would object to in a tidy line.
    pub(crate) fn check(self, line: &str) -> Result<(), String> {
        let mut words = line.split(',');
        let length = line.chars().count();
        Err(match self {
            Self::Feed if matches!(line, "y" | "n") => return Ok(()),
            Self::Feed => "the video feed is y or n".into(),
            _ if length > LONGEST_LINE => {
                format!("that is {length} characters, and a line holds {LONGEST_LINE}")
            }
            Self::Main if !words.all(|word| call(word).is_some()) => {
                "the main routine calls A, B and C, as in A,B,A".into()
            }
            Self::Function if !words.all(|word| order(word).is_some()) => {
                "a function holds L, R and distances, as in L,8,R,12".into()
            }
            _ => return Ok(()),
        })
    }
}

/// A straight run of the robot's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leg {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    pub(crate) function: usize,
}

/// Where tidy lines would take the robot, as far as they are written.
#[derive(Debug, PartialEq)]
pub(crate) struct Rehearsal {
    pub(crate) legs: Vec<Leg>,
    pub(crate) end: Robot,
}

impl Rehearsal {
    pub(crate) fn of(lines: &[String], frame: &Frame, start: Robot) -> Self {
        let mut rehearsal = Self { legs: Vec::new(), end: start };
        let main = lines.first().map(|line| calls(line)).unwrap_or_default();
        for function in main.into_iter().take(MOST_WORDS) {
            let Some(line) = lines.get(1 + function).filter(|line| !line.is_empty()) else { break };
            for order in orders(line).into_iter().take(MOST_WORDS) {
                rehearsal.obey(order, function, frame);
            }
        }
        rehearsal
    }

    fn obey(&mut self, order: Order, function: usize, frame: &Frame) {
        let Robot { cell: from, facing: Some(facing) } = self.end else { return };
        match order {
            Order::Left => self.end.facing = Some(facing.left()),
            Order::Right => self.end.facing = Some(facing.right()),
            Order::Forward(distance) => {
                for _ in 0..distance {
                    self.end.cell = self.end.cell.step(facing);
                    if !is_scaffold(frame, self.end.cell) {
                        self.end.facing = None;
                        break;
                    }
                }
                self.legs.push(Leg { from, to: self.end.cell, function });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_spaces_and_missing_commas_are_mended() {
        assert_eq!(Question::Function.tidy(" l8 r, 12,,3 4\r"), "L,8,R,12,3,4");
        assert_eq!(Question::Main.tidy("abac"), "A,B,A,C");
        assert_eq!(Question::Feed.tidy("Yes "), "y");
    }

    #[test]
    fn a_line_may_have_twenty_characters_and_no_more() {
        assert_eq!(Question::Function.check("L,10,R,10,L,10,R,100"), Ok(()));
        assert!(Question::Function.check("L,10,R,10,L,10,R,1000").unwrap_err().contains("21"));
    }

    #[test]
    fn each_question_refuses_the_others_words_and_an_empty_line() {
        for (question, wrong) in
            [(Question::Main, "L"), (Question::Function, "A"), (Question::Feed, "A")]
        {
            assert!(question.check(wrong).is_err() && question.check("").is_err());
        }
    }

    #[test]
    fn a_rehearsal_ends_one_step_off_the_scaffold() {
        let frame = Frame::from_iter(["^##.", "...."]);
        let lines = ["A,A", "R,99999999999999"].map(String::from);
        let rehearsal = Rehearsal::of(&lines, &frame, Robot::find(&frame).unwrap());
        assert_eq!(rehearsal.end, Robot { cell: Cell::new(3, 0), facing: None });
        assert_eq!(rehearsal.legs.len(), 1);
    }
}
