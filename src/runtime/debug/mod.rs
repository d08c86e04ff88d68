//! The debugger. Slash commands and the window's panel are two ways to ask it.

mod command;
mod debugger;
mod inspection;
mod listing;
mod motion;
mod notes;
mod page;
mod search;
mod stops;
mod stride;
mod text;
pub(crate) mod words;

pub(crate) use command::{DebugCommand, Spot};
pub(super) use debugger::Debugger;
pub(crate) use inspection::{Call, Excerpt, Inspection, Reading, Scope};
pub(crate) use listing::Row;
pub(super) use motion::why_stuck;
pub(crate) use notes::annotations;
pub(crate) use page::Entry;
pub(crate) use search::Narrowing;
pub(crate) use stops::Use;
pub(crate) use words::Place;
