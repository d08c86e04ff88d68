//! A slice is one run of a processor for a [`Budget`], with or without a debugger's probe.

use std::collections::{BTreeSet, VecDeque};

use super::error::Fault;
use super::int::Int;
use super::probe::{Hit, Lookahead, Probe};
use super::stop_filter::{RegisterUse, StopFilter};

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
    /// Guest instructions. A memoised call counts every instruction that it skips. `u64::MAX` means
    /// no limit.
    pub steps: u64,
    /// Host time, in units of one interpreted instruction. The first instruction always runs. The
    /// steps that it allows depend on caches and timing, unless the machine was made repeatable.
    pub work: u64,
}

/// How a slice ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub stop: Stop,
    /// One costly instruction can take this past the budget.
    pub work: u64,
    pub hit: Option<Hit>,
}

/// The extra work of an instruction that runs on its own, outside the interpreter.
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
        self.steps_left().min(self.work_left())
    }

    #[inline]
    pub fn work_left(&self) -> u64 {
        self.budget.work.saturating_sub(self.work)
    }

    /// Runs `action` with at most `work` left.
    #[cfg(native)]
    #[inline(always)]
    pub fn with_work_limit<T>(&mut self, work: u64, action: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.budget.work;
        self.budget.work = whole.min(self.work.saturating_add(work));
        let result = action(self);
        self.budget.work = whole;
        result
    }

    /// Adds one step and one unit of work for each instruction.
    #[inline]
    pub fn add_instructions(&mut self, instructions: u64) {
        self.add_steps(instructions);
        self.add_work(instructions);
    }

    #[inline]
    pub fn add_steps(&mut self, steps: u64) {
        self.steps = self.steps.saturating_add(steps);
    }

    #[inline]
    pub fn add_work(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }
}

/// What a slice needs of an instruction set. `advance` and `step` are only called with fuel left.
pub(super) trait Processor: Lookahead {
    /// Runs one or more instructions within the meter's fuel, or returns why it cannot.
    fn advance(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop>;

    /// Runs one instruction, or one whole call that is known to touch no memory or breakpoint.
    fn step(&mut self, meter: &mut Meter, input: &mut VecDeque<Int>) -> Option<Stop>;

    /// Runs zero or more instructions. It returns before any that matches `filter` or would stop.
    fn run_filtered(&mut self, meter: &mut Meter, filter: &StopFilter);

    /// `Halted` or `Input` if the next instruction is of that kind.
    fn blocked_on(&self) -> Option<Stop>;

    /// Called before each slice, with the addresses and register uses that `step` must not skip.
    fn set_stops(&mut self, _breakpoints: &BTreeSet<u64>, _registers: RegisterUse) {}
}

/// Inlined, as a program that prints a lot makes a slice of every few instructions.
#[inline(always)]
pub(super) fn run<P: Processor>(
    processor: &mut P,
    meter: &mut Meter,
    input: &mut VecDeque<Int>,
    mut advance: impl FnMut(&mut P, &mut Meter, &mut VecDeque<Int>) -> Option<Stop>,
) -> Stop {
    processor.set_stops(const { &BTreeSet::new() }, RegisterUse::NONE);
    while meter.fuel() > 0 {
        if let Some(stop) = advance(processor, meter, input) {
            return stop;
        }
    }
    out_of_fuel(processor, input)
}

#[inline(never)]
pub(super) fn run_probed(
    processor: &mut impl Processor,
    meter: &mut Meter,
    input: &mut VecDeque<Int>,
    probe: &mut Probe,
) -> (Stop, Option<Hit>) {
    processor.set_stops(&probe.breakpoints, probe.registers);
    let filter = probe.filter();
    while meter.fuel() > 0 {
        let (mut preview, before) = (probe.preview(processor), meter.steps);
        let stop = processor.step(meter, input);
        meter.add_work(SINGLE_STEP_WORK);
        if meter.steps - before != 1 {
            // A call that was skipped has returned already.
            preview.depth_change = 0;
        }
        let ran = matches!(stop, None | Some(Stop::Output(_)));
        let hit = if ran { probe.observe(&preview, processor) } else { None };
        match stop {
            Some(stop) => return (stop, hit),
            None if hit.is_some() => return (Stop::Budget, hit),
            None => {}
        }
        if let Some(filter) = &filter {
            processor.run_filtered(meter, filter);
            if let Some(hit) = probe.check_next(processor) {
                return (Stop::Budget, Some(hit));
            }
        }
    }
    (out_of_fuel(processor, input), None)
}

pub(super) fn out_of_fuel(processor: &impl Processor, input: &VecDeque<Int>) -> Stop {
    let waiting = processor.blocked_on().filter(|stop| *stop != Stop::Input || input.is_empty());
    waiting.unwrap_or(Stop::Budget)
}
