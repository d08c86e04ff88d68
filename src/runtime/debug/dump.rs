//! Writes a machine's memory in the form of a program.

use std::path::Path;

use crate::program::encode_words;
use crate::runtime::storage::{FileError, FileKind, Files};
use crate::vm::{Int, Machine};

/// More would not load again, and would take seconds to write.
const MAX_CELLS: u64 = 1 << 24;

/// Writes the first `length` cells, and any others up to the last that is not 0. Returns a notice.
pub(super) fn write(
    machine: &Machine,
    length: usize,
    files: &Files,
    path: &Path,
) -> Result<String, FileError> {
    let is_used = |&address: &u64| machine.read(address) != Int::default();
    let all = || (0..machine.extent()).chain(machine.far_pages().into_iter().flatten());
    let last = all().take_while(|&address| address < MAX_CELLS).filter(is_used).last();
    let end = last.map_or(0, |last| last + 1).max(length as u64);
    let words = Vec::from_iter((0..end).map(|address| machine.read(address)));
    let wrote = files.write(path, FileKind::Dump, &encode_words(machine.kind(), &words))?;
    Ok(match all().filter(|&address| address >= end).find(is_used) {
        None => format!("{wrote} It has {end} cells, and all others hold 0."),
        Some(far) => format!("{wrote} It has {end} cells, and lacks the far ones from {far} on."),
    })
}
