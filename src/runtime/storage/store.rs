//! The data folder.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::disk::Disk;
use super::file_error::FileError;
use super::files::{FileKind, Files};
use super::records::Record;
use super::system_disk::{self, SystemDisk};
use crate::program::decode_text;

/// The format version of the JSON records.
const VERSION: u64 = 1;
const MAX_STEM_LENGTH: usize = 40;
/// No write takes this long, so a temporary file of this age was left by a crash.
const STALE_AGE: Duration = Duration::from_mins(10);

#[derive(Clone)]
pub(crate) struct Store {
    pub(crate) files: Files,
    home: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u64,
    #[serde(flatten)]
    record: T,
}

impl Store {
    /// Finds the user's data folder. The folder is not created until the first write.
    pub(crate) fn locate() -> Self {
        Self::at(system_disk::data_folder())
    }

    pub(crate) fn at(home: PathBuf) -> Self {
        Self::with_disk(SystemDisk::default(), home)
    }

    #[cfg(test)]
    pub(crate) fn in_memory() -> Self {
        Self::with_disk(super::memory_disk::MemoryDisk::default(), "home".into())
    }

    fn with_disk(disk: impl Disk + 'static, home: PathBuf) -> Self {
        Self { files: Files { disk: Arc::new(disk) }, home }
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.home.join(relative)
    }

    /// Returns the default if the file does not exist.
    pub(crate) fn read<T: Record>(&self) -> Result<T, FileError> {
        let path = self.path(T::FILE);
        if self.files.is_absent(&path) {
            return Ok(T::default());
        }
        let text =
            decode_text(&self.files.read(&path)?).map_err(|error| FileError::new(&path, error))?;
        let damaged = |error: serde_json::Error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            FileError::new(&path, format!("this file is damaged at {place}; mend it or delete it"))
        };
        if serde_json::from_str::<Versioned<()>>(&text).map_err(damaged)?.version > VERSION {
            return Err(FileError::new(&path, "this file is from a newer Intcade"));
        }
        Ok(serde_json::from_str::<Versioned<T>>(&text).map_err(damaged)?.record)
    }

    /// Reads, changes and writes a record under the lock, so that two windows keep each other's
    /// changes. An unreadable file is not overwritten.
    pub(crate) fn update<T: Record>(&self, change: impl FnOnce(&mut T)) -> Result<T, FileError> {
        let path = self.path(T::FILE);
        let _lock = self.lock_for_writing(&self.home)?;
        let mut record = self.read()?;
        change(&mut record);
        let text = serde_json::to_vec_pretty(&Versioned { version: VERSION, record: &record });
        self.files.write(
            &path,
            FileKind::Record,
            &text.map_err(|error| FileError::writing(&path, error))?,
        )?;
        Ok(record)
    }

    /// Writes a picture, transcript or save under an unused name, and returns its path.
    pub(crate) fn export(
        &self,
        program: &str,
        extension: &str,
        kind: FileKind,
        bytes: &[u8],
    ) -> Result<PathBuf, FileError> {
        let stem = program.split('.').next().unwrap_or_default();
        let stem: String =
            stem.chars().filter(char::is_ascii_alphanumeric).take(MAX_STEM_LENGTH).collect();
        let folder = self.path(system_disk::EXPORTS);
        let _lock = self.lock_for_writing(&folder)?;
        let path =
            self.files.first_free(|number| folder.join(format!("{stem}_{number:03}.{extension}")));
        self.files.write(&path, kind, bytes)?;
        Ok(path)
    }

    /// Creates `folder`, takes the store's lock and removes stale temporary files. The lock is held
    /// until the result is dropped.
    pub(super) fn lock_for_writing(&self, folder: &Path) -> Result<Box<dyn Any>, FileError> {
        let disk = &self.files.disk;
        disk.make_folder(folder).map_err(|error| FileError::writing(folder, error))?;
        let lock = disk.lock(&self.path("lock"));
        for path in disk.list(folder).into_iter().filter(|path| is_temporary(path)) {
            if self.files.metadata(&path).is_some_and(|metadata| metadata.age >= STALE_AGE) {
                _ = disk.remove(&path);
            }
        }
        Ok(lock)
    }
}

/// Whether the name is `.NAME.XXXXXX`, as an atomic write names its temporary file.
fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()?.strip_prefix('.')?.rsplit_once('.'));
    name.is_some_and(|(name, random)| {
        random.len() == 6
            && [".sav", ".json", ".png", ".gif", ".txt"].iter().any(|end| name.ends_with(end))
    })
}
