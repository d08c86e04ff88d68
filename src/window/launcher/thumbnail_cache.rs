//! The cards' thumbnails. Each is rendered in the background when its card first comes into view.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::card::Card;
use super::demo;
use crate::runtime::Store;
use crate::scene::paint::Sprite;
use crate::window::task_queue::TaskQueue;
use crate::window::thumbnail;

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

fn render(card: &Card, store: Store) -> Thumbnail {
    Some(thumbnail::of(&demo::play(card, store)?.game().view_of_device()))
}
