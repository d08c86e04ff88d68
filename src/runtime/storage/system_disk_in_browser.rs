//! The [`Disk`] of the browser build. A file written outside the data folder becomes a download.

use std::any::Any;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use super::disk::{Disk, EntryType, Metadata, Task};
use super::file_error::FileError;
use crate::browser;

const HOME: &str = "/intcade";
pub(super) const EXPORTS: &str = "/Downloads";

pub(super) fn data_folder() -> PathBuf {
    HOME.into()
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

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        ask(if path.starts_with(HOME) { "write" } else { "download" }, path, bytes).map(drop)
    }

    fn make_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.write(to, &ask("read", from, &[])?)?;
        self.remove(from)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        ask("remove", path, &[]).map(drop)
    }

    fn lock(&self, _path: &Path) -> Box<dyn Any> {
        Box::new(())
    }

    fn in_background(&self, task: Task) {
        task();
    }
}
