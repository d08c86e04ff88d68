//! The background thread that owns a session. Commands go in and are never dropped; the newest
//! view comes out, and nobody waits for it.

mod autosave;
mod debugging;
mod driver;
mod pacer;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Instant;

use super::debug::Inspection;
use super::records::Score;
use super::{Event, Input, Progress, Session, Span, Status};
use crate::device::{Cue, Device, DeviceKind, Speed};
use crate::program::Program;
pub(crate) use debugging::Request;
use driver::Driver;

#[derive(Clone, Debug)]
pub(crate) enum Command {
    Input(Input),
    /// A player's line. A slash command acts at once; text waits until the program does.
    Line(String),
    /// Lines played in turn, each when the program next waits.
    Lines(Vec<String>),
    Pause(bool),
    TogglePause,
    /// Stands still behind a menu, without changing whether the game is paused.
    Hold(bool),
    /// Pauses, and runs one tick.
    Tick,
    Faster,
    Slower,
    /// Starts or stops running backward.
    Rewind(bool),
    /// Goes back a few seconds, and waits for the player.
    SecondChance,
    /// Goes to a position in the view's span.
    Seek(u64),
    Load(PathBuf),
    ChangeDevice(DeviceKind),
    /// Starts again with a new build of the program.
    Reload(Program),
    Debug(Request),
    #[cfg(test)]
    Panic,
}

/// Everything that a frame needs.
#[derive(Clone, Debug)]
pub(crate) struct View {
    pub(crate) program: Program,
    pub(crate) device: Device,
    pub(crate) status: Status,
    pub(crate) paused: bool,
    pub(crate) autopilot: bool,
    pub(crate) rewinding: bool,
    pub(crate) speed: Speed,
    pub(crate) span: Span,
    /// Since the last restart, as is `ticks`.
    pub(crate) steps: u64,
    pub(crate) ticks: u64,
    commands_taken: u64,
    /// When the latest tick happened, and at what rate they come, for gliding between them.
    pub(crate) last_tick: Option<(Instant, Speed)>,
    pub(crate) scores: Vec<Score>,
    pub(crate) aided: bool,
    /// Only there while the debugger is open.
    pub(crate) inspection: Option<Arc<Inspection>>,
}

#[derive(Default)]
struct Shared {
    view: Mutex<Option<View>>,
    cues: Mutex<Vec<Cue>>,
    progress: Mutex<Option<Progress>>,
    /// Breaks off the command that is running.
    interrupted: AtomicBool,
    closing: AtomicBool,
}

/// These values are only ever replaced whole, so a panic cannot leave one half-written.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The message of a caught panic.
pub(crate) fn cause_of(panic: &dyn std::any::Any) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    panic.downcast_ref::<&str>().copied().or(owned).unwrap_or("no message")
}

pub(crate) struct Worker {
    commands: Sender<Command>,
    commands_sent: Cell<u64>,
    events: Receiver<Event>,
    shared: Arc<Shared>,
    thread: JoinHandle<Session>,
}

impl Worker {
    /// Also gives the first view. `continued` is the autosave that the game came from, if any.
    pub(crate) fn start(mut session: Session, continued: Option<PathBuf>) -> (Self, View) {
        let shared = Arc::new(Shared::default());
        let watched = Arc::clone(&shared);
        session.watcher = Box::new(move |progress| {
            *lock(&watched.progress) = Some(progress);
            let stop =
                [&watched.interrupted, &watched.closing].map(|flag| flag.load(Ordering::Relaxed));
            if stop.contains(&true) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let (commands, inbox) = mpsc::channel();
        let (outbox, events) = mpsc::channel();
        let driver = Driver::new(session, continued, Arc::clone(&shared), outbox);
        let view = driver.view();
        let thread = std::thread::spawn(move || driver.run(&inbox));
        (Self { commands, commands_sent: Cell::new(0), events, shared, thread }, view)
    }

    pub(crate) fn send(&self, command: Command) {
        // The thread outlives every panic, so it is there until `close`.
        _ = self.commands.send(command);
        self.commands_sent.update(|count| count + 1);
    }

    /// Whether `view` shows the game at rest after every command sent so far.
    pub(crate) fn has_settled_at(&self, view: &View) -> bool {
        view.commands_taken == self.commands_sent.get() && view.status != Status::Running
    }

    /// The newest view, if there is one that has not been taken.
    pub(crate) fn take_view(&self) -> Option<View> {
        lock(&self.shared.view).take()
    }

    pub(crate) fn take_cues(&self) -> Vec<Cue> {
        std::mem::take(&mut lock(&self.shared.cues))
    }

    pub(crate) fn take_events(&self) -> Vec<Event> {
        self.events.try_iter().collect()
    }

    /// How far the running command has come, if it is a long one.
    pub(crate) fn progress(&self) -> Option<Progress> {
        *lock(&self.shared.progress)
    }

    pub(crate) fn interrupt(&self) {
        self.shared.interrupted.store(true, Ordering::Relaxed);
    }

    /// Plays the commands already sent, autosaves, and gives the session back.
    pub(crate) fn close(self) -> Option<Session> {
        self.shared.closing.store(true, Ordering::Relaxed);
        drop(self.commands);
        self.thread.join().ok()
    }
}
