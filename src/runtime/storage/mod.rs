//! File access: the data folder, the overwrite policy, saves and JSON records.

mod autosaver;
mod disk;
mod file_error;
mod files;
#[cfg(test)]
mod memory_disk;
mod pending;
pub(crate) mod records;
mod saves;
mod solved_levels;
mod store;
#[cfg_attr(target_family = "wasm", path = "system_disk_in_browser.rs")]
mod system_disk;

pub(super) use autosaver::{AutosaveFile, Autosaver};
pub(super) use disk::EntryType;
pub(crate) use file_error::{FileError, printable_path};
pub(crate) use files::{FileKind, Files, typed_path};
pub(super) use pending::Pending;
pub(crate) use saves::{Saves, Slot, slot_name};
pub(crate) use solved_levels::{Solution, SolvedLevels};
pub(crate) use store::Store;
