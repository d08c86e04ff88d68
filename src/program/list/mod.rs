//! Reads a list of numbers, however it was pasted, wrapped or annotated.
//!
//! Each step is one rule of `docs/machines.md`. A step that removes text puts spaces in its
//! place, so a mistake keeps its line and column.

mod addresses;
mod cell;
mod comments;
mod cut;
mod locate;
mod mistake;
mod rows;
mod semicolons;
#[cfg(test)]
mod tests;

use super::error::Cause;
use crate::vm::Int;
use mistake::Mistake;

pub(super) struct List {
    /// There is at least one.
    pub words: Vec<Int>,
    /// It stood in brackets or quotes, among source code or prose.
    pub is_excerpt: bool,
}

/// The one list in `text`, whose lines end in LF.
pub(super) fn parse(text: &str) -> Result<List, Cause> {
    match read(text) {
        Ok(list) if list.words.is_empty() => Err(Cause::NoNumbers),
        Ok(list) => Ok(list),
        Err(mistake) => Err(mistake.placed_in(text)),
    }
}

fn read(text: &str) -> Result<List, Mistake> {
    let text = semicolons::without_comments(&comments::without_comments(text))?;
    let locate::Found { span, is_excerpt } = locate::only_list(&text)?;
    let margin = text[..span.start].chars().rev().take_while(|&c| c != '\n').count();
    let words = addresses::without_addresses(&text[span.clone()])
        .and_then(|list| cut::read(&list, margin))
        .map_err(|mistake| mistake.moved_by(span.start))?;
    Ok(List { words, is_excerpt })
}
