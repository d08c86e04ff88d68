//! The buttons of days 5 and 9: each part is one input, and its answer is the last output.

use serde::{Deserialize, Serialize};

use crate::device::Trial;
use crate::vm::{Int, Machine};

pub(crate) const DIAGNOSTICS: [u8; 2] = [1, 5];
pub(crate) const SELF_CHECK: [u8; 2] = [1, 2];
/// The programs of days 5 and 9 read within their first few instructions.
const TRIAL_WORK: u64 = 1000;
const QUICK_REPLY_WORK: u64 = 10_000;
/// The answers of part 1 have seven digits or more.
const MIN_CODE: i64 = 100_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Buttons {
    pub(crate) inputs: [u8; 2],
    /// The part whose input this run has read.
    pub(crate) part: Option<usize>,
    pub(crate) results: [Option<Int>; 2],
}

impl Buttons {
    pub(crate) fn detect(boot: &Machine) -> Option<Self> {
        let trial =
            Some(Trial::from_start_within(boot, TRIAL_WORK)).filter(Trial::waits_silently)?;
        let reply = |input| {
            let reply = trial.given_within(&[input], QUICK_REPLY_WORK);
            if reply.halts() { reply.outputs } else { Vec::new() }
        };
        let inputs = match reply(1)[..] {
            // Day 5 prints a zero for each check that passed.
            [0, 0, 0, .., 0, code] if code >= MIN_CODE && reply(5).len() == 1 => DIAGNOSTICS,
            // Day 9 takes any other input for a fault of the machine: it prints an opcode, and then
            // 0.
            [code] if code >= MIN_CODE && matches!(reply(3)[..], [1..1000, 0]) => SELF_CHECK,
            _ => return None,
        };
        Some(Self { inputs, ..Self::default() })
    }

    /// The first part with no result.
    pub(crate) fn next_part(&self) -> Option<usize> {
        self.results.iter().position(Option::is_none)
    }

    pub(super) fn input_of(&self, part: usize) -> Option<Int> {
        self.inputs.get(part).map(|&input| i64::from(input).into())
    }

    pub(super) fn note_read(&mut self, value: &Int) {
        self.part = self.inputs.iter().position(|&input| value.to_u8() == Some(input));
    }

    pub(super) fn note_halt(&mut self, last: Option<&Int>) {
        if let Some(result) = self.part.and_then(|part| self.results.get_mut(part)) {
            *result = last.cloned();
        }
    }
}
