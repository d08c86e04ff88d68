//! One small program that tests one rule.

use crate::asm::{self, DebugInfo};
use crate::vm::{Int, Kind};

/// What it means when a case fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Failure,
    /// A failure that nearly every later case would share, so none is tried.
    Blocking,
    /// Like `Blocking`. The VM may only have yet to learn day 9.
    FirstOfDay9,
    /// The puzzles never need the rule.
    Advice,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) kind: Kind,
    /// The mnemonic of the instruction at stake, or a word for a rule that is about none.
    pub(crate) topic: &'static str,
    pub(crate) rule: String,
    /// Each line makes at least one word.
    pub(crate) source: String,
    /// Intcode's numbers with spaces between, or Synacor's text. So is `expected`.
    pub(crate) input: &'static str,
    pub(crate) expected: String,
    pub(crate) severity: Severity,
}

impl Case {
    /// The lines of `source` are parted by `|`.
    pub(super) fn new(
        kind: Kind,
        topic: &'static str,
        rule: impl Into<String>,
        source: &str,
        expected: &str,
    ) -> Self {
        let lines = source.split('|').map(str::trim).filter(|line| !line.is_empty());
        let source = lines.flat_map(|line| [line, "\n"]).collect();
        let (rule, expected) = (rule.into(), expected.into());
        Self { kind, topic, rule, source, input: "", expected, severity: Severity::Failure }
    }

    pub(super) fn given(self, input: &'static str) -> Self {
        Self { input, ..self }
    }

    pub(super) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Whether the case is about `topic`, or has that instruction in its program.
    pub(super) fn depends_on(&self, topic: &str) -> bool {
        self.topic == topic || self.source.split_whitespace().any(|word| word == topic)
    }

    pub(crate) fn words(&self) -> Vec<Int> {
        self.assemble().0
    }

    /// Each line of the source, with its address and its words.
    pub(super) fn listing(&self) -> Vec<(usize, Vec<Int>, &str)> {
        let ((words, info), mut next) = (self.assemble(), 0);
        let row = |line| {
            let end = info.span_at(next as u64).map_or(words.len(), |span| span.end as usize);
            let start = std::mem::replace(&mut next, end);
            (start, words[start..end].to_vec(), line)
        };
        self.source.lines().map(row).collect()
    }

    /// The program as a file.
    pub(crate) fn file(&self) -> Vec<u8> {
        crate::program::encode_words(self.kind, &self.words())
    }

    /// The input or the output, as it goes through a pipe.
    pub(crate) fn stream(&self, values: &str) -> String {
        match self.kind {
            Kind::Intcode => values.split_whitespace().flat_map(|value| [value, "\n"]).collect(),
            Kind::Synacor => values.into(),
        }
    }

    fn assemble(&self) -> (Vec<Int>, DebugInfo) {
        asm::assemble_with_info(&self.source, self.kind).expect("a test assembles every case")
    }
}

/// Every way to take one item from each list. Those with the fewest changes from the lists' first
/// items come first.
pub(super) fn combinations<T: Copy + PartialEq>(choices: &[&[T]]) -> Vec<Vec<T>> {
    let mut all = choices.iter().fold(vec![Vec::new()], |starts, items| {
        let with = |item: &T| Vec::from_iter(starts.iter().map(|it| [it, &[*item][..]].concat()));
        items.iter().flat_map(with).collect()
    });
    all.sort_by_key(|chosen| chosen.iter().zip(choices).filter(|(it, of)| **it != of[0]).count());
    all
}
