//! The debugger's hooks in a run. With none set, the machines run at full speed.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::condition::Condition;
use crate::device::Rack;
use crate::runtime::trace::Tracer;
use crate::vm::{HeatMap, Hit, Int, Machine, Probe, Stop};

const MAX_OUTPUTS: usize = 256;

/// Breakpoints, watchpoints and the heat map, on one machine or on all.
#[derive(Default)]
pub(crate) struct Monitor {
    pub(crate) probe: Probe,
    /// The conditions of the conditional breakpoints, by address.
    pub(crate) conditions: BTreeMap<u64, Condition>,
    pub(crate) machine: Option<usize>,
    pub(crate) recent: Option<RecentOutput>,
    pub(crate) tracer: Tracer,
    /// If `Some`, collects the ranges of steps that `machine` ran.
    pub(crate) step_ranges: Option<Vec<Range<u64>>>,
}

impl Monitor {
    pub(crate) fn probe_for(&mut self, machine: usize) -> Option<&mut Probe> {
        (!self.probe.is_idle() && self.follows(machine)).then_some(&mut self.probe)
    }

    pub(crate) fn traces(&self, machine: usize) -> bool {
        self.tracer.is_on() && self.follows(machine)
    }

    fn follows(&self, machine: usize) -> bool {
        self.machine.is_none_or(|chosen| chosen == machine)
    }

    /// False for a breakpoint whose condition does not hold.
    pub(crate) fn accepts(&self, hit: Hit, machine: &Machine) -> bool {
        let Hit::Breakpoint(address) = hit else { return true };
        self.conditions.get(&address).is_none_or(|condition| condition.holds(machine))
    }

    /// A copy with the breakpoints and watchpoints, but no heat map, output or tracer.
    pub(crate) fn breakpoints_only(&self) -> Self {
        let probe = Probe { heat: None, ..self.probe.clone() };
        let (conditions, step_ranges) = (self.conditions.clone(), self.step_ranges.clone());
        Self { probe, conditions, machine: self.machine, step_ranges, ..Self::default() }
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

    /// Records that a machine ran `ran` instructions, which brought the total to `steps`.
    pub(crate) fn record_slice(&mut self, machine: usize, stop: &Stop, ran: u64, steps: u64) {
        if let Some(step_ranges) =
            self.step_ranges.as_mut().filter(|_| self.machine == Some(machine))
        {
            let joined = step_ranges.pop_if(|last| last.end == steps - ran);
            step_ranges.push(joined.map_or(steps - ran, |last| last.start)..steps);
        }
        let Some(recent) = &mut self.recent else { return };
        recent.end = recent.leads_to(steps - ran).then_some(steps);
        if let Stop::Output(value) = stop
            && self.machine.is_none_or(|chosen| chosen == machine)
        {
            if recent.outputs.len() == MAX_OUTPUTS {
                recent.outputs.pop_front();
            }
            recent.outputs.push_back((machine, value.clone()));
        }
    }
}

/// The latest outputs since the last jump in time.
#[derive(Clone)]
pub(crate) struct RecentOutput {
    outputs: VecDeque<(usize, Int)>,
    /// The step that the record has reached, or `None` after a jump in time.
    end: Option<u64>,
}

impl RecentOutput {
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
