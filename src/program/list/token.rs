//! One number as it is written, and the punctuation that may surround it.

use crate::vm::{Int, ParseIntError};

pub(super) const SEPARATORS: [char; 2] = [',', ';'];
const SIGNS: [char; 3] = ['+', '-', '\u{2212}'];
const QUOTES: [char; 2] = ['"', '\''];
/// What tables and programming languages put after a whole number to give it a type.
const SUFFIXES: [&str; 8] = [".0", "LL", "L", "n", "i32", "i64", "i128", "isize"];

/// The brackets and quotes that may enclose a list, as opening and closing pairs.
const ENCLOSURES: [(char, char); 9] = [
    ('[', ']'),
    ('(', ')'),
    ('{', '}'),
    ('"', '"'),
    ('\'', '\''),
    ('`', '`'),
    ('~', '~'),
    ('\u{201c}', '\u{201d}'),
    ('\u{2018}', '\u{2019}'),
];

/// A sign, if any, and digits that underscores may group.
pub(super) struct NumberToken<'a>(&'a str);

impl<'a> NumberToken<'a> {
    /// The number that `text` starts with, in quotes or not, and the rest of the text.
    pub fn leading(text: &'a str) -> Option<(Self, &'a str)> {
        let quote = text.chars().next().filter(|c| QUOTES.contains(c));
        let signed = &text[usize::from(quote.is_some())..];
        let digits = signed.strip_prefix(SIGNS).unwrap_or(signed);
        if !starts_with_digit(digits) {
            return None;
        }
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_');
        let cell = Self(&signed[..signed.len() - rest.len()]);
        let rest = match quote {
            Some(quote) => rest.strip_prefix(quote)?,
            None => SUFFIXES.iter().find_map(|suffix| rest.strip_prefix(suffix)).unwrap_or(rest),
        };
        rest.chars().next().is_none_or(ends_word).then_some((cell, rest))
    }

    pub fn value(&self) -> Result<Int, ParseIntError> {
        self.0.parse().or_else(|_| self.0.replace('\u{2212}', "-").replace('_', "").parse())
    }
}

/// The text up to the next separator, blank or closer. It has at least one character unless `text`
/// is empty.
pub(super) fn word(text: &str) -> &str {
    let end = text.char_indices().skip(1).find(|&(_, c)| ends_word(c));
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// The words between separators and blanks, whether they are numbers or not.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_gap).filter(|word| !word.is_empty())
}

pub(super) fn is_number(word: &str) -> bool {
    NumberToken::leading(word).is_some()
}

pub(super) fn may_start_number(text: &str) -> bool {
    starts_with_digit(text) || text.starts_with(SIGNS) || text.starts_with(QUOTES)
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// The bracket or quote that closes `opener`.
pub(super) fn closer_of(opener: char) -> Option<char> {
    ENCLOSURES.iter().find(|&&(open, _)| open == opener).map(|&(_, close)| close)
}

pub(super) fn is_closer(character: char) -> bool {
    ENCLOSURES.iter().any(|&(_, close)| close == character)
}

/// White space, and the zero-width characters that copied text often has.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

pub(super) fn is_gap(character: char) -> bool {
    SEPARATORS.contains(&character) || is_blank(character)
}

fn ends_word(character: char) -> bool {
    is_gap(character) || is_closer(character) || character == '\\'
}

/// Appends `removed` with every byte except LF replaced by a space, which preserves offsets.
pub(super) fn push_blanked(text: &mut String, removed: &str) {
    text.extend(removed.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
