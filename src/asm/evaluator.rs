//! Works out the values of expressions, once the whole source has been read.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::error::{Diagnostic, Result};
use super::expression::{Expression, Operator, PostfixOp};
use super::lexer::too_large;
use super::local_scope::SymbolId;
use super::position::{Addresses, Position};
use super::printable::quoted;
use super::sources::{MAX_NESTING, SourceSpan};
use super::symbols::{SymbolValue, Symbols};
use crate::vm::Int;

/// Bounds the time and memory that numbers past 64 bits can take up, in multiplications of
/// 64-bit digits. Without it, a short source could keep the assembler busy for hours.
const MAX_WORK: u64 = 1 << 30;
/// The work charged for each digit of a large value, which keeps their total size to 128 MiB.
const WORK_PER_DIGIT: u64 = 64;

pub(super) struct Evaluator<'a> {
    pub addresses: Addresses,
    symbols: &'a Symbols,
    constants: FxHashMap<SymbolId, Int>,
    /// The constants being evaluated, outermost first.
    chain: Vec<SymbolId>,
    work: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        let (addresses, constants) = Default::default();
        Self { addresses, symbols, constants, chain: Vec::new(), work: 0 }
    }

    pub fn evaluate(&mut self, expression: &Expression) -> Result<Int> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<Int>| stack.pop().expect("operands come before operators");
        for &(ref op, span) in &expression.ops {
            let value = match op {
                PostfixOp::Number(value) => {
                    stack.push(value.clone());
                    continue;
                }
                PostfixOp::Symbol(id) => self.symbol(*id, span)?,
                PostfixOp::Here(position) => self.address(*position, span)?,
                PostfixOp::Negate => {
                    self.apply(Operator::Subtract, BigInt::ZERO, pop(&mut stack).to_big(), span)?
                }
                PostfixOp::Apply(operator) => {
                    let right = pop(&mut stack).to_big();
                    self.apply(*operator, pop(&mut stack).to_big(), right, span)?
                }
            };
            if value.to_i64().is_none() {
                self.charge(extra_digits(&value.to_big()) * WORK_PER_DIGIT, span)?;
            }
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }

    pub fn symbol(&mut self, id: SymbolId, span: SourceSpan) -> Result<Int> {
        let expression = match self.symbols.value(id, span)? {
            SymbolValue::Label(position) => return self.address(*position, span),
            SymbolValue::Constant(expression) => expression,
        };
        if let Some(value) = self.constants.get(&id) {
            return Ok(value.clone());
        }
        if self.chain.contains(&id) {
            let name = quoted(self.symbols.name(id));
            return Err(Diagnostic::new(span, format!("{name} is defined in terms of itself")));
        }
        if self.chain.len() == MAX_NESTING {
            let message = format!("constants nest more than {MAX_NESTING} deep");
            return Err(Diagnostic::new(span, message));
        }
        self.chain.push(id);
        let value = self.evaluate(expression)?;
        self.chain.pop();
        self.constants.insert(id, value.clone());
        Ok(value)
    }

    fn address(&self, position: Position, span: SourceSpan) -> Result<Int> {
        let address = self.addresses.of(position).ok_or_else(|| {
            Diagnostic::new(span, "the size of a ZERO cannot depend on an address below it")
        })?;
        Ok((address as i64).into())
    }

    fn apply(&mut self, operator: Operator, a: BigInt, b: BigInt, span: SourceSpan) -> Result<Int> {
        if !matches!(operator, Operator::Add | Operator::Subtract) {
            self.charge(extra_digits(&a) * extra_digits(&b), span)?;
        }
        let result = match operator {
            Operator::Divide | Operator::Remainder if b == BigInt::ZERO => {
                return Err(Diagnostic::new(span, "division by zero"));
            }
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => a / b,
            Operator::Remainder => a % b,
        };
        Int::from_big(result).ok_or_else(|| too_large(span))
    }

    fn charge(&mut self, work: u64, span: SourceSpan) -> Result<()> {
        self.work += work;
        if self.work > MAX_WORK {
            return Err(Diagnostic::new(span, "too much arithmetic on very large numbers"));
        }
        Ok(())
    }
}

/// How many 64-bit digits a value has beyond its first.
fn extra_digits(value: &BigInt) -> u64 {
    value.bits() / 64
}
