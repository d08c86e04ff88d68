//! Runs a copy of a machine under a budget, to see what the machine would do.

use super::Bus;
use crate::vm::{Budget, Int, Machine, Stop};

/// Covers a program that computes before it prints, and takes a few hundredths of a second.
pub(super) const TRIAL_WORK: u64 = 20_000_000;
pub(super) const REPLY_WORK: u64 = 2_000_000;
const MAX_OUTPUTS: usize = 1 << 16;
/// How much memory a copy may add to what it started with.
const MEMORY_ALLOWANCE: u64 = 64 << 20;

/// A copy of a machine that has run until it waited, ended or used up its budget.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub(crate) machine: Machine,
    /// The values that it wrote. A value past 64 bits reads as `i64::MAX`.
    pub(crate) outputs: Vec<i64>,
    pub(crate) stop: Stop,
    pub(crate) work: u64,
}

impl Trial {
    /// Runs a copy with no further input.
    pub(crate) fn from_start(machine: &Machine) -> Self {
        Self::from_start_within(machine, TRIAL_WORK)
    }

    pub(super) fn from_start_within(machine: &Machine, max_work: u64) -> Self {
        Self::run(trial_copy(machine), max_work)
    }

    /// Types a line into a copy of a machine, and runs it until it has answered.
    pub(super) fn of_line(mut copy: Machine, line: &str, max_work: u64) -> Self {
        for byte in line.bytes().chain([b'\n']) {
            copy.push_input(i64::from(byte).into());
        }
        Self::run(copy, max_work)
    }

    /// Runs a further copy with `inputs`, and leaves this one as it is.
    pub(crate) fn given(&self, inputs: &[i64]) -> Self {
        self.given_within(inputs, REPLY_WORK)
    }

    pub(super) fn given_within(&self, inputs: &[i64], max_work: u64) -> Self {
        let mut machine = self.machine.clone();
        for &input in inputs {
            machine.push_input(input.into());
        }
        Self::run(machine, max_work)
    }

    fn run(machine: Machine, max_work: u64) -> Self {
        let mut trial = Self::of(machine);
        trial.run_up_to(max_work);
        trial
    }

    /// A copy that has not run yet.
    pub(super) fn begin(machine: &Machine) -> Self {
        Self::of(trial_copy(machine))
    }

    fn of(machine: Machine) -> Self {
        Self { machine, outputs: Vec::new(), stop: Stop::Budget, work: 0 }
    }

    pub(super) fn can_continue(&self, max_work: u64) -> bool {
        self.stop == Stop::Budget && self.work < max_work && self.outputs.len() < MAX_OUTPUTS
    }

    /// Runs until the machine stops or the total work reaches `max_work`.
    pub(super) fn run_up_to(&mut self, max_work: u64) {
        while self.can_continue(max_work) {
            let budget = Budget { steps: max_work, work: max_work - self.work };
            let slice = self.machine.run_slice(budget, None);
            self.work += slice.work;
            match slice.stop {
                Stop::Output(value) => self.record_output(&value),
                stop => return self.stop = stop,
            }
        }
    }

    pub(super) fn record_output(&mut self, output: &Int) {
        self.outputs.push(output.to_i64().unwrap_or(i64::MAX));
    }

    pub(crate) fn waits(&self) -> bool {
        self.stop == Stop::Input
    }

    pub(crate) fn waits_silently(&self) -> bool {
        self.waits() && self.outputs.is_empty()
    }

    /// Whether it prints nothing until it has read at least two values.
    pub(crate) fn reads_twice_first(&self) -> bool {
        self.waits_silently() && self.given(&[0]).waits_silently()
    }

    pub(crate) fn halts(&self) -> bool {
        self.stop == Stop::Halted
    }

    /// The outputs that are bytes, as text.
    pub(crate) fn text(&self) -> String {
        let bytes: Vec<u8> =
            self.outputs.iter().filter_map(|&value| u8::try_from(value).ok()).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// A copy with a low memory limit. It runs equally far on a budget with any back end.
pub(crate) fn trial_copy(machine: &Machine) -> Machine {
    let mut copy = machine.clone();
    copy.set_memory_limit(2 * machine.footprint() as u64 + MEMORY_ALLOWANCE);
    copy.make_repeatable();
    copy
}

/// Changes cell 0 from 1 to 2 in a program that plays only with that change.
pub(crate) fn insert_coin(bus: &mut Bus) {
    if let Some(patched) = with_coin(bus.rack.machine()) {
        *bus.rack.machine_mut() = patched;
    }
}

pub(super) fn with_coin(machine: &Machine) -> Option<Machine> {
    if machine.read(0) != Int::from(1) || !Trial::from_start(machine).halts() {
        return None;
    }
    let mut patched = machine.clone();
    (patched.write(0, Int::from(2)).is_ok() && Trial::from_start(&patched).waits())
        .then_some(patched)
}
