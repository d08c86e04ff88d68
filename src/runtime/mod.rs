//! Everything between the front ends and the peripherals.
//!
//! Each module uses only those before it in this order: [`time`], [`game`], [`storage`], [`finds`],
//! [`open`], [`message`], [`outbox`], [`lines`], [`history`], [`transport`], [`progress`], [`job`],
//! [`debug`], [`command`], [`slash`], [`handlers`], [`aids`], [`session`], [`engine`], [`worker`].
//! Only the last reads the clock.

mod aids;
#[cfg(feature = "benchmarks")]
pub(crate) mod benchmarks;
mod command;
pub(crate) mod debug;
mod engine;
mod finds;
mod game;
mod handlers;
mod history;
mod inputs;
mod job;
mod lines;
mod message;
pub(crate) mod open;
mod outbox;
mod progress;
mod session;
pub(crate) mod slash;
mod storage;
#[cfg(test)]
mod tests;
mod time;
mod transport;
#[cfg_attr(target_family = "wasm", path = "worker_in_frames.rs")]
mod worker;

pub(crate) use crate::device::Input;
pub(crate) use command::{
    AidCommand, Command, EngineCommand, FileCommand, HistoryCommand, LinesCommand, TransportCommand,
};
pub(crate) use engine::{BrokenSource, Engine, Prepare, Update, View, cause_of};
pub(crate) use finds::{Find, Finds};
pub(crate) use game::{Game, Mark, Save, Setup, Solver, Span, Tuning, why_no_answer};
pub(crate) use inputs::PuzzleInput;
pub(crate) use lines::Origin;
pub(crate) use message::{JobProgress, Message, Problem};
pub(crate) use progress::{LevelProgress, PuzzleProgress};
pub(crate) use session::{Scheduler, Session, Status, play_through};
pub(crate) use storage::{FileError, FileKind, Files, Saves, Slot, Store, records, shown};
pub(crate) use time::{Time, Wake};
pub(crate) use worker::Worker;
