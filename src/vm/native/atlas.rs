//! All that the copies of a machine have seen of their program, and what to compile of it.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::iter;

use rustc_hash::{FxHashMap, FxHashSet};

use super::region::{LARGEST, Region, Step};
use super::survey::{ADDRESSES, Jump, Layout, Site, Survey, Use, Words};

/// Surveys see a small share of a run, so what they see twice is hot.
const HOT: u32 = 2;
/// With so many arrivals in one survey, a machine is going round compiled code with no way in.
const STUCK: u32 = 32;

/// What differs between copies, and limits the code that one can run.
#[derive(Clone, Copy, Default)]
pub(in crate::vm) struct Shape {
    /// The cells of dense memory.
    pub extent: u64,
    pub any_big: bool,
}

pub(super) struct Atlas {
    /// Takes an instruction's words, and which of them are baked.
    layout: fn(&Words, [bool; 4]) -> Layout,
    sites: FxHashMap<u64, Site>,
    /// How many of the sites have arrivals.
    jump_targets: usize,
    /// Cells that are never compiled in as constants.
    rewritten: FxHashSet<u64>,
    /// Where regions should start.
    entries: BTreeSet<u64>,
    /// The sites that are in some region.
    compiled: FxHashSet<u64>,
    /// Those that are in a closed one, which a new target may call for compiling again.
    enclosed: FxHashSet<u64>,
    shape: Shape,
    /// One past the highest cell that code uses with no check.
    floor: u64,
}

impl Atlas {
    pub fn new(layout: fn(&Words, [bool; 4]) -> Layout) -> Self {
        let (sites, rewritten, entries, compiled, enclosed, shape) = Default::default();
        Self {
            layout,
            sites,
            jump_targets: 0,
            rewritten,
            entries,
            compiled,
            enclosed,
            shape,
            floor: 0,
        }
    }

    pub fn forget_everything(&mut self) {
        *self = Self::new(self.layout);
    }

    pub fn sites(&self) -> usize {
        self.sites.len()
    }

    pub fn jump_targets(&self) -> usize {
        self.jump_targets
    }

    pub fn floor(&self) -> u64 {
        self.floor
    }

    pub fn any_big(&self) -> bool {
        self.shape.any_big
    }

    /// Says whether there is now something to compile.
    pub fn add(&mut self, survey: Survey, shape: Shape) -> bool {
        let outgrown = shape.extent < self.floor || (shape.any_big && !self.shape.any_big);
        let mut news = outgrown && !self.compiled.is_empty();
        self.shape = Shape { any_big: shape.any_big || self.shape.any_big, ..shape };
        for cell in survey.rewritten {
            news |= self.rewritten.insert(cell);
        }
        for (at, seen) in survey.sites {
            news |= self.add_site(at, seen);
        }
        for (from, to) in survey.jumps {
            let added = self.sites.get_mut(&from).is_some_and(|site| site.add_target(to));
            news |= added && self.enclosed.contains(&from);
        }
        news
    }

    fn add_site(&mut self, at: u64, seen: Site) -> bool {
        let site = self.sites.entry(at).or_default();
        (site.words, site.length) = (seen.words, seen.length);
        self.jump_targets += usize::from(site.arrivals == 0 && seen.arrivals > 0);
        site.arrivals = site.arrivals.saturating_add(seen.arrivals);
        site.misses = site.misses.saturating_add(seen.misses);
        let mut changed = false;
        for (touch, seen) in site.touches.iter_mut().zip(seen.touches) {
            let before = *touch;
            touch.add(seen);
            changed |= [0, self.floor]
                .iter()
                .any(|&floor| before.is_dense_from(floor) != touch.is_dense_from(floor));
        }
        for target in seen.targets {
            changed |= site.add_target(target) && self.enclosed.contains(&at);
        }
        if !self.compiled.contains(&at) {
            return site.arrivals >= HOT;
        }
        let needs_entry = site.misses >= HOT || seen.arrivals >= STUCK;
        (needs_entry && self.entries.insert(at)) || changed
    }

    /// Works out what may be assumed now, and keeps the regions that assume no more.
    pub fn review<T>(&mut self, regions: &mut Vec<(Region, T)>) {
        let fixed_cells = |atlas: &Self| -> Vec<(u64, bool)> {
            let layouts = atlas.sites.iter().map(|(&at, site)| atlas.layout_of(at, site).0);
            let fixed = layouts.flat_map(|layout| layout.uses).filter_map(|used| match used {
                Some(Use::Fixed { cell, written }) => Some((cell, written)),
                _ => None,
            });
            fixed.collect()
        };
        // A write to a fixed cell is not checked, so no region may take that cell for a constant.
        let written = fixed_cells(self).into_iter().filter(|&(_, written)| written);
        self.rewritten.extend(written.map(|(cell, _)| cell));

        regions.retain(|(region, _)| region.reach() <= self.shape.extent);
        let planned = self.sites.keys().filter_map(|&at| Some(self.plan(at)?.reach));
        self.floor = planned.chain(regions.iter().map(|(old, _)| old.reach())).max().unwrap_or(0);

        regions.retain_mut(|(region, _)| self.is_current(region));
        (self.compiled, self.enclosed) = Default::default();
        regions.iter().for_each(|(region, _)| self.note_compiled(region));
    }

