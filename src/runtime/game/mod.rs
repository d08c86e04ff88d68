//! A world, its history and the save format. All of it is deterministic, and touches no file.

mod condition;
mod envelope;
mod future;
mod long_history;
mod marks;
mod moment;
mod monitor;
mod playthrough;
mod replay;
mod ruler;
mod save;
mod second_guess;
mod setup;
mod solver;
mod survey;
mod timeline;
mod world;

pub(crate) use condition::{COMPARISONS, Condition, Term};
pub(crate) use envelope::{Checksum, check, is_meant_as_save};
#[cfg(test)]
pub(super) use envelope::{SaveError, unwrap, wrap};
pub(crate) use marks::Mark;
pub(crate) use moment::Moment;
pub(super) use monitor::{Monitor, Trace};
pub(super) use playthrough::{BadHistory, GivenUp};
pub(crate) use playthrough::{Game, Tuning};
pub(super) use replay::{Replay, Work};
pub(crate) use ruler::Span;
pub(crate) use save::Save;
pub(crate) use setup::Setup;
pub(crate) use solver::{Solver, why_no_answer};
pub(super) use world::{RunEnd, State, World};
