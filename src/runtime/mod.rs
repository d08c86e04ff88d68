//! Everything between the front ends and the peripherals.
//!
//! Each module uses only those before it in this order: [`time`], [`game`], [`storage`], [`finds`],
//! [`message`], [`lines`], [`job`], [`debug`], [`command`], [`slash`], [`open`], [`session`], [`scheduler`],
//! [`engine`], [`worker`]. Only the last reads the clock.

#[cfg(feature = "benchmarks")]
pub(crate) mod benchmarks;
mod command;
pub(crate) mod debug;
mod engine;
mod finds;
mod game;
mod inputs;
mod job;
mod lines;
mod message;
pub(crate) mod open;
mod scheduler;
mod session;
pub(crate) mod slash;
mod storage;
#[cfg(test)]
mod tests;
mod time;
#[cfg_attr(target_family = "wasm", path = "worker_in_frames.rs")]
mod worker;

pub(crate) use crate::device::Input;
pub(crate) use command::Command;
pub(crate) use engine::{
    BrokenSource, Engine, Ladder, Order, Prepare, Puzzle, Update, View, cause_of,
};
pub(crate) use finds::{Find, Finds};
pub(crate) use game::{Game, Mark, Save, Setup, Solver, Span, Tuning, why_no_answer};
pub(crate) use inputs::PuzzleInput;
pub(crate) use lines::Origin;
pub(crate) use message::{Message, Problem, Progress};
pub(crate) use scheduler::{Scheduler, play_through};
pub(crate) use session::{Session, Status};
pub(crate) use storage::{FileError, FileKind, Files, Saves, Slot, Store, records, shown};
pub(crate) use time::{Time, Wake};
pub(crate) use worker::Worker;
