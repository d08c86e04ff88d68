//! The debugger, by its commands and by what its panel is shown.

use std::path::Path;

use super::*;
use crate::program::Program;
use crate::runtime::ExecutionOptions;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, PanelViewport};
use crate::vm::Int;

/// Counts `n` down from 3, printing each value.
const COUNTDOWN: &str = "
    again: OUT n
    lower: ADD n, #-1, n
           JNZ n, #again
           HALT
    n:     DATA 3
    word:  DATA \"hi!\", 1, 1, 1, 1";

pub(super) fn paused(mut session: Session) -> Session {
    session.pause_for_debugger();
    session
}

pub(super) fn assembled(name: &str, source: &str) -> Session {
    let program = Program::from_file(Path::new(name), source.as_bytes(), None).unwrap();
    paused(session_on(&program, DeviceKind::Numbers))
}

/// Plays lines as a script does, and gives back all that was said.
pub(super) fn play(session: &mut Session, lines: &str) -> String {
    for line in lines.lines() {
        session.play(line);
        while session.status() == Status::Running {
            session.run(u64::MAX, 1 << 20);
        }
    }
    session.said()
}

pub(super) fn steps(session: &Session) -> u64 {
    session.game().world().steps()
}

pub(super) fn cell(session: &Session, address: u64) -> Int {
    session.game().world().rack.machine().read(address)
}

pub(super) fn inspect(session: &mut Session, viewport: PanelViewport) -> Inspection {
    session.command(DebugCommand::Show(viewport));
    session.rebuild_panel();
    while session.job_progress().is_some() {
        session.advance_job();
    }
    session.inspect().unwrap()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn n_steps_forward_and_n_back_restore_the_state(
        name in prop::sample::select(vec!["bricks", "ant", "lighthouse", "selftest", "maze", "beam", "amplifiers", "network"]),
        start in 1..300_000_u64,
        wanted in prop_oneof![1..20_u64, 1..600_000_u64],
    ) {
        let mut session = paused(bundled(name));
        session.offer(Input::Autopilot(true));
        session.command(DebugCommand::Step(start));
        // So that there is always an instruction left to run.
        session.command(DebugCommand::Back(1));
        let before = session.game().world().clone();
        session.command(DebugCommand::Step(wanted));
        let after = session.game().world().clone();
        let taken = after.now.steps - before.now.steps;
        session.command(DebugCommand::Back(taken));
        prop_assert!(*session.game().world() == before);
        session.command(DebugCommand::Step(wanted));
        prop_assert!(*session.game().world() == after);
    }
}

#[test]
fn labels_are_addresses_and_a_breakpoint_stops_each_time_round() {
    let mut session = assembled("a.ints", COUNTDOWN);
    let said = play(&mut session, "/break lower\n/continue\n/continue");
    assert!(said.ends_with("Stopped at the breakpoint at 2 (lower)."), "{said}");
    assert_eq!(session.outbox.take_printed(), b"3\n2\n");
    play(&mut session, "/delete 0x2\n/continue");
    assert_eq!(session.status(), Status::Halted);
}

#[test]
fn a_long_step_stops_at_a_watchpoint_in_the_present_and_in_the_past() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/watch n\n/step 100");
    assert_eq!(steps(&session), 2);
    play(&mut session, "/step 100\n/back 100\n/step 100");
    assert_eq!(steps(&session), 2);
}

#[test]
fn an_edit_rewinds_replays_and_saves() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/step 3\n/set n 50\n/step 2\n/back 3");
    assert_eq!(cell(&session, 10), Int::from(2));
    play(&mut session, "/step 3");
    assert_eq!(cell(&session, 10), Int::from(49));

    let mut resumed = reopened(&session);
    play(&mut resumed, "/back 2");
    assert_eq!(cell(&resumed, 10), Int::from(50));
}

#[test]
fn a_fault_can_be_stepped_back_from_or_mended() {
    let mut session = assembled("a.syns", "set r0, 0\nmod r1, 7, r0\nhalt");
    assert!(play(&mut session, "/continue\n/step").contains("cannot go on: mod by zero"));
    play(&mut session, "/back");
    assert_eq!((session.status(), session.game().world().rack.machine().pc()), (Status::Paused, 0));
    play(&mut session, "/continue\n/set r0 4");
    assert_eq!(session.status(), Status::Halted);
    assert!(session.game().world().rack.machine().registers().contains(&("r1", 3.into())));
}

#[test]
fn the_last_write_is_found_across_many_snapshots() {
    let source = "ADD #7, #0, mark\nADD #8, #0, mark
                  spin: ADD n, #-1, n\nJNZ n, #spin\nHALT\nn: DATA 900000\nmark: DATA 0";
    let mut session = assembled("a.ints", source);
    play(&mut session, "/continue\n/lastwrite n");
    assert_eq!(steps(&session), 1_800_000);
    play(&mut session, "/lastwrite mark");
    assert_eq!((steps(&session), cell(&session, 17)), (1, 7.into()));
    assert!(
        play(&mut session, "/lastwrite mark\n/lastwrite mark")
            .ends_with("not written to 17 (mark)")
    );
    assert_eq!(steps(&session), 0);
}