    fn note_compiled(&mut self, region: &Region) {
        self.compiled.extend(region.steps.keys());
        self.enclosed.extend(region.steps.keys().filter(|_| region.closed));
    }

    /// Also notes if the region has turned out not to be closed.
    fn is_current(&self, region: &mut Region) -> bool {
        let holds =
            |step: &Step| self.plan(step.at).is_some_and(|fresh| step.assumes_no_more_than(&fresh));
        if region.any_big != self.shape.any_big || !region.steps.values().all(holds) {
            return false;
        } else if !region.closed {
            return true;
        }
        // A loop that fits one function is worth compiling again when more of it is known.
        let fresh = self.whole_region(region.entry);
        region.closed = fresh.closed;
        !fresh.closed || fresh.edges().eq(region.edges())
    }

    /// Plans regions until one `is_enough`, for the entries that are not `served` and then for the
    /// hottest code that is in none. Also says whether more are wanted.
    pub fn new_regions(
        &mut self,
        served: &FxHashSet<u64>,
        mut is_enough: impl FnMut(&Region) -> bool,
    ) -> (Vec<Region>, bool) {
        let mut unserved: Vec<u64> =
            self.entries.iter().copied().filter(|at| !served.contains(at)).collect();
        let mut hot: Vec<_> = (self.sites.iter())
            .filter(|&(at, site)| site.arrivals >= HOT && !self.compiled.contains(at))
            .map(|(&at, site)| (site.arrivals, Reverse(at)))
            .collect();
        hot.sort_unstable();

        let mut regions = vec![];
        loop {
            let Some(entry) = unserved.pop() else {
                let Some((_, Reverse(at))) = hot.pop() else { return (regions, false) };
                if !self.compiled.contains(&at) {
                    let entry = self.entry_for(at);
                    unserved.extend(self.entries.insert(entry).then_some(entry));
                }
                continue;
            };
            let region = self.region(entry);
            self.note_compiled(&region);
            for (_, to) in region.edges() {
                let leaves = !region.steps.contains_key(&to) && self.sites.contains_key(&to);
                if leaves && self.entries.insert(to) {
                    unserved.push(to);
                }
            }
            if !region.steps.is_empty() && is_enough(regions.push_mut(region)) {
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
            let mut steps =
                (at.saturating_sub(4)..at).filter(is_free).filter_map(|at| self.plan(at));
            steps.find(|step| step.falls_through && step.next() == at).map(|step| step.at)
        };
        iter::successors(Some(hot), before).take(LARGEST / 2).last().unwrap_or(hot)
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
        let follows = |from: &Step, to| {
            let is_new = repeats_anyway || !self.compiled.contains(&to);
            !self.entries.contains(&to)
                && (to == from.next() || (is_new && from.targets.len() == 1))
        };
        Region::grow(entry, self.shape.any_big, |at| self.plan(at), follows)
    }

    fn layout_of(&self, at: u64, site: &Site) -> (Layout, [bool; 4]) {
        let baked = [0, 1, 2, 3].map(|word| {
            // The ends of `i64` may stand for any big value.
            let is_exact = !matches!(site.words[word as usize], i64::MIN | i64::MAX);
            word < site.length && is_exact && !self.rewritten.contains(&(at + word))
        });
        ((self.layout)(&site.words, baked), baked)
    }

    fn plan(&self, at: u64) -> Option<Step> {
        let site = self.sites.get(&at).filter(|site| at + site.length <= self.shape.extent)?;
        let (Layout { falls_through, jump, uses }, baked) = self.layout_of(at, site);
        let mut reach = at + site.length;
        let strays = [0, 1, 2].map(|parameter| match uses[parameter] {
            None => false,
            Some(Use::Fixed { cell, .. }) if cell >= self.shape.extent.min(ADDRESSES) => true,
            Some(Use::Fixed { cell, .. }) => {
                reach = reach.max(cell + 1);
                false
            }
            Some(Use::Dense) => !site.touches[parameter].is_dense_from(0),
            Some(Use::AboveFixed) => !site.touches[parameter].is_dense_from(self.floor),
        });
        let (targets, scatters) = match jump {
            None => (vec![], false),
            Some(Jump::To(target)) => (vec![target], false),
            Some(Jump::Computed) if site.scatters() => (vec![], true),
            Some(Jump::Computed) => (site.targets.clone(), false),
        };
        let Site { words, length, .. } = *site;
        Some(Step { at, words, length, baked, strays, reach, falls_through, targets, scatters })
    }
}
