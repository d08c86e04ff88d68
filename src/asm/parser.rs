//! Reads operands and expressions from the tokens of a line.

use super::error::{Diagnostic, Result};
use super::expression::{Expression, Operator, PostfixOp};
use super::lexer::{self, Token, TokenKind};
use super::opcode::{AddressMode, register_named};
use super::position::Position;
use super::printable::quoted;
use super::sources::{MAX_NESTING, SourceSpan, Sources};
use super::symbols::Symbols;
use crate::vm::Kind;

/// An operand of an instruction, a directive or a macro, as written.
pub(super) struct Argument<'a> {
    /// Never empty.
    pub tokens: &'a [Token],
    pub mode: AddressMode,
    /// The name in `[name: value]`.
    pub label: Option<Token>,
    pub value: ArgumentValue,
}

pub(super) enum ArgumentValue {
    Expression(Expression),
    Register(u8),
    String(Vec<u8>),
}

impl Argument<'_> {
    pub fn span(&self) -> SourceSpan {
        self.tokens[0].span
    }
}

/// How to read a `+` or `-` with a space before it and none after it, as in `1 -2`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum UnarySign {
    StartsOperand,
    Continues,
}

pub(super) struct Parser<'a, 'b> {
    pub kind: Kind,
    pub sources: &'b Sources,
    pub symbols: &'b mut Symbols,
    /// The value of `$` on this line.
    pub here: Position,
    /// The tokens not yet read.
    pub tokens: &'a [Token],
    /// The span to report if the line ends too soon.
    pub end: SourceSpan,
}

