//! Opening a save with another memory limit.

use super::*;
use crate::runtime::Origin;
use crate::runtime::game::Setup;
use crate::runtime::open::LoadedFile;

/// Reads a count, takes that many more blocks of 2 KiB, and prints the count.
const GREEDY: &str = "3,40, 1001,40,0,41, 109,256, 21101,1,1,0, 1001,41,-1,41, 1005,41,6, 4,40, \
                      1105,1,0";
/// Takes 2 MiB, and then reads for ever.
const GREEDY_AT_ONCE: &str = "109,256, 21101,1,1,0, 1001,30,1,30, 1007,30,1024,31, 1005,31,0, \
                              3,32, 1105,1,17";

fn limit(mebibytes: u64) -> Setup {
    Setup { memory_limit: Some(mebibytes << 20), ..Setup::default() }
}

fn started(source: &str, device: DeviceKind, setup: Setup) -> Session {
    let setup = Setup { device: Some(device), ..setup };
    Session::new(Game::new(intcode(source), setup, device).unwrap(), Store::in_memory())
}

fn greedy(mebibytes: u64, lines: &[&str]) -> Session {
    let mut session = started(GREEDY, DeviceKind::Numbers, limit(mebibytes));
    play(&mut session, lines);
    session
}

fn opened(save: Save, setup: Setup) -> Session {
    let file = LoadedFile::from_bytes("game".as_ref(), &save.encode().unwrap(), None).unwrap();
    Session::new(file.open(setup).unwrap().finish().unwrap(), Store::in_memory())
}

#[track_caller]
fn assert_at_limit(session: &Session, mebibytes: u64) {
    let (status, words) = (session.status(), format!("memory limit of {mebibytes} MiB"));
    assert!(matches!(&status, Status::Fault(cause) if cause.contains(&words)), "{status:?}");
}

#[test]
fn a_lower_limit_leaves_the_past_as_it_was_and_is_no_turn_or_aid() {
    let before = greedy(64, &["1000", "/restart", "1001", "1002"]);
    let session = opened(before.game().to_save(), limit(1));
    assert_eq!(session.status(), Status::Waiting);
    assert_eq!(session.game().to_save().amount_played(), before.game().to_save().amount_played());
    assert!(!session.game().is_aided());
    let end = session.game().world().clone();
    for mut session in [reopened(&session), session] {
        for left in ["[1001]", "[]", "[1000]", "[]"] {
            assert_eq!(play(&mut session, &["/undo"]), "Undone.");
            assert_eq!(outputs(&session), left);
        }
        play(&mut session, &["/redo"; 4]);
        assert_eq!(*session.game().world(), end);
    }
}

#[test]
fn a_lower_limit_holds_wherever_play_goes_on() {
    let session = opened(greedy(64, &["1", "2"]).game().to_save(), limit(1));
    for lines in [&[][..], &["/restart"], &["/undo"], &["/undo 2", "/restart"]] {
        let mut session = reopened(&session);
        play(&mut session, lines);
        let mut session = reopened(&session);
        play(&mut session, &["1000"]);
        assert_at_limit(&session, 1);
        let end = session.game().world().clone();
        let mut session = reopened(&session);
        play(&mut session, &["/undo", "/redo"]);
        assert_eq!(*session.game().world(), end, "{lines:?}");
    }
}

#[test]
fn a_new_game_on_another_peripheral_keeps_the_new_limit() {
    let save = started(GREEDY_AT_ONCE, DeviceKind::Numbers, limit(64)).game().to_save();
    let mut session = opened(save, limit(1));
    session.handle(HistoryCommand::ChangeDevice(DeviceKind::Console), Origin::Terminal);
    play(&mut session, &[]);
    assert_eq!(session.device().kind(), DeviceKind::Console);
    assert_at_limit(&session, 1);
}

#[test]
fn many_machines_share_the_new_limit() {
    let mut session = opened(
        started(GREEDY_AT_ONCE, DeviceKind::Network, limit(500)).game().to_save(),
        limit(50),
    );
    for lines in [&[][..], &["/restart"]] {
        play(&mut session, lines);
        assert_at_limit(&session, 1);
    }
}

#[test]
fn a_higher_limit_rescues_a_game_that_faulted() {
    let faulted = greedy(1, &["1000"]);
    assert_at_limit(&faulted, 1);
    for lines in [&[][..], &["/undo", "/redo"], &["/undo", "1000"], &["/restart", "1000"]] {
        let mut session = opened(faulted.game().to_save(), limit(64));
        play(&mut session, lines);
        assert_eq!((session.status(), &*outputs(&session)), (Status::Waiting, "[1000]"));
    }
}

#[test]
fn a_new_limit_keeps_what_can_be_redone() {
    let save = greedy(64, &["1", "1000", "/undo"]).game().to_autosave();
    let mut session = opened(save, limit(1));
    play(&mut session, &["/redo"]);
    assert_eq!(outputs(&session), "[1,1000]");
    play(&mut session, &["1000"]);
    assert_at_limit(&session, 1);
}
