//! `intcade solve`, on programs of our own that behave as puzzle inputs do.

mod common;

use common::Sandbox;
use intcade::program::Program;
use serde_json::json;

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
    let ran = sandbox.intcade("solve gap --json").exits(1).says("no answer to part 2");
    assert_eq!(ran.report()[0]["answers"], json!(["3000002", null]));
}

#[test]
fn a_folder_with_no_puzzle_or_too_deep_says_so() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("a/b/c/d/e/f/g/h")).unwrap();
    let ran = sandbox.intcade("solve a/b/c --json").exits(0).says("No Intcode puzzle");
    assert_eq!(ran.text(), "[]\n");
    sandbox.intcade("solve a").exits(0).says("too deep");
}

#[test]
#[cfg(unix)]
fn a_link_back_up_is_followed_only_once() {
    let sandbox = folder();
    std::os::unix::fs::symlink("..", sandbox.path("in/deeper/up")).unwrap();
    let ran = sandbox.intcade("solve in").exits(0);
    assert_eq!((ran.text().lines().count(), &*ran.stderr), (4, ""));
}
