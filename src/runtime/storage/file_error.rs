//! The error type of storage.

use std::fmt::Display;
use std::path::Path;

use crate::program::{LoadError, printable, shown_path};

/// A message that names the file and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct FileError(String);

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", printable_path(path)))
    }

    /// An error whose message names no path.
    pub(crate) fn plain(message: String) -> Self {
        Self(message)
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self(format!("cannot write {}: {cause}", printable_path(path)))
    }
}

impl From<LoadError> for FileError {
    fn from(error: LoadError) -> Self {
        Self(error.to_string())
    }
}

/// Formats a path with its control characters escaped.
pub(crate) fn printable_path(path: &Path) -> String {
    printable(&shown_path(path))
}
