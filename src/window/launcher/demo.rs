//! Plays a card's program for a while, for its thumbnail and its preview.

use super::card::Card;
use crate::device::DeviceKind;
use crate::program::bundled::{self, Bundled, Demo};
use crate::runtime::open::open;
use crate::runtime::{Game, Input, Origin, Session, Setup, Store, play_through};

/// How long one of the player's own programs runs.
const DEFAULT_TICKS: u64 = 300;
const MAX_WORK: u64 = 3_000_000;

pub(super) fn play(card: &Card, store: Store) -> Option<Session> {
    match card.target.to_str().and_then(bundled::find) {
        Some(program) => run_demo(program, store),
        None => run_briefly(card, store),
    }
}

fn run_demo(program: &Bundled, store: Store) -> Option<Session> {
    let game =
        Game::new(program.load().ok()?, Setup::default(), DeviceKind::from_name(program.device)?);
    let (mut session, Demo { lines, ticks }) = (Session::new(game.ok()?, store), program.demo);
    play_through(&mut session, lines.is_empty(), lines, ticks);
    Some(session)
}

/// A saved game is not run.
fn run_briefly(card: &Card, store: Store) -> Option<Session> {
    let opened = open(&store.files, &card.target).ok()?;
    let (is_save, mut session) = (opened.is_save(), Session::new(opened.finish().ok()?, store));
    if let Some(day) = card.day {
        _ = session.try_handle(Input::Autopilot(true), Origin::Terminal);
        session.run(day.ticks_for_cover, MAX_WORK);
    } else if !is_save {
        // A run stops at its first output if that may change the guess at the peripheral.
        session.run(1, MAX_WORK);
        session.run(DEFAULT_TICKS, MAX_WORK);
    }
    Some(session)
}
