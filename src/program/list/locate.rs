//! Finds the list among a title, prose or source code.
//!
//! A list is three numbers or more in a row, or five as the arguments of a call. Fewer are a date, a
//! size or a colour.

use std::ops::Range;

use super::addresses::split_marked;
use super::list_error::{ListError, line_and_column, lines};
use super::strings;
use super::token::{self, NumberToken, SEPARATORS, closer_of, is_blank, is_closer, is_gap};
use crate::asm::quoted;

const MIN_NUMBERS: usize = 3;
const MIN_ARGUMENTS: usize = 5;
/// Finding where a list ends may take a pass over the whole text.
const MAX_SEARCHES: usize = 1000;

pub(super) struct ListLocation {
    /// Byte ranges. There are several only for concatenated string literals.
    pub pieces: Vec<Range<usize>>,
    pub is_excerpt: bool,
}

impl ListLocation {
    fn plain(span: Range<usize>) -> Self {
        Self { pieces: vec![span], is_excerpt: false }
    }

    /// The list from `start` up to `closer`, and the offset of that closer.
    fn enclosed(text: &str, start: usize, closer: char) -> Result<(Self, usize), ListError> {
        let end = start + text[start..].find(closer).ok_or_else(|| unclosed(text, closer))?;
        let mut pieces = strings::pieces(text, start..end, closer)?;
        let end = pieces.last().map_or(end, |last| last.end);
        for piece in pieces.iter_mut().filter(|piece| text[(*piece).clone()].ends_with("\\n")) {
            let row = text[piece.start..piece.end - 2].trim_end_matches(is_blank);
            if piece.end == end || row.ends_with(SEPARATORS) {
                piece.end -= 2;
            }
        }
        Ok((Self { pieces, is_excerpt: true }, end))
    }

    pub fn span(&self) -> Range<usize> {
        self.pieces[0].start..self.pieces[self.pieces.len() - 1].end
    }
}

pub(super) fn only_list(text: &str) -> Result<ListLocation, ListError> {
    let top = first_word(text);
    let first = next_list(text, 0);
    let start = first.unwrap_or(top);
    let Some(closer) = expected_closer(&text[..start]) else {
        check_no_second(text, start, next_heading(text, start))?;
        // A line above the list that is not a title is kept in the span, so that it is reported as
        // an error.
        let has_commas = text[start..].contains(',');
        let stray = lines(&text[..start]).find(|(_, line)| !is_title(line, has_commas));
        return Ok(ListLocation::plain(stray.map_or(start, |(at, _)| at)..text.len()));
    };
    let (found, end) = ListLocation::enclosed(text, start, closer)?;
    check_no_second(text, start, end)?;
    let rest = text[end..].trim_start_matches(|c| is_gap(c) || is_closer(c));
    if first.is_none() && !rest.is_empty() {
        return Err(follows_the_end(text, rest));
    }
    check_ending(text, end, closer)?;
    Ok(ListLocation { is_excerpt: start != top || !rest.is_empty(), ..found })
}

/// Every list in the text. A list that may have absorbed a line of unrelated numbers also yields
/// its parts.
pub(super) fn each_list(text: &str) -> Vec<ListLocation> {
    let (mut found, mut from) = (Vec::new(), 0);
    for _ in 0..MAX_SEARCHES {
        let Some(start) = next_list(text, from) else { break };
        let Some(closer) = expected_closer(&text[..start]) else {
            from = next_heading(text, start);
            // A row with a typo looks like a heading, and would end the list too early.
            if !text[from..].lines().next().is_some_and(has_run_of_numbers) {
                found.extend(parts_of(text, start..from).into_iter().map(ListLocation::plain));
            }
            continue;
        };
        let Ok((list, end)) = ListLocation::enclosed(text, start, closer) else { break };
        found.extend(check_ending(text, end, closer).is_ok().then_some(list));
        from = end;
    }
    found
}

/// The candidate lists in `span`: each line with commas, if those lines look independent, or else
/// the whole span with and without its first line.
fn parts_of(text: &str, span: Range<usize>) -> Vec<Range<usize>> {
    let rows = lines(&text[span.clone()]).map(|(at, row)| (span.start + at, row));
    let lists = rows.clone().filter(|(_, row)| row.contains(','));
    let is_open = |(_, row): (usize, &str)| {
        let row = row.trim_matches(is_blank);
        row.starts_with(',') || row.ends_with(',')
    };
    let mut pairs = lists.clone().zip(lists.clone().skip(1));
    // Double-spaced rows are about as long as one another, unlike an example and an input.
    let are_rows = |((at, above), (next, below)): ((usize, &str), (usize, &str))| {
        at + above.len() + 1 == next || above.len().abs_diff(below.len()) <= above.len() / 4
    };
    if lists.clone().next().is_some() && !lists.clone().any(is_open) && !pairs.any(are_rows) {
        return lists.map(|(at, row)| at..at + row.len()).collect();
    }
    rows.take(2).map(|(at, _)| at..span.end).collect()
}

fn next_heading(text: &str, start: usize) -> usize {
    let heading = lines(&text[start..]).skip(1).find(|(_, line)| is_heading(line));
    heading.map_or(text.len(), |(at, _)| start + at)
}

fn check_no_second(text: &str, start: usize, end: usize) -> Result<(), ListError> {
    let Some(second) = next_list(text, end) else { return Ok(()) };
    let (line, column) = line_and_column(text, start);
    let problem = format!(
        "the file holds two lists or more: one starts here, and one at line {line}, column \
         {column}; copy the one that you want into a file of its own, or add its line to the \
         file's name, as in FILE:{line}"
    );
    Err(ListError::new(second, problem))
}

