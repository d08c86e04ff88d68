//! Tells text that was cut at a fixed column, perhaps in mid-number, from rows.
//!
//! A cut leaves lines of one width. Rows can be of one width too, so where the two readings give
//! different programs it takes a further sign to choose.

use super::cell::{self, SEPARATORS, is_blank, is_gap, starts_with_digit};
use super::mistake::{Mistake, lines};
use super::rows;
use crate::asm::quoted;
use crate::vm::Int;

/// Terminals and mail cut at more columns than this, and rows this long are seldom equal by chance.
const WIDE: usize = 40;

/// A line break, and the lines on either side of it.
struct Break<'a> {
    at: usize,
    above: &'a str,
    below: &'a str,
}

impl Break<'_> {
    fn is_between_digits(&self) -> bool {
        self.above.ends_with(|c: char| c.is_ascii_digit()) && starts_with_digit(self.below)
    }

    fn two_readings(&self) -> Mistake {
        let (end, start) = (self.above.rsplit(is_gap).next().unwrap_or(""), cell::word(self.below));
        let (two, one) = (quoted(&format!("{end},{start}")), quoted(&format!("{end}{start}")));
        let problem = format!(
            "the line break before this could part two numbers, {two}, or cut one, {one}; end \
             each row with a comma, or join the lines"
        );
        Mistake::new(self.at, problem)
    }
}

fn breaks(list: &str) -> impl Iterator<Item = Break<'_>> + Clone {
    let pairs = lines(list).zip(lines(list).skip(1));
    pairs.map(|((_, above), (at, below))| Break { at, above, below })
}

/// `margin` is how many characters stand before the list on its first line.
pub(super) fn read(list: &str, margin: usize) -> Result<Vec<Int>, Mistake> {
    let list = list.trim_end_matches(is_blank);
    let in_rows = rows::read(list);
    let doubtful = breaks(list).find(Break::is_between_digits);
    if in_rows.is_ok() && doubtful.is_none() {
        return in_rows;
    }
    let Some(width) = common_width(list, margin) else {
        return in_rows.and_then(|words| check_rows(list).map(|()| words));
    };
    // One short line above a shorter one is no sign of a cut.
    let is_telling = width >= WIDE || breaks(list).nth(1).is_some();
    match (in_rows, read_joined(list), doubtful) {
        (Ok(_), Ok(joined), _) if shows_a_cut(list, width) => Ok(joined),
        (Ok(_), Ok(_), Some(doubtful)) if list.contains(SEPARATORS) && is_telling => {
            Err(doubtful.two_readings())
        }
        (Ok(words), ..) => check_rows(list).map(|()| words),
        (Err(mistake), Err(_), _) if width < WIDE => Err(mistake),
        (Err(_), joined, _) => joined,
    }
}

/// The width of every line but the last, which is no wider.
fn common_width(list: &str, margin: usize) -> Option<usize> {
    let mut widths = list.split('\n').map(|line| line.chars().count());
    let (first, last) = (widths.next()?, widths.next_back()?);
    // What stands before the list may have been added before the cut or after it.
    let width = widths.clone().next().unwrap_or(first + margin);
    let fits = [first, first + margin].contains(&width) && last <= width;
    (fits && widths.all(|other| other == width)).then_some(width)
}

/// People start no row with a separator, end all their rows alike, and count out long ones.
fn shows_a_cut(list: &str, width: usize) -> bool {
    let meets_a_gap =
        breaks(list).any(|at| at.above.ends_with(is_gap) || at.below.starts_with(is_gap));
    let mut counts = breaks(list).map(|at| cell::words(at.above).count());
    let first_count = counts.next();
    let counts_differ = counts.any(|count| Some(count) != first_count);
    // With only blanks between the numbers, rows are the usual thing, so it takes both signs.
    let is_irregular = if list.contains(SEPARATORS) {
        meets_a_gap || counts_differ
    } else {
        meets_a_gap && counts_differ
    };
    breaks(list).any(|at| at.below.starts_with(SEPARATORS)) || width >= WIDE && is_irregular
}

fn read_joined(list: &str) -> Result<Vec<Int>, Mistake> {
    rows::read(&list.replace('\n', "")).map_err(|mistake| {
        let breaks_above = breaks(list).zip(1..).take_while(|(it, n)| it.at - n <= mistake.at);
        let breaks_above = breaks_above.count();
        mistake.moved_by(breaks_above)
    })
}

/// Refuses what may be a cut that was edited afterwards: a long row that lacks the comma that
/// others have, or a row that starts with a needless zero.
fn check_rows(list: &str) -> Result<(), Mistake> {
    if !list.contains(SEPARATORS) {
        return Ok(());
    }
    let mut filled = list.lines().map(str::trim).filter(|row| cell::words(row).next().is_some());
    let some_have_one = filled.any(|row| row.starts_with(SEPARATORS) || row.ends_with(SEPARATORS));
    let is_suspect = |at: &Break| {
        let has_needless_zero = at.below.strip_prefix('0').is_some_and(starts_with_digit);
        at.is_between_digits() && (some_have_one && at.above.len() >= WIDE || has_needless_zero)
    };
    let mut unindented = breaks(list).map(|at| Break { below: at.below.trim_start(), ..at });
    unindented.find(is_suspect).map_or(Ok(()), |at| Err(at.two_readings()))
}
