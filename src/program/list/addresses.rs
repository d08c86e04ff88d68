//! Removes a column of addresses. Each address must equal the count of numbers before it.

use std::borrow::Cow;

use super::list_error::{ListError, lines};
use super::token::{self, SEPARATORS, is_blank, push_blanked, starts_with_digit};
use crate::asm::quoted;

/// The address in `12: ...`, `0x0c: ...` or `12 | ...`, and the rest of the text.
pub(super) fn split_marked(text: &str) -> Option<(&str, &str)> {
    let text = Some(text.trim_start_matches(is_blank)).filter(|text| starts_with_digit(text))?;
    let rest = text.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == 'x');
    let cells = rest.trim_start_matches([' ', '\t']).strip_prefix([':', '|'])?;
    Some((&text[..text.len() - rest.len()], cells))
}

/// The first word of a row, and the rest after its separator.
fn split_unmarked(row: &str) -> Option<(&str, &str)> {
    let row = row.trim_start_matches(is_blank);
    let (first, rest) = row.split_at(row.find(token::is_gap)?);
    let rest = rest.trim_start_matches(is_blank);
    let rest = rest.strip_prefix(SEPARATORS).unwrap_or(rest);
    token::words(rest).next().map(|_| (first.trim_matches('"'), rest))
}

pub(super) fn without_addresses(list: &str) -> Result<Cow<'_, str>, ListError> {
    let rows = lines(list).filter(|(_, row)| token::words(row).next().is_some());
    if rows.clone().any(|(_, row)| split_marked(row).is_some()) {
        let split = |row| Some(split_marked(row).unwrap_or(("", row)));
        return remove(list, split, 10).or_else(|error| remove(list, split, 16).or(Err(error)));
    }
    // With no `:` or `|`, the first address must be 0. No working program starts with 0.
    if rows.clone().nth(1).is_some()
        && split_unmarked(list).is_some_and(|(first, _)| value(first, 10) == Some(0))
        && let Ok(cells) = remove(list, split_unmarked, 10)
    {
        return Ok(cells);
    }
    /// With this many rows or fewer, the first column could be opcodes that happen to count up.
    const LAST_OPCODE: usize = 9;
    let is_numbered = |((_, row), number)| {
        split_unmarked(row).is_some_and(|(first, _)| value(first, 10) == Some(number))
    };
    if rows.clone().zip(1..).all(is_numbered) && rows.count() > LAST_OPCODE {
        let problem = "the first column could be line numbers or part of the program; remove it, \
                       or put all the numbers on one line";
        return Err(ListError::new(0, problem));
    }
    Ok(list.into())
}

/// `split` gives an empty address for a row that carries on from the one above.
fn remove<'a>(
    list: &'a str,
    split: impl Fn(&'a str) -> Option<(&'a str, &'a str)>,
    radix: u32,
) -> Result<Cow<'a, str>, ListError> {
    let (mut kept, mut count) = (String::with_capacity(list.len()), 0);
    for (at, row) in lines(list).filter(|(_, row)| token::words(row).next().is_some()) {
        let (address, cells) = split(row).ok_or_else(|| ListError::new(at, "no address"))?;
        if !address.is_empty() && value(address, radix) != Some(count) {
            let problem = format!(
                "this row's address is {}, but {count} numbers come before it; a row may be \
                 missing or cut short",
                quoted(address)
            );
            return Err(ListError::new(at, problem));
        }
        count += token::words(cells).count();
        kept += &list[kept.len()..at];
        push_blanked(&mut kept, &row[..row.len() - cells.len()]);
    }
    kept += &list[kept.len()..];
    Ok(kept.into())
}

fn value(address: &str, radix: u32) -> Option<usize> {
    let (digits, radix) = address.strip_prefix("0x").map_or((address, radix), |hex| (hex, 16));
    usize::from_str_radix(digits, radix).ok()
}
