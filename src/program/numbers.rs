//! Reads a list of numbers, however it was pasted, wrapped or annotated.

use super::error::Cause;
use crate::asm::quoted;
use crate::vm::{Int, ParseIntError};

/// The marks that may enclose the list, each with the one that closes it.
const ENCLOSURES: [(char, char); 8] = [
    ('[', ']'),
    ('(', ')'),
    ('{', '}'),
    ('"', '"'),
    ('\'', '\''),
    ('`', '`'),
    ('\u{201c}', '\u{201d}'),
    ('\u{2018}', '\u{2019}'),
];

/// The numbers in `text`, whose lines end in LF. There is at least one.
pub(super) fn parse(text: &str) -> Result<Vec<Int>, Cause> {
    let mut reader = Reader { text, rest: text };
    reader.skip_blanks();
    let mut closers = Vec::new();
    while let Some((_, close)) = ENCLOSURES.into_iter().find(|&(open, _)| reader.accept(open)) {
        closers.push(close);
    }
    let words = reader.list(closers.last().copied())?;
    for close in closers.into_iter().rev() {
        if !reader.accept(close) {
            let problem = format!("expected a closing {close}; the file may have been cut short");
            return Err(reader.error(reader.rest, problem));
        }
    }
    if !reader.rest.is_empty() {
        let problem = format!("{} follows the end of the list; remove it", quoted(reader.word()));
        return Err(reader.error(reader.rest, problem));
    }
    if words.is_empty() { Err(Cause::NoNumbers) } else { Ok(words) }
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    /// Numbers up to `close` or the end of the text.
    ///
    /// Commas or white space separate them, but not a mixture: in `1,10` and then `02,3` on the
    /// next line, the line break may well have cut a number in two.
    fn list(&mut self, close: Option<char>) -> Result<Vec<Int>, Cause> {
        let ended = |rest: &str| rest.is_empty() || rest.chars().next() == close;
        let (mut words, mut has_commas, mut missing_comma) = (Vec::new(), false, None);
        while !ended(self.rest) {
            words.push(self.number()?);
            let commented = self.skip_blanks();
            if self.accept(',') {
                has_commas |= !ended(self.rest);
            } else if !commented && !ended(self.rest) {
                missing_comma = missing_comma.or(Some(self.rest));
            }
        }
        match missing_comma.filter(|_| has_commas) {
            Some(at) => Err(self.error(
                at,
                "there is no comma before this number; add one, or join a number that was cut in two",
            )),
            None => Ok(words),
        }
    }

    fn number(&mut self) -> Result<Int, Cause> {
        let word = self.word();
        let parsed = match word.strip_prefix('\u{2212}') {
            Some(digits) => format!("-{digits}").parse(),
            None => word.parse(),
        };
        let number = parsed.map_err(|error| {
            let problem = match error {
                _ if word == "," => "a number is missing before this comma".to_owned(),
                ParseIntError::Invalid => format!(
                    "{} is not a whole number; remove it, or put # before a comment",
                    quoted(word)
                ),
                ParseIntError::TooLarge => error.to_string(),
            };
            self.error(self.rest, problem)
        })?;
        self.rest = &self.rest[word.len()..];
        Ok(number)
    }

    /// The text up to the next separator, and at least one character if any is left.
    fn word(&self) -> &'a str {
        let ends_word = |&(at, c): &(usize, char)| match c {
            '0'..='9' => false,
            ',' | '#' => true,
            '/' => self.rest[at..].starts_with("//"),
            _ => is_blank(c) || ENCLOSURES.iter().any(|&(_, close)| close == c),
        };
        let end = self.rest.char_indices().skip(1).find(ends_word);
        let end = if self.rest.starts_with(',') { Some(1) } else { end.map(|(at, _)| at) };
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    /// Passes over `mark` and the blanks after it, if it comes next.
    fn accept(&mut self, mark: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        self.rest = rest;
        self.skip_blanks();
        true
    }

    /// Passes over white space and comments, and says whether there was a comment.
    fn skip_blanks(&mut self) -> bool {
        let mut commented = false;
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            if !self.rest.starts_with('#') && !self.rest.starts_with("//") {
                return commented;
            }
            self.rest = self.rest.split_once('\n').map_or("", |(_, below)| below);
            commented = true;
        }
    }

    /// An error at the start of `rest`, which is a tail of the text.
    fn error(&self, rest: &str, problem: impl Into<String>) -> Cause {
        let before = &self.text[..self.text.len() - rest.len()];
        Cause::List {
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            problem: problem.into(),
        }
    }
}

/// White space, and the marks of no width that come along with copied text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}
