//! Proves the cases by mutation: each slip in a plain VM must be caught by the rule that names it.

mod plain_vms;
mod slips;

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::LazyLock;
use std::time::Duration;

use super::{Case, CheckResults, VmEnd, VmRun, cases, check};
use crate::asm;
use crate::vm::Kind::{self, Intcode, Synacor};
use crate::vm::{Int, Machine, Stop};

type CasesAndFiles = (Vec<Case>, Vec<Vec<u8>>);

static CASES: LazyLock<[CasesAndFiles; 2]> = LazyLock::new(|| {
    [Intcode, Synacor].map(|kind| (cases(kind), cases(kind).iter().map(Case::file).collect()))
});

fn checked(kind: Kind, slips: &[&str]) -> CheckResults {
    let (cases, files) = &CASES[usize::from(kind == Synacor)];
    let Ok(results) = check(cases, |index, case| {
        let (mut written, input) = (plain_vms::Written::default(), case.stream(case.input));
        let end = plain_vms::run(kind == Synacor, slips, &files[index], &input, &mut written);
        assert!(!written.log.is_empty());
        let end = match end {
            Ok(()) => VmEnd::Success,
            Err(plain_vms::ENDLESS) => VmEnd::TimedOut(Duration::from_secs(2)),
            Err(_) => VmEnd::Failure("exit code 1".into()),
        };
        Ok::<_, Infallible>(VmRun { output: written.output, errors: Vec::new(), end })
    });
    results
}

