//! What a peripheral says of itself. None of it changes a run.

use serde_json::Value;

use super::adventure::Hindsight;
use super::bus::Rack;
use super::input::Input;
use super::pacing::Pacing;
use super::transcript::Transcript;
use crate::vm::Machine;

pub(crate) trait Report {
    fn situation(&self) -> Situation;

    /// The `readouts` object of `--json`. Scripts rely on its keys.
    fn readouts(&self, rack: &Rack) -> Value;

    /// The picture as text, for peripherals that do not print as they go.
    fn picture(&self) -> String {
        String::new()
    }

    fn transcript(&self) -> Option<&Transcript> {
        None
    }

    /// What `run` says once the program has halted. It is asked of a view.
    fn epilogue(&self) -> Option<String> {
        None
    }

    /// Fills in whatever only a viewer needs. This runs on a copy, outside the timeline.
    fn prepare_view(&mut self, _rack: &Rack) {}

    /// Copies what undo must not take back into `hindsight`. This is called after every slice.
    fn update_hindsight(&self, _hindsight: &mut Hindsight) {}

    /// Adds what `hindsight` holds to a view.
    fn apply_hindsight(&mut self, _hindsight: &Hindsight) {}

    fn typing_aid(&self) -> Option<&dyn TypingAid> {
        None
    }

    /// The title of the puzzle that a hint would now be about, where that is known without a search.
    fn hint_topic(&self) -> Option<&'static str> {
        None
    }

    /// Roughly how many bytes this holds on the heap.
    fn footprint(&self) -> usize;

    /// Whether state that came from a file keeps every invariant that the code relies on. A grid
    /// or a transcript has checked itself by then.
    fn is_valid(&self, rack: &Rack) -> bool;
}

/// Shorthand and completion, from a peripheral that knows its program's commands.
pub(crate) trait TypingAid {
    /// Whole lines that `start` could become.
    fn completions(&self, start: &str) -> Vec<String>;

    /// How many turns a line asks to undo, if it is not for the program.
    fn undo_count(&self, line: &str) -> Option<u64>;

    /// The input that a line stands for. Only that is logged, so new shorthand changes no replay.
    fn expand(&self, line: &str, machine: &Machine) -> Result<Input, String>;
}

/// How things stand with a peripheral just now. It is asked for often, so it must be cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Situation {
    /// Completes "The program is waiting for ...".
    pub(crate) awaited: &'static str,
    pub(crate) switches: Vec<Switch>,
    /// Stands in for the profile's speed, until the player picks one.
    pub(crate) pace: Option<Speed>,
    /// The autopilot, on a peripheral that has one, knows this program.
    pub(crate) suits_autopilot: bool,
    /// The score of a game that has ended, for the table of high scores.
    pub(crate) final_score: Option<i64>,
    /// The table that the score belongs in, if a person has played against the clock.
    pub(crate) pacing: Option<Pacing>,
    /// What it took, once the puzzle is solved. A level's par is a figure for this, and less is better.
    pub(crate) cost: Option<u64>,
    /// What the cost counts, in the plural.
    pub(crate) cost_unit: &'static str,
    /// Even if the program has ended, the player will want to come back to it.
    pub(crate) has_more_to_do: bool,
    /// A line is taken even after the program has halted, and runs it again.
    pub(crate) reruns: bool,
    /// The program prints prose and takes commands, and does not read to the end of its input.
    pub(crate) is_story: bool,
    pub(crate) has_hints: bool,
    /// Where the player is, for the list of saves.
    pub(crate) place: Option<String>,
}

impl Situation {
    pub(super) fn awaiting(awaited: &'static str) -> Self {
        Self { awaited, suits_autopilot: true, ..Self::default() }
    }
}

/// Ticks a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Speed {
    PerSecond(u32),
    FlatOut,
}

/// A setting of the hardware that the player can flip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Switch {
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    pub(crate) key: char,
    pub(crate) on: bool,
}
