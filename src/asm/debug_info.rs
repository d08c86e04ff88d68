//! Maps addresses to the labels and source lines that they came from.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::error::displayed;
use super::position::{Addresses, Position};
use super::sources::{SourceFile, SourceSpan};
use super::symbols::Symbols;
use crate::vm::Int;

/// The labels and source lines of an assembled program.
#[derive(Debug, Default)]
pub(crate) struct DebugInfo {
    files: Vec<SourceFile>,
    addresses: BTreeMap<String, u64>,
    labels: BTreeMap<u64, String>,
    constants: BTreeMap<String, Int>,
    /// The addresses of the labels that are not local.
    owners: BTreeSet<u64>,
    /// The lines that produced words, each with the address just past its last one, in order.
    lines: Vec<(u64, LineSpan)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LineSpan {
    pub span: SourceSpan,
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
    fn of(file: &SourceFile, number: usize, text: &str) -> Self {
        /// More than any screen shows. A `DATA` line can be megabytes long.
        const MAX_BYTES: usize = 400;

        let text = displayed(&text[..text.floor_char_boundary(MAX_BYTES)]);
        Self { file: file.name.clone(), number, text }
    }

    /// The code, and the comment with its semicolon.
    pub(crate) fn parts(&self) -> (&str, &str) {
        let (mut quote, mut is_escaped) = (None, false);
        let comment = self.text.find(|character| {
            match (character, quote) {
                _ if std::mem::take(&mut is_escaped) => {}
                (';', None) => return true,
                ('"' | '\'', None) => quote = Some(character),
                ('\\', _) => is_escaped = true,
                _ => _ = quote.take_if(|quote| *quote == character),
            }
            false
        });
        self.text.split_at(comment.unwrap_or(self.text.len()))
    }

    pub(crate) fn file_name(&self) -> &str {
        without_folder(&self.file)
    }

    /// The file and line, as in `bricks.ints:41`.
    pub(crate) fn place(&self) -> String {
        format!("{}:{}", self.file_name(), self.number)
    }
}

fn without_folder(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

impl DebugInfo {
    pub(super) fn new(
        files: Vec<SourceFile>,
        symbols: &Symbols,
        lines: &[(Position, LineSpan)],
        addresses: &Addresses,
        constants: BTreeMap<String, Int>,
    ) -> Self {
        let address = |position| addresses.of(position).map(|address| address as u64);
        let mut named: Vec<(String, u64)> = (symbols.labels())
            .filter_map(|(name, position)| Some((name.to_owned(), address(position)?)))
            .collect();
        // The last name of an address wins, and an ordinary label is preferred to a local one.
        named.sort_by_key(|(name, _)| !name.contains('.'));
        Self {
            files,
            constants,
            labels: named.iter().map(|(name, address)| (*address, name.clone())).collect(),
            owners: named.iter().filter(|(name, _)| !name.contains('.')).map(|it| it.1).collect(),
            addresses: named.into_iter().collect(),
            lines: lines.iter().filter_map(|&(end, line)| Some((address(end)?, line))).collect(),
        }
    }

    /// A label exactly at `address`. A local one is written `owner.local`.
    pub(crate) fn label_at(&self, address: u64) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    pub(crate) fn address_of(&self, label: &str) -> Option<u64> {
        self.addresses.get(label).copied()
    }

    /// The address of a local label such as `.x`, in the scope of the code at `address`.
    pub(crate) fn address_of_local(&self, local: &str, address: u64) -> Option<u64> {
        let mut labels = self.addresses.iter().filter(|(label, _)| label.ends_with(local));
        labels.find(|(label, _)| self.as_written_at(label, address) == local).map(|(_, &at)| at)
    }

    pub(crate) fn constant(&self, name: &str) -> Option<&Int> {
        self.constants.get(name)
    }

    /// A label as the code at `address` would write it: a local label of that scope loses its
    /// owner.
    pub(crate) fn as_written_at<'a>(&self, label: &'a str, address: u64) -> &'a str {
        let (owner, local) = label.split_at(label.rfind('.').unwrap_or(0));
        let present_owner = self.owners.range(..=address).next_back();
        if self.addresses.get(owner) == present_owner { local } else { label }
    }

    /// Where the words of a line begin, or those of the next line that has any. An empty `file` is
    /// the main one.
    pub(crate) fn address_of_line(&self, file: &str, number: usize) -> Option<u64> {
        let is_in_file = |line: &LineSpan| match line.span.file as usize {
            index if file.is_empty() => index == 0,
            index => without_folder(&self.files[index].name) == without_folder(file),
        };
        let index =
            self.lines.iter().position(|(_, line)| line.number >= number && is_in_file(line))?;
        Some(self.start_of(index))
    }

    /// The line that produced the word at `address`; for a macro, the line that used it.
    pub(crate) fn line_at(&self, address: u64) -> Option<SourceLine> {
        let (_, LineSpan { span, number }) = *self.lines.get(self.index_at(address))?;
        let file = &self.files[span.file as usize];
        Some(SourceLine::of(file, number, &file.text[span.start as usize..span.end as usize]))
    }

    /// The addresses of all the words from the line that produced `address`.
    pub(crate) fn span_at(&self, address: u64) -> Option<Range<u64>> {
        let index = self.index_at(address);
        let (end, _) = self.lines.get(index)?;
        Some(self.start_of(index)..*end)
    }

    /// Up to `most` lines that produced no words, from just above the line of `address`, in order.
    pub(crate) fn lines_above(&self, address: u64, most: usize) -> Vec<SourceLine> {
        let index = self.index_at(address);
        let Some(&(_, LineSpan { span, number })) = self.lines.get(index) else {
            return Vec::new();
        };
        let earlier = self.lines[..index].iter().rfind(|(_, line)| line.span.file == span.file);
        let numbers = earlier.map_or(0, |(_, line)| line.number) + 1..number;
        let file = &self.files[span.file as usize];
        let texts = file.text[..span.start as usize].rsplit('\n').skip(1);
        let lines =
            numbers.rev().zip(texts).map(|(number, text)| SourceLine::of(file, number, text));
        let mut lines: Vec<_> = lines.take(most).collect();
        lines.reverse();
        lines
    }

    fn start_of(&self, index: usize) -> u64 {
        self.lines[..index].last().map_or(0, |&(end, _)| end)
    }

    fn index_at(&self, address: u64) -> usize {
        self.lines.partition_point(|&(end, _)| end <= address)
    }
}
