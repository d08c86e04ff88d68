//! Detects which peripheral a program needs, by running copies of it.

mod doubt;
#[cfg(test)]
mod tests;
mod text_evidence;

use super::kinds::{Device, DeviceKind};
use super::numbers::puzzle_mode::PuzzleMode;
use super::options::Options;
use super::text::{could_be_text, could_start_text, is_text, is_word};
use super::trial::{TRIAL_WORK, Trial};
use crate::vm::{Int, Kind, Machine, Stop};
pub(crate) use doubt::Doubt;
pub(crate) use text_evidence::end_of_input;
use text_evidence::{EXPERIMENTS, TextEvidence};

const SLICE: u64 = 1_000_000;
const FIRST_FRAME_WORK: u64 = 200_000;
/// How many bytes of the input are examined.
const MAX_INPUT: usize = 8 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Verdict {
    pub(crate) kind: DeviceKind,
    /// The other choice, if the evidence leaves one.
    pub(crate) doubt: Option<DeviceKind>,
}

impl Verdict {
    /// The peripheral for a program that gives no evidence. Its first input or output may still
    /// change the choice.
    pub(crate) const FALLBACK: DeviceKind = DeviceKind::Numbers;

    /// Whether `device` is the fallback. A teletype in a puzzle's mode was chosen on evidence, so
    /// it is not.
    pub(crate) fn is_fallback(device: &Device) -> bool {
        matches!(device, Device::Numbers(teletype) if teletype.mode == PuzzleMode::None)
    }

    /// The value that the program has written to the fallback, if it has written exactly one.
    pub(crate) fn first_output(device: &Device) -> Option<&Int> {
        match device {
            Device::Numbers(teletype) if teletype.printed == 1 => teletype.last.as_ref(),
            _ => None,
        }
    }
}

impl From<DeviceKind> for Verdict {
    fn from(kind: DeviceKind) -> Self {
        Self { kind, doubt: None }
    }
}

impl From<TextEvidence> for Verdict {
    fn from(evidence: TextEvidence) -> Self {
        let (text, numbers) = (DeviceKind::Console, DeviceKind::Numbers);
        match evidence {
            TextEvidence::Numbers => numbers.into(),
            TextEvidence::PerhapsText => Self { kind: numbers, doubt: Some(text) },
            TextEvidence::ProbablyText => Self { kind: text, doubt: Some(numbers) },
            TextEvidence::Text => text.into(),
        }
    }
}

/// A detection in progress. It advances a few milliseconds at a time.
pub(crate) struct Guess {
    trial: Trial,
    /// The peripheral that the command line's flags belong to.
    implied: Option<DeviceKind>,
    /// The peripherals whose `recognises` has not been tried yet.
    candidates: &'static [DeviceKind],
    /// The experiments still to run. They choose between text and numbers, once no candidate is
    /// left.
    experiments: &'static [fn(&Trial) -> TextEvidence],
    /// The input that the program is about to be given, until it has been tried.
    input: Option<Vec<u8>>,
    evidence: TextEvidence,
    /// The upper limit on `evidence`. Only plain text that the program prints before any input
    /// overrides it.
    max_evidence: TextEvidence,
}

impl Guess {
    pub(crate) fn new(machine: &Machine, options: &Options) -> Self {
        let implied = options.flags().find_map(|(_, name)| DeviceKind::from_name(name));
        Self { implied, candidates: DeviceKind::ALL, ..Self::text_or_numbers(machine) }
    }

    /// Notes that the player has numbers for the program, which outweighs evidence that it reads
    /// text.
    pub(crate) fn expect_numbers(&mut self) {
        self.max_evidence = TextEvidence::PerhapsText;
    }

    /// A second guess, for a machine that has just written its first value.
    pub(crate) fn after_output(machine: &Machine, value: &Int) -> Verdict {
        if !could_start_text(value) {
            return TextEvidence::Numbers.into();
        }
        let mut guess = Self::text_or_numbers(machine);
        guess.trial.record_output(value);
        let verdict = guess.finish();
        let text = guess.trial.text();
        // A few numeric answers can all be letters in ASCII, but they seldom include a space or a
        // newline.
        if verdict.kind != Verdict::FALLBACK && !text.contains([' ', '\n']) {
            return TextEvidence::ProbablyText.into();
        }
        verdict
    }

    /// A second guess, for a machine that has written nothing and is about to be given `input`.
    pub(crate) fn before_input(machine: &Machine, input: &[u8]) -> Verdict {
        let head = &input[..input.len().min(MAX_INPUT)];
        // The cut must not leave half a number, such as a lone minus.
        let is_gap = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',';
        let end = head.iter().rposition(is_gap).filter(|_| head.len() < input.len());
        let input = Some(end.map_or(head, |end| &head[..=end]).to_vec());
        Self { input, ..Self::text_or_numbers(machine) }.finish()
    }

    fn text_or_numbers(machine: &Machine) -> Self {
        Self {
            trial: Trial::begin(machine),
            implied: None,
            candidates: &[],
            experiments: &EXPERIMENTS,
            input: None,
            evidence: TextEvidence::Numbers,
            max_evidence: TextEvidence::Text,
        }
    }

    /// Does a bounded piece of work, and gives the answer once there is one.
    pub(crate) fn advance(&mut self) -> Option<Verdict> {
        if self.trial.machine.kind() == Kind::Synacor {
            // A Synacor program gets the console unless it draws the arcade's tiles, which cannot
            // be text.
            self.trial.run_up_to(FIRST_FRAME_WORK);
            let draws = DeviceKind::Arcade.recognises(&self.trial);
            return Some(if draws { DeviceKind::Arcade } else { DeviceKind::Console }.into());
        }
        if self.trial.can_continue(TRIAL_WORK) {
            self.trial.run_up_to(TRIAL_WORK.min(self.trial.work + SLICE));
            return None;
        }
        // A flag decides, unless the program prints something before any input.
        let flag_decides = self.implied.is_some() && self.trial.outputs.is_empty();
        if !flag_decides && let Some(&kind) = self.candidates.split_off_first() {
            return kind.recognises(&self.trial).then(|| kind.into());
        }
        self.implied.map(Verdict::from).or_else(|| self.run_experiment().map(Verdict::from))
    }

    /// Runs one more experiment. Returns the result once it is settled.
    fn run_experiment(&mut self) -> Option<TextEvidence> {
        if is_text(&self.trial) {
            return Some(TextEvidence::Text);
        }
        if !(self.trial.waits() && could_be_text(&self.trial)) {
            return Some(judge_short_output(&self.trial).min(self.max_evidence));
        }
        let found = match self.input.take() {
            Some(input) => text_evidence::try_input(&self.trial, &input),
            None => match self.experiments.split_off_first() {
                Some(experiment) => experiment(&self.trial),
                None => return Some(self.evidence),
            },
        };
        self.evidence = self.evidence.max(found);
        (self.evidence >= self.max_evidence).then_some(self.max_evidence)
    }

    pub(crate) fn finish(&mut self) -> Verdict {
        loop {
            if let Some(verdict) = self.advance() {
                return verdict;
            }
        }
    }
}

fn judge_short_output(trial: &Trial) -> TextEvidence {
    let fewest = if trial.stop == Stop::Budget { 1 } else { 2 };
    if is_word(trial) {
        TextEvidence::ProbablyText
    } else if could_be_text(trial) && trial.outputs.len() >= fewest {
        TextEvidence::PerhapsText
    } else {
        TextEvidence::Numbers
    }
}
