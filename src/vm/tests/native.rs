//! Native code against the naive interpreters, and its cost for programs that it cannot speed up.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn the random tests into a fuzzer.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{TestRunner, contextualize_config};
use proptest::{collection, sample};

use super::intcode::{self as ints, CODE, DATA, PIECE, PIECES, instruction};
use super::lockstep::{Reference, SlicePlan, compare, plans};
use super::*;
use crate::testing::seeded;
use crate::vm::core::{Core, on_core};
use crate::vm::intcode::Intcode;
use crate::vm::native::Jit;

const FAR: i64 = 2_000_000;

fn with_eager_jit(mut machine: Machine, cooldown: u64, sync_interval: u64) -> Machine {
    on_core!(&mut machine.core, _, jit => *jit = Some(Jit::eager(cooldown, sync_interval)));
    machine
}

fn eager(machine: Machine) -> Machine {
    with_eager_jit(machine, 1, 500)
}

fn threaded(mut machine: Machine) -> Machine {
    on_core!(&mut machine.core, _, jit => *jit = Some(Jit::threaded()));
    machine
}

fn share_code(machine: &mut Machine, with: &Machine) {
    match (&mut machine.core, &with.core) {
        (Core::Intcode(_, jit), Core::Intcode(_, shared)) => jit.clone_from(shared),
        (Core::Synacor(_, jit), Core::Synacor(_, shared)) => jit.clone_from(shared),
        _ => panic!("the machines are of different kinds"),
    }
}

fn native_steps(machine: &Machine) -> u64 {
    on_core!(&machine.core, _, jit => jit.as_ref().unwrap().steps)
}

fn has_compiled(machine: &Machine) -> bool {
    on_core!(&machine.core, _, jit => jit.as_ref().unwrap().has_compiled())
}

fn intcode_jit(machine: &Machine) -> Option<&Jit<Intcode>> {
    let Core::Intcode(_, jit) = &machine.core else { panic!("the machine is not Intcode") };
    jit.as_ref()
}

/// Checks a machine that compiles at once. Then checks a second one with one word changed, which
/// shares the code cache and so finds images that may not match. An eighth of the steps must be
/// native.
fn check<W, R>(
    programs: impl Strategy<Value = (Vec<W>, Vec<u64>)>,
    inputs: impl Strategy<Value = Int>,
    pair: impl Fn(&[W]) -> (Machine, R),
) where
    W: Clone + std::fmt::Debug,
    R: Reference,
{
    let (all, compiled) = (Cell::new(0), Cell::new(0));
    let tunings = (1..300_u64, 50..2000_u64);
    let edits = any::<[sample::Index; 2]>();
    let cases = (programs, collection::vec(inputs, 1..20), plans(600), tunings, edits);
    let mut runner = TestRunner::new(contextualize_config(seeded(12)));
    let result = runner.run(&cases, |((mut words, starts), inputs, plans, tuning, [to, from])| {
        let original = with_eager_jit(pair(&words).0, tuning.0, tuning.1);
        let plans: Vec<_> = plans.into_iter().chain([SlicePlan::plain(400); 2]).collect();
        for _ in 0..2 {
            let (mut machine, mut naive) = pair(&words);
            share_code(&mut machine, &original);
            compare(&mut machine, &mut naive, &starts, &inputs, &plans);
            all.set(all.get() + machine.steps());
            compiled.set(compiled.get() + native_steps(&machine));
            *to.get_mut(&mut words) = from.get(&words).clone();
        }
        Ok(())
    });
    result.unwrap();
    let (all, compiled) = (all.get(), compiled.get());
    println!("{compiled} of {all} steps ran in native code");
    assert!(compiled > all / 8);
}

fn data_address() -> impl Strategy<Value = i64> {
    sample::select(&[0, CODE, 100, 100, 254, FAR, FAR + 254][..])
}

