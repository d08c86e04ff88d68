//! What every peripheral does.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::grid::{Cell, Direction};
use super::transcript::Transcript;
use super::{Bus, Rack, Trial};
use crate::vm::Int;

/// The most cells that a guest's picture may have on either side.
pub(crate) const PICTURE_LIMIT: i64 = 1024;

/// A piece of hardware wired to one or more machines.
///
/// It must be deterministic: no clock, no randomness, no hash order. Each call does a bounded
/// amount of work, and reports anything sizeable through [`Bus::spend`].
pub(crate) trait Peripheral {
    fn profile() -> Profile
    where
        Self: Sized;

    /// Whether a program that began as `opening` did speaks this protocol.
    fn recognises(opening: &Trial) -> bool
    where
        Self: Sized;

    fn new(options: &Options) -> Self
    where
        Self: Sized;

    /// Starts or restarts with one fresh machine in the rack. Switches keep their positions.
    fn power_on(&mut self, bus: &mut Bus);

    /// The active machine wrote a value.
    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow;

    /// The active machine wants a value. This is called again until it has one.
    fn on_read(&mut self, bus: &mut Bus) -> Flow;

    /// The active machine halted. This is called again after every later input.
    fn on_halt(&mut self, _bus: &mut Bus) -> Flow {
        Flow::Halted
    }

    /// When the active machine has kept the others, or the player, waiting for too long.
    fn deadline(&self) -> Option<Deadline> {
        None
    }

    /// A line from the player or a script.
    fn type_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        self.give_numbers(&super::numbers::parse(line)?, bus)
    }

    /// A piece of piped input, usually one line with its newline.
    fn give_bytes(&mut self, bytes: &[u8], bus: &mut Bus) -> Outcome {
        self.type_line(String::from_utf8_lossy(bytes).trim_end_matches('\n'), bus)
    }

    /// Values from `--input` or `--eof`.
    fn give_numbers(&mut self, numbers: &[Int], bus: &mut Bus) -> Outcome {
        numbers.iter().for_each(|number| bus.feed(number.clone()));
        Ok(())
    }

    /// The direction now held, if any.
    fn steer(&mut self, _direction: Option<Direction>, _bus: &mut Bus) -> Outcome {
        Err(Refusal::Ignored)
    }

    /// The player may not be ready, as after a load: stop until they steer again.
    fn let_go(&mut self) -> Outcome {
        Err(Refusal::Ignored)
    }

    /// A click on the picture.
    fn point(&mut self, _cell: Cell, _bus: &mut Bus) -> Outcome {
        Err(Refusal::Ignored)
    }

    /// Exits to take one after another, as a single turn.
    fn walk(&mut self, _route: &[String]) -> Outcome {
        Err(Refusal::Ignored)
    }

    fn switches(&self) -> Vec<Switch> {
        Vec::new()
    }

    /// Flips one of [`Self::switches`].
    fn flip(&mut self, _id: &str, _bus: &mut Bus) -> Outcome {
        Err(Refusal::Ignored)
    }

    /// A pace for this moment that stands in for the profile's, until the player picks one.
    fn pace(&self) -> Option<Speed> {
        None
    }

    /// Whether the autopilot, on a peripheral that has one, knows this program.
    fn suits_autopilot(&self) -> bool {
        true
    }

    /// Completes "The program is waiting for ...".
    fn awaited(&self) -> &'static str;

    /// The report's `readouts` object. Scripts rely on its keys.
    fn readouts(&self, rack: &Rack) -> Value;

    /// The picture as text, for peripherals that do not print as they go.
    fn picture(&self) -> String {
        String::new()
    }

    fn transcript(&self) -> Option<&Transcript> {
        None
    }

    /// Whole lines that `start` could become.
    fn completions(&self, _start: &str) -> Vec<String> {
        Vec::new()
    }

    /// The score of a game that has ended, for the table of high scores.
    fn final_score(&self) -> Option<i64> {
        None
    }

    /// Fills in whatever only a viewer needs. This runs on a copy, outside the timeline.
    fn prepare_view(&mut self, _rack: &Rack) {}

    /// Roughly how many bytes this holds on the heap.
    fn footprint(&self) -> usize;

    /// Whether state that came from a file keeps every invariant that the code relies on. A grid
    /// or a transcript has checked itself by then.
    fn is_sound(&self, rack: &Rack) -> bool;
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

/// Why an input changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// It means nothing here, and is not worth a message.
    Ignored,
    Because(String),
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self::Because(reason)
    }
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self::Because(reason.to_owned())
    }
}

/// On `Err` the peripheral and the machines must be as they were.
pub(crate) type Outcome = Result<(), Refusal>;

/// Ticks a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Speed {
    PerSecond(u32),
    FlatOut,
}

/// The fixed facts about a kind of peripheral.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub(crate) title: &'static str,
    pub(crate) speed: Speed,
    /// The speed to watch the autopilot at, if there is one.
    pub(crate) autopilot: Option<Speed>,
}

/// A setting of the hardware that the player can flip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Switch {
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    pub(crate) key: char,
    pub(crate) on: bool,
}

/// How the command line sets the switches.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Options {
    pub(crate) start_white: bool,
    pub(crate) feedback: bool,
    pub(crate) phases: Option<super::amps::Phases>,
}

/// A number where every JSON reader holds it exactly, and a decimal string past that.
pub(crate) fn json_integer(value: &Int) -> Value {
    match value.to_i64() {
        Some(small) if small.unsigned_abs() <= 1 << 53 => small.into(),
        _ => value.to_string().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_past_2_to_the_53_become_strings() {
        assert_eq!(json_integer(&Int::from(1 << 53)), 9_007_199_254_740_992_i64);
        assert_eq!(json_integer(&Int::from(-(1 << 53) - 1)), "-9007199254740993");
    }
}
