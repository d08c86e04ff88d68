//! An in-memory [`Disk`] for tests. Names are case-insensitive, as on Windows and macOS. Reading
//! `panic.txt` panics, to simulate a bug in the loader.

use std::any::Any;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, UNIX_EPOCH};

use super::disk::{Disk, EntryType, Metadata, Task};
use super::file_error::FileError;

/// The path in its original case, the contents, and the modification time in minutes.
type MemoryFile = (PathBuf, Vec<u8>, u64);

#[derive(Default)]
pub(super) struct MemoryDisk {
    files: Mutex<BTreeMap<String, MemoryFile>>,
    /// The number of writes, which is also the clock in minutes.
    writes: AtomicU64,
}

fn key(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

impl Disk for MemoryDisk {
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>> {
        let metadata = |entry_type, length, minute| Metadata {
            entry_type,
            length,
            is_read_only: false,
            modified: UNIX_EPOCH + Duration::from_mins(minute),
            age: Duration::from_mins(self.writes.load(Ordering::Relaxed) - minute),
        };
        Ok(match self.files.lock().unwrap().get(&key(path)) {
            Some((_, bytes, minute)) => {
                Some(metadata(EntryType::File, bytes.len() as u64, *minute))
            }
            None => path.extension().is_none().then(|| metadata(EntryType::Folder, 0, 0)),
        })
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        Path::new("/").join(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let files = self.files.lock().unwrap();
        files
            .values()
            .map(|(path, ..)| path.clone())
            .filter(|path| path.parent() == Some(folder))
            .collect()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        assert!(!path.ends_with("panic.txt"), "as asked");
        let bytes = self.files.lock().unwrap().get(&key(path)).map(|(_, bytes, _)| bytes.clone());
        bytes.ok_or_else(|| FileError::new(path, "there is no such file"))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let minute = self.writes.fetch_add(1, Ordering::Relaxed);
        self.files.lock().unwrap().insert(key(path), (path.to_owned(), bytes.to_vec(), minute));
        Ok(())
    }

    fn make_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let mut files = self.files.lock().unwrap();
        let (_, bytes, minute) = files.remove(&key(from)).ok_or(io::ErrorKind::NotFound)?;
        files.insert(key(to), (to.to_owned(), bytes, minute));
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        Ok(self
            .files
            .lock()
            .unwrap()
            .remove(&key(path))
            .map(drop)
            .ok_or(io::ErrorKind::NotFound)?)
    }

    fn lock(&self, _path: &Path) -> Box<dyn Any> {
        Box::new(())
    }

    fn in_background(&self, task: Task) {
        task();
    }
}
