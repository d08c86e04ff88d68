//! Runs a copy of a machine under a budget, to see what the machine would do.

use super::Bus;
use crate::vm::{Budget, Int, Machine, Stop};

/// Enough for a program that computes before it prints, and still only a few hundredths of a
/// second.
pub(super) const OPENING_WORK: u64 = 20_000_000;
pub(super) const REPLY_WORK: u64 = 2_000_000;
const MOST_OUTPUTS: usize = 1 << 16;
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
    pub(crate) fn open(machine: &Machine) -> Self {
        Self::open_within(machine, OPENING_WORK)
    }

    pub(super) fn open_within(machine: &Machine, most_work: u64) -> Self {
        Self::run(disposable(machine), most_work)
    }

    /// Types a line into a copy of a machine, and runs it until it has answered.
    pub(super) fn of_line(mut copy: Machine, line: &str, most_work: u64) -> Self {
        line.bytes().chain([b'\n']).for_each(|byte| copy.push_input(i64::from(byte).into()));
        Self::run(copy, most_work)
    }

    /// Runs a further copy with `inputs`, and leaves this one as it is.
    pub(crate) fn given(&self, inputs: &[i64]) -> Self {
        self.given_within(inputs, REPLY_WORK)
    }

    pub(super) fn given_within(&self, inputs: &[i64], most_work: u64) -> Self {
        let mut machine = self.machine.clone();
        inputs.iter().for_each(|&input| machine.push_input(input.into()));
        Self::run(machine, most_work)
    }

    fn run(machine: Machine, most_work: u64) -> Self {
        let mut trial = Self::of(machine);
        trial.go_on(most_work);
        trial
    }

    /// A copy that has not run yet.
    pub(super) fn begin(machine: &Machine) -> Self {
        Self::of(disposable(machine))
    }

    fn of(machine: Machine) -> Self {
        Self { machine, outputs: Vec::new(), stop: Stop::Budget, work: 0 }
    }

    pub(super) fn can_go_on(&self, most_work: u64) -> bool {
        self.stop == Stop::Budget && self.work < most_work && self.outputs.len() < MOST_OUTPUTS
    }

    /// Runs until it stops, or its work in all comes to `most_work`.
    pub(super) fn go_on(&mut self, most_work: u64) {
        while self.can_go_on(most_work) {
            let budget = Budget { steps: most_work, work: most_work - self.work };
            let slice = self.machine.run_slice(budget, None);
            self.work += slice.work;
            match slice.stop {
                Stop::Output(value) => self.note(&value),
                stop => return self.stop = stop,
            }
        }
    }

    pub(super) fn note(&mut self, output: &Int) {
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

/// A copy with a low memory limit, which gets equally far on a budget whatever the back end.
pub(crate) fn disposable(machine: &Machine) -> Machine {
    let mut copy = machine.clone();
    copy.set_memory_limit(2 * machine.footprint() as u64 + MEMORY_ALLOWANCE);
    copy.make_repeatable();
    copy
}

/// Changes cell 0 from 1 to 2 in a program that plays only with that change.
pub(crate) fn insert_coin(bus: &mut Bus) {
    if let Some(paid) = with_coin(bus.rack.machine()) {
        *bus.rack.machine_mut() = paid;
    }
}

pub(super) fn with_coin(machine: &Machine) -> Option<Machine> {
    if machine.read(0) != Int::from(1) || !Trial::open(machine).halts() {
        return None;
    }
    let mut paid = machine.clone();
    (paid.write(0, Int::from(2)).is_ok() && Trial::open(&paid).waits()).then_some(paid)
}
