//! A peripheral's status and readouts. Nothing here changes a run.

use serde_json::Value;

use super::adventure::PlayerKnowledge;
use super::bus::Rack;
use super::input::Input;
use super::pacing::Pacing;
use super::transcript::Transcript;
use super::win::Win;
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

    /// The message that `run` prints after a halt. It is called on a view.
    fn halt_message(&self) -> Option<String> {
        None
    }

    /// Computes the fields that are only drawn. This runs on a copy, outside the timeline.
    fn prepare_view(&mut self, _rack: &Rack) {}

    /// Adds to a view what only the window shows, while the program waits for the player.
    fn prepare_for_player(&mut self, _machine: &Machine) {}

    /// Copies what must survive undo into `knowledge`. This is called after every slice.
    fn update_knowledge(&self, _hindsight: &mut PlayerKnowledge) {}

    /// Adds what `knowledge` holds to a view.
    fn apply_knowledge(&mut self, _hindsight: &PlayerKnowledge) {}

    fn typing_aid(&self) -> Option<&dyn TypingAid> {
        None
    }

    /// The title of the puzzle that a hint would now be about, where that is known without a search.
    fn hint_topic(&self) -> Option<&'static str> {
        None
    }

    /// Roughly how many bytes this holds on the heap.
    fn footprint(&self) -> usize;

    /// Whether loaded state keeps every invariant that the code relies on. Grids and transcripts
    /// are checked as they are deserialised.
    fn is_valid(&self, rack: &Rack) -> bool;
}

/// Shorthand and completion, from a peripheral that knows its program's commands.
pub(crate) trait TypingAid {
    /// Whole lines that `start` could become.
    fn completions(&self, start: &str) -> Vec<String>;

    /// How many turns a line asks to undo, if it is not for the program.
    fn undo_count(&self, line: &str) -> Option<u64>;

    fn expand(&self, line: &str, machine: &Machine) -> Result<Expansion, String>;
}

/// What a typed line stands for.
pub(crate) struct Expansion {
    /// Only this is logged, so new shorthand changes no replay.
    pub(crate) input: Input,
    /// The line's further commands, which are to be played next.
    pub(crate) rest: Option<String>,
    pub(crate) notice: Option<String>,
}

/// A peripheral's current status. It is requested often, so it must be cheap to build.
#[derive(Clone, Debug, Default)]
pub(crate) struct Situation {
    /// Completes "The program is waiting for ...".
    pub(crate) awaited: &'static str,
    pub(crate) switches: Vec<Switch>,
    /// Overrides the profile's speed, until the player picks one.
    pub(crate) pace: Option<Speed>,
    /// The run needs no player, and is known to end.
    pub(crate) can_skip_to_end: bool,
    /// The autopilot, on a peripheral that has one, knows this program.
    pub(crate) suits_autopilot: bool,
    /// The score of a game that has ended, for the table of high scores.
    pub(crate) final_score: Option<i64>,
    /// The table that the score belongs in, if a person has played against the clock.
    pub(crate) pacing: Option<Pacing>,
    pub(crate) win: Option<Win>,
    /// The window does not yet reveal an answer that the peripheral holds, since no play has earned it.
    pub(crate) withholds_answers: bool,
    /// The solution's cost, once the puzzle is solved. It is compared with a level's par, and less
    /// is better.
    pub(crate) cost: Option<u64>,
    /// What the cost counts, in the plural.
    pub(crate) cost_unit: &'static str,
    /// The game is worth resuming even if the program has ended.
    pub(crate) has_more_to_do: bool,
    /// The routine or script that has been entered is still there after a restart.
    pub(crate) restart_keeps_solution: bool,
    /// A line is taken even after the program has halted or finished, and runs it again.
    pub(crate) reruns: bool,
    /// The program prints prose and takes commands, and does not read to the end of its input.
    pub(crate) is_text_adventure: bool,
    pub(crate) has_hints: bool,
    /// The peripheral takes [`Input::Assist`], and has not had it yet.
    pub(crate) can_assist: bool,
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
