//! One program's folder of saves: listing them, and the named ones.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::disk::Metadata;
use super::file_error::FileError;
use super::files::FileKind;
use super::owed_writes::SaveTarget;
use super::store::Store;
use crate::program::editions::identity;
use crate::program::{Program, printable};
use crate::runtime::game::{self, Checksum, Save, SaveError, SaveInfo};

const QUICK_SLOT: &str = "quick";
const MAX_NAME_LENGTH: usize = 40;
/// How many names a message lists.
const MAX_LISTED_NAMES: usize = 8;

/// A save in the data folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// An autosave has no name.
    pub(crate) name: Option<String>,
    pub(crate) path: PathBuf,
    pub(crate) modified: SystemTime,
    pub(crate) age: Duration,
    pub(crate) bytes: u64,
}

#[derive(Clone)]
pub(crate) struct Saves {
    pub(super) store: Store,
    pub(super) folder: PathBuf,
}

impl Saves {
    pub(crate) fn of(store: &Store, program: &Program) -> Self {
        Self::in_folder(store, store.path("saves").join(identity(program)))
    }

    /// The saves of every program that has had any.
    pub(crate) fn of_all_programs(store: &Store) -> Vec<Self> {
        let folders = store.files.list(&store.path("saves"));
        folders.into_iter().map(|folder| Self::in_folder(store, folder)).collect()
    }

    pub(super) fn in_folder(store: &Store, folder: PathBuf) -> Self {
        Self { store: store.clone(), folder }
    }

    /// Whether the file is one of any program's saves in the data folder.
    pub(crate) fn is_in_data_folder(store: &Store, path: &Path) -> bool {
        path.starts_with(store.path("saves"))
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.folder == other.folder
    }

    /// Newest first, by the files' times.
    pub(crate) fn list(&self) -> Vec<Slot> {
        let slot = |path: PathBuf| {
            let name = match path.file_name()?.to_str()?.strip_suffix(".sav")?.split_once('-')? {
                ("slot", name) => Some(printable(name.split('+').next()?)),
                _ => autosave_number(&path).map(|_| None)?,
            };
            let Metadata { modified, age, length, .. } = self.store.files.metadata(&path)?;
            Some(Slot { name, path, modified, age, bytes: length })
        };
        let mut slots: Vec<_> =
            self.store.files.list(&self.folder).into_iter().filter_map(slot).collect();
        slots.sort_by_key(|slot| Reverse((slot.modified, autosave_number(&slot.path))));
        slots
    }

    /// Both ids are set. It reads only the start of the file, unless an earlier release wrote that.
    pub(crate) fn info(&self, slot: &Slot) -> Result<SaveInfo, FileError> {
        let files = &self.store.files;
        let prefix = files.disk.read_prefix(&slot.path, SaveInfo::PREFIX_BYTES);
        if let Some(info) = prefix.ok().and_then(|bytes| SaveInfo::from_prefix(&bytes)) {
            return Ok(info);
        }
        let bytes = files.read(&slot.path)?;
        let info = game::verify_checksum(&bytes)
            .and_then(|checksum| Ok(Save::decode(&bytes)?.info().with_ids_from(checksum)));
        info.map_err(|error| FileError::new(&slot.path, error))
    }

    /// `None` if the file is not a whole save.
    pub(crate) fn checksum(&self, slot: &Slot) -> Option<Checksum> {
        game::verify_checksum(&self.store.files.read(&slot.path).ok()?).ok()
    }

    /// The save with that name, or else one whose name differs only in case.
    pub(crate) fn find(&self, name: &str) -> Result<PathBuf, String> {
        let exact = self.path_where(|other| other == name);
        exact.or_else(|| self.path_where(ignoring_case(name))).ok_or_else(|| {
            let mut names: Vec<String> = self.list().into_iter().filter_map(|it| it.name).collect();
            if names.len() > MAX_LISTED_NAMES {
                let more = names.split_off(MAX_LISTED_NAMES).len();
                names.push(format!("and {more} more"));
            }
            let others = if names.is_empty() { "none yet".to_owned() } else { names.join(", ") };
            format!("there is no save \"{name}\" (this program has: {others})")
        })
    }

    /// The newest save with that name, if it has not been written yet.
    pub(crate) fn find_owed(&self, name: &str) -> Option<Save> {
        let mut owed = self.store.owed.saves_in(&self.folder).into_iter();
        Some(owed.find(|owed| owed.target == SaveTarget::Named(name.to_owned()))?.save)
    }

