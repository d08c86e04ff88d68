//! Parses and formats the addresses, values and conditions of debugger commands.

use std::cell::OnceCell;
use std::fmt;

use crate::asm::{self, Annotations, DebugInfo, quoted};
use crate::program::Program;
use crate::runtime::game::{COMPARISONS, Condition, Game, Monitor, Term};
use crate::vm::{Int, Machine};

/// Labels are not detected in a longer program, since that would take too long.
const LONGEST_ANALYSED: usize = 1 << 20;

/// A register or a memory cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Register(&'static str),
    Cell(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Register(name) => name.fmt(f),
            Self::Cell(address) => address.fmt(f),
        }
    }
}

/// The labels of one program, beside those in its source.
#[derive(Default)]
pub(super) struct Labels {
    pub(super) user: Annotations,
    /// Jump targets and variables found by analysis, on first use.
    detected: OnceCell<Annotations>,
}

/// The registers, labels and constants that a command may name, on one machine.
#[derive(Clone, Copy)]
pub(super) struct SymbolResolver<'a> {
    pub(super) machine: &'a Machine,
    pub(super) program: &'a Program,
    pub(super) source: Option<&'a DebugInfo>,
    pub(super) labels: &'a Labels,
    /// The address whose local labels can be named without their parent label.
    pub(super) scope: u64,
}

impl<'a> SymbolResolver<'a> {
    /// The resolver for the machine that is being inspected.
    pub(super) fn of(game: &'a Game, monitor: &Monitor, labels: &'a Labels) -> Self {
        let (rack, program) = (&game.world().rack, game.program());
        let machine = &rack.machines()[monitor.inspected(rack)];
        Self { machine, program, source: program.debug_info(), labels, scope: machine.pc() }
    }

