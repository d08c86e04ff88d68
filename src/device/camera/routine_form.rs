//! The five lines of a routine while they are being written. None is sent until all are valid.

use serde::{Deserialize, Serialize};

use super::routine_line::RoutineLine;

pub(crate) const LABELS: [&str; 5] =
    ["Main", "Function A", "Function B", "Function C", "Video feed"];
const LAST: usize = LABELS.len() - 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct RoutineForm {
    /// Each is valid or empty.
    pub(crate) lines: [String; 5],
    /// The line to be typed next, or one past the last when the form is complete.
    pub(crate) cursor: usize,
}

impl RoutineForm {
    pub(crate) fn question(&self) -> Option<RoutineLine> {
        RoutineLine::ALL.get(self.cursor).copied()
    }

    /// The typed line as it would be kept, or why it cannot be.
    pub(crate) fn validate(&self, typed: &str) -> Result<String, String> {
        let question = self.question().ok_or("the routine is already complete")?;
        let line = question.normalise(typed);
        question.validate_line(&line)?;
        match self.lines[..LAST].iter().position(String::is_empty) {
            Some(gap) if self.cursor == LAST => Err(format!("{} is still empty", LABELS[gap])),
            _ => Ok(line),
        }
    }

    pub(super) fn enter(&mut self, typed: &str) -> Result<(), String> {
        let line = self.validate(typed)?;
        self.lines[self.cursor] = line;
        self.cursor += 1;
        Ok(())
    }

    /// Returns whether the cursor moved.
    pub(super) fn choose(&mut self, line: i64) -> bool {
        let moves =
            (0..=LAST as i64).contains(&line) && self.cursor <= LAST && self.cursor as i64 != line;
        if moves {
            self.cursor = line as usize;
        }
        moves
    }

    /// The number of characters in the main routine and the functions.
    pub(super) fn characters(&self) -> u64 {
        self.lines[..LAST].iter().map(|line| line.len() as u64).sum()
    }

    /// The lines above the cursor, up to the first that is empty.
    pub(super) fn finished_lines(&self) -> &[String] {
        &self.lines
            [..self.lines.iter().take(self.cursor).take_while(|line| !line.is_empty()).count()]
    }

    pub(super) fn is_valid(&self) -> bool {
        let is_good = |(question, line): (&RoutineLine, &String)| {
            line.is_empty() || question.validate_line(line).is_ok()
        };
        self.cursor <= self.lines.len() && RoutineLine::ALL.iter().zip(&self.lines).all(is_good)
    }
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
}
