//! File access: the data folder, the overwrite policy, which games are kept, and JSON records.

mod autosave_file;
mod autosaver;
mod current_games;
mod disk;
mod file_error;
mod files;
#[cfg(test)]
mod memory_disk;
mod owed_writes;
mod pending;
pub(crate) mod records;
mod saves;
mod scores;
mod solved_levels;
mod store;
#[cfg_attr(target_family = "wasm", path = "system_disk_in_browser.rs")]
mod system_disk;
mod tidy;

pub(super) use autosave_file::{AutosaveFile, AutosaveRequest};
pub(super) use autosaver::Autosaver;
#[cfg(test)]
pub(super) use current_games::CurrentGames;
pub(super) use disk::EntryType;
pub(crate) use file_error::{FileError, printable_path};
pub(crate) use files::{FileKind, Files, typed_path};
#[cfg(test)]
pub(crate) use memory_disk::MemoryDisk;
pub(crate) use owed_writes::WriteFailure;
pub(super) use pending::Pending;
pub(crate) use saves::{Saves, Slot, slot_name};
pub(crate) use scores::{Score, Scores};
pub(crate) use solved_levels::{Solution, SolvedLevels};
pub(crate) use store::Store;
