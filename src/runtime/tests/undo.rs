//! Whatever happens to a game can be taken back.

use super::*;
use crate::device::DeviceKind;
use crate::testing::intcode;

/// Prints each number back. 0 halts it, 1 faults, and 2 loops for ever.
fn echo() -> Session {
    let code = "3,30, 1006,30,24, 1008,30,1,31, 1005,31,25, 1008,30,2,31, 1005,31,16, 4,30, 1105,1,0, 99, 77";
    session_on(&intcode(code), DeviceKind::Numbers)
}

fn outputs(session: &Session) -> String {
    session.report().readouts["outputs"].to_string()
}

#[test]
fn undo_and_redo_go_by_turns_to_either_end() {
    let mut session = echo();
    for (lines, left, said) in [
        (&["5", "6", "7", "/undo"][..], "[5,6]", "Undone."),
        (&["/undo 9"], "[]", "2 turns undone."),
        (&["/undo"], "[]", "error: there is nothing to undo"),
        (&["/redo"], "[5]", "Redone."),
        (&["/redo", "/redo"], "[5,6,7]", "Redone."),
        (&["/redo"], "[5,6,7]", "error: there is nothing to redo"),
    ] {
        assert_eq!(play(&mut session, lines).lines().last(), Some(said));
        assert_eq!(outputs(&session), left);
    }
}

#[test]
fn a_new_turn_cuts_off_the_future_and_a_refused_one_does_not() {
    let mut session = echo();
    play(&mut session, &["5", "6", "/undo", "six", "/redo"]);
    assert_eq!(outputs(&session), "[5,6]");
    assert!(play(&mut session, &["/undo", "8", "/redo"]).contains("nothing to redo"));
    assert_eq!(outputs(&session), "[5,8]");
}

#[test]
fn a_halt_a_fault_and_an_endless_loop_can_each_be_undone() {
    for (line, status) in [("0", "halted"), ("1", "fault"), ("2", "running")] {
        let mut session = echo();
        play(&mut session, &["5"]);
        let before = session.game.world.clone();
        play(&mut session, &[line]);
        assert_eq!(session.status().name(), status);
        for mut session in [reopened(&session), session] {
            play(&mut session, &["/undo"]);
            assert_eq!(session.game.world, before);
            play(&mut session, &["6"]);
            assert_eq!(outputs(&session), "[5,6]");
        }
    }
}

#[test]
fn a_broken_protocol_can_be_undone() {
    let mut session = session_on(&intcode("3,9,104,7,99"), DeviceKind::Droid);
    play(&mut session, &[]);
    let before = session.game.world.clone();
    session.offer(Input::Autopilot(true));
    play(&mut session, &[]);
    assert_eq!(session.status().name(), "fault");
    play(&mut session, &["/undo"]);
    assert_eq!(session.game.world, before);
}

#[test]
fn a_restart_can_be_undone_and_redone() {
    let mut session = echo();
    for (lines, left) in [(&["5", "/restart"][..], "[]"), (&["/undo"], "[5]"), (&["/redo"], "[]")] {
        play(&mut session, lines);
        assert_eq!(outputs(&session), left);
    }
}

#[test]
fn a_load_can_be_undone_and_redone() {
    let (mut session, _folder) = housed(echo());
    for (lines, left) in [
        (&["5", "/save", "6", "7", "/load", "8"][..], "[5,8]"),
        (&["/undo"], "[5]"),
        (&["/undo"], "[5,6,7]"),
        (&["/redo"], "[5]"),
        (&["/redo"], "[5,8]"),
        (&["/undo", "/undo", "/undo"], "[5,6]"),
    ] {
        play(&mut session, lines);
        assert_eq!(outputs(&session), left, "{lines:?}");
    }
}

#[test]
fn a_load_of_a_game_in_full_flow_can_be_undone_at_once() {
    let (mut session, _folder) = housed(bundled("bricks"));
    session.offer(Input::Steer(Some(crate::device::grid::Direction::Left)));
    session.run(3, u64::MAX);
    session.play("/save");
    session.run(3, u64::MAX);
    let before = session.game.world.clone();
    session.play("/load");
    session.run(3, u64::MAX);
    session.play("/undo");
    assert_eq!(session.game.world, before);
}

#[test]
fn loading_twice_running_does_not_lose_the_game_before_them() {
    let (mut session, _folder) = housed(echo());
    play(&mut session, &["5", "/save", "6", "/load", "/load", "/undo"]);
    assert_eq!(outputs(&session), "[5,6]");
}

#[test]
fn undo_reaches_back_into_a_game_that_was_loaded_at_the_first_prompt() {
    let (mut session, _folder) = housed(echo());
    play(&mut session, &["5", "6", "/save"]);
    let mut later = echo();
    later.store = session.store.clone();
    play(&mut later, &["/load", "/undo"]);
    assert_eq!(outputs(&later), "[5]");
}

#[test]
fn going_back_marks_a_game_as_aided_until_it_is_restarted() {
    let mut session = echo();
    for (lines, aided) in
        [(&["5", "6"][..], false), (&["/undo"], true), (&["/restart"], false), (&["/undo"], true)]
    {
        play(&mut session, lines);
        assert_eq!(reopened(&session).game.aided, aided, "{lines:?}");
    }
}
