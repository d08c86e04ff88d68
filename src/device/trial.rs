//! Throw-away copies of a machine, run under a budget to see what it would do.

use super::Bus;
use crate::vm::{Budget, Int, Machine, Stop};

/// Enough for a program that thinks before it speaks, and still a few hundredths of a second.
const OPENING_WORK: u64 = 20_000_000;
const REPLY_WORK: u64 = 2_000_000;
const MOST_OUTPUTS: usize = 1 << 16;
/// How much memory a copy may add to what it started with.
const MEMORY_ALLOWANCE: u64 = 64 << 20;

/// A copy of a machine that has run until it waited, ended or used up its budget.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub(crate) machine: Machine,
    /// What it wrote on the way. A value past 64 bits reads as `i64::MAX`.
    pub(crate) outputs: Vec<i64>,
    pub(crate) stop: Stop,
    pub(crate) work: u64,
}

impl Trial {
    /// Runs a copy with no further input.
    pub(crate) fn open(machine: &Machine) -> Self {
        Self::run(disposable(machine), OPENING_WORK)
    }

    /// Runs a further copy with `inputs`, and leaves this one as it is.
    pub(crate) fn given(&self, inputs: &[i64]) -> Self {
        let mut machine = self.machine.clone();
        inputs.iter().for_each(|&input| machine.push_input(input.into()));
        Self::run(machine, REPLY_WORK)
    }

    pub(crate) fn run(mut machine: Machine, most_work: u64) -> Self {
        let (mut outputs, mut work) = (Vec::new(), 0);
        let stop = loop {
            if work >= most_work || outputs.len() >= MOST_OUTPUTS {
                break Stop::Budget;
            }
            let slice =
                machine.run_slice(Budget { steps: most_work, work: most_work - work }, None);
            work += slice.work;
            match slice.stop {
                Stop::Output(value) => outputs.push(value.to_i64().unwrap_or(i64::MAX)),
                stop => break stop,
            }
        };
        Self { machine, outputs, stop, work }
    }

    pub(crate) fn waits(&self) -> bool {
        self.stop == Stop::Input
    }

    pub(crate) fn waits_silently(&self) -> bool {
        self.waits() && self.outputs.is_empty()
    }

    /// Whether it says nothing until it has read at least two values.
    pub(crate) fn reads_twice_first(&self) -> bool {
        self.waits_silently() && self.given(&[0]).waits_silently()
    }

    pub(crate) fn halts(&self) -> bool {
        self.stop == Stop::Halted
    }

    /// The outputs that are bytes, as text.
    pub(crate) fn text(&self) -> String {
        let bytes: Vec<u8> =
            self.outputs.iter().filter_map(|&value| value.try_into().ok()).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// A copy that cannot eat much memory, and gets as far on a budget whatever the settings are.
pub(crate) fn disposable(machine: &Machine) -> Machine {
    let mut copy = machine.clone();
    copy.set_memory_limit(2 * machine.footprint() as u64 + MEMORY_ALLOWANCE);
    copy.set_memoise(true);
    copy
}

/// Changes cell 0 from 1 to 2 in a program that plays only with that change.
pub(crate) fn insert_coin(bus: &mut Bus) {
    let machine = bus.rack.machine();
    if machine.read(0) != Int::from(1) || !Trial::open(machine).halts() {
        return;
    }
    let mut paid = machine.clone();
    if paid.write(0, Int::from(2)).is_ok() && Trial::open(&paid).waits() {
        *bus.rack.machine_mut() = paid;
    }
}
