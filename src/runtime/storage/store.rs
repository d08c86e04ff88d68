//! The data folder.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::disk::{Disk, TEMPORARY_NAME};
use super::file_error::FileError;
use super::files::{FileKind, Files};
use super::owed_writes::OwedWrites;
use super::records::Record;
use super::system_disk::{self, SystemDisk};
use crate::IS_BROWSER;
use crate::program::decode_text;

/// The format version of the JSON records.
const VERSION: u64 = 1;
const MAX_STEM_LENGTH: usize = 40;
/// No write takes this long, so a temporary file of this age was left by a crash.
const STALE_AGE: Duration = Duration::from_mins(10);

/// Clones share the writes that are owed.
#[derive(Clone)]
pub(crate) struct Store {
    pub(crate) files: Files,
    home: PathBuf,
    pub(super) owed: Arc<OwedWrites>,
    /// What the autosaves of all programs may take together, in bytes.
    pub(crate) autosave_budget: u64,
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
        Self::on(&Default::default())
    }

    #[cfg(test)]
    pub(crate) fn on(disk: &super::MemoryDisk) -> Self {
        Self::with_disk(disk.clone(), "home".into())
    }

    #[cfg(test)]
    pub(crate) fn with_autosave_budget(self, autosave_budget: u64) -> Self {
        Self { autosave_budget, ..self }
    }

    fn with_disk(disk: impl Disk + 'static, home: PathBuf) -> Self {
        let (files, autosave_budget) =
            (Files { disk: Arc::new(disk) }, system_disk::MAX_AUTOSAVE_BYTES);
        Self { files, home, owed: Arc::default(), autosave_budget }
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.home.join(relative)
    }

    pub(crate) fn unique_id(&self) -> u64 {
        self.files.disk.unique_id()
    }

    /// The record with the changes that are still owed. It is the default if the file does not exist.
    pub(crate) fn read<T: Record>(&self) -> Result<T, FileError> {
        self.read_in(&self.home)
    }

    /// Reads, changes and writes a record under the lock, so that two windows keep each other's
    /// changes. An unreadable file is not overwritten. A change that fails stays owed, so it may be
    /// made more than once.
    pub(crate) fn update<T: Record>(
        &self,
        change: impl Fn(&mut T) + Send + Sync + 'static,
    ) -> Result<(), FileError> {
        self.update_in(&self.home, change)
    }

    /// Like [`Self::update`]. Reads see the change at once, and [`Self::write_failure`] gives any error.
    pub(crate) fn update_in_background<T: Record>(
        &self,
        change: impl Fn(&mut T) + Send + Sync + 'static,
    ) {
        let (store, path) = (self.clone(), self.path(T::FILE));
        self.owed.add_change(&path, change, Self::write_changes::<T>);
        self.files.disk.in_background(Box::new(move || _ = store.write_changes::<T>(&path)));
    }

    pub(super) fn read_in<T: Record>(&self, folder: &Path) -> Result<T, FileError> {
        let changes = self.owed.changes_to(&folder.join(T::FILE));
        Ok(changes.apply_to(self.read_file(&folder.join(T::FILE))?))
    }

    pub(super) fn update_in<T: Record>(
        &self,
        folder: &Path,
        change: impl Fn(&mut T) + Send + Sync + 'static,
    ) -> Result<(), FileError> {
        let path = folder.join(T::FILE);
        self.owed.add_change(&path, change, Self::write_changes::<T>);
        self.write_changes::<T>(&path)
    }

    fn write_changes<T: Record>(&self, path: &Path) -> Result<(), FileError> {
        let lock = self.lock_for_writing(path.parent().unwrap_or(&self.home));
        let changes = self.owed.changes_to(path);
        let result = lock.as_ref().map_err(FileError::clone).and_then(|_| {
            let record: T = changes.apply_to(self.read_file(path)?);
            let text = serde_json::to_vec_pretty(&Versioned { version: VERSION, record });
            let text = text.map_err(|error| FileError::writing(path, error))?;
            self.files.write(path, FileKind::Record, &text).map(drop)
        });
        self.owed.finish_changes(&changes, &result);
        result
    }

    fn read_file<T: Record>(&self, path: &Path) -> Result<T, FileError> {
        if self.files.is_absent(path) {
            return Ok(T::default());
        }
        let text =
            decode_text(&self.files.read(path)?).map_err(|error| FileError::new(path, error))?;
        let damaged = |error: serde_json::Error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            let advice = match IS_BROWSER {
                true => "export your saves, and then clear this site's data",
                false => "mend it or delete it",
            };
            FileError::new(path, format!("this file is damaged at {place}; {advice}"))
        };
        if serde_json::from_str::<Versioned<()>>(&text).map_err(damaged)?.version > VERSION {
            return Err(FileError::new(path, "this file is from a newer Intcade"));
        }
        Ok(serde_json::from_str::<Versioned<T>>(&text).map_err(damaged)?.record)
    }

    /// Writes a picture or a transcript under an unused name, and returns its path.
    pub(crate) fn export(
        &self,
        program: &str,
        extension: &str,
        kind: FileKind,
        bytes: &[u8],
    ) -> Result<PathBuf, FileError> {
        let (folder, stem) = (self.path(system_disk::EXPORTS), program_stem(program));
        let _lock = self.lock_for_writing(&folder)?;
        let path =
            self.files.first_free(|number| folder.join(format!("{stem}_{number:03}.{extension}")));
        self.files.write(&path, kind, bytes)?;
        Ok(path)
    }

    /// Writes a save under an unused name that is made from its own, and returns its path.
    pub(crate) fn export_save(
        &self,
        program: &str,
        name: &str,
        bytes: &[u8],
    ) -> Result<PathBuf, FileError> {
        let folder = self.path(system_disk::EXPORTS);
        let _lock = self.lock_for_writing(&folder)?;
        let path = self.free_save_path(&folder, program, name);
        self.files.write(&path, FileKind::Save, bytes)?;
        Ok(path)
    }

    /// An unused path outside the data folder, for a game that cannot be written inside it.
    pub(crate) fn path_for_unsaved_game(&self, program: &str) -> PathBuf {
        self.free_save_path(&system_disk::personal_folder(), program, "unsaved")
    }

    fn free_save_path(&self, folder: &Path, program: &str, name: &str) -> PathBuf {
        let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let name: String = Vec::from_iter(words).join("-").chars().take(MAX_STEM_LENGTH).collect();
        let stem = format!("{}-{name}", program_stem(program));
        self.files.first_free(|number| match number {
            1 => folder.join(format!("{stem}.sav")),
            _ => folder.join(format!("{stem}_{number}.sav")),
        })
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

fn program_stem(program: &str) -> String {
    let stem = program.split('.').next().unwrap_or_default();
    stem.chars().filter(char::is_ascii_alphanumeric).take(MAX_STEM_LENGTH).collect()
}

fn is_temporary(path: &Path) -> bool {
    let (prefix, suffix) = TEMPORARY_NAME;
    let name = path.file_name().and_then(|name| name.to_str());
    name.is_some_and(|name| name.starts_with(prefix) && name.ends_with(suffix))
}
