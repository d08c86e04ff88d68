//! The debugger's hold on a run. With nothing set, it costs the machines nothing.

use std::collections::VecDeque;

use crate::vm::{Int, Probe, Stop};

const MOST_OUTPUTS: usize = 256;

/// Breakpoints, watchpoints and the heat map, on one machine or on all.
#[derive(Clone, Default)]
pub(super) struct Tap {
    pub(super) probe: Probe,
    pub(super) machine: Option<usize>,
    pub(super) trace: Option<Trace>,
}

impl Tap {
    pub(super) fn probe_for(&mut self, machine: usize) -> Option<&mut Probe> {
        let Probe { breakpoints, watches, heat } = &self.probe;
        let idle = breakpoints.is_empty() && watches.is_empty() && heat.is_none();
        (!idle && self.machine.is_none_or(|chosen| chosen == machine)).then_some(&mut self.probe)
    }

    /// Hears that a machine ran `ran` instructions, which brought the run's count to `steps`.
    pub(super) fn note(&mut self, machine: usize, stop: &Stop, ran: u64, steps: u64) {
        let Some(trace) = &mut self.trace else { return };
        trace.end = trace.leads_to(steps - ran).then_some(steps);
        if let Stop::Output(value) = stop
            && self.machine.is_none_or(|chosen| chosen == machine)
        {
            if trace.outputs.len() == MOST_OUTPUTS {
                trace.outputs.pop_front();
            }
            trace.outputs.push_back((machine, value.clone()));
        }
    }
}

/// The latest outputs of an unbroken stretch of a run.
#[derive(Clone)]
pub(super) struct Trace {
    outputs: VecDeque<(usize, Int)>,
    /// The count of steps at the end of the stretch, or none after a jump in time.
    end: Option<u64>,
}

impl Trace {
    pub(super) fn starting_at(steps: u64) -> Self {
        Self { outputs: VecDeque::new(), end: Some(steps) }
    }

    pub(super) fn leads_to(&self, steps: u64) -> bool {
        self.end == Some(steps)
    }

    pub(super) fn outputs_of(&self, machine: usize) -> impl Iterator<Item = Int> {
        self.outputs
            .iter()
            .filter(move |(from, _)| *from == machine)
            .map(|(_, value)| value.clone())
    }
}
