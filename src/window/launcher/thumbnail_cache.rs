//! The cards' thumbnails. Each is rendered in the background when its card first comes into view.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::card::Card;
use crate::device::DeviceKind;
use crate::program::bundled::{self, Bundled, Demo};
use crate::runtime::open::open;
use crate::runtime::{Game, Input, Origin, Session, Setup, Store, play_through};
use crate::scene::paint::Sprite;
use crate::window::task_queue::TaskQueue;
use crate::window::thumbnail;

/// How long one of the player's own programs runs for its thumbnail.
const DEFAULT_TICKS: u64 = 300;
const MAX_WORK: u64 = 3_000_000;

type Thumbnail = Option<Arc<Sprite>>;

pub(super) struct ThumbnailCache {
    /// Has an entry for every thumbnail that has been requested.
    thumbnails: BTreeMap<PathBuf, Thumbnail>,
    pending: usize,
    renderer: TaskQueue<(PathBuf, Thumbnail)>,
}

impl ThumbnailCache {
    pub(super) fn new() -> Self {
        Self { thumbnails: BTreeMap::new(), pending: 0, renderer: TaskQueue::new() }
    }

    /// Requests the thumbnail if need be. Returns `None` until it is rendered.
    pub(super) fn get(&mut self, card: &Card, store: &Store) -> Thumbnail {
        let request = || {
            let (card, store) = (card.clone(), store.clone());
            self.pending += 1;
            self.renderer.push(move || (card.target.clone(), render(&card, store)));
            None
        };
        self.thumbnails.entry(card.target.clone()).or_insert_with(request).clone()
    }

    /// Drops the thumbnail of a file that may have changed.
    pub(super) fn invalidate(&mut self, target: &Path) {
        self.thumbnails.remove(target);
    }

    pub(super) fn update(&mut self) {
        let finished = self.renderer.take_results();
        self.pending -= finished.len();
        self.thumbnails.extend(finished);
    }

    pub(super) fn is_rendering(&self) -> bool {
        self.pending > 0
    }
}

/// Renders the program after it has run for a while.
fn render(card: &Card, store: Store) -> Thumbnail {
    let session = match card.target.to_str().and_then(bundled::find) {
        Some(program) => run_demo(program, store)?,
        None => run_briefly(card, store)?,
    };
    Some(thumbnail::of(&session.game().view_of_device()))
}

fn run_demo(program: &Bundled, store: Store) -> Option<Session> {
    let game =
        Game::new(program.load().ok()?, Setup::default(), DeviceKind::from_name(program.device)?);
    let (mut session, Demo { lines, ticks }) = (Session::new(game.ok()?, store), program.demo);
    play_through(&mut session, lines.is_empty(), lines, ticks);
    Some(session)
}

/// A saved game is not run.
fn run_briefly(card: &Card, store: Store) -> Option<Session> {
    let opened = open(&store.files, &card.target).ok()?;
    let (is_save, mut session) = (opened.is_save(), Session::new(opened.finish().ok()?, store));
    if let Some(day) = card.day {
        _ = session.try_handle(Input::Autopilot(true), Origin::Terminal);
        session.run(day.ticks_for_cover, MAX_WORK);
    } else if !is_save {
        // A run stops at its first output if that may change the guess at the peripheral.
        session.run(1, MAX_WORK);
        session.run(DEFAULT_TICKS, MAX_WORK);
    }
    Some(session)
}
