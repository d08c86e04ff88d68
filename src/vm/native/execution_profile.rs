//! What single steps show of a program.

use rustc_hash::{FxHashMap, FxHashSet};

/// Only code and fixed cells below this address are compiled in, since tables run up to them.
pub(super) const ADDRESS_LIMIT: u64 = 1 << 24;
/// A computed jump with up to this many targets is compared with each, before it is looked up.
const MAX_TARGETS: usize = 4;
/// A survey that nobody takes stops growing here.
const MAX_RECORDS: usize = 1 << 16;

/// An instruction's words, and then zeros.
pub(in crate::vm) type InstructionWords = [i64; 4];

/// The instruction that a machine is about to run.
#[derive(Default)]
pub(in crate::vm) struct Sample {
    pub words: InstructionWords,
    /// In words. It is 0 if native code does not run such an instruction.
    pub length: u64,
    /// By parameter, the cell that it names.
    pub cells: [Option<u64>; 3],
    pub write: Option<u64>,
}

/// What an instruction's words say that it will do, as long as the fixed ones stay as they are.
#[derive(Default)]
pub(in crate::vm) struct InstructionInfo {
    pub falls_through: bool,
    pub jump: Option<JumpKind>,
    /// By parameter.
    pub addressing: [Option<Addressing>; 3],
}

#[derive(Clone, Copy)]
pub(in crate::vm) enum JumpKind {
    To(u64),
    Computed,
}

/// How a parameter names a cell, and so what native code would like to assume of it.
#[derive(Clone, Copy)]
pub(in crate::vm) enum Addressing {
    Fixed {
        cell: u64,
        written: bool,
    },
    /// A computed address, in dense memory.
    Dense,
    /// A computed address, in dense memory above all code and fixed cells.
    AboveFixed,
}

/// How a machine came to an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    /// From the one before.
    FallThrough,
    /// By a jump, or from an instruction that native code does not run.
    Branch,
    /// Native code would have gone on here, if it had an entry.
    MissingEntry,
}

/// An instruction that has been seen to run.
#[derive(Clone, Default)]
pub(super) struct InstructionProfile {
    /// As last seen.
    pub words: InstructionWords,
    pub length: u64,
    /// By parameter.
    pub accesses: [AccessProfile; 3],
    /// Where it has jumped to, until that is too many places.
    pub targets: Vec<u64>,
    /// Those that [fell](Arrival::FallThrough) do not count.
    pub arrivals: u32,
    pub misses: u32,
}

/// The cells that one parameter has named.
#[derive(Clone, Copy)]
pub(super) struct AccessProfile {
    pub lowest: u64,
    pub far: bool,
}

/// What one machine has seen since it last told the library.
#[derive(Default)]
pub(super) struct ExecutionProfile {
    pub sites: FxHashMap<u64, InstructionProfile>,
    /// Computed jumps that native code had to look up, from and to.
    pub jumps: FxHashSet<(u64, u64)>,
    /// Cells that were compiled in as constants, and have been written.
    pub rewritten: FxHashSet<u64>,
    /// How many instructions the machine has run meanwhile, in any way.
    pub steps: u64,
}

impl ExecutionProfile {
    /// Notes an instruction that ran at `from`, and left the machine at `to` with `extent` cells of
    /// dense memory.
    pub fn record(&mut self, sample: &Sample, arrival: Arrival, from: u64, to: u64, extent: u64) {
        if sample.length == 0 || from >= ADDRESS_LIMIT || self.sites.len() >= MAX_RECORDS {
            return;
        }
        let site = self.sites.entry(from).or_default();
        (site.words, site.length) = (sample.words, sample.length);
        for (access, cell) in site.accesses.iter_mut().zip(sample.cells) {
            if let Some(cell) = cell {
                access.add(AccessProfile { lowest: cell, far: cell >= extent });
            }
        }
        if to != from + sample.length {
            site.add_target(to);
        }
        site.arrivals = site.arrivals.saturating_add((arrival != Arrival::FallThrough).into());
        site.misses = site.misses.saturating_add((arrival == Arrival::MissingEntry).into());
    }

    pub fn record_jump(&mut self, jump: (u64, u64)) {
        if self.jumps.len() < MAX_RECORDS {
            self.jumps.insert(jump);
        }
    }
}

impl InstructionProfile {
    /// Says whether it was added.
    pub fn add_target(&mut self, target: u64) -> bool {
        let added = self.targets.len() <= MAX_TARGETS && !self.targets.contains(&target);
        if added {
            self.targets.push(target);
        }
        added
    }

    /// Whether it has so many targets that the first few are no likelier than the rest.
    pub fn is_megamorphic(&self) -> bool {
        self.targets.len() > MAX_TARGETS
    }
}

impl AccessProfile {
    pub fn add(&mut self, other: Self) {
        *self = Self { lowest: self.lowest.min(other.lowest), far: self.far || other.far };
    }

    pub fn is_dense_from(self, fixed_end: u64) -> bool {
        !self.far && self.lowest >= fixed_end
    }
}

impl Default for AccessProfile {
    fn default() -> Self {
        Self { lowest: u64::MAX, far: false }
    }
}
