//! Where a game that is in play is stored, and the rule for writing it: a window rewrites only an
//! autosave that is as it last saw it. In every other case the game gets a new branch and a new file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::disk::SharedLock;
use super::file_error::FileError;
use super::files::FileKind;
use super::owed_writes::{SaveTarget, lock};
use super::saves::{Saves, Slot, autosave_number};
use crate::runtime::game::{self, Checksum, Save, SaveError, SaveInfo};

/// Clones share the state. The default is for a game that is not stored yet.
#[derive(Clone, Default)]
pub(crate) struct AutosaveFile(Arc<Mutex<FileState>>);

#[derive(Default)]
struct FileState {
    /// See [`SaveInfo::branch`].
    branch: Option<u64>,
    /// The file, and its checksum when it was last read or written.
    version: Option<(PathBuf, Checksum)>,
    /// It is held while the game is open, so that no window tidies the file away.
    open_lock: Option<SharedLock>,
    /// The latest write failed because of the game's size, so trying again is of no use.
    is_too_large: bool,
}

/// What a window asks to have stored of its game.
pub(crate) struct AutosaveRequest {
    pub(crate) save: Save,
    /// Without it, the game is written only if its file has gone.
    pub(crate) has_changed: bool,
    /// The player has played or chosen it since the last request.
    pub(crate) is_latest: bool,
    /// The game is no longer open.
    pub(crate) is_left: bool,
}

impl PartialEq for AutosaveFile {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl AutosaveFile {
    /// That of the file, as it was last read or written.
    pub(crate) fn checksum(&self) -> Option<Checksum> {
        lock(&self.0).version.as_ref().map(|(_, checksum)| *checksum)
    }

    pub(crate) fn is_same_branch(&self, other: &Self) -> bool {
        self.branch().is_some_and(|branch| Some(branch) == other.branch())
    }

    fn path(&self) -> Option<PathBuf> {
        lock(&self.0).version.as_ref().map(|(path, _)| path.clone())
    }

    /// False for a named save, which is never written over.
    pub(crate) fn is_autosave(&self) -> bool {
        let state = lock(&self.0);
        let is_named = |(path, _): &(PathBuf, _)| autosave_number(path).is_none();
        state.branch.is_some() && !state.version.as_ref().is_some_and(is_named)
    }

    pub(in crate::runtime) fn branch(&self) -> Option<u64> {
        lock(&self.0).branch
    }
}

impl Saves {
    /// Reads a save to play on from. One from outside this folder counts as not stored.
    pub(crate) fn open(&self, path: &Path) -> Result<(AutosaveFile, Save), FileError> {
        let (bytes, damaged) = (self.store.files.read(path)?, |error| FileError::new(path, error));
        let save = Save::decode(&bytes).map_err(damaged)?;
        if path.parent() != Some(&self.folder) {
            return Ok((AutosaveFile::default(), save));
        }
        let checksum = game::verify_checksum(&bytes).map_err(damaged)?;
        let branch = SaveInfo::from_prefix(&bytes).map_or(Some(checksum.into()), |it| it.branch);
        let version = Some((path.to_owned(), checksum));
        let state = FileState { branch, version, ..FileState::default() };
        Ok((AutosaveFile(Arc::new(Mutex::new(state))), save))
    }

    /// Returns whether another window turned out to have played the same game on. It must be called in
    /// the background.
    pub(super) fn autosave(&self, file: &AutosaveFile, request: AutosaveRequest) -> bool {
        let AutosaveRequest { save, has_changed, is_latest, is_left } = request;
        let (branch, level) = (file.branch(), save.level());
        let is_stored = || {
            let (owed, target) =
                (self.store.owed.saves_in(&self.folder), SaveTarget::Autosave(file.clone()));
            owed.iter().any(|owed| owed.target == target)
                || self
                    .list()
                    .iter()
                    .any(|slot| self.info(slot).is_ok_and(|it| it.branch == branch))
        };
        let must_write = match branch {
            Some(_) => has_changed || !is_stored(),
            None => has_changed && (save.info().is_played() || save.is_worth_continuing()),
        };
        if let Some(branch) = branch.filter(|_| is_latest) {
            self.record_play(branch, level, None);
        }
        lock(&file.0).is_too_large &= !has_changed;
        let was_overtaken = must_write && self.write_autosave(file, &save);
        let open_branch = file.branch().filter(|_| !is_left);
        lock(&file.0).open_lock = open_branch.map(|branch| self.lock_branch(branch));
        // A named save may be replaced, so it never takes the place of an autosave.
        if file.is_autosave() && (is_left || file.branch() != branch) {
            self.tidy(file, &save);
        }
        was_overtaken
    }

    /// A failure stays owed. Returns what [`Self::autosave`] does.
    pub(super) fn write_autosave(&self, file: &AutosaveFile, save: &Save) -> bool {
        let mut was_overtaken = false;
        let result = loop {
            if lock(&file.0).is_too_large {
                break Err(FileError::writing(&self.folder, SaveError::TooLarge));
            } else if !self.may_write(file) {
                let is_of_branch = |slot: &Slot| {
                    Some(&slot.path) == file.path().as_ref()
                        && self.info(slot).is_ok_and(|info| info.branch == file.branch())
                };
                was_overtaken |= file.is_autosave() && self.list().iter().any(is_of_branch);
                self.start_branch(file, save);
            }
            // Encoding is slow, so it is done outside the lock, and the file is checked again inside.
            match save.encode_branch(file.branch()) {
                Ok(bytes) => match self.write_if_unchanged(file, &bytes) {
                    Ok(false) => {}
                    result => break result.map(drop),
                },
                Err(_) => lock(&file.0).is_too_large = true,
            }
        };
        self.store.owed.finish_save(
            &self.folder,
            SaveTarget::Autosave(file.clone()),
            save,
            &result,
        );
        was_overtaken
    }

    fn write_if_unchanged(&self, file: &AutosaveFile, bytes: &[u8]) -> Result<bool, FileError> {
        let _lock = self.store.lock_for_writing(&self.folder)?;
        if !self.may_write(file) {
            return Ok(false);
        }
        let path = file.path().unwrap_or_else(|| self.new_autosave_path());
        self.store.files.write(&path, FileKind::Save, bytes)?;
        lock(&file.0).version = game::verify_checksum(bytes).ok().map(|checksum| (path, checksum));
        Ok(true)
    }

    fn may_write(&self, file: &AutosaveFile) -> bool {
        let (files, version) = (&self.store.files, lock(&file.0).version.clone());
        file.is_autosave()
            && version.is_none_or(|(path, checksum)| {
                files.metadata(&path).is_some_and(|metadata| !metadata.is_read_only)
                    && files
                        .read(&path)
                        .is_ok_and(|old| game::verify_checksum(&old) == Ok(checksum))
            })
    }

    fn start_branch(&self, file: &AutosaveFile, save: &Save) {
        let branch = self.store.unique_id();
        self.record_play(branch, save.level(), file.branch());
        let mut state = lock(&file.0);
        (state.branch, state.version) = (Some(branch), None);
        state.open_lock = Some(self.lock_branch(branch));
    }

    /// Whether any window has the game open.
    pub(crate) fn is_open(&self, info: &SaveInfo) -> bool {
        info.branch.is_some_and(|branch| self.store.files.disk.is_locked(&self.lock_path(branch)))
    }

    fn lock_branch(&self, branch: u64) -> SharedLock {
        self.store.files.disk.lock_shared(&self.lock_path(branch))
    }

    fn lock_path(&self, branch: u64) -> PathBuf {
        self.store.path("open").join(format!("{branch}.lock"))
    }
}
