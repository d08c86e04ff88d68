//! Whole slices, with and without a debugger.
//!
//! Native code looks out for nothing. It can still run under breakpoints, as long as none of them
//! is in it: it then stops before each, as it does before any instruction that it lacks.

use std::collections::VecDeque;

use super::fallback::{BreakpointFallback, PlainFallback};
use super::guest::Guest;
use super::jit::Jit;
use crate::vm::int::Int;
use crate::vm::probe::{Hit, Probe};
use crate::vm::slice::{self, Meter, Stop};
use crate::vm::stop_filter::RegisterUse;

impl Jit {
    #[inline]
    pub(in crate::vm) fn rests_through(&self, meter: &Meter) -> bool {
        self.cooldown() > meter.work_left()
    }

    #[inline]
    pub(in crate::vm) fn note_rest(&mut self, meter: &Meter) {
        self.count_cooldown(meter.steps, meter.work, true);
    }

    pub(in crate::vm) fn drop_image(&mut self) {
        self.drop_image_if(|_| true);
    }

    pub(in crate::vm) fn run_guest(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
    ) -> Stop {
        slice::run(guest, meter, input, |guest, meter, input| {
            self.advance(guest, meter, input, &PlainFallback)
        })
    }

    pub(in crate::vm) fn run_guest_probed(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        let Some(filter) = probe.has_only_breakpoints().then(|| probe.filter()).flatten() else {
            self.drop_image();
            return slice::run_probed(guest, meter, input, probe);
        };
        self.run_to_breakpoint(
            guest,
            meter,
            input,
            &BreakpointFallback { breakpoints: &probe.breakpoints, filter },
        )
    }

    fn run_to_breakpoint(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &BreakpointFallback,
    ) -> (Stop, Option<Hit>) {
        guest.set_stops(fallback.breakpoints, RegisterUse::NONE);
        self.drop_image_if(|image| image.contains_any(fallback.breakpoints));
        while meter.fuel() > 0 {
            let stop = self.advance(guest, meter, input, fallback);
            let ran = matches!(stop, None | Some(Stop::Output(_)));
            let hit = fallback.breakpoints.get(&guest.pc()).filter(|_| ran);
            if stop.is_some() || hit.is_some() {
                return (stop.unwrap_or(Stop::Budget), hit.copied().map(Hit::Breakpoint));
            }
        }
        (slice::out_of_fuel(guest, input), None)
    }
}
