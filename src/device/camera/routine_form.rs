//! The five lines of a routine while they are being written. None is sent until all are valid.

use serde::{Deserialize, Serialize};

use super::robot_move::{LONGEST_LINE, parse_calls};
use super::routine_line::RoutineLine;
use crate::device::{Outcome, Refusal};

pub(crate) const LABELS: [&str; 5] =
    ["Main", "Function A", "Function B", "Function C", "Video feed"];
pub(crate) const MAIN: usize = 0;
pub(crate) const FEED: usize = LABELS.len() - 1;
const FIRST_FUNCTION: usize = 1;
/// In characters. A line that is only put aside may be too long for the robot.
const MAX_DRAFT_LENGTH: usize = 80;
/// What the program gets for a function that is neither written nor called.
const UNUSED_FUNCTION: &str = "L";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct RoutineForm {
    /// Each is normalised. One that the player left without Enter may be invalid.
    pub(crate) lines: [String; 5],
    /// The line to be typed next, or one past the last when the form is complete.
    pub(crate) cursor: usize,
    /// A person writes the functions first, and a script the main routine.
    #[serde(default)]
    pub(super) is_assisted: bool,
}

impl RoutineForm {
    pub(crate) fn question(&self) -> Option<RoutineLine> {
        RoutineLine::ALL.get(self.cursor).copied()
    }

    pub(super) fn start(&mut self) {
        self.cursor = if self.is_assisted { FIRST_FUNCTION } else { MAIN };
    }

    pub(super) fn assist(&mut self) {
        if !std::mem::replace(&mut self.is_assisted, true) && self.cursor == MAIN {
            self.start();
        }
    }

    /// The line that typed text belongs in, and the text as it would be kept. For a person, calls
    /// and `y` or `n` go to their own lines from anywhere.
    pub(crate) fn place(&self, typed: &str) -> Option<(usize, String)> {
        let normalised = |index: usize| (index, RoutineLine::ALL[index].normalise(typed));
        let fits = |(index, line): &(usize, String)| self.is_assisted && is_good(*index, line);
        self.question()?;
        [MAIN, FEED].map(normalised).into_iter().find(fits).or(Some(normalised(self.cursor)))
    }

    /// Like [`Self::place`], or why the text cannot be entered. A person may leave a line
    /// empty.
    pub(crate) fn validate(&self, typed: &str) -> Result<(usize, String), String> {
        let (index, mut line) = self.place(typed).ok_or("the routine is already complete")?;
        if self.is_assisted && line.is_empty() {
            match index {
                FEED => line = "y".into(),
                _ => return Ok((index, line)),
            }
        }
        RoutineLine::ALL[index].validate_line(&line)?;
        for other in (0..FEED).filter(|&other| index == FEED && !self.is_ready(other)) {
            let (label, text) = (LABELS[other], &self.lines[other]);
            if text.is_empty() {
                return Err(format!("{label} is still empty"));
            }
            RoutineLine::ALL[other].validate_line(text).map_err(|why| format!("{label}: {why}"))?;
        }
        Ok((index, line))
    }

    /// Whether the line is valid, or is an empty function that is never called.
    fn is_ready(&self, index: usize) -> bool {
        let is_called = || parse_calls(&self.lines[MAIN]).contains(&(index - FIRST_FUNCTION));
        is_good(index, &self.lines[index])
            || (FIRST_FUNCTION..FEED).contains(&index)
                && self.lines[index].is_empty()
                && !is_called()
    }

    pub(super) fn enter(&mut self, typed: &str) -> Result<(), String> {
        let (index, line) = self.validate(typed)?;
        self.lines[index] = line;
        let first_gap = (0..FEED).find(|&index| !self.is_ready(index));
        self.cursor = match index {
            MAIN if self.cursor != MAIN => self.cursor,
            _ if self.is_assisted && [MAIN, FEED - 1].contains(&index) => first_gap.unwrap_or(FEED),
            _ => index + 1,
        };
        Ok(())
    }

    /// Keeps text that may be invalid. See [`Input::Fill`](crate::device::Input::Fill).
    pub(super) fn fill(&mut self, chosen: Option<usize>, typed: &str) -> Outcome {
        let placed = match chosen {
            Some(index) => RoutineLine::ALL.get(index).map(|kind| (index, kind.normalise(typed))),
            None => self.place(typed),
        };
        let ((index, line), cursor) =
            (placed.ok_or(Refusal::Ignored)?, chosen.unwrap_or(self.cursor));
        if !is_draft(&line) {
            return Err(format!("a line holds {LONGEST_LINE} printable characters").into());
        }
        Refusal::unless(cursor != self.cursor || line != self.lines[index])?;
        (self.lines[index], self.cursor) = (line, cursor);
        Ok(())
    }

