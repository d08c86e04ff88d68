//! `/find` and `/narrow`: a search of memory by value, and then by how each value changes.

use std::ops::Range;

use super::symbol_resolver::SymbolResolver;
use crate::asm::quoted;
use crate::runtime::game::Work;
use crate::runtime::job::{Effect, Handled, Job, JobContext};
use crate::runtime::message::Problem;
use crate::vm::{Int, Machine};

const MAX_CANDIDATES: usize = 1 << 20;
const LONGEST_PATTERN: usize = 256;
const READS_A_SLICE: usize = 200_000;

/// The cells that still match, each with its value at the last `/find` or `/narrow`.
#[derive(Clone, Debug, Default)]
pub(super) struct CellSearch {
    pub(super) candidates: Vec<(u64, Int)>,
    /// More cells matched than could be kept.
    pub(super) is_truncated: bool,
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

impl CellSearch {
    /// Starts a search from the result of a [`MemoryScan`].
    pub(super) fn new(mut candidates: Vec<(u64, Int)>) -> Self {
        let is_truncated = candidates.len() > MAX_CANDIDATES;
        candidates.truncate(MAX_CANDIDATES);
        Self { candidates, is_truncated }
    }

    /// A filter that would leave no cells is refused, so that a mistake does not lose the search.
    pub(super) fn narrow(
        &mut self,
        how: &Narrowing,
        symbols: SymbolResolver,
    ) -> Result<(), String> {
        let unknown = |text| format!("{} is not changed, same, up, down or a value", quoted(text));
        let wanted = match how {
            Narrowing::Equals(text) => Some(symbols.value(text).map_err(|_| unknown(text))?),
            _ => None,
        };
        if self.candidates.is_empty() {
            return Err("there is nothing to narrow: /find a value first".into());
        }
        let still_fits = |(address, before): &(u64, Int)| {
            let now = symbols.machine.read(*address);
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
        *self = Self { candidates: kept, is_truncated: false };
        Ok(())
    }
}

/// Finds each address at which a pattern stands in consecutive cells. An empty one matches everywhere.
pub(super) struct MemoryScan {
    pattern: Vec<Int>,
    /// The index of the pattern's first word that is not 0. Only allocated memory can hold that word.
    key: usize,
    /// The addresses at which that word has yet to be looked for.
    addresses: std::iter::Flatten<std::vec::IntoIter<Range<u64>>>,
    scanned: u64,
    total: u64,
    found: Vec<(u64, Int)>,
}

impl MemoryScan {
    pub(super) fn start(machine: &Machine, pattern: Vec<Int>) -> Handled {
        if pattern.len() > LONGEST_PATTERN {
            return Err(format!("/find looks for at most {LONGEST_PATTERN} cells in a row").into());
        }
        let key = pattern.iter().position(|word| *word != Int::default());
        // A pattern of zeros would match nearly all of far memory.
        let mut ranges = if key.is_some() { machine.far_pages() } else { Vec::new() };
        ranges.insert(0, 0..machine.extent());
        Ok(Effect::start(Self {
            pattern,
            key: key.unwrap_or(0),
            total: ranges.iter().map(|range| range.end - range.start).sum(),
            addresses: ranges.into_iter().flatten(),
            scanned: 0,
            found: Vec::new(),
        }))
    }
}

impl Job for MemoryScan {
    fn label(&self) -> &'static str {
        "Searching"
    }

    fn advance(&mut self, context: JobContext) -> Result<Work<Effect>, Problem> {
        let rack = &context.history.game().world().rack;
        let (machine, mut reads) = (&rack.machines()[context.monitor.inspected(rack)], 0);
        while reads < READS_A_SLICE {
            let Some(at) = self.addresses.next().filter(|_| self.found.len() <= MAX_CANDIDATES)
            else {
                return Ok(Work::Done(Effect::Found(std::mem::take(&mut self.found))));
            };
            (self.scanned, reads) = (self.scanned + 1, reads + 1);
            if self.pattern.get(self.key).is_none_or(|word| machine.read(at) == *word)
                && let Some(start) = at.checked_sub(self.key as u64)
            {
                reads += self.pattern.len();
                if (start..).zip(&self.pattern).all(|(at, word)| machine.read(at) == *word) {
                    self.found.push((start, machine.read(start)));
                }
            }
        }
        Ok(Work::Unfinished(self.scanned as f32 / self.total as f32))
    }
}
