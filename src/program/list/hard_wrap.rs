//! Distinguishes rows of numbers from text that was wrapped at a fixed column, perhaps inside a
//! number.
//!
//! Wrapping leaves lines of equal width, but rows can have equal widths too. If the two readings
//! give different programs, more evidence is needed to choose one.

use super::list_error::{ListError, lines};
use super::rows;
use super::token::{self, SEPARATORS, is_blank, is_gap, starts_with_digit};
use crate::asm::quoted;
use crate::program::load_note::Joining;
use crate::vm::Int;

/// Terminals and mail wrap at more columns than this, and rows this long are seldom equal by
/// chance.
const WIDE: usize = 40;

/// A line's byte offset and its text.
type OffsetLine<'a> = (usize, &'a str);

/// A line break, and the lines on either side of it.
struct LineBreak<'a> {
    at: usize,
    above: &'a str,
    below: &'a str,
}

impl LineBreak<'_> {
    fn is_between_digits(&self) -> bool {
        self.above.ends_with(|c: char| c.is_ascii_digit()) && starts_with_digit(self.below)
    }

    fn ambiguity(&self) -> ListError {
        let (end, start) =
            (self.above.rsplit(is_gap).next().unwrap_or(""), token::word(self.below));
        let (two, one) = (quoted(&format!("{end},{start}")), quoted(&format!("{end}{start}")));
        let problem = format!(
            "the line break before this could part two numbers, {two}, or cut one, {one}; end \
             each row with a comma, or join the lines"
        );
        ListError::new(self.at, problem)
    }
}

fn breaks<'a>(
    lines: impl Iterator<Item = OffsetLine<'a>> + Clone,
) -> impl Iterator<Item = LineBreak<'a>> + Clone {
    let pairs = lines.clone().zip(lines.skip(1));
    pairs.map(|((_, above), (at, below))| LineBreak { at, above, below })
}

/// The lines without any indentation, padding or blank lines that were added after wrapping.
fn bare_lines(list: &str) -> impl Iterator<Item = OffsetLine<'_>> + Clone {
    let filled = lines(list).filter(|(_, line)| !line.chars().all(is_blank));
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared_indent = filled.clone().skip(1).map(|(_, line)| indent_of(line)).min().unwrap_or(0);
    let has_separators = list.contains(SEPARATORS);
    filled.map(move |(at, line)| {
        // If only blanks separate the numbers, a blank at either end of a line is significant.
        let (rest, kept) = match has_separators {
            true => (line.trim_start_matches(is_blank), line.trim_matches(is_blank)),
            false => [&line[shared_indent.min(indent_of(line))..]; 2].into(),
        };
        (at + line.len() - rest.len(), kept)
    })
}

/// `margin` is the number of characters before the list on its first line.
pub(super) fn read(list: &str, margin: usize) -> Result<(Vec<Int>, Option<Joining>), ListError> {
    let list = list.trim_end_matches(is_blank);
    let (in_rows, bare) = (rows::read(list), bare_lines(list));
    let ambiguous = breaks(bare.clone()).find(LineBreak::is_between_digits);
    let as_rows = |words| (words, rows_joining(bare.clone(), list));
    if in_rows.is_ok() && ambiguous.is_none() {
        return in_rows.map(as_rows);
    }
    let checked = |words| check_rows(list).map(|()| as_rows(words));
    let Some(width) = common_width(bare.clone(), margin) else { return in_rows.and_then(checked) };
    // Short lines, or only two, often have equal widths by chance. Indented lines are usually rows,
    // so they need both conditions.
    let (is_wide, has_several) = (width >= WIDE, breaks(bare.clone()).nth(1).is_some());
    let is_significant = match breaks(lines(list)).any(|at| at.is_between_digits()) {
        true => is_wide || has_several,
        false => is_wide && has_several,
    };
    let joined =
        rows::read_joined(bare.clone()).map(|words| (words, Some(Joining::Wrapped(width))));
    match (in_rows, joined, ambiguous) {
        (Ok(_), Ok(joined), _) if looks_wrapped(bare.clone(), list, width) => Ok(joined),
        (Ok(_), Ok(_), Some(ambiguous)) if list.contains(SEPARATORS) && is_significant => {
            Err(ambiguous.ambiguity())
        }
        (Ok(words), ..) => checked(words),
        (Err(error), Err(_), _) if !is_wide => Err(error),
        (Err(_), joined, _) => joined,
    }
}

