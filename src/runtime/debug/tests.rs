use std::path::Path;

use proptest::prelude::*;

use super::{Inspection, Inspector, Place, Scope};
use crate::device::DeviceKind;
use crate::program::{Program, bundled};
use crate::runtime::save::Save;
use crate::runtime::store::Store;
use crate::runtime::world::Moment;
use crate::runtime::{Event, Game, Input, Session, Setup, Status};
use crate::testing::seeded;
use crate::vm::Int;

/// Counts `n` down from 3, printing each value.
const COUNTDOWN: &str = "
    again: OUT n
    lower: ADD n, #-1, n
           JNZ n, #again
           HALT
    n:     DATA 3
    word:  DATA \"hi!\", 1, 1, 1, 1";

fn paused(program: Program, device: Option<DeviceKind>) -> Session {
    let game = Game::new(program, Setup { device, ..Setup::default() }).unwrap();
    let mut session = Session::new(game, Store::at("unused".into()));
    session.paused = true;
    session
}

fn assembled(name: &str, source: &str) -> Session {
    let program = Program::from_file(Path::new(name), source.as_bytes(), None).unwrap();
    paused(program, Some(DeviceKind::Numbers))
}

fn bundled(name: &str) -> Session {
    paused(bundled::find(name).unwrap().load().unwrap(), None)
}

/// Plays lines as a script does, and gives back all that was said.
fn play(session: &mut Session, lines: &str) -> String {
    for line in lines.lines() {
        session.play(line);
        while session.status() == Status::Running {
            session.run(u64::MAX, 1 << 20);
        }
    }
    let said = session.take_events().into_iter().map(|event| match event {
        Event::Notice(text) | Event::Reply(text) => text,
        Event::Problem(problem) => format!("error: {problem}"),
        other => panic!("{other:?}"),
    });
    said.collect::<Vec<_>>().join("\n")
}

fn inspect(inspector: &mut Inspector, session: &mut Session) -> Inspection {
    session.keep_tracing().unwrap();
    inspector.inspect(session)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn n_steps_forward_and_n_back_restore_the_state(
        name in prop::sample::select(vec!["bricks", "ant", "lighthouse", "selftest", "maze", "beam", "amplifiers", "network"]),
        start in 1..300_000_u64,
        wanted in prop_oneof![1..20_u64, 1..600_000_u64],
    ) {
        let mut session = bundled(name);
        session.offer(Input::Autopilot(true));
        _ = session.step(start);
        // So that there is always an instruction left to run.
        _ = session.step_back(1);
        let before = session.game.world.clone();
        session.step(wanted).unwrap();
        let after = session.game.world.clone();
        let taken = after.now.steps - before.now.steps;
        session.step_back(taken).unwrap();
        prop_assert!(session.game.world == before);
        session.step(wanted).unwrap();
        prop_assert!(session.game.world == after);
    }
}

#[test]
fn labels_are_addresses_and_a_breakpoint_stops_each_time_round() {
    let mut session = assembled("a.ints", COUNTDOWN);
    let said = play(&mut session, "/break lower\n/continue\n/continue");
    assert!(said.ends_with("Stopped at the breakpoint at 2 (lower)."), "{said}");
    assert_eq!(session.take_printed(), b"3\n2\n");
    play(&mut session, "/delete 0x2\n/continue");
    assert_eq!(session.status(), Status::Halted);
}

#[test]
fn a_long_step_stops_at_a_watchpoint_in_the_present_and_in_the_past() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/watch n\n/step 100");
    assert_eq!(session.steps(), 2);
    play(&mut session, "/step 100\n/back 100\n/step 100");
    assert_eq!(session.steps(), 2);
}

#[test]
fn an_edit_rewinds_replays_and_saves() {
    let mut session = assembled("a.ints", COUNTDOWN);
    let n = Place::Cell(10);
    play(&mut session, "/step 3\n/set n 50\n/step 2\n/back 3");
    assert_eq!(session.value_at(n), Int::from(2));
    play(&mut session, "/step 3");
    assert_eq!(session.value_at(n), Int::from(49));

    let save = Save::decode(&session.game.to_save().encode().unwrap()).unwrap();
    let mut resumed = Session::new(Game::resume(save).unwrap(), Store::at("unused".into()));
    play(&mut resumed, "/back 2");
    assert_eq!(resumed.value_at(n), Int::from(50));
}

#[test]
fn a_fault_can_be_stepped_back_from_or_mended() {
    let mut session = assembled("a.syns", "set r0, 0\nmod r1, 7, r0\nhalt");
    assert!(play(&mut session, "/continue\n/step").contains("cannot go on: mod by zero"));
    play(&mut session, "/back");
    assert_eq!((session.status(), session.inspected().pc()), (Status::Paused, 0));
    play(&mut session, "/continue\n/set r0 4");
    assert_eq!(
        (session.status(), session.value_at(Place::Register("r1"))),
        (Status::Halted, 3.into())
    );
}

