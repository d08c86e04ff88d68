//! Running a processor for a budget, with or without a debugger looking on.

use std::collections::{BTreeSet, VecDeque};

use super::probe::Access;
use super::{Fault, Hit, Int, Probe};

/// Why a machine stopped running.
///
/// `Input`, `Halted` and `Fault` take no step and leave the machine on the instruction that caused
/// them, so running again gives the same answer until an input or an edit changes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It has used up its budget.
    Budget,
    /// It needs an input, and none is queued.
    Input,
    /// It has just written this value.
    Output(Int),
    /// It has ended.
    Halted,
    /// Its next instruction cannot run.
    Fault(Fault),
}

/// How far one slice may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    /// Instructions as the guest counts them: a memoised call counts all that it stands for.
    /// `u64::MAX` means no limit.
    pub steps: u64,
    /// Real effort, in units of one instruction at full speed. The first instruction always runs.
    pub work: u64,
}

/// How a slice ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub stop: Stop,
    /// The effort spent. One costly instruction can take it past the budget.
    pub work: u64,
    pub hit: Option<Hit>,
}

/// The extra work of an instruction that runs on its own, outside a fast back end.
pub(super) const SINGLE_STEP_WORK: u64 = 12;

/// Counts a slice's steps and work against its budget.
pub(super) struct Meter {
    /// Steps in this slice. The count saturates, as a memoised call can stand for any number.
    pub steps: u64,
    pub work: u64,
    budget: Budget,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { steps: 0, work: 0, budget: Budget { work: budget.work.max(1), ..budget } }
    }

    /// `u64::MAX` if there is no limit.
    #[inline]
    pub fn steps_left(&self) -> u64 {
        match self.budget.steps {
            u64::MAX => u64::MAX,
            limit => limit - self.steps,
        }
    }

    /// How many plain instructions may still run.
    #[inline]
    pub fn fuel(&self) -> u64 {
        self.steps_left().min(self.budget.work.saturating_sub(self.work))
    }

    /// Counts plain instructions.
    #[inline]
    pub fn count(&mut self, instructions: u64) {
        self.skip(instructions);
        self.charge(instructions);
    }

    /// Counts steps that took no effort.
    #[inline]
    pub fn skip(&mut self, steps: u64) {
        self.steps = self.steps.saturating_add(steps);
    }

    /// Counts effort that is not a step.
    #[inline]
    pub fn charge(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }
}

/// What a slice needs of an instruction set. `advance` and `step` are only called with fuel left.
pub(super) trait Processor {
    /// Runs as many instructions as is convenient, within the meter's fuel.
    fn advance(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop>;

    /// Runs one instruction, or one whole call that is known to touch no memory or breakpoint.
    fn step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop>;

    /// `Halted` or `Input` if the next instruction is of that kind.
    fn waits_for(&self) -> Option<Stop>;

    /// The cells that the next instruction would touch.
    fn next_access(&self) -> Access;

    fn pc(&self) -> u64;

    /// Announces, before each slice, the addresses that `step` must not pass over.
    fn expect_breakpoints(&mut self, _breakpoints: &BTreeSet<u64>) {}
}

/// Inlined, as a program that prints a lot makes a slice of every few instructions.
#[inline(always)]
pub(super) fn run(
    processor: &mut impl Processor,
    meter: &mut Meter,
    input: &mut VecDeque<Int>,
    probe: Option<&mut Probe>,
) -> (Stop, Option<Hit>) {
    if let Some(probe) = probe {
        return run_probed(processor, meter, input, probe);
    }
    processor.expect_breakpoints(const { &BTreeSet::new() });
    while meter.fuel() > 0 {
        if let Some(stop) = processor.advance(meter, input) {
            return (stop, None);
        }
    }
    (out_of_fuel(processor, input), None)
}

#[inline(never)]
fn run_probed(
    processor: &mut impl Processor,
    meter: &mut Meter,
    input: &mut VecDeque<Int>,
    probe: &mut Probe,
) -> (Stop, Option<Hit>) {
    processor.expect_breakpoints(&probe.breakpoints);
    let follows_memory = probe.follows_memory();
    while meter.fuel() > 0 {
        let from = processor.pc();
        let access = if follows_memory { processor.next_access() } else { Access::default() };
        let stop = processor.step(meter, input);
        meter.charge(SINGLE_STEP_WORK);
        let ran = matches!(stop, None | Some(Stop::Output(_)));
        let hit = if ran { probe.observe(from, &access, processor.pc()) } else { None };
        match stop {
            Some(stop) => return (stop, hit),
            None if hit.is_some() => return (Stop::Budget, hit),
            None => {}
        }
    }
    (out_of_fuel(processor, input), None)
}

fn out_of_fuel(processor: &impl Processor, input: &VecDeque<Int>) -> Stop {
    let waiting = processor.waits_for().filter(|stop| *stop != Stop::Input || input.is_empty());
    waiting.unwrap_or(Stop::Budget)
}
