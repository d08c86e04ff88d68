//! Whole slices, with and without a debugger.
//!
//! Native code looks out for nothing. It can still run under breakpoints, as long as none of them
//! is in it: it then stops before each, as it does before any instruction that it lacks.

use std::collections::VecDeque;

use super::fallback::{Fenced, Unfenced};
use super::governor::Native;
use super::guest::Guest;
use crate::vm::fence::RegisterUse;
use crate::vm::int::Int;
use crate::vm::probe::{Hit, Probe};
use crate::vm::slice::{self, Meter, Stop};

impl Native {
    #[inline]
    pub(in crate::vm) fn rests_through(&self, meter: &Meter) -> bool {
        self.rest() > meter.work_left()
    }

    #[inline]
    pub(in crate::vm) fn note_rest(&mut self, meter: &Meter) {
        self.count_rest(meter.steps, meter.work, true);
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
            self.advance(guest, meter, input, &Unfenced)
        })
    }

    pub(in crate::vm) fn run_guest_probed(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        let Some(fence) = probe.has_only_breakpoints().then(|| probe.fence()).flatten() else {
            self.drop_image();
            return slice::run_probed(guest, meter, input, probe);
        };
        self.run_to_breakpoint(
            guest,
            meter,
            input,
            &Fenced { breakpoints: &probe.breakpoints, fence },
        )
    }

    fn run_to_breakpoint(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fenced: &Fenced,
    ) -> (Stop, Option<Hit>) {
        guest.expect_stops(fenced.breakpoints, RegisterUse::NONE);
        self.drop_image_if(|image| image.runs_any(fenced.breakpoints));
        while meter.fuel() > 0 {
            let stop = self.advance(guest, meter, input, fenced);
            let ran = matches!(stop, None | Some(Stop::Output(_)));
            let hit = fenced.breakpoints.get(&guest.pc()).filter(|_| ran);
            if stop.is_some() || hit.is_some() {
                return (stop.unwrap_or(Stop::Budget), hit.copied().map(Hit::Breakpoint));
            }
        }
        (slice::out_of_fuel(guest, input), None)
    }
}