#[test]
fn the_last_write_is_found_across_many_snapshots() {
    let source = "ADD #7, #0, mark\nADD #8, #0, mark
                  spin: ADD n, #-1, n\nJNZ n, #spin\nHALT\nn: DATA 900000\nmark: DATA 0";
    let mut session = assembled("a.ints", source);
    play(&mut session, "/continue\n/lastwrite n");
    assert_eq!(session.steps(), 1_800_000);
    play(&mut session, "/lastwrite mark");
    assert_eq!((session.steps(), session.value_at(Place::Cell(17))), (1, 7.into()));
    assert!(
        play(&mut session, "/lastwrite mark\n/lastwrite mark")
            .ends_with("not written to 17 (mark)")
    );
    assert_eq!(session.steps(), 0);
}

#[test]
fn a_search_narrows_to_the_cell_that_changed() {
    let mut session = assembled("a.ints", COUNTDOWN);
    assert_eq!(play(&mut session, "/find \"i!\""), "Found 1: 12 = 105.");
    assert!(play(&mut session, "/find\n/step 2\n/narrow up").ends_with("the search is as it was"));
    assert_eq!(play(&mut session, "/narrow down"), "Found 1: 10 (n) = 2.");
}

#[test]
fn a_bad_argument_gets_a_message_and_changes_nothing() {
    let mut session = assembled("a.syns", "start: noop\nhalt");
    let before = session.game.world.clone();
    for line in [
        "/set",
        "/set r8 1",
        "/set r0 70000",
        "/set 32768 1",
        "/set -1 1",
        "/set 0 x",
        "/set pc -1",
        "/mem",
        "/mem 0 0",
        "/mem 0 99999",
        "/list nowhere",
        "/break 1e3",
        "/break start-1",
        "/watch r0",
        "/delete 1",
        "/step 0",
        "/step -1",
        "/back",
        "/lastwrite 0",
        "/find word",
        "/narrow",
        "/machine 1",
        "/machine",
        "/break 9223372036854775807+1",
    ] {
        assert!(play(&mut session, line).starts_with("error: "), "{line}");
        assert!(session.game.world == before && session.tap.probe_for(0).is_none(), "{line}");
    }
}

#[test]
fn the_very_end_of_memory_can_be_listed() {
    let mut session = assembled("a.ints", COUNTDOWN);
    let last = i64::MAX;
    let said =
        play(&mut session, &format!("/set {last} 65\n/mem {last}-1 9\n/set pc {last}\n/list"));
    assert!(said.contains(&format!("{}:  0 65  .A\n", last - 1)), "{said}");
    assert!(said.lines().last().unwrap().starts_with(&format!(" >{last}  DATA 65")), "{said}");
}

#[test]
fn the_listing_shows_rewritten_code_with_labels_values_and_source() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/step 2\n/set lower 1002");
    let rows = session.vocabulary().listing(6, 5, 6);
    let code: Vec<_> =
        rows.iter().map(|row| format!("{} {}", row.mnemonic, row.operands)).collect();
    assert_eq!(code, ["OUT n", "MUL n, #-1, n", "JNZ n, #again", "HALT ", "DATA 2", "DATA 104"]);
    assert_eq!((&*rows[1].values, rows[1].source.as_ref().unwrap().number), ("[10]=2", 3));
}

#[test]
fn an_inspection_holds_what_is_visible_and_marks_what_changed() {
    let (mut session, mut inspector) = (assembled("a.ints", COUNTDOWN), Inspector::default());
    inspector.scope = Scope { rows: 3, first_cell: 9, cells: 3, ..Scope::default() };
    session.edit(Place::Cell(3_000_000), 1.into()).unwrap();
    inspect(&mut inspector, &mut session);
    session.step(2).unwrap();
    let seen = inspect(&mut inspector, &mut session);
    assert_eq!(seen.cells.iter().map(|cell| cell.freshness).collect::<Vec<_>>(), [0.0, 1.0, 0.0]);
    assert_eq!(seen.code.len(), 3);
}

#[test]
fn recent_output_and_heat_follow_a_jump_in_time() {
    let (mut session, mut inspector) = (assembled("a.ints", COUNTDOWN), Inspector::default());
    play(&mut session, "/continue");
    let seen = inspect(&mut inspector, &mut session);
    assert_eq!(
        (seen.output, seen.heat.buckets()[10].writes),
        ([3, 2, 1].map(Int::from).to_vec(), 3)
    );
    play(&mut session, "/back 5");
    let seen = inspect(&mut inspector, &mut session);
    assert_eq!((seen.output, seen.heat.buckets()[10].writes), ([3, 2].map(Int::from).to_vec(), 1));
    session.stop_tracing();
    assert!(session.tap.probe_for(0).is_none());
}

#[test]
fn steps_count_only_the_chosen_machine_in_both_directions() {
    let mut session = bundled("network");
    play(&mut session, "/step 10\n/machine 7\n/step 40");
    let before = session.game.world.clone();
    assert_eq!(before.rack.machines()[7].steps(), 40);
    play(&mut session, "/step 300\n/back 1");
    assert_eq!(session.inspected().steps(), 339);
    play(&mut session, "/back 299");
    assert!(session.game.world == before);
}

#[test]
fn a_step_back_leaves_a_snapshot_near_by_for_the_next() {
    let mut session = assembled("a.ints", "spin: JZ #0, #spin");
    session.take_few_snapshots();
    play(&mut session, "/step 3000000\n/back");
    let nearest = session.game.timeline.start_for(Moment::at_step(session.steps())).now.steps;
    assert!((2_500_000..3_000_000).contains(&nearest), "{nearest}");
}
