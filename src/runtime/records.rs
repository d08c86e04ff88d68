//! The small JSON files in the data folder: settings, recent files and high scores.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::ErrorKind;
use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{self, FileError};
use super::store::Store;

const VERSION: u64 = 1;
const MOST_RECENT: usize = 8;
const MOST_SCORES: usize = 5;

pub(crate) trait Record: Default + Serialize + DeserializeOwned {
    const FILE: &str;
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u64,
    #[serde(flatten)]
    record: T,
}

impl Store {
    /// The default if there is no file yet.
    pub(crate) fn read<T: Record>(&self) -> Result<T, FileError> {
        let path = self.path(T::FILE);
        if path.metadata().is_err_and(|error| error.kind() != ErrorKind::PermissionDenied) {
            return Ok(T::default());
        }
        let text = crate::program::decode_text(&crate::program::read_file(&path)?)?;
        let damaged = |error: serde_json::Error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            FileError::new(&path, format!("this file is damaged at {place}; mend it or delete it"))
        };
        if serde_json::from_str::<Versioned<()>>(&text).map_err(damaged)?.version > VERSION {
            return Err(FileError::new(&path, "this file is from a newer Intcade"));
        }
        Ok(serde_json::from_str::<Versioned<T>>(&text).map_err(damaged)?.record)
    }

    /// Changes a record as it now stands on disk, so that two windows keep each other's changes.
    /// A file that cannot be read is left alone.
    pub(crate) fn update<T: Record>(&self, change: impl FnOnce(&mut T)) -> Result<T, FileError> {
        let path = self.path(T::FILE);
        files::make_folder_for(&path)?;
        // Where there are no locks the write is still atomic, so go on without one.
        let _lock = File::create(self.path("lock")).inspect(|lock| drop(lock.lock()));
        let mut record = self.read()?;
        change(&mut record);
        let text = serde_json::to_vec_pretty(&Versioned { version: VERSION, record: &record });
        files::write(&path, &text.map_err(|error| FileError::writing(&path, error))?)?;
        Ok(record)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// In points.
    pub(crate) text_size: u8,
    /// From 0 to 10.
    pub(crate) volume: u8,
    /// The on-or-off choices that the player has changed, by name.
    pub(crate) toggles: BTreeMap<String, bool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { text_size: 16, volume: 6, toggles: BTreeMap::new() }
    }
}

impl Record for Settings {
    const FILE: &str = "settings.json";
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Recent {
    /// Paths, and names of bundled programs, newest first.
    pub(crate) opened: Vec<PathBuf>,
}

impl Recent {
    pub(crate) fn note(&mut self, opened: PathBuf) {
        // JSON cannot hold a path that is not Unicode.
        if opened.to_str().is_some() {
            self.opened.retain(|earlier| *earlier != opened);
            self.opened.insert(0, opened);
            self.opened.truncate(4 * MOST_RECENT);
        }
    }

    /// The player's own files, without the bundled programs.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.opened.iter().filter(|path| path.is_absolute()).take(MOST_RECENT)
    }
}

impl Record for Recent {
    const FILE: &str = "recent.json";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Score {
    pub(crate) points: i64,
    /// Made with the autopilot, rewind or an edit.
    pub(crate) aided: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Scores {
    /// Best first, by the program's identity.
    pub(crate) programs: BTreeMap<String, Vec<Score>>,
}

impl Scores {
    /// Keeps the best few of each sort, so that the autopilot cannot push out the player's own.
    pub(crate) fn enter(&mut self, program: &str, score: Score) {
        let table = self.programs.entry(program.to_owned()).or_default();
        table.push(score);
        table.sort_by_key(|score| (std::cmp::Reverse(score.points), score.aided));
        table.dedup();
        let mut seen = [0, 0];
        table.retain(|score| {
            seen[usize::from(score.aided)] += 1;
            seen[usize::from(score.aided)] <= MOST_SCORES
        });
    }
}

impl Record for Scores {
    const FILE: &str = "scores.json";
}

#[cfg(test)]
mod tests {
    use super::*;

    fn store() -> (tempfile::TempDir, Store) {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::at(folder.path().join("home"));
        (folder, store)
    }

    #[test]
    fn two_writers_keep_each_others_changes() {
        let (_folder, store) = store();
        std::thread::scope(|scope| {
            for writer in 0..2 {
                let store = &store;
                scope.spawn(move || {
                    for toggle in 0..10 {
                        let name = format!("{writer}-{toggle}");
                        store.update(|s: &mut Settings| _ = s.toggles.insert(name, true)).unwrap();
                    }
                });
            }
        });
        assert_eq!(store.read::<Settings>().unwrap().toggles.len(), 20);
    }

    #[test]
    fn a_damaged_or_newer_file_is_named_and_never_overwritten() {
        let (_folder, store) = store();
        store.update(|_: &mut Settings| {}).unwrap();
        for (text, cause) in [("{\"version\": 1,", "damaged"), ("{\"version\": 2}", "newer")] {
            std::fs::write(store.path(Settings::FILE), text).unwrap();
            let error = store.update(|settings: &mut Settings| settings.volume = 1).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
            assert_eq!(std::fs::read_to_string(store.path(Settings::FILE)).unwrap(), text);
        }
    }

    #[test]
    fn version_1_files_open() {
        let (_folder, store) = store();
        store.update(|_: &mut Settings| {}).unwrap();
        let write = |file, text| std::fs::write(store.path(file), text).unwrap();
        write(
            "settings.json",
            r#"{"version":1,"text_size":20,"volume":3,"toggles":{"crt":false}}"#,
        );
        write("recent.json", r#"{"version":1,"opened":["bricks"]}"#);
        write("scores.json", r#"{"version":1,"programs":{"a":[{"points":7,"aided":true}]}}"#);
        let toggles = [("crt".to_owned(), false)].into();
        assert_eq!(store.read(), Ok(Settings { text_size: 20, volume: 3, toggles }));
        assert_eq!(store.read(), Ok(Recent { opened: vec!["bricks".into()] }));
        assert_eq!(
            store.read::<Scores>().unwrap().programs["a"],
            [Score { points: 7, aided: true }]
        );
    }

    #[test]
    fn aided_scores_do_not_push_out_the_players_own() {
        let mut scores = Scores::default();
        scores.enter("game", Score { points: 1, aided: false });
        (10..20).for_each(|points| scores.enter("game", Score { points, aided: true }));
        let points: Vec<_> = scores.programs["game"].iter().map(|score| score.points).collect();
        assert_eq!(points, [19, 18, 17, 16, 15, 1]);
    }
}
