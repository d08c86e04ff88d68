//! A debugger's breakpoints, watchpoints and access counts.

use std::collections::BTreeSet;

use super::stop_filter::{AddressBitmap, RegisterUse, StopFilter};

const MAX_BUCKETS: u64 = 4096;

/// Where to stop, and what to count. A slice ends after the instruction that causes a [`Hit`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Probe {
    /// Hit when the program counter comes to one of these.
    pub breakpoints: BTreeSet<u64>,
    /// Hit when one of these cells has been written.
    pub watches: BTreeSet<u64>,
    /// Hit when one of these cells is about to be read.
    pub read_watches: BTreeSet<u64>,
    /// Read and write watches on registers.
    pub registers: RegisterUse,
    /// Calls minus returns, if they are being counted. Hit when it falls below zero.
    pub open_calls: Option<i64>,
    pub heat: Option<HeatMap>,
}

/// What ended a probed slice. If one instruction causes several, the first variant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hit {
    Watch(u64),
    /// Register 0 is `rb` or `r0`.
    RegisterWatch(usize),
    Read(u64),
    RegisterRead(usize),
    Return,
    Breakpoint(u64),
    /// A log that the run is compared with disagrees. No probe gives this.
    Comparison,
}

/// Where an instruction will write, besides the stack and the output.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NextWrites {
    pub cell: Option<u64>,
    /// Register 0 is `rb` or `r0`.
    pub register: Option<usize>,
}

impl NextWrites {
    pub(super) fn of(processor: &impl Lookahead) -> Self {
        let register = first_register(processor.next_registers().writes);
        Self { cell: processor.next_access().write, register }
    }
}

/// The cells that one instruction uses as data.
#[derive(Default)]
pub(super) struct MemoryAccess {
    pub reads: [Option<u64>; 2],
    pub write: Option<u64>,
}

/// What a probe can ask about a processor's next instruction.
pub(super) trait Lookahead {
    fn pc(&self) -> u64;

    fn next_access(&self) -> MemoryAccess;

    fn next_registers(&self) -> RegisterUse;

    /// 1 for a call, -1 for a return, and otherwise 0.
    fn next_depth_change(&self) -> i64;
}

/// What a probe needs to know about an instruction, recorded before it runs.
pub(super) struct InstructionPreview {
    pc: u64,
    access: MemoryAccess,
    watched_writes: u8,
    pub depth_change: i64,
}

impl Probe {
    pub(crate) fn is_idle(&self) -> bool {
        self.breakpoints.is_empty() && self.has_only_breakpoints()
    }

    pub(super) fn has_only_breakpoints(&self) -> bool {
        // No `..` here, so that a new field cannot be overlooked.
        let Self { breakpoints: _, watches, read_watches, registers, open_calls, heat } = self;
        [watches, read_watches].iter().all(|cells| cells.is_empty())
            && (*registers, *open_calls) == (RegisterUse::NONE, None)
            && heat.is_none()
    }

    /// The filter for running without single steps. `None` if every instruction must be observed.
    pub(super) fn filter(&self) -> Option<StopFilter> {
        let Self { breakpoints, watches, read_watches, registers, open_calls, heat } = self;
        heat.is_none().then(|| StopFilter {
            executes: AddressBitmap::of(breakpoints),
            writes: AddressBitmap::of(watches),
            reads: AddressBitmap::of(read_watches),
            registers: *registers,
            calls: open_calls.is_some(),
        })
    }

    #[inline]
    pub(super) fn preview(&self, processor: &impl Lookahead) -> InstructionPreview {
        let follows_memory = self.heat.is_some() || !self.watches.is_empty();
        InstructionPreview {
            pc: processor.pc(),
            access: if follows_memory { processor.next_access() } else { MemoryAccess::default() },
            watched_writes: match self.registers.writes {
                0 => 0,
                watched => watched & processor.next_registers().writes,
            },
            depth_change: self.open_calls.map_or(0, |_| processor.next_depth_change()),
        }
    }

    /// Updates the counts after an instruction has run, and checks every kind of stop.
    #[inline]
    pub(super) fn observe(
        &mut self,
        ran: &InstructionPreview,
        processor: &impl Lookahead,
    ) -> Option<Hit> {
        if let Some(heat) = &mut self.heat {
            heat.count_access(Some(ran.pc), |counts| &mut counts.runs);
            heat.count_access(ran.access.write, |counts| &mut counts.writes);
            for read in ran.access.reads {
                heat.count_access(read, |counts| &mut counts.reads);
            }
        }
        self.open_calls = self.open_calls.map(|open| open + ran.depth_change);
        (ran.access.write.filter(|cell| self.watches.contains(cell)).map(Hit::Watch))
            .or_else(|| first_register(ran.watched_writes).map(Hit::RegisterWatch))
            .or_else(|| self.check_next(processor))
    }

    /// Checks the stops that apply before the processor's next instruction.
    #[inline]
    pub(super) fn check_next(&self, processor: &impl Lookahead) -> Option<Hit> {
        if !self.read_watches.is_empty() {
            let mut reads = processor.next_access().reads.into_iter().flatten();
            if let Some(cell) = reads.find(|cell| self.read_watches.contains(cell)) {
                return Some(Hit::Read(cell));
            }
        }
        if self.registers.reads != 0
            && let Some(index) =
                first_register(self.registers.reads & processor.next_registers().reads)
        {
            return Some(Hit::RegisterRead(index));
        } else if self.open_calls.is_some_and(|open| open < 0) {
            return Some(Hit::Return);
        }
        self.breakpoints.get(&processor.pc()).copied().map(Hit::Breakpoint)
    }
}

fn first_register(mask: u8) -> Option<usize> {
    (mask != 0).then(|| mask.trailing_zeros() as usize)
}

/// Decaying counts of the accesses to each range of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HeatMap {
    cells: u64,
    cells_per_bucket: u64,
    buckets: Vec<AccessCounts>,
}

/// The accesses to one bucket of cells. The counts saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct AccessCounts {
    pub reads: u32,
    pub writes: u32,
    pub runs: u32,
}

impl HeatMap {
    /// Covers the addresses below `cells` with at most 4096 buckets.
    pub(crate) fn new(cells: u64) -> Self {
        let cells_per_bucket = cells.div_ceil(MAX_BUCKETS).max(1);
        let buckets = vec![AccessCounts::default(); cells.div_ceil(cells_per_bucket) as usize];
        Self { cells, cells_per_bucket, buckets }
    }

    pub(crate) fn cells_per_bucket(&self) -> u64 {
        self.cells_per_bucket
    }

    pub(crate) fn buckets(&self) -> &[AccessCounts] {
        &self.buckets
    }

    /// Takes an eighth off every count, rounding so that each reaches zero.
    pub(crate) fn decay(&mut self) {
        for AccessCounts { reads, writes, runs } in &mut self.buckets {
            for count in [reads, writes, runs] {
                *count -= count.div_ceil(8);
            }
        }
    }

    fn count_access(
        &mut self,
        address: Option<u64>,
        counter: impl Fn(&mut AccessCounts) -> &mut u32,
    ) {
        if let Some(address) = address.filter(|&address| address < self.cells) {
            let count = counter(&mut self.buckets[(address / self.cells_per_bucket) as usize]);
            *count = count.saturating_add(1);
        }
    }
}