    /// Writes a named save for a window, in the background. A save that it replaces becomes an autosave,
    /// unless the new one contains it, and the result says whether one did.
    ///
    /// If the disk fails, the save stays owed. One that is too large, or whose place another kind of
    /// file has taken, is only refused.
    pub(crate) fn write_or_owe(
        &self,
        name: &str,
        save: &Save,
        bytes: Result<Vec<u8>, SaveError>,
    ) -> Result<bool, FileError> {
        let (files, old_path) = (&self.store.files, self.path_where(|other| other == name));
        let bytes = bytes.map_err(|error| FileError::writing(&self.folder, error))?;
        old_path.iter().try_for_each(|path| files.check_writable(path, FileKind::Save))?;
        let old = old_path.and_then(|path| files.read_save(&path).ok());
        let keeps_old = old.is_some_and(|old| !save.contains(&old));
        let result = self.write(name, &bytes, keeps_old);
        self.store.owed.finish_save(&self.folder, SaveTarget::Named(name.into()), save, &result);
        result.map(|()| keeps_old)
    }

    /// `name` must have passed [`check_name`]. With `keeps_old`, a save of that name becomes an autosave.
    pub(crate) fn write(&self, name: &str, bytes: &[u8], keeps_old: bool) -> Result<(), FileError> {
        let (files, _lock) = (&self.store.files, self.store.lock_for_writing(&self.folder)?);
        let path = self.path_where(|other| other == name).unwrap_or_else(|| self.new_path(name));
        let kept = (keeps_old && files.is_file(&path)).then(|| self.new_autosave_path());
        if let Some(kept) = &kept {
            files.disk.rename(&path, kept).map_err(|error| FileError::writing(&path, error))?;
        }
        let undo_rename = |_: &_| _ = kept.as_ref().map(|kept| files.disk.rename(kept, &path));
        files.write(&path, FileKind::Save, bytes).map(drop).inspect_err(undo_rename)
    }

    /// Renaming an autosave makes it a named save, which is never tidied away. Nothing is written.
    pub(crate) fn rename(&self, slot: &Slot, name: &str) -> Result<(), FileError> {
        check_name(name).map_err(FileError::plain)?;
        let _lock = self.store.lock_for_writing(&self.folder)?;
        match self.path_where(|other| other == name) {
            Some(path) if path == slot.path => Ok(()),
            Some(_) => Err(FileError::plain(format!("there is a save called \"{name}\" already"))),
            None => (self.store.files.disk.rename(&slot.path, &self.new_path(name)))
                .map_err(|error| FileError::new(&slot.path, error)),
        }
    }

    pub(crate) fn delete(&self, slot: &Slot) -> Result<(), FileError> {
        self.store.files.disk.remove(&slot.path).map_err(|error| FileError::new(&slot.path, error))
    }

    fn path_where(&self, matches: impl Fn(&str) -> bool) -> Option<PathBuf> {
        Some(self.list().into_iter().find(|slot| slot.name.as_deref().is_some_and(&matches))?.path)
    }

    /// The prefix avoids the autosaves' names and those that Windows reserves. The number separates
    /// `foo` from `Foo` on a case-insensitive disk.
    fn new_path(&self, name: &str) -> PathBuf {
        self.store.files.first_free(|number| match number {
            1 => self.folder.join(format!("slot-{name}.sav")),
            _ => self.folder.join(format!("slot-{name}+{number}.sav")),
        })
    }

    pub(super) fn new_autosave_path(&self) -> PathBuf {
        let last = self.list().iter().filter_map(|slot| autosave_number(&slot.path)).max();
        let last = last.unwrap_or(0);
        let numbered =
            |more: u32| self.folder.join(format!("auto-{}.sav", last.wrapping_add(more.into())));
        self.store.files.first_free(numbered)
    }
}

/// Validates a slot's name. The default is the quick slot.
pub(crate) fn slot_name(name: Option<String>) -> Result<String, String> {
    let name = name.unwrap_or_else(|| QUICK_SLOT.to_owned());
    check_name(&name).map(|()| name)
}

/// Refuses any name that could escape the folder as a path.
fn check_name(name: &str) -> Result<(), String> {
    let allowed = |c: char| c.is_alphanumeric() || " -_".contains(c);
    if !(1..=MAX_NAME_LENGTH).contains(&name.chars().count()) || !name.chars().all(allowed) {
        let name: String = name.chars().take(2 * MAX_NAME_LENGTH).collect();
        return Err(format!(
            "`{}` cannot name a save: use up to {MAX_NAME_LENGTH} letters, digits, spaces, - and _",
            printable(&name)
        ));
    }
    Ok(())
}

fn ignoring_case(name: &str) -> impl Fn(&str) -> bool {
    let name = name.to_lowercase();
    move |other| other.to_lowercase() == name
}

pub(super) fn autosave_number(path: &Path) -> Option<u64> {
    path.file_stem()?.to_str()?.strip_prefix("auto-")?.parse().ok()
}
