//! Records the body of a macro, and replays it with arguments.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Problem, Result};
use super::lexer::{Token, TokenKind};
use super::opcodes::Mode;
use super::parser::{Argument, Value};
use super::position::Position;
use super::printable::quoted;
use super::scope::Scope;
use super::source::{ExpansionId, Place, Sources};

pub(super) struct Macro {
    /// Where its name stands in the `MACRO` line.
    pub place: Place,
    pub parameters: usize,
    pub lines: Vec<Vec<Piece>>,
}

/// A token of a macro's body.
pub(super) struct Piece {
    token: Token,
    role: Role,
}

enum Role {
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
        let text = |token: &Token| sources.text(token.place);
        let mut indices = FxHashMap::default();
        for (index, token) in parameters.iter().filter(|token| !token.is(b',')).enumerate() {
            if token.kind != TokenKind::Name {
                let message = format!("expected a parameter's name, found {}", quoted(text(token)));
                return Err(Problem::new(token.place, message));
            }
            if let Some((_, first)) = indices.insert(text(token), (index, token.place)) {
                return Err(Problem::duplicate(token.place, &quoted(text(token)), first));
            }
        }
        let defined: FxHashSet<&str> = (body.iter().flat_map(|line| line.windows(2)))
            .filter(|pair| pair[1].is(b':') || pair[1].is(b'='))
            .map(|pair| text(&pair[0]))
            .collect();
        let piece = |token: &Token| {
            let role = match (token.kind, indices.get(text(token))) {
                (TokenKind::Name, Some(&(index, _))) => Role::Parameter(index),
                (TokenKind::Local(_), _) if defined.contains(text(token)) => Role::Private,
                _ => Role::Verbatim,
            };
            Piece { token: *token, role }
        };
        let lines = body.iter().map(|line| line.iter().map(piece).collect()).collect();
        Ok(Self { place: name.place, parameters: indices.len(), lines })
    }
}

/// One use of a macro.
pub(super) struct Expansion {
    id: ExpansionId,
    place: Place,
    arguments: Vec<Vec<Token>>,
}

impl Expansion {
    /// Fixes what `.local` and `$` mean in the arguments to what they mean on the caller's line.
    pub fn new(
        id: ExpansionId,
        place: Place,
        arguments: &[Argument],
        scope: Scope,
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
        Self { id, place, arguments }
    }

    /// One line of the body, with the arguments in place.
    pub fn line(&self, pieces: &[Piece], budget: &mut Budget) -> Result<Vec<Token>> {
        let mut line = Vec::with_capacity(pieces.len());
        for Piece { token, role } in pieces {
            let start = line.len();
            let place = Place { expansion: Some(self.id), ..token.place };
            match *role {
                Role::Verbatim => line.push(Token { place, ..*token }),
                Role::Private => {
                    let kind = TokenKind::Local(Some(Scope::Expansion(self.id)));
                    line.push(Token { kind, place, ..*token });
                }
                Role::Parameter(index) => {
                    line.extend(&self.arguments[index]);
                    line[start].spaced = token.spaced;
                }
            }
            budget.spend(&line[start..], self.place)?;
            budget.check_room(line.len(), self.place)?;
        }
        Ok(line)
    }
}

/// An argument's tokens, with brackets that keep `a + b` whole inside `x * 2`.
fn bracketed(argument: &Argument) -> Vec<Token> {
    let (sign, value) = argument.tokens.split_at(usize::from(argument.mode != Mode::Plain));
    match (&argument.value, argument.label, value) {
        (Value::Expression(_), None, &[first, .., last]) => {
            let open = Token { kind: TokenKind::Mark(b'('), ..first };
            let close = Token { kind: TokenKind::Mark(b')'), ..last };
            [sign, &[open], value, &[close]].concat()
        }
        _ => argument.tokens.to_vec(),
    }
}

/// Counts the text that macros produce, since thirty short ones can double it thirty times.
#[derive(Default)]
pub(super) struct Budget {
    bytes: usize,
    /// The tokens of the expanded lines that are being assembled, one inside another.
    pub open_tokens: usize,
}

impl Budget {
    const MEBIBYTES: usize = 16;
    /// While its line is assembled, a token takes about fifty times the room of its text.
    const MOST_OPEN_TOKENS: usize = 1 << 19;

    fn check_room(&self, tokens: usize, place: Place) -> Result<()> {
        if self.open_tokens + tokens > Self::MOST_OPEN_TOKENS {
            return Err(Problem::new(place, "macros expand one line to more than 2^19 tokens"));
        }
        Ok(())
    }

    fn spend(&mut self, tokens: &[Token], place: Place) -> Result<()> {
        let with_a_space = |token: &Token| (token.place.end - token.place.start) as usize + 1;
        self.bytes += tokens.iter().map(with_a_space).sum::<usize>();
        if self.bytes > Self::MEBIBYTES << 20 {
            let message = format!("macros expand to more than {} MiB of text", Self::MEBIBYTES);
            return Err(Problem::new(place, message));
        }
        Ok(())
    }
}
