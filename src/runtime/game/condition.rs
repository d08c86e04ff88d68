//! A breakpoint's condition.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt;

use crate::vm::{Int, Machine};

/// Each operator, with the orderings that satisfy it. `<=` comes before `<` so that it is tried
/// first.
pub(crate) const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Number(Int),
    Register(&'static str),
    Cell(u64),
    /// The cell at a register's current value plus an offset.
    Indirect(&'static str, i64),
}

/// Its `Display` uses no labels, so a stored condition parses again after labels change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) terms: [Term; 2],
    pub(crate) comparison: (&'static str, &'static [Ordering]),
}

impl Condition {
    /// False if either term is a cell that does not exist.
    pub(crate) fn holds(&self, machine: &Machine) -> bool {
        let [left, right] = self.terms.each_ref().map(|term| term.value(machine));
        left.zip(right).is_some_and(|(left, right)| self.comparison.1.contains(&left.cmp(&right)))
    }
}

impl Term {
    fn value(&self, machine: &Machine) -> Option<Int> {
        let register = |name| Some(machine.registers().into_iter().find(|(it, _)| *it == name)?.1);
        match *self {
            Self::Number(ref number) => Some(number.clone()),
            Self::Register(name) => register(name),
            Self::Cell(address) => Some(machine.read(address)),
            Self::Indirect(name, offset) => {
                let address = register(name)?.to_i64()?.checked_add(offset)?;
                let address = u64::try_from(address).ok()?;
                let exists =
                    machine.synacor_memory().is_none_or(|memory| address < memory.len() as u64);
                exists.then(|| machine.read(address))
            }
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.terms[0], self.comparison.0, self.terms[1])
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Register(name) => name.fmt(f),
            Self::Cell(address) => write!(f, "[{address}]"),
            Self::Indirect(name, 0) => write!(f, "[{name}]"),
            Self::Indirect(name, offset) => write!(f, "[{name}{offset:+}]"),
        }
    }
}