#[test]
fn a_search_for_a_row_that_starts_with_zeros_finds_its_start() {
    let mut session = assembled("a.ints", "DATA 7, 0, 7, 0, 0, 7");
    assert_eq!(play(&mut session, "/find 0 0 7"), "Found 1: 3 = 0.");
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
    let (before, no_stops) = (session.game().world().clone(), play(&mut session, "/break"));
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
        "/watch pc",
        "/rwatch r8",
        "/break 0 if",
        "/break 0 if r0",
        "/break 0 if r0 = 1",
        "/break 0 if [r0 == 1",
        "/break 0 if nobody == 1",
        "/finish",
        "/reverse",
        "/backline",
        "/name 0 r1",
        "/name 0 at_5",
        "/name 1 start",
        "/name 0 two words",
        "/comment",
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
        assert!(*session.game().world() == before, "{line}");
    }
    assert_eq!(play(&mut session, "/break"), no_stops);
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

/// The code pane, a line for each entry.
fn page(session: &mut Session, viewport: PanelViewport) -> Vec<String> {
    let text = |entry| match entry {
        CodeLine::Instruction(row) => format!("{} {} {:?}", row.mnemonic, row.operands, row.values),
        CodeLine::Line(line, row) => format!("{} {:?}", line.text.trim(), row.values),
        CodeLine::Comment(line) => line.text.trim().to_owned(),
        CodeLine::Label(name) => name + ":",
    };
    inspect(session, viewport).code.into_iter().map(text).collect()
}

#[test]
fn the_panel_shows_source_with_named_values_and_unfolds_what_has_been_rewritten() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/step 2\n/set lower 1002");
    assert_eq!(
        page(&mut session, PanelViewport { rows_before: 3, rows: 6, ..PanelViewport::default() }),
        [
            r#"again: OUT n ["n=2"]"#,
            "lower: ADD n, #-1, n",
            r#"MUL n, #-1, n ["n=2"]"#,
            r#"JNZ n, #again ["n=2"]"#,
            "HALT []",
            r#"n:     DATA 3 ["= 2"]"#
        ]
    );
}

