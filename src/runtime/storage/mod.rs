//! The data folder, the one rule for replacing a file, and which saves are kept.

mod autosave;
mod disk;
mod error;
mod files;
#[cfg(test)]
mod memory;
mod pending;
pub(crate) mod records;
mod saves;
mod solved;
mod store;
#[cfg_attr(target_family = "wasm", path = "page.rs")]
mod system;

pub(super) use autosave::{AutosaveFile, Autosaver};
pub(super) use disk::Nature;
pub(crate) use error::{FileError, shown};
pub(crate) use files::{FileKind, Files, typed_path};
pub(super) use pending::Pending;
pub(crate) use saves::{Saves, Slot, slot_name};
pub(crate) use solved::{Solution, SolvedLevels};
pub(crate) use store::Store;
