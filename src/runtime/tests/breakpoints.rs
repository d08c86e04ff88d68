//! Where the debugger stops: watches, conditions, calls, and running backward.

use proptest::sample::select;

use super::debugger::{assembled, inspect, paused, play, steps};
use super::*;
use crate::runtime::debug::PanelViewport;
use crate::runtime::{ExecutionOptions, TransportCommand};

/// Counts `r1` down in two recursive calls at each level, so it takes about 2^r1 steps.
const DOUBLING: &str = "
            set r1, 40
            call twice
    after:  out r7
            halt
    twice:  jf r1, done
            add r1, r1, -1
    first:  call twice
    second: call twice
            add r1, r1, 1
    done:   ret";

/// Calls `down` three deep, in the manner of the puzzles' programs.
const NESTED: &str = "
            INCB #stack
            ADD #back, #0, @0
            JNZ #1, #down
    back:   HALT
    down:   INCB #1
            ADD n, #-1, n
            JZ n, #up
            MUL #1, #up, @0
    again:  JZ #0, #down
    up:     INCB #-1
            JNZ #1, @0
    n:      DATA 3
    stack:  DATA 0";

fn label(session: &Session) -> &str {
    let (game, pc) = (session.game(), session.game().world().rack.machine().pc());
    game.program().debug_info().unwrap().label_at(pc).unwrap_or("")
}

fn depth(session: &Session) -> usize {
    session.game().world().rack.machine().calls(99, session.game().program().words()).len()
}

#[test]
fn next_and_finish_keep_to_their_own_level_of_a_recursion_that_only_the_memoiser_can_end() {
    let mut session = assembled("a.syns", DOUBLING);
    play(&mut session, "/break first if r1 == 37\n/continue\n/delete all");
    assert_eq!((label(&session), depth(&session)), ("first", 3));
    play(&mut session, "/next");
    assert_eq!((label(&session), depth(&session)), ("second", 3));
    assert_eq!(play(&mut session, "/where").matches("call twice").count(), 4);
    play(&mut session, "/finish");
    assert_eq!((label(&session), depth(&session)), ("second", 2));
    play(&mut session, "/finish\n/finish");
    assert_eq!((label(&session), depth(&session)), ("after", 0));
}

#[test]
fn a_watch_on_a_register_that_a_call_leaves_alone_does_not_stop_it_being_skipped() {
    let mut session = assembled("a.syns", DOUBLING);
    let said = play(&mut session, "/rwatch r7\n/watch r2\n/continue");
    assert!(said.ends_with("Stopped before a read of r7."), "{said}");
    assert!(label(&session) == "after" && steps(&session) > 1 << 40);
}

#[test]
fn intcode_calls_are_told_by_their_return_addresses() {
    let mut session = assembled("a.ints", NESTED);
    for (lines, place) in [
        ("/break again\n/continue\n/delete all", ("again", 1)),
        ("/step", ("down", 2)),
        ("/back\n/next", ("up", 1)),
        ("/finish", ("back", 0)),
        ("/break up\n/reverse\n/reverse\n/reverse", ("up", 3)),
    ] {
        play(&mut session, lines);
        assert_eq!((label(&session), depth(&session)), place, "{lines}");
    }
}

#[test]
fn next_stops_at_a_breakpoint_inside_the_call_and_steps_over_a_macro_that_calls() {
    let mut session = assembled("a.ints", NESTED);
    assert!(play(&mut session, "/step 2\n/break up\n/next").contains("Stopped at the breakpoint"));
    assert_eq!(depth(&session), 3);

    let mut session = paused(bundled("bricks"));
    while depth(&session) == 0 {
        play(&mut session, "/stepline");
    }
    play(&mut session, "/finish");
    let after_the_call = steps(&session);
    while depth(&session) > 0 || steps(&session) == after_the_call {
        play(&mut session, "/backline");
    }
    play(&mut session, "/next");
    assert_eq!(steps(&session), after_the_call);
}

#[test]
fn each_comparison_and_each_kind_of_term_picks_its_turn_of_a_loop() {
    let source =
        "INCB #n\ntop: ADD n, #1, n\nSLT n, #99, t\nJNZ t, #top\nHALT\nn: DATA 0\nt: DATA 0";
    for (condition, count) in [
        ("n == 4", 4),
        ("[n] != 0", 1),
        ("2 < [rb]", 3),
        ("5<=[rb+0]", 5),
        ("[t-1] > 0x10", 17),
        ("n >= '<'", 60),
        ("n == #n", 14),
        ("rb == n", 14),
        ("[rb-99] == 0", 99),
        ("[rb+0x0] == 6", 6),
        ("[-0+rb] == 7", 7),
    ] {
        let mut session = assembled("a.ints", source);
        play(&mut session, &format!("/break top if {condition}\n/continue"));
        assert_eq!(super::debugger::cell(&session, 14), count.into(), "{condition}");
    }
}