impl<'a> Parser<'a, '_> {
    /// The next of a list of operands, and the optional comma after it.
    pub fn argument(&mut self) -> Result<Option<Argument<'a>>> {
        let start = self.tokens;
        if start.is_empty() {
            return Ok(None);
        }
        let mode = if self.accept(b'#') {
            AddressMode::Immediate
        } else if self.accept(b'@') {
            AddressMode::Relative
        } else {
            AddressMode::Plain
        };
        let (label, value) = if self.accept(b'[') {
            let label = self.next_if(Token::is_name).ok_or_else(|| self.expected("a label"))?;
            self.require(b':')?;
            let value = self.value(UnarySign::Continues)?;
            self.require(b']')?;
            (Some(label), value)
        } else {
            (None, self.value(UnarySign::StartsOperand)?)
        };
        let tokens = &start[..start.len() - self.tokens.len()];
        self.accept(b',');
        Ok(Some(Argument { tokens, mode, label, value }))
    }

    pub fn arguments(mut self) -> Result<Vec<Argument<'a>>> {
        std::iter::from_fn(|| self.argument().transpose()).collect()
    }

    /// An expression that fills the rest of the line.
    pub fn sole_expression(mut self) -> Result<Expression> {
        let expression = self.expression(UnarySign::Continues)?;
        if self.tokens.is_empty() { Ok(expression) } else { Err(self.expected("the line to end")) }
    }

    fn value(&mut self, sign: UnarySign) -> Result<ArgumentValue> {
        if let Some(token) = self.next_if(|token| token.kind == TokenKind::String) {
            return lexer::unquote(self.sources.text(token.span), token.span)
                .map(ArgumentValue::String);
        }
        if let [token, rest @ ..] = self.tokens
            && let Some(register) = self.register(*token)
            && operator(rest, sign).is_none()
        {
            self.tokens = rest;
            return Ok(ArgumentValue::Register(register));
        }
        self.expression(sign).map(ArgumentValue::Expression)
    }

    fn expression(&mut self, sign: UnarySign) -> Result<Expression> {
        let mut expression = Expression { span: self.span(), ops: Vec::with_capacity(1) };
        self.sum(&mut expression, sign, 0)?;
        Ok(expression)
    }

    fn sum(&mut self, out: &mut Expression, sign: UnarySign, depth: usize) -> Result<()> {
        self.product(out, depth)?;
        while let Some(operator) = operator(self.tokens, sign) {
            let span = self.skip();
            self.product(out, depth)?;
            out.ops.push((PostfixOp::Apply(operator), span));
        }
        Ok(())
    }

    fn product(&mut self, out: &mut Expression, depth: usize) -> Result<()> {
        self.signed(out, depth)?;
        while let Some(operator @ (Operator::Multiply | Operator::Divide | Operator::Remainder)) =
            operator(self.tokens, UnarySign::Continues)
        {
            let span = self.skip();
            self.signed(out, depth)?;
            out.ops.push((PostfixOp::Apply(operator), span));
        }
        Ok(())
    }

    fn signed(&mut self, out: &mut Expression, depth: usize) -> Result<()> {
        let mut negative = false;
        while let Some(sign) = self.next_if(|token| token.is(b'+') || token.is(b'-')) {
            negative ^= sign.is(b'-');
        }
        let span = self.span();
        if !self.accept(b'(') {
            out.ops.push((self.atom()?, span));
        } else if depth < MAX_NESTING {
            self.sum(out, UnarySign::Continues, depth + 1)?;
            self.require(b')')?;
        } else {
            return Err(Diagnostic::new(
                span,
                format!("brackets nest more than {MAX_NESTING} deep"),
            ));
        }
        if negative {
            // A plain number needs no evaluation later, which matters in a table of millions.
            match out.ops.last_mut() {
                Some((PostfixOp::Number(value), _)) if let Some(small @ 0..) = value.to_i64() => {
                    *value = (-small).into();
                }
                _ => out.ops.push((PostfixOp::Negate, span)),
            }
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<PostfixOp> {
        let &token = self.tokens.first().ok_or_else(|| self.expected("a value"))?;
        let (text, span) = (self.sources.text(token.span), token.span);
        let op = match token.kind {
            TokenKind::Name if self.register(token).is_some() => {
                return Err(Diagnostic::new(span, "a register cannot be part of an expression"));
            }
            TokenKind::Name | TokenKind::Local(_) => {
                PostfixOp::Symbol(self.symbols.intern(token, text))
            }
            TokenKind::Here(bound) => PostfixOp::Here(bound.unwrap_or(self.here)),
            TokenKind::Number => PostfixOp::Number(lexer::number(text, span)?),
            TokenKind::Character => match lexer::unquote(text, span)?[..] {
                [byte] => PostfixOp::Number(i64::from(byte).into()),
                _ => {
                    return Err(Diagnostic::new(span, "a character is one byte; use a \"string\""));
                }
            },
            TokenKind::String | TokenKind::Punctuation(_) => return Err(self.expected("a value")),
        };
        self.skip();
        Ok(op)
    }

    fn register(&self, token: Token) -> Option<u8> {
        let possible = self.kind == Kind::Synacor && token.kind == TokenKind::Name;
        possible.then(|| register_named(self.sources.text(token.span))).flatten()
    }

    fn span(&self) -> SourceSpan {
        self.tokens.first().map_or(self.end, |token| token.span)
    }

    /// Consumes a token, and returns its span.
    fn skip(&mut self) -> SourceSpan {
        self.tokens.split_off_first().map_or(self.end, |token| token.span)
    }

    fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let token = self.tokens.first().copied().filter(wanted)?;
        self.skip();
        Some(token)
    }

    /// Consumes the next token if it is `punctuation`, and returns whether it was.
    fn accept(&mut self, punctuation: u8) -> bool {
        self.next_if(|token| token.is(punctuation)).is_some()
    }

    fn require(&mut self, punctuation: u8) -> Result<()> {
        if self.accept(punctuation) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", punctuation as char)))
        }
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.tokens.first() {
            Some(token) => quoted(self.sources.text(token.span)),
            None => "the end of the line".to_owned(),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, found {found}"))
    }
}

/// The binary operator that `tokens` start with.
fn operator(tokens: &[Token], sign: UnarySign) -> Option<Operator> {
    let looks_unary = matches!(tokens, [first, second, ..] if first.spaced && !second.spaced);
    match tokens.first()?.kind {
        TokenKind::Punctuation(b'+' | b'-') if looks_unary && sign == UnarySign::StartsOperand => {
            None
        }
        TokenKind::Punctuation(b'+') => Some(Operator::Add),
        TokenKind::Punctuation(b'-') => Some(Operator::Subtract),
        TokenKind::Punctuation(b'*') => Some(Operator::Multiply),
        TokenKind::Punctuation(b'/') => Some(Operator::Divide),
        TokenKind::Punctuation(b'%') => Some(Operator::Remainder),
        _ => None,
    }
}
