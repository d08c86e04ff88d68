//! The strongest signal that any order of the phases gives, found by running copies of the program.

use serde::{Deserialize, Serialize};

use crate::device::Bus;
use crate::device::options::Phases;
use crate::device::trial::trial_copy;
use crate::vm::{Budget, Int, Machine, Stop};

/// The budget for all the orders together. A puzzle input takes under a twentieth of it.
const MAX_WORK: u64 = 4_000_000;
const WORK_PER_SIGNAL: u64 = 30;
const BYTES_COPIED_PER_STEP: u64 = 256;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum TargetSignal {
    #[default]
    NotSought,
    /// The program is too slow for it, or breaks the protocol in some order.
    Unknown,
    Signal(Int),
}

impl TargetSignal {
    pub(super) fn search(
        orders: impl Iterator<Item = Phases>,
        feedback: bool,
        bus: &mut Bus,
    ) -> Self {
        let (boot, mut work) = (trial_copy(bus.boot), MAX_WORK);
        let signals: Option<Vec<Int>> =
            orders.map(|phases| signal(&boot, phases, feedback, &mut work)).collect();
        bus.add_work(MAX_WORK - work);
        signals.into_iter().flatten().max().map_or(Self::Unknown, Self::Signal)
    }
}

fn signal(boot: &Machine, phases: Phases, feedback: bool, work: &mut u64) -> Option<Int> {
    *work = work.checked_sub((phases.len() * boot.footprint()) as u64 / BYTES_COPIED_PER_STEP)?;
    let mut machines = phases.map(|phase| {
        let mut machine = boot.clone();
        machine.push_input(i64::from(phase).into());
        machine
    });
    let mut signal = Int::from(0);
    for turn in 0.. {
        let (lap, amp) = (turn / phases.len(), turn % phases.len());
        if lap > 0 && !feedback {
            break;
        }
        machines[amp].push_input(signal.clone());
        let slice = machines[amp].run_slice(Budget { steps: *work, work: *work }, None);
        *work = work.saturating_sub(slice.work + WORK_PER_SIGNAL);
        match slice.stop {
            Stop::Output(value) if *work > 0 => signal = value,
            Stop::Halted if lap > 0 && amp == 0 => break,
            _ => return None,
        }
    }
    Some(signal)
}
