//! Names and comments for a program that has no source.

use std::collections::BTreeMap;

use super::opcode::register_named;
use super::printable::{printable, quoted};

const MAX_NAME_LENGTH: usize = 40;
const MAX_COMMENT_LENGTH: usize = 200;

/// Decides a generated label's prefix. If an address has several uses, the last variant wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LabelKind {
    Cell,
    Jump,
    Routine,
}

impl LabelKind {
    const ALL: [Self; 3] = [Self::Cell, Self::Jump, Self::Routine];

    pub(super) fn label(self, address: usize) -> String {
        format!("{}_{address}", self.prefix())
    }

    fn prefix(self) -> &'static str {
        match self {
            Self::Cell => "cell",
            Self::Jump => "at",
            Self::Routine => "routine",
        }
    }
}

/// The names and comments that a user has given to addresses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Annotations {
    names: BTreeMap<u64, String>,
    comments: BTreeMap<u64, String>,
}

impl Annotations {
    pub(super) fn from_labels(labels: &BTreeMap<usize, LabelKind>) -> Self {
        let names = labels.iter().map(|(&address, kind)| (address as u64, kind.label(address)));
        Self { names: names.collect(), comments: BTreeMap::new() }
    }

    /// The first address from `start` on that has a name or a comment.
    pub(super) fn next_from(&self, start: u64) -> Option<u64> {
        let next = |texts: &BTreeMap<u64, String>| texts.range(start..).next().map(|(&at, _)| at);
        [&self.names, &self.comments].into_iter().filter_map(next).min()
    }

    pub(crate) fn name_at(&self, address: u64) -> Option<&str> {
        self.names.get(&address).map(String::as_str)
    }

    pub(crate) fn address_of(&self, name: &str) -> Option<u64> {
        self.names.iter().find(|(_, other)| *other == name).map(|(&address, _)| address)
    }

    pub(crate) fn comment_at(&self, address: u64) -> Option<&str> {
        self.comments.get(&address).map(String::as_str)
    }

    /// Sets or removes a name. It refuses one that is not an identifier, is taken, or looks like a
    /// register or a generated label.
    pub(crate) fn name(&mut self, address: u64, name: Option<&str>) -> Result<(), String> {
        let Some(name) = name else {
            self.names.remove(&address);
            return Ok(());
        };
        let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && name.len() <= MAX_NAME_LENGTH;
        let is_generated = name.split_once('_').is_some_and(|(prefix, number)| {
            LabelKind::ALL.iter().any(|kind| kind.prefix() == prefix)
                && number.parse::<u64>().is_ok()
        });
        let is_register = register_named(name).is_some()
            || ["pc", "rb"].iter().any(|register| register.eq_ignore_ascii_case(name));
        let refusal = match self.address_of(name) {
            _ if !is_word => {
                format!("is no name: use up to {MAX_NAME_LENGTH} letters, digits and _")
            }
            _ if is_generated || is_register => "has a meaning already".to_owned(),
            Some(other) if other != address => format!("is the name of {other} already"),
            _ => {
                self.names.insert(address, name.to_owned());
                return Ok(());
            }
        };
        Err(format!("{} {refusal}", quoted(name)))
    }

    pub(crate) fn comment(&mut self, address: u64, text: Option<&str>) {
        match text.map(|text| text.chars().take(MAX_COMMENT_LENGTH).collect::<String>()) {
            Some(text) => self.comments.insert(address, printable(&text)),
            None => self.comments.remove(&address),
        };
    }
}
