//! The thread that runs a window's engine. No command is dropped, and the window never blocks on an
//! update.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::command::EngineCommand;
use super::engine::{Engine, Update, View};
use super::session::Session;
use super::time::{Time, Wake};

pub(crate) struct Worker {
    commands: Sender<EngineCommand>,
    commands_sent: Cell<u64>,
    updates: Mailbox,
    thread: JoinHandle<Option<Session>>,
}

impl Worker {
    pub(crate) fn start(mut engine: Engine) -> Self {
        let ((commands, inbox), updates) = (mpsc::channel(), Mailbox::default());
        updates.put(engine.take_updates());
        let outbox = updates.clone();
        Self {
            commands,
            commands_sent: Cell::new(0),
            updates,
            thread: std::thread::spawn(move || run(engine, &inbox, &outbox)),
        }
    }

    pub(crate) fn send(&self, command: impl Into<EngineCommand>) {
        // The engine catches its panics, so the receiver exists until `close`.
        _ = self.commands.send(command.into());
        self.commands_sent.update(|count| count + 1);
    }

    /// Whether `view` was made after every command sent so far had been handled.
    pub(crate) fn is_current(&self, view: &View) -> bool {
        view.commands_handled == self.commands_sent.get()
    }

    pub(crate) fn take_updates(&self) -> Vec<Update> {
        self.updates.take()
    }

    /// Gives what [`Engine::finish`] does, and the last updates.
    pub(crate) fn close(self) -> (Option<Session>, Vec<Update>) {
        drop(self.commands);
        (self.thread.join().ok().flatten(), self.updates.take())
    }
}

fn run(mut engine: Engine, inbox: &Receiver<EngineCommand>, outbox: &Mailbox) -> Option<Session> {
    loop {
        let wake = engine.advance(Time::now());
        outbox.put(engine.take_updates());
        let sleep = match wake {
            Wake::Now => Duration::ZERO,
            Wake::At(time) => time - Time::now(),
            Wake::OnCommand => Duration::MAX,
        };
        match inbox.recv_timeout(sleep) {
            Err(RecvTimeoutError::Disconnected) => break,
            first => {
                for command in first.into_iter().chain(inbox.try_iter()) {
                    engine.send(command);
                }
            }
        }
    }
    let session = engine.finish(Time::now());
    outbox.put(engine.take_updates());
    session
}

/// Keeps only the newest view, and each cue once, however seldom it is emptied.
#[derive(Clone, Default)]
struct Mailbox(Arc<Mutex<Vec<Update>>>);

impl Mailbox {
    fn put(&self, updates: Vec<Update>) {
        for update in updates {
            let mut waiting = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.retain(|earlier| match (earlier, &update) {
                (Update::Cue(earlier), Update::Cue(later)) => earlier != later,
                pair => !matches!(pair, (Update::View(_), Update::View(_))),
            });
            waiting.push(update);
        }
    }

    fn take(&self) -> Vec<Update> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
