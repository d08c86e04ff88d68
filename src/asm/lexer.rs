//! Splits a line into tokens, and reads the values of literals.

use num_bigint::BigInt;

use super::error::{Diagnostic, Result};
use super::local_scope::LocalScope;
use super::position::Position;
use super::printable::quoted;
use super::sources::SourceSpan;
use crate::vm::{Int, MAX_BITS};

/// Room for the largest real programs on a single `DATA` line.
const MAX_LINE_TOKENS: usize = 1 << 23;
const MAX_NAME_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// `name` or `name.local`.
    Name,
    /// `.local`. In a macro expansion, it may be bound to a scope.
    Local(Option<LocalScope>),
    /// `$`. In a macro argument, it is bound to the caller's position.
    Here(Option<Position>),
    Number,
    Character,
    String,
    Punctuation(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: SourceSpan,
    /// Whether white space precedes the token, which distinguishes `1 -2` from `1-2`.
    pub spaced: bool,
}

impl Token {
    pub fn is(&self, punctuation: u8) -> bool {
        self.kind == TokenKind::Punctuation(punctuation)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Name | TokenKind::Local(_))
    }
}

/// The tokens of `line`, which is the text of `span`.
pub(super) fn tokenize(line: &str, span: SourceSpan) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    loop {
        let rest = line[end..].trim_start();
        let start = line.len() - rest.len();
        let Some(first) = rest.chars().next().filter(|&first| first != ';') else {
            return Ok(tokens);
        };
        let diagnostic = |message| Diagnostic::new(span.part(start, start), message);
        if tokens.len() == MAX_LINE_TOKENS {
            return Err(diagnostic(format!("a line holds at most {MAX_LINE_TOKENS} tokens")));
        }
        let (kind, length) = scan(first, rest).map_err(diagnostic)?;
        tokens.push(Token { kind, span: span.part(start, start + length), spaced: start > end });
        end = start + length;
    }
}

/// The kind and length of the token that starts `text`, whose first character is `first`.
fn scan(first: char, text: &str) -> std::result::Result<(TokenKind, usize), String> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let word = || text.find(|next| !is_word(next) && next != '.').unwrap_or(text.len());
    let name = |kind| match word() {
        length if length > MAX_NAME_BYTES => {
            Err(format!("a name is at most {MAX_NAME_BYTES} bytes long"))
        }
        length => Ok((kind, length)),
    };
    let literal = |kind| {
        let length = quoted_length(text).ok_or_else(|| format!("this {first} is never closed"))?;
        Ok((kind, length))
    };
    match first {
        '0'..='9' => Ok((TokenKind::Number, word())),
        '.' if text[1..].starts_with(is_word) => name(TokenKind::Local(None)),
        '"' => literal(TokenKind::String),
        '\'' => literal(TokenKind::Character),
        '$' => Ok((TokenKind::Here(None), 1)),
        '\u{2212}' => Ok((TokenKind::Punctuation(b'-'), first.len_utf8())),
        '+' | '-' | '*' | '/' | '%' | '(' | ')' | '[' | ']' | '#' | '@' | ':' | ',' | '=' => {
            Ok((TokenKind::Punctuation(first as u8), 1))
        }
        char::REPLACEMENT_CHARACTER => Err(NOT_UTF8.to_owned()),
        _ if is_word(first) => name(TokenKind::Name),
        _ => Err(format!("unexpected character {}", quoted(&first.to_string()))),
    }
}

/// The loader leaves a replacement character where a byte was not UTF-8.
const NOT_UTF8: &str = "this character is damaged or not UTF-8; save the file as UTF-8";

fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    while let Some((index, byte)) = bytes.next() {
        if byte == quote {
            return Some(index + 1);
        } else if byte == b'\\' {
            bytes.next();
        }
    }
    None
}

/// The value of a number token.
pub(super) fn number(text: &str, span: SourceSpan) -> Result<Int> {
    /// Any more hexadecimal digits than this make a number too large for a cell.
    const MAX_HEX_DIGITS: usize = MAX_BITS as usize / 4;

    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (digits, radix) = hex.map_or((text, 10), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(Diagnostic::new(span, format!("{} is not a number", quoted(text))));
    }
    let value = match hex {
        None => digits.parse().ok(),
        Some(_) if digits.trim_start_matches('0').len() > MAX_HEX_DIGITS => None,
        Some(_) => BigInt::parse_bytes(digits.as_bytes(), radix).and_then(Int::from_big),
    };
    value.ok_or_else(|| too_large(span))
}

pub(super) fn too_large(span: SourceSpan) -> Diagnostic {
    Diagnostic::new(
        span,
        format!("this number is too large: the limit is 2^{} bits", MAX_BITS.ilog2()),
    )
}

/// The bytes that a string or character token stands for.
pub(super) fn unquote(text: &str, span: SourceSpan) -> Result<Vec<u8>> {
    let diagnostic = |at, message| Diagnostic::new(span.part(at, at), message);
    if let Some(at) = text.find(char::REPLACEMENT_CHARACTER) {
        return Err(diagnostic(at, NOT_UTF8));
    }
    let inside = &text.as_bytes()[..text.len() - 1];
    let mut bytes = Vec::new();
    let mut at = 1;
    while let Some(&byte) = inside.get(at) {
        let (byte, length) = match byte {
            b'\\' => escape(&inside[at + 1..]).ok_or_else(|| {
                diagnostic(at, r#"unknown escape; use \n \t \r \0 \e \\ \" \' or \xNN"#)
            })?,
            _ => (byte, 1),
        };
        bytes.push(byte);
        at += length;
    }
    Ok(bytes)
}

/// The byte meant by what follows a backslash, and the length of the whole escape.
fn escape(rest: &[u8]) -> Option<(u8, usize)> {
    let hex = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    let byte = match *rest {
        [b'x', high, low, ..] => return Some((hex(high)? * 16 + hex(low)?, 4)),
        [b'n', ..] => b'\n',
        [b't', ..] => b'\t',
        [b'r', ..] => b'\r',
        [b'0', ..] => 0,
        [b'e', ..] => 0x1b,
        [same @ (b'\\' | b'"' | b'\''), ..] => same,
        _ => return None,
    };
    Some((byte, 2))
}
