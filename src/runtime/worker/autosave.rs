//! Saves every few seconds of play, on a thread of its own so that a slow disk stalls no game.

use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::program::Program;
use crate::runtime::Session;
use crate::runtime::files::{self, FileError};

const INTERVAL: Duration = Duration::from_secs(4);
/// A large game is saved less often, so that saving takes no more than this share of a core.
const REST_PER_WRITE: u32 = 20;

pub(super) struct Autosave {
    /// The file that this game has claimed, and the program that it is for.
    target: Option<(PathBuf, Program)>,
    changed: bool,
    due: Instant,
    writing: Option<JoinHandle<(Result<(), FileError>, Duration)>>,
    complained: bool,
}

impl Autosave {
    /// `continued` is the autosave that the game was resumed from, if any.
    pub(super) fn new(session: &Session, continued: Option<PathBuf>) -> Self {
        let target = continued.map(|path| (path, session.game.program.clone()));
        Self {
            target,
            changed: false,
            due: Instant::now() + INTERVAL,
            writing: None,
            complained: false,
        }
    }

    pub(super) fn note_change(&mut self) {
        self.changed = true;
    }

    /// Leaves the file as it is until the game changes again.
    pub(super) fn distrust_present(&mut self) {
        self.changed = false;
    }

    /// How long until [`Self::poll`] has something to do.
    pub(super) fn wait(&self, now: Instant) -> Option<Duration> {
        const CHECK_ON_WRITER: Duration = Duration::from_millis(100);
        match self.writing {
            Some(_) => Some(CHECK_ON_WRITER),
            None => self.changed.then(|| self.due.saturating_duration_since(now)),
        }
    }

    pub(super) fn poll(&mut self, session: &mut Session, now: Instant) {
        if self.writing.as_ref().is_some_and(JoinHandle::is_finished) {
            self.join(session);
        }
        if self.writing.is_none() && now >= self.due {
            self.start(session);
        }
    }

    /// Saves now, and waits until it is on disk.
    pub(super) fn finish(&mut self, session: &mut Session) {
        self.join(session);
        self.complained = false;
        self.start(session);
        self.join(session);
    }

    fn start(&mut self, session: &Session) {
        if !std::mem::take(&mut self.changed) {
            return;
        }
        self.due = Instant::now() + INTERVAL;
        let save = session.game.to_autosave();
        self.target.take_if(|(_, program)| program.words() != save.program.words());
        if self.target.is_none() && save.is_worth_continuing() {
            self.target =
                Some((session.store.new_autosave_path(&save.program), save.program.clone()));
        }
        let Some((path, _)) = self.target.clone() else { return };
        self.writing = Some(std::thread::spawn(move || {
            let start = Instant::now();
            (files::make_folder_for(&path).and_then(|()| save.write(&path)), start.elapsed())
        }));
    }

    fn join(&mut self, session: &mut Session) {
        let Some(Ok((result, took))) = self.writing.take().map(JoinHandle::join) else { return };
        self.due = self.due.max(Instant::now() + took * REST_PER_WRITE);
        let complained = std::mem::replace(&mut self.complained, result.is_err());
        if let Err(error) = result {
            self.changed = true;
            if !complained {
                session.post(Err(crate::runtime::Problem::File(format!(
                    "progress is not being saved: {error}"
                ))));
            }
        }
    }
}