    /// A line as the program gets it.
    pub(super) fn line_to_send(&self, index: usize) -> Option<&str> {
        self.lines.get(index).map(|line| if line.is_empty() { UNUSED_FUNCTION } else { line })
    }

    /// Returns whether the cursor moved.
    pub(super) fn choose(&mut self, line: i64) -> bool {
        let moves =
            (0..=FEED as i64).contains(&line) && self.cursor <= FEED && self.cursor as i64 != line;
        if moves {
            self.cursor = line as usize;
        }
        moves
    }

    /// The number of characters in the main routine and the functions.
    pub(super) fn characters(&self) -> u64 {
        self.lines[..FEED].iter().map(|line| line.len() as u64).sum()
    }

    /// The lines above the cursor, up to the first that is empty or invalid.
    pub(super) fn finished_lines(&self) -> &[String] {
        &self.lines[..(0..self.cursor).take_while(|&at| is_good(at, &self.lines[at])).count()]
    }

    pub(super) fn is_valid(&self) -> bool {
        self.cursor <= self.lines.len() && self.lines.iter().all(|line| is_draft(line))
    }
}

fn is_good(index: usize, line: &str) -> bool {
    RoutineLine::ALL[index].validate_line(line).is_ok()
}

fn is_draft(line: &str) -> bool {
    line.chars().count() <= MAX_DRAFT_LENGTH && !line.contains(char::is_control)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_may_be_written_in_any_order_but_none_left_out() {
        let mut form = RoutineForm::default();
        assert!(form.choose(1));
        ["l8", "r", "4"].into_iter().try_for_each(|line| form.enter(line)).unwrap();
        assert_eq!(form.enter("y"), Err("Main is still empty".into()));
        assert!(
            form.choose(0) && form.enter("ab").is_ok() && form.choose(4) && form.enter("y").is_ok()
        );
        assert_eq!(form.finished_lines(), ["A,B", "L,8", "R", "4", "y"]);
        assert!(!form.choose(0));
    }

    fn assisted(lines: &[&str]) -> RoutineForm {
        let mut form = RoutineForm::default();
        form.assist();
        lines.iter().try_for_each(|line| form.enter(line)).unwrap();
        form
    }

    #[test]
    fn a_person_may_write_the_main_routine_first_or_last() {
        for lines in [["abc", "l8", "r", "4", "y"], ["l8", "r", "4", "abc", ""]] {
            assert_eq!(assisted(&lines).finished_lines(), ["A,B,C", "L,8", "R", "4", "y"]);
        }
    }

    #[test]
    fn only_a_function_that_is_never_called_may_stay_empty() {
        assert_eq!(assisted(&["l8", "ab"]).enter("y"), Err("Function B is still empty".into()));
        let form = assisted(&["l8", "aa", "n"]);
        assert_eq!(
            (form.question(), form.characters(), form.line_to_send(2)),
            (None, 6, Some("L"))
        );
    }

    #[test]
    fn a_click_fills_its_own_line_whatever_was_typed() {
        let mut form = assisted(&[]);
        form.fill(None, "ab").unwrap();
        assert_eq!(form.cursor, 1);
        form.fill(Some(1), "L,8").unwrap();
        assert_eq!(form.lines[..2], ["A,B", "L,8"]);
        form.fill(Some(MAIN), "A,X,A").unwrap();
        assert_eq!((form.cursor, &*form.lines[1]), (MAIN, "L,8"));
    }

    #[test]
    fn a_person_empties_a_function_by_entering_nothing() {
        let mut form = assisted(&["l8"]);
        assert!(form.choose(1) && form.enter("").is_ok());
        assert_eq!(form.characters(), 0);
    }

    #[test]
    fn an_invalid_line_is_kept_but_not_sent() {
        let mut form = assisted(&["a"]);
        form.fill(None, "l8 x").unwrap();
        assert!(form.choose(4) && form.is_valid() && form.lines[1] == "L,8,X");
        assert!(form.enter("y").unwrap_err().starts_with("Function A: a function holds"));
    }
}
