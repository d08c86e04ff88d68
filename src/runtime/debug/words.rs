//! How addresses and values are read from the player and shown to them.

use std::cell::OnceCell;
use std::fmt;

use crate::asm::{self, Annotations, DebugInfo, quoted};
use crate::program::Program;
use crate::runtime::game::{COMPARISONS, Condition, Game, Monitor, Term};
use crate::vm::{Int, Machine};

/// Finding the labels of a longer program would be noticed.
const LONGEST_SURVEYED: usize = 1 << 20;

/// Something that holds a value.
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
    pub(super) given: Annotations,
    /// Looked for when they are first wanted.
    found: OnceCell<Annotations>,
}

/// The names that mean something on one machine.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary<'a> {
    pub(super) machine: &'a Machine,
    pub(super) program: &'a Program,
    pub(super) source: Option<&'a DebugInfo>,
    pub(super) labels: &'a Labels,
    /// The address of the code whose local labels need no owner.
    pub(super) scope: u64,
}

impl<'a> Vocabulary<'a> {
    /// Of the machine under inspection.
    pub(super) fn of(game: &'a Game, monitor: &Monitor, labels: &'a Labels) -> Self {
        let (rack, program) = (&game.world().rack, game.program());
        let machine = &rack.machines()[monitor.inspected(rack)];
        Self { machine, program, source: program.debug_info(), labels, scope: machine.pc() }
    }

    fn found(self) -> &'a Annotations {
        self.labels.found.get_or_init(|| match self.program.words() {
            words if self.source.is_some() || words.len() > LONGEST_SURVEYED => {
                Annotations::default()
            }
            words => asm::find_labels(words, self.program.kind()),
        })
    }

    pub(super) fn calls(self, most: usize) -> Vec<u64> {
        self.machine.calls(most, self.program.words())
    }

    pub(super) fn last_address(self) -> u64 {
        self.machine.synacor_memory().map_or(i64::MAX as u64, |memory| memory.len() as u64 - 1)
    }

    pub(super) fn label_at(self, address: u64) -> Option<&'a str> {
        (self.labels.given.name_at(address))
            .or_else(|| self.source?.label_at(address))
            .or_else(|| self.found().name_at(address))
    }

    pub(super) fn address_of(self, label: &str) -> Option<u64> {
        (self.labels.given.address_of(label))
            .or_else(|| self.source?.address_of(label))
            .or_else(|| self.source?.address_of_local(label, self.scope))
            .or_else(|| self.found().address_of(label))
    }

    /// Two terms with a comparison between them.
    pub(super) fn condition(self, text: &str) -> Result<Condition, String> {
        let reading = |(at, comparison): (usize, (&'static str, _))| {
            let terms = [&text[..at], &text[at + comparison.0.len()..]];
            let [left, right] = terms.map(|term| self.condition_term(term.trim()));
            Ok(Condition { terms: [left?, right?], comparison })
        };
        // A sign may also stand inside a character, as in `r0 == '<'`.
        let signs = COMPARISONS.into_iter().flat_map(|comparison| {
            text.match_indices(comparison.0).take(2).map(move |(at, _)| (at, comparison))
        });
        signs.map(reading).reduce(Result::or).unwrap_or_else(|| {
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

    /// What stands between brackets. A register in it is read anew each time the condition is tried.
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
            // That one would be shown in a form that does not read back.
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

    /// A condition with labels for its cells, in a form that reads back.
    pub(super) fn spell_condition(self, condition: &Condition) -> String {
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
            .ok_or_else(|| format!("address {} is outside 0 to {last}", short(&value)))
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

/// A value that is quick to write and fits on a line, however large it is.
pub(crate) fn short(value: &Int) -> String {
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
