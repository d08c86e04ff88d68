//! Collects the words of a program, and resolves their addresses and values.
//!
//! The size of a `ZERO` may use a constant defined further down, so addresses are not known while
//! the source is read. Words are collected without the zeros, which are put in at the end.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use super::error::{Diagnostic, Result};
use super::evaluator::Evaluator;
use super::expression::{Expression, PostfixOp};
use super::opcode::FIRST_REGISTER;
use super::position::{Addresses, Position};
use super::printable::quoted;
use super::sources::SourceSpan;
use super::symbols::Symbols;
use crate::vm::{Int, Kind};

/// What a word is for, which decides the values that Synacor allows in it.
#[derive(Clone, Copy)]
pub(super) enum WordKind {
    Operand,
    Data,
}

pub(super) struct Emitter {
    kind: Kind,
    words: Vec<Int>,
    /// The words still to be evaluated, by index.
    pending: Vec<(usize, WordKind, Expression)>,
    /// Each gap's size, and the index of the word that follows it.
    gaps: Vec<(usize, Expression)>,
}

pub(super) struct Assembled {
    pub words: Vec<Int>,
    pub addresses: Addresses,
    pub constants: BTreeMap<String, Int>,
}

impl Emitter {
    pub fn new(kind: Kind) -> Self {
        Self { kind, words: Vec::new(), pending: Vec::new(), gaps: Vec::new() }
    }

    pub fn position(&self) -> Position {
        Position { words: self.words.len() as u32, gaps: self.gaps.len() as u32 }
    }

    pub fn push(&mut self, word: impl Into<Int>, span: SourceSpan) -> Result<()> {
        if self.words.len() == self.capacity() {
            return Err(self.too_long(span));
        }
        self.words.push(word.into());
        Ok(())
    }

    pub fn push_expression(&mut self, expression: Expression, word_kind: WordKind) -> Result<()> {
        let span = expression.span;
        if let [(PostfixOp::Number(value), _)] = &expression.ops[..] {
            return self.push(self.fit(value.clone(), word_kind, span)?, span);
        }
        self.pending.push((self.words.len(), word_kind, expression));
        self.push(0, span)
    }

    pub fn push_gap(&mut self, size: Expression) {
        self.gaps.push((self.words.len(), size));
    }

    /// Sets the word at `count` to the number of words pushed after it.
    pub fn fill_count(&mut self, count: Position) {
        let index = count.words as usize;
        self.words[index] = ((self.words.len() - index - 1) as i64).into();
    }

    pub fn finish(mut self, symbols: &Symbols) -> Result<Assembled> {
        let mut evaluator = Evaluator::new(symbols);
        let mut length = self.words.len();
        let mut sizes = Vec::new();
        for (_, expression) in &self.gaps {
            let size = self.gap_size(&evaluator.evaluate(expression)?, length, expression.span)?;
            sizes.push(size);
            length += size;
            evaluator.addresses.zeros.push(length - self.words.len());
        }
        // Even a constant that nothing uses is checked.
        let mut constants = BTreeMap::new();
        for &(constant, span) in symbols.constants() {
            let value = evaluator.symbol(constant, span)?;
            constants.extend(symbols.shared_name(constant).map(|name| (name.to_owned(), value)));
        }
        for (index, word_kind, expression) in std::mem::take(&mut self.pending) {
            self.words[index] =
                self.fit(evaluator.evaluate(&expression)?, word_kind, expression.span)?;
        }

        let mut program = Vec::with_capacity(length);
        let (mut words, mut taken) = (self.words.into_iter(), 0);
        for (&(index, _), size) in self.gaps.iter().zip(sizes) {
            program.extend(words.by_ref().take(index - taken));
            program.extend(repeat_n(Int::from(0), size));
            taken = index;
        }
        program.extend(words);
        Ok(Assembled { words: program, addresses: evaluator.addresses, constants })
    }

    fn gap_size(&self, size: &Int, length: usize, span: SourceSpan) -> Result<usize> {
        if *size < Int::from(0) {
            return Err(Diagnostic::new(span, "the size of a ZERO cannot be negative"));
        }
        let size = size.to_i64().and_then(|size| usize::try_from(size).ok());
        size.filter(|&size| size <= self.capacity() - length).ok_or_else(|| self.too_long(span))
    }

    /// Checks the range of `value` for the machine, and wraps a negative Synacor value.
    fn fit(&self, value: Int, word_kind: WordKind, span: SourceSpan) -> Result<Int> {
        let modulus = i64::from(FIRST_REGISTER);
        let (what, highest) = match (self.kind, word_kind) {
            (Kind::Intcode, _) => return Ok(value),
            (Kind::Synacor, WordKind::Operand) => ("a literal", modulus - 1),
            (Kind::Synacor, WordKind::Data) => ("a word", i64::from(u16::MAX)),
        };
        match value.to_i64().filter(|value| (-modulus..=highest).contains(value)) {
            Some(negative @ ..0) => Ok((negative + modulus).into()),
            Some(_) => Ok(value),
            None => {
                let value = quoted(&value.to_string());
                let message = format!("{value} is out of range: {what} is -{modulus} to {highest}");
                Err(Diagnostic::new(span, message))
            }
        }
    }

    fn capacity(&self) -> usize {
        match self.kind {
            Kind::Intcode => 1 << 24,
            Kind::Synacor => usize::from(FIRST_REGISTER),
        }
    }

    fn too_long(&self, span: SourceSpan) -> Diagnostic {
        let limit = self.capacity();
        Diagnostic::new(span, format!("the program is too large: the limit is {limit} words"))
    }
}