    fn detected(self) -> &'a Annotations {
        self.labels.detected.get_or_init(|| match self.program.words() {
            code if self.source.is_some() || code.len() > LONGEST_ANALYSED => {
                Annotations::default()
            }
            code => asm::find_labels(code, self.program.kind()),
        })
    }

    pub(super) fn calls(self, most: usize) -> Vec<u64> {
        self.machine.calls(most, self.program.words())
    }

    pub(super) fn last_address(self) -> u64 {
        self.machine.synacor_memory().map_or(i64::MAX as u64, |memory| memory.len() as u64 - 1)
    }

    pub(super) fn label_at(self, address: u64) -> Option<&'a str> {
        (self.labels.user.name_at(address))
            .or_else(|| self.source?.label_at(address))
            .or_else(|| self.detected().name_at(address))
    }

    pub(super) fn address_of(self, label: &str) -> Option<u64> {
        (self.labels.user.address_of(label))
            .or_else(|| self.source?.address_of(label))
            .or_else(|| self.source?.address_of_local(label, self.scope))
            .or_else(|| self.detected().address_of(label))
    }

    /// Two terms with a comparison between them.
    pub(super) fn condition(self, text: &str) -> Result<Condition, String> {
        let parse = |(at, comparison): (usize, (&'static str, _))| {
            let terms = [&text[..at], &text[at + comparison.0.len()..]];
            let [left, right] = terms.map(|term| self.condition_term(term.trim()));
            Ok(Condition { terms: [left?, right?], comparison })
        };
        // An operator may also appear inside a character literal, as in `r0 == '<'`.
        let operators = COMPARISONS.into_iter().flat_map(|comparison| {
            text.match_indices(comparison.0).take(2).map(move |(at, _)| (at, comparison))
        });
        operators.map(parse).reduce(Result::or).unwrap_or_else(|| {
            Err(format!("{} compares nothing: use ==, !=, <, <=, > or >=", quoted(text)))
        })
    }

    /// As in Intcode source, a label stands for its cell, and with `#` for its address.
    fn condition_term(self, text: &str) -> Result<Term, String> {
        if let Some(inside) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            return self.cell_term(inside.trim());
        }
        match (register(self.machine, text), self.address_of(text)) {
            (Some((name, _)), _) => Ok(Term::Register(name)),
            (_, Some(address)) => Ok(Term::Cell(address)),
            _ => match self.term(text.strip_prefix('#').unwrap_or(text)) {
                Some(number) => Ok(Term::Number(number)),
                None => Err(format!(
                    "{} is not a number, a register, a label or a [cell]",
                    quoted(text)
                )),
            },
        }
    }

    /// Parses the text between brackets. A register in it is read each time that the condition is
    /// tested.
    fn cell_term(self, text: &str) -> Result<Term, String> {
        let sign = text.rfind(['+', '-']).unwrap_or(text.len());
        let (left, right) = (text[..sign].trim(), text.get(sign + 1..).unwrap_or("0").trim());
        let is_difference = text[sign..].starts_with('-');
        let (name, offset) = match [left, right].map(|term| register(self.machine, term)) {
            [None, None] => return self.address(text).map(Term::Cell),
            [Some((name, _)), None] => (name, right),
            [None, Some((name, _))] if !is_difference => (name, left),
            _ => {
                return Err(format!(
                    "{} must be one register, plus or minus a number",
                    quoted(text)
                ));
            }
        };
        let number = self.term(offset).and_then(|offset| offset.to_i64());
        (number.and_then(|number| if is_difference { number.checked_neg() } else { Some(number) }))
            // `i64::MIN` would be printed in a form that cannot be parsed again.
            .filter(|&number| number != i64::MIN)
            .map(|number| Term::Indirect(name, number))
            .ok_or_else(|| format!("{} is not an offset: use a number or a label", quoted(offset)))
    }

    /// An address as a message shows it: with its label, if it has one.
    pub(super) fn name_of(self, address: u64) -> String {
        self.label_at(address)
            .map_or_else(|| address.to_string(), |label| format!("{address} ({label})"))
    }

    /// An instruction as a message shows it: with its label, or else its line of source.
    pub(super) fn name_of_code(self, address: u64) -> String {
        match (self.label_at(address), self.source.and_then(|source| source.line_at(address))) {
            (None, Some(line)) => format!("{address} ({})", line.place()),
            _ => self.name_of(address),
        }
    }

    /// Formats a condition with labels for its cells, wherever the label parses back to the same
    /// cell.
    pub(super) fn format_condition(self, condition: &Condition) -> String {
        let [left, right] = condition.terms.each_ref().map(|term| {
            let label = if let Term::Cell(at) = *term { self.label_at(at) } else { None };
            let reads_back = |label: &&str| self.condition_term(label).as_ref() == Ok(term);
            label.filter(reads_back).map_or_else(|| term.to_string(), str::to_owned)
        });
        format!("{left} {} {right}", condition.comparison.0)
    }

    pub(super) fn value_at(self, place: Place) -> Int {
        match place {
            Place::Cell(address) => self.machine.read(address),
            Place::Register(name) => register(self.machine, name).unwrap_or_default().1,
        }
    }

    /// A register's name, or else an address.
    pub(super) fn place(self, text: &str) -> Result<Place, String> {
        match register(self.machine, text) {
            Some((name, _)) => Ok(Place::Register(name)),
            None => self.address(text).map(Place::Cell),
        }
    }

    /// A [value](Self::value), or a line of source as `FILE:NUMBER`.
    pub(super) fn address(self, text: &str) -> Result<u64, String> {
        if let Some((file, Ok(number))) = text.rsplit_once(':').map(|(file, n)| (file, n.parse())) {
            let source = self.source.ok_or("this program has no source, and so no lines")?;
            return (source.address_of_line(file, number))
                .ok_or_else(|| format!("there is no code at {} or below it", quoted(text)));
        }
        let (value, last) = (self.value(text)?, self.last_address());
        (as_address(&value).filter(|&address| address <= last))
            .ok_or_else(|| format!("address {} is outside 0 to {last}", abbreviate(&value)))
    }

    /// A number, a character, a label or a register's value, perhaps plus or minus another.
    pub(super) fn value(self, text: &str) -> Result<Int, String> {
        let sum = || {
            let (left, right) = text.split_at(text.rfind(['+', '-'])?);
            let [left, offset] = [left, &right[1..]].map(|term| self.term(term.trim())?.to_i64());
            left?.checked_add(if right.starts_with('-') { offset?.checked_neg()? } else { offset? })
        };
        self.term(text).or_else(|| sum().map(Int::from)).ok_or_else(|| {
            let registers = self.machine.registers();
            let names: Vec<&str> = registers.iter().map(|&(name, _)| name).collect();
            format!("{} is not a number, a label or a register ({})", quoted(text), names.join(" "))
        })
    }

    fn term(self, text: &str) -> Option<Int> {
        let hexadecimal = || i64::from_str_radix(text.strip_prefix("0x")?, 16).ok();
        let character = || text.strip_prefix('\'')?.strip_suffix('\'')?.parse::<char>().ok();
        let label = || i64::try_from(self.address_of(text)?).ok();
        (text.parse().ok())
            .or_else(|| register(self.machine, text).map(|(_, value)| value))
            .or_else(|| hexadecimal().or_else(label).map(Int::from))
            .or_else(|| self.source?.constant(text).cloned())
            .or_else(|| character().map(|character| i64::from(u32::from(character)).into()))
    }
}

pub(super) fn register(machine: &Machine, name: &str) -> Option<(&'static str, Int)> {
    machine.registers().into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
}

pub(crate) fn as_address(value: &Int) -> Option<u64> {
    u64::try_from(value.to_i64()?).ok()
}

/// Formats a value. A huge one is shown by its size, since its digits would be slow to compute.
pub(crate) fn abbreviate(value: &Int) -> String {
    const LONGEST_IN_BITS: u64 = 100;
    match value.to_i64().map_or_else(|| value.to_big().bits(), |_| 0) {
        ..=LONGEST_IN_BITS => value.to_string(),
        bits => format!("<{bits} bits>"),
    }
}

/// The character that a cell would print, if it is a visible one.
pub(crate) fn as_character(value: &Int) -> Option<char> {
    value.to_u8().filter(|byte| (b' '..=b'~').contains(byte)).map(char::from)
}
