//! A cancelled job changes nothing, and a save is not cancelled by accident.

use std::sync::mpsc;

use super::*;
use crate::runtime::{FileCommand, Saves};

const CANCELLED: &str = "error: stopped before it was done";

/// A game that has printed 5, on a disk whose background tasks wait until the sender is dropped.
fn on_a_stalled_disk(store: &Store) -> (Window, mpsc::Sender<()>) {
    let mut window = Window::open(echo_in(store));
    window.enter(&["5"]);
    let (stall, stalled) = mpsc::channel();
    store.files.in_background(move || stalled.recv());
    (window, stall)
}

fn quick_save_exists(session: &Session) -> bool {
    Saves::of(session.store(), session.game().program()).find("quick").is_ok()
}

#[test]
fn a_save_that_is_cancelled_while_it_runs_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, stall) = on_a_stalled_disk(&Store::at(folder.path().into()));
    window.engine.send(FileCommand::Save(None));
    window.wait(2);
    window.send(TransportCommand::Cancel);
    drop(stall);
    assert_eq!(window.messages.last(), Some(&Message::Problem(Problem::Cancelled)));
    assert!(!quick_save_exists(&window.close()));
}

#[test]
fn a_save_outlasts_a_cancel_that_was_queued_before_it_began_and_a_close() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, stall) = on_a_stalled_disk(&Store::at(folder.path().into()));
    window.engine.send(FileCommand::Save(None));
    window.engine.send(TransportCommand::Cancel);
    window.wait(2);
    window.engine.send(EngineCommand::Close);
    window.wait(2);
    drop(stall);
    assert!(quick_save_exists(&window.close()));
}

#[test]
fn a_cancelled_load_leaves_the_game_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::at(folder.path().into());
    play(&mut echo_in(&store), &["7", "/save"]);
    let (mut window, stall) = on_a_stalled_disk(&store);
    window.engine.send(HistoryCommand::Load(None));
    window.wait(2);
    window.send(TransportCommand::Cancel);
    drop(stall);
    assert_eq!(window.messages.last(), Some(&Message::Problem(Problem::Cancelled)));
    assert_eq!(outputs(&window.close()), "[5]");
}

#[test]
fn a_cancelled_hint_is_not_counted_as_given() {
    let mut session = bundled("lighthouse");
    play(&mut session, &["/hint", "/hint"]);
    let before = session.game().knowledge().clone();
    session.play_within("/hint", 0);
    assert_eq!(session.said(), CANCELLED);
    assert!(*session.game().knowledge() == before);
    assert!(play(&mut session, &["/hint"]).contains("hint 3 of 3"));
}

#[test]
fn a_cancelled_find_keeps_the_last_search_and_a_finished_one_reaches_far_memory() {
    let mut session = echo();
    play(&mut session, &["/set 900000 41", "/set 1000000000000 41", "/set 1000000000001 42"]);
    assert_eq!(play(&mut session, &["/find 41 42"]), "Found 1: 1000000000000 = 41.");
    session.play_within("/find 41", 1);
    assert_eq!(session.said(), CANCELLED);
    assert_eq!(play(&mut session, &["/narrow same"]), "Found 1: 1000000000000 = 41.");
    assert_eq!(play(&mut session, &["/find 41"]), "Found 2: 900000 = 41, 1000000000000 = 41.");
}
