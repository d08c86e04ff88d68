//! What the debugger follows in a run. With nothing set, it costs the machines nothing.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::condition::Condition;
use crate::device::Rack;
use crate::vm::{HeatMap, Hit, Int, Machine, Probe, Stop};

const MOST_OUTPUTS: usize = 256;

/// Breakpoints, watchpoints and the heat map, on one machine or on all.
#[derive(Clone, Default)]
pub(crate) struct Monitor {
    pub(crate) probe: Probe,
    /// Of those breakpoints that have one.
    pub(crate) conditions: BTreeMap<u64, Condition>,
    pub(crate) machine: Option<usize>,
    pub(crate) trace: Option<Trace>,
    /// The steps of the run that the machine took, if they are wanted.
    pub(crate) stretches: Option<Vec<Range<u64>>>,
}

impl Monitor {
    pub(crate) fn probe_for(&mut self, machine: usize) -> Option<&mut Probe> {
        let is_followed =
            !self.probe.is_idle() && self.machine.is_none_or(|chosen| chosen == machine);
        is_followed.then_some(&mut self.probe)
    }

    /// Whether a hit counts, which one on a breakpoint does only if its condition holds.
    pub(crate) fn heeds(&self, hit: Hit, machine: &Machine) -> bool {
        let Hit::Breakpoint(address) = hit else { return true };
        self.conditions.get(&address).is_none_or(|condition| condition.holds(machine))
    }

    /// One with the same stops, that follows nothing else.
    pub(crate) fn stops_alone(&self) -> Self {
        let probe = Probe { heat: None, ..self.probe.clone() };
        Self { probe, trace: None, ..self.clone() }
    }

    /// The index of the machine under inspection: the chosen one, or else the one that runs next.
    pub(crate) fn inspected(&self, rack: &Rack) -> usize {
        self.machine.filter(|&chosen| chosen < rack.machines().len()).unwrap_or(rack.active())
    }

    /// The heat map, made anew if memory has outgrown it.
    pub(crate) fn heat(&mut self, rack: &Rack) -> &mut HeatMap {
        let extent =
            rack.machines().iter().map(|machine| machine.extent()).max().unwrap_or(0).max(1);
        let heat = &mut self.probe.heat;
        heat.take_if(|heat| heat.cells_per_bucket() * (heat.buckets().len() as u64) < extent);
        heat.get_or_insert_with(|| HeatMap::new(extent))
    }

    /// Hears that a machine ran `ran` instructions, which brought the run's count to `steps`.
    pub(crate) fn note(&mut self, machine: usize, stop: &Stop, ran: u64, steps: u64) {
        if let Some(stretches) = self.stretches.as_mut().filter(|_| self.machine == Some(machine)) {
            let joined = stretches.pop_if(|last| last.end == steps - ran);
            stretches.push(joined.map_or(steps - ran, |last| last.start)..steps);
        }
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
pub(crate) struct Trace {
    outputs: VecDeque<(usize, Int)>,
    /// The count of steps at the end of the stretch, or none after a jump in time.
    end: Option<u64>,
}

impl Trace {
    pub(crate) fn starting_at(steps: u64) -> Self {
        Self { outputs: VecDeque::new(), end: Some(steps) }
    }

    pub(crate) fn leads_to(&self, steps: u64) -> bool {
        self.end == Some(steps)
    }

    pub(crate) fn outputs_of(&self, machine: usize) -> impl Iterator<Item = Int> {
        self.outputs
            .iter()
            .filter(move |(from, _)| *from == machine)
            .map(|(_, value)| value.clone())
    }
}