/// A piece as a compiler might write it: with globals, a stack, calls, and pointers that are
/// patched into operands.
fn structured_piece(index: i64) -> impl Strategy<Value = Vec<Int>> {
    let with = |mode: i64| move |word: i64| (mode, Int::from(word));
    let cell =
        move || prop_oneof![(CODE..CODE + DATA).prop_map(with(0)), (-1..3_i64).prop_map(with(2))];
    let literal = || prop_oneof![20 => (-2..4_i64).prop_map(Int::from), 1 => ints::value()];
    let read = move || prop_oneof![2 => cell(), 1 => (Just(1), literal())];
    let operand = (0..PIECES, 1..4_i64).prop_map(move |(piece, at)| with(0)(PIECE * piece + at));
    let action = prop_oneof![
        12 => (sample::select(&[1, 1, 1, 2, 7, 8][..]), read(), read(), cell())
            .prop_map(|(opcode, a, b, c)| instruction(opcode, &[a, b, c])),
        3 => (read(), data_address().prop_map(with(1)), operand).prop_map(|(a, b, c)| instruction(1, &[a, b, c])),
        2 => (-2..3_i64, -2..3_i64).prop_map(|(a, b)| [109, a, 109, b].map(Int::from).into()),
        1 => read().prop_map(|by| [instruction(9, &[by]), vec![109.into(), 0.into()]].concat()),
        2 => Just([21101, PIECE * (index + 1), 0, 0].map(Int::from).into()),
    ];
    let target = prop_oneof![5 => (1..PIECES).prop_map(move |to| with(1)(PIECE * to)), 1 => Just(with(2)(0))];
    (action, 5..7_i64, read(), target)
        .prop_map(|(action, opcode, a, to)| [action, instruction(opcode, &[a, to])].concat())
}

fn structured_program() -> impl Strategy<Value = (Vec<Int>, Vec<u64>)> {
    let pieces: Vec<_> = (0..PIECES).map(structured_piece).collect();
    let data = collection::vec((-3..9_i64).prop_map(Int::from), DATA as usize);
    (pieces, data, data_address()).prop_map(|(pieces, data, base)| {
        let mut words = [pieces.concat(), data].concat();
        // The first piece sets the base once, and the last goes back to the second.
        words[..7].clone_from_slice(&[109, base, 109, 1, 1105, 1, PIECE].map(Int::from));
        words[CODE as usize - 3..][..3].clone_from_slice(&[1105, 1, PIECE].map(Int::from));
        (words, (PIECE as u64..CODE as u64).step_by(PIECE as usize).collect())
    })
}

#[test]
fn arbitrary_intcode_runs_as_on_a_naive_interpreter() {
    check(ints::program(), ints::value(), ints::pair);
}

#[test]
fn structured_intcode_runs_as_on_a_naive_interpreter() {
    check(structured_program(), ints::value(), ints::pair);
}

#[test]
fn synacor_runs_as_on_a_naive_interpreter() {
    let inputs = (0..33000_i64).prop_map(Int::from);
    check(synacor::program(), inputs, |words| synacor::pair(words, 700));
}

/// Runs the machine with and without native code, compares the two, and returns the first.
fn same_as_interpreted(machine: Machine, steps: u64) -> Machine {
    let (mut interpreted, mut compiled) = (machine.clone(), eager(machine));
    interpreted.set_native(false);
    assert_eq!(compiled.run(steps), interpreted.run(steps));
    assert_eq!((&compiled, compiled.footprint()), (&interpreted, interpreted.footprint()));
    compiled
}

#[test]
fn a_compiled_loop_reaches_each_limit_on_the_same_instruction_as_the_interpreter() {
    let limited = |mut machine: Machine| {
        machine.set_memory_limit(100_000);
        machine
    };
    for machine in [
        intcode("1001,7,1000000000000000,7, 1105,1,0, 0"),
        intcode("1001,7,-1000000000000000,7, 1105,1,0, 0"),
        intcode("109,9000, 109,-1, 1201,0,0,11, 1105,1,2"),
        limited(intcode("109,1, 21101,1,2,20, 1105,1,0")),
        limited(intcode("109,1, 21101,1,2,9000000, 1105,1,0")),
        intcode("109,9223372036854770000, 109,1, 1201,0,0,11, 1105,1,2"),
        limited(synacor(&[2, R0, 6, 0])),
        synacor(&[9, R0, R0, 5, 11, R1, 7, R0, 6, 0]),
    ] {
        assert!(native_steps(&same_as_interpreted(machine, 120_000)) > 5000);
    }
}

#[test]
fn a_remainder_by_a_literal_is_exact_for_every_word() {
    for divisor in [1, 3, 251, 32767] {
        // Adds up the remainders of a word that is put together from r0 and 32768.
        let program = [
            15, R7, 21, 13, R1, R0, R7, 11, R1, R1, divisor, 9, R2, R2, R1, 9, R0, R0, 1, 6, 3,
            32768,
        ];
        assert!(native_steps(&same_as_interpreted(synacor(&program), 170_000)) > 160_000);
    }
}

