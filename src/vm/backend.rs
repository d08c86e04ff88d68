//! The ways to run a processor.

use std::collections::VecDeque;
use std::marker::PhantomData;

use super::int::Int;
use super::probe::{Hit, Probe};
use super::slice::{self, Meter, Processor, Stop};

/// The fastest back end that this build has.
#[cfg(native)]
pub(super) type Fastest<P> = super::native::Jit<P>;
#[cfg(not(native))]
pub(super) type Fastest<P> = Interpreter<P>;

/// Back ends differ in the work that they count, and in nothing else that a caller can see.
pub(super) trait Backend<P> {
    /// Whether the interpreter should run this whole slice directly. A program that prints a lot has
    /// short slices, so the cost of entering the back end for each would be noticeable.
    fn skips_slice(&self, _meter: &Meter) -> bool {
        false
    }

    /// Called after the interpreter has run a slice that this back end skipped.
    fn count_skipped_slice(&mut self, _meter: &Meter) {}

    /// Runs until the processor stops or the meter runs out.
    fn run(&mut self, processor: &mut P, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop;

    /// Like `run`, but also stops when the probe is hit.
    fn run_probed(
        &mut self,
        processor: &mut P,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>);

    /// Must be called before anything else changes the processor's memory or caches.
    fn invalidate(&mut self) {}
}

/// Runs one slice on `backend`, or on the interpreter if there is none.
#[inline(always)]
pub(super) fn run<P: Processor>(
    backend: &mut Option<impl Backend<P>>,
    processor: &mut P,
    meter: &mut Meter,
    input: &mut VecDeque<Int>,
    probe: Option<&mut Probe>,
) -> (Stop, Option<Hit>) {
    match (probe, backend) {
        (None, Some(backend)) if !backend.skips_slice(meter) => {
            (backend.run(processor, meter, input), None)
        }
        (None, backend) => {
            let stop = Interpreter::default().run(processor, meter, input);
            if let Some(backend) = backend {
                backend.count_skipped_slice(meter);
            }
            (stop, None)
        }
        (Some(probe), Some(backend)) => backend.run_probed(processor, meter, input, probe),
        (Some(probe), None) => slice::run_probed(processor, meter, input, probe),
    }
}

/// The processor's own interpreter.
#[derive(Clone)]
pub(super) struct Interpreter<P>(PhantomData<P>);

impl<P> Default for Interpreter<P> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<P: Processor> Backend<P> for Interpreter<P> {
    #[inline]
    fn run(&mut self, processor: &mut P, meter: &mut Meter, input: &mut VecDeque<Int>) -> Stop {
        slice::run(processor, meter, input, Processor::advance)
    }

    fn run_probed(
        &mut self,
        processor: &mut P,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        probe: &mut Probe,
    ) -> (Stop, Option<Hit>) {
        slice::run_probed(processor, meter, input, probe)
    }
}
