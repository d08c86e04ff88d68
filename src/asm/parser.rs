//! Reads operands and expressions from the tokens of a line.

use super::error::{Problem, Result};
use super::expression::{Expression, Operator, Step};
use super::lexer::{self, Token, TokenKind};
use super::opcodes::{Mode, register_named};
use super::position::Position;
use super::printable::quoted;
use super::source::{MAX_NESTING, Place, Sources};
use super::symbols::Symbols;
use crate::vm::Kind;

/// An operand of an instruction, a directive or a macro, as written.
pub(super) struct Argument<'a> {
    /// Never empty.
    pub tokens: &'a [Token],
    pub mode: Mode,
    /// The name in `[name: value]`.
    pub label: Option<Token>,
    pub value: Value,
}

pub(super) enum Value {
    Expression(Expression),
    Register(u8),
    String(Vec<u8>),
}

impl Argument<'_> {
    pub fn place(&self) -> Place {
        self.tokens[0].place
    }
}

/// What a sign with a space before it and none after it does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LooseSign {
    StartsOperand,
    Continues,
}

pub(super) struct Parser<'a, 'b> {
    pub kind: Kind,
    pub sources: &'b Sources,
    pub symbols: &'b mut Symbols,
    /// What `$` means on this line.
    pub here: Position,
    /// The tokens not yet read.
    pub tokens: &'a [Token],
    /// Where to point when the line ends too soon.
    pub end: Place,
}

impl<'a> Parser<'a, '_> {
    /// The next of a list of operands, and the optional comma after it.
    pub fn argument(&mut self) -> Result<Option<Argument<'a>>> {
        let start = self.tokens;
        if start.is_empty() {
            return Ok(None);
        }
        let mode = if self.accept(b'#') {
            Mode::Immediate
        } else if self.accept(b'@') {
            Mode::Relative
        } else {
            Mode::Plain
        };
        let (label, value) = if self.accept(b'[') {
            let label = self.next_if(Token::is_name).ok_or_else(|| self.expected("a label"))?;
            self.require(b':')?;
            let value = self.value(LooseSign::Continues)?;
            self.require(b']')?;
            (Some(label), value)
        } else {
            (None, self.value(LooseSign::StartsOperand)?)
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
        let expression = self.expression(LooseSign::Continues)?;
        if self.tokens.is_empty() { Ok(expression) } else { Err(self.expected("the line to end")) }
    }

    fn value(&mut self, sign: LooseSign) -> Result<Value> {
        if let Some(token) = self.next_if(|token| token.kind == TokenKind::String) {
            return lexer::unquote(self.sources.text(token.place), token.place).map(Value::String);
        }
        if let [token, rest @ ..] = self.tokens
            && let Some(register) = self.register(*token)
            && operator(rest, sign).is_none()
        {
            self.tokens = rest;
            return Ok(Value::Register(register));
        }
        self.expression(sign).map(Value::Expression)
    }

    fn expression(&mut self, sign: LooseSign) -> Result<Expression> {
        let mut expression = Expression { place: self.place(), steps: Vec::with_capacity(1) };
        self.sum(&mut expression, sign, 0)?;
        Ok(expression)
    }

    fn sum(&mut self, out: &mut Expression, sign: LooseSign, depth: usize) -> Result<()> {
        self.product(out, depth)?;
        while let Some(operator) = operator(self.tokens, sign) {
            let place = self.skip();
            self.product(out, depth)?;
            out.steps.push((Step::Apply(operator), place));
        }
        Ok(())
    }

    fn product(&mut self, out: &mut Expression, depth: usize) -> Result<()> {
        self.signed(out, depth)?;
        while let Some(operator @ (Operator::Multiply | Operator::Divide | Operator::Remainder)) =
            operator(self.tokens, LooseSign::Continues)
        {
            let place = self.skip();
            self.signed(out, depth)?;
            out.steps.push((Step::Apply(operator), place));
        }
        Ok(())
    }

    fn signed(&mut self, out: &mut Expression, depth: usize) -> Result<()> {
        let mut negative = false;
        while let Some(sign) = self.next_if(|token| token.is(b'+') || token.is(b'-')) {
            negative ^= sign.is(b'-');
        }
        let place = self.place();
        if !self.accept(b'(') {
            out.steps.push((self.atom()?, place));
        } else if depth < MAX_NESTING {
            self.sum(out, LooseSign::Continues, depth + 1)?;
            self.require(b')')?;
        } else {
            return Err(Problem::new(place, format!("brackets nest more than {MAX_NESTING} deep")));
        }
        if negative {
            // A plain number needs no evaluation later, which matters in a table of millions.
            match out.steps.last_mut() {
                Some((Step::Number(value), _)) if let Some(small @ 0..) = value.to_i64() => {
                    *value = (-small).into();
                }
                _ => out.steps.push((Step::Negate, place)),
            }
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<Step> {
        let &token = self.tokens.first().ok_or_else(|| self.expected("a value"))?;
        let (text, place) = (self.sources.text(token.place), token.place);
        let step = match token.kind {
            TokenKind::Name if self.register(token).is_some() => {
                return Err(Problem::new(place, "a register cannot be part of an expression"));
            }
            TokenKind::Name | TokenKind::Local(_) => Step::Symbol(self.symbols.intern(token, text)),
            TokenKind::Here(bound) => Step::Here(bound.unwrap_or(self.here)),
            TokenKind::Number => Step::Number(lexer::number(text, place)?),
            TokenKind::Character => match lexer::unquote(text, place)?[..] {
                [byte] => Step::Number(i64::from(byte).into()),
                _ => return Err(Problem::new(place, "a character is one byte; use a \"string\"")),
            },
            TokenKind::String | TokenKind::Mark(_) => return Err(self.expected("a value")),
        };
        self.skip();
        Ok(step)
    }

    fn register(&self, token: Token) -> Option<u8> {
        let possible = self.kind == Kind::Synacor && token.kind == TokenKind::Name;
        possible.then(|| register_named(self.sources.text(token.place))).flatten()
    }

    fn place(&self) -> Place {
        self.tokens.first().map_or(self.end, |token| token.place)
    }

    /// Passes over a token, and returns its place.
    fn skip(&mut self) -> Place {
        self.tokens.split_off_first().map_or(self.end, |token| token.place)
    }

    fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let token = self.tokens.first().copied().filter(wanted)?;
        self.skip();
        Some(token)
    }

    fn accept(&mut self, mark: u8) -> bool {
        self.next_if(|token| token.is(mark)).is_some()
    }

    fn require(&mut self, mark: u8) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.expected(&format!("`{}`", mark as char))) }
    }

    fn expected(&self, wanted: &str) -> Problem {
        let found = match self.tokens.first() {
            Some(token) => quoted(self.sources.text(token.place)),
            None => "the end of the line".to_owned(),
        };
        Problem::new(self.place(), format!("expected {wanted}, found {found}"))
    }
}

/// The binary operator that `tokens` start with.
fn operator(tokens: &[Token], sign: LooseSign) -> Option<Operator> {
    let loose = matches!(tokens, [first, second, ..] if first.spaced && !second.spaced);
    match tokens.first()?.kind {
        TokenKind::Mark(b'+' | b'-') if loose && sign == LooseSign::StartsOperand => None,
        TokenKind::Mark(b'+') => Some(Operator::Add),
        TokenKind::Mark(b'-') => Some(Operator::Subtract),
        TokenKind::Mark(b'*') => Some(Operator::Multiply),
        TokenKind::Mark(b'/') => Some(Operator::Divide),
        TokenKind::Mark(b'%') => Some(Operator::Remainder),
        _ => None,
    }
}
