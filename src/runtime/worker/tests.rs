use std::time::Duration;

use super::*;
use crate::device::grid::Direction;
use crate::runtime::Problem;
use crate::runtime::tests::housed;
use crate::testing::{bundled, intcode, session_on};

const ECHO: &str = "3,9,4,9,1105,1,0";
const ENDLESS: &str = "1105,1,0";

fn teletype(code: &str) -> Session {
    session_on(&intcode(code), DeviceKind::Numbers)
}

/// Polls until there is an answer. The limit only keeps a failure from hanging.
fn eventually<T>(mut answer: impl FnMut() -> Option<T>) -> T {
    let pause = || std::thread::sleep(Duration::from_millis(2));
    (0..30_000).find_map(|_| answer().or_else(|| (pause(), None).1)).expect("it never happened")
}

fn view_where(worker: &Worker, wanted: impl Fn(&View) -> bool) -> View {
    eventually(|| worker.take_view().filter(&wanted))
}

fn has_printed(view: &View, count: u64) -> bool {
    let Device::Numbers(numbers) = &view.device else { return false };
    numbers.printed == count && view.status == Status::Waiting
}

#[test]
fn an_endless_loop_pauses_resumes_and_closes() {
    let (session, _folder) = housed(teletype(ENDLESS));
    let (worker, _) = Worker::start(session, None);
    view_where(&worker, |view| view.steps > 0);
    worker.send(Command::Pause(true));
    let paused = view_where(&worker, |view| view.status == Status::Paused);
    worker.send(Command::Faster);
    assert_eq!(view_where(&worker, |_| true).steps, paused.steps);
    worker.send(Command::Pause(false));
    view_where(&worker, |view| view.steps > paused.steps);
    assert_eq!(worker.close().unwrap().status(), Status::Running);
}

#[test]
fn a_command_with_no_end_can_be_interrupted_or_closed_on() {
    let (session, _folder) = housed(teletype(ENDLESS));
    let (worker, _) = Worker::start(session, None);
    let step_for_ever = || {
        worker.send(Command::Line("/step 1000000000000000".into()));
        eventually(|| worker.progress());
    };
    step_for_ever();
    worker.interrupt();
    eventually(|| {
        worker.take_events().contains(&Event::Problem(Problem::Interrupted)).then_some(())
    });
    step_for_ever();
    assert_eq!(worker.close().unwrap().status(), Status::Paused);
}

#[test]
fn a_flood_of_lines_is_played_whole_and_in_order() {
    let (session, _folder) = housed(teletype(ECHO));
    let (worker, _) = Worker::start(session, None);
    for number in 0..3000 {
        worker.send(Command::Line(number.to_string()));
        if number % 100 == 0 {
            std::thread::yield_now();
        }
    }
    view_where(&worker, |view| has_printed(view, 3000));
    let outputs = worker.close().unwrap().report().readouts["outputs"].take();
    assert_eq!(outputs, serde_json::json!((0..3000).collect::<Vec<_>>()));
}

#[test]
fn a_typed_line_does_not_overtake_those_that_wait() {
    let (mut session, _folder) = housed(teletype(ECHO));
    session.run(1, 1000);
    let (worker, _) = Worker::start(session, None);
    worker.send(Command::Hold(true));
    worker.send(Command::Lines(vec!["1".into(), "2".into()]));
    worker.send(Command::Line("3".into()));
    worker.send(Command::Hold(false));
    view_where(&worker, |view| has_printed(view, 3));
    assert_eq!(worker.close().unwrap().report().readouts["outputs"].to_string(), "[1,2,3]");
}

#[test]
fn commands_sent_just_before_closing_reach_the_autosave() {
    let (session, _folder) = housed(bundled("amplifiers"));
    let (worker, _) = Worker::start(session, None);
    view_where(&worker, |view| view.span.length > 0);
    (0..7).for_each(|_| worker.send(Command::Input(Input::Steer(Some(Direction::Right)))));
    let session = worker.close().unwrap();
    let (_, save) = session.store.latest_autosave(&session.game.program).0.unwrap();
    assert_eq!(save.log.len(), 7);
    assert_eq!(save.current, session.game.world);
}

#[test]
fn a_single_tick_is_one_tick() {
    let (mut session, _folder) = housed(bundled("ant"));
    session.paused = true;
    let (worker, _) = Worker::start(session, None);
    for ticks in 1..4 {
        worker.send(Command::Tick);
        assert_eq!(view_where(&worker, |view| view.span.length >= ticks).span.length, ticks);
    }
    assert_eq!(worker.close().unwrap().ticks(), 3);
}

#[test]
fn rewind_runs_back_to_the_first_tick_and_play_goes_on_from_there() {
    let (mut session, _folder) = housed(bundled("ant"));
    session.run(6, u64::MAX);
    let (worker, _) = Worker::start(session, None);
    worker.send(Command::Rewind(true));
    assert!(view_where(&worker, |view| view.span.position == 1).span.length >= 6);
    worker.send(Command::Rewind(false));
    let view = view_where(&worker, |view| view.span.position > 1);
    assert!(view.aided && view.span.position == view.span.length);
    worker.close();
}

#[test]
fn a_panic_becomes_a_fault_that_can_be_undone() {
    let (session, _folder) = housed(teletype(ECHO));
    let (worker, _) = Worker::start(session, None);
    worker.send(Command::Lines(vec!["5".into(), "6".into()]));
    view_where(&worker, |view| has_printed(view, 2));
    worker.send(Command::Panic);
    let Status::Fault(cause) = view_where(&worker, |view| view.status.has_ended()).status else {
        panic!("it did not fault");
    };
    assert!(cause.contains("a bug in Intcade") && cause.ends_with("as asked"), "{cause}");
    worker.send(Command::Line("/undo".into()));
    view_where(&worker, |view| has_printed(view, 1));
    worker.close();
}

#[test]
fn an_autosave_that_cannot_be_written_is_reported_and_the_game_is_kept() {
    let (session, folder) = housed(teletype(ECHO));
    std::fs::write(folder.path().join("home"), "a file is in the way").unwrap();
    let (worker, _) = Worker::start(session, None);
    worker.send(Command::Line("5".into()));
    let is_complaint = |event: &Event| matches!(event, Event::Problem(Problem::File(_)));
    eventually(|| worker.take_events().into_iter().find(is_complaint));
    worker.send(Command::Line("6".into()));
    view_where(&worker, |view| has_printed(view, 2));
    assert!(worker.close().unwrap().take_events().iter().any(is_complaint));
}
