//! How the command line sets the peripherals' switches.

use serde::{Deserialize, Serialize};

use super::decimal::brief;
use crate::vm::Int;

pub(super) const LAST_PHASE: u8 = 9;

/// One phase for each amplifier.
pub(crate) type Phases = [u8; 5];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Options {
    pub(crate) start_white: bool,
    pub(crate) feedback: bool,
    pub(crate) phases: Option<Phases>,
}

impl Options {
    /// The flags that were given, each with the name of the peripheral that it is for.
    pub(crate) fn flags(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let all = [
            (self.start_white, ("--start-white", "hull")),
            (self.feedback, ("--feedback", "amps")),
            (self.phases.is_some(), ("--phases", "amps")),
        ];
        all.into_iter().filter_map(|(is_given, flag)| is_given.then_some(flag))
    }
}

/// Checks phases from the command line or the player.
pub(crate) fn phases_from(numbers: &[Int]) -> Result<Phases, String> {
    let phase = |number: &Int| {
        number
            .to_u8()
            .filter(|&phase| phase <= LAST_PHASE)
            .ok_or_else(|| format!("a phase is 0 to {LAST_PHASE}, not {}", brief(number)))
    };
    let phases: Vec<u8> = numbers.iter().map(phase).collect::<Result<_, _>>()?;
    phases.try_into().map_err(|_| "give five phases, one for each amplifier".to_owned())
}
