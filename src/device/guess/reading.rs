//! Finds out whether a program that reads before it prints takes what it reads for text.
//!
//! Each function here is given a copy that waits for its first value, and does bounded work.

use crate::device::decimal;
use crate::device::modulus::Modulus;
use crate::device::text::{could_be_text, is_text_reply};
use crate::device::trial::{REPLY_WORK, Trial};
use crate::vm::{Int, Machine, Stop};

/// The two usual marks for the end of input.
const ENDINGS: [i64; 2] = [0, -1];
/// A program that takes fewer values than this is not reading a line.
const SHORTEST_LINE: usize = 3;
/// Reading a character takes little, and many are tried.
const CHARACTER_WORK: u64 = 200_000;
/// Values that mean nothing to a reader of text.
const BELOW_ASCII: [i64; 3] = [14, 17, 29];
const ABOVE_ASCII: [i64; 3] = [200, 211, 250];

/// How strongly a trial speaks for text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    Numbers,
    PerhapsText,
    ProbablyText,
    Text,
}

/// What can be tried with no input at hand.
pub(super) const EXPERIMENTS: [fn(&Trial) -> Finding; 6] = [
    |waiting| answers_text_with_text(waiting, b"12\n34\n"),
    |waiting| answers_text_with_text(waiting, b"hello world\n"),
    |waiting| singles_out_characters(waiting, &[], &[]),
    |waiting| singles_out_characters(waiting, &[FIVE], &[]),
    // Some read to the end before they look at anything.
    |waiting| singles_out_characters(waiting, &[FIVE], &[FIVE, 10, ENDINGS[0], ENDINGS[1]]),
    knows_a_few_symbols,
];

const FIVE: i64 = b'5' as i64;