/// Where the text starts, inside any brackets and quotes.
fn first_word(text: &str) -> usize {
    let starts = |&(at, c): &(usize, char)| {
        !is_blank(c) && closer_of(c).is_none() || token::is_number(&text[at..])
    };
    text.char_indices().find(starts).map_or(text.len(), |(at, _)| at)
}

/// The first list after `from` that starts a line, or follows an opening mark or a label.
fn next_list(text: &str, from: usize) -> Option<usize> {
    let (mut previous, mut starts_line) = (' ', from == 0 || text[..from].ends_with('\n'));
    for (at, character) in text[from..].char_indices() {
        if is_blank(character) || previous == '[' && character == '|' {
            starts_line |= character == '\n';
            continue;
        }
        let rest = &text[from + at..];
        let found = match previous {
            '(' if !starts_line && is_call(&text[..from + at]) => {
                starts_list(rest, MIN_ARGUMENTS, is_gap)
            }
            // A string that starts with a comma continues some list.
            '"' | '\'' if character == ',' && token::starts_with_digit(&rest[1..]) => {
                starts_list(&rest[1..], MIN_NUMBERS, is_gap)
            }
            _ if starts_line || closer_of(previous).is_some() => {
                starts_list(rest, MIN_NUMBERS, is_gap) || starts_wrapped_list(rest)
            }
            // In `Year: 2019`, the number belongs to the label and not to the lines below.
            ':' | '=' => starts_list(rest, MIN_NUMBERS, |c| is_gap(c) && c != '\n'),
            _ => false,
        };
        if found {
            return Some(from + at);
        }
        (previous, starts_line) = (character, false);
    }
    None
}

/// Whether `before` ends with a name and its opening bracket.
fn is_call(before: &str) -> bool {
    let name = before.trim_end_matches(is_blank).strip_suffix('(');
    name.is_some_and(|name| name.ends_with(char::is_alphanumeric))
}

fn starts_list(text: &str, fewest: usize, is_gap: fn(char) -> bool) -> bool {
    let after_cell = |text: &str| {
        let cells = split_marked(text).map_or(text, |(_, cells)| cells.trim_start_matches(is_gap));
        NumberToken::leading(cells).map(|(_, rest)| rest.trim_start_matches(is_gap).len())
    };
    let rest = |left: usize, _| after_cell(&text[text.len() - left..]);
    (0..fewest).try_fold(text.len(), rest).is_some()
}

/// A line break may fall inside one of the first numbers.
fn starts_wrapped_list(text: &str) -> bool {
    const LOOKAHEAD_BYTES: usize = 128;
    // This runs for every line of prose, so the cheap test comes before the copy.
    if !token::may_start_number(text) {
        return false;
    }
    let start = &text[..text.floor_char_boundary(LOOKAHEAD_BYTES)];
    start.contains('\n') && starts_list(&start.replace('\n', ""), MIN_NUMBERS, is_gap)
}

/// The closer for the bracket or quote that ends `before`. `None` if that quote is itself a closing
/// one.
fn expected_closer(before: &str) -> Option<char> {
    let line = before.trim_end_matches(is_blank).rsplit('\n').next()?;
    // An array in F# or OCaml.
    if line.ends_with("[|") {
        return Some('|');
    }
    let opener = line.chars().next_back()?;
    let only_opens = line.chars().all(|c| is_blank(c) || closer_of(c).is_some());
    let opens = only_opens || !is_closer(opener) || line.matches(opener).count() % 2 == 1;
    closer_of(opener).filter(|_| opens)
}

fn unclosed(text: &str, closer: char) -> ListError {
    ListError::new(
        text.len(),
        format!("expected a closing {closer}; the file may have been cut short"),
    )
}

/// Refuses a number right after the list, which may belong to it. After a Markdown fence, one is
/// prose.
fn check_ending(text: &str, end: usize, closer: char) -> Result<(), ListError> {
    let rest = text[end..].trim_start_matches(|c| is_blank(c) || is_closer(c) || c == '+');
    if !token::is_number(rest) || matches!(closer, '`' | '~') {
        return Ok(());
    }
    Err(follows_the_end(text, rest))
}

fn follows_the_end(text: &str, rest: &str) -> ListError {
    let word = quoted(token::word(rest));
    let problem = format!("{word} follows the end of the list; move it inside, or remove it");
    ListError::new(text.len() - rest.len(), problem)
}

/// Whether a line above a list is certainly a title, and not a row with a typo.
fn is_title(line: &str, list_has_commas: bool) -> bool {
    let has_number = line.contains(|c: char| c.is_ascii_digit());
    let lacks_its_commas = list_has_commas && !line.contains(',') && has_word(line);
    !has_number || (is_heading(line) || lacks_its_commas) && !has_run_of_numbers(line)
}

fn is_heading(line: &str) -> bool {
    has_word(line)
        && !token::is_number(line.trim_start_matches(is_gap))
        && split_marked(line).is_none()
}

fn has_word(line: &str) -> bool {
    line.chars().zip(line.chars().skip(1)).any(|(a, b)| a.is_alphabetic() && b.is_alphabetic())
}

fn has_run_of_numbers(line: &str) -> bool {
    let mut run = 0;
    token::words(line).any(|word| {
        run = if token::is_number(word) { run + 1 } else { 0 };
        run == MIN_NUMBERS
    })
}
