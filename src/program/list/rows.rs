//! Reads rows of numbers. A line break always separates two numbers.

use super::list_error::ListError;
use super::token::{self, NumberToken, SEPARATORS, is_blank, is_gap};
use crate::asm::quoted;
use crate::vm::Int;

/// Commas, semicolons or blanks may separate the numbers in a row, but not a mixture: the space in
/// `1,10 02,3` is probably a typo.
pub(super) fn read(list: &str) -> Result<Vec<Int>, ListError> {
    let at = |rest: &str| list.len() - rest.len();
    let (mut words, mut separator, mut first_space) = (Vec::new(), None, None);
    let mut rest = after_empty_rows(list);
    while !rest.is_empty() {
        let (cell, after) = NumberToken::leading(rest)
            .ok_or_else(|| ListError::new(at(rest), not_a_number(rest)))?;
        words.push(cell.value().map_err(|error| ListError::new(at(rest), error.to_string()))?);
        rest = after.trim_start_matches(is_blank);
        if let Some(mark) = rest.chars().next().filter(|c| SEPARATORS.contains(c)) {
            let next = after_empty_rows(&rest[1..]);
            if !next.is_empty() && *separator.get_or_insert(mark) != mark {
                let problem = "both commas and semicolons part the numbers; use commas alone, \
                               and put # before a comment";
                return Err(ListError::new(at(rest), problem));
            }
            rest = next;
        } else if !rest.is_empty() && !after[..after.len() - rest.len()].contains('\n') {
            first_space.get_or_insert(at(rest));
        }
    }
    let problem = "there is no comma before this number; add one, or join a number cut in two";
    match first_space.filter(|_| separator.is_some()) {
        Some(at) => Err(ListError::new(at, problem)),
        None => Ok(words),
    }
}

/// Reads the concatenation of pieces of a text. Each comes with its offset, for errors.
pub(super) fn read_joined<'a>(
    pieces: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> Result<Vec<Int>, ListError> {
    read(&pieces.clone().map(|(_, piece)| piece).collect::<String>()).map_err(|error| {
        let (mut length, mut removed) = (0, 0);
        for (at, piece) in pieces {
            if length <= error.at {
                removed = at - length;
            }
            length += piece.len();
        }
        error.moved_by(removed)
    })
}

/// Skips blanks, and the empty cells with which a spreadsheet pads its rows.
fn after_empty_rows(text: &str) -> &str {
    let gap = text.len() - text.trim_start_matches(is_gap).len();
    let filler = if gap == text.len() { gap } else { text[..gap].rfind('\n').unwrap_or(0) };
    text[filler..].trim_start_matches(is_blank)
}

fn not_a_number(rest: &str) -> String {
    if rest.starts_with(SEPARATORS) {
        return "a number is missing before this separator".to_owned();
    }
    let word = token::word(rest);
    let has_exponent = word.contains(['e', 'E']) && word.parse::<f64>().is_ok();
    let word = quoted(word);
    if has_exponent {
        return format!(
            "{word} may have lost digits; in the spreadsheet, show every digit and export it again"
        );
    }
    format!("{word} is not a whole number; correct it, or put # before a comment")
}
