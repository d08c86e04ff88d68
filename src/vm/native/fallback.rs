//! How a [`Jit`](super::Jit) runs the interpreter, with or without breakpoints.

use std::collections::{BTreeSet, VecDeque};

use crate::vm::int::Int;
use crate::vm::slice::{Meter, Processor, SINGLE_STEP_WORK, Stop};
use crate::vm::stop_filter::StopFilter;

pub(super) trait Fallback {
    /// Both native code and the interpreter must stop before these addresses.
    fn breakpoints(&self) -> &BTreeSet<u64>;

    /// Runs at least one instruction, or returns why it cannot.
    fn advance(
        &self,
        guest: &mut impl Processor,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Option<Stop>;
}

pub(super) struct PlainFallback;

impl Fallback for PlainFallback {
    fn breakpoints(&self) -> &BTreeSet<u64> {
        const { &BTreeSet::new() }
    }

    #[inline(always)]
    fn advance(
        &self,
        guest: &mut impl Processor,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Option<Stop> {
        guest.advance(meter, input)
    }
}

pub(super) struct BreakpointFallback<'a> {
    pub breakpoints: &'a BTreeSet<u64>,
    pub filter: StopFilter,
}

impl Fallback for BreakpointFallback<'_> {
    fn breakpoints(&self) -> &BTreeSet<u64> {
        self.breakpoints
    }

    fn advance(
        &self,
        guest: &mut impl Processor,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Option<Stop> {
        let stop = guest.step(meter, input);
        meter.add_work(SINGLE_STEP_WORK);
        if stop.is_none() {
            // This runs nothing if the step has come to a breakpoint.
            guest.run_filtered(meter, &self.filter);
        }
        stop
    }
}
