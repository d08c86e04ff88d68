//! An in-memory [`Disk`] for tests, with a clock that can be set and writes that can be made to fail.
//! Names are case-insensitive, as on Windows and macOS. Reading `panic.txt` panics, to simulate a bug
//! in the loader.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::time::{Duration, UNIX_EPOCH};

use super::disk::{Disk, EntryType, Metadata, SharedLock, Task};
use super::file_error::FileError;

/// The path in its original case, the contents, and the modification time in minutes.
type MemoryFile = (PathBuf, Vec<u8>, u64);

/// Clones share the files.
#[derive(Clone, Default)]
pub(crate) struct MemoryDisk(Arc<Mutex<DiskState>>);

#[derive(Default)]
struct DiskState {
    files: BTreeMap<String, MemoryFile>,
    /// In minutes. Each write takes one.
    clock: u64,
    /// A bit for each of the coming writes, which fails if it is set. The highest bit repeats.
    failures: i64,
    locks: Vec<Weak<PathBuf>>,
    last_id: u64,
}

impl MemoryDisk {
    pub(crate) fn set_clock(&self, minutes: u64) {
        self.state().clock = minutes;
    }

    /// The lowest bit is for the next write. With -1 every write fails, and with 0 none.
    pub(crate) fn fail_writes(&self, bits: i64) {
        self.state().failures = bits;
    }

    fn state(&self) -> MutexGuard<'_, DiskState> {
        self.0.lock().unwrap()
    }
}

fn key(path: &Path) -> String {
    let path = path.strip_prefix("/").unwrap_or(path);
    path.to_string_lossy().to_lowercase()
}

impl Disk for MemoryDisk {
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>> {
        let state = self.state();
        let metadata = |entry_type, length, minute| Metadata {
            entry_type,
            length,
            is_read_only: false,
            modified: UNIX_EPOCH + Duration::from_mins(minute),
            age: Duration::from_mins(state.clock.saturating_sub(minute)),
        };
        Ok(match state.files.get(&key(path)) {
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
        let state = self.state();
        let paths = state.files.values().flat_map(|(path, ..)| path.ancestors());
        let children: BTreeSet<_> = paths.filter(|path| path.parent() == Some(folder)).collect();
        children.into_iter().map(Path::to_owned).collect()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        assert!(!path.ends_with("panic.txt"), "as asked");
        self.read_prefix(path, usize::MAX)
            .map_err(|_| FileError::new(path, "there is no such file"))
    }

    fn read_prefix(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        let state = self.state();
        let (_, bytes, _) = state.files.get(&key(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(bytes[..length.min(bytes.len())].to_vec())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut state = self.state();
        let (minute, fails) = (state.clock, state.failures & 1 == 1);
        (state.clock, state.failures) = (minute + 1, state.failures >> 1);
        if fails {
            return Err(io::Error::other("the disk is full"));
        }
        state.files.insert(key(path), (path.to_owned(), bytes.to_vec(), minute));
        Ok(())
    }

    fn make_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let files = &mut self.state().files;
        let (_, bytes, minute) = files.remove(&key(from)).ok_or(io::ErrorKind::NotFound)?;
        files.insert(key(to), (to.to_owned(), bytes, minute));
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        Ok(self.state().files.remove(&key(path)).map(drop).ok_or(io::ErrorKind::NotFound)?)
    }

    fn lock(&self, _path: &Path) -> Box<dyn Any> {
        Box::new(())
    }

    fn lock_shared(&self, path: &Path) -> SharedLock {
        let lock = Arc::new(path.to_owned());
        self.state().locks.push(Arc::downgrade(&lock));
        Box::new(lock)
    }

    fn is_locked(&self, path: &Path) -> bool {
        self.state().locks.iter().filter_map(Weak::upgrade).any(|locked| *locked == path)
    }

    fn unique_id(&self) -> u64 {
        let mut state = self.state();
        state.last_id += 1;
        state.last_id
    }

    fn in_background(&self, task: Task) {
        task();
    }
}
