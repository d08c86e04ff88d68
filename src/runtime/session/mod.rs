//! A game as it is being played: its one mode, the lines that wait, and the debugger.

mod errands;
mod games;
mod mode;
mod owner;
mod post;
mod restarts;
mod script;
mod speeds;
mod summary;

pub(super) use mode::Activity;
pub(crate) use owner::Session;
#[cfg(test)]
pub(super) use speeds::RATES;
pub(crate) use summary::Status;
