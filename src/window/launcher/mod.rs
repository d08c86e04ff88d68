//! The first screen: the bundled programs on a shelf, and the player's own files above it.

mod demo;
mod draw;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::action::Action;
use super::background::Background;
use super::event::{Event, Key};
use super::shell::Shell;
use crate::program::bundled;
use crate::runtime::records::Recent;
use crate::scene::paint::Sprite;

/// One thing that can be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spot {
    /// An index into the bundled programs.
    Shelf(usize),
    Open,
    Recent(usize),
}

impl Spot {
    /// Counts through the shelf, and then along the row of files.
    fn index(self) -> usize {
        match self {
            Self::Shelf(index) => index,
            Self::Open => bundled::ALL.len(),
            Self::Recent(index) => bundled::ALL.len() + 1 + index,
        }
    }

    fn at(index: usize) -> Self {
        match index.checked_sub(bundled::ALL.len()) {
            None => Self::Shelf(index),
            Some(0) => Self::Open,
            Some(past) => Self::Recent(past - 1),
        }
    }
}

/// What the background thread finds out.
enum Finding {
    Cover(Option<Arc<Sprite>>),
    InProgress(Option<PathBuf>),
}

pub(super) struct Launcher {
    selected: Spot,
    recent: Vec<PathBuf>,
    /// In the shelf's order, as far as they are made.
    covers: Vec<Option<Arc<Sprite>>>,
    covers_ordered: usize,
    /// The targets that have an autosave to continue.
    in_progress: Vec<PathBuf>,
    finder: Background<Finding>,
    /// As last drawn.
    columns: usize,
    recent_shown: usize,
    /// In rows: where the shelf is heading, and where it is.
    scroll_goal: f32,
    scroll: f32,
    /// The keyboard was used last, so the selection is kept in view.
    reveal_selection: bool,
    last_drawn: Instant,
}

impl Launcher {
    pub(super) fn new() -> Self {
        Self {
            selected: Spot::Shelf(0),
            recent: Vec::new(),
            covers: Vec::new(),
            covers_ordered: 0,
            in_progress: Vec::new(),
            finder: Background::new(),
            columns: 1,
            recent_shown: 0,
            scroll_goal: 0.0,
            scroll: 0.0,
            reveal_selection: false,
            last_drawn: Instant::now(),
        }
    }

    /// Looks again at the data folder, on coming into view.
    pub(super) fn refresh(&mut self, shell: &mut Shell) {
        let stored: Recent =
            shell.store.read().inspect_err(|error| shell.toasts.problem(error)).unwrap_or_default();
        let older: Vec<PathBuf> =
            stored.files().filter(|path| !self.recent.contains(path)).cloned().collect();
        self.recent.extend(older);
        self.recent.retain(|path| path.is_file());
        if let Spot::Recent(_) = self.selected {
            self.selected = if self.recent.is_empty() { Spot::Open } else { Spot::Recent(0) };
        }
        self.reveal_selection = true;
        self.in_progress.clear();
        let played = stored.opened.iter().filter(|entry| !entry.is_absolute());
        for target in played.chain(&self.recent).cloned() {
            let store = shell.store.clone();
            self.finder.start(move || {
                Finding::InProgress(demo::is_in_progress(&target, &store).then_some(target))
            });
        }
        for program in &bundled::ALL[self.covers_ordered..] {
            self.finder.start(|| Finding::Cover(demo::cover(program)));
        }
        self.covers_ordered = bundled::ALL.len();
    }

    pub(super) fn note_opened(&mut self, entry: &Path) {
        if entry.is_absolute() {
            self.recent.retain(|path| path != entry);
            self.recent.insert(0, entry.to_owned());
        }
        let on_shelf = bundled::ALL.iter().position(|program| entry == Path::new(program.name));
        self.selected = on_shelf.map_or(Spot::Recent(0), Spot::Shelf);
    }

    /// Where the player last found a file.
    pub(super) fn latest_folder(&self) -> Option<PathBuf> {
        Some(self.recent.first()?.parent()?.to_owned())
    }

    /// The pointer has moved, so the footer describes what it is over.
    pub(super) fn heed_pointer(&mut self) {
        self.reveal_selection = false;
    }

    pub(super) fn update(&mut self) {
        for finding in self.finder.finished() {
            match finding {
                Finding::Cover(cover) => self.covers.push(cover),
                Finding::InProgress(target) => self.in_progress.extend(target),
            }
        }
    }

    pub(super) fn is_lively(&self) -> bool {
        self.scroll != self.scroll_goal || self.covers.len() < self.covers_ordered
    }

    pub(super) fn handle(&mut self, event: &Event) -> Option<Action> {
        if let Event::Wheel(notches) = event {
            self.reveal_selection = false;
            self.scroll_goal -= notches / 2.0;
        }
        let (last, columns) = (bundled::ALL.len() - 1, self.columns);
        let last_in_top_row = Spot::Open.index() + self.recent_shown;
        self.selected = match (event.key()?, self.selected) {
            (Key::Enter, spot) => return self.choose(spot.index()),
            (Key::Char('n'), spot) => {
                return Some(Action::Launch { target: self.target(spot)?, afresh: true });
            }
            (Key::Left, Spot::Shelf(index)) => Spot::Shelf(index.saturating_sub(1)),
            (Key::Right, Spot::Shelf(index)) => Spot::Shelf((index + 1).min(last)),
            (Key::Up, Spot::Shelf(index)) => {
                index.checked_sub(columns).map_or(Spot::Open, Spot::Shelf)
            }
            (Key::Down, Spot::Shelf(index)) if index / columns < last / columns => {
                Spot::Shelf((index + columns).min(last))
            }
            (Key::Left, spot) => Spot::at((spot.index() - 1).max(Spot::Open.index())),
            (Key::Right, spot) => Spot::at((spot.index() + 1).min(last_in_top_row)),
            (Key::Down, Spot::Open | Spot::Recent(_)) | (Key::Home | Key::PageUp, _) => {
                Spot::Shelf(0)
            }
            (Key::End | Key::PageDown, _) => Spot::Shelf(last),
            _ => return None,
        };
        self.reveal_selection = true;
        Some(Action::Nothing)
    }

    pub(super) fn choose(&mut self, index: usize) -> Option<Action> {
        self.selected = Spot::at(index);
        Some(
            self.target(self.selected)
                .map_or(Action::Open, |target| Action::Launch { target, afresh: false }),
        )
    }

    fn target(&self, spot: Spot) -> Option<PathBuf> {
        match spot {
            Spot::Shelf(index) => bundled::ALL.get(index).map(|program| program.name.into()),
            Spot::Open => None,
            Spot::Recent(index) => self.recent.get(index).cloned(),
        }
    }

    fn is_in_progress(&self, spot: Spot) -> bool {
        self.target(spot).is_some_and(|target| self.in_progress.contains(&target))
    }
}
