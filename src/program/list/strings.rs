//! Finds the string literals that source code joins into one list.

use std::ops::Range;

use super::list_error::ListError;
use super::token::{self, SEPARATORS, is_blank};

const AMBIGUOUS: &str = "this string could be a new row, or carry on the number before it; end \
                            each string with a comma, or join them";

/// The ranges of the string `first`, and of the strings directly after it that continue the list.
pub(super) fn pieces(
    text: &str,
    first: Range<usize>,
    quote: char,
) -> Result<Vec<Range<usize>>, ListError> {
    if !matches!(quote, '"' | '\'') {
        return Ok(vec![first]);
    }
    let (mut pieces, mut last) = (Vec::new(), first);
    loop {
        let after = &text[last.end + 1..];
        let rest = after.trim_start_matches(|c| is_blank(c) || c == '+' || c == '\\');
        let Some((next, _)) = rest.strip_prefix(quote).and_then(|rest| rest.split_once(quote))
        else {
            break;
        };
        let (start, left) = (text.len() - rest.len() + 1, &text[last.clone()]);
        let right = next.trim_start_matches(is_blank);
        if !right.starts_with(SEPARATORS) && !token::may_start_number(right) {
            break;
        }
        // Without a plus they may be cells of a spreadsheet, one to a line.
        let has_plus = after[..after.len() - rest.len()].contains('+');
        if !has_plus && left.ends_with(|c: char| c.is_ascii_digit()) && token::is_number(next) {
            return Err(ListError::new(start, AMBIGUOUS));
        }
        pieces.push(std::mem::replace(&mut last, start..start + next.len()));
    }
    pieces.push(last);
    Ok(pieces)
}
