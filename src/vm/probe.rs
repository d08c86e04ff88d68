//! What a debugger asks to be told of a running machine.

use std::collections::BTreeSet;

const MAX_BUCKETS: u64 = 4096;

/// Where to stop, and what to count on the way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Probe {
    /// A slice ends after an instruction that leaves the program counter on one of these.
    pub breakpoints: BTreeSet<u64>,
    /// A slice ends after an instruction that writes one of these cells.
    pub watches: BTreeSet<u64>,
    pub heat: Option<Heat>,
}

/// What ended a probed slice. A watch wins when one instruction meets both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hit {
    Breakpoint(u64),
    Watch(u64),
}

/// The cells that one instruction uses as data.
#[derive(Default)]
pub(super) struct Access {
    pub reads: [Option<u64>; 2],
    pub write: Option<u64>,
}

impl Probe {
    pub(super) fn follows_memory(&self) -> bool {
        self.heat.is_some() || !self.watches.is_empty()
    }

    /// Takes note of an instruction that ran at `from` and left the program counter at `to`.
    #[inline]
    pub(super) fn observe(&mut self, from: u64, access: &Access, to: u64) -> Option<Hit> {
        if let Some(heat) = &mut self.heat {
            heat.touch(Some(from), |touches| &mut touches.runs);
            heat.touch(access.write, |touches| &mut touches.writes);
            for read in access.reads {
                heat.touch(read, |touches| &mut touches.reads);
            }
        }
        let watched = access.write.filter(|cell| self.watches.contains(cell)).map(Hit::Watch);
        watched.or_else(|| self.breakpoints.contains(&to).then_some(Hit::Breakpoint(to)))
    }
}

/// How often each stretch of memory was used lately.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Heat {
    cells: u64,
    cells_per_bucket: u64,
    buckets: Vec<Touches>,
}

/// The uses of one bucket of cells. The counts saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Touches {
    pub reads: u32,
    pub writes: u32,
    pub runs: u32,
}

impl Heat {
    /// Covers the addresses below `cells` with at most 4096 buckets.
    pub(crate) fn new(cells: u64) -> Self {
        let cells_per_bucket = cells.div_ceil(MAX_BUCKETS).max(1);
        let buckets = vec![Touches::default(); cells.div_ceil(cells_per_bucket) as usize];
        Self { cells, cells_per_bucket, buckets }
    }

    pub(crate) fn cells_per_bucket(&self) -> u64 {
        self.cells_per_bucket
    }

    pub(crate) fn buckets(&self) -> &[Touches] {
        &self.buckets
    }

    /// Takes an eighth off every count, rounding so that each reaches zero.
    pub(crate) fn decay(&mut self) {
        for Touches { reads, writes, runs } in &mut self.buckets {
            for count in [reads, writes, runs] {
                *count -= count.div_ceil(8);
            }
        }
    }

    fn touch(&mut self, address: Option<u64>, counter: impl Fn(&mut Touches) -> &mut u32) {
        if let Some(address) = address.filter(|&address| address < self.cells) {
            let count = counter(&mut self.buckets[(address / self.cells_per_bucket) as usize]);
            *count = count.saturating_add(1);
        }
    }
}
