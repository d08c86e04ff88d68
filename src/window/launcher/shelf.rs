//! Which cards there are, and in what order: the player's own first.

use std::path::{Path, PathBuf};

use super::card::{Card, Folder};
use crate::program::bundled::{self, Group};
use crate::runtime::printable_path;
use crate::runtime::records::RecentFiles;
use crate::window::background::Background;
use crate::window::shell::Shell;

const GROUPS: [(Group, &str); 3] =
    [(Group::Game, "Games"), (Group::Watch, "Things to watch"), (Group::Example, "Examples")];

/// As many cards as stand side by side.
pub(super) struct Row<'a> {
    /// The first row of a section has one.
    pub(super) heading: Option<String>,
    pub(super) cards: Vec<&'a Card>,
}

/// What the background thread finds out.
enum Finding {
    /// The recent files, and the bundled programs.
    Others(Vec<Card>),
    Folder(Folder),
}

pub(super) struct Shelf {
    /// It may be ahead of its file, which is written behind the player's back.
    recent: RecentFiles,
    folder: Folder,
    others: Vec<Card>,
    /// A folder that takes the present one's place if it proves to hold any puzzle.
    sought: Option<PathBuf>,
    finder: Background<Finding>,
    awaited: usize,
}

impl Shelf {
    pub(super) fn new() -> Self {
        Self {
            recent: RecentFiles::default(),
            folder: Folder::default(),
            others: bundled::ALL.iter().map(Card::of_bundled).collect(),
            sought: None,
            finder: Background::new(),
            awaited: 0,
        }
    }

    /// Looks again at the data folder and the player's files.
    pub(super) fn refresh(&mut self, shell: &mut Shell) {
        let mut stored: RecentFiles =
            shell.store.read().inspect_err(|error| shell.toasts.problem(error)).unwrap_or_default();
        self.recent.opened.drain(..).rev().for_each(|entry| stored.add(entry));
        self.recent = RecentFiles { folder: self.recent.folder.take().or(stored.folder), ..stored };

        let (recent, store) = (self.recent.clone(), shell.store.clone());
        self.awaited += 1;
        self.finder.start(move || {
            let answers = store.read().unwrap_or_default();
            let files = recent.files().filter_map(|path| Card::of_recent(path, &store, &answers));
            let ours = bundled::ALL.iter().map(|program| {
                let was_opened = recent.opened.iter().any(|entry| entry == Path::new(program.name));
                match was_opened || program.group == Group::Game {
                    true => Card::of_played(program, &store),
                    false => Card::of_bundled(program),
                }
            });
            Finding::Others(files.chain(ours).collect())
        });
        if let Some(folder) = self.recent.folder.clone().filter(|_| self.sought.is_none()) {
            self.search(folder, shell);
        }
    }

    pub(super) fn open_folder(&mut self, folder: &Path, shell: &Shell) {
        let folder = dunce::simplified(&shell.store.files.resolve(folder)).to_owned();
        self.sought = Some(folder.clone());
        self.search(folder, shell);
    }

    fn search(&mut self, folder: PathBuf, shell: &Shell) {
        let store = shell.store.clone();
        self.awaited += 1;
        self.finder.start(move || Finding::Folder(Folder::search(folder, &store)));
    }

    pub(super) fn note_opened(&mut self, entry: &Path) {
        self.recent.add(entry.to_owned());
    }

    /// Where the player last found a file.
    pub(super) fn latest_folder(&self) -> Option<PathBuf> {
        let of_file = self.recent.files().next().and_then(|file| file.parent());
        of_file.or(self.recent.folder.as_deref()).map(Path::to_owned)
    }

    pub(super) fn sought(&self) -> Option<&Path> {
        self.sought.as_deref()
    }

    pub(super) fn is_looking(&self) -> bool {
        self.awaited > 0
    }

    /// Gives the notices of a folder that the player has just opened.
    pub(super) fn update(&mut self, shell: &mut Shell) -> Vec<String> {
        let mut notices = Vec::new();
        for finding in self.finder.finished() {
            self.awaited -= 1;
            match finding {
                Finding::Others(cards) => self.others = cards,
                Finding::Folder(mut folder) if self.sought() == Some(&folder.path) => {
                    self.sought = None;
                    notices.append(&mut folder.notices);
                    self.adopt(folder, shell);
                }
                Finding::Folder(folder) if self.recent.folder.as_ref() == Some(&folder.path) => {
                    self.folder = folder
                }
                Finding::Folder(_) => {}
            }
        }
        notices
    }

    fn adopt(&mut self, folder: Folder, shell: &mut Shell) {
        if folder.cards.is_empty() {
            let name = printable_path(&folder.path);
            shell.toasts.problem(format!("No puzzle input or challenge.bin was found in {name}."));
            return self.refresh(shell);
        }
        let path = folder.path.clone();
        (self.recent.folder, self.folder) = (Some(path.clone()), folder);
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_some() {
            shell.update_record(|recent: &mut RecentFiles| recent.folder = Some(path));
        }
    }

    pub(super) fn cards(&self) -> impl Iterator<Item = &Card> {
        self.folder.cards.iter().chain(&self.others)
    }

    pub(super) fn rows(&self, columns: usize) -> Vec<Row<'_>> {
        let puzzles = &self.folder.cards;
        let is_new = |card: &Card| puzzles.iter().all(|puzzle| puzzle.target != card.target);
        let others =
            |group| self.others.iter().filter(|card| card.group == group && is_new(card)).collect();
        let own: [(String, Vec<&Card>); 2] = [
            (self.folder_heading(), puzzles.iter().collect()),
            ("Your files".into(), others(None)),
        ];
        let ours = GROUPS.map(|(group, heading)| (heading.to_owned(), others(Some(group))));
        let mut rows = Vec::new();
        for (heading, cards) in own.into_iter().chain(ours) {
            let mut heading = Some(heading);
            let row = |cards: &[_]| Row { heading: heading.take(), cards: cards.to_vec() };
            rows.extend(cards.chunks(columns).map(row));
        }
        rows
    }

    fn folder_heading(&self) -> String {
        let stars = self.folder.cards.iter().flat_map(|card| &card.stars);
        let (all, done) = (stars.clone().count(), stars.filter(|&&done| done).count());
        let path = &self.folder.path;
        let name = printable_path(path.file_name().map_or(path.as_path(), Path::new));
        let tally = if all > 0 { format!("   ★ {done} of {all}") } else { String::new() };
        format!("Your puzzles in {name}{tally}")
    }
}
