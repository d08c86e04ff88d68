//! Machines plus a device plus their timeline, and everything that drives or stores them.
//!
//! All of it is deterministic except [`worker`], which alone knows of clocks and threads.

#[cfg(feature = "benchmarks")]
pub(crate) mod benchmarks;
pub(crate) mod debug;
pub(crate) mod files;
mod game;
mod input;
pub(crate) mod open;
pub(crate) mod records;
mod report;
pub(crate) mod save;
mod session;
pub(crate) mod slash;
pub(crate) mod store;
mod tap;
#[cfg(test)]
mod tests;
mod timeline;
mod travel;
pub(crate) mod worker;
mod world;

pub(crate) use game::{Game, Setup};
pub(crate) use input::Input;
pub(crate) use report::Status;
pub(crate) use session::{Event, Problem, Progress, Session};
pub(crate) use travel::Span;
