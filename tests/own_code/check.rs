//! `intcade check`. The cases themselves are tested in `src/vm_check`.

use libtest_mimic::Trial;
use serde_json::{Value, json};

use crate::common::{Ran, Sandbox};

pub fn trials() -> Vec<Trial> {
    trials![
        a_sound_synacor_vm_passes,
        an_intcode_vm_that_computes_in_doubles_passes_with_advice,
        a_failure_has_its_rule_program_input_and_both_outputs,
        a_vm_that_hangs_is_stopped,
        a_vm_that_prints_for_ever_is_stopped,
        a_crash_shows_the_vms_last_lines_as_text,
        a_missing_vm_is_named,
        the_cases_can_be_written_for_another_test_suite,
    ]
}

fn checked(options: &str, kind: &str, slips: &str) -> Ran {
    Sandbox::new().with_player(&format!("check {options} --vm {kind}"), &["vm", kind, slips])
}

fn a_sound_synacor_vm_passes() {
    let report = checked("--json", "synacor", "none").exits(0).report();
    assert!(report["passed"].as_u64() > Some(100));
    assert_eq!((&report["failed"], &report["advice"]), (&json!([]), &json!([])));
}

fn an_intcode_vm_that_computes_in_doubles_passes_with_advice() {
    let report = checked("--json", "intcode", "cells are doubles").exits(0).report();
    assert_eq!(report["advice"][0]["expected"], json!(["9007199254740993"]));
}

fn a_failure_has_its_rule_program_input_and_both_outputs() {
    let first = checked("--json", "intcode", "add subtracts").exits(1).report()["failed"][0].take();
    assert!(first["rule"].as_str().unwrap().starts_with("Add (opcode 1) in position mode"));
    assert_eq!(first["program"], json!([1, 8, 7, 9, 4, 9, 99, 12, 30, 77]));
    let values = ["input", "expected", "got"].map(|key| &first[key]);
    assert_eq!(values, [&json!([]), &json!([42]), &json!([18])]);
}

fn a_vm_that_hangs_is_stopped() {
    let ran = checked("", "intcode", "output stays in place,only the last output is kept").exits(1);
    assert!(ran.text().contains("did not end within"), "{}", ran.text());
}

fn a_vm_that_prints_for_ever_is_stopped() {
    let ran = Sandbox::new().with_player("check", &["vm", "intcode", "output stays in place"]);
    assert!(ran.exits(1).text().contains("printed without end"));
}

fn a_crash_shows_the_vms_last_lines_as_text() {
    let ran = checked("", "synacor", "big-endian").exits(1);
    assert!(ran.text().contains(r"stderr    \u{1b}[2Junknown opcode"), "{}", ran.text());
}

fn a_missing_vm_is_named() {
    Sandbox::new().intcade("check no-such-vm").exits(1).says("cannot start `no-such-vm`");
    Sandbox::new().intcade("check").exits(2);
}

fn the_cases_can_be_written_for_another_test_suite() {
    for (kind, ending) in [("intcode", "txt"), ("synacor", "bin")] {
        let sandbox = Sandbox::new();
        sandbox.intcade(&format!("check --vm {kind} --write cases")).exits(0);
        let index: Vec<Value> = serde_json::from_slice(&sandbox.read("cases/cases.json")).unwrap();
        let case = index.iter().rfind(|it| it["rule"].as_str().unwrap().contains("input")).unwrap();
        let name = format!("cases/{}", case["name"].as_str().unwrap());
        let device = if kind == "intcode" { "numbers" } else { "console" };
        let line = format!("run {name}.{ending} --device {device}");
        let ran = sandbox.pipe(&line, sandbox.read(&format!("{name}.in"))).exits(0);
        assert_eq!(ran.stdout, sandbox.read(&format!("{name}.out")));
        assert!(!ran.stdout.is_empty());
    }
}
