//! All that the copies of a machine have seen of their program, and what to compile of it.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::iter;

use rustc_hash::{FxHashMap, FxHashSet};

use super::execution_profile::{
    ADDRESS_LIMIT, Addressing, ExecutionProfile, InstructionInfo, InstructionProfile,
    InstructionWords, JumpKind,
};
use super::region::{MAX_OPS, Op, Region};

/// Surveys see a small share of a run, so what they see twice is hot.
const HOT_ARRIVALS: u32 = 2;
/// With so many arrivals in one survey, a machine is going round compiled code with no way in.
const ARRIVALS_FOR_ENTRY: u32 = 32;

/// What differs between copies, and limits the code that one can run.
#[derive(Clone, Copy, Default)]
pub(in crate::vm) struct MemoryShape {
    /// The cells of dense memory.
    pub extent: u64,
    pub any_big: bool,
}

pub(super) struct RegionPlanner {
    /// Takes an instruction's words, and which of them are baked.
    describe: fn(&InstructionWords, [bool; 4]) -> InstructionInfo,
    sites: FxHashMap<u64, InstructionProfile>,
    /// How many of the sites have arrivals.
    jump_targets: usize,
    /// Cells that are never compiled in as constants.
    rewritten: FxHashSet<u64>,
    /// Where regions should start.
    entries: BTreeSet<u64>,
    /// The sites that are in some region.
    compiled: FxHashSet<u64>,
    /// Those that are in a closed one, which a new target may call for compiling again.
    in_closed_region: FxHashSet<u64>,
    shape: MemoryShape,
    /// One past the highest cell that code uses with no check.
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

    /// Says whether there is now something to compile.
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
            changed |= [0, self.fixed_end].iter().any(|&fixed_end| {
                before.is_dense_from(fixed_end) != access.is_dense_from(fixed_end)
            });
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

    /// Works out what may be assumed now, and keeps the regions that assume no more.
    pub fn drop_stale<T>(&mut self, regions: &mut Vec<(Region, T)>) {
        let fixed_cells = |planner: &Self| -> Vec<(u64, bool)> {
            let infos = planner.sites.iter().map(|(&at, site)| planner.describe_site(at, site).0);
            let fixed =
                infos.flat_map(|info| info.addressing).filter_map(|addressing| match addressing {
                    Some(Addressing::Fixed { cell, written }) => Some((cell, written)),
                    _ => None,
                });
            fixed.collect()
        };
        // A write to a fixed cell is not checked, so no region may take that cell for a constant.
        let written = fixed_cells(self).into_iter().filter(|&(_, written)| written);
        self.rewritten.extend(written.map(|(cell, _)| cell));

        regions.retain(|(region, _)| region.fixed_end() <= self.shape.extent);
        let planned = self.sites.keys().filter_map(|&at| Some(self.plan(at)?.fixed_end));
        self.fixed_end =
            planned.chain(regions.iter().map(|(old, _)| old.fixed_end())).max().unwrap_or(0);

        regions.retain_mut(|(region, _)| self.is_current(region));
        (self.compiled, self.in_closed_region) = Default::default();
        regions.iter().for_each(|(region, _)| self.mark_compiled(region));
    }

    fn mark_compiled(&mut self, region: &Region) {
        self.compiled.extend(region.ops.keys());
        self.in_closed_region.extend(region.ops.keys().filter(|_| region.closed));
    }

    /// Also notes if the region has turned out not to be closed.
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

    /// Plans regions until one `is_enough`, for the entries that are not `existing` and then for the
    /// hottest code that is in none. Also says whether more are wanted.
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

    /// Where to start the region for a hot instruction. In a large program that is mostly the head of
    /// a short loop, and starting there would cut the routine around it into pieces.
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

    /// All that `entry` leads to if that fits, and else a part that repeats little of the others.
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
        let needs_lookup = [0, 1, 2].map(|parameter| match addressing[parameter] {
            None => false,
            Some(Addressing::Fixed { cell, .. })
                if cell >= self.shape.extent.min(ADDRESS_LIMIT) =>
            {
                true
            }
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
