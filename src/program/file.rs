//! Reads a file, up to the limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::error::{Cause, LoadError};

pub(super) const MAX_MEBIBYTES: usize = 64;
pub(super) const MAX_BYTES: usize = MAX_MEBIBYTES << 20;

/// The whole of a file or a pipe, unless it is over 64 MiB.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    read(path).map_err(|cause| LoadError::new(&path.to_string_lossy(), cause))
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Cause> {
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(Cause::Folder);
    }
    if metadata.len() > MAX_BYTES as u64 {
        return Err(Cause::TooLarge);
    }
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(Cause::TooLarge) } else { Ok(bytes) }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Unreadable(error),
        }
    }
}
