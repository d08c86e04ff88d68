//! Saves every few seconds of play, in the background so that a slow disk stalls no game.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::file_error::FileError;
use super::saves::{AutosaveVersion, Saves};
use super::store::Store;
use crate::runtime::game::Save;
use crate::runtime::time::{Time, Wake};

const INTERVAL: Duration = Duration::from_secs(4);
/// A large game is saved less often, so that saving takes a small share of a core.
const INTERVAL_PER_MEBIBYTE: Duration = Duration::from_millis(500);
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// The autosave file of one game, or `None` before its first write. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct AutosaveFile(Arc<Mutex<Option<AutosaveVersion>>>);

impl From<AutosaveVersion> for AutosaveFile {
    fn from(version: AutosaveVersion) -> Self {
        Self(Arc::new(Mutex::new(Some(version))))
    }
}

pub(crate) struct Autosaver {
    store: Store,
    due: Option<Time>,
    /// The writes in progress, oldest first.
    writes: Vec<Receiver<Result<(), FileError>>>,
    has_failed: bool,
}

impl Autosaver {
    pub(crate) fn new(store: Store) -> Self {
        Self { store, due: None, writes: Vec::new(), has_failed: false }
    }

    /// Starts a write. It creates no file for a game with no turns that has ended or not begun.
    pub(crate) fn write(&mut self, file: &AutosaveFile, save: Save) {
        let (store, file, (done, result)) = (self.store.clone(), file.clone(), mpsc::channel());
        self.writes.push(result);
        self.store.files.disk.in_background(Box::new(move || {
            let mut version = file.0.lock().unwrap_or_else(PoisonError::into_inner);
            if version.is_some()
                || save.is_worth_continuing()
                || save.amount_played().most_turns > 0
            {
                let written =
                    Saves::of(&store, &save.program).write_autosave(version.as_ref(), &save);
                _ = done.send(written.map(|written| *version = Some(written)));
            }
        }));
    }

    /// Whether an autosave is due. A failed write is retried even if the game has not changed.
    pub(crate) fn is_due(
        &mut self,
        now: Time,
        has_changed: bool,
        footprint: impl FnOnce() -> usize,
    ) -> bool {
        let first_due = || now + INTERVAL.max(INTERVAL_PER_MEBIBYTE * (footprint() >> 20) as u32);
        self.due = (has_changed || self.has_failed).then(|| self.due.unwrap_or_else(first_due));
        self.due.take_if(|due| now >= *due && self.writes.is_empty()).is_some()
    }

    pub(crate) fn wake(&self, now: Time) -> Wake {
        let check = (!self.writes.is_empty()).then(|| now + POLL_INTERVAL);
        check.or(self.due).map_or(Wake::OnCommand, Wake::At)
    }

    /// Whether the latest write failed, so that the game is still to be saved.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Collects the finished writes. Of consecutive failures, only the first is returned.
    pub(crate) fn take_failure(&mut self) -> Option<FileError> {
        let mut failure = None;
        self.writes.retain(|write| match write.try_recv() {
            Ok(result) => {
                let had_failed = std::mem::replace(&mut self.has_failed, result.is_err());
                failure = failure.take().or(result.err().filter(|_| !had_failed));
                false
            }
            Err(error) => error == TryRecvError::Empty,
        });
        failure
    }

    /// Waits for all writes, and returns the last failure.
    pub(crate) fn finish(self) -> Option<FileError> {
        self.writes.into_iter().filter_map(|write| write.recv().ok()?.err()).last()
    }
}
