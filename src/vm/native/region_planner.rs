//! Merges the profiles of a machine and its clones, and divides the hot code into regions.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::iter;

use rustc_hash::{FxHashMap, FxHashSet};

use super::execution_profile::{
    ADDRESS_LIMIT, Addressing, ExecutionProfile, InstructionInfo, InstructionProfile,
    InstructionWords, JumpKind,
};
use super::region::{MAX_OPS, Op, Region};

/// Profiles cover a small share of a run, so a site that they reach twice is hot.
const HOT_ARRIVALS: u32 = 2;
/// This many arrivals in one profile mean that a compiled loop is being single-stepped for lack of
/// an entry.
const ARRIVALS_FOR_ENTRY: u32 = 32;

/// The properties of a machine's memory that decide which images it can run.
#[derive(Clone, Copy, Default)]
pub(in crate::vm) struct MemoryShape {
    /// The length of dense memory.
    pub extent: u64,
    pub any_big: bool,
}

pub(super) struct RegionPlanner {
    /// [`Guest::describe`](super::Guest::describe).
    describe: fn(&InstructionWords, [bool; 4]) -> InstructionInfo,
    sites: FxHashMap<u64, InstructionProfile>,
    /// How many of the sites have arrivals.
    jump_targets: usize,
    /// Cells that are written, and so are never folded.
    rewritten: FxHashSet<u64>,
    /// Where regions should start.
    entries: BTreeSet<u64>,
    /// The sites that are in some region.
    compiled: FxHashSet<u64>,
    /// The sites in a closed region. A new jump target at one may cause the region to be
    /// recompiled.
    in_closed_region: FxHashSet<u64>,
    shape: MemoryShape,
    /// One past the highest cell that any code accesses with no bounds check.
    fixed_end: u64,
}

