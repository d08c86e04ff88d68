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
/// amount of work, and reports anything sizeable through [`Bus::add_work`].
pub(crate) trait Peripheral: Report {
    /// Starts or restarts with one fresh machine in the rack. Switches keep their positions.
    fn power_on(&mut self, bus: &mut Bus);

    /// Sets the fields that an older save lacks. `boot` is the program before it ran.
    fn upgrade(&mut self, _boot: &Machine) {}

    /// Handles a value that the active machine wrote.
    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow;

    /// Whether the next value that is written answers the player, and not the peripheral itself.
    fn is_answering_player(&self) -> bool {
        true
    }

    /// Handles a read by the active machine. It is called again until the machine has a value.
    fn on_read(&mut self, bus: &mut Bus) -> Flow;

    /// Handles a halt of the active machine. It is called again after every later input.
    fn on_halt(&mut self, _bus: &mut Bus) -> Flow {
        Flow::Halted
    }

    /// Handles the player's input, except restarts, edits and the autopilot's switch.
    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome;

    /// The step count at which the active machine is taken to be in an endless loop.
    fn deadline(&self) -> Option<Deadline> {
        None
    }
}

/// How a kind of peripheral is detected and constructed.
pub(crate) trait Model: Peripheral {
    const PROFILE: Profile;

    /// Whether the program speaks this protocol. `trial` is its run up to the first read.
    fn recognises(trial: &Trial) -> bool;

    fn new(options: &Options) -> Self;
}

/// The fixed facts about a kind of peripheral.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub(crate) title: &'static str,
    pub(crate) medium: Medium,
    pub(crate) speed: Speed,
    /// The default speed under the autopilot. `None` if there is no autopilot.
    pub(crate) autopilot: Option<Speed>,
}

/// The form of a peripheral's input and output in a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Text,
    Numbers,
    /// Lines go in, and a picture is printed at each wait and at the end.
    Picture,
}

/// What the world must do after a call to a peripheral.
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

/// A watchdog limit on one machine of several, whose endless loop would starve the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline {
    /// Compared with the machine's own step count.
    pub(crate) steps: u64,
    /// Completes "the program ran so many instructions without ...".
    expected: &'static str,
}

impl Deadline {
    const MILLIONS: u64 = 50;

    pub(super) fn after(steps: u64, expected: &'static str) -> Self {
        Self { steps: steps.saturating_add(Self::MILLIONS * 1_000_000), expected }
    }

    pub(crate) fn message(self) -> String {
        format!("the program ran {} million instructions without {}", Self::MILLIONS, self.expected)
    }
}
