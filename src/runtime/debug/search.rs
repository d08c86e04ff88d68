//! Finding a cell by its value, then by how that value changes.

use super::words::Vocabulary;
use crate::asm::quoted;
use crate::vm::{Int, Machine};

const MOST_CANDIDATES: usize = 1 << 20;

/// The cells that still fit, each with the value that it had when it was last looked at.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    pub(super) candidates: Vec<(u64, Int)>,
    /// More cells fitted than could be kept.
    pub(super) is_cut_short: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Narrowing {
    Changed,
    Same,
    Up,
    Down,
    /// A value, as it was typed.
    Equals(String),
}

impl From<&str> for Narrowing {
    fn from(word: &str) -> Self {
        match word {
            "" | "changed" => Self::Changed,
            "same" => Self::Same,
            "up" => Self::Up,
            "down" => Self::Down,
            _ => Self::Equals(word.to_owned()),
        }
    }
}

impl Search {
    /// Every place where `pattern` stands in consecutive cells. An empty one stands everywhere.
    pub(super) fn new(machine: &Machine, pattern: &[Int]) -> Self {
        let anchor = (0..).zip(pattern).find(|(_, word)| **word != Int::default());
        let starts: Box<dyn Iterator<Item = u64>> = match anchor {
            Some((offset, word)) => Box::new(
                (machine.nonzero_cells().filter(move |(_, value)| value == word))
                    .filter_map(move |(at, _)| at.checked_sub(offset)),
            ),
            // Far memory holds no end of zeros.
            None => Box::new(0..machine.extent()),
        };
        let fits =
            |&start: &u64| (start..).zip(pattern).all(|(at, word)| machine.read(at) == *word);
        let mut found = starts.filter(fits).map(|address| (address, machine.read(address)));
        let candidates = found.by_ref().take(MOST_CANDIDATES).collect();
        Self { candidates, is_cut_short: found.next().is_some() }
    }

    /// A narrowing that would leave nothing is refused, so that a slip does not lose the search.
    pub(super) fn narrow(&mut self, how: &Narrowing, words: Vocabulary) -> Result<(), String> {
        let unknown = |text| format!("{} is not changed, same, up, down or a value", quoted(text));
        let wanted = match how {
            Narrowing::Equals(text) => Some(words.value(text).map_err(|_| unknown(text))?),
            _ => None,
        };
        if self.candidates.is_empty() {
            return Err("there is nothing to narrow: /find a value first".into());
        }
        let still_fits = |(address, before): &(u64, Int)| {
            let now = words.machine.read(*address);
            let fits = match how {
                Narrowing::Changed => now != *before,
                Narrowing::Same => now == *before,
                Narrowing::Up => now > *before,
                Narrowing::Down => now < *before,
                Narrowing::Equals(_) => Some(&now) == wanted.as_ref(),
            };
            fits.then_some((*address, now))
        };
        let kept: Vec<_> = self.candidates.iter().filter_map(still_fits).collect();
        if kept.is_empty() {
            return Err("none of the cells found fits that, so the search is as it was".into());
        }
        *self = Self { candidates: kept, is_cut_short: false };
        Ok(())
    }
}
