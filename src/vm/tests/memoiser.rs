//! The memoiser saves time and changes nothing else.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use proptest::{collection, sample};

use super::lockstep::{compare, plans};
use super::*;
use crate::testing::seeded;

const ROUTINES: u16 = 3;
/// The words between the starts of routines. The main program comes first.
const SPACING: u16 = 100;
/// Where each routine has a literal that affects its result.
const LITERAL: u16 = 3;
const DATA: u16 = SPACING * (ROUTINES + 1);

fn entry() -> impl Strategy<Value = u16> {
    (1..=ROUTINES).prop_map(|routine| routine * SPACING)
}

/// Code that makes a call impure, or that looks as if it might.
fn impurity() -> impl Strategy<Value = Vec<u16>> {
    prop_oneof![
        (entry(), 0..3_u16).prop_map(|(routine, word)| vec![16, routine + LITERAL, word]),
        entry().prop_map(|routine| vec![16, routine + LITERAL, R1]),
        // Jumps by way of `ret`.
        entry().prop_map(|routine| vec![2, routine, 18]),
        sample::select(vec![
            vec![15, R1, DATA],
            vec![16, DATA, R1],
            vec![19, R1],
            vec![20, R1],
            // Looks at the return address, and at what lies under it.
            vec![3, R2, 2, R2],
            vec![3, R2, 3, R1, 2, R1, 2, R2, 1, R2, 0],
            // Returns to the caller's caller.
            vec![3, R2, 18],
            vec![2, R1],
        ]),
    ]
}

/// A routine that counts r0 down to 0, and so can recurse. Its values are few, so calls repeat.
fn routine() -> impl Strategy<Value = Vec<u16>> {
    let statement = prop_oneof![
        8 => entry().prop_map(|to| vec![2, R0, 17, to, 3, R0]),
        1 => entry().prop_map(|to| vec![1, R2, to, 2, R0, 17, R2, 3, R0]),
        3 => (9..11_u16, 1..4_u16).prop_map(|(opcode, by)| vec![opcode, R1, R1, by, 12, R1, R1, 3]),
        1 => impurity(),
    ];
    collection::vec(statement, 2..5).prop_map(|statements| statements.concat())
}

fn program() -> impl Strategy<Value = Vec<u16>> {
    let call = (entry(), 0..14_u16).prop_map(|(to, depth)| vec![1, R0, depth, 17, to]);
    let main = collection::vec(prop_oneof![2 => call, 1 => impurity()], 2..7);
    (main, collection::vec(routine(), usize::from(ROUTINES))).prop_map(|(main, routines)| {
        let mut words = [main.concat(), vec![6, 0]].concat();
        for (start, body) in (1..).map(|index| index * SPACING).zip(routines) {
            words.resize(start.into(), 0);
            words.extend([9, R1, R1, 1, 12, R1, R1, 3, 7, R0, start + 12, 18, 9, R0, R0, 32767]);
            words.extend(body);
            words.push(18);
        }
        words
    })
}

#[test]
fn recursive_programs_with_impure_calls_run_as_on_a_naive_interpreter() {
    // The start, each routine's first instruction, and the `ret` of its base case.
    let starts = [0, 100, 0, 111, 0, 200, 0, 211, 0, 300, 0, 311];
    let skipped = Cell::new(0);
    let cases = (program(), prop_oneof![5..40_usize, Just(1000)], plans(10_000));
    let result = TestRunner::new(seeded(200)).run(&cases, |(words, depth, plans)| {
        let (mut machine, mut naive) = synacor::pair(&words, depth);
        let inputs = [1, 2, 3].map(Int::from);
        let coverage = compare(&mut machine, &mut naive, &starts, &inputs, &plans);
        skipped.set(skipped.get() + coverage.skipped);
        Ok(())
    });
    result.unwrap();
    assert!(skipped.get() > 100_000, "only {} steps were skipped", skipped.get());
}

