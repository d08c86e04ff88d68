//! The file system interface that the rest of storage uses.

use std::any::Any;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::file_error::FileError;

pub(crate) trait Disk: Send + Sync {
    /// Follows links. `None` if nothing is there.
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>>;

    /// The absolute path, with links followed as far as they exist.
    fn resolve(&self, path: &Path) -> PathBuf;

    /// Empty for a folder that cannot be read.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError>;

    /// Writes atomically: a crash leaves either the old contents or the new.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    fn make_folder(&self, path: &Path) -> io::Result<()>;

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Takes an exclusive lock on `path`, which is held until the result is dropped.
    fn lock(&self, path: &Path) -> Box<dyn Any>;

    /// Runs tasks in order, on another thread if the platform has threads.
    fn in_background(&self, task: Task);
}

pub(crate) type Task = Box<dyn FnOnce() + Send>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Metadata {
    pub(crate) entry_type: EntryType,
    pub(crate) length: u64,
    pub(crate) is_read_only: bool,
    pub(crate) modified: SystemTime,
    pub(crate) age: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EntryType {
    File,
    Folder,
    /// A pipe or a device. It has no contents to overwrite.
    Stream,
}
