//! Compares a run with the log of a user's VM, up to the first line that differs.

use std::collections::VecDeque;
use std::fmt;
use std::io::BufRead;
use std::ops::Range;

use serde::Serialize;

use super::log_reader::{LineMatch, LogReader};
use super::trace_line::{TraceLine, shortened};
use crate::asm::printable;
use crate::device::decimal::brief;
use crate::runtime::on_desktop::OnDesktop;
use crate::vm::Kind;

/// How many of the lines before a difference are shown.
const CONTEXT_LINES: usize = 6;
const MAX_SHOWN_CHARACTERS: usize = 120;

pub(in crate::runtime) struct Comparison {
    /// The log's name, for messages.
    name: String,
    kind: Kind,
    log: LogReader,
    /// Our newest lines, each with its number in the log.
    agreed: VecDeque<(u64, String)>,
    count: u64,
    has_registers: bool,
    /// The game's count of steps before the newest of `agreed`.
    last_step: Option<u64>,
    /// The same after it. A halt takes no step.
    next_step: u64,
    _desktop: OnDesktop,
}

pub(in crate::runtime) enum ComparisonEnd {
    /// With a sentence that says how far.
    Agrees(String),
    Differs(Box<Difference>),
    Unreadable(String),
}

/// It displays as the whole message. Scripts rely on the serialised keys.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Difference {
    line: u64,
    /// Our line, or `None` if the program had stopped.
    expected: Option<String>,
    got: String,
    /// Our line before it, if there is one.
    suspect: Option<String>,
    #[serde(skip)]
    message: String,
    /// The game's count of steps before the suspect.
    #[serde(skip)]
    pub(in crate::runtime) step: u64,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Comparison {
    pub(in crate::runtime) fn new(
        name: String,
        kind: Kind,
        log: Box<dyn BufRead + Send>,
        desktop: OnDesktop,
    ) -> Self {
        Self {
            name,
            kind,
            log: LogReader::new(log),
            agreed: VecDeque::new(),
            count: 0,
            has_registers: false,
            last_step: None,
            next_step: 0,
            _desktop: desktop,
        }
    }

    /// Compares `ours`, which took the game through `steps`, and moves on to the log's next line.
    pub(super) fn advance(
        &mut self,
        ours: &TraceLine,
        steps: Range<u64>,
    ) -> Result<(), ComparisonEnd> {
        self.peek(Some(ours), steps.start)?;
        self.log.pass();
        let is_full = self.agreed.len() == CONTEXT_LINES;
        let (_, mut text) = self.agreed.pop_front_if(|_| is_full).unwrap_or_default();
        text.clone_from(&ours.text);
        self.agreed.push_back((self.log.number, text));
        (self.count, self.last_step, self.next_step) =
            (self.count + 1, Some(steps.start), steps.end);
        Ok(())
    }

    /// Whether the line for `step` was compared before the debugger went back.
    pub(super) fn has_passed(&self, step: u64) -> bool {
        step < self.next_step
    }

    /// Compares without moving on. `None` stands for a program that has stopped for good.
    pub(super) fn peek(
        &mut self,
        ours: Option<&TraceLine>,
        step: u64,
    ) -> Result<(), ComparisonEnd> {
        let has_line = self.log.has_line().map_err(|error| {
            ComparisonEnd::Unreadable(format!("cannot read {}: {error}", self.name))
        })?;
        let line = match ours {
            _ if !has_line => return Err(self.end_of_log(ours.is_some())),
            None => {
                return Err(self.differ(
                    "the program has stopped, and the log goes on",
                    ours,
                    step,
                ));
            }
            Some(line) => line,
        };
        match self.log.compare(&line.registers) {
            Ok(LineMatch::Same { has_registers }) => self.has_registers |= has_registers,
            _ if self.log.is_cut_from(&line.text) => return Err(self.end_of_log(true)),
            Ok(LineMatch::Differs(name, theirs)) => {
                let right = line.registers.iter().find(|(it, _)| *it == name);
                let right = right.map_or_else(String::new, |(_, value)| brief(value));
                let how = format!("{name} should be {right}, and is {}", brief(&theirs));
                return Err(self.differ(&how, ours, step));
            }
            Err(why) => {
                let (name, number, last) = (&self.name, self.log.number, self.last_agreed());
                return Err(ComparisonEnd::Unreadable(format!(
                    "line {number} of {name} {why}{last}"
                )));
            }
        }
        Ok(())
    }

    /// A sentence on the lines so far, which ends with `rest`.
    pub(in crate::runtime) fn agreement(&self, rest: &str) -> String {
        let what = if self.has_registers { "counter and registers" } else { "program counter" };
        match self.count {
            0 => format!("No line of {} was compared. {rest}", self.name),
            1 => format!("One line of {} agrees, in the {what}. {rest}", self.name),
            count => format!("{count} lines of {} agree, in the {what}. {rest}", self.name),
        }
    }

    fn end_of_log(&self, is_early: bool) -> ComparisonEnd {
        ComparisonEnd::Agrees(self.agreement(&match self.agreed.back() {
            Some(_) if !is_early => "That is the whole run.".into(),
            Some(_) => format!("The log ends before the program does.{}", self.last_agreed()),
            None => "It is empty.".into(),
        }))
    }

    /// If a log breaks off since the VM has crashed, this is the instruction that it crashed on.
    fn last_agreed(&self) -> String {
        let last = self.agreed.back().map(|(_, text)| shortened(text, self.kind));
        last.map_or_else(String::new, |text| format!("\nThe last line that agrees is: {text}"))
    }

    fn differ(&self, how: &str, ours: Option<&TraceLine>, step: u64) -> ComparisonEnd {
        let (line, got) = (self.log.number, self.log.text());
        let cut =
            |text: &str| printable(&String::from_iter(text.chars().take(MAX_SHOWN_CHARACTERS)));
        let mut lines = vec![format!("Line {line} of {} differs: {how}.", self.name)];
        let width = line.to_string().len().max("Intcade".len());
        for (index, (number, text)) in self.agreed.iter().enumerate() {
            let mark = if index + 1 == self.agreed.len() { '>' } else { ' ' };
            lines.push(format!("{mark} {number:>width$}  {}", cut(&shortened(text, self.kind))));
        }
        let state = ours.and_then(|line| line.text.split(" ; ").next());
        lines.push(format!("  {:>width$}  {}", "Intcade", cut(state.unwrap_or("(stopped)"))));
        lines.push(format!("  {:>width$}  {}", "yours", cut(&got)));
        let suspect = self.agreed.back().map(|(_, text)| text.clone());
        lines.push(advice(suspect.as_deref(), &got).into());
        ComparisonEnd::Differs(Box::new(Difference {
            line,
            expected: ours.map(|line| line.text.clone()),
            got,
            suspect,
            message: lines.join("\n"),
            step: self.last_step.unwrap_or(step),
        }))
    }
}

fn advice(suspect: Option<&str>, got: &str) -> &'static str {
    let Some(suspect) = suspect else {
        return "No instruction has run yet. Log each one before it runs, not after.";
    };
    let is_input = suspect.contains("= IN ") || suspect.contains("= in ");
    match is_input && suspect.split(' ').next() == got.split_whitespace().next() {
        true => "The suspect, marked >, is logged twice. If it waits for input, log it only once.",
        false => {
            "The suspect is marked >. Either it went wrong, or a value that it reads did earlier."
        }
    }
}
