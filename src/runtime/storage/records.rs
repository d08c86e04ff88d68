//! The small JSON files in the data folder: settings, recent files, typed lines, notes and answers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::IS_BROWSER;
use crate::device::Pacing;

/// A page erases a file that has no card, so there only its storage sets the limit.
const MAX_RECENT: usize = if IS_BROWSER { 1000 } else { 8 };
const MAX_HISTORIES: usize = 32;
const MAX_LINES: usize = 500;
const MAX_LINE_BYTES: usize = 1000;

pub(crate) trait Record: Default + Serialize + DeserializeOwned + 'static {
    const FILE: &str;
    /// Whether it holds something that the player made or earned, so that leaving asks first while it
    /// cannot be written.
    const HOLDS_PLAY: bool = true;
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
    /// Width and height, once the player has changed them. In points on macOS and Wayland, else pixels.
    pub(crate) window_size: Option<(u32, u32)>,
    pub(crate) pacing: Pacing,
    /// The width of the text beside a map, once the player has dragged the divider.
    pub(crate) text_columns: Option<u16>,
    /// The briefings that have been shown, by topic.
    pub(crate) briefed: BTreeSet<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            text_size: 16,
            volume: 6,
            toggles: BTreeMap::new(),
            window_size: None,
            pacing: Pacing::default(),
            text_columns: None,
            briefed: BTreeSet::new(),
        }
    }
}

impl Settings {
    const MARKER: &str = "landing";

    pub(crate) fn hides_marker(&self) -> bool {
        self.toggles.get(Self::MARKER) == Some(&false)
    }

    pub(crate) fn set_hides_marker(&mut self, hides: bool) {
        self.toggles.insert(Self::MARKER.into(), !hides);
    }
}

impl Record for Settings {
    const FILE: &str = "settings.json";
    const HOLDS_PLAY: bool = false;
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RecentFiles {
    /// Paths, and names of bundled programs, newest first.
    pub(crate) opened: Vec<PathBuf>,
    /// The folder whose puzzles the launcher lists.
    pub(crate) folder: Option<PathBuf>,
    /// The puzzles in `folder` whose cards the player has removed.
    pub(crate) removed: BTreeSet<PathBuf>,
}

impl RecentFiles {
    pub(crate) fn add(&mut self, opened: PathBuf) {
        // One of several puzzles in a file is named `FILE:LINE:COLUMN`.
        let with_position = format!("{}:", opened.display());
        self.removed
            .retain(|path| *path != opened && !path.to_string_lossy().starts_with(&with_position));
        self.opened.retain(|earlier| *earlier != opened);
        self.opened.insert(0, opened);
        self.opened.truncate(4 * MAX_RECENT);
    }

    pub(crate) fn remove(&mut self, target: PathBuf) {
        self.opened.retain(|opened| *opened != target);
        if self.folder.as_ref().is_some_and(|folder| target.starts_with(folder)) {
            self.removed.insert(target);
        }
    }

    pub(crate) fn set_folder(&mut self, folder: PathBuf) {
        self.folder = Some(folder);
        self.removed.clear();
    }

    /// The player's own files, without the bundled programs.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.opened.iter().filter(|path| path.has_root()).take(MAX_RECENT)
    }
}

impl Record for RecentFiles {
    const FILE: &str = "recent.json";
    const HOLDS_PLAY: bool = false;
}

/// The lines that the player has typed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct LineHistory {
    /// Each program's identity and its lines. Both lists are ordered oldest first.
    programs: Vec<(String, Vec<String>)>,
}

impl LineHistory {
    pub(crate) fn take(&mut self, program: &str) -> Vec<String> {
        let found = self.programs.extract_if(.., |(other, _)| other == program);
        found.flat_map(|(_, lines)| lines).collect()
    }

    pub(crate) fn add(&mut self, program: &str, line: &str) {
        let mut lines = self.take(program);
        if line.len() <= MAX_LINE_BYTES {
            Self::push(&mut lines, line);
        }
        self.programs.push((program.to_owned(), lines));
        self.programs.drain(..self.programs.len().saturating_sub(MAX_HISTORIES));
    }

    /// Appends `line`, and removes any earlier copy of it.
    pub(crate) fn push(lines: &mut Vec<String>, line: &str) {
        lines.retain(|earlier| earlier != line);
        lines.push(line.to_owned());
        lines.drain(..lines.len().saturating_sub(MAX_LINES));
    }
}

impl Record for LineHistory {
    const FILE: &str = "history.json";
    const HOLDS_PLAY: bool = false;
}

/// The debugger's annotations of one program, by address.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Notes {
    pub(crate) names: BTreeMap<String, String>,
    pub(crate) comments: BTreeMap<String, String>,
    /// The condition of each breakpoint, which may be empty.
    pub(crate) breakpoints: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StoredNotes {
    /// The notes, keyed by the program's identity.
    pub(crate) programs: BTreeMap<String, Notes>,
}

impl Record for StoredNotes {
    const FILE: &str = "debugger.json";
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) text: String,
    /// True if play produced the answer, by hand or on autopilot. False if the solver revealed it.
    pub(crate) reached: bool,
}

impl Answer {
    /// Stores this answer in `kept`. A revealed answer never replaces a stored one.
    pub(crate) fn merge_into(self, kept: &mut Option<Self>) {
        if self.reached || kept.is_none() {
            *kept = Some(self);
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StoredAnswers {
    /// Part 1 and part 2, by the program's identity.
    pub(crate) programs: BTreeMap<String, [Option<Answer>; 2]>,
}

impl Record for StoredAnswers {
    const FILE: &str = "answers.json";
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::storage::{Score, Scores, Store};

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
                        let flip =
                            move |it: &mut Settings| _ = it.toggles.insert(name.clone(), true);
                        store.update(flip).unwrap();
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
        assert_eq!(
            store.read(),
            Ok(Settings { text_size: 20, volume: 3, toggles, ..Settings::default() })
        );
        assert_eq!(
            store.read(),
            Ok(RecentFiles { opened: vec!["bricks".into()], ..RecentFiles::default() })
        );
        assert_eq!(
            store.read::<Scores>().unwrap().programs["a"],
            [Score { points: 7, aided: true, pacing: Pacing::Original, win: None, game: None }]
        );
    }

    #[test]
    fn each_program_keeps_its_own_newest_lines_once() {
        let mut history = LineHistory::default();
        ["one", "two"].into_iter().for_each(|line| history.add("a", line));
        (0..600).for_each(|number| history.add("b", &number.to_string()));
        ["one", &"x".repeat(2000)].into_iter().for_each(|line| history.add("a", line));
        assert_eq!(history.clone().take("a"), ["two", "one"]);
        assert_eq!(history.clone().take("b")[0], "100");
        for program in 0..31 {
            history.add(&program.to_string(), "hi");
        }
        assert_eq!((history.take("a").len(), history.take("b").len()), (2, 0));
    }
}