#[test]
fn arithmetic_that_is_both_jumped_over_and_jumped_into_keeps_to_the_budget() {
    const R3: u16 = R0 + 3;
    const R4: u16 = R0 + 4;
    // The jump at 16 passes over 19, 23 and 27. The one at 14 leads to the last, and 34 to the first.
    let program = [
        9, R0, R0, 1, 8, R0, 36, 11, R1, R0, 3, 7, R1, 16, 6, 27, 7, R7, 31, 9, R2, R2, 1, 9, R3,
        R3, 1, 12, R4, R2, 3, 7, R4, 0, 6, 19, 0,
    ];
    let mut compiled = same_as_interpreted(synacor(&program), 5000);
    let mut interpreted = compiled.clone();
    interpreted.set_native(false);
    let before = native_steps(&compiled);
    for budget in (100..200).cycle().take(500) {
        assert_eq!((compiled.run(budget), &compiled), (interpreted.run(budget), &interpreted));
    }
    assert!(native_steps(&compiled) > before + 20_000);
}

#[test]
fn a_write_from_outside_invalidates_compiled_code() {
    for (machine, step) in
        [(intcode("1001,7,1,7, 1105,1,0, 0"), 2), (synacor(&[9, R0, R0, 1, 6, 0]), 3)]
    {
        let mut compiled = same_as_interpreted(machine, 5000);
        compiled.write(step, 3.into()).unwrap();
        let mut interpreted = compiled.clone();
        interpreted.set_native(false);
        let before = native_steps(&compiled);
        assert_eq!((compiled.run(5000), &compiled), (interpreted.run(5000), &interpreted));
        assert!(native_steps(&compiled) > before);
    }
}

#[test]
fn a_jump_to_the_next_instruction_does_not_double_the_code_after_it() {
    let pieces = (1..=50).map(|n| format!("1101,{},0,400, 5,401,400,", 7 * n));
    let mut machine = intcode(&(pieces.collect::<String>() + "1105,1,0"));
    machine.write(401, 1.into()).unwrap();
    assert!(native_steps(&same_as_interpreted(machine, 5000)) > 0);
}

#[test]
fn copies_share_their_code_and_the_last_one_frees_it() {
    let machine = same_as_interpreted(intcode("1001,7,1,7, 1105,1,0, 0"), 5000);
    let (image, mut copy) = (intcode_jit(&machine).unwrap().image(), machine.clone());
    drop(machine);
    copy.run(5000);
    assert!(image.ptr_eq(&intcode_jit(&copy).unwrap().image()) && image.strong_count() > 0);
    drop(copy);
    assert_eq!(image.strong_count(), 0);
}

#[test]
fn a_program_that_keeps_changing_an_opcode_costs_little_more_than_interpreting() {
    const STEPS: u64 = 3_000_000;
    let mut machine = intcode("1,20,21,22, 1002,0,-1,23, 1001,23,3,0, 1105,1,0");
    let work = machine.run_slice(Budget { steps: STEPS, work: u64::MAX }, None).work;
    assert_eq!(machine.steps(), STEPS);
    assert!(work < STEPS + STEPS / 20, "{work}");
}

#[test]
fn short_runs_and_repeatable_copies_compile_nothing() {
    let mut machine = intcode("1001,7,1,7, 1105,1,0, 0");
    machine.run(1_900_000);
    assert!(!has_compiled(&machine));
    machine.run(2_000_000);
    assert!(native_steps(&machine) > 0);
    machine.make_repeatable();
    assert_eq!(machine.clone().run_slice(work_budget(2_000_000), None).work, 2_000_000);
    assert!(intcode_jit(&machine).is_none());
}

#[test]
fn nothing_is_compiled_while_the_memoiser_records() {
    for memoise in [true, false] {
        // One long pure call.
        let mut machine =
            with_eager_jit(synacor(&[17, 3, 0, 9, R0, R0, 1, 7, R0, 3, 18]), 1000, 500);
        machine.set_memoise(memoise);
        assert_eq!(machine.run(u64::MAX), Stop::Halted);
        assert_eq!(has_compiled(&machine), !memoise);
    }
}

