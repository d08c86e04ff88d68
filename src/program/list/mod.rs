//! Reads a list of numbers, however it was pasted, wrapped or annotated.
//!
//! Each step is one rule of `docs/machines.md`. A step that removes text puts spaces in its place,
//! so an error keeps its line and column.

mod addresses;
mod comments;
mod hard_wrap;
mod list_error;
mod locate;
mod rows;
mod semicolons;
mod strings;
#[cfg(test)]
mod tests;
mod token;

use std::borrow::Cow;

use super::load_error::LoadCause;
use super::load_note::{Joining, LoadNote};
use crate::vm::Int;
use list_error::{ListError, line_and_column};
use locate::ListLocation;

/// [`parse_each`] reads only this many of the longest lists.
const MAX_LISTS: usize = 32;

pub(super) struct NumberList {
    /// Never empty.
    pub words: Vec<Int>,
    /// Whether the list was in brackets or quotes, among source code or prose.
    pub is_excerpt: bool,
    /// The line and column of its first number.
    pub start: (usize, usize),
    pub note: LoadNote,
}

/// The one list in `text`, whose lines end in LF.
pub(super) fn parse(text: &str) -> Result<NumberList, LoadCause> {
    let list = without_comments(text).and_then(|bare| read(text, &bare, locate::only_list(&bare)?));
    match list {
        Ok(list) if list.words.is_empty() => Err(LoadCause::NoNumbers),
        Ok(list) => Ok(list),
        Err(error) => Err(error.into_cause(text)),
    }
}

/// Each part of `text` that reads as a list by itself, in order. They may overlap.
pub(super) fn parse_each(text: &str) -> Vec<NumberList> {
    let Ok(bare) = without_comments(text) else { return Vec::new() };
    let mut found = locate::each_list(&bare);
    found.sort_by_key(|found| std::cmp::Reverse(found.span().len()));
    found.truncate(MAX_LISTS);
    found.sort_by_key(|found| (found.span().start, found.span().end));
    let lists = found.into_iter().filter_map(|found| read(text, &bare, found).ok());
    lists.filter(|list| !list.words.is_empty()).collect()
}

fn without_comments(text: &str) -> Result<String, ListError> {
    semicolons::without_comments(&comments::without_comments(text))
}

/// `bare` is `text` without its comments.
fn read(text: &str, bare: &str, found: ListLocation) -> Result<NumberList, ListError> {
    let (span, mut note) = (found.span(), LoadNote::default());
    let words = if let [_] = found.pieces[..] {
        let margin = bare[..span.start].chars().rev().take_while(|&c| c != '\n').count();
        let read = addresses::without_addresses(&bare[span.clone()]).and_then(|list| {
            note.has_addresses = matches!(list, Cow::Owned(_));
            hard_wrap::read(&list, margin)
        });
        let words;
        (words, note.joining) = read.map_err(|error| error.moved_by(span.start))?;
        words
    } else {
        note.joining = Some(Joining::Strings(found.pieces.len()));
        rows::read_joined(found.pieces.iter().map(|piece| (piece.start, &bare[piece.clone()])))?
    };
    let list = bare[span.clone()].trim_end_matches(token::is_gap);
    let is_mark = |c| token::is_gap(c) || token::is_closer(c) || token::closer_of(c).is_some();
    let first = span.start + list.len() - list.trim_start_matches(token::is_gap).len();
    let start = line_and_column(text, first);
    note.lines = (start.0, line_and_column(text, span.start + list.len()).0);
    note.has_other_text = !bare[..span.start].chars().chain(bare[span.end..].chars()).all(is_mark);
    note.has_comments = text.bytes().zip(bare.bytes()).any(|(a, b)| a != b && b"#/;".contains(&a));
    note.ends_in_comma = span.end == text.len() && text.ends_with(',');
    Ok(NumberList { words, is_excerpt: found.is_excerpt, start, note })
}
