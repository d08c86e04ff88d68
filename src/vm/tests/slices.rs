//! Budgets and probes decide where a run pauses, and nothing else.

use proptest::collection;
use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

/// A random program of either kind, with input queued.
pub fn any_machine() -> impl Strategy<Value = Machine> {
    let machine = prop_oneof![
        intcode::program().prop_map(|(words, _)| Machine::new(Kind::Intcode, &words).unwrap()),
        synacor::program().prop_map(|(words, _)| synacor(&words)),
    ];
    (machine, collection::vec(intcode::value(), 0..9)).prop_map(|(mut machine, inputs)| {
        inputs.into_iter().for_each(|value| machine.push_input(value));
        machine.set_memory_limit(70_000);
        machine
    })
}

/// Runs to `total` steps or until stuck, and returns the outputs with their step numbers.
pub fn play(machine: &mut Machine, total: u64, slice: u64) -> Vec<(u64, Int)> {
    let mut outputs = vec![];
    while machine.steps() < total {
        match machine.run(slice.min(total - machine.steps())) {
            Stop::Output(value) => outputs.push((machine.steps(), value)),
            Stop::Budget => {}
            _ => break,
        }
    }
    outputs
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn slice_size_never_changes_a_result(mut whole in any_machine(), slice in 1..9_u64) {
        let mut sliced = whole.clone();
        prop_assert_eq!(play(&mut whole, 200, u64::MAX), play(&mut sliced, 200, slice));
        prop_assert_eq!(whole, sliced);
    }
}

#[test]
fn an_endless_loop_stops_exactly_on_its_budget() {
    for mut machine in [intcode("1105,1,0"), synacor(&[9, R0, R0, 1, 6, 0])] {
        let mut total = 0;
        for budget in [0, 1, 2, 63, 64, 65, 2047, 2048, 2049, 1_000_001] {
            total += budget;
            assert_eq!((machine.run(budget), machine.steps()), (Stop::Budget, total));
        }
    }
}

#[test]
fn waiting_and_halting_take_no_step_and_are_reported_with_a_budget_of_zero() {
    for mut machine in [intcode("3,3,99"), synacor(&[20, R0, 0])] {
        assert_eq!(
            (machine.run(0), machine.run(9), machine.steps()),
            (Stop::Input, Stop::Input, 0)
        );
        machine.push_input(1.into());
        assert_eq!((machine.run(0), machine.run(1)), (Stop::Budget, Stop::Halted));
        assert_eq!((machine.run(9), machine.steps()), (Stop::Halted, 1));
    }
}

#[test]
fn a_work_budget_of_zero_still_runs_one_instruction() {
    for mut machine in [intcode("1105,1,0"), synacor(&[6, 0])] {
        machine.run_slice(work_budget(0), None);
        assert_eq!(machine.steps(), 1);
    }
}

#[test]
fn big_arithmetic_and_new_pages_use_up_work() {
    let big = "9".repeat(20_000);
    for program in [
        &format!("2,7,7,8,1105,1,0,{big}"),
        "109,4096,21101,1,1,0,1105,1,0",
        "109,1000000000,21101,1,1,0,1105,1,0",
    ] {
        let mut machine = intcode(program);
        assert_eq!(machine.run_slice(work_budget(100_000), None).stop, Stop::Budget);
        assert!(machine.steps() < 2000, "{} steps", machine.steps());
    }
}

#[test]
fn heat_counts_reads_writes_and_runs_and_decays_to_zero() {
    let cases = [(intcode("1001,8,1,9,1105,1,0"), 4), (synacor(&[15, R0, 8, 16, 9, R0, 6, 0]), 6)];
    for (mut machine, jump) in cases {
        let mut probe = Probe { heat: Some(HeatMap::new(16)), ..Probe::default() };
        machine.run_slice(Budget { steps: 60, work: u64::MAX }, Some(&mut probe));
        let mut heat = probe.heat.unwrap();
        let laps = heat.buckets()[jump].runs;
        assert_eq!(laps, if machine.kind() == Kind::Intcode { 30 } else { 20 });
        assert_eq!(heat.buckets()[8], AccessCounts { reads: laps, writes: 0, runs: 0 });
        assert_eq!(heat.buckets()[9], AccessCounts { reads: 0, writes: laps, runs: 0 });
        (0..30).for_each(|_| heat.decay());
        assert_eq!(heat, HeatMap::new(16));
    }
}
