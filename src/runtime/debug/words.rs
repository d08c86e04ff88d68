//! How addresses and values are read from the player and shown to them.

use super::Place;
use crate::asm::{DebugInfo, quoted};
use crate::vm::{Int, Machine};

/// The names that mean something on one machine.
#[derive(Clone, Copy)]
pub(in crate::runtime) struct Vocabulary<'a> {
    pub(super) machine: &'a Machine,
    pub(super) labels: Option<&'a DebugInfo>,
}

impl<'a> Vocabulary<'a> {
    pub(in crate::runtime) fn last_address(self) -> u64 {
        self.machine.synacor_memory().map_or(i64::MAX as u64, |memory| memory.len() as u64 - 1)
    }

    pub(in crate::runtime) fn label_at(self, address: u64) -> Option<&'a str> {
        self.labels?.label_at(address)
    }

    /// An address as a message shows it: with its label, if it has one.
    pub(in crate::runtime) fn name_of(self, address: u64) -> String {
        self.label_at(address)
            .map_or_else(|| address.to_string(), |label| format!("{address} ({label})"))
    }

    /// A register's name, or else an address.
    pub(in crate::runtime) fn place(self, text: &str) -> Result<Place, String> {
        match register(self.machine, text) {
            Some((name, _)) => Ok(Place::Register(name)),
            None => self.address(text).map(Place::Cell),
        }
    }

    pub(in crate::runtime) fn address(self, text: &str) -> Result<u64, String> {
        let (value, last) = (self.value(text)?, self.last_address());
        (as_address(&value).filter(|&address| address <= last))
            .ok_or_else(|| format!("address {} is outside 0 to {last}", short(&value)))
    }

    /// A number, a character, a label or a register's value, perhaps plus or minus another.
    pub(in crate::runtime) fn value(self, text: &str) -> Result<Int, String> {
        let sum = || {
            let (left, right) = text.split_at(text.rfind(['+', '-'])?);
            let [left, offset] = [left, &right[1..]].map(|term| self.term(term.trim())?.to_i64());
            left?.checked_add(if right.starts_with('-') { offset?.checked_neg()? } else { offset? })
        };
        self.term(text).or_else(|| sum().map(Int::from)).ok_or_else(|| {
            let registers = self.machine.registers();
            let names: Vec<&str> = registers.iter().map(|&(name, _)| name).collect();
            let label = if self.labels.is_some() { ", a label" } else { "" };
            format!("{} is not a number{label} or a register ({})", quoted(text), names.join(" "))
        })
    }

    fn term(self, text: &str) -> Option<Int> {
        let hexadecimal = || i64::from_str_radix(text.strip_prefix("0x")?, 16).ok();
        let character = || text.strip_prefix('\'')?.strip_suffix('\'')?.parse::<char>().ok();
        let label = || i64::try_from(self.labels?.address_of(text)?).ok();
        (text.parse().ok())
            .or_else(|| register(self.machine, text).map(|(_, value)| value))
            .or_else(|| hexadecimal().or_else(label).map(Int::from))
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
    u8::try_from(value.to_i64()?).ok().filter(|byte| (b' '..=b'~').contains(byte)).map(char::from)
}
