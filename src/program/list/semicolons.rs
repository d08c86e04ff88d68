//! Decides whether semicolons start comments, as in assembly, or separate cells, as in a
//! spreadsheet.

use super::addresses::split_marked;
use super::list_error::{ListError, lines};
use super::token::{self, is_blank, push_blanked};

const AMBIGUOUS: &str = "this `;` could part two numbers or start a comment; write a comma \
                            for the one, or # for the other";

/// A line of numbers, split at its first semicolon. Lines of source code are not among these.
struct SemicolonLine<'a> {
    at: usize,
    before: &'a str,
    after: Option<&'a str>,
}

impl<'a> SemicolonLine<'a> {
    fn new((at, line): (usize, &'a str)) -> Option<Self> {
        let (before, after) = line.split_once(';').map_or((line, None), |(a, b)| (a, Some(b)));
        let cells = split_marked(before).map_or(before, |(_, cells)| cells);
        let cells = cells.trim_start_matches(|c| is_blank(c) || "[({".contains(c));
        let is_code = |c: char| c.is_alphabetic() || "])}".contains(c);
        (!cells.contains(is_code)).then_some(Self { at: at + before.len(), before: cells, after })
    }

    fn has_numbers_on_both_sides(&self) -> bool {
        let are_numbers =
            |text| token::words(text).next().is_some() && token::words(text).all(token::is_number);
        are_numbers(self.before)
            && self.after.is_some_and(|after| after.split(';').any(are_numbers))
    }

    fn has_other_separators(&self) -> bool {
        self.before.contains(',') || token::words(self.before).nth(1).is_some()
    }

    /// A semicolon with no space on either side, or with more semicolons after it, does not start a
    /// comment.
    fn is_spreadsheet_row(&self) -> bool {
        let after = self.after.unwrap_or_default();
        let is_tight = !self.before.ends_with(is_blank) && !after.starts_with(is_blank);
        is_tight || after.contains(';')
    }

    fn has_words_after(&self) -> bool {
        self.after.is_some_and(|after| after.contains(char::is_alphabetic))
    }
}

/// Semicolons that separate cells are kept.
pub(super) fn without_comments(text: &str) -> Result<String, ListError> {
    if !text.contains(';') {
        return Ok(text.to_owned());
    }
    let rows = lines(text).filter_map(SemicolonLine::new);
    let mut ambiguous = rows.clone().filter(SemicolonLine::has_numbers_on_both_sides);
    let separates_cells = match ambiguous.clone().next() {
        None => false,
        Some(_) if rows.clone().any(|row| row.has_other_separators()) => {
            match ambiguous.find(|row| !row.before.ends_with(token::is_gap)) {
                Some(row) => return Err(ListError::new(row.at, AMBIGUOUS)),
                None => false,
            }
        }
        Some(_) if ambiguous.any(|row| row.is_spreadsheet_row()) => true,
        Some(_) if rows.clone().any(|row| row.has_words_after()) => false,
        Some(row) => return Err(ListError::new(row.at, AMBIGUOUS)),
    };
    let is_comment =
        |row: &SemicolonLine| !separates_cells || row.before.is_empty() && row.has_words_after();
    let mut kept = String::with_capacity(text.len());
    for row in rows.filter(is_comment) {
        let Some(after) = row.after else { continue };
        kept += &text[kept.len()..row.at];
        push_blanked(&mut kept, &text[row.at..=row.at + after.len()]);
    }
    kept += &text[kept.len()..];
    Ok(kept)
}