impl RegionPlanner {
    pub fn new(describe: fn(&InstructionWords, [bool; 4]) -> InstructionInfo) -> Self {
        let (sites, rewritten, entries, compiled, in_closed_region, shape) = Default::default();
        Self {
            describe,
            sites,
            jump_targets: 0,
            rewritten,
            entries,
            compiled,
            in_closed_region,
            shape,
            fixed_end: 0,
        }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.describe);
    }

    pub fn sites(&self) -> usize {
        self.sites.len()
    }

    pub fn jump_targets(&self) -> usize {
        self.jump_targets
    }

    pub fn fixed_end(&self) -> u64 {
        self.fixed_end
    }

    pub fn any_big(&self) -> bool {
        self.shape.any_big
    }

    /// Merges a profile, and returns whether there is now something to compile.
    pub fn add(&mut self, profile: ExecutionProfile, shape: MemoryShape) -> bool {
        let outgrown = shape.extent < self.fixed_end || (shape.any_big && !self.shape.any_big);
        let mut has_work = outgrown && !self.compiled.is_empty();
        self.shape = MemoryShape { any_big: shape.any_big || self.shape.any_big, ..shape };
        for cell in profile.rewritten {
            has_work |= self.rewritten.insert(cell);
        }
        for (at, seen) in profile.sites {
            has_work |= self.add_site(at, seen);
        }
        for (from, to) in profile.jumps {
            let added = self.sites.get_mut(&from).is_some_and(|site| site.add_target(to));
            has_work |= added && self.in_closed_region.contains(&from);
        }
        has_work
    }

    /// Merges `seen` into the site, and returns whether that calls for compiling.
    fn add_site(&mut self, at: u64, seen: InstructionProfile) -> bool {
        let site = self.sites.entry(at).or_default();
        (site.words, site.length) = (seen.words, seen.length);
        self.jump_targets += usize::from(site.arrivals == 0 && seen.arrivals > 0);
        site.arrivals = site.arrivals.saturating_add(seen.arrivals);
        site.misses = site.misses.saturating_add(seen.misses);
        let mut changed = false;
        for (access, seen) in site.accesses.iter_mut().zip(seen.accesses) {
            let before = *access;
            access.add(seen);
            changed |= [0, self.fixed_end]
                .iter()
                .any(|&start| before.is_dense_from(start) != access.is_dense_from(start));
        }
        for target in seen.targets {
            changed |= site.add_target(target) && self.in_closed_region.contains(&at);
        }
        if !self.compiled.contains(&at) {
            return site.arrivals >= HOT_ARRIVALS;
        }
        let needs_entry = site.misses >= HOT_ARRIVALS || seen.arrivals >= ARRIVALS_FOR_ENTRY;
        (needs_entry && self.entries.insert(at)) || changed
    }

    /// Updates `rewritten` and `fixed_end`, and drops the regions whose assumptions no longer hold.
    pub fn drop_stale<T>(&mut self, regions: &mut Vec<(Region, T)>) {
        // A write to a fixed cell is not checked, so no region may fold that cell.
        let infos = self.sites.iter().map(|(&at, site)| self.describe_site(at, site).0);
        let written = infos.flat_map(|info| info.addressing).filter_map(|mode| match mode {
            Some(Addressing::Fixed { cell, written: true }) => Some(cell),
            _ => None,
        });
        self.rewritten.extend(written.collect::<Vec<_>>());

        regions.retain(|(region, _)| region.fixed_end() <= self.shape.extent);
        let planned = self.sites.keys().filter_map(|&at| Some(self.plan(at)?.fixed_end));
        self.fixed_end =
            planned.chain(regions.iter().map(|(old, _)| old.fixed_end())).max().unwrap_or(0);

        regions.retain_mut(|(region, _)| self.is_current(region));
        (self.compiled, self.in_closed_region) = Default::default();
        for (region, _) in regions {
            self.mark_compiled(region);
        }
    }

    fn mark_compiled(&mut self, region: &Region) {
        self.compiled.extend(region.ops.keys());
        self.in_closed_region.extend(region.ops.keys().filter(|_| region.closed));
    }

    /// Whether the region still fits the profile. This clears `closed` if that no longer holds.
    fn is_current(&self, region: &mut Region) -> bool {
        let holds = |op: &Op| self.plan(op.at).is_some_and(|fresh| op.assumes_no_more_than(&fresh));
        if region.any_big != self.shape.any_big || !region.ops.values().all(holds) {
            return false;
        } else if !region.closed {
            return true;
        }
        // A loop that fits one function is worth compiling again when more of it is known.
        let fresh = self.whole_region(region.entry);
        region.closed = fresh.closed;
        !fresh.closed || fresh.edges().eq(region.edges())
    }

    /// Plans regions until `is_enough` returns true: first for entries that are not in `existing`,
    /// and then for the hottest code that is in no region. Also returns whether it stopped early.
    pub fn new_regions(
        &mut self,
        existing: &FxHashSet<u64>,
        mut is_enough: impl FnMut(&Region) -> bool,
    ) -> (Vec<Region>, bool) {
        let mut missing: Vec<u64> =
            self.entries.iter().copied().filter(|at| !existing.contains(at)).collect();
        let mut hot: Vec<_> = (self.sites.iter())
            .filter(|&(at, site)| site.arrivals >= HOT_ARRIVALS && !self.compiled.contains(at))
            .map(|(&at, site)| (site.arrivals, Reverse(at)))
            .collect();
        hot.sort_unstable();

        let mut regions = vec![];
        loop {
            let Some(entry) = missing.pop() else {
                let Some((_, Reverse(at))) = hot.pop() else { return (regions, false) };
                if !self.compiled.contains(&at) {
                    let entry = self.entry_for(at);
                    missing.extend(self.entries.insert(entry).then_some(entry));
                }
                continue;
            };
            let region = self.region(entry);
            self.mark_compiled(&region);
            for (_, to) in region.edges() {
                let leaves = !region.ops.contains_key(&to) && self.sites.contains_key(&to);
                if leaves && self.entries.insert(to) {
                    missing.push(to);
                }
            }
            if !region.ops.is_empty() && is_enough(regions.push_mut(region)) {
                return (regions, true);
            }
        }
    }

    /// Chooses the entry of the region for a hot instruction. In a large program, that instruction
    /// is usually the head of a short loop, and starting there would split the routine around it.
    fn entry_for(&self, hot: u64) -> u64 {
        if self.whole_region(hot).closed {
            return hot;
        }
        let before = |&at: &u64| {
            let is_free =
                |from: &u64| !self.compiled.contains(from) && !self.entries.contains(from);
            let mut ops = (at.saturating_sub(4)..at).filter(is_free).filter_map(|at| self.plan(at));
            ops.find(|op| op.falls_through && op.next() == at).map(|op| op.at)
        };
        iter::successors(Some(hot), before).take(MAX_OPS / 2).last().unwrap_or(hot)
    }

    fn whole_region(&self, entry: u64) -> Region {
        Region::grow(entry, self.shape.any_big, |at| self.plan(at), |_, _| true)
    }

    /// Everything reachable from `entry` if that fits, or else a part that overlaps other regions
    /// little.
    fn region(&self, entry: u64) -> Region {
        let whole = self.whole_region(entry);
        if whole.closed {
            return whole;
        }
        let repeats_anyway = self.compiled.contains(&entry);
        let follows = |from: &Op, to| {
            let is_new = repeats_anyway || !self.compiled.contains(&to);
            !self.entries.contains(&to)
                && (to == from.next() || (is_new && from.targets.len() == 1))
        };
        Region::grow(entry, self.shape.any_big, |at| self.plan(at), follows)
    }

    fn describe_site(&self, at: u64, site: &InstructionProfile) -> (InstructionInfo, [bool; 4]) {
        let folded = [0, 1, 2, 3].map(|word| {
            // The ends of `i64` may stand for any big value.
            let is_exact = !matches!(site.words[word as usize], i64::MIN | i64::MAX);
            word < site.length && is_exact && !self.rewritten.contains(&(at + word))
        });
        ((self.describe)(&site.words, folded), folded)
    }

    fn plan(&self, at: u64) -> Option<Op> {
        let site = self.sites.get(&at).filter(|site| at + site.length <= self.shape.extent)?;
        let (InstructionInfo { falls_through, jump, addressing }, folded) =
            self.describe_site(at, site);
        let mut fixed_end = at + site.length;
        let limit = self.shape.extent.min(ADDRESS_LIMIT);
        let needs_lookup = [0, 1, 2].map(|parameter| match addressing[parameter] {
            None => false,
            Some(Addressing::Fixed { cell, .. }) if cell >= limit => true,
            Some(Addressing::Fixed { cell, .. }) => {
                fixed_end = fixed_end.max(cell + 1);
                false
            }
            Some(Addressing::Dense) => !site.accesses[parameter].is_dense_from(0),
            Some(Addressing::AboveFixed) => !site.accesses[parameter].is_dense_from(self.fixed_end),
        });
        let (targets, is_megamorphic) = match jump {
            None => (vec![], false),
            Some(JumpKind::To(target)) => (vec![target], false),
            Some(JumpKind::Computed) if site.is_megamorphic() => (vec![], true),
            Some(JumpKind::Computed) => (site.targets.clone(), false),
        };
        let InstructionProfile { words, length, .. } = *site;
        Some(Op {
            at,
            words,
            length,
            folded,
            needs_lookup,
            fixed_end,
            falls_through,
            targets,
            is_megamorphic,
        })
    }
}
