//! Writing files so that a crash leaves the old contents or the new.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::program::{LoadError, printable};

/// A message that names the file and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct FileError(String);

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", shown(path)))
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self(format!("cannot write {}: {cause}", shown(path)))
    }
}

impl From<LoadError> for FileError {
    fn from(error: LoadError) -> Self {
        Self(error.to_string())
    }
}

/// A path that is safe to print.
pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Writes to a temporary file, syncs it and renames it over `path`.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let attempt = || -> io::Result<()> {
        // A rename would replace a pipe or a device, not write to it.
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        // Nor would it follow a link.
        let mut file = AtomicWriteFile::open(fs::canonicalize(path).as_deref().unwrap_or(path))?;
        file.write_all(bytes)?;
        file.commit()
    };
    attempt().map_err(|error| FileError::writing(path, error))
}

/// Makes the folder that `path` is to be written in.
pub(crate) fn make_folder_for(path: &Path) -> Result<(), FileError> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| FileError::writing(path, error))
}
