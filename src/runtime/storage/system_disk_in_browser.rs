//! The [`Disk`] of the browser build. A file written outside the data folder becomes a download.

use std::any::Any;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use super::disk::{Disk, EntryType, Metadata, SharedLock, Task};
use super::file_error::FileError;
use crate::browser;

const HOME: &str = "/intcade";
pub(super) const EXPORTS: &str = "/Downloads";
/// What the autosaves of all programs may take together. A browser gives a site about 5 MB.
pub(super) const MAX_AUTOSAVE_BYTES: u64 = 3 << 20;

pub(super) fn data_folder() -> PathBuf {
    HOME.into()
}

/// Where the player keeps files of their own.
pub(super) fn personal_folder() -> PathBuf {
    EXPORTS.into()
}

/// Folders are not stored. They exist only as prefixes of file names.
#[derive(Default)]
pub(super) struct SystemDisk;

fn ask(verb: &str, path: &Path, data: &[u8]) -> io::Result<Vec<u8>> {
    browser::ask(verb, &path.to_string_lossy(), data).map_err(io::Error::other)
}

impl Disk for SystemDisk {
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>> {
        let metadata = |entry_type, [length, modified, age]: [u64; 3]| Metadata {
            entry_type,
            length,
            is_read_only: false,
            modified: UNIX_EPOCH + Duration::from_millis(modified),
            age: Duration::from_millis(age),
        };
        if let Some(numbers) = serde_json::from_slice(&ask("metadata", path, &[])?)? {
            return Ok(Some(metadata(EntryType::File, numbers)));
        }
        let is_data_folder = path.starts_with(HOME) && path.extension().is_none();
        let is_folder = is_data_folder || path == Path::new(EXPORTS) || !self.list(path).is_empty();
        Ok(is_folder.then(|| metadata(EntryType::Folder, [0; 3])))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        Path::new("/").join(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let listing = ask("list", folder, &[]).unwrap_or_default();
        serde_json::from_slice(&listing).unwrap_or_default()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        ask("read", path, &[]).map_err(|error| FileError::new(path, error))
    }

    fn read_prefix(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        ask("read", path, length.to_string().as_bytes())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        ask(if path.starts_with(HOME) { "write" } else { "download" }, path, bytes).map(drop)
    }

    fn make_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        ask("rename", from, to.to_string_lossy().as_bytes()).map(drop)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        ask("remove", path, &[]).map(drop)
    }

    fn lock(&self, _path: &Path) -> Box<dyn Any> {
        Box::new(())
    }

    fn lock_shared(&self, path: &Path) -> SharedLock {
        _ = ask("lock", path, &[]);
        Box::new(WebLock(path.to_owned()))
    }

    fn is_locked(&self, path: &Path) -> bool {
        ask("is_locked", path, &[]).is_ok_and(|reply| reply == b"true")
    }

    fn unique_id(&self) -> u64 {
        let reply = browser::ask("unique_id", "", &[]).unwrap_or_default();
        serde_json::from_slice(&reply).unwrap_or_default()
    }

    fn in_background(&self, task: Task) {
        task();
    }
}

struct WebLock(PathBuf);

impl Drop for WebLock {
    fn drop(&mut self) {
        _ = ask("unlock", &self.0, &[]);
    }
}
