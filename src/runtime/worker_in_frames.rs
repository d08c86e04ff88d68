//! Runs a window's engine for part of each frame, since a browser has no threads.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::command::EngineCommand;
use super::engine::{Engine, Update, View};
use super::session::Session;
use super::time::{Time, Wake};
use crate::browser;

/// The engine's part of a frame of about 16 ms.
const SHARE: Duration = Duration::from_millis(10);

pub(crate) struct Worker {
    engine: RefCell<Engine>,
    commands_sent: Cell<u64>,
}

impl Worker {
    pub(crate) fn start(engine: Engine) -> Self {
        Self { engine: engine.into(), commands_sent: Cell::new(0) }
    }

    pub(crate) fn send(&self, command: impl Into<EngineCommand>) {
        self.engine.borrow_mut().send(command);
        self.commands_sent.update(|count| count + 1);
        browser::wake_after(Duration::ZERO);
    }

    /// Whether `view` was made after every command sent so far had been handled.
    pub(crate) fn is_current(&self, view: &View) -> bool {
        view.commands_handled == self.commands_sent.get()
    }

    pub(crate) fn take_updates(&self) -> Vec<Update> {
        let (mut engine, start) = (self.engine.borrow_mut(), Time::now());
        let mut wake = Wake::Now;
        while wake == Wake::Now && Time::now() - start < SHARE {
            wake = engine.advance(Time::now());
        }
        match wake {
            Wake::Now => browser::wake_after(Duration::ZERO),
            Wake::At(time) => browser::wake_after(time - Time::now()),
            Wake::OnCommand => {}
        }
        engine.take_updates()
    }

    /// Autosaves at once, since a hidden page may get no further frame.
    pub(crate) fn flush(&self) {
        self.engine.borrow_mut().flush();
    }

    pub(crate) fn branch(&self) -> Option<u64> {
        self.engine.borrow().branch()
    }

    pub(crate) fn close(self) -> (Option<Session>, Vec<Update>) {
        let mut engine = self.engine.into_inner();
        (engine.finish(Time::now()), engine.take_updates())
    }
}
