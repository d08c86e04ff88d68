//! The data folder, and the names of the saves in it.

use std::path::PathBuf;
use std::time::SystemTime;

use etcetera::BaseStrategy;

use super::files::{self, FileError};
use super::save::Save;
use crate::program::{Program, printable};

pub(crate) const QUICK_SLOT: &str = "quick";
pub(crate) const LONGEST_NAME: usize = 40;
/// A new game gets an autosave of its own, so that it does not replace the last one's.
const AUTOSAVES: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Store {
    home: PathBuf,
}

/// A save in the data folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// An autosave has no name.
    pub(crate) name: Option<String>,
    pub(crate) path: PathBuf,
    pub(crate) written: SystemTime,
}

impl Store {
    /// `$INTCADE_HOME`, or the platform's data folder. Nothing is created until it is written.
    pub(crate) fn locate() -> Self {
        let chosen = std::env::var_os("INTCADE_HOME").filter(|home| !home.is_empty());
        let platform = || {
            let folders = etcetera::base_strategy::choose_native_strategy();
            folders.map_or(PathBuf::new(), |folders| folders.data_dir()).join("intcade")
        };
        Self::at(chosen.map_or_else(platform, PathBuf::from))
    }

    pub(crate) fn at(home: PathBuf) -> Self {
        Self { home }
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.home.join(relative)
    }

    /// Where the slot with that name is kept. Any name that could leave the folder is refused.
    pub(crate) fn slot_path(&self, program: &Program, name: &str) -> Result<PathBuf, String> {
        let allowed = |c: char| c.is_alphanumeric() || " -_".contains(c);
        if !(1..=LONGEST_NAME).contains(&name.chars().count()) || !name.chars().all(allowed) {
            let name: String = name.chars().take(2 * LONGEST_NAME).collect();
            return Err(format!(
                "`{}` cannot name a save: use up to {LONGEST_NAME} letters, digits, spaces, - and _",
                printable(&name)
            ));
        }
        // The prefix keeps clear of the autosaves, and of names that Windows reserves.
        Ok(self.folder(program).join(format!("slot-{name}.sav")))
    }

    /// A program's saves, newest first.
    pub(crate) fn slots(&self, program: &Program) -> Vec<Slot> {
        let entries = std::fs::read_dir(self.folder(program)).into_iter().flatten().flatten();
        let mut slots: Vec<Slot> = entries
            .filter_map(|entry| {
                let file_name = entry.file_name();
                let name = match file_name.to_str()?.strip_suffix(".sav")?.split_once('-')? {
                    ("slot", name) => Some(printable(name)),
                    ("auto", _) => None,
                    _ => return None,
                };
                Some(Slot {
                    name,
                    path: entry.path(),
                    written: entry.metadata().ok()?.modified().ok()?,
                })
            })
            .collect();
        slots.sort_by_key(|slot| std::cmp::Reverse(slot.written));
        slots
    }

    /// The newest autosave that opens, and a complaint for each newer one that does not.
    pub(crate) fn latest_autosave(
        &self,
        program: &Program,
    ) -> (Option<(PathBuf, Save)>, Vec<FileError>) {
        let mut complaints = Vec::new();
        for Slot { path, .. } in self.slots(program).into_iter().filter(|slot| slot.name.is_none())
        {
            match Save::read(&path) {
                Ok(save) if save.program.words() == program.words() => {
                    return (Some((path, save)), complaints);
                }
                Ok(_) => {}
                Err(error) => complaints.push(error),
            }
        }
        (None, complaints)
    }

    /// Where a new game autosaves: a free name, or else the oldest autosave that is whole.
    pub(super) fn new_autosave_path(&self, program: &Program) -> PathBuf {
        let mut whole = self.slots(program);
        whole.retain(|slot| {
            slot.name.is_none() && super::save::check_replaceable(&slot.path).is_ok()
        });
        if whole.len() >= AUTOSAVES
            && let Some(oldest) = whole.pop()
        {
            return oldest.path;
        }
        unused(|number| self.folder(program).join(format!("auto-{number}.sav")))
    }

    /// A name for a new picture or transcript of a program, in a folder that exists.
    pub(crate) fn new_export_path(
        &self,
        program: &str,
        extension: &str,
    ) -> Result<PathBuf, FileError> {
        let stem = program.split('.').next().unwrap_or_default();
        let stem: String =
            stem.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_NAME).collect();
        let path =
            unused(|number| self.path("exports").join(format!("{stem}_{number:03}.{extension}")));
        files::make_folder_for(&path)?;
        Ok(path)
    }

    fn folder(&self, program: &Program) -> PathBuf {
        self.path("saves").join(identity(program))
    }
}

/// Names a program by its words, so that its saves and scores follow it when the file moves.
pub(crate) fn identity(program: &Program) -> String {
    let (kind, words) = (program.kind().name(), program.words().len());
    format!("{kind}-{words}-{:08x}", crc32fast::hash(&program.to_bytes()))
}

fn unused(numbered: impl Fn(u32) -> PathBuf) -> PathBuf {
    (1..u32::MAX).map(&numbered).find(|path| !path.exists()).unwrap_or_else(|| numbered(0))
}
