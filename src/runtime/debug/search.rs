//! Finding a cell by its value, then by how that value changes.

use crate::runtime::{Problem, Session};
use crate::vm::{Int, Machine};

const MOST_CANDIDATES: usize = 1 << 20;

/// The cells that still fit, each with the value that it had when it was last looked at.
#[derive(Clone, Debug, Default)]
pub(in crate::runtime) struct Search {
    pub(in crate::runtime) candidates: Vec<(u64, Int)>,
    /// More cells fitted than could be kept.
    pub(in crate::runtime) is_cut_short: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::runtime) enum Narrowing {
    Changed,
    Same,
    Up,
    Down,
    Equals(Int),
}

impl Narrowing {
    fn keeps(&self, before: &Int, now: &Int) -> bool {
        match self {
            Self::Changed => now != before,
            Self::Same => now == before,
            Self::Up => now > before,
            Self::Down => now < before,
            Self::Equals(value) => now == value,
        }
    }
}

impl Search {
    /// Every place where `pattern` stands in consecutive cells. An empty one stands everywhere.
    fn new(machine: &Machine, pattern: &[Int]) -> Self {
        let starts: Box<dyn Iterator<Item = u64>> = match pattern.first() {
            Some(first) if *first != Int::default() => Box::new(
                machine.nonzero_cells().filter(move |(_, value)| value == first).map(|(at, _)| at),
            ),
            // Far memory holds no end of zeros.
            _ => Box::new(0..machine.extent()),
        };
        let fits =
            |&start: &u64| (start..).zip(pattern).all(|(at, word)| machine.read(at) == *word);
        let mut found = starts.filter(fits).map(|address| (address, machine.read(address)));
        let candidates = found.by_ref().take(MOST_CANDIDATES).collect();
        Self { candidates, is_cut_short: found.next().is_some() }
    }
}

impl Session {
    pub(in crate::runtime) fn find(&mut self, pattern: &[Int]) {
        self.search = Search::new(self.inspected(), pattern);
    }

    /// A narrowing that would leave nothing is refused, so that a slip does not lose the search.
    pub(in crate::runtime) fn narrow(&mut self, narrowing: &Narrowing) -> Result<(), Problem> {
        if self.search.candidates.is_empty() {
            return Err("there is nothing to narrow: /find a value first".into());
        }
        let still_fits = |(address, before): &(u64, Int)| {
            let now = self.inspected().read(*address);
            narrowing.keeps(before, &now).then_some((*address, now))
        };
        let kept: Vec<_> = self.search.candidates.iter().filter_map(still_fits).collect();
        if kept.is_empty() {
            return Err("none of the cells found fits that, so the search is as it was".into());
        }
        self.search = Search { candidates: kept, is_cut_short: false };
        Ok(())
    }
}
