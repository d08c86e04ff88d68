//! One program's saves in the data folder, and which of its autosaves are kept.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::file_error::FileError;
use super::files::FileKind;
use super::store::Store;
use crate::program::editions::{are_the_same_game, identity};
use crate::program::{Program, printable};
use crate::runtime::game::{self, Checksum, Save, SaveError};

const QUICK_SLOT: &str = "quick";
const MAX_NAME_LENGTH: usize = 40;
/// How many of the newest autosaves are kept. The most played ones are kept too.
const NEWEST_AUTOSAVES: usize = 5;

/// A save in the data folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// An autosave has no name.
    pub(crate) name: Option<String>,
    pub(crate) path: PathBuf,
    pub(crate) age: Duration,
}

/// An autosave's path and checksum when it was last read or written, to detect another writer.
#[derive(Clone, Debug)]
pub(crate) struct AutosaveVersion {
    path: PathBuf,
    checksum: Checksum,
}

#[derive(Clone)]
pub(crate) struct Saves {
    store: Store,
    folder: PathBuf,
}

impl Saves {
    pub(crate) fn of(store: &Store, program: &Program) -> Self {
        Self { store: store.clone(), folder: store.path("saves").join(identity(program)) }
    }

    /// Newest first.
    pub(crate) fn list(&self) -> Vec<Slot> {
        let dated = |path: PathBuf| {
            let name = match path.file_name()?.to_str()?.strip_suffix(".sav")?.split_once('-')? {
                ("slot", name) => Some(printable(name.split('+').next()?)),
                ("auto", _) => None,
                _ => return None,
            };
            let metadata = self.store.files.metadata(&path)?;
            Some((
                (metadata.modified, autosave_number(&path)),
                Slot { name, path, age: metadata.age },
            ))
        };
        let mut slots: Vec<_> =
            self.store.files.disk.list(&self.folder).into_iter().filter_map(dated).collect();
        slots.sort_by_key(|(date, _)| Reverse(*date));
        slots.into_iter().map(|(_, slot)| slot).collect()
    }

    /// The save with that name, or else one whose name differs only in case.
    pub(crate) fn find(&self, name: &str) -> Result<PathBuf, String> {
        let exact = self.path_where(|other| other == name);
        exact.or_else(|| self.path_where(ignoring_case(name))).ok_or_else(|| {
            let names: Vec<String> =
                self.list().into_iter().filter_map(|slot| slot.name).take(8).collect();
            let others = if names.is_empty() { "none yet".to_owned() } else { names.join(", ") };
            format!("there is no save \"{name}\" (this program has: {others})")
        })
    }

    /// `name` must have passed [`check_name`].
    pub(crate) fn write(&self, name: &str, save: &Save) -> Result<(), FileError> {
        self.write_encoded(name, save.encode())
    }

    pub(crate) fn write_encoded(
        &self,
        name: &str,
        bytes: Result<Vec<u8>, SaveError>,
    ) -> Result<(), FileError> {
        let _lock = self.store.lock_for_writing(&self.folder)?;
        let path = self.path_where(|other| other == name).unwrap_or_else(|| self.new_path(name));
        let bytes = bytes.map_err(|error| FileError::writing(&path, error))?;
        self.store.files.write(&path, FileKind::Save, &bytes).map(drop)
    }

    /// Renaming an autosave makes it a named save, which is never pruned.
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

    fn autosaves(&self) -> impl Iterator<Item = PathBuf> {
        self.list().into_iter().filter(|slot| slot.name.is_none()).map(|slot| slot.path)
    }

    /// Returns the newest autosave that loads, and an error for each newer one that does not.
    pub(crate) fn latest_autosave(
        &self,
        program: &Program,
    ) -> (Option<(AutosaveVersion, Save)>, Vec<FileError>) {
        let mut errors = Vec::new();
        for path in self.autosaves() {
            let opened = self.store.files.read(&path).and_then(|bytes| {
                let both =
                    game::verify_checksum(&bytes).and_then(|sum| Ok((sum, Save::decode(&bytes)?)));
                both.map_err(|error| FileError::new(&path, error))
            });
            match opened {
                Ok((checksum, save)) if are_the_same_game(&save.program, program) => {
                    return (Some((AutosaveVersion { path, checksum }, save)), errors);
                }
                Ok(_) => {}
                Err(error) => errors.push(error),
            }
        }
        (None, errors)
    }

    /// Overwrites the file of `version` if it is unchanged. Otherwise it writes a new file.
    pub(super) fn write_autosave(
        &self,
        version: Option<&AutosaveVersion>,
        save: &Save,
    ) -> Result<AutosaveVersion, FileError> {
        let (files, failure) = (&self.store.files, |error| FileError::writing(&self.folder, error));
        let bytes = save.encode().map_err(failure)?;
        let _lock = self.store.lock_for_writing(&self.folder)?;
        let unchanged = version.filter(|AutosaveVersion { path, checksum }| {
            files.metadata(path).is_some_and(|metadata| !metadata.is_read_only)
                && files.read(path).is_ok_and(|old| game::verify_checksum(&old) == Ok(*checksum))
        });
        let path = unchanged.map(|version| version.path.clone()).unwrap_or_else(|| {
            let last = self.autosaves().filter_map(|path| autosave_number(&path)).max();
            let last = u64::from(last.unwrap_or(0));
            files
                .first_free(|more| self.folder.join(format!("auto-{}.sav", last + u64::from(more))))
        });
        files.write(&path, FileKind::Save, &bytes)?;
        if unchanged.is_none() {
            self.prune_autosaves(&path);
        }
        Ok(AutosaveVersion { path, checksum: game::verify_checksum(&bytes).map_err(failure)? })
    }

    /// Removes old autosaves, except unreadable ones, the most played, and the most played that is
    /// unfinished.
    fn prune_autosaves(&self, newest: &Path) {
        let paths: Vec<PathBuf> = self.autosaves().collect();
        if paths.len() <= NEWEST_AUTOSAVES {
            return;
        }
        let measure = |path| {
            let save = self.store.files.read_save(path).ok()?;
            Some((path, save.amount_played(), save.is_worth_continuing()))
        };
        let games: Vec<_> = paths.iter().map(PathBuf::as_path).filter_map(measure).collect();
        let most_played = |only_live: bool| {
            let candidates = games.iter().rev().filter(|(.., is_live)| *is_live || !only_live);
            candidates.max_by_key(|(_, played, _)| *played).map(|(path, ..)| *path)
        };
        let kept = [Some(newest), most_played(false), most_played(true)];
        for (path, ..) in
            games.iter().skip(NEWEST_AUTOSAVES).filter(|(path, ..)| !kept.contains(&Some(path)))
        {
            _ = self.store.files.disk.remove(path);
        }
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

fn autosave_number(path: &Path) -> Option<u32> {
    path.file_stem()?.to_str()?.strip_prefix("auto-")?.parse().ok()
}
