//! Everything between the front ends and the peripherals.
//!
//! Each module uses only those before it in this order: [`time`], [`on_desktop`], [`trace`], [`game`], [`storage`], [`folder_scan`],
//! [`open`], [`message`], [`outbox`], [`lines`], [`history`], [`transport`], [`progress`], [`bot`], [`job`],
//! [`debug`], [`command`], [`slash`], [`handlers`], [`aids`], [`session`], [`engine`], [`worker`].
//! Only the last reads the clock.

mod aids;
#[cfg(feature = "benchmarks")]
pub(crate) mod benchmarks;
mod bot;
mod command;
pub(crate) mod debug;
mod engine;
mod folder_scan;
mod game;
mod handlers;
mod history;
mod job;
mod lines;
mod message;
mod on_desktop;
pub(crate) mod open;
mod outbox;
mod progress;
mod puzzle_input;
mod session;
pub(crate) mod slash;
mod storage;
#[cfg(test)]
mod tests;
mod time;
mod trace;
mod transport;
#[cfg_attr(target_family = "wasm", path = "worker_in_frames.rs")]
mod worker;

pub(crate) use crate::device::Input;
#[cfg(test)]
pub(crate) use bot::FakeBot;
pub(crate) use bot::{BotLauncher, BotLink, BotReply, BotState, BotView, MAX_ERROR_LINES, SILENT};
pub(crate) use command::{
    AidCommand, Command, EngineCommand, FileCommand, HistoryCommand, LinesCommand, TransportCommand,
};
pub(crate) use engine::{BrokenSource, Engine, Prepare, Update, View, cause_of};
pub(crate) use folder_scan::{FolderScan, PuzzleFile};
pub(crate) use game::{
    Checksum, ExecutionOptions, Game, Mark, Save, Setup, Solver, Span, day_of, why_no_answer,
};
pub(crate) use lines::Origin;
pub(crate) use message::{JobProgress, Message, Problem};
pub(crate) use progress::{LevelProgress, PuzzleProgress};
pub(crate) use puzzle_input::PuzzleInput;
#[cfg(target_family = "wasm")]
pub(crate) use puzzle_input::split_position;
pub(crate) use session::{
    Continuation, Scheduler, Session, StartFrom, Status, play_through, views_so_far,
};
#[cfg(test)]
pub(crate) use storage::MemoryDisk;
pub(crate) use storage::{
    FileError, FileKind, Files, Saves, Score, Slot, Store, WriteFailure, printable_path, records,
    slot_name, typed_path,
};
pub(crate) use time::{Time, Wake};
pub(crate) use worker::Worker;