#[test]
fn a_register_in_brackets_is_followed_wherever_it_stands_or_else_refused() {
    let source = "top: add r0, r0, 1\ngt r1, r0, 4\njf r1, top\nhalt\ntable: DATA 0, 0, 0, 7";
    for (condition, turns) in
        [("[r0+table] == 7", 3), ("[table + r0] == 7", 3), ("[r0+40000] == 0", 5)]
    {
        let mut session = assembled("a.syns", source);
        play(&mut session, &format!("/break top if {condition}\n/continue"));
        let registers = session.game().world().rack.machine().registers();
        assert_eq!(registers[1], ("r0", turns.into()), "{condition}");
    }
    for cell in ["[r0+r1]", "[table-r0]", "[r0+nowhere]"] {
        let said = play(&mut assembled("a.syns", source), &format!("/break top if {cell} == 7"));
        assert!(said.starts_with("error:"), "{said}");
    }
}

/// The steps at which `/continue` stops, as far as `limit`.
fn stops_of(session: &mut Session, limit: u64) -> Vec<u64> {
    let next = |_| {
        session.play("/continue");
        while session.status() == Status::Running && steps(session) < limit {
            session.run(u64::MAX, 50_000);
        }
        Some(steps(session)).filter(|&at| at < limit && session.status() == Status::Paused)
    };
    (0..12).map_while(next).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    /// The panel's heat map forces single steps, which are the reference.
    #[test]
    fn stops_are_the_same_at_full_speed_one_by_one_and_backward(
        name in select(vec!["selftest", "lighthouse", "ant", "dragon"]),
        start in 1..3000_u64,
        register in 0..8_u8,
        kind in 0..5_usize,
    ) {
        let mut fast = paused(bundled(name));
        let mut game = resumed(fast.game());
        game.set_options(ExecutionOptions { no_memo: true, ..ExecutionOptions::default() });
        let mut plain = paused(Session::new(game, Store::in_memory()));
        inspect(&mut plain, PanelViewport::default());
        play(&mut fast, &format!("/step {start}"));

        let machine = fast.game().world().rack.machine();
        let registers = machine.registers();
        let (register, value) = &registers[1 + usize::from(register) % (registers.len() - 1)];
        let (pc, cell) = (machine.pc(), machine.read(machine.pc() + 1));
        let stop = [
            format!("/watch {register}"),
            format!("/rwatch {register}"),
            format!("/rwatch {cell}\n/rwatch {register}+0"),
            format!("/break {pc} if {register} >= {value}"),
            format!("/watch {cell}\n/break {pc} if {register} != {value}"),
        ][kind].clone();
        play(&mut plain, &format!("/step {start}\n{stop}"));
        play(&mut fast, &stop);
        let forward = stops_of(&mut fast, 40_000);
        prop_assert_eq!(&forward, &stops_of(&mut plain, 40_000), "{}", stop);

        if let [.., earlier, last] = forward[..] {
            fast.command(TransportCommand::Pause);
            let distance = steps(&fast) - last;
            play(&mut fast, &format!("/back {distance}\n/reverse"));
            prop_assert_eq!(steps(&fast), earlier, "{}", stop);
        }
    }
}

#[test]
fn a_breakpoint_is_set_by_its_line_and_listed_with_the_names_of_the_source() {
    let mut session = assembled("games/a.ints", NESTED);
    let said = play(&mut session, "/break a.ints:7 if n == 2");
    assert_eq!(said, "Breakpoints: 12 (a.ints:7) if n == 2. Watchpoints: none.");
    assert!(play(&mut session, "/continue").ends_with("at the breakpoint at 12 (a.ints:7)."));
    assert_eq!(
        play(&mut session, "/where").lines().map(str::trim).collect::<Vec<_>>(),
        [
            "12  a.ints:7  ADD n, #-1, n",
            "23  a.ints:10  again:  JZ #0, #down",
            "6  a.ints:4  JNZ #1, #down"
        ]
    );
    assert!(play(&mut session, "/delete :7\n/break :1").contains(": 0 (a.ints:2). "));
    for line in ["a.ints:99", "b.ints:7"] {
        assert!(play(&mut session, &format!("/break {line}")).contains("there is no code at"));
    }
}

#[test]
fn a_condition_takes_the_constants_and_the_local_labels_of_its_own_line() {
    let source = "
        LAST = 2
        first:  JZ #0, #second
        .x:     DATA 7
        second: ADD .x, #1, .x
                JZ #0, #second
        .x:     DATA 0";
    let mut session = assembled("a.ints", source);
    assert_eq!(play(&mut session, "/mem .x 1"), play(&mut session, "/mem first.x 1"));
    let said = play(&mut session, "/break second if .x == LAST");
    assert_eq!(said, "Breakpoints: 4 (second) if second.x == 2. Watchpoints: none.");
}
