//! Tests of the runtime as a whole, on the bundled programs.

mod commands;
mod forgery;
mod history;
mod storage;
mod undo;

use std::ops::ControlFlow;

use proptest::prelude::*;
use tempfile::TempDir;

use super::save::Save;
use super::store::Store;
use super::world::{Moment, Pause};
use super::{Event, Game, Input, Session, Status};
use crate::testing::{SHELF, any_input, bundled, session_on};

/// Inputs, each followed by a stretch of the clock.
type Plan = Vec<(Input, u64)>;

fn any_plan() -> impl Strategy<Value = Plan> {
    let stretch = prop_oneof![0..40_u64, 0..4000_u64, 0..300_000_u64];
    prop::collection::vec((any_input(), stretch), 1..10)
}

/// Plays one step of a plan, in slices of that much work.
fn play_step(session: &mut Session, (input, stretch): &(Input, u64), slice: u64) {
    session.offer(input.clone());
    let goal = Moment::at_clock(session.game.world.now.clock + stretch);
    while session.run_toward(goal, slice) == Pause::OutOfWork {}
}

/// Gives a session a data folder, `home`, in a temporary one.
pub(super) fn housed(mut session: Session) -> (Session, TempDir) {
    let folder = TempDir::new().unwrap();
    session.store = Store::at(folder.path().join("home"));
    (session, folder)
}

/// Plays each line when the program next waits, and returns all that was said meanwhile.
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
    let said = session.take_events().into_iter().map(|event| match event {
        Event::Notice(text) | Event::Reply(text) => text + "\n",
        Event::Problem(problem) => format!("error: {problem}\n"),
        _ => String::new(),
    });
    said.collect()
}

/// A new session from the bytes of a save.
fn reopened(session: &Session) -> Session {
    let save = Save::decode(&session.game.to_save().encode().unwrap()).unwrap();
    Session::new(Game::resume(save).unwrap(), session.store.clone())
}

/// Breaks off long commands after a few reports of progress, as a player would.
fn lose_patience(session: &mut Session) {
    let mut reports = 0;
    session.watcher = Box::new(move |_| {
        reports += 1;
        if reports % 4 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
}
