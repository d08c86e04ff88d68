//! How included files are found and read, and how a file is named in messages, on a desktop.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use super::file;

pub(crate) fn shown_path(path: &Path) -> Cow<'_, str> {
    path.to_string_lossy()
}

/// The path that `relative` means in the file `includer`.
pub(super) fn beside(includer: &Path, relative: &str) -> PathBuf {
    includer.parent().unwrap_or(includer).join(relative)
}

/// A path that is the same however the file is named.
pub(super) fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

pub(super) fn exists(path: &Path) -> bool {
    path.exists()
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, String> {
    // Reading a pipe or a terminal could wait for ever.
    if path.exists() && !path.is_file() {
        return Err("it is not an ordinary file".to_owned());
    }
    file::read(path).map_err(|cause| cause.to_string())
}
