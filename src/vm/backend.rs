//! The ways to run a processor.

use std::collections::VecDeque;

use super::core::{Core, on_core};
use super::int::Int;
#[cfg(native)]
use super::native::Jit;
use super::probe::{Hit, Probe};
use super::slice::{self, Meter, Processor, Stop};

/// The fastest back end that this build has.
#[cfg(native)]
pub(super) type Fastest = Jit;
#[cfg(not(native))]
pub(super) type Fastest = Interpreter;

/// Back ends differ in the work that they count, and in nothing else that a caller can see.
pub(super) trait Backend: Clone + Default {
    /// Whether it would leave all of this slice to the interpreter. A program that prints a lot has
    /// short slices, and a detour on each would show.
    fn skips_slice(&self, _meter: &Meter) -> bool {
        false
    }

    /// Hears what the interpreter did in such a slice.
    fn count_skipped_slice(&mut self, _meter: &Meter) {}

    /// Runs until the machine stops or the meter runs out.
    fn run(&mut self, core: &mut Core, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop;

    /// The same, or until the probe is hit.
    fn run_probed(
        &mut self,
        core: &mut Core,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>);

    /// Hears that something else is about to change the machine's memory or caches.
    fn invalidate(&mut self) {}
}

/// Each processor's own interpreter.
#[derive(Clone, Default)]
pub(super) struct Interpreter;

impl Backend for Interpreter {
    #[inline]
    fn run(&mut self, core: &mut Core, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop {
        on_core!(core, core => slice::run(&mut **core, meter, input, Processor::advance))
    }

    fn run_probed(
        &mut self,
        core: &mut Core,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        on_core!(core, core => slice::run_probed(&mut **core, meter, input, probe))
    }
}

#[cfg(native)]
impl Backend for Jit {
    #[inline]
    fn skips_slice(&self, meter: &Meter) -> bool {
        self.rests_through(meter)
    }

    #[inline]
    fn count_skipped_slice(&mut self, meter: &Meter) {
        self.note_rest(meter);
    }

    fn run(&mut self, core: &mut Core, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop {
        on_core!(core, core => self.run_guest(&mut **core, meter, input))
    }

    fn run_probed(
        &mut self,
        core: &mut Core,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        on_core!(core, core => self.run_guest_probed(&mut **core, meter, input, probe))
    }

    fn invalidate(&mut self) {
        self.drop_image();
    }
}
