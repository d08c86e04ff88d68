//! Tests the puzzle modes, on programs of our own that behave as days 2, 5 and 9 do.

use super::*;
use crate::device::grid::Cell;
use crate::device::{Device, DeviceKind};
use crate::runtime::{Session, Status};
use crate::testing::{TestBus, bundled, present, puzzle, session_on};

fn session(name: &str) -> Session {
    let mut session = session_on(&puzzle(name), DeviceKind::Numbers);
    session.play_through(false, &[], u64::MAX);
    session
}

fn give(session: &mut Session, input: Input) {
    session.offer(input);
    session.run(u64::MAX, 10_000_000);
    present(session);
}

fn answers(session: &Session) -> [Option<i64>; 2] {
    let Device::Numbers(numbers) = session.device() else { panic!("this is not the teletype") };
    numbers.mode.answers().map(|answer| answer?.to_i64())
}

#[test]
fn a_pair_can_be_typed_or_clicked_after_the_program_has_halted() {
    let mut session = session("dials");
    assert_eq!((session.status(), answers(&session)), (Status::Halted, [None, None]));
    give(&mut session, Input::Line("12 2".into()));
    assert_eq!(answers(&session), [Some(3_190_680), None]);
    give(&mut session, Input::Point(Cell::new(78, 42)));
    assert_eq!(answers(&session), [Some(3_190_680), Some(7842)]);
    for (line, message) in [("5", "two numbers"), ("5 100", "0 to 99, not 100")] {
        give(&mut session, Input::Line(line.into()));
        assert!(session.said().contains(message));
    }
}

#[test]
fn the_autopilot_sweeps_a_pair_a_tick_and_stops_on_the_one_that_hits() {
    let mut session = session("dials");
    give(&mut session, Input::Autopilot(true));
    assert_eq!(answers(&session), [Some(3_190_680), Some(7842)]);
    assert_eq!(session.summary().readouts["cell0"], 19_690_720);
    // There is one tick for the pair of part 1, and one for each pair of the sweep from 0.
    assert_eq!(session.game().world().now.ticks, 1 + 7843);
}

#[test]
fn a_button_reruns_the_program_and_a_typed_input_counts_too() {
    let mut session = session("diagnostics");
    give(&mut session, Input::Line("5".into()));
    assert_eq!(answers(&session), [None, Some(5_555_555)]);
    give(&mut session, Input::Point(Cell::new(0, 0)));
    assert_eq!(answers(&session), [Some(1_111_111), Some(5_555_555)]);
}

#[test]
fn any_other_input_gives_no_answer() {
    let mut session = session("self-check");
    give(&mut session, Input::Line("3".into()));
    assert_eq!((session.status(), answers(&session)), (Status::Halted, [None, None]));
}

#[test]
fn other_programs_and_older_saves_have_no_puzzle_mode() {
    assert!(!bundled("factorial").device().has_autopilot());
    let mut older = Numbers::default();
    older.power_on(&mut TestBus::new(&puzzle("dials")).bus());
    assert_eq!(older.mode, PuzzleMode::None);
}
