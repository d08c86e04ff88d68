//! `intcade solve`, on programs of our own that behave as puzzle inputs do.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::Sandbox;
use flate2::Compression;
use flate2::write::GzEncoder;
use intcade::program::Program;
use serde_json::{Value, json};

/// The words of a source file in the repository, as a puzzle input has them.
fn input(source: &str) -> String {
    let program = Program::open(format!("{}/{source}.ints", env!("CARGO_MANIFEST_DIR")), None);
    program.unwrap().words().iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

fn folder() -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("in/deeper")).unwrap();
    std::fs::create_dir_all(sandbox.path("in/.hidden")).unwrap();
    sandbox
        .with("in/day02.txt", input("tests/programs/self-check"))
        .with("in/z", input("tests/programs/dials"))
        .with("in/deeper/copy", input("tests/programs/dials"))
        .with("in/deeper/input", input("tests/programs/diagnostics"))
        .with("in/.hidden/amps", input("programs/amplifiers"))
        .with("in/factorial", input("programs/factorial"))
        .with("in/endless", "1105,1,0")
        .with("in/notes.md", "My inputs.\n")
}

#[test]
fn a_folder_gives_each_puzzle_once_in_order_of_day_whatever_its_name() {
    let report = folder().intcade("solve in --json").exits(0).report();
    let path = |name: &str| name.replace('/', std::path::MAIN_SEPARATOR_STR);
    assert_eq!(
        report,
        json!([
            { "file": path("in/z"), "day": 2, "answers": ["3190680", "7842"] },
            { "file": path("in/deeper/input"), "day": 5, "answers": ["1111111", "5555555"] },
            { "file": path("in/day02.txt"), "day": 9, "answers": ["3000000001", "6000000002"] },
        ])
    );
}

#[test]
fn a_named_file_that_is_no_puzzle_fails_and_the_others_are_still_solved() {
    let ran = folder().intcade("solve in/factorial in/z missing").exits(1);
    assert_eq!(ran.text(), "DAY  PART 1   PART 2   FILE\n  2  3190680  7842     in/z\n");
    ran.says("in/factorial: this program is no puzzle").says("missing");
}

#[test]
fn a_saved_game_and_standard_input_are_solved_like_any_file() {
    let sandbox = folder();
    sandbox.intcade("run in/z --max-steps 1 --save z.sav").exits(4);
    let answers = json!(["3190680", "7842"]);
    assert_eq!(sandbox.intcade("solve z.sav --json").exits(0).report()[0]["answers"], answers);
    let piped = sandbox.pipe("solve - --json", input("tests/programs/dials"));
    assert_eq!(piped.exits(0).report()[0]["answers"], answers);
}

#[test]
fn both_wirings_of_the_amplifiers_are_solved() {
    let sandbox = Sandbox::new().with("amps", input("programs/amplifiers"));
    let best = |flags| {
        sandbox.intcade(&format!("run amps --auto --json {flags}")).readouts()["signal"].to_string()
    };
    let report = sandbox.intcade("solve amps --json").exits(0).report();
    assert_eq!(report[0]["answers"], json!([best(""), best("--feedback")]));
}

#[test]
fn a_part_with_no_answer_is_null_and_a_failure() {
    // The target lies between two pairs' results.
    let sandbox = Sandbox::new().with("gap", input("tests/programs/dials").replace("190678", "0"));
    let ran = sandbox
        .intcade("solve gap --json")
        .exits(1)
        .says("no answer to part 2. The file may be cut off or changed");
    assert_eq!(ran.report()[0]["answers"], json!(["3000002", null]));
}

#[test]
fn a_hidden_folder_is_searched_if_it_is_named_for_inputs() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("in/.Inputs")).unwrap();
    let sandbox = sandbox.with("in/.Inputs/2", input("tests/programs/dials"));
    assert_eq!(sandbox.intcade("solve in --json").exits(0).report()[0]["day"], 2);
}

#[test]
fn an_input_is_found_at_any_depth_and_a_folder_with_none_says_so() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("a/b/c/d/e/f/g/h/i/j")).unwrap();
    assert_eq!(sandbox.intcade("solve a --json").exits(0).says("No Intcode puzzle").text(), "[]\n");
    let sandbox = sandbox.with("a/b/c/d/e/f/g/h/i/j/input", input("tests/programs/dials"));
    assert_eq!(sandbox.intcade("solve a --json").exits(0).report()[0]["day"], 2);
}

/// The answers of each row, for a folder of those files.
fn answers_in(files: &[(&str, &str)]) -> Vec<Value> {
    let sandbox = files.iter().fold(Sandbox::new(), |all, (name, text)| all.with(name, text));
    let rows = sandbox.intcade("solve . --json").exits(0).report();
    rows.as_array().unwrap().iter().map(|row| row["answers"].clone()).collect()
}

