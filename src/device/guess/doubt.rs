//! Another way to run a program, which is offered when the evidence fits both text and numbers.

use super::{Verdict, text_evidence};
use crate::device::console::NUMBERS_IN;
use crate::device::text::reads_as_text;
use crate::device::{Device, DeviceKind, Input};
use crate::vm::{Int, Machine};

/// How many of the teletype's newest lines are examined.
const MAX_LINES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    Device(DeviceKind),
    /// The console, switched to take numbers. Neither peripheral suits such a program by default.
    NumbersInTextOut,
}

impl Doubt {
    /// The alternative for a program that may belong on `other`. `boot` is the program before it
    /// ran.
    pub(crate) fn about(other: DeviceKind, boot: &Machine) -> Self {
        match text_evidence::answers_numbers_with_text(boot) {
            true => Self::NumbersInTextOut,
            false => Self::Device(other),
        }
    }

    /// The alternative for a fallback teletype, if all that it has printed reads as text.
    pub(crate) fn of_output(device: &Device, boot: &Machine) -> Option<Self> {
        let paper = device.transcript().filter(|_| Verdict::is_fallback(device))?;
        let lines = paper.numbers().rev().take(MAX_LINES).filter_map(|number| paper.line(number));
        let printed = lines.filter(|line| !line.is_typed() && !line.text.is_empty());
        let mut bytes: Vec<u8> =
            printed.map(|line| line.text.parse::<u8>().ok()).collect::<Option<_>>()?;
        bytes.reverse();
        reads_as_text(&bytes).then(|| Self::about(DeviceKind::Console, boot))
    }

    /// The alternative for a console whose program has halted without reading all the digits that
    /// it was `given`.
    pub(crate) fn of_unread_digits(
        device: &Device,
        machine: &Machine,
        given: impl Iterator<Item = Input>,
        boot: &Machine,
    ) -> Option<Self> {
        let takes_text = matches!(device, Device::Console(console) if !console.takes_numbers);
        let is_digits = |input: Input| input.line().is_ok() && input.numbers().is_ok();
        let is_due = takes_text
            && !machine.pending_input().is_empty()
            && given.map(is_digits).reduce(|all, this| all && this) == Some(true);
        (is_due && text_evidence::answers_numbers_with_text(boot)).then_some(Self::NumbersInTextOut)
    }

    pub(crate) fn button_label(self) -> String {
        match self {
            Self::Device(other) => format!("Use the {}", other.profile().title.to_lowercase()),
            Self::NumbersInTextOut => "Show the text".into(),
        }
    }

    pub(crate) fn device(self) -> DeviceKind {
        match self {
            Self::Device(kind) => kind,
            Self::NumbersInTextOut => DeviceKind::Console,
        }
    }

    /// The input that configures that peripheral, to be given before any other.
    pub(crate) fn first_input(self) -> Option<Input> {
        (self == Self::NumbersInTextOut).then(|| Input::Flip(NUMBERS_IN.into()))
    }

    pub(crate) fn sentence(self) -> &'static str {
        match self {
            Self::Device(_) => "This program may speak text or numbers.",
            Self::NumbersInTextOut => "This program may read numbers and print text.",
        }
    }

    /// The command-line options that run the program the other way, with the input that it was
    /// `given`.
    pub(crate) fn options(self, given: impl Iterator<Item = Input>) -> String {
        const MAX_NUMBERS: usize = 16;
        let device = format!("--device {}", self.device().name());
        if self != Self::NumbersInTextOut {
            return device;
        }
        let numbers = given.flat_map(|input| input.numbers().unwrap_or_default());
        let numbers: Option<Vec<_>> =
            numbers.take(MAX_NUMBERS + 1).map(|number| Int::to_i64(&number)).collect();
        let shown = match numbers.filter(|numbers| (1..=MAX_NUMBERS).contains(&numbers.len())) {
            Some(numbers) => numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(","),
            None => "NUMBERS".into(),
        };
        format!("{device} --input {shown}")
    }
}
