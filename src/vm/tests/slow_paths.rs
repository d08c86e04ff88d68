//! Rare features must not slow down common code. These tests measure work, not time.

use super::*;

const STEPS: u64 = 10_000;
const FAR_COUNTER: &str = "1001,2000000,1,2000000,1105,1,0";

fn work(machine: &mut Machine, probe: Option<&mut Probe>) -> u64 {
    let slice = machine.run_slice(Budget { steps: STEPS, work: u64::MAX }, probe);
    assert_eq!((slice.stop, slice.hit, machine.steps()), (Stop::Budget, None, STEPS));
    slice.work
}

#[test]
fn far_data_far_stacks_and_far_code_run_in_the_interpreter() {
    let mut far_code = intcode("1105,1,1000000000000");
    for (address, word) in (1_000_000_000_000..).zip([1001, 9, 1, 9, 1105, 1, 1_000_000_000_000]) {
        far_code.write(address, word.into()).unwrap();
    }
    let far_stack = intcode("109,1000000000000, 22201,1,300,0, 1105,1,2");
    for mut machine in [intcode(FAR_COUNTER), far_stack, far_code] {
        assert!(work(&mut machine, None) < STEPS + 500);
    }
}

#[test]
fn one_big_integer_slows_nothing_else() {
    let mut machine = intcode("1001,8,1,8,1105,1,0,100000000000000000000000");
    assert_eq!(work(&mut machine, None), STEPS);
}

#[test]
fn breakpoints_and_watches_that_are_never_hit_cost_no_single_steps() {
    for mut machine in [intcode("1001,8,1,8,1105,1,0"), synacor(&[9, R0, R0, 1, 16, 20, R0, 6, 0])]
    {
        let mut probe =
            Probe { breakpoints: [50].into(), watches: [60].into(), ..Probe::default() };
        assert!(work(&mut machine, Some(&mut probe)) < STEPS + 500);
    }
}

#[test]
fn a_breakpoint_is_hit_in_code_that_has_run_before() {
    for mut machine in [intcode("1001,8,1,8,1105,1,0"), synacor(&[9, R0, R0, 1, 6, 0])] {
        machine.run(101);
        let mut probe = Probe { breakpoints: [4].into(), ..Probe::default() };
        let slice = machine.run_slice(work_budget(1000), Some(&mut probe));
        assert_eq!((slice.hit, machine.steps()), (Some(Hit::Breakpoint(4)), 103));
    }
}

#[test]
fn a_repeatable_copy_counts_the_work_that_version_1_did() {
    let programs = [(intcode(FAR_COUNTER), 70_260), (synacor(&[9, R0, R0, 1, 6, 0]), 10_024)];
    for (mut machine, counted) in programs {
        machine.make_repeatable();
        assert_eq!(work(&mut machine.clone(), None), counted);
    }
}