#[test]
fn a_loop_is_compiled_only_if_it_does_much_between_outputs() {
    for (turns, is_compiled) in [(10, false), (1000, true)] {
        let mut machine =
            intcode(&format!("1101,{turns},0,16, 1001,16,-1,16, 1005,16,4, 104,0, 1105,1,0"));
        while machine.steps() < 3_500_000 {
            assert_eq!(machine.run(u64::MAX), output(0));
        }
        assert_eq!(native_steps(&machine) > 0, is_compiled);
    }
}

#[test]
fn code_that_is_compiled_on_a_thread_is_run() {
    let mut machine = threaded(intcode("1001,7,1,7, 1105,1,0, 0"));
    while native_steps(&machine) == 0 {
        assert!(machine.steps() < 1 << 31, "nothing was compiled");
        machine.run(100_000);
    }
    assert_eq!(machine.read(7), Int::from_u64(machine.steps() / 2));
}

#[test]
fn native_code_runs_up_to_a_breakpoint_outside_it() {
    // Each loop exits to address 7 after 4,096 iterations.
    let countdown = intcode("1001,10,-1,10, 1005,10,0, 104,0, 99, 4096");
    for machine in [countdown, synacor(&[9, R0, R0, 8, 7, R0, 0, 19, 0, 0])] {
        let mut machine = eager(machine);
        let mut probe = Probe { breakpoints: [7].into(), ..Probe::default() };
        let slice = machine.run_slice(work_budget(u64::MAX), Some(&mut probe));
        assert_eq!((slice.stop, slice.hit), (Stop::Budget, Some(Hit::Breakpoint(7))));
        assert_eq!(machine.steps(), 8192);
        assert!(native_steps(&machine) > 6000);
    }
}

#[test]
fn every_kind_of_probe_is_hit_inside_compiled_code() {
    let base = intcode("109,20, 21101,9,0,0, 1105,1,16, 1001,19,1,19, 1105,1,2, 2105,1,0, 0");
    let calls = synacor(&[17, 4, 6, 0, 15, R0, 19, 9, R0, R0, 1, 16, 19, R0, 18]);
    let registers = |reads, writes| Probe {
        registers: crate::vm::stop_filter::RegisterUse { reads, writes },
        ..Probe::default()
    };
    for machine in [base, calls] {
        let mut hits = 0;
        for probe in [
            Probe { breakpoints: [2].into(), ..Probe::default() },
            Probe { watches: [19].into(), ..Probe::default() },
            Probe { read_watches: [19].into(), ..Probe::default() },
            registers(1, 0),
            registers(0, 1),
            Probe { open_calls: Some(-1), ..Probe::default() },
        ] {
            let mut unmemoised = machine.clone();
            unmemoised.set_memoise(false);
            let mut compiled = same_as_interpreted(unmemoised, 5000);
            assert!(native_steps(&compiled) > 3000);
            let mut interpreted = compiled.clone();
            interpreted.set_native(false);
            for _ in 0..3 {
                let [got, wanted] = [&mut compiled, &mut interpreted].map(|machine| {
                    let budget = Budget { steps: 2000, work: u64::MAX };
                    machine.run_slice(budget, Some(&mut probe.clone())).hit
                });
                assert_eq!((got, &compiled), (wanted, &interpreted), "{probe:?}");
                hits += usize::from(got.is_some());
            }
        }
        // Only the Intcode loop's base is never written.
        assert!(hits >= 15);
    }
}

/// How many regions are compiled in a million steps through a jump table.
fn regions_for_jump_table(targets: i64) -> usize {
    // Each target jumps to the next through a cell, which it writes first.
    let target = |n: i64| format!("1101,0,{},3,1105,1,0", 4 + 7 * ((n + 1) % targets));
    let table: Vec<_> = (0..targets).map(target).collect();
    let mut machine = with_eager_jit(intcode(&format!("105,1,3,4,{}", table.join(","))), 10, 500);
    machine.run(1_000_000);
    intcode_jit(&machine).unwrap().regions()
}

#[test]
fn a_short_run_compiles_all_of_a_small_jump_table_and_little_of_a_large_one() {
    let (small, large) = (regions_for_jump_table(500), regions_for_jump_table(3000));
    assert!(small >= 490 && (1..300).contains(&large), "{small} and {large}");
}
