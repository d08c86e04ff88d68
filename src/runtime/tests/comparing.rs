//! Comparing a log in the window.

use tempfile::TempDir;

use super::*;
use crate::device::grid::Cell;
use crate::runtime::debug::DebugCommand;
use crate::testing::puzzle;

/// A window on a day with a button for each part, and the trace of its first part as `log`.
fn with_trace(home: &TempDir, edit: fn(String) -> String) -> Window {
    let (store, log) = (Store::at(home.path().into()), home.path().join("log"));
    let session = || session_in(&store, &puzzle("diagnostics"), DeviceKind::Numbers);
    let mut traced = session();
    traced.handle(DebugCommand::Trace(Some(log.clone())), Origin::Terminal);
    traced.play_through(false, &["1"], u64::MAX);
    std::fs::write(&log, edit(std::fs::read_to_string(&log).unwrap())).unwrap();
    let mut compared = session();
    compared.handle(DebugCommand::Compare(log), Origin::Terminal);
    Window::launch(compared, false)
}

#[test]
fn a_button_that_runs_the_program_again_compares_from_the_first_line() {
    let home = TempDir::new().unwrap();
    let mut window = with_trace(&home, |log| log);
    for _ in 0..2 {
        window.send(Input::Point(Cell::new(0, 0)));
        window.wait(200);
    }
    let agrees = |it: &&Message| matches!(it, Message::Notice(text) if text.contains("whole run"));
    assert_eq!(window.messages.iter().filter(agrees).count(), 2, "{:?}", window.messages);
}

#[test]
fn a_difference_pauses_before_the_suspect() {
    let home = TempDir::new().unwrap();
    let mut window =
        with_trace(&home, |log| log.split_inclusive('\n').take(5).chain(["99999\n"]).collect());
    window.enter(&["1"]);
    window.wait(200);
    assert_eq!((&window.view.status, window.view.steps), (&Status::Paused, 4));
    assert!(matches!(window.messages.last(), Some(Message::Difference(_))));
}