/// `None` if there is a separator at every line break.
fn rows_joining<'a>(
    bare: impl Iterator<Item = OffsetLine<'a>> + Clone,
    list: &str,
) -> Option<Joining> {
    let mut counts = bare.clone().map(|(_, row)| token::words(row).count()).filter(|&n| n > 0);
    breaks(bare.clone())
        .find(|at| !at.above.ends_with(SEPARATORS) && !at.below.starts_with(SEPARATORS))?;
    if counts.clone().all(|count| count == 1) && bare.count() == list.trim().lines().count() {
        return Some(Joining::Column);
    }
    Some(Joining::Rows { first: counts.next()?, last: counts.last()? })
}

/// The width of every line but the last, which is no wider.
fn common_width<'a>(
    bare: impl Iterator<Item = OffsetLine<'a>> + Clone,
    margin: usize,
) -> Option<usize> {
    let is_spaced = bare.clone().any(|(_, line)| line.contains(", ") || line.contains("; "));
    let may_lose_a_space = |line: &str| usize::from(is_spaced && line.ends_with(SEPARATORS));
    // The margin may have been added before or after wrapping.
    let (mut least, mut most, mut lost_before) = (0, usize::MAX, margin);
    for LineBreak { above, .. } in breaks(bare.clone()) {
        let (width, lost_after) = (above.chars().count(), may_lose_a_space(above));
        (least, most) = (least.max(width), most.min(lost_before + width + lost_after));
        lost_before = lost_after;
    }
    let width = least.max(bare.last()?.1.chars().count());
    (least > 0 && width <= most).then_some(width)
}

/// Whether the lines look wrapped. Handwritten rows do not start with a separator, all end alike,
/// and hold equal counts of numbers if they are long.
fn looks_wrapped<'a>(
    bare: impl Iterator<Item = OffsetLine<'a>> + Clone,
    list: &str,
    width: usize,
) -> bool {
    let mut breaks = breaks(bare);
    let meets_a_gap =
        breaks.clone().any(|at| at.above.ends_with(is_gap) || at.below.starts_with(is_gap));
    let mut counts = breaks.clone().map(|at| token::words(at.above).count());
    let first_count = counts.next();
    let counts_differ = counts.any(|count| Some(count) != first_count);
    // With only blanks between the numbers, rows are more likely, so both conditions must hold.
    let is_irregular = if list.contains(SEPARATORS) {
        meets_a_gap || counts_differ
    } else {
        meets_a_gap && counts_differ
    };
    breaks.any(|at| at.below.starts_with(SEPARATORS)) || width >= WIDE && is_irregular
}

/// Refuses rows that may be wrapped text that was edited later: a long row without the comma that
/// others have, or a row that starts with a leading zero.
fn check_rows(list: &str) -> Result<(), ListError> {
    if !list.contains(SEPARATORS) {
        return Ok(());
    }
    let mut filled = list.lines().map(str::trim).filter(|row| token::words(row).next().is_some());
    let some_have_one = filled.any(|row| row.starts_with(SEPARATORS) || row.ends_with(SEPARATORS));
    let is_suspect = |at: &LineBreak| {
        let has_needless_zero = at.below.strip_prefix('0').is_some_and(starts_with_digit);
        at.is_between_digits() && (some_have_one && at.above.len() >= WIDE || has_needless_zero)
    };
    let mut unindented =
        breaks(lines(list)).map(|at| LineBreak { below: at.below.trim_start(), ..at });
    unindented.find(is_suspect).map_or(Ok(()), |at| Err(at.ambiguity()))
}
