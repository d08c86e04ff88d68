//! The window's back end: it opens and closes games, and advances the one that is open.
//!
//! It reads no clock and never blocks, so it can run on a thread or inside a browser's frame.

mod open_game;
mod source_watch;
mod view;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use super::command::EngineCommand;
use super::open::{Opened, Opening, open};
use super::session::{Scheduler, Session, StartFrom};
use super::storage::Store;
use super::time::{Time, Wake};
use open_game::OpenGame;
pub(crate) use source_watch::BrokenSource;
pub(crate) use view::{Update, View};

pub(crate) struct Engine {
    store: Store,
    scheduler: Scheduler,
    commands_received: u64,
    /// The program that is being opened, its path or name, and which game to start on.
    opening: Option<(Box<Opening>, PathBuf, StartFrom)>,
    pending_source: Option<PendingSource>,
    open: Option<OpenGame>,
    launched: Launched,
    updates: Vec<Update>,
}

/// Makes the session that the command line describes, or says why it cannot.
pub(crate) type Prepare = Box<dyn FnMut() -> Result<Session, String> + Send>;

/// A program that is to be opened as soon as its source assembles.
struct PendingSource {
    source: BrokenSource,
    target: PathBuf,
    may_continue: bool,
    /// `Some` if the command line named it.
    prepare: Option<Prepare>,
}

/// The state of the game that the command line named. Its session is kept for the final report.
enum Launched {
    None,
    Open,
    Closed(Box<Session>),
}

impl Engine {
    pub(crate) fn new(store: Store) -> Self {
        let (opening, pending_source, open, updates) = Default::default();
        Self {
            store,
            scheduler: Scheduler::paced(),
            commands_received: 0,
            opening,
            pending_source,
            open,
            launched: Launched::None,
            updates,
        }
    }

    /// Starts with the game that the command line named.
    pub(crate) fn launch(&mut self, session: Session, target: PathBuf, may_continue: bool) {
        self.start(session, target, StartFrom::new(may_continue));
        self.launched = Launched::Open;
    }

    /// Calls [`Self::launch`] as soon as the source assembles.
    pub(crate) fn launch_when_fixed(
        &mut self,
        source: BrokenSource,
        prepare: Prepare,
        target: PathBuf,
        may_continue: bool,
    ) {
        self.wait_for(PendingSource { source, target, may_continue, prepare: Some(prepare) });
    }

    pub(crate) fn send(&mut self, command: impl Into<EngineCommand>) {
        self.scheduler.send(command);
        self.commands_received += 1;
    }

    pub(crate) fn take_updates(&mut self) -> Vec<Update> {
        std::mem::take(&mut self.updates)
    }

    /// Does one bounded piece of work. A panic in it becomes a fault, which the player can go back from.
    pub(crate) fn advance(&mut self, now: Time) -> Wake {
        without_panic(|| self.work(now)).unwrap_or_else(|cause| {
            match &mut self.open {
                Some(open) => {
                    let before = open.session.status();
                    open.panic = Some(cause.clone());
                    open.session.recover_from_panic(cause);
                    // The panic may have been in making the view, so that is tried again only if
                    // the status changed.
                    open.is_view_stale |= open.session.status() != before;
                }
                None => self.updates.push(Update::NotOpened(cause)),
            }
            Wake::Now
        })
    }

    /// Handles the commands already sent and autosaves. Gives the game that the command line named, or if
    /// it named none, the one that was open.
    pub(crate) fn finish(&mut self, now: Time) -> Option<Session> {
        // This cancels any job that may be cancelled. It is left in the queue, and done below.
        self.scheduler.send(EngineCommand::Close);
        while self.scheduler.queue.len() > 1 || self.opening.is_some() || self.is_busy() {
            self.advance(now);
        }
        let last = self.close();
        self.flush();
        match std::mem::replace(&mut self.launched, Launched::None) {
            Launched::Closed(session) => Some(*session),
            Launched::None | Launched::Open => last,
        }
    }

    /// Autosaves at once, tries the owed writes again, and waits for the disk.
    pub(crate) fn flush(&mut self) {
        if let Some(open) = &mut self.open {
            open.session.autosave(false);
            open.is_view_stale = true;
        }
        self.store.retry_writes();
        self.store.wait_for_writes();
    }

    /// That of the open game, once it has been stored.
    #[cfg(any(test, target_family = "wasm"))]
    pub(crate) fn branch(&self) -> Option<u64> {
        self.open.as_ref()?.session.branch()
    }

    #[cfg(test)]
    pub(super) fn session(&self) -> &Session {
        &self.open.as_ref().expect("no game is open").session
    }