#[test]
fn an_input_that_was_changed_as_its_puzzle_says_counts_once() {
    let (arcade, dials) = (input("tests/programs/paddle-floor"), input("tests/programs/dials"));
    let (paid, dialled) = (arcade.replacen('1', "2", 1), dials.replacen("1,0,0", "1,12,2", 1));
    assert_eq!(answers_in(&[("paid", &paid)]), [json!(["1", "64"])]);
    assert_eq!(
        answers_in(&[("a", &arcade), ("b", &paid), ("c", &dialled), ("d", &dials)]),
        [json!(["3190680", "7842"]), json!(["1", "64"])]
    );
}

#[test]
fn an_input_is_picked_from_among_other_numbers() {
    let list = input("tests/programs/self-check");
    let source = format!("example = [104,7,99]\nmine = \"{list}\"\n");
    for text in [
        json!({ "cells": [{ "source": source }] }).to_string(),
        source,
        format!("2019\n{list}\n"),
        format!("1,0,0,0,99\n\n{list}\n\n3000000001\n"),
        format!("0\n{}", list.replace(',', "\n")),
    ] {
        assert_eq!(answers_in(&[("day", &text)]), [json!(["3000000001", "6000000002"])], "{text}");
        let ran = Sandbox::new().with("day", &text).intcade("info day --json").says("day: took");
        assert_eq!(ran.report()["words"], list.split(',').count(), "{text}");
    }
}

#[test]
fn each_of_several_inputs_in_one_file_is_solved_and_opens_by_its_line() {
    let (dials, check) = (input("tests/programs/dials"), input("tests/programs/self-check"));
    let sandbox = Sandbox::new().with("all.py", format!("nine = [{check}]\ntwo = [{dials}]\n"));
    let rows = sandbox.intcade("solve all.py --json").exits(0).report();
    assert_eq!([&rows[0]["day"], &rows[1]["day"]], [2, 9]);
    sandbox.intcade("run all.py").exits(1).says("two lists").says("FILE:1");
    assert_eq!(sandbox.intcade("run all.py:1 --input 1").exits(0).text(), "3000000001\n");
    sandbox.intcade("run all.py:3").exits(1).says("no list of numbers starts on line 3");
}

#[test]
fn a_file_that_looks_like_an_input_and_is_none_is_named_with_the_cause() {
    let maze = input("programs/maze");
    let scattered: Vec<_> = (0..999).map(|n| (n * n % 1999).to_string()).collect();
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(&b"1,".repeat(3 << 20)).unwrap();
    let ran = Sandbox::new()
        .with("slip", maze.replacen(",1", ",l", 1))
        .with("cut", maze.split(',').take(150).collect::<Vec<_>>().join(","))
        .with("locked", b"\0GITCRYPT\0")
        .with("vast.gz", packer.finish().unwrap())
        .with("another year", scattered.join(","))
        .intcade("solve .")
        .exits(0);
    let line_of = |name| ran.stderr.lines().find(|line| line.contains(name)).unwrap_or_default();
    for (name, cause) in [
        ("slip:", "is not a whole number"),
        ("cut:", "may be cut off"),
        ("locked:", "git-crypt"),
        ("vast.gz:", "more than 4 MiB"),
    ] {
        assert!(line_of(name).contains(cause), "{name} {}", ran.stderr);
    }
    assert_eq!(line_of("another year"), "");
}

#[test]
fn a_limit_is_named_with_the_folder_and_what_to_do() {
    let (dials, sandbox) = (input("tests/programs/dials"), Sandbox::new());
    std::fs::create_dir(sandbox.path("many")).unwrap();
    let sandbox =
        (0..241).fold(sandbox, |all, n| all.with(&format!("many/{n}"), format!("{dials},{n}")));
    // The search is over before the first is solved.
    let mut solving = sandbox.command("solve many").spawn().unwrap();
    let said = BufReader::new(solving.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    solving.kill().and_then(|()| solving.wait()).unwrap();
    assert!(
        said.contains("many stopped at its limit of 240 programs") && said.contains("Choose"),
        "{said}"
    );
}

#[test]
#[cfg(unix)]
fn a_link_back_up_is_followed_only_once() {
    let sandbox = folder();
    std::os::unix::fs::symlink("..", sandbox.path("in/deeper/up")).unwrap();
    let ran = sandbox.intcade("solve in").exits(0);
    assert_eq!((ran.text().lines().count(), &*ran.stderr), (4, ""));
}