/// Calls `body` three times with the same registers, and returns the outputs and the machine.
/// Before the calls, [`DATA`] is set to 1, 2 and 3, and that many words are on the stack.
fn call_thrice(body: &[u16], max_depth: usize, memoise: bool) -> (Vec<(u64, Int)>, Machine) {
    let call = |n| [16, DATA, n, 2, n, 1, R1, 0, 1, R2, 0, 17, 100, 19, R1, 15, R2, DATA, 19, R2];
    let mut words = [call(1), call(2), call(3)].concat();
    words.resize(100, 0);
    // Enough `noop`s to make the call worth remembering.
    words.extend([&[21; 20], body, &[18]].concat());
    let (mut machine, _) = synacor::pair(&words, max_depth);
    machine.set_memoise(memoise);
    (7..10).for_each(|value| machine.push_input(value.into()));
    (slices::play(&mut machine, 1000, u64::MAX), machine)
}

#[test]
fn a_call_that_depends_on_more_than_its_registers_is_run_each_time() {
    let cases: [(&str, &[u16], usize); 7] = [
        ("reads memory", &[15, R1, DATA], 9),
        ("writes memory", &[16, DATA, 50], 9),
        ("reads input", &[20, R1], 9),
        ("prints", &[19, 42], 9),
        ("reads its return address", &[3, R1, 2, R1], 9),
        ("reads its caller's stack", &[3, R2, 3, R1, 2, R1, 2, R2], 9),
        ("has no room for its stack the third time", &[2, 0, 2, 0, 3, R2, 3, R2], 5),
    ];
    for (name, body, depth) in cases {
        let expected = call_thrice(body, depth, false);
        assert!(expected.0.len() >= 4, "the call that {name} should return twice");
        assert_eq!(call_thrice(body, depth, true), expected, "a call that {name}");
    }
}

const LEAF: u64 = 16;

/// Makes 2^`depth` calls that reach [`LEAF`], prints 1, and does it all again.
fn tree(depth: u16) -> Machine {
    let main = [1, R0, depth, 17, 13, 19, 1, 6, 0, 0, 0, 0, 0];
    let routine = [7, R0, 17, 18, 9, R0, R0, 32767, 17, 13, 17, 13, 9, R0, R0, 1, 18];
    synacor(&[&main[..], &routine].concat())
}

/// The steps to [`tree`]'s first output: 6 in each inner call, 2 in each leaf, and 3 outside.
fn tree_steps(depth: u32) -> u64 {
    6 * ((1 << depth) - 1) + 2 * (1 << depth) + 3
}

#[test]
fn a_skipped_call_counts_every_step_that_it_stands_for() {
    let mut machine = tree(50);
    assert_eq!(machine.run_slice(work_budget(100_000), None).stop, output(1));
    assert_eq!(machine.steps(), tree_steps(50));
}

#[test]
fn a_budget_can_end_deep_inside_a_skipped_call() {
    let (mut cold, mut warm) = (tree(50), tree(50));
    cold.run(123_456_789_012);
    warm.run(123_000_000_000);
    warm.run(456_789_012);
    assert_eq!((cold.steps(), &cold), (123_456_789_012, &warm));
}

#[test]
fn the_step_count_saturates_and_the_machine_runs_on() {
    let mut machine = tree(1000);
    for _ in 0..3 {
        assert_eq!(machine.run_slice(work_budget(1_000_000), None).stop, output(1));
        assert_eq!(machine.steps(), u64::MAX);
    }
    assert_eq!((machine.run(1), machine.pc()), (Stop::Budget, 0));
    assert_eq!(machine.run(1 << 63), Stop::Budget);
    assert_eq!(machine.run(u64::MAX), output(1));
}

#[test]
fn a_new_breakpoint_inside_a_remembered_call_hits_every_time() {
    let mut machine = tree(6);
    assert_eq!(machine.run(u64::MAX), output(1));
    let mut probe = Probe { breakpoints: [LEAF].into(), ..Probe::default() };
    let slices =
        std::iter::repeat_with(|| machine.run_slice(work_budget(u64::MAX), Some(&mut probe)));
    assert_eq!(slices.take_while(|slice| slice.hit == Some(Hit::Breakpoint(LEAF))).count(), 64);
}

