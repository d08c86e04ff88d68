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
const REST_PER_MEBIBYTE: Duration = Duration::from_millis(500);
const CHECK_ON_WRITER: Duration = Duration::from_millis(100);

/// Where one game is autosaved, once it has been. Clones stand for the same file.
#[derive(Clone, Default)]
pub(crate) struct AutosaveFile(Arc<Mutex<Option<AutosaveVersion>>>);

impl From<AutosaveVersion> for AutosaveFile {
    fn from(claim: AutosaveVersion) -> Self {
        Self(Arc::new(Mutex::new(Some(claim))))
    }
}

pub(crate) struct Autosaver {
    store: Store,
    due: Option<Time>,
    /// Oldest first.
    writes: Vec<Receiver<Result<(), FileError>>>,
    has_failed: bool,
}

impl Autosaver {
    pub(crate) fn new(store: Store) -> Self {
        Self { store, due: None, writes: Vec::new(), has_failed: false }
    }

    /// A game that nobody has played, and that has ended or not begun, is given no file.
    pub(crate) fn write(&mut self, file: &AutosaveFile, save: Save) {
        let (store, file, (done, result)) = (self.store.clone(), file.clone(), mpsc::channel());
        self.writes.push(result);
        self.store.files.disk.in_background(Box::new(move || {
            let mut claim = file.0.lock().unwrap_or_else(PoisonError::into_inner);
            if claim.is_some() || save.is_worth_continuing() || save.amount_played().most_turns > 0
            {
                let written =
                    Saves::of(&store, &save.program).write_autosave(claim.as_ref(), &save);
                _ = done.send(written.map(|written| *claim = Some(written)));
            }
        }));
    }

    /// Whether it is time to save a game of that many bytes. One whose last save failed is tried again.
    pub(crate) fn is_due(
        &mut self,
        now: Time,
        has_changed: bool,
        footprint: impl FnOnce() -> usize,
    ) -> bool {
        let first_due = || now + INTERVAL.max(REST_PER_MEBIBYTE * (footprint() >> 20) as u32);
        self.due = (has_changed || self.has_failed).then(|| self.due.unwrap_or_else(first_due));
        self.due.take_if(|due| now >= *due && self.writes.is_empty()).is_some()
    }

    pub(crate) fn wake(&self, now: Time) -> Wake {
        let check = (!self.writes.is_empty()).then(|| now + CHECK_ON_WRITER);
        check.or(self.due).map_or(Wake::OnCommand, Wake::At)
    }

    /// Whether the latest write failed, so that the game is still to be saved.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Takes note of the writes that have ended. Of several failures in a row, only the first is given.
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

    /// Waits until all is on disk.
    pub(crate) fn finish(self) -> Option<FileError> {
        self.writes.into_iter().filter_map(|write| write.recv().ok()?.err()).last()
    }
}
