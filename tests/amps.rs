//! The amplifiers, played through the binary.

mod common;

use common::Sandbox;
use serde_json::{Value, json};

/// What `programs/amplifiers.ints` should give.
fn signal(phases: [usize; 5]) -> i64 {
    const GAINS: [i64; 10] = [5, 3, 7, 2, 4, 2, 3, 2, 3, 2];
    const BOOSTS: [i64; 10] = [31, 11, 59, 6, 37, 5, 13, 2, 7, 9];
    let laps = if phases[0] < 5 { 1 } else { 4 };
    phases.repeat(laps).into_iter().fold(0, |signal, phase| signal * GAINS[phase] + BOOSTS[phase])
}

fn readouts_of(phases: [usize; 5]) -> Value {
    json!({ "signal": signal(phases), "phases": phases })
}

fn best(lowest: usize) -> Value {
    let settings =
        (0..5_usize.pow(5)).map(|n| [1, 5, 25, 125, 625].map(|unit| lowest + n / unit % 5));
    let orders =
        settings.filter(|phases| (lowest..lowest + 5).all(|phase| phases.contains(&phase)));
    readouts_of(orders.max_by_key(|&phases| signal(phases)).unwrap())
}

fn amps_of(source: &str) -> Sandbox {
    Sandbox::new().with("own.ints", format!("{source}\nphase: DATA 0\nsignal: DATA 0\n"))
}

#[test]
fn one_order_runs_in_a_chain_or_a_loop() {
    for (options, phases) in [
        ("", [0, 1, 2, 3, 4]),
        ("--phases 3,3,0,4,1", [3, 3, 0, 4, 1]),
        ("--feedback", [5, 6, 7, 8, 9]),
        ("--feedback --phases 9,8,7,6,5", [9, 8, 7, 6, 5]),
        ("--phases 9,8,7,6,5", [9, 8, 7, 6, 5]),
    ] {
        let report = Sandbox::new().play(&format!("amplifiers {options}"), "").exits(0).report();
        assert_eq!(report["device"], "amps");
        assert_eq!(report["readouts"], readouts_of(phases), "{options}");
    }
}

#[test]
fn the_autopilot_keeps_the_best_order_of_either_wiring() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.play("amplifiers --auto", "").exits(0).readouts(), best(0));
    assert_eq!(sandbox.play("amplifiers --auto --feedback", "").exits(0).readouts(), best(5));
}

#[test]
fn the_dials_stay_on_the_best_order_when_the_autopilot_is_switched_off() {
    assert_eq!(Sandbox::new().play("amplifiers", "/auto\n/auto\n").readouts(), best(0));
}

#[test]
fn typed_phases_take_over_from_the_autopilot() {
    let ran = Sandbox::new().play("amplifiers --auto", "1 0 2 4 3\n");
    assert_eq!(ran.readouts(), readouts_of([1, 0, 2, 4, 3]));
}

#[test]
fn wrong_phases_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.intcade("run amplifiers --phases 0,1,2,3,10").exits(2).says("0 to 9, not 10");
    let ran = sandbox.play("amplifiers", "1 2 3\n").says("five phases");
    assert_eq!(ran.readouts(), readouts_of([0, 1, 2, 3, 4]));
}

#[test]
fn a_signal_past_64_bits_is_exact() {
    let source = "IN phase\nIN signal\nADD signal, #1, signal\nMUL signal, #1000000, signal\nOUT signal\nHALT";
    let ran = amps_of(source).play("own.ints --device amps", "");
    assert_eq!(ran.readouts()["signal"], "1000001000001000001000001000000");
}

#[test]
fn a_program_that_breaks_the_protocol_is_told_how() {
    for (source, complaint) in [
        ("IN phase\nOUT #7\nHALT", "amplifier A wrote 7 before it had read a signal"),
        ("IN phase\nIN signal\nHALT", "amplifier A halted without passing"),
        ("IN phase\nIN signal\nIN signal\nHALT", "amplifier A read again"),
        ("IN phase\nlap: IN signal\nOUT signal\nJZ #0, #lap", "round 10000 times"),
        (
            "IN phase\nSEQ phase, #5, phase\nlap: IN signal\nOUT signal\nJZ phase, #lap\nHALT",
            "amplifier B still waits",
        ),
        ("IN phase\nspin: JZ #0, #spin", "50 million instructions"),
    ] {
        amps_of(source).intcade("run own.ints --device amps --feedback").exits(1).says(complaint);
    }
}
