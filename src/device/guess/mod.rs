//! Finds the peripheral that a program speaks to, by running throw-away copies of it.

mod doubt;
mod reading;
#[cfg(test)]
mod tests;

use super::kinds::{Device, DeviceKind};
use super::numbers::fitting::Fitting;
use super::options::Options;
use super::text::{could_be_text, could_start_text, is_text, is_word};
use super::trial::{OPENING_WORK, Trial};
use crate::vm::{Int, Kind, Machine, Stop};
pub(crate) use doubt::Doubt;
pub(crate) use reading::end_of_input;
use reading::{EXPERIMENTS, Finding};

const SLICE: u64 = 1_000_000;
const FIRST_FRAME_WORK: u64 = 200_000;
/// Enough of the input to judge it by.
const MOST_INPUT: usize = 8 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Verdict {
    pub(crate) kind: DeviceKind,
    /// The other choice, if the evidence leaves one.
    pub(crate) doubt: Option<DeviceKind>,
}

impl Verdict {
    /// What a program gets for want of evidence, so its first input or output may yet overturn it.
    pub(crate) const FALLBACK: DeviceKind = DeviceKind::Numbers;

    /// A teletype that has been fitted for a puzzle was chosen on evidence.
    pub(crate) fn is_fallback(device: &Device) -> bool {
        matches!(device, Device::Numbers(teletype) if teletype.fitting == Fitting::None)
    }

    /// The one value that the fallback has been given, if that is all so far.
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

impl From<Finding> for Verdict {
    fn from(finding: Finding) -> Self {
        let (text, numbers) = (DeviceKind::Console, DeviceKind::Numbers);
        match finding {
            Finding::Numbers => numbers.into(),
            Finding::PerhapsText => Self { kind: numbers, doubt: Some(text) },
            Finding::ProbablyText => Self { kind: text, doubt: Some(numbers) },
            Finding::Text => text.into(),
        }
    }
}

/// A guess that is being made, a few milliseconds at a time.
pub(crate) struct Guess {
    opening: Trial,
    /// What the command line's flags are for.
    implied: Option<DeviceKind>,
    /// The kinds that have not yet turned the program down.
    candidates: &'static [DeviceKind],
    /// Those not yet made. They choose between text and numbers, once no candidate is left.
    experiments: &'static [fn(&Trial) -> Finding],
    /// What the program is about to be given, until it has been tried.
    input: Option<Vec<u8>>,
    finding: Finding,
    /// The most that anything but plain text of the program's own can prove.
    ceiling: Finding,
}

impl Guess {
    pub(crate) fn new(machine: &Machine, options: &Options) -> Self {
        let implied = options.flags().find_map(|(_, name)| DeviceKind::from_name(name));
        Self { implied, candidates: DeviceKind::ALL, ..Self::text_or_numbers(machine) }
    }

    /// The player has numbers for the program, which outweighs the signs that it reads text.
    pub(crate) fn expect_numbers(&mut self) {
        self.ceiling = Finding::PerhapsText;
    }

    /// A second guess, for a machine that has just written its first value.
    pub(crate) fn after_output(machine: &Machine, value: &Int) -> Verdict {
        if !could_start_text(value) {
            return Finding::Numbers.into();
        }
        let mut guess = Self::text_or_numbers(machine);
        guess.opening.note(value);
        let verdict = guess.finish();
        let text = guess.opening.text();
        // A few answers can all fall among the letters, but they seldom hold a space or a newline.
        if verdict.kind != Verdict::FALLBACK && !text.contains([' ', '\n']) {
            return Finding::ProbablyText.into();
        }
        verdict
    }

    /// A second guess, for a machine that has written nothing and is about to be given `input`.
    pub(crate) fn before_input(machine: &Machine, input: &[u8]) -> Verdict {
        let head = &input[..input.len().min(MOST_INPUT)];
        // The cut must not leave half a number, such as a lone minus.
        let is_gap = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',';
        let end = head.iter().rposition(is_gap).filter(|_| head.len() < input.len());
        let input = Some(end.map_or(head, |end| &head[..=end]).to_vec());
        Self { input, ..Self::text_or_numbers(machine) }.finish()
    }

    fn text_or_numbers(machine: &Machine) -> Self {
        Self {
            opening: Trial::begin(machine),
            implied: None,
            candidates: &[],
            experiments: &EXPERIMENTS,
            input: None,
            finding: Finding::Numbers,
            ceiling: Finding::Text,
        }
    }

    /// Does a bounded piece of work, and gives the answer once there is one.
    pub(crate) fn advance(&mut self) -> Option<Verdict> {
        if self.opening.machine.kind() == Kind::Synacor {
            // The arcade's tiles are the one protocol that cannot be meant as text.
            self.opening.go_on(FIRST_FRAME_WORK);
            let draws = DeviceKind::Arcade.recognises(&self.opening);
            return Some(if draws { DeviceKind::Arcade } else { DeviceKind::Console }.into());
        }
        if self.opening.can_go_on(OPENING_WORK) {
            self.opening.go_on(OPENING_WORK.min(self.opening.work + SLICE));
            return None;
        }
        // Only a program that shows a picture or text of its own accord outweighs a flag.
        let flag_decides = self.implied.is_some() && self.opening.outputs.is_empty();
        if !flag_decides && let Some(&kind) = self.candidates.split_off_first() {
            return kind.recognises(&self.opening).then(|| kind.into());
        }
        self.implied.map(Verdict::from).or_else(|| self.weigh_text().map(Verdict::from))
    }

    /// Makes one more experiment, or says what they have come to.
    fn weigh_text(&mut self) -> Option<Finding> {
        if is_text(&self.opening) {
            return Some(Finding::Text);
        }
        if !(self.opening.waits() && could_be_text(&self.opening)) {
            return Some(judge_short_output(&self.opening).min(self.ceiling));
        }
        let found = match self.input.take() {
            Some(input) => reading::try_input(&self.opening, &input),
            None => match self.experiments.split_off_first() {
                Some(experiment) => experiment(&self.opening),
                None => return Some(self.finding),
            },
        };
        self.finding = self.finding.max(found);
        (self.finding >= self.ceiling).then_some(self.ceiling)
    }

    pub(crate) fn finish(&mut self) -> Verdict {
        loop {
            if let Some(verdict) = self.advance() {
                return verdict;
            }
        }
    }
}

fn judge_short_output(opening: &Trial) -> Finding {
    let fewest = if opening.stop == Stop::Budget { 1 } else { 2 };
    if is_word(opening) {
        Finding::ProbablyText
    } else if could_be_text(opening) && opening.outputs.len() >= fewest {
        Finding::PerhapsText
    } else {
        Finding::Numbers
    }
}
