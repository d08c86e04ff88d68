//! Finds the list among a title, prose or source code.
//!
//! A list is three numbers or more in a row. Fewer are a date, a size or the arguments of a call.

use std::ops::Range;

use super::addresses::split_marked;
use super::cell::{self, Cell, closer_of, is_blank, is_closer, is_gap};
use super::mistake::{Mistake, line_and_column, lines};
use crate::asm::quoted;

const FEWEST_NUMBERS: usize = 3;

pub(super) struct Found {
    pub span: Range<usize>,
    pub is_excerpt: bool,
}

pub(super) fn only_list(text: &str) -> Result<Found, Mistake> {
    let top = first_word(text);
    let first = next_list(text, 0);
    let start = first.unwrap_or(top);
    let closer = awaited_closer(&text[..start]);
    let end = match closer {
        Some(closer) => start + text[start..].find(closer).ok_or_else(|| unclosed(text, closer))?,
        None => {
            let title = lines(&text[start..]).skip(1).find(|(_, line)| is_heading(line));
            title.map_or(text.len(), |(at, _)| start + at)
        }
    };
    if let Some(second) = next_list(text, end) {
        let (line, column) = line_and_column(text, start);
        let problem = format!(
            "the file holds two lists or more: one starts here, and one at line {line}, column \
             {column}; copy the one that you want into a file of its own"
        );
        return Err(Mistake::new(second, problem));
    }
    let Some(closer) = closer else {
        // Whatever is neither title nor list is left in, to be named as a mistake.
        let has_commas = text[start..].contains(',');
        let stray = lines(&text[..start]).find(|(_, line)| !is_title(line, has_commas));
        let start = stray.map_or(start, |(at, _)| at);
        return Ok(Found { span: start..text.len(), is_excerpt: false });
    };
    let rest = text[end..].trim_start_matches(|c| is_gap(c) || is_closer(c));
    if first.is_none() && !rest.is_empty() {
        return Err(follows_the_end(text, rest));
    }
    check_ending(text, end, closer)?;
    let list = &text[start..end];
    let length = list.strip_suffix("\\n").unwrap_or(list).len();
    Ok(Found { span: start..start + length, is_excerpt: start != top || !rest.is_empty() })
}

/// Where the text starts, inside any brackets and quotes.
fn first_word(text: &str) -> usize {
    let starts = |&(at, c): &(usize, char)| {
        !is_blank(c) && closer_of(c).is_none() || cell::is_number(&text[at..])
    };
    text.char_indices().find(starts).map_or(text.len(), |(at, _)| at)
}

/// The first list after `from` that starts a line, or follows an opening mark or a label.
fn next_list(text: &str, from: usize) -> Option<usize> {
    let (mut previous, mut starts_line) = (' ', from == 0 || text[..from].ends_with('\n'));
    for (at, character) in text[from..].char_indices() {
        if is_blank(character) {
            starts_line |= character == '\n';
            continue;
        }
        let rest = &text[from + at..];
        let found = match previous {
            _ if starts_line || closer_of(previous).is_some() => {
                starts_list(rest, is_gap) || starts_cut_list(rest)
            }
            // In `Year: 2019`, the number belongs to the label and not to the lines below.
            ':' | '=' => starts_list(rest, |c| is_gap(c) && c != '\n'),
            _ => false,
        };
        if found {
            return Some(from + at);
        }
        (previous, starts_line) = (character, false);
    }
    None
}

fn starts_list(text: &str, is_gap: fn(char) -> bool) -> bool {
    let after_cell = |text: &str| {
        let cells = split_marked(text).map_or(text, |(_, cells)| cells.trim_start_matches(is_gap));
        Cell::leading(cells).map(|(_, rest)| rest.trim_start_matches(is_gap).len())
    };
    let rest = |left: usize, _| after_cell(&text[text.len() - left..]);
    (0..FEWEST_NUMBERS).try_fold(text.len(), rest).is_some()
}

/// A line break may fall inside one of the first numbers.
fn starts_cut_list(text: &str) -> bool {
    const FAR_ENOUGH: usize = 128;
    // This is asked of every line of prose, so it is kept from copying each one.
    if !cell::may_start_number(text) {
        return false;
    }
    let start = &text[..text.floor_char_boundary(FAR_ENOUGH)];
    start.contains('\n') && starts_list(&start.replace('\n', ""), is_gap)
}

/// What closes the mark that `before` ends with, unless that mark itself closes a quotation.
fn awaited_closer(before: &str) -> Option<char> {
    let line = before.trim_end_matches(is_blank).rsplit('\n').next()?;
    let opener = line.chars().next_back()?;
    let only_opens = line.chars().all(|c| is_blank(c) || closer_of(c).is_some());
    let opens = only_opens || !is_closer(opener) || line.matches(opener).count() % 2 == 1;
    closer_of(opener).filter(|_| opens)
}

fn unclosed(text: &str, closer: char) -> Mistake {
    Mistake::new(
        text.len(),
        format!("expected a closing {closer}; the file may have been cut short"),
    )
}

/// A number straight after the list may be more of it. After a fence, it is prose.
fn check_ending(text: &str, end: usize, closer: char) -> Result<(), Mistake> {
    let rest = text[end..].trim_start_matches(|c| is_blank(c) || is_closer(c) || c == '+');
    if !cell::is_number(rest) || matches!(closer, '`' | '~') {
        return Ok(());
    }
    Err(follows_the_end(text, rest))
}

fn follows_the_end(text: &str, rest: &str) -> Mistake {
    let word = quoted(cell::word(rest));
    let problem = format!("{word} follows the end of the list; move it inside, or remove it");
    Mistake::new(text.len() - rest.len(), problem)
}

/// Whether a line above a list is surely not a row of it with a slip in it.
fn is_title(line: &str, list_has_commas: bool) -> bool {
    let has_number = line.contains(|c: char| c.is_ascii_digit());
    let lacks_its_commas = list_has_commas && !line.contains(',') && has_word(line);
    !has_number || (is_heading(line) || lacks_its_commas) && !has_run_of_numbers(line)
}

fn is_heading(line: &str) -> bool {
    has_word(line)
        && !cell::is_number(line.trim_start_matches(is_gap))
        && split_marked(line).is_none()
}

fn has_word(line: &str) -> bool {
    line.chars().zip(line.chars().skip(1)).any(|(a, b)| a.is_alphabetic() && b.is_alphabetic())
}

fn has_run_of_numbers(line: &str) -> bool {
    let mut run = 0;
    cell::words(line).any(|word| {
        run = if cell::is_number(word) { run + 1 } else { 0 };
        run == FEWEST_NUMBERS
    })
}
