//! The first screen: a shelf of picture cards, with the player's own programs at the top.

mod card;
mod demo;
mod draw;
mod preview;
mod shelf;
mod shelf_scroll;
mod thumbnail_cache;

use std::path::{Path, PathBuf};

use super::action::Action;
use super::event::{Event, Key, ScrollArea};
use super::shell::Shell;
use crate::IS_BROWSER;
use crate::scene::paint::Point;
use card::Card;
use preview::Preview;
use shelf::{Shelf, ShelfRow};
use shelf_scroll::ShelfScroll;
use thumbnail_cache::ThumbnailCache;

const POINTS_PER_NOTCH: f32 = 90.0;
/// A press that moves no further than this is a click.
const DRAG_THRESHOLD: f32 = 8.0;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Selection {
    /// The button above the shelf.
    Open,
    /// Whichever card comes first, since the player's own are inserted at the top a moment after
    /// the rest.
    First,
    /// The card with this target.
    Card(PathBuf),
}

pub(super) struct Launcher {
    shelf: Shelf,
    thumbnail_cache: ThumbnailCache,
    preview: Preview,
    selected: Selection,
    /// The number of columns in the latest frame.
    columns: usize,
    scroll: ShelfScroll,
    /// The keyboard was used last, so the selection is kept in view.
    reveal_selection: bool,
    drag: Option<ShelfDrag>,
}

/// A mouse button that is down on the shelf.
struct ShelfDrag {
    from: Point,
    scroll_position: f32,
    has_moved: bool,
    /// What a release does, unless the pointer has moved.
    click: Action,
}

impl Launcher {
    pub(super) fn new() -> Self {
        Self {
            shelf: Shelf::new(),
            thumbnail_cache: ThumbnailCache::new(),
            preview: Preview::new(),
            selected: Selection::First,
            columns: 1,
            scroll: ShelfScroll::new(),
            reveal_selection: false,
            drag: None,
        }
    }

    /// Called when the launcher comes into view.
    pub(super) fn refresh(&mut self, shell: &mut Shell) {
        self.reveal_selection = true;
        self.shelf.refresh(shell);
    }

    pub(super) fn open_folder(&mut self, folder: &Path, shell: &Shell) {
        (self.selected, self.reveal_selection) = (Selection::First, true);
        self.shelf.open_folder(folder, shell);
    }

    pub(super) fn mark_opened(&mut self, entry: &Path, shell: &mut Shell) {
        if self
            .shelf
            .cards()
            .any(|card| card.target == entry && card.group.is_none() && card.day.is_none())
        {
            self.thumbnail_cache.invalidate(entry);
        }
        self.shelf.mark_opened(entry, shell);
        self.preview.select(None);
        self.selected = Selection::Card(entry.to_owned());
    }

    pub(super) fn remove_card(&mut self, target: &Path, shell: &mut Shell) {
        let rows = self.shelf.rows(1);
        let Some(row) = rows.iter().position(|row| row.cards[0].target == target) else { return };
        let title = &rows[row].cards[0].title;
        shell.toasts.notice(match IS_BROWSER {
            true => format!("Removed {title} from this browser. Its saves are kept."),
            false => format!("Removed the card for {title}. Its file and saves are kept."),
        });
        if self.selected.position_in(&rows) == Some((row, 0))
            && let Some(next) = rows.get(row + 1)
        {
            self.selected = Selection::Card(next.cards[0].target.clone());
        }
        self.shelf.remove(target, shell);
    }

    pub(super) fn latest_folder(&self) -> Option<PathBuf> {
        self.shelf.latest_folder()
    }

    pub(super) fn press(&mut self, from: Point, click: Action) {
        let scroll_position = self.scroll.position;
        self.drag = Some(ShelfDrag { from, scroll_position, has_moved: false, click });
        self.reveal_selection = false;
    }

    /// Follows the pointer. Returns an action if the event ends a click on the shelf.
    pub(super) fn track_input(&mut self, event: &Event) -> Option<Action> {
        match *event {
            Event::Move(to) => {
                // The footer now describes what the pointer is over.
                self.reveal_selection = false;
                let drag = self.drag.as_mut()?;
                drag.has_moved |= (to - drag.from).length() > DRAG_THRESHOLD;
                if drag.has_moved {
                    self.scroll.jump_to(drag.scroll_position + drag.from.y - to.y);
                }
            }
            Event::Release => return Some(self.drag.take().filter(|drag| !drag.has_moved)?.click),
            Event::FocusLost => self.drag = None,
            _ => {}
        }
        None
    }

