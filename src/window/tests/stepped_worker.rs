//! Runs the engine on the test's own thread and simulated clock, in place of `Worker`.

use std::cell::{Cell, RefCell};

use crate::runtime::{Engine, EngineCommand, Session, Update, View, Wake};
use crate::window::clock;

/// Each new command is given one step more.
const STEPS_PER_FRAME: u64 = 4;

pub(in crate::window) struct SteppedWorker {
    engine: RefCell<Engine>,
    commands_sent: Cell<u64>,
    commands_before_frame: Cell<u64>,
}

impl SteppedWorker {
    pub(in crate::window) fn start(engine: Engine) -> Self {
        Self { engine: engine.into(), commands_sent: 0.into(), commands_before_frame: 0.into() }
    }

    pub(in crate::window) fn send(&self, command: impl Into<EngineCommand>) {
        self.engine.borrow_mut().send(command);
        self.commands_sent.update(|count| count + 1);
    }

    pub(in crate::window) fn is_current(&self, view: &View) -> bool {
        view.commands_handled == self.commands_sent.get()
    }

    /// Steps the engine for one frame.
    pub(in crate::window) fn take_updates(&self) -> Vec<Update> {
        let (mut engine, sent) = (self.engine.borrow_mut(), self.commands_sent.get());
        for _ in 0..STEPS_PER_FRAME + sent - self.commands_before_frame.replace(sent) {
            if engine.advance(clock::now()) != Wake::Now {
                break;
            }
        }
        engine.take_updates()
    }

    pub(in crate::window) fn close(self) -> (Option<Session>, Vec<Update>) {
        let mut engine = self.engine.into_inner();
        (engine.finish(clock::now()), engine.take_updates())
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::runtime::{Store, TransportCommand, Worker};

    #[test]
    fn the_threaded_worker_agrees_on_when_a_view_is_current() {
        let engine = || Engine::new(Store::in_memory());
        let (stepped, threaded) = (SteppedWorker::start(engine()), Worker::start(engine()));
        let open = EngineCommand::Open {
            target: "factorial".into(),
            start: crate::runtime::StartFrom::AsGiven,
        };
        stepped.send(open.clone());
        threaded.send(open);
        let view = (0..1000).flat_map(|_| stepped.take_updates()).find_map(|update| {
            clock::advance(Duration::from_secs(1));
            if let Update::View(view) = update { Some(view) } else { None }
        });
        let view = view.expect("the game opens");
        assert!(stepped.is_current(&view) && threaded.is_current(&view));
        stepped.send(TransportCommand::Pause);
        threaded.send(TransportCommand::Pause);
        assert!(!stepped.is_current(&view) && !threaded.is_current(&view));
    }
}
