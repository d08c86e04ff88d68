//! Compares what a VM did with what a case expects.

use std::time::Duration;

use super::case::Case;
use crate::device::decimal;
use crate::vm::{Int, Kind};

/// One run of the user's VM.
#[derive(Debug)]
pub(crate) struct VmRun {
    pub(crate) output: Vec<u8>,
    pub(crate) errors: Vec<u8>,
    pub(crate) end: VmEnd,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum VmEnd {
    Success,
    /// Completes "it ended with ...".
    Failure(String),
    TimedOut(Duration),
    TooMuchOutput,
}

/// A case that the VM got wrong.
#[derive(Debug)]
pub(crate) struct Finding {
    pub(super) case: Case,
    /// In the form of the case's `expected`, if it can be read so, and otherwise as it was printed.
    pub(super) got: String,
    /// What went wrong, if it is more than a wrong value.
    pub(super) problem: Option<String>,
    pub(super) errors: String,
}

impl Finding {
    /// `None` if the case has passed.
    pub(super) fn of(case: &Case, run: VmRun) -> Option<Self> {
        // On Windows, text output turns each newline into CRLF.
        let printed = String::from_utf8_lossy(&run.output).replace("\r\n", "\n");
        let (got, stray_text) = match case.kind {
            Kind::Intcode => match decimal::parse(&printed) {
                Ok(values) => (Vec::from_iter(values.iter().map(Int::to_string)).join(" "), None),
                Err(why) => (printed.trim_end().to_owned(), Some(why)),
            },
            Kind::Synacor => {
                let has_more = printed != case.expected && is_among_text(&case.expected, &printed);
                (printed, has_more.then(|| "It printed more than the program did".to_owned()))
            }
        };
        let problem = match run.end {
            VmEnd::Success if got == case.expected => return None,
            VmEnd::Success => stray_text.map(|why| {
                format!(
                    "{why}. Print only the program's output on standard output, and any prompt or \
                     message on standard error."
                )
            }),
            VmEnd::Failure(how) => Some(format!("The VM ended with {how}, and not with 0.")),
            VmEnd::TimedOut(limit) => Some(format!(
                "The VM did not end within {} s. Does the program counter move on, and does a halt \
                 leave the loop?",
                limit.as_secs()
            )),
            VmEnd::TooMuchOutput => {
                Some("The VM printed without end. Does the program counter move on?".to_owned())
            }
        };
        let errors = String::from_utf8_lossy(&run.errors).into_owned();
        Some(Self { case: case.clone(), got, problem, errors })
    }
}

/// Whether `printed` has the expected text, and something else that reads as a prompt or a message.
fn is_among_text(expected: &str, printed: &str) -> bool {
    let rest = printed.split_once(expected).map(|(before, after)| [before, after].concat());
    rest.is_some_and(|rest| rest.contains([' ', '\n', '>', ':']))
}
