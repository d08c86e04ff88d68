//! Records the body of a macro, and replays it with arguments.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Diagnostic, Result};
use super::lexer::{Token, TokenKind};
use super::local_scope::LocalScope;
use super::opcode::AddressMode;
use super::parser::{Argument, ArgumentValue};
use super::position::Position;
use super::printable::quoted;
use super::sources::{ExpansionId, SourceSpan, Sources};

pub(super) struct Macro {
    /// The macro's name in its `MACRO` line.
    pub span: SourceSpan,
    pub parameters: usize,
    pub lines: Vec<Vec<BodyToken>>,
}

pub(super) struct BodyToken {
    token: Token,
    role: TokenRole,
}

enum TokenRole {
    Verbatim,
    Parameter(usize),
    /// A `.local` name that the body defines.
    Private,
}

impl Macro {
    pub fn new(
        name: Token,
        parameters: &[Token],
        body: &[Vec<Token>],
        sources: &Sources,
    ) -> Result<Self> {
        let text = |token: &Token| sources.text(token.span);
        let mut indices = FxHashMap::default();
        for (index, token) in parameters.iter().filter(|token| !token.is(b',')).enumerate() {
            if token.kind != TokenKind::Name {
                let message = format!("expected a parameter's name, found {}", quoted(text(token)));
                return Err(Diagnostic::new(token.span, message));
            }
            if let Some((_, first)) = indices.insert(text(token), (index, token.span)) {
                return Err(Diagnostic::duplicate(token.span, &quoted(text(token)), first));
            }
        }
        let defined: FxHashSet<&str> = (body.iter().flat_map(|line| line.windows(2)))
            .filter(|pair| pair[1].is(b':') || pair[1].is(b'='))
            .map(|pair| text(&pair[0]))
            .collect();
        let body_token = |token: &Token| {
            let role = match (token.kind, indices.get(text(token))) {
                (TokenKind::Name, Some(&(index, _))) => TokenRole::Parameter(index),
                (TokenKind::Local(_), _) if defined.contains(text(token)) => TokenRole::Private,
                _ => TokenRole::Verbatim,
            };
            BodyToken { token: *token, role }
        };
        let lines = body.iter().map(|line| line.iter().map(body_token).collect()).collect();
        Ok(Self { span: name.span, parameters: indices.len(), lines })
    }
}

/// One use of a macro.
pub(super) struct Expansion {
    id: ExpansionId,
    span: SourceSpan,
    arguments: Vec<Vec<Token>>,
}

impl Expansion {
    /// Binds `.local` and `$` in the arguments to the caller's scope and position.
    pub fn new(
        id: ExpansionId,
        span: SourceSpan,
        arguments: &[Argument],
        scope: LocalScope,
        here: Position,
    ) -> Self {
        let mut arguments: Vec<_> = arguments.iter().map(bracketed).collect();
        for token in arguments.iter_mut().flatten() {
            match &mut token.kind {
                TokenKind::Local(bound @ None) => *bound = Some(scope),
                TokenKind::Here(bound @ None) => *bound = Some(here),
                _ => {}
            }
        }
        Self { id, span, arguments }
    }

    /// One line of the body, with the arguments in place.
    pub fn line(
        &self,
        body_tokens: &[BodyToken],
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<Token>> {
        let mut line = Vec::with_capacity(body_tokens.len());
        for BodyToken { token, role } in body_tokens {
            let start = line.len();
            let span = SourceSpan { expansion: Some(self.id), ..token.span };
            match *role {
                TokenRole::Verbatim => line.push(Token { span, ..*token }),
                TokenRole::Private => {
                    let kind = TokenKind::Local(Some(LocalScope::Expansion(self.id)));
                    line.push(Token { kind, span, ..*token });
                }
                TokenRole::Parameter(index) => {
                    line.extend(&self.arguments[index]);
                    line[start].spaced = token.spaced;
                }
            }
            budget.spend(&line[start..], self.span)?;
            budget.check_room(line.len(), self.span)?;
        }
        Ok(line)
    }
}

/// An argument's tokens, with brackets that keep `a + b` whole inside `x * 2`.
fn bracketed(argument: &Argument) -> Vec<Token> {
    let (sign, value) = argument.tokens.split_at(usize::from(argument.mode != AddressMode::Plain));
    match (&argument.value, argument.label, value) {
        (ArgumentValue::Expression(_), None, &[first, .., last]) => {
            let open = Token { kind: TokenKind::Punctuation(b'('), ..first };
            let close = Token { kind: TokenKind::Punctuation(b')'), ..last };
            [sign, &[open], value, &[close]].concat()
        }
        _ => argument.tokens.to_vec(),
    }
}

/// Limits the text that macros produce. Thirty short macros can double it thirty times.
#[derive(Default)]
pub(super) struct ExpansionBudget {
    bytes: usize,
    /// The tokens of the expanded lines that are being assembled, one inside another.
    pub open_tokens: usize,
}

impl ExpansionBudget {
    const MEBIBYTES: usize = 16;
    /// While its line is assembled, a token takes about fifty times the room of its text.
    const MAX_OPEN_TOKENS: usize = 1 << 19;

    fn check_room(&self, tokens: usize, span: SourceSpan) -> Result<()> {
        if self.open_tokens + tokens > Self::MAX_OPEN_TOKENS {
            return Err(Diagnostic::new(span, "macros expand one line to more than 2^19 tokens"));
        }
        Ok(())
    }

    fn spend(&mut self, tokens: &[Token], span: SourceSpan) -> Result<()> {
        let with_a_space = |token: &Token| (token.span.end - token.span.start) as usize + 1;
        self.bytes += tokens.iter().map(with_a_space).sum::<usize>();
        if self.bytes > Self::MEBIBYTES << 20 {
            let message = format!("macros expand to more than {} MiB of text", Self::MEBIBYTES);
            return Err(Diagnostic::new(span, message));
        }
        Ok(())
    }
}