#[track_caller]
fn assert_caught(kind: Kind, slips: impl IntoIterator<Item = (String, Vec<String>)>) {
    let missed = slips.into_iter().filter_map(|(slip, words)| {
        let results = checked(kind, &[&slip]);
        let rule = results.failed.first().map_or("nothing", |first| &first.case.rule);
        (!words.iter().all(|it| rule.contains(it))).then(|| format!("{slip}: {rule}"))
    });
    assert_eq!(missed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn our_own_machines_give_what_each_case_expects() {
    for case in [Intcode, Synacor].into_iter().flat_map(cases) {
        let (mut machine, mut got) = (Machine::new(case.kind, &case.words()).unwrap(), Vec::new());
        let values = |text: &str| match case.kind {
            Intcode => text.split_whitespace().map(|word| word.parse().unwrap()).collect(),
            Synacor => Vec::from_iter(text.bytes().map(|byte| Int::from(i64::from(byte)))),
        };
        values(case.input).into_iter().for_each(|value| machine.push_input(value));
        let end = loop {
            match machine.run(100_000) {
                Stop::Output(value) => got.push(value),
                end => break end,
            }
        };
        assert_eq!((end, got), (Stop::Halted, values(&case.expected)), "{}", case.rule);
    }
}

#[test]
fn a_sound_vm_passes_every_case() {
    for kind in [Intcode, Synacor] {
        let results = checked(kind, &[]);
        assert_eq!(results.passed, cases(kind).len(), "{results}");
    }
}

#[test]
fn each_slip_is_caught_by_the_rule_that_names_it() {
    for (kind, slips) in [(Intcode, slips::INTCODE), (Synacor, slips::SYNACOR)] {
        assert_caught(kind, slips.iter().map(|&(slip, words)| (slip.into(), vec![words.into()])));
    }
}

#[test]
fn a_misread_mode_is_named_with_its_instruction_and_parameter() {
    let mut slips = Vec::new();
    for (opcode, name, parameters) in [
        (1, "Add", "rrw"),
        (2, "Multiply", "rrw"),
        (3, "Input", "w"),
        (5, "Jump-if-true", "rr"),
        (6, "Jump-if-false", "rr"),
        (7, "Less than", "rrw"),
        (8, "Equals", "rrw"),
    ] {
        for ((n, place), role) in (1..).zip(["first", "second", "third"]).zip(parameters.chars()) {
            for (mode, words) in (0..).zip([
                "in position mode".to_owned(),
                format!("{place} parameter in immediate mode,"),
                format!("{place} parameter in relative mode,"),
            ]) {
                if (role, mode) != ('w', 1) {
                    slips.push((format!("{opcode} {n} {mode}"), vec![name.to_owned(), words]));
                }
            }
        }
    }
    assert_eq!(slips.len(), 46);
    assert_caught(Intcode, slips);
}

#[test]
fn a_register_that_is_taken_for_a_literal_is_named_with_its_instruction() {
    let binary = [4, 5, 9, 10, 11, 12, 13].into_iter();
    let binary =
        binary.flat_map(|opcode| [(opcode, 2, "first value"), (opcode, 3, "second value")]);
    let others = [
        (6, 1, "target"),
        (7, 1, "value"),
        (7, 2, "target"),
        (8, 1, "value"),
        (8, 2, "target"),
        (14, 2, "value"),
        (15, 2, "address"),
        (16, 1, "address"),
        (16, 2, "value"),
        (17, 1, "target"),
    ];
    let slips = binary.chain(others).map(|(opcode, n, name)| {
        let words = vec![format!("(opcode {opcode})"), format!("its {name} in a register")];
        (format!("{opcode} {n}"), words)
    });
    assert_caught(Synacor, slips);
}

#[test]
fn every_opcode_has_a_case_in_every_combination_of_modes() {
    let first_words = |kind| {
        let rows = cases(kind).into_iter().flat_map(|case| {
            let is_instruction = |(.., line): &(_, _, &str)| !line.contains("DATA");
            Vec::from_iter(case.listing().into_iter().filter(is_instruction).map(|it| it.1))
        });
        BTreeSet::from_iter(rows.map(|words| words[0].to_i64().unwrap()))
    };
    assert_eq!(first_words(Synacor), (0..22).collect());
    let is_valid = |&word: &i64| {
        let found = asm::decode(Intcode, 0, |at| if at == 0 { word } else { 0 }.into());
        found.is_some_and(|it| word < 10_i64.pow(it.size() as u32 + 1))
    };
    assert_eq!(first_words(Intcode), (0..100_000).filter(is_valid).collect());
}

#[test]
fn what_no_puzzle_needs_is_advice() {
    for (slip, words) in [
        ("cells are doubles", "2^53"),
        ("cells have 64 bits", "more than 64 bits"),
        ("memory is a vector", "far address"),
    ] {
        let results = checked(Intcode, &[slip]);
        assert!(results.failed.is_empty(), "{results}");
        assert!(results.advice[0].case.rule.contains(words), "{results}");
    }
}

#[test]
fn a_vm_from_day_5_is_told_so_with_one_failure() {
    let results = checked(Intcode, &["day 5", "writes end with the program", "cells have 32 bits"]);
    assert_eq!(results.failed.len(), 1);
    assert!(results.to_string().contains("has all of day 5, and fails the first rule of day 9"));
}

#[test]
fn slips_that_are_independent_are_reported_together_and_once_each() {
    let results = checked(Intcode, &["true is positive", "less than or equal", "3 1 2"]);
    let topics = Vec::from_iter(results.failed.iter().map(|it| it.case.topic));
    assert_eq!(topics, ["JNZ", "SLT", "IN"]);
}

#[test]
fn a_failure_shows_the_rule_the_program_and_both_outputs() {
    let text = checked(Intcode, &["less than or equal"]).to_string();
    let start = "\
FAILED: Less than (opcode 7) writes 0 for two equal values.
  program   1107,8,8,7,4,7,99,77
              0  1107,8,8,7  SLT #8, #8, result
              4  4,7         OUT result
              6  99          HALT
              7  77          result: DATA 77
  input     nothing
  expected  0
  got       1
";
    assert!(text.starts_with(start), "{text}");
}

#[test]
fn a_prompt_and_a_hang_are_named() {
    for (slip, words) in [("input prompts", "`Input:`"), ("halt stays in place", "did not end")] {
        let text = checked(Intcode, &[slip]).to_string();
        assert!(text.contains(words), "{text}");
    }
}
