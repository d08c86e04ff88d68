//! Reads a file, up to the limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::load_error::{LoadCause, LoadError, MAX_BYTES};
use crate::asm::printable;

/// The whole of a file or a pipe, unless it is over 64 MiB.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    read(path).map_err(|cause| LoadError::new(&path.to_string_lossy(), cause))
}

/// What messages call the file `-`.
pub(crate) const STANDARD_INPUT: &str = "standard input";

/// Like [`read_file`], for the file `-`.
pub(crate) fn read_standard_input() -> Result<Vec<u8>, LoadError> {
    read_to_end(io::stdin(), 0).map_err(|cause| LoadError::new(STANDARD_INPUT, cause))
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, LoadCause> {
    let metadata = fs::metadata(path).map_err(|error| match fs::read_link(path) {
        Ok(target) if error.kind() == io::ErrorKind::NotFound => {
            LoadCause::DanglingLink(format!("`{}`", printable(&target.to_string_lossy())))
        }
        _ => error.into(),
    })?;
    if metadata.is_dir() {
        return Err(LoadCause::Folder);
    }
    if metadata.len() > MAX_BYTES as u64 {
        return Err(LoadCause::TooLarge);
    }
    read_to_end(File::open(path)?, metadata.len() as usize)
}

/// A pipe has no length to check beforehand.
fn read_to_end(reader: impl Read, expected: usize) -> Result<Vec<u8>, LoadCause> {
    let mut bytes = Vec::with_capacity(expected);
    reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(LoadCause::TooLarge) } else { Ok(bytes) }
}

impl From<io::Error> for LoadCause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Unreadable(error),
        }
    }
}
