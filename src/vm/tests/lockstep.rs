//! Runs a machine in random slices beside a naive interpreter, and compares them after each.

use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::{collection, option};

use super::*;
use crate::vm::slice::Slice;

/// What one instruction of a naive interpreter did. The last three change nothing.
#[derive(Debug, PartialEq)]
pub enum StepResult {
    Ran,
    Wrote(u64),
    Output(Int),
    Input,
    Halted,
    Fault,
}

pub trait Reference {
    fn step(&mut self, input: &mut VecDeque<Int>) -> StepResult;
    fn pc(&self) -> u64;
    fn set_pc(&mut self, pc: u64);
    /// Those other than the program counter.
    fn registers(&self) -> Vec<Int>;
    fn nonzero_cells(&self) -> Vec<(u64, Int)>;

    fn stack(&self) -> &[u16] {
        &[]
    }

    /// Whether the numbers have grown too large for a quick test.
    fn has_huge_numbers(&self) -> bool {
        false
    }
}

/// How to run one slice.
#[derive(Clone, Copy, Debug)]
pub struct SlicePlan {
    budget: Budget,
    /// A breakpoint as an index into `starts`, an optional watched cell, and whether to count heat,
    /// which forces single steps.
    probe: Option<(usize, Option<u64>, bool)>,
    memoise: bool,
}

impl SlicePlan {
    #[cfg(native)]
    pub fn plain(steps: u64) -> Self {
        Self { budget: Budget { steps, work: u64::MAX }, probe: None, memoise: true }
    }
}

/// Plans for slices of at most `longest` steps. [`compare`] cycles through them.
pub fn plans(longest: u64) -> impl Strategy<Value = Vec<SlicePlan>> {
    let steps = prop_oneof![0..4_u64, 0..longest, Just(longest)];
    let work = prop_oneof![1 => 0..200_u64, 4 => Just(100_000)];
    let probe = (0..64_usize, option::of(0..200_u64), prop::bool::weighted(0.2));
    let probe = option::weighted(0.35, probe);
    let plan = (steps, work, probe, prop::bool::weighted(0.9)).prop_map(
        |(steps, work, probe, memoise)| SlicePlan {
            budget: Budget { steps, work },
            probe,
            memoise,
        },
    );
    collection::vec(plan, 1..6)
}

/// What a comparison covered, so that a test can tell that its programs were worth running.
#[derive(Default)]
pub struct Coverage {
    /// Steps in slices that took little more work than steps.
    pub fast: u64,
    /// Steps beyond their slices' work, which only the memoiser can have done.
    pub skipped: u64,
}

/// `starts` are addresses of instructions. A program that halts or faults is restarted at one of
/// them, so that even a random program runs for long.
pub fn compare(
    machine: &mut Machine,
    reference: &mut impl Reference,
    starts: &[u64],
    inputs: &[Int],
    plans: &[SlicePlan],
) -> Coverage {
    let start = |index: usize| starts[index % starts.len()];
    let (mut input, mut coverage) = (VecDeque::new(), Coverage::default());
    for (turn, plan) in plans.iter().cycle().take(60).enumerate() {
        let mut probe = plan.probe.map(|(breakpoint, watch, heat)| Probe {
            breakpoints: [start(breakpoint)].into(),
            watches: watch.into_iter().collect(),
            heat: heat.then(|| HeatMap::new(1)),
            ..Probe::default()
        });
        machine.set_memoise(plan.memoise);
        let before = machine.steps();
        let slice = machine.run_slice(plan.budget, probe.as_mut());
        let steps = machine.steps() - before;
        assert!(steps <= plan.budget.steps);
        follow(reference, &mut input, steps, &slice, &probe.unwrap_or_default());
        assert_same(machine, reference);
        assert_eq!(*machine.pending_input(), input);

        coverage.fast += if slice.work < 2 * steps { steps } else { 0 };
        coverage.skipped += steps.saturating_sub(slice.work);
        match slice.stop {
            Stop::Budget => {
                let spent = steps == plan.budget.steps || slice.work >= plan.budget.work.max(1);
                assert!(spent || slice.hit.is_some(), "the slice ended early");
            }
            Stop::Output(_) => {}
            Stop::Input => {
                for value in inputs {
                    machine.push_input(value.clone());
                    input.push_back(value.clone());
                }
            }
            Stop::Halted | Stop::Fault(_) => {
                machine.set_register("pc", Int::from_u64(start(turn))).unwrap();
                reference.set_pc(start(turn));
            }
        }
        if reference.has_huge_numbers() {
            break;
        }
    }
    assert_eq!(machine.nonzero_cells().collect::<Vec<_>>(), reference.nonzero_cells());
    coverage
}

/// Compares all but the memory, which takes longer.
pub fn assert_same(machine: &Machine, reference: &impl Reference) {
    let registers: Vec<Int> = machine.registers().into_iter().map(|(_, value)| value).collect();
    assert_eq!((machine.pc(), &registers[1..]), (reference.pc(), &reference.registers()[..]));
    assert_eq!(machine.stack(), reference.stack());
}

/// Runs the reference for a slice's steps, and checks that it stops there for the same reason.
pub fn follow(
    reference: &mut impl Reference,
    input: &mut VecDeque<Int>,
    steps: u64,
    slice: &Slice,
    probe: &Probe,
) {
    let (mut printed, mut hit) = (None, None);
    for _ in 0..steps {
        assert_eq!((&printed, hit), (&None, None), "the slice ran past its end");
        match reference.step(input) {
            StepResult::Wrote(cell) if probe.watches.contains(&cell) => {
                hit = Some(Hit::Watch(cell))
            }
            StepResult::Ran | StepResult::Wrote(_) => {}
            StepResult::Output(value) => printed = Some(value),
            stuck => panic!("the slice ran past {stuck:?} at {}", reference.pc()),
        }
        hit = hit.or(probe.breakpoints.get(&reference.pc()).copied().map(Hit::Breakpoint));
    }
    assert_eq!(slice.hit, hit);
    match (&slice.stop, printed) {
        (stop, Some(value)) => assert_eq!(*stop, Stop::Output(value)),
        (Stop::Output(value), None) => panic!("{value} was never printed"),
        (Stop::Budget, None) => {}
        (Stop::Input, None) => assert_eq!(reference.step(input), StepResult::Input),
        (Stop::Halted, None) => assert_eq!(reference.step(input), StepResult::Halted),
        (Stop::Fault(fault), None) => {
            assert_eq!(
                (reference.step(input), reference.pc()),
                (StepResult::Fault, fault.address()),
                "{fault}"
            );
        }
    }
}
