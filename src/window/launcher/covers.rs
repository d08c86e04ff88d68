//! The cards' pictures, each made on another thread when its card first comes into view.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::card::Card;
use crate::device::DeviceKind;
use crate::program::bundled::{self, Bundled, Demo};
use crate::runtime::open::open;
use crate::runtime::{Game, Input, Origin, Session, Setup, Store, play_through};
use crate::scene::paint::Sprite;
use crate::window::background::Background;
use crate::window::cover;

/// How long one of the player's own programs runs for its picture.
const USUAL_TICKS: u64 = 300;
const MOST_WORK: u64 = 3_000_000;

type Picture = Option<Arc<Sprite>>;

pub(super) struct Covers {
    /// All that have been ordered.
    pictures: BTreeMap<PathBuf, Picture>,
    awaited: usize,
    painter: Background<(PathBuf, Picture)>,
}

impl Covers {
    pub(super) fn new() -> Self {
        Self { pictures: BTreeMap::new(), awaited: 0, painter: Background::new() }
    }

    /// `None` until it is made.
    pub(super) fn of(&mut self, card: &Card, store: &Store) -> Picture {
        let order = || {
            let (card, store) = (card.clone(), store.clone());
            self.awaited += 1;
            self.painter.start(move || (card.target.clone(), paint(&card, store)));
            None
        };
        self.pictures.entry(card.target.clone()).or_insert_with(order).clone()
    }

    /// For a file that may have changed.
    pub(super) fn forget(&mut self, target: &Path) {
        self.pictures.remove(target);
    }

    pub(super) fn update(&mut self) {
        let finished = self.painter.finished();
        self.awaited -= finished.len();
        self.pictures.extend(finished);
    }

    pub(super) fn are_awaited(&self) -> bool {
        self.awaited > 0
    }
}

/// A picture of the program after it has played itself for a while.
fn paint(card: &Card, store: Store) -> Picture {
    let session = match card.target.to_str().and_then(bundled::find) {
        Some(program) => demonstrate(program, store)?,
        None => try_out(card, store)?,
    };
    Some(cover::of(&session.game().view_of_device()))
}

fn demonstrate(program: &Bundled, store: Store) -> Option<Session> {
    let game =
        Game::new(program.load().ok()?, Setup::default(), DeviceKind::from_name(program.device)?);
    let (mut session, Demo { lines, ticks }) = (Session::new(game.ok()?, store), program.demo);
    play_through(&mut session, lines.is_empty(), lines, ticks);
    Some(session)
}

/// A saved game is shown as it stands.
fn try_out(card: &Card, store: Store) -> Option<Session> {
    let opened = open(&store.files, &card.target).ok()?;
    let (is_save, mut session) = (opened.is_save(), Session::new(opened.finish().ok()?, store));
    if let Some(day) = card.day {
        _ = session.try_handle(Input::Autopilot(true), Origin::Terminal);
        session.run(day.ticks_for_cover, MOST_WORK);
    } else if !is_save {
        // A run stops at its first output if that may change the guess at the peripheral.
        session.run(1, MOST_WORK);
        session.run(USUAL_TICKS, MOST_WORK);
    }
    Some(session)
}
