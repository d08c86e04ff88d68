//! What a debugger can say about a program that came from source.

use std::collections::BTreeMap;

use super::error::displayed;
use super::layout::{Addresses, Position};
use super::source::{Place, SourceFile};
use super::symbols::Symbols;

/// The labels and source lines of an assembled program.
#[derive(Debug, Default)]
pub(crate) struct DebugInfo {
    files: Vec<SourceFile>,
    addresses: BTreeMap<String, u64>,
    labels: BTreeMap<u64, String>,
    /// The lines that produced words, each with the address just past its last one, in order.
    lines: Vec<(u64, Line)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub place: Place,
    pub number: usize,
}

/// A line of source, ready to be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourceLine {
    pub file: String,
    pub number: usize,
    pub text: String,
}

impl SourceLine {
    /// Without its folder.
    pub(crate) fn file_name(&self) -> &str {
        self.file.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The text without the spaces that line it up.
    pub(crate) fn compact(&self) -> String {
        self.text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl DebugInfo {
    pub(super) fn new(
        files: Vec<SourceFile>,
        symbols: &Symbols,
        lines: &[(Position, Line)],
        layout: &Addresses,
    ) -> Self {
        let address = |position| layout.of(position).map(|address| address as u64);
        let mut named: Vec<(String, u64)> = (symbols.labels())
            .filter_map(|(name, position)| Some((name.to_owned(), address(position)?)))
            .collect();
        // The last name of an address wins, and an ordinary label says more than a local one.
        named.sort_by_key(|(name, _)| !name.contains('.'));
        Self {
            files,
            labels: named.iter().map(|(name, address)| (*address, name.clone())).collect(),
            addresses: named.into_iter().collect(),
            lines: lines.iter().filter_map(|&(end, line)| Some((address(end)?, line))).collect(),
        }
    }

    /// A label that stands exactly at `address`. A local one reads `owner.local`.
    pub(crate) fn label_at(&self, address: u64) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    pub(crate) fn address_of(&self, label: &str) -> Option<u64> {
        self.addresses.get(label).copied()
    }

    /// The line that produced the word at `address`; for a macro, the line that used it.
    pub(crate) fn line_at(&self, address: u64) -> Option<SourceLine> {
        /// More than any screen shows; a `DATA` line can run to megabytes.
        const MAX_BYTES: usize = 400;

        let index = self.lines.partition_point(|&(end, _)| end <= address);
        let (_, Line { place, number }) = *self.lines.get(index)?;
        let file = &self.files[place.file as usize];
        let text = &file.text[place.start as usize..place.end as usize];
        let text = displayed(&text[..text.floor_char_boundary(MAX_BYTES)]);
        Some(SourceLine { file: file.name.clone(), number, text })
    }
}
