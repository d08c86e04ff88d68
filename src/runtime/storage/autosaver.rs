//! Saves every few seconds of play, in the background so that a slow disk stalls no game.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::Duration;

use super::autosave_file::{AutosaveFile, AutosaveRequest};
use super::saves::Saves;
use super::store::Store;
use crate::runtime::time::{Time, Wake};

const INTERVAL: Duration = Duration::from_secs(4);
/// A large game is saved less often, so that saving takes a small share of a core.
const INTERVAL_PER_MEBIBYTE: Duration = Duration::from_millis(500);
const POLL_INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Autosaver {
    pub(crate) store: Store,
    due: Option<Time>,
    /// The writes in progress, oldest first. Each gives the result of [`Saves::autosave`].
    writes: Vec<Receiver<bool>>,
}

impl Autosaver {
    pub(crate) fn new(store: Store) -> Self {
        Self { store, due: None, writes: Vec::new() }
    }

    pub(crate) fn start(&mut self, file: &AutosaveFile, request: AutosaveRequest) {
        let (saves, file) = (Saves::of(&self.store, &request.save.program), file.clone());
        let (done, result) = mpsc::channel();
        self.writes.push(result);
        let task = move || _ = done.send(saves.autosave(&file, request));
        self.store.files.disk.in_background(Box::new(task));
    }

    pub(crate) fn is_due(
        &mut self,
        now: Time,
        has_changed: bool,
        footprint: impl FnOnce() -> usize,
    ) -> bool {
        let first_due = || now + INTERVAL.max(INTERVAL_PER_MEBIBYTE * (footprint() >> 20) as u32);
        self.due = has_changed.then(|| self.due.unwrap_or_else(first_due));
        self.due.take_if(|due| now >= *due && self.writes.is_empty()).is_some()
    }

    pub(crate) fn wake(&self, now: Time) -> Wake {
        let check = (!self.writes.is_empty()).then(|| now + POLL_INTERVAL);
        check.or(self.due).map_or(Wake::OnCommand, Wake::At)
    }

    /// Collects the finished writes. Returns whether one found that another window had played its game
    /// on.
    pub(crate) fn take_conflict(&mut self) -> bool {
        let mut has_conflict = false;
        self.writes.retain(|write| {
            let result = write.try_recv();
            has_conflict |= result == Ok(true);
            result == Err(TryRecvError::Empty)
        });
        has_conflict
    }
}