    /// Returns the notices of a folder that the player has just opened.
    pub(super) fn update(&mut self, shell: &mut Shell) -> Vec<String> {
        self.thumbnail_cache.update();
        self.preview.update(&shell.store);
        self.shelf.update(shell)
    }

    pub(super) fn is_animating(&self) -> bool {
        self.scroll.is_moving()
            || self.shelf.is_scanning()
            || self.thumbnail_cache.is_rendering()
            || self.preview.is_active()
    }

    pub(super) fn handle(&mut self, event: &Event) -> Option<Action> {
        let rows = self.shelf.rows(self.columns);
        let place = self.selected.position_in(&rows);
        let card = place.map(|(row, column)| rows[row].cards[column]);
        let launch = |afresh| Some(card?.launch(afresh));
        match *event {
            Event::Wheel(notches) => {
                self.reveal_selection = false;
                self.scroll.ease_by(-notches * POINTS_PER_NOTCH);
            }
            Event::Swipe { by, .. } => {
                self.reveal_selection = false;
                self.scroll.jump_to(self.scroll.position - by.y);
            }
            Event::ScrollTo(ScrollArea::Shelf, position) => {
                self.reveal_selection = false;
                self.scroll.jump_to(position);
            }
            Event::Text { character: 'n' | 'N', .. } => return launch(true),
            // A held key would go on to remove every card.
            Event::Key { repeat: false, .. }
                if matches!(event.key()?, Key::Delete | Key::Backspace) =>
            {
                return card?.removal();
            }
            _ if event.key()? == Key::Enter => return launch(false).or(Some(Action::Open)),
            _ => {
                self.selected = move_selection(&rows, place, event.key()?)?;
                self.reveal_selection = true;
            }
        }
        Some(Action::Nothing)
    }

    /// Each card's title and stars, in order, once every scan has finished.
    #[cfg(test)]
    pub(super) fn contents(&self) -> Option<Vec<(&str, &[bool])>> {
        let cards = self.shelf.rows(1).into_iter().flat_map(|row| row.cards);
        (!self.shelf.is_scanning())
            .then(|| cards.map(|card| (&*card.title, &*card.stars)).collect())
    }
}

impl Selection {
    /// A row and a column, or `None` for the button.
    fn position_in(&self, rows: &[ShelfRow]) -> Option<(usize, usize)> {
        let target = match self {
            Self::Open => return None,
            Self::First => None,
            Self::Card(target) => Some(target),
        };
        let column =
            |row: &ShelfRow| row.cards.iter().position(|card| Some(&card.target) == target);
        let found = rows.iter().enumerate().find_map(|(index, row)| Some((index, column(row)?)));
        Some(found.unwrap_or_default())
    }
}

impl Card {
    fn launch(&self, afresh: bool) -> Action {
        Action::Launch { target: self.target.clone(), afresh }
    }

    /// Only the player's own cards can be removed.
    fn removal(&self) -> Option<Action> {
        self.group.is_none().then(|| Action::RemoveCard(self.target.clone()))
    }
}

/// The selection after a key, or `None` if that key does not move it.
fn move_selection(rows: &[ShelfRow], place: Option<(usize, usize)>, key: Key) -> Option<Selection> {
    let last = rows.len() - 1;
    let (row, column) = match (key, place) {
        (Key::Home | Key::PageUp, _) | (Key::Down, None) => (0, 0),
        (Key::End | Key::PageDown, _) => (last, usize::MAX),
        (Key::Up, Some((0, _))) => return Some(Selection::Open),
        (Key::Up, Some((row, column))) => (row - 1, column),
        (Key::Down, Some((row, column))) => (last.min(row + 1), column),
        (Key::Left, Some((row @ 1.., 0))) => (row - 1, usize::MAX),
        (Key::Left, Some((row, column))) => (row, column.saturating_sub(1)),
        (Key::Right, Some((row, column))) if row < last && column + 1 == rows[row].cards.len() => {
            (row + 1, 0)
        }
        (Key::Right, Some((row, column))) => (row, column + 1),
        _ => return None,
    };
    let cards = &rows[row].cards;
    Some(Selection::Card(cards[column.min(cards.len() - 1)].target.clone()))
}