/// Whether a program, from its start, answers a few values that cannot be characters with text.
pub(super) fn answers_numbers_with_text(boot: &Machine) -> bool {
    const MOST_NUMBERS: usize = 4;
    let mut trial = Trial::open_within(boot, REPLY_WORK);
    for _ in 0..MOST_NUMBERS {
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

/// The mark for the end of input that makes a waiting machine halt, or failing that, do something.
pub(crate) fn end_of_input(waiting: &Machine) -> i64 {
    let (copy, modulus) = (Trial::begin(waiting), Modulus::of(waiting));
    let rank = |&ending: &i64| {
        let reply = copy.given(&[modulus.to_word(ending.into()).to_i64().unwrap_or(ending)]);
        match reply.stop {
            Stop::Halted => 0,
            Stop::Budget => 1,
            Stop::Input if !reply.outputs.is_empty() => 2,
            Stop::Input => 3,
            _ => 4,
        }
    };
    ENDINGS.into_iter().min_by_key(rank).unwrap_or_default()
}

/// An echo or a sort gives text for text too, so the same is tried with what cannot be text.
fn answers_text_with_text(waiting: &Trial, sample: &[u8]) -> Finding {
    let reply = Reply::to(waiting, &values(sample)).ended();
    if !is_text_reply(&reply.trial) {
        return if reply.trial.waits_silently() { Finding::PerhapsText } else { Finding::Numbers };
    }
    let control = Reply::to(waiting, &[1003, 2005, 3007, 4001]).ended().trial;
    let gives_numbers = !control.outputs.is_empty() && !is_text_reply(&control);
    match (reply.taken >= SHORTEST_LINE, gives_numbers) {
        (true, false) => Finding::ProbablyText,
        (false, true) => Finding::Numbers,
        _ => Finding::PerhapsText,
    }
}

/// Whether the program takes another path for a newline, a digit or the like, while it is blind to
/// the size of values that mean nothing in ASCII.
fn singles_out_characters(waiting: &Trial, before: &[i64], after: &[i64]) -> Finding {
    /// Characters that readers of text look for, each with near values that they do not.
    /// A newline has one on either side, since arithmetic often asks whether a value is below 10.
    const EDGES: [(u8, &[i64]); 5] =
        [(b'\n', &[7, 14]), (b' ', &[31]), (b'+', &[41]), (b'0', &[47]), (b'a', &[96])];

    let start = waiting.given_within(&[FIVE; SHORTEST_LINE - 1], CHARACTER_WORK);
    if !start.waits() || !could_be_text(&start) {
        return Finding::Numbers;
    }
    let path_for =
        |value| path(&waiting.given_within(&[before, &[value], after].concat(), CHARACTER_WORK));
    let are_alike = |values: &[i64]| {
        let first = path_for(values[0]);
        values[1..].iter().all(|&value| path_for(value) == first)
    };
    let is_edge = |&(character, near): &(u8, &[i64])| {
        near.iter().all(|&value| !are_alike(&[character.into(), value]))
    };
    if are_alike(&BELOW_ASCII) && are_alike(&ABOVE_ASCII) && EDGES.iter().any(is_edge) {
        Finding::Text
    } else {
        Finding::Numbers
    }
}

/// Whether the program goes on reading after a few particular characters, such as `(` and `)`, in
/// a way that it does for nothing else. One such value alone could be a magic number.
fn knows_a_few_symbols(waiting: &Trial) -> Finding {
    let usual = path(&waiting.given_within(&BELOW_ASCII[..1], CHARACTER_WORK));
    let is_singled_out =
        |value: &i64| path(&waiting.given_within(&[*value], CHARACTER_WORK)) != usual;
    if BELOW_ASCII.iter().chain(&ABOVE_ASCII).any(is_singled_out) {
        return Finding::Numbers;
    }
    let reads_on = |&value: &i64| {
        waiting.given_within(&[value; SHORTEST_LINE], CHARACTER_WORK).waits_silently()
    };
    let symbols = (0x21..0x7f).filter(|value| reads_on(value) && is_singled_out(value)).count();
    if (2..=8).contains(&symbols) { Finding::ProbablyText } else { Finding::Numbers }
}

/// The count of steps, and where they led, show which way a program went.
fn path(trial: &Trial) -> (u64, u64) {
    (trial.machine.steps(), trial.machine.pc())
}

/// Tries the input that the program is about to be given.
pub(super) fn try_input(waiting: &Trial, input: &[u8]) -> Finding {
    match decimal::parse(&String::from_utf8_lossy(input)) {
        Ok(numbers) => try_numbers_as_text(waiting, input, &numbers),
        Err(_) => try_words(waiting, input),
    }
}

/// Words are text or a slip, and a slip must not take a calculation off the teletype.
fn try_words(waiting: &Trial, input: &[u8]) -> Finding {
    let reply = Reply::to(waiting, &values(input));
    let wants_more = reply.trial.waits_silently();
    let Reply { trial, taken } = reply.ended();
    let is_silent = trial.outputs.is_empty() && !matches!(trial.stop, Stop::Fault(_));
    if is_text_reply(&trial) {
        if input.iter().any(u8::is_ascii_digit) { Finding::ProbablyText } else { Finding::Text }
    } else if taken < input.len().max(SHORTEST_LINE) {
        Finding::Numbers
    } else if is_silent || wants_more && is_mostly_words(input) {
        Finding::ProbablyText
    } else {
        Finding::PerhapsText
    }
}

/// Numbers are text only if that alone gets an answer, and the answer is more than an echo.
fn try_numbers_as_text(waiting: &Trial, input: &[u8], numbers: &[Int]) -> Finding {
    let Reply { trial, taken } = Reply::to(waiting, &values(input));
    let numbers: Vec<i64> = numbers.iter().map(|it| it.to_i64().unwrap_or(i64::MAX)).collect();
    let is_new = |&value: &i64| !u8::try_from(value).is_ok_and(|byte| input.contains(&byte));
    let is_answered =
        taken == input.len() && is_text_reply(&trial) && trial.outputs.iter().any(is_new);
    if !is_answered || !waiting.given(&numbers).waits_silently() {
        Finding::Numbers
    } else if trial.text().ends_with('\n') {
        Finding::ProbablyText
    } else {
        Finding::PerhapsText
    }
}

/// Long, and with more that is not part of a number than that is.
fn is_mostly_words(input: &[u8]) -> bool {
    const LONGEST_SLIP: usize = 12;
    let strays = input.iter().filter(|byte| !b"0123456789+-, \t\r\n".contains(byte)).count();
    input.len() > LONGEST_SLIP && 2 * strays > input.len()
}

struct Reply {
    trial: Trial,
    /// How many values the program read.
    taken: usize,
}

impl Reply {
    fn to(waiting: &Trial, values: &[i64]) -> Self {
        let trial = waiting.given(values);
        Self { taken: values.len().saturating_sub(trial.machine.pending_input().len()), trial }
    }

    /// Ends the input, if the program has said nothing yet and wants more.
    fn ended(mut self) -> Self {
        for ending in ENDINGS {
            if self.trial.waits_silently() {
                self.trial = self.trial.given(&[ending]);
            }
        }
        self
    }
}

fn values(text: &[u8]) -> Vec<i64> {
    text.iter().map(|&byte| byte.into()).collect()
}
