//! Expressions, as the parser hands them to the evaluator.

use super::position::Position;
use super::scope::SymbolId;
use super::source::Place;
use crate::vm::Int;

/// An expression in postfix order, so that a long one is evaluated and dropped without recursion.
pub(super) struct Expression {
    pub place: Place,
    pub steps: Vec<(Step, Place)>,
}

pub(super) enum Step {
    Number(Int),
    Symbol(SymbolId),
    Here(Position),
    Negate,
    Apply(Operator),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}
