//! Tests of the runtime as a whole, on the bundled programs.

mod autopilot;
mod bot;
mod breakpoints;
mod commands;
mod comparing;
mod debugger;
mod determinism;
mod engine;
mod files;
mod forgery;
mod format;
mod jobs;
mod kept;
mod kept_model;
mod malformed_input;
mod memory_limit;
mod saves;
mod undo;

use std::time::Duration;

use proptest::prelude::*;

use super::game::{Moment, Monitor, RunEnd, World};
use super::{
    Command, Continuation, Engine, EngineCommand, Game, HistoryCommand, Input, LinesCommand,
    Message, Origin, Problem, Save, Session, StartFrom, Status, Store, Time, TransportCommand,
    Update, View, Wake,
};
use crate::device::{DeviceKind, DeviceOutput};
use crate::testing::{BUNDLED, any_input, bundled, intcode, seeded, session_in, session_on};

/// Prints each number back. 0 halts it, 1 faults, and 2 loops for ever.
const ECHO: &str =
    "3,30, 1006,30,24, 1008,30,1,31, 1005,31,25, 1008,30,2,31, 1005,31,16, 4,30, 1105,1,0, 99, 77";
/// A job that takes more slices than this is cancelled.
const MAX_JOB_SLICES: usize = 4;

fn echo() -> Session {
    echo_in(&Store::in_memory())
}

fn echo_in(store: &Store) -> Session {
    session_in(store, &intcode(ECHO), DeviceKind::Numbers)
}

/// [`ECHO`], with three levels that play alike.
fn echo_with_levels() -> crate::program::Program {
    intcode(&format!("{ECHO}, 0,0,0,0,0,0, 1, 9,9,9, 3, 76,69,86,69,76,83"))
}

fn outputs(session: &Session) -> String {
    session.summary().readouts["outputs"].to_string()
}

/// Inputs to try until one is accepted, and then how far to advance the clock.
type Step = (Vec<Input>, u64);

fn any_plan() -> impl Strategy<Value = Vec<Step>> {
    let stretch = prop_oneof![0..40_u64, 0..4000_u64, 0..100_000_u64];
    prop::collection::vec((prop::collection::vec(any_input(), 1..5), stretch), 1..12)
}

fn game_of(index: usize) -> Game {
    let (program, device) = &BUNDLED[index];
    Game::new(program.clone(), Default::default(), *device).unwrap()
}

/// Plays one step of a plan, in slices of that much work.
fn play_step(game: &mut Game, (inputs, stretch): &Step, slice: u64, output: &mut DeviceOutput) {
    _ = inputs.iter().any(|input| game.apply(input.clone(), output).is_ok());
    let goal = Moment::at_clock(game.world().now.clock + stretch);
    while game.run(goal, slice, output, &mut Monitor::default()).0 == RunEnd::OutOfWork {}
}

/// Plays each line when the program next waits, and returns the messages.
fn play(session: &mut Session, lines: &[&str]) -> String {
    const ENOUGH_WORK: u64 = 3_000_000;
    let settle = |session: &mut Session| {
        if session.status() == Status::Running {
            session.run(u64::MAX, ENOUGH_WORK);
        }
    };
    settle(session);
    for line in lines {
        session.play(line);
        settle(session);
    }
    session.said()
}

/// A copy made by encoding and decoding a save.
fn resumed(game: &Game) -> Game {
    Game::resume(Save::decode(&game.to_save().encode().unwrap()).unwrap()).unwrap()
}

fn reopened(session: &Session) -> Session {
    Session::new(resumed(session.game()), session.store().clone())
}

/// A window's engine, on a simulated clock.
struct Window {
    engine: Engine,
    now: Time,
    view: View,
    continuation: Option<Continuation>,
    messages: Vec<Message>,
}

impl Window {
    fn open(session: Session) -> Self {
        Self::launch(session, true)
    }

    fn launch(session: Session, may_continue: bool) -> Self {
        let mut engine = Engine::new(session.store().clone());
        engine.launch(session, "test".into(), may_continue);
        let Some(Update::Opened { view, continuation, .. }) = engine.take_updates().pop() else {
            panic!("it did not open");
        };
        let mut window =
            Self { engine, now: Time::default(), view: *view, continuation, messages: Vec::new() };
        window.wait(20);
        window
    }

    fn send(&mut self, command: impl Into<Command>) {
        self.engine.send(command);
        self.wait(20);
    }

    fn open_target(&mut self, target: impl Into<std::path::PathBuf>, afresh: bool) {
        self.engine
            .send(EngineCommand::Open { target: target.into(), start: StartFrom::new(!afresh) });
        self.wait(500);
    }

    fn enter(&mut self, lines: &[&str]) {
        lines.iter().for_each(|line| self.send(super::slash::parse(line).unwrap()));
    }

    /// Each piece of work takes a millisecond.
    fn wait(&mut self, milliseconds: u64) {
        let end = self.now + Duration::from_millis(milliseconds);
        while self.now < end {
            self.now = match self.engine.advance(self.now) {
                Wake::Now => self.now + Duration::from_millis(1),
                Wake::At(time) => time.min(end),
                Wake::OnCommand => end,
            };
            for update in self.engine.take_updates() {
                match update {
                    Update::View(view) | Update::Opened { view, .. } => self.view = *view,
                    Update::Message(message) => self.messages.push(message),
                    _ => {}
                }
            }
        }
    }

    fn close(mut self) -> Session {
        self.engine.finish(self.now).unwrap()
    }
}
