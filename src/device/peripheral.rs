//! The protocol between a peripheral and its machines.

use super::bus::Bus;
use super::input::{Input, Outcome};
use super::options::Options;
use super::report::{Report, Speed};
use super::trial::Trial;
use crate::vm::{Int, Machine};

/// The most cells that a guest's picture may have on either side.
pub(crate) const PICTURE_LIMIT: i64 = 1024;

/// A piece of hardware wired to one or more machines.
///
/// It must be deterministic: no clock, no randomness, no hash order. Each call does a bounded
/// amount of work, and reports anything sizeable through [`Bus::spend`].
pub(crate) trait Peripheral: Report {
    /// Starts or restarts with one fresh machine in the rack. Switches keep their positions.
    fn power_on(&mut self, bus: &mut Bus);

    /// Fills in what a save from an earlier release lacks. `boot` is the program before it ran.
    fn upgrade(&mut self, _boot: &Machine) {}

    /// The active machine wrote a value.
    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow;

    /// The active machine wants a value. This is called again until it has one.
    fn on_read(&mut self, bus: &mut Bus) -> Flow;

    /// The active machine halted. This is called again after every later input.
    fn on_halt(&mut self, _bus: &mut Bus) -> Flow {
        Flow::Halted
    }

    /// The player did something. Restarts, edits and the autopilot's switch do not come here.
    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome;

    /// When the active machine has kept the others, or the player, waiting for too long.
    fn deadline(&self) -> Option<Deadline> {
        None
    }
}

/// A kind of peripheral: how it is told from the others, and how one is made.
pub(crate) trait Model: Peripheral {
    const PROFILE: Profile;

    /// Whether a program that began as `opening` did speaks this protocol.
    fn recognises(opening: &Trial) -> bool;

    fn new(options: &Options) -> Self;
}

/// The fixed facts about a kind of peripheral.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub(crate) title: &'static str,
    pub(crate) medium: Medium,
    pub(crate) speed: Speed,
    /// The speed to watch the autopilot at, if there is one.
    pub(crate) autopilot: Option<Speed>,
}

/// What goes in and comes out when there is no window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Text,
    Numbers,
    /// Lines go in, and a picture is printed at each wait and at the end.
    Picture,
}

/// What happens after a peripheral has had its turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Go,
    /// Something worth seeing happened. Speed, single steps and rewind count these.
    Tick,
    /// Nothing more can happen until the player does something.
    Wait,
    Halted,
    /// The peripheral's job is done, though the program may not have halted.
    Finished,
    /// The program broke the protocol or passed a limit.
    Broken(String),
}

/// A limit on a machine that is one of many, where an endless loop would starve the rest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline {
    /// On the machine's own count.
    pub(crate) steps: u64,
    /// Completes "the program ran so many instructions without ...".
    duty: &'static str,
}

impl Deadline {
    const MILLIONS: u64 = 50;

    pub(super) fn after(steps: u64, duty: &'static str) -> Self {
        Self { steps: steps.saturating_add(Self::MILLIONS * 1_000_000), duty }
    }

    pub(crate) fn complaint(self) -> String {
        format!("the program ran {} million instructions without {}", Self::MILLIONS, self.duty)
    }
}
