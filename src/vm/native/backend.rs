//! Runs whole slices on a [`Jit`], with and without a debugger.
//!
//! Native code has no checks for a debugger. An image can still run if it contains no breakpoint,
//! because it exits before any instruction that it lacks. Any other probe uses the interpreter.

use std::collections::VecDeque;

use super::fallback::{BreakpointFallback, PlainFallback};
use super::guest::Guest;
use super::jit::Jit;
use crate::vm::backend::Backend;
use crate::vm::int::Int;
use crate::vm::probe::{Hit, Probe};
use crate::vm::slice::{self, Meter, Stop};
use crate::vm::stop_filter::RegisterUse;

impl<G: Guest> Backend<G> for Jit<G> {
    #[inline]
    fn skips_slice(&self, meter: &Meter) -> bool {
        self.cooldown > meter.work_left()
    }

    #[inline]
    fn count_skipped_slice(&mut self, meter: &Meter) {
        self.count_cooldown(meter.steps, meter.work, true);
    }

    fn invalidate(&mut self) {
        self.drop_image_if(|_| true);
    }

    fn run(&mut self, guest: &mut G, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop {
        slice::run(guest, meter, input, |guest, meter, input| {
            self.advance(guest, meter, input, &PlainFallback)
        })
    }

    fn run_probed(
        &mut self,
        guest: &mut G,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        let Some(filter) = probe.has_only_breakpoints().then(|| probe.filter()).flatten() else {
            self.invalidate();
            return slice::run_probed(guest, meter, input, probe);
        };
        let fallback = &BreakpointFallback { breakpoints: &probe.breakpoints, filter };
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
