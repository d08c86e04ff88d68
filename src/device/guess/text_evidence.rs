//! Experiments that tell whether a program which reads before it prints treats its input as text.
//!
//! Each function here is given a copy that waits for its first value, and does bounded work.

use crate::device::decimal;
use crate::device::modulus::Modulus;
use crate::device::text::{could_be_text, is_text_reply};
use crate::device::trial::{REPLY_WORK, Trial};
use crate::vm::{Int, Machine, Stop};

/// The two usual values for the end of input.
const EOF_VALUES: [i64; 2] = [0, -1];
/// A program that takes fewer values than this is not reading a line.
const SHORTEST_LINE: usize = 3;
/// The budget for one character. It is small, since many are tried.
const CHARACTER_WORK: u64 = 200_000;
/// Values that a program which reads text would not treat specially.
const BELOW_ASCII: [i64; 3] = [14, 17, 29];
const ABOVE_ASCII: [i64; 3] = [200, 211, 250];

/// How strongly a trial suggests text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TextEvidence {
    Numbers,
    PerhapsText,
    ProbablyText,
    Text,
}

/// The experiments that need none of the player's input.
pub(super) const EXPERIMENTS: [fn(&Trial) -> TextEvidence; 6] = [
    |waiting| answers_text_with_text(waiting, b"12\n34\n"),
    |waiting| answers_text_with_text(waiting, b"hello world\n"),
    |waiting| branches_on_characters(waiting, &[], &[]),
    |waiting| branches_on_characters(waiting, &[FIVE], &[]),
    // Some programs read to the end of input before they examine any of it.
    |waiting| branches_on_characters(waiting, &[FIVE], &[FIVE, 10, EOF_VALUES[0], EOF_VALUES[1]]),
    branches_on_symbols,
];

const FIVE: i64 = b'5' as i64;

/// Whether a program, from its start, answers a few values that cannot be characters with text.
pub(super) fn answers_numbers_with_text(boot: &Machine) -> bool {
    const MAX_NUMBERS: usize = 4;
    let mut trial = Trial::from_start_within(boot, REPLY_WORK);
    for _ in 0..MAX_NUMBERS {
        if !trial.waits() {
            break;
        }
        trial = trial.given(&[2]);
        if !trial.outputs.is_empty() {
            return is_text_reply(&trial);
        }
    }
    false
}

/// The value for the end of input that makes a waiting machine halt, or failing that, do something.
pub(crate) fn end_of_input(waiting: &Machine) -> i64 {
    let (copy, modulus) = (Trial::begin(waiting), Modulus::of(waiting));
    let rank = |&eof: &i64| {
        let reply = copy.given(&[modulus.to_word(eof.into()).to_i64().unwrap_or(eof)]);
        match reply.stop {
            Stop::Halted => 0,
            Stop::Budget => 1,
            Stop::Input if !reply.outputs.is_empty() => 2,
            Stop::Input => 3,
            _ => 4,
        }
    };
    EOF_VALUES.into_iter().min_by_key(rank).unwrap_or_default()
}

/// Whether the program answers text with text. An echo or a sort does that too, so large numbers
/// are tried as a control.
fn answers_text_with_text(waiting: &Trial, sample: &[u8]) -> TextEvidence {
    let reply = TrialReply::to(waiting, &values(sample)).ended();
    if !is_text_reply(&reply.trial) {
        return if reply.trial.waits_silently() {
            TextEvidence::PerhapsText
        } else {
            TextEvidence::Numbers
        };
    }
    let control = TrialReply::to(waiting, &[1003, 2005, 3007, 4001]).ended().trial;
    let gives_numbers = !control.outputs.is_empty() && !is_text_reply(&control);
    match (reply.taken >= SHORTEST_LINE, gives_numbers) {
        (true, false) => TextEvidence::ProbablyText,
        (false, true) => TextEvidence::Numbers,
        _ => TextEvidence::PerhapsText,
    }
}

/// Whether the program branches on a newline, a digit or the like, but treats alike all values that
/// mean nothing in ASCII.
fn branches_on_characters(waiting: &Trial, before: &[i64], after: &[i64]) -> TextEvidence {
    /// Characters that parsers look for, each with nearby values that they do not. A newline has
    /// one on either side, since arithmetic often asks whether a value is below 10.
    const EDGES: [(u8, &[i64]); 5] =
        [(b'\n', &[7, 14]), (b' ', &[31]), (b'+', &[41]), (b'0', &[47]), (b'a', &[96])];

    let start = waiting.given_within(&[FIVE; SHORTEST_LINE - 1], CHARACTER_WORK);
    if !start.waits() || !could_be_text(&start) {
        return TextEvidence::Numbers;
    }
    let control_flow_for = |value| {
        control_flow(&waiting.given_within(&[before, &[value], after].concat(), CHARACTER_WORK))
    };
    let are_alike = |values: &[i64]| {
        let first = control_flow_for(values[0]);
        values[1..].iter().all(|&value| control_flow_for(value) == first)
    };
    let is_edge = |&(character, near): &(u8, &[i64])| {
        near.iter().all(|&value| !are_alike(&[character.into(), value]))
    };
    if are_alike(&BELOW_ASCII) && are_alike(&ABOVE_ASCII) && EDGES.iter().any(is_edge) {
        TextEvidence::Text
    } else {
        TextEvidence::Numbers
    }
}

