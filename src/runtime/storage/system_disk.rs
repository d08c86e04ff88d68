//! The [`Disk`] of a desktop, which uses `std::fs`.

use std::any::Any;
use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::OnceLock;
use std::sync::mpsc::{self, SendError, Sender};
use std::time::{Duration, UNIX_EPOCH};

use encoding_rs_io::DecodeReaderBytesBuilder;
use etcetera::BaseStrategy;

use super::disk::{Disk, EntryType, MAX_ID, Metadata, SharedLock, TEMPORARY_NAME, Task};
use super::file_error::FileError;
use crate::program::read_file;

/// The folder for pictures and transcripts, relative to the data folder.
pub(super) const EXPORTS: &str = "exports";
/// What the autosaves of all programs may take together.
pub(super) const MAX_AUTOSAVE_BYTES: u64 = 256 << 20;

pub(super) fn data_folder() -> PathBuf {
    let chosen = std::env::var_os("INTCADE_HOME").filter(|home| !home.is_empty());
    let usual = || {
        let folders = etcetera::base_strategy::choose_native_strategy();
        folders.map_or(PathBuf::new(), |folders| folders.data_dir()).join("intcade")
    };
    chosen.map_or_else(usual, PathBuf::from)
}

/// Where the player keeps files of their own.
pub(super) fn personal_folder() -> PathBuf {
    std::env::home_dir().unwrap_or_default()
}

#[derive(Default)]
pub(super) struct SystemDisk {
    tasks: OnceLock<Sender<Task>>,
}

impl Disk for SystemDisk {
    fn metadata(&self, path: &Path) -> io::Result<Option<Metadata>> {
        if is_windows_device(path) {
            let (entry_type, modified, age) = (EntryType::Stream, UNIX_EPOCH, Duration::ZERO);
            return Ok(Some(Metadata {
                entry_type,
                length: 0,
                is_read_only: false,
                modified,
                age,
            }));
        }
        let metadata = match fs::metadata(path) {
            Err(error) if error.kind() != ErrorKind::PermissionDenied => return Ok(None),
            found => found?,
        };
        let entry_type = match metadata.file_type() {
            kind if kind.is_file() => EntryType::File,
            kind if kind.is_dir() => EntryType::Folder,
            _ => EntryType::Stream,
        };
        let (length, is_read_only) = (metadata.len(), metadata.permissions().readonly());
        let modified = metadata.modified().unwrap_or(UNIX_EPOCH);
        Ok(Some(Metadata {
            entry_type,
            length,
            is_read_only,
            modified,
            age: modified.elapsed().unwrap_or_default(),
        }))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        let full = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let via_parent = || Some(fs::canonicalize(full.parent()?).ok()?.join(full.file_name()?));
        fs::canonicalize(&full).ok().or_else(via_parent).unwrap_or(full)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, FileError> {
        Ok(read_file(path)?)
    }

    fn read_prefix(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(length as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        // A rename would replace a pipe or a device, not write to it.
        if is_windows_device(path) || fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        // A rename would also replace a symbolic link, so the link is resolved first.
        let path = self.resolve(path);
        with_retries(|| replace(&path, bytes))
    }

    fn open_text(&self, path: &Path) -> io::Result<Box<dyn BufRead + Send>> {
        let file = File::open(path)?;
        Ok(Box::new(BufReader::new(DecodeReaderBytesBuilder::new().strip_bom(true).build(file))))
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write + Send>> {
        Ok(Box::new(File::create(path)?))
    }

    fn make_folder(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        with_retries(|| fs::rename(from, to))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        with_retries(|| fs::remove_file(path))
    }

    fn lock(&self, path: &Path) -> Box<dyn Any> {
        // A failure to lock is ignored, since each write is atomic anyway.
        Box::new(File::create(path).inspect(|lock| drop(lock.lock())))
    }

    fn lock_shared(&self, path: &Path) -> SharedLock {
        _ = path.parent().map(fs::create_dir_all);
        let file = File::options().read(true).append(true).create(true).open(path);
        Box::new(
            file.inspect(|file| drop(file.lock_shared())).map(|file| LockFile(file, path.into())),
        )
    }

    fn is_locked(&self, path: &Path) -> bool {
        File::open(path).is_ok_and(|file| {
            matches!(LockFile(file, path.into()).0.try_lock(), Err(TryLockError::WouldBlock))
        })
    }

    fn unique_id(&self) -> u64 {
        RandomState::new().hash_one(()) & MAX_ID
    }

    fn in_background(&self, task: Task) {
        let tasks = self.tasks.get_or_init(|| {
            let (tasks, inbox) = mpsc::channel::<Task>();
            std::thread::spawn(move || {
                for task in inbox {
                    task();
                }
            });
            tasks
        });
        if let Err(SendError(task)) = tasks.send(task) {
            task();
        }
    }
}

/// The last process to drop it removes the file.
struct LockFile(File, PathBuf);

impl Drop for LockFile {
    fn drop(&mut self) {
        if self.0.unlock().is_ok() && self.0.try_lock().is_ok() {
            _ = fs::remove_file(&self.1);
        }
    }
}

/// The temporary file has a name that only Intcade uses, so that one left by a crash can be removed.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (folder, (prefix, suffix)) = (path.parent().unwrap_or(path), TEMPORARY_NAME);
    let mut builder = tempfile::Builder::new();
    let mut temporary =
        builder.prefix(prefix).suffix(suffix).make_in(folder, |path| File::create_new(path))?;
    let file = temporary.as_file_mut();
    _ = fs::metadata(path).and_then(|old| file.set_permissions(old.permissions()));
    file.write_all(bytes)?;
    file.sync_all()?;
    temporary.persist(path)?;
    // This makes the rename durable, where a folder can be opened.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Whether the path is a device such as `NUL` or `CON`, for which Windows has no metadata.
fn is_windows_device(path: &Path) -> bool {
    let full = std::path::absolute(path).unwrap_or_default();
    let mut parts = full.components().filter(|part| *part != Component::RootDir);
    matches!(parts.next(), Some(Component::Prefix(prefix)) if matches!(prefix.kind(), Prefix::DeviceNS(_)))
        && parts.next().is_none()
}

/// On Windows, a virus scanner or an indexer holds a new file open for a moment, and nobody can
/// move it until then.
fn with_retries(mut change: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let is_transient = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
    };
    for milliseconds in [10, 40, 150, 600] {
        match change() {
            Err(error) if is_transient(&error) => {
                std::thread::sleep(Duration::from_millis(milliseconds))
            }
            outcome => return outcome,
        }
    }
    change()
}
