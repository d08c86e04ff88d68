//! A region is the instructions that become one function, entered at the first of them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::survey::Words;

/// No region has more instructions.
pub(super) const LARGEST: usize = 128;

/// An instruction, with all that its native code may assume.
#[derive(Clone)]
pub(in crate::vm) struct Step {
    pub at: u64,
    pub words: Words,
    pub length: u64,
    /// By word, whether it is compiled in as a constant.
    pub baked: [bool; 4],
    /// By parameter, whether its cell has not kept to its [`Use`](super::survey::Use).
    pub strays: [bool; 3],
    /// One past the highest cell that it uses with no check, its own words included.
    pub reach: u64,
    pub falls_through: bool,
    /// Where it is known to jump.
    pub targets: Vec<u64>,
    /// Whether it jumps to too many places to list.
    pub(super) scatters: bool,
}

impl Step {
    pub fn next(&self) -> u64 {
        self.at + self.length
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = u64> {
        self.falls_through.then_some(self.next()).into_iter().chain(self.targets.iter().copied())
    }

    /// The cells that are compiled in, with their values.
    pub(super) fn constants(&self) -> impl Iterator<Item = (u64, i64)> {
        (self.at..)
            .zip(self.words)
            .zip(self.baked)
            .filter_map(|(cell, baked)| baked.then_some(cell))
    }

    /// Whether it assumes nothing that `fresh`, planned with more knowledge, does not.
    pub(super) fn assumes_no_more_than(&self, fresh: &Self) -> bool {
        let implies = |a: &[bool], b: &[bool]| a.iter().zip(b).all(|(&a, &b)| b || !a);
        implies(&self.baked, &fresh.baked) && implies(&fresh.strays, &self.strays)
    }
}

pub(in crate::vm) struct Region {
    pub entry: u64,
    pub steps: BTreeMap<u64, Step>,
    /// Whether it holds every known instruction that its entry leads to.
    pub(super) closed: bool,
    /// Whether a cell may stand for a big value.
    pub any_big: bool,
}

impl Region {
    /// Spreads from `entry` along the edges that `follows` allows, nearest first.
    pub(super) fn grow(
        entry: u64,
        any_big: bool,
        plan: impl Fn(u64) -> Option<Step>,
        follows: impl Fn(&Step, u64) -> bool,
    ) -> Self {
        let mut region = Self { entry, steps: BTreeMap::new(), closed: true, any_big };
        let mut queue = VecDeque::from([entry]);
        let mut refused = vec![];
        while let Some(at) = queue.pop_front() {
            if region.steps.contains_key(&at) {
                continue;
            }
            let Some(step) = plan(at) else { continue };
            if region.steps.len() == LARGEST {
                region.closed = false;
                break;
            }
            for to in step.successors() {
                match follows(&step, to) {
                    true if to == step.next() => queue.push_front(to),
                    true => queue.push_back(to),
                    false => refused.push(to),
                }
            }
            region.closed &= !step.scatters;
            region.steps.insert(at, step);
        }
        region.closed &= refused.iter().all(|to| region.steps.contains_key(to));
        region
    }

    /// Every pair of an instruction and a known successor, inside the region or not.
    pub(super) fn edges(&self) -> impl Iterator<Item = (u64, u64)> {
        self.steps.values().flat_map(|step| step.successors().map(|to| (step.at, to)))
    }

    /// The instructions that several lead to, and the entry.
    pub fn joins(&self) -> BTreeSet<u64> {
        let mut seen = BTreeSet::new();
        self.edges().map(|(_, to)| to).filter(|&to| !seen.insert(to)).chain([self.entry]).collect()
    }

    /// Joins such that every loop, even one through other regions, passes one of them.
    pub(super) fn checkpoints(&self) -> BTreeSet<u64> {
        let (mut checkpoints, mut seen) =
            (BTreeSet::from([self.entry]), BTreeSet::from([self.entry]));
        let mut path = vec![(self.entry, self.steps[&self.entry].successors())];
        while let Some((_, successors)) = path.last_mut() {
            match successors.next() {
                None => drop(path.pop()),
                Some(to) if path.iter().any(|&(at, _)| at == to) => drop(checkpoints.insert(to)),
                Some(to) if seen.insert(to) => {
                    path.extend(self.steps.get(&to).map(|step| (to, step.successors())));
                }
                Some(_) => {}
            }
        }
        checkpoints
    }

    pub(super) fn reach(&self) -> u64 {
        self.steps.values().map(|step| step.reach).max().unwrap_or(0)
    }
}