/// Whether the program goes on reading after a few particular characters, such as `(` and `)`, in
/// a way that it does for nothing else. One such value alone could be a magic number.
fn branches_on_symbols(waiting: &Trial) -> TextEvidence {
    let usual = control_flow(&waiting.given_within(&BELOW_ASCII[..1], CHARACTER_WORK));
    let takes_other_path =
        |value: &i64| control_flow(&waiting.given_within(&[*value], CHARACTER_WORK)) != usual;
    if BELOW_ASCII.iter().chain(&ABOVE_ASCII).any(takes_other_path) {
        return TextEvidence::Numbers;
    }
    let reads_on = |&value: &i64| {
        waiting.given_within(&[value; SHORTEST_LINE], CHARACTER_WORK).waits_silently()
    };
    let symbols = (0x21..0x7f).filter(|value| reads_on(value) && takes_other_path(value)).count();
    if (2..=8).contains(&symbols) { TextEvidence::ProbablyText } else { TextEvidence::Numbers }
}

/// A fingerprint of the control flow: the count of steps and the final program counter.
fn control_flow(trial: &Trial) -> (u64, u64) {
    (trial.machine.steps(), trial.machine.pc())
}

/// Tries the input that the program is about to be given.
pub(super) fn try_input(waiting: &Trial, input: &[u8]) -> TextEvidence {
    match decimal::parse(&String::from_utf8_lossy(input)) {
        Ok(numbers) => try_numbers_as_text(waiting, input, &numbers),
        Err(_) => try_words(waiting, input),
    }
}

/// Tries input that is not numbers. It may be a typo, which must not move a calculation off the
/// teletype.
fn try_words(waiting: &Trial, input: &[u8]) -> TextEvidence {
    let reply = TrialReply::to(waiting, &values(input));
    let wants_more = reply.trial.waits_silently();
    let TrialReply { trial, taken } = reply.ended();
    let is_silent = trial.outputs.is_empty() && !matches!(trial.stop, Stop::Fault(_));
    if is_text_reply(&trial) {
        if input.iter().any(u8::is_ascii_digit) {
            TextEvidence::ProbablyText
        } else {
            TextEvidence::Text
        }
    } else if taken < input.len().max(SHORTEST_LINE) {
        TextEvidence::Numbers
    } else if is_silent || wants_more && is_mostly_words(input) {
        TextEvidence::ProbablyText
    } else {
        TextEvidence::PerhapsText
    }
}

/// Tries numeric input as characters. That suggests text only if the characters get an answer that
/// is not an echo, and the numbers get none.
fn try_numbers_as_text(waiting: &Trial, input: &[u8], numbers: &[Int]) -> TextEvidence {
    let TrialReply { trial, taken } = TrialReply::to(waiting, &values(input));
    let numbers: Vec<i64> = numbers.iter().map(|it| it.to_i64().unwrap_or(i64::MAX)).collect();
    let is_new = |&value: &i64| !u8::try_from(value).is_ok_and(|byte| input.contains(&byte));
    let is_answered =
        taken == input.len() && is_text_reply(&trial) && trial.outputs.iter().any(is_new);
    if !is_answered || !waiting.given(&numbers).waits_silently() {
        TextEvidence::Numbers
    } else if trial.text().ends_with('\n') {
        TextEvidence::ProbablyText
    } else {
        TextEvidence::PerhapsText
    }
}

/// Whether the input is too long for a typo, and is mostly characters that no number has.
fn is_mostly_words(input: &[u8]) -> bool {
    const MAX_TYPO_LENGTH: usize = 12;
    let strays = input.iter().filter(|byte| !b"0123456789+-, \t\r\n".contains(byte)).count();
    input.len() > MAX_TYPO_LENGTH && 2 * strays > input.len()
}

struct TrialReply {
    trial: Trial,
    /// How many values the program read.
    taken: usize,
}

impl TrialReply {
    fn to(waiting: &Trial, values: &[i64]) -> Self {
        let trial = waiting.given(values);
        Self { taken: values.len().saturating_sub(trial.machine.pending_input().len()), trial }
    }

    /// Sends the end of input, if the program has printed nothing and is still reading.
    fn ended(mut self) -> Self {
        for eof in EOF_VALUES {
            if self.trial.waits_silently() {
                self.trial = self.trial.given(&[eof]);
            }
        }
        self
    }
}

fn values(text: &[u8]) -> Vec<i64> {
    text.iter().map(|&byte| byte.into()).collect()
}