#[test]
fn calls_are_still_skipped_under_a_probe() {
    let heat = Some(HeatMap::new(32768));
    let mut probe =
        Probe { breakpoints: [5].into(), watches: [100].into(), heat, ..Probe::default() };
    let slice = tree(50).run_slice(work_budget(100_000), Some(&mut probe));
    assert_eq!(slice.hit, Some(Hit::Breakpoint(5)));
}

#[test]
fn with_the_memoiser_off_every_step_is_run() {
    let mut machine = tree(50);
    machine.set_memoise(false);
    assert_eq!(machine.run_slice(work_budget(100_000), None).stop, Stop::Budget);
    assert!(machine.steps() <= 100_000);
}

#[test]
fn a_recursion_through_every_15_bit_value_is_memoised() {
    // f(0, n) = n + 1; f(m, 0) = f(m - 1, r7); f(m, n) = f(m - 1, f(m, n - 1)).
    let main = [1, R0, 3, 1, R1, 9, 17, 11, 19, R0, 0];
    let general = [8, R0, 45, 8, R1, 37, 2, R0, 9, R1, R1, 32767, 17, 11, 1, R1, R0, 3, R0];
    let tail = [9, R0, R0, 32767, 17, 11, 18];
    let edges = [1, R1, R7, 6, 30, 0, 0, 0, 9, R0, R1, 1, 18];
    let mut machine = synacor(&[&main[..], &general, &tail, &edges].concat());
    machine.set_register("r7", 30_000.into()).unwrap();

    let mut row: Vec<usize> = (1..=32768).map(|n| n % 32768).collect();
    for _ in 0..3 {
        let next = std::iter::successors(Some(row[30_000]), |&before| Some(row[before]));
        row = next.take(32768).collect();
    }
    assert_eq!(machine.run_slice(work_budget(50_000_000), None).stop, output(row[9] as i64));
}

#[test]
fn calls_that_never_repeat_soon_run_at_full_speed() {
    let mut machine = synacor(&[17, 4, 6, 0, 9, R0, R0, 1, 7, R0, 15, 9, R1, R1, 1, 18]);
    machine.run(3_000_000);
    let before = machine.steps();
    machine.run_slice(work_budget(1_000_000), None);
    assert!(machine.steps() - before > 990_000);
}

/// Calls a helper of `length` steps for ever, from the top level or from inside a pure call.
fn helper_loop(length: usize, is_nested: bool) -> Machine {
    let start = if is_nested { [17, 2] } else { [21, 21] };
    synacor(&[&start[..], &[17, 6, 6, 2], &vec![21; length - 2], &[18]].concat())
}

#[test]
fn calls_that_are_cheaper_to_run_than_to_skip_soon_run_at_full_speed() {
    for (length, is_nested) in [(9, false), (70, false), (400, false), (70, true)] {
        let mut machine = helper_loop(length, is_nested);
        machine.set_native(false);
        machine.run_slice(work_budget(if is_nested { 25_000_000 } else { 1_500_000 }), None);
        let before = machine.steps();
        machine.run_slice(work_budget(1_000_000), None);
        assert!((990_000..=1_000_000).contains(&(machine.steps() - before)), "{length}");
    }
}

#[test]
fn a_long_call_is_skipped_for_as_long_as_it_is_made() {
    let mut machine = helper_loop(5000, false);
    machine.run_slice(work_budget(2_000_000), None);
    assert!(machine.steps() > 50_000_000);
}

#[test]
fn a_repeatable_copy_skips_short_calls_as_version_1_did() {
    let mut machine = helper_loop(400, false);
    machine.make_repeatable();
    let mut copy = machine.clone();
    copy.run_slice(work_budget(3_000_000), None);
    assert!(copy.steps() > 10_000_000);
}