#[test]
fn a_macro_is_one_line_and_one_step_until_it_is_unfolded() {
    let source =
        "MACRO twice x\nADD x, x, t\nADD t, #0, x\nENDM\n; go\ntwice n\nHALT\nn: DATA 4\nt: DATA 0";
    let mut session = assembled("a.ints", source);
    let viewport = PanelViewport { rows_before: 1, rows: 3, ..PanelViewport::default() };
    assert_eq!(page(&mut session, viewport), ["; go", r#"twice n ["n=4"]"#, "HALT []"]);
    for (line, taken) in [("/stepline", 2), ("/backline", 0)] {
        play(&mut session, line);
        assert_eq!(steps(&session), taken);
    }
    let unfolded = page(&mut session, PanelViewport { is_unfolded: true, ..viewport });
    assert_eq!(unfolded[..2], ["twice n", r#"ADD n, n, t ["n=4", "t=0"]"#]);
    play(&mut session, "/stepline");
    assert_eq!(steps(&session), 1);
}

#[test]
fn a_macro_shows_no_value_and_no_target_that_its_line_does_not_name() {
    let source = "
        MACRO show value
            ADD value, #0, print.x
            JZ #0, #print
        ENDM
        main:  show .x
               show print
        .x:    DATA 5
        print: OUT .x
        .x:    DATA 6";
    let seen = inspect(
        &mut assembled("a.ints", source),
        PanelViewport { rows: 4, ..PanelViewport::default() },
    );
    let rows: Vec<_> = seen.code.iter().filter_map(CodeLine::row).collect();
    assert_eq!((rows[0].values.join(" "), rows[0].target), (".x=5".into(), None));
    assert_eq!((rows[1].target, rows[3].values.join(" ")), (Some(15), ".x=6".into()));
}

#[test]
fn a_program_with_no_source_gets_labels_and_a_word_is_shown_in_its_instruction() {
    let mut session =
        paused(session_on(&intcode("4,9,1001,9,1,9,1105,1,0,7"), DeviceKind::Numbers));
    let viewport = PanelViewport {
        anchor: Some(8),
        is_anchor_rough: true,
        rows_before: 9,
        rows: 4,
        ..PanelViewport::default()
    };
    assert_eq!(page(&mut session, viewport)[..2], ["at_0:", r#"OUT cell_9 ["cell_9=7"]"#]);
    let seen = inspect(&mut session, viewport);
    assert_eq!((seen.anchor, seen.code[3].row().unwrap().target), (6, Some(0)));
}

#[test]
fn going_back_past_an_edit_says_so_and_undo_brings_it_back_even_after_running_on() {
    for lines in ["", "/continue"] {
        let mut session = assembled("a.ints", COUNTDOWN);
        let said = play(&mut session, "/step 3\n/set n 999\n/lastwrite n");
        assert!(said.ends_with("Undo brings it back."), "{said}");
        assert_eq!(cell(&session, 10), Int::from(3));
        play(&mut session, lines);
        session.play("/undo");
        assert_eq!(cell(&session, 10), Int::from(999), "{lines}");
    }
}

#[test]
fn an_edit_that_is_undone_on_purpose_stays_undone() {
    let mut session = assembled("a.ints", COUNTDOWN);
    assert!(play(&mut session, "/step 3\n/set n 999\n/undo").ends_with("Undone."));
    assert!(play(&mut session, "/undo").ends_with("nothing to undo"));
}

#[test]
fn names_and_comments_are_kept_and_disassemble_to_the_same_words() {
    let (store, program) = (Store::in_memory(), intcode("4,9,1001,9,1,9,1105,1,0,7,8,9"));
    let open = || paused(session_in(&store, &program, DeviceKind::Numbers));
    play(&mut open(), "/name 9 count\n/name 4 stride\n/name 11 last\n/comment 2 \x1b[2Jgo up");
    assert!(play(&mut open(), "/list").contains("count=7              ; \\u{1b}[2Jgo up"));
    let notes = crate::runtime::debug::annotations(&store, &program).unwrap();
    let source = crate::asm::disassemble_with(program.words(), program.kind(), &notes);
    assert!(
        source.contains("ADD count, #[stride: 1], count") && source.contains("last:"),
        "{source}"
    );
    assert_eq!(crate::asm::assemble(&source, program.kind()).unwrap(), program.words());
}

#[test]
fn breakpoints_come_back_with_the_panel_and_never_in_a_script() {
    let store = Store::in_memory();
    Window::open(echo_in(&store)).enter(&["/break 19 if [30] > 6", "/break 0", "/delete 0"]);
    assert!(play(&mut echo_in(&store), "/break").contains("Breakpoints: none"));
    let mut window = Window::open(echo_in(&store));
    window.enter(&["7"]);
    assert_eq!(window.view.status, Status::Waiting);
    window.send(DebugCommand::Show(PanelViewport::default()));
    window.send(DebugCommand::Close);
    window.enter(&["6", "8"]);
    assert_eq!(
        (window.view.status.clone(), outputs(&window.close())),
        (Status::Paused, "[7,6]".into())
    );
}

#[test]
fn an_inspection_holds_what_is_visible_and_marks_what_changed() {
    let mut session = assembled("a.ints", COUNTDOWN);
    let viewport = PanelViewport { rows: 3, first_cell: 9, cells: 3, ..PanelViewport::default() };
    play(&mut session, "/set 3000000 1");
    inspect(&mut session, viewport);
    play(&mut session, "/step 2");
    let seen = inspect(&mut session, viewport);
    assert_eq!(seen.cells.iter().map(|cell| cell.freshness).collect::<Vec<_>>(), [0.0, 1.0, 0.0]);
    assert_eq!(seen.code.len(), 3);
}

#[test]
fn recent_output_and_heat_follow_a_jump_in_time() {
    let mut session = assembled("a.ints", COUNTDOWN);
    play(&mut session, "/continue");
    let seen = inspect(&mut session, PanelViewport::default());
    assert_eq!(
        (seen.output, seen.heat.buckets()[10].writes),
        ([3, 2, 1].map(Int::from).to_vec(), 3)
    );
    play(&mut session, "/back 5");
    let seen = inspect(&mut session, PanelViewport::default());
    assert_eq!((seen.output, seen.heat.buckets()[10].writes), ([3, 2].map(Int::from).to_vec(), 1));
    session.command(DebugCommand::Close);
    assert!(session.inspect().is_none());
}

#[test]
fn steps_count_only_the_chosen_machine_in_both_directions() {
    let mut session = paused(bundled("network"));
    play(&mut session, "/step 10\n/machine 7\n/step 40");
    let before = session.game().world().clone();
    assert_eq!(before.rack.machines()[7].steps(), 40);
    play(&mut session, "/step 300\n/back 1");
    assert_eq!(session.game().world().rack.machines()[7].steps(), 339);
    play(&mut session, "/back 299");
    assert!(*session.game().world() == before);
}

#[test]
fn a_step_back_leaves_a_snapshot_near_by_for_the_next() {
    let mut game = Game::new(intcode("1105,1,0"), Default::default(), DeviceKind::Numbers).unwrap();
    game.set_options(ExecutionOptions { few_snapshots: true, ..ExecutionOptions::default() });
    let mut session = Session::new(game, Store::in_memory());
    play(&mut session, "/step 3000000\n/back");
    let nearest = session.game().snapshot_before(Moment::at_step(steps(&session))).now.steps;
    assert!((2_500_000..3_000_000).contains(&nearest), "{nearest}");
}
