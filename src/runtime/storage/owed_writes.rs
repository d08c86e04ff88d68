//! The writes to the data folder that have not succeeded yet. They stay in memory, where reads find
//! them, until [`Store::retry_writes`] gets them onto the disk.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::autosave_file::AutosaveFile;
use super::file_error::FileError;
use super::records::Record;
use super::saves::Saves;
use super::store::Store;
use crate::runtime::game::Save;

/// Why the data folder is behind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WriteFailure {
    pub(crate) error: FileError,
    /// A game or a result is owed, and not only a setting.
    pub(crate) holds_play: bool,
}

/// Neither lock is held during a write, so a frame never waits for them.
#[derive(Default)]
pub(super) struct OwedWrites {
    changes: Mutex<Vec<OwedChange>>,
    saves: Mutex<Vec<OwedSave>>,
    is_retry_queued: AtomicBool,
}

/// Writes all the owed changes to one record.
type WriteChanges = fn(&Store, &Path) -> Result<(), FileError>;
type ApplyChange = Arc<dyn Fn(&mut dyn Any) + Send + Sync>;

#[derive(Clone)]
struct OwedChange {
    path: PathBuf,
    apply: ApplyChange,
    write: WriteChanges,
    holds_play: bool,
    /// `None` during the first attempt.
    error: Option<FileError>,
}

/// The owed changes to one record, oldest first.
pub(super) struct RecordChanges(Vec<ApplyChange>);

#[derive(Clone)]
pub(super) struct OwedSave {
    pub(super) folder: PathBuf,
    pub(super) target: SaveTarget,
    pub(super) save: Save,
    pub(super) error: FileError,
}

#[derive(Clone, PartialEq)]
pub(super) enum SaveTarget {
    Named(String),
    Autosave(AutosaveFile),
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl RecordChanges {
    pub(super) fn apply_to<T: Record>(&self, mut record: T) -> T {
        self.0.iter().for_each(|apply| apply(&mut record));
        record
    }
}

impl OwedWrites {
    pub(super) fn add_change<T: Record>(
        &self,
        path: &Path,
        change: impl Fn(&mut T) + Send + Sync + 'static,
        write: WriteChanges,
    ) {
        let apply = Arc::new(move |record: &mut dyn Any| _ = record.downcast_mut().map(&change));
        let (path, holds_play) = (path.to_owned(), T::HOLDS_PLAY);
        lock(&self.changes).push(OwedChange { path, apply, write, holds_play, error: None });
    }

    pub(super) fn changes_to(&self, path: &Path) -> RecordChanges {
        let changes = lock(&self.changes);
        let to_path = changes.iter().filter(|change| change.path == path);
        RecordChanges(to_path.map(|change| Arc::clone(&change.apply)).collect())
    }

    pub(super) fn finish_changes(&self, tried: &RecordChanges, result: &Result<(), FileError>) {
        lock(&self.changes).retain_mut(|change| {
            let was_tried = tried.0.iter().any(|apply| Arc::ptr_eq(apply, &change.apply));
            if was_tried {
                change.error = result.clone().err();
            }
            !was_tried || result.is_err()
        });
    }

    pub(super) fn saves_in(&self, folder: &Path) -> Vec<OwedSave> {
        lock(&self.saves).iter().filter(|owed| owed.folder == folder).cloned().collect()
    }

    /// Records the result of a write. It supersedes any earlier one to the same target.
    pub(super) fn finish_save(
        &self,
        folder: &Path,
        target: SaveTarget,
        save: &Save,
        result: &Result<(), FileError>,
    ) {
        let mut saves = lock(&self.saves);
        saves.retain(|owed| owed.folder != folder || owed.target != target);
        if let Err(error) = result.clone() {
            saves.push(OwedSave { folder: folder.to_owned(), target, save: save.clone(), error });
        }
    }
}

impl Store {
    /// `None` if nothing that has failed is still owed. A game's failure comes before any other.
    pub(crate) fn write_failure(&self) -> Option<WriteFailure> {
        let of_save = lock(&self.owed.saves).first().map(|owed| (true, owed.error.clone()));
        let of_records = || {
            let changes = lock(&self.owed.changes);
            let failed = changes.iter().filter_map(|it| Some((it.holds_play, it.error.clone()?)));
            failed.max_by_key(|(holds_play, _)| *holds_play)
        };
        let (holds_play, error) = of_save.or_else(of_records)?;
        Some(WriteFailure { error, holds_play })
    }

    /// Tries every owed write again, in the background.
    pub(crate) fn retry_writes(&self) {
        if self.owed.is_retry_queued.swap(true, Ordering::Relaxed) {
            return;
        }
        let store = self.clone();
        self.files.disk.in_background(Box::new(move || {
            store.owed.is_retry_queued.store(false, Ordering::Relaxed);
            let saves = lock(&store.owed.saves).clone();
            for OwedSave { folder, target, save, .. } in saves {
                let saves = Saves::in_folder(&store, folder);
                match target {
                    SaveTarget::Named(name) => _ = saves.write_or_owe(&name, &save, save.encode()),
                    SaveTarget::Autosave(file) => _ = saves.write_autosave(&file, &save),
                }
            }
            let mut changes = lock(&store.owed.changes).clone();
            changes.sort_by(|one, other| one.path.cmp(&other.path));
            changes.dedup_by(|one, other| one.path == other.path);
            for change in changes {
                _ = (change.write)(&store, &change.path);
            }
        }));
    }

    /// Blocks until every write that has been started in the background has ended.
    pub(crate) fn wait_for_writes(&self) {
        _ = self.files.in_background(|| ()).wait();
    }
}
