//! Reading a transcript: wrapping, scrolling, selecting and searching.

mod draw;
mod page;
mod paragraphs;
mod rows;
mod search;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use draw::{BAR_WIDTH, draw};
pub(crate) use page::{Mark, Page};
pub(crate) use search::Tally;
pub(crate) use state::Reader;
