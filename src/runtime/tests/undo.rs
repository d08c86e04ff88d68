//! Undo and redo of turns, restarts and loads.

use super::*;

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
        let before = session.game().world().clone();
        play(&mut session, &[line]);
        assert_eq!(session.status().name(), status);
        for mut session in [reopened(&session), session] {
            play(&mut session, &["/undo"]);
            assert_eq!(*session.game().world(), before);
            play(&mut session, &["6"]);
            assert_eq!(outputs(&session), "[5,6]");
        }
    }
}

#[test]
fn a_broken_protocol_can_be_undone() {
    let mut session = session_on(&intcode("3,9,104,7,99"), DeviceKind::Droid);
    play(&mut session, &[]);
    let before = session.game().world().clone();
    session.offer(Input::Autopilot(true));
    play(&mut session, &[]);
    assert_eq!(session.status().name(), "fault");
    play(&mut session, &["/undo"]);
    assert_eq!(*session.game().world(), before);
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
    let mut session = echo();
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
fn turns_played_from_before_a_load_are_undone_before_the_load_is() {
    let mut session = echo();
    play(
        &mut session,
        &["5", "6", "7", "/save", "8", "/load", "/back 9999", "/continue", "3", "4"],
    );
    for left in ["[5,3]", "[5]", "[5,6,7,8]"] {
        play(&mut session, &["/undo"]);
        assert_eq!(outputs(&session), left);
    }
}

#[test]
fn a_level_that_was_left_unplayed_comes_back_with_undo() {
    let mut session = bundled("maze");
    play(&mut session, &["/level 2"]);
    assert_eq!(session.game().level(), Some(2));
    play(&mut session, &["/undo"]);
    assert_eq!(session.game().level(), Some(1));
}

#[test]
fn a_load_of_a_game_in_full_flow_can_be_undone_at_once() {
    let mut session = bundled("bricks");
    session.offer(Input::Steer(Some(crate::device::grid::Direction::Left)));
    session.run(3, u64::MAX);
    session.play("/save");
    session.run(3, u64::MAX);
    let before = session.game().world().clone();
    session.play("/load");
    session.run(3, u64::MAX);
    session.play("/undo");
    assert_eq!(*session.game().world(), before);
}

#[test]
fn loading_twice_running_does_not_lose_the_game_before_them() {
    let mut session = echo();
    play(&mut session, &["5", "/save", "6", "/load", "/load", "/undo"]);
    assert_eq!(outputs(&session), "[5,6]");
}

#[test]
fn undo_reaches_back_into_a_game_that_was_loaded_at_the_first_prompt() {
    let mut session = echo();
    play(&mut session, &["5", "6", "/save"]);
    let mut later = echo_in(session.store());
    play(&mut later, &["/load", "/undo"]);
    assert_eq!(outputs(&later), "[5]");
}

#[test]
fn a_game_is_aided_if_play_was_taken_back_since_its_last_restart() {
    let mut session = echo();
    for (lines, aided) in [
        (&["5", "6"][..], false),
        (&["/undo"], true),
        (&["/redo"], false),
        (&["/restart", "/undo", "7"], false),
        (&["/undo", "8"], true),
        (&["/restart", "9"], false),
        (&["/undo", "/undo"], true),
        (&["/redo", "/redo"], false),
        (&["4", "/undo", "/restart", "/undo"], true),
    ] {
        play(&mut session, lines);
        let both = (session.game().is_aided(), reopened(&session).game().is_aided());
        assert_eq!(both, (aided, aided), "{lines:?}");
    }
}

#[test]
fn an_edit_that_was_stepped_back_past_comes_back_with_undo_after_a_restart() {
    let mut session = echo();
    play(&mut session, &["5", "/set 40 7", "/back 3", "/restart", "/undo", "/undo"]);
    assert_eq!(session.game().world().rack.machine().read(40), 7.into());
}

#[test]
fn each_of_several_loads_can_be_undone() {
    let mut session = echo();
    play(&mut session, &["5", "/save", "6", "/load", "7", "/load", "8"]);
    for left in ["[5]", "[5,7]", "[5]", "[5,6]"] {
        play(&mut session, &["/undo"]);
        assert_eq!(outputs(&session), left);
    }
}

#[test]
fn a_change_of_peripheral_can_be_undone_and_the_one_in_use_is_no_change() {
    let mut session = echo();
    play(&mut session, &["5"]);
    session.command(HistoryCommand::ChangeDevice(DeviceKind::Numbers));
    assert_eq!(outputs(&session), "[5]");
    session.command(HistoryCommand::ChangeDevice(DeviceKind::Console));
    assert_eq!(session.device().kind(), DeviceKind::Console);
    play(&mut session, &["/undo"]);
    assert_eq!(outputs(&session), "[5]");
}

#[test]
fn a_game_whose_steps_can_be_counted_no_further_restarts_into_one_that_saves() {
    let mut session = echo();
    play(&mut session, &["5"]);
    let mut save = session.game().to_save();
    (save.current.now.clock, save.current.now.steps) = (Moment::NEVER.clock, Moment::NEVER.steps);
    let mut session = Session::new(Game::resume(save).unwrap(), Store::in_memory());
    play(&mut session, &["/restart", "6"]);
    assert_eq!(outputs(&reopened(&session)), "[6]");
}

#[test]
fn an_erased_note_or_name_stays_erased_through_a_load_and_its_undo() {
    let store = Store::in_memory();
    let lighthouse = crate::program::bundled::find("lighthouse").unwrap().load().unwrap();
    let start = || session_in(&store, &lighthouse, DeviceKind::Console);
    let texts = |session: &Session| {
        let view = session.game().view_of_device();
        let room = &crate::device::adventure::Adventure::of(&view).unwrap().map.rooms()[0];
        format!("{}|{}", room.nickname, room.note)
    };
    let mut session = start();
    play(&mut session, &["/note slippery", "/rename Home", "/save", "n", "/note #1", "/rename #1"]);
    for mut session in [reopened(&session), session] {
        for line in ["/load", "/undo", "/redo"] {
            assert!(!play(&mut session, &[line]).contains("error"));
            assert_eq!(texts(&session), "|", "{line}");
        }
    }

    // Erasing nothing does not keep the save's texts out.
    let mut fresh = start();
    play(&mut fresh, &["n", "/note #1", "/rename #1", "/load"]);
    assert_eq!(texts(&fresh), "Home|slippery");
    for (lines, left) in [(["/note", "/undo"], "Home|"), (["/note #1 dry", "/redo"], "Home|dry")] {
        play(&mut fresh, &lines);
        assert_eq!(texts(&fresh), left);
    }
}
