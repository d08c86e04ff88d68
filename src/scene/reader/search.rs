//! Finding text, whatever its case and wherever its lines break.

use std::ops::Range;

use super::paragraphs::joint;
use super::rows::Place;
use crate::device::transcript::Transcript;

#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// In lower case.
    sought: Vec<char>,
    pub(super) found: Option<Place>,
}

/// Which match is shown, counted from 1 at the oldest, and how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) nth: usize,
    pub(crate) total: usize,
}

impl Search {
    pub(super) fn new(text: &str) -> Self {
        Self { sought: text.chars().map(fold).collect(), found: None }
    }

    /// Goes to the match before or after the present one, wrapping round at the ends.
    pub(super) fn advance(&mut self, transcript: &Transcript, backward: bool) -> Option<Tally> {
        let starts = || self.matches(transcript, transcript.numbers()).map(|span| span.start);
        let from = self.found.unwrap_or(Place::END);
        let (mut total, mut ends, mut before, mut after) = (0, None, None, None);
        for (nth, place) in (1..).zip(starts()) {
            let here = (nth, place);
            (total, ends) = (nth, Some((ends.map_or(here, |(first, _)| first), here)));
            if place < from {
                before = Some(here);
            } else if place > from {
                after = after.or(Some(here));
            }
        }
        let next = ends.map(|(first, last)| match backward {
            true => before.unwrap_or(last),
            false => after.unwrap_or(first),
        });
        self.found = next.map(|(_, place)| place);
        next.map(|(nth, _)| Tally { nth, total })
    }

    /// The matches that start in `lines`. One may run on into the line after.
    pub(super) fn matches(
        &self,
        transcript: &Transcript,
        lines: Range<u64>,
    ) -> impl Iterator<Item = Range<Place>> {
        let length = self.sought.len();
        lines.take_while(move |_| length > 0).flat_map(move |number| {
            let Some(line) = transcript.line(number) else { return Vec::new() };
            let mut text: Vec<char> = line.text.chars().map(fold).collect();
            let own = text.len();
            text.extend(joint(&line));
            let joined = text.len();
            if let Some(next) = transcript.line(number + 1) {
                text.extend(next.text.chars().take(length).map(fold));
            }
            let place = |at: usize| match at.checked_sub(joined) {
                Some(column @ 1..) => Place { line: number + 1, column },
                _ => Place { line: number, column: at },
            };
            let windows = text.windows(length).take(own).enumerate();
            let starts = windows.filter(|(_, here)| *here == self.sought).map(|(at, _)| at);
            starts.map(|at| place(at)..place(at + length)).collect()
        })
    }
}

/// One character of lower case for any character, so that columns keep their numbers.
fn fold(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}
