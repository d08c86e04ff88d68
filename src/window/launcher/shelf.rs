//! The launcher's cards, in order. The player's own come first.

use std::path::{Path, PathBuf};

use super::card::{Card, PuzzleFolder};
use crate::IS_BROWSER;
use crate::program::bundled::{self, Group};
use crate::runtime::printable_path;
use crate::runtime::records::RecentFiles;
use crate::window::shell::{Request, Shell};
use crate::window::task_queue::TaskQueue;

const GROUPS: [(Group, &str); 4] = [
    (Group::Game, "Games"),
    (Group::Puzzle, "Puzzles"),
    (Group::Watch, "Things to watch"),
    (Group::Example, "Examples"),
];

pub(super) struct ShelfRow<'a> {
    /// Only the first row of a section has a heading.
    pub(super) heading: Option<String>,
    pub(super) cards: Vec<&'a Card>,
}

enum ScanResult {
    /// The recent files, and the bundled programs.
    Others(Vec<Card>),
    Folder(PuzzleFolder),
}

/// A change to [`RecentFiles`] for a path. Making a series of them twice gives the same record.
type RecentChange = fn(&mut RecentFiles, PathBuf);

pub(super) struct Shelf {
    recent: RecentFiles,
    folder: PuzzleFolder,
    others: Vec<Card>,
    /// The folder being scanned. It replaces `folder` if it holds any puzzle.
    pending_folder: Option<PathBuf>,
    scanner: TaskQueue<ScanResult>,
    pending: usize,
}

impl Shelf {
    pub(super) fn new() -> Self {
        Self {
            recent: RecentFiles::default(),
            folder: PuzzleFolder::default(),
            others: bundled::ALL.iter().map(Card::of_bundled).collect(),
            pending_folder: None,
            scanner: TaskQueue::new(),
            pending: 0,
        }
    }

    /// Scans the data folder and the player's files again.
    pub(super) fn refresh(&mut self, shell: &mut Shell) {
        match shell.store.read::<RecentFiles>() {
            // A folder whose path is not Unicode is not stored.
            Ok(stored) => {
                // In a page, another tab erases the shelf that it replaces.
                let own = self.recent.folder.take().filter(|_| !IS_BROWSER);
                self.recent = RecentFiles { folder: own.or(stored.folder), ..stored }
            }
            Err(error) => shell.toasts.problem(error),
        }

        let (recent, store) = (self.recent.clone(), shell.store.clone());
        self.pending += 1;
        self.scanner.push(move || {
            let answers = store.read().unwrap_or_default();
            let files = recent.files().filter_map(|path| Card::of_recent(path, &store, &answers));
            let bundled_items = bundled::ALL.iter().map(|program| {
                let was_opened = recent.opened.iter().any(|entry| entry == Path::new(program.name));
                match was_opened || program.group.has_goal() {
                    true => Card::of_bundled_with_progress(program, &store),
                    false => Card::of_bundled(program),
                }
            });
            ScanResult::Others(files.chain(bundled_items).collect())
        });
        if let Some(folder) = self.recent.folder.clone().filter(|_| self.pending_folder.is_none()) {
            self.search(folder, shell);
        }
    }

    pub(super) fn open_folder(&mut self, folder: &Path, shell: &Shell) {
        let folder = dunce::simplified(&shell.store.files.resolve(folder)).to_owned();
        self.pending_folder = Some(folder.clone());
        self.search(folder, shell);
    }

    fn search(&mut self, folder: PathBuf, shell: &Shell) {
        let store = shell.store.clone();
        self.pending += 1;
        self.scanner.push(move || ScanResult::Folder(PuzzleFolder::search(folder, &store)));
    }

    pub(super) fn mark_opened(&mut self, entry: &Path, shell: &mut Shell) {
        self.change_recent(RecentFiles::add, entry.to_owned(), shell);
    }

    pub(super) fn remove(&mut self, target: &Path, shell: &mut Shell) {
        self.change_recent(RecentFiles::remove, target.to_owned(), shell);
        // An older file may now be among the most recent.
        self.refresh(shell);
    }

