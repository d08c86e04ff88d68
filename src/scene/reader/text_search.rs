//! Searches a transcript, ignoring case and line breaks.

use std::ops::Range;

use super::paragraph::separator;
use super::wrapper::TextPosition;
use crate::device::transcript::Transcript;

#[derive(Clone, Debug, Default)]
pub(super) struct TextSearch {
    /// The text to find, in lower case.
    needle: Vec<char>,
    pub(super) found: Option<TextPosition>,
}

/// Which match is shown, counted from 1 at the oldest, and how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) nth: usize,
    pub(crate) total: usize,
}

impl TextSearch {
    pub(super) fn new(text: &str) -> Self {
        Self { needle: text.chars().map(fold_case).collect(), found: None }
    }

    /// Goes to the match before or after the present one, wrapping round at the ends.
    pub(super) fn advance(&mut self, transcript: &Transcript, backward: bool) -> Option<Tally> {
        let starts = || self.matches(transcript, transcript.numbers()).map(|span| span.start);
        let from = self.found.unwrap_or(TextPosition::END);
        let (mut total, mut ends, mut before, mut after) = (0, None, None, None);
        for (nth, position) in (1..).zip(starts()) {
            let here = (nth, position);
            (total, ends) = (nth, Some((ends.map_or(here, |(first, _)| first), here)));
            if position < from {
                before = Some(here);
            } else if position > from {
                after = after.or(Some(here));
            }
        }
        let next = ends.map(|(first, last)| match backward {
            true => before.unwrap_or(last),
            false => after.unwrap_or(first),
        });
        self.found = next.map(|(_, position)| position);
        next.map(|(nth, _)| Tally { nth, total })
    }

    /// The matches that start in `lines`. One may run on into the line after.
    pub(super) fn matches(
        &self,
        transcript: &Transcript,
        lines: Range<u64>,
    ) -> impl Iterator<Item = Range<TextPosition>> {
        let length = self.needle.len();
        lines.take_while(move |_| length > 0).flat_map(move |number| {
            let Some(line) = transcript.line(number) else { return Vec::new() };
            let mut text: Vec<char> = line.text.chars().map(fold_case).collect();
            let own = text.len();
            text.extend(separator(&line));
            let joined = text.len();
            if let Some(next) = transcript.line(number + 1) {
                text.extend(next.text.chars().take(length).map(fold_case));
            }
            let position = |at: usize| match at.checked_sub(joined) {
                Some(column @ 1..) => TextPosition { line: number + 1, column },
                _ => TextPosition { line: number, column: at },
            };
            let windows = text.windows(length).take(own).enumerate();
            let starts = windows.filter(|(_, here)| *here == self.needle).map(|(at, _)| at);
            starts.map(|at| position(at)..position(at + length)).collect()
        })
    }
}

/// Lowers the case to exactly one character, so that column numbers do not shift.
fn fold_case(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}
