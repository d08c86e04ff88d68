//! The file system interface that the rest of storage uses.

use std::any::Any;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::file_error::FileError;

/// The start and the end of a temporary file's name.
pub(super) const TEMPORARY_NAME: (&str, &str) = (".intcade-", ".tmp");
/// JavaScript's numbers are exact up to here.
#[cfg_attr(target_family = "wasm", expect(dead_code, reason = "the page makes the ids"))]
pub(super) const MAX_ID: u64 = (1 << 53) - 1;

pub(crate) trait Disk: Send + Sync {
    /// Follows links. `None` if nothing is there.
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>>;

    /// The absolute path, with links followed as far as they exist.
    fn resolve(&self, path: &Path) -> PathBuf;

    /// Its files and folders. Empty for a folder that cannot be read.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError>;

    /// At most the first `length` bytes.
    fn read_prefix(&self, path: &Path, length: usize) -> io::Result<Vec<u8>>;

    /// Writes atomically: a crash leaves either the old contents or the new. It may also leave a file
    /// whose name has [`TEMPORARY_NAME`] round it.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// Opens a text file of any size, in UTF-8 or with a byte-order mark, and gives it as UTF-8.
    fn open_text(&self, _path: &Path) -> io::Result<Box<dyn BufRead + Send>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Empties a file, which is then written a piece at a time.
    fn create(&self, _path: &Path) -> io::Result<Box<dyn Write + Send>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn make_folder(&self, path: &Path) -> io::Result<()>;

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Takes an exclusive lock on `path`, which is held until the result is dropped.
    fn lock(&self, path: &Path) -> Box<dyn Any>;

    /// Takes a shared lock on `path`, which ends when the result is dropped or the process ends.
    fn lock_shared(&self, path: &Path) -> SharedLock;

    /// Whether any process has a shared lock on `path`.
    fn is_locked(&self, path: &Path) -> bool;

    /// A number that no other call gives, here or on another computer. It is at most [`MAX_ID`].
    fn unique_id(&self) -> u64;

    /// Runs tasks in order, on another thread if the platform has threads.
    fn in_background(&self, task: Task);
}

pub(crate) type SharedLock = Box<dyn Send>;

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
