//! What is wrong with a list, and where.

use crate::program::load_error::LoadCause;

pub(super) struct ListError {
    /// A byte offset in the text that was being read.
    pub at: usize,
    problem: String,
}

impl ListError {
    pub fn new(at: usize, problem: impl Into<String>) -> Self {
        Self { at, problem: problem.into() }
    }

    pub fn moved_by(self, bytes: usize) -> Self {
        Self { at: self.at + bytes, ..self }
    }

    pub fn into_cause(self, text: &str) -> LoadCause {
        let (line, column) = line_and_column(text, self.at);
        LoadCause::List { line, column, problem: self.problem }
    }
}

pub(super) fn line_and_column(text: &str, at: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(at)];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    (before.matches('\n').count() + 1, column + 1)
}

/// Each line without its LF, and the offset at which it starts.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text.split('\n').scan(0, |next, line| {
        let at = std::mem::replace(next, *next + line.len() + 1);
        Some((at, line))
    })
}
