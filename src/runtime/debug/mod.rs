//! The debugger. Slash commands and the window's panel both send it a `DebugCommand`.

mod breakpoints;
mod cell_search;
mod code_page;
mod command;
mod debugger;
mod dump;
mod inspection;
mod instruction_step;
mod line_step;
mod listing;
mod notes;
mod panel_rebuild;
mod reverse_search;
pub(crate) mod symbol_resolver;
mod text;
mod trace_control;

pub(crate) use breakpoints::WatchKind;
pub(crate) use cell_search::Narrowing;
pub(crate) use code_page::CodeLine;
pub(crate) use command::{DebugCommand, PlaceArgument};
pub(super) use debugger::Debugger;
pub(crate) use inspection::{Excerpt, Inspection, PanelViewport, ShownValue, StackFrame};
pub(super) use instruction_step::why_stopped;
pub(crate) use listing::ListingRow;
pub(crate) use notes::annotations;
pub(crate) use symbol_resolver::Place;
pub(super) use trace_control::TraceControl;