    fn work(&mut self, now: Time) -> Wake {
        if let Some((mut opening, target, start)) = self.opening.take() {
            match without_panic(|| opening.advance().map_err(|error| error.to_string())).flatten() {
                Ok(None) => self.opening = Some((opening, target, start)),
                Ok(Some(game)) => self.start(Session::new(game, self.store.clone()), target, start),
                Err(cause) => self.updates.push(Update::NotOpened(cause)),
            }
            return Wake::Now;
        }
        let (is_busy, is_open) = (self.is_busy(), self.open.is_some());
        let is_for_engine = |next: &mut EngineCommand| match next {
            EngineCommand::Session(_) => !is_open,
            EngineCommand::Open { .. } | EngineCommand::Close | EngineCommand::Flush => !is_busy,
        };
        match self.scheduler.queue.pop_front_if(is_for_engine) {
            Some(EngineCommand::Open { target, start }) => self.begin_opening(target, start),
            Some(EngineCommand::Close) => {
                self.pending_source = None;
                self.close();
                self.updates.push(Update::Closed);
                Wake::Now
            }
            Some(EngineCommand::Flush) => {
                self.flush();
                self.updates.push(Update::Flushed);
                Wake::Now
            }
            // No game is open for it.
            Some(EngineCommand::Session(_)) => Wake::Now,
            None => {
                let wake = self.open.as_mut().map_or(Wake::OnCommand, |open| {
                    open.advance(
                        &mut self.scheduler,
                        now,
                        self.commands_received,
                        &mut self.updates,
                    )
                });
                wake.min(self.open_if_fixed(now))
            }
        }
    }

    fn is_busy(&self) -> bool {
        self.open.as_ref().is_some_and(OpenGame::is_busy)
    }

    fn wait_for(&mut self, pending_source: PendingSource) {
        self.updates.push(Update::NotOpened(BrokenSource::message(pending_source.source.error())));
        self.pending_source = Some(pending_source);
    }

    fn open_if_fixed(&mut self, now: Time) -> Wake {
        let Some(pending_source) = &mut self.pending_source else { return Wake::OnCommand };
        let Some(build) = pending_source.source.watch.poll(now) else {
            return pending_source.source.watch.wake();
        };
        let (target, may_continue) = (pending_source.target.clone(), pending_source.may_continue);
        match build
            .and_then(|_| pending_source.prepare.as_mut().map(|prepare| prepare()).transpose())
        {
            Ok(Some(session)) => {
                self.pending_source = None;
                self.launch(session, target, may_continue);
            }
            Ok(None) => _ = self.begin_opening(target, StartFrom::new(may_continue)),
            Err(error) => self.updates.push(Update::NotOpened(BrokenSource::message(&error))),
        }
        Wake::Now
    }

    fn begin_opening(&mut self, target: PathBuf, start: StartFrom) -> Wake {
        self.pending_source = None;
        let files = &self.store.files;
        match without_panic(|| open(files, &target)) {
            Ok(Ok(Opened::Program(opening))) => self.opening = Some((opening, target, start)),
            Ok(Ok(Opened::Save(game))) => {
                let start =
                    if start == StartFrom::CurrentGame { StartFrom::LaterPlay } else { start };
                self.start(Session::new(*game, self.store.clone()), target, start)
            }
            Err(cause) => self.updates.push(Update::NotOpened(cause)),
            Ok(Err(error)) => {
                match BrokenSource::of(files, &target, &error) {
                    Some(source) => self.wait_for(PendingSource {
                        source,
                        target,
                        may_continue: start != StartFrom::AsGiven,
                        prepare: None,
                    }),
                    None => self.updates.push(Update::NotOpened(error.to_string())),
                }
                if let Some(open) = &mut self.open {
                    open.is_view_stale = true;
                }
            }
        }
        Wake::Now
    }

    fn start(&mut self, mut session: Session, target: PathBuf, start: StartFrom) {
        // The game that is open may be the one to continue.
        self.close();
        let continuation = session.attach_to_window(start);
        let open = self.open.insert(OpenGame::new(session, &target));
        self.updates.push(Update::Opened {
            target,
            continuation,
            view: open.view(Time::default(), 0).into(),
        });
    }

    /// Gives the session, unless it is the one that is kept for the command line.
    fn close(&mut self) -> Option<Session> {
        let mut session = self.open.take()?.session;
        session.finish(false);
        session.autosave(true);
        self.store.wait_for_writes();
        self.updates.extend(session.outbox.take_messages().into_iter().map(Update::Message));
        if let Launched::Open = self.launched {
            self.launched = Launched::Closed(session.into());
            return None;
        }
        Some(session)
    }
}

/// Turns a panic into an error. Opening calls this separately, so that a panic there does not break
/// the open game.
fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|panic| format!("a bug in Intcade stopped the machine: {}", cause_of(&*panic)))
}

/// The message of a caught panic.
pub(crate) fn cause_of(panic: &dyn std::any::Any) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    panic.downcast_ref::<&str>().copied().or(owned).unwrap_or("no message")
}
