//! The profile that single steps collect.

use rustc_hash::{FxHashMap, FxHashSet};

/// Only code and fixed cells below this address are compiled, since an image's tables are that
/// long.
pub(super) const ADDRESS_LIMIT: u64 = 1 << 24;
/// A computed jump with up to this many targets is compared with each, before it is looked up.
const MAX_TARGETS: usize = 4;
/// A profile stops growing at this size while the compiler is too busy to take it.
const MAX_RECORDS: usize = 1 << 16;

/// An instruction's words, padded with zeros.
pub(in crate::vm) type InstructionWords = [i64; 4];

/// The instruction that a machine is about to run.
#[derive(Default)]
pub(in crate::vm) struct Sample {
    pub words: InstructionWords,
    /// The instruction's length in words, or 0 if it is never compiled.
    pub length: u64,
    /// By parameter, the address of its cell.
    pub cells: [Option<u64>; 3],
    pub write: Option<u64>,
}

/// An instruction's control flow and addressing. It holds while the folded words are unchanged.
#[derive(Default)]
pub(in crate::vm) struct InstructionInfo {
    pub falls_through: bool,
    pub jump: Option<JumpKind>,
    /// The addressing mode of each parameter.
    pub addressing: [Option<Addressing>; 3],
}

#[derive(Clone, Copy)]
pub(in crate::vm) enum JumpKind {
    To(u64),
    Computed,
}

/// Where a parameter's cell is assumed to be, which decides the checks that native code makes.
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

/// How control reached an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    FallThrough,
    /// By a jump, or from an instruction that is never compiled.
    Branch,
    /// From native code or a bailout, with no function to continue in.
    MissingEntry,
}

/// What has been recorded about one site.
#[derive(Clone, Default)]
pub(super) struct InstructionProfile {
    /// The instruction's words when it last ran.
    pub words: InstructionWords,
    pub length: u64,
    /// The memory accesses of each parameter.
    pub accesses: [AccessProfile; 3],
    /// The jump targets seen, up to one more than [`MAX_TARGETS`].
    pub targets: Vec<u64>,
    /// Arrivals other than by [`Arrival::FallThrough`].
    pub arrivals: u32,
    pub misses: u32,
}

/// The lowest cell that one parameter has accessed, and whether any was outside dense memory.
#[derive(Clone, Copy)]
pub(super) struct AccessProfile {
    pub lowest: u64,
    pub far: bool,
}

/// What one machine has recorded since it last submitted a profile to the code cache.
#[derive(Default)]
pub(super) struct ExecutionProfile {
    pub sites: FxHashMap<u64, InstructionProfile>,
    /// The source and target of computed jumps that native code had to look up in its table.
    pub jumps: FxHashSet<(u64, u64)>,
    /// Folded cells that have been written.
    pub rewritten: FxHashSet<u64>,
    /// The instructions run in that time, whether native or interpreted.
    pub steps: u64,
}

impl ExecutionProfile {
    /// Records an instruction that ran at `from` and continued at `to`. `extent` is the length of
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
    /// Returns whether the target was added.
    pub fn add_target(&mut self, target: u64) -> bool {
        let added = self.targets.len() <= MAX_TARGETS && !self.targets.contains(&target);
        if added {
            self.targets.push(target);
        }
        added
    }

    /// Whether the jump has too many targets for comparing with each to be worthwhile.
    pub fn is_megamorphic(&self) -> bool {
        self.targets.len() > MAX_TARGETS
    }
}

impl AccessProfile {
    pub fn add(&mut self, other: Self) {
        *self = Self { lowest: self.lowest.min(other.lowest), far: self.far || other.far };
    }

    pub fn is_dense_from(self, start: u64) -> bool {
        !self.far && self.lowest >= start
    }
}

impl Default for AccessProfile {
    fn default() -> Self {
        Self { lowest: u64::MAX, far: false }
    }
}