    fn change_recent(&mut self, change: RecentChange, path: PathBuf, shell: &mut Shell) {
        shell.requests.extend(path.has_root().then_some(Request::KeepFiles));
        change(&mut self.recent, path.clone());
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_some() {
            shell.store.update_in_background(move |recent| change(recent, path.clone()));
        }
    }

    /// The folder of the most recent file.
    pub(super) fn latest_folder(&self) -> Option<PathBuf> {
        let of_file = self.recent.files().next().and_then(|file| file.parent());
        of_file.or(self.recent.folder.as_deref()).map(Path::to_owned)
    }

    pub(super) fn pending_folder(&self) -> Option<&Path> {
        self.pending_folder.as_deref()
    }

    pub(super) fn is_scanning(&self) -> bool {
        self.pending > 0
    }

    /// Returns the notices of a folder that the player has just opened.
    pub(super) fn update(&mut self, shell: &mut Shell) -> Vec<String> {
        let mut notices = Vec::new();
        for result in self.scanner.take_results() {
            self.pending -= 1;
            match result {
                ScanResult::Others(cards) => self.others = cards,
                ScanResult::Folder(mut folder) if self.pending_folder() == Some(&folder.path) => {
                    self.pending_folder = None;
                    notices.append(&mut folder.notices);
                    self.set_folder(folder, shell);
                }
                ScanResult::Folder(folder) if self.recent.folder.as_ref() == Some(&folder.path) => {
                    self.folder = folder
                }
                ScanResult::Folder(_) => {}
            }
        }
        notices
    }

    fn set_folder(&mut self, folder: PuzzleFolder, shell: &mut Shell) {
        if folder.cards.is_empty() {
            let place = in_folder(&folder.path);
            shell.toasts.problem(format!("No puzzle input or challenge.bin was found{place}."));
            return self.refresh(shell);
        }
        self.change_recent(RecentFiles::set_folder, folder.path.clone(), shell);
        self.folder = folder;
    }

    pub(super) fn cards(&self) -> impl Iterator<Item = &Card> {
        self.folder.cards.iter().chain(&self.others)
    }

    pub(super) fn rows(&self, columns: usize) -> Vec<ShelfRow<'_>> {
        let others = |group| self.others.iter().filter(move |card| card.group == group);
        // The latest scan may be from before a card was removed.
        let files = others(None).filter(|card| {
            self.recent.opened.contains(&card.target)
                && self.puzzles().all(|puzzle| puzzle.target != card.target)
        });
        let own: [(String, Vec<&Card>); 2] = [
            (self.folder_heading(), self.puzzles().collect()),
            ("Your files".into(), files.collect()),
        ];
        let bundled_items =
            GROUPS.map(|(group, heading)| (heading.to_owned(), others(Some(group)).collect()));
        let mut rows = Vec::new();
        for (heading, cards) in own.into_iter().chain(bundled_items) {
            let mut heading = Some(heading);
            let row = |cards: &[_]| ShelfRow { heading: heading.take(), cards: cards.to_vec() };
            rows.extend(cards.chunks(columns).map(row));
        }
        rows
    }

    fn puzzles(&self) -> impl Iterator<Item = &Card> + Clone {
        self.folder.cards.iter().filter(|card| !self.recent.removed.contains(&card.target))
    }

    fn folder_heading(&self) -> String {
        let stars = self.puzzles().flat_map(|card| &card.stars);
        let (all, done) = (stars.clone().count(), stars.filter(|&&done| done).count());
        let path = &self.folder.path;
        let is_named = !printable_path(path).is_empty();
        let place = in_folder(path.file_name().filter(|_| is_named).map_or(path, Path::new));
        let tally = if all > 0 { format!("   ★ {done} of {all}") } else { String::new() };
        format!("Your puzzles{place}{tally}")
    }
}

/// Files that were picked together in a page are in no folder.
fn in_folder(path: &Path) -> String {
    let name = printable_path(path);
    if name.is_empty() { name } else { format!(" in {name}") }
}
