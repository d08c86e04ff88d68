//! A region is a set of instructions that is compiled to one function with one entry point.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::execution_profile::InstructionWords;

/// The most instructions in a region.
pub(super) const MAX_OPS: usize = 128;

/// An instruction, with all that its native code may assume.
#[derive(Clone)]
pub(in crate::vm) struct Op {
    pub at: u64,
    pub words: InstructionWords,
    pub length: u64,
    /// By word, whether it is compiled in as a constant.
    pub folded: [bool; 4],
    /// By parameter, whether its cell may lie outside what its [`Addressing`](super::Addressing)
    /// assumes.
    pub needs_lookup: [bool; 3],
    /// One past the highest cell that it accesses with no bounds check, its own words included.
    pub fixed_end: u64,
    pub falls_through: bool,
    /// The known jump targets.
    pub targets: Vec<u64>,
    /// Whether it jumps to too many places to list.
    pub(super) is_megamorphic: bool,
}

impl Op {
    pub fn next(&self) -> u64 {
        self.at + self.length
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = u64> {
        self.falls_through.then_some(self.next()).into_iter().chain(self.targets.iter().copied())
    }

    /// The folded cells, with their values.
    pub(super) fn constants(&self) -> impl Iterator<Item = (u64, i64)> {
        (self.at..)
            .zip(self.words)
            .zip(self.folded)
            .filter_map(|(cell, folded)| folded.then_some(cell))
    }

    /// Whether `fresh`, which was planned from a later profile, still makes all of this op's
    /// assumptions.
    pub(super) fn assumes_no_more_than(&self, fresh: &Self) -> bool {
        let implies = |a: &[bool], b: &[bool]| a.iter().zip(b).all(|(&a, &b)| b || !a);
        implies(&self.folded, &fresh.folded) && implies(&fresh.needs_lookup, &self.needs_lookup)
    }
}

pub(in crate::vm) struct Region {
    pub entry: u64,
    pub ops: BTreeMap<u64, Op>,
    /// Whether the region holds every profiled instruction that is reachable from its entry.
    pub(super) closed: bool,
    /// Whether a cell may stand for a big value.
    pub any_big: bool,
}

impl Region {
    /// Collects the instructions reachable from `entry` by edges that `follows` allows, nearest
    /// first.
    pub(super) fn grow(
        entry: u64,
        any_big: bool,
        plan: impl Fn(u64) -> Option<Op>,
        follows: impl Fn(&Op, u64) -> bool,
    ) -> Self {
        let mut region = Self { entry, ops: BTreeMap::new(), closed: true, any_big };
        let mut queue = VecDeque::from([entry]);
        let mut refused = vec![];
        while let Some(at) = queue.pop_front() {
            if region.ops.contains_key(&at) {
                continue;
            }
            let Some(op) = plan(at) else { continue };
            if region.ops.len() == MAX_OPS {
                region.closed = false;
                break;
            }
            for to in op.successors() {
                match follows(&op, to) {
                    true if to == op.next() => queue.push_front(to),
                    true => queue.push_back(to),
                    false => refused.push(to),
                }
            }
            region.closed &= !op.is_megamorphic;
            region.ops.insert(at, op);
        }
        region.closed &= refused.iter().all(|to| region.ops.contains_key(to));
        region
    }

    /// Every pair of an instruction and a known successor, inside the region or not.
    pub(super) fn edges(&self) -> impl Iterator<Item = (u64, u64)> {
        self.ops.values().flat_map(|op| op.successors().map(|to| (op.at, to)))
    }

    /// The instructions with several predecessors, and the entry.
    pub fn joins(&self) -> BTreeSet<u64> {
        let mut seen = BTreeSet::new();
        self.edges().map(|(_, to)| to).filter(|&to| !seen.insert(to)).chain([self.entry]).collect()
    }

    /// The entry and the targets of back edges. Every loop, even across regions, passes one of
    /// them.
    pub(super) fn fuel_checks(&self) -> BTreeSet<u64> {
        let (mut fuel_checks, mut seen) =
            (BTreeSet::from([self.entry]), BTreeSet::from([self.entry]));
        let mut path = vec![(self.entry, self.ops[&self.entry].successors())];
        while let Some((_, successors)) = path.last_mut() {
            match successors.next() {
                None => drop(path.pop()),
                Some(to) if path.iter().any(|&(at, _)| at == to) => drop(fuel_checks.insert(to)),
                Some(to) if seen.insert(to) => {
                    path.extend(self.ops.get(&to).map(|op| (to, op.successors())));
                }
                Some(_) => {}
            }
        }
        fuel_checks
    }

    pub(super) fn fixed_end(&self) -> u64 {
        self.ops.values().map(|op| op.fixed_end).max().unwrap_or(0)
    }
}
