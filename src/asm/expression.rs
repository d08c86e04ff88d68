//! Parsed expressions.

use super::local_scope::SymbolId;
use super::position::Position;
use super::sources::SourceSpan;
use crate::vm::Int;

/// An expression in postfix order, so that a long one is evaluated and dropped without recursion.
pub(super) struct Expression {
    pub span: SourceSpan,
    pub ops: Vec<(PostfixOp, SourceSpan)>,
}

pub(super) enum PostfixOp {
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
