//! Other people's programs, as they wrote and saved them, through the built binary.

mod common;

use common::{Sandbox, printing};
use serde_json::json;

const ECHO: &str = "top: IN c\nOUT c\nJZ #0 #top\nc: DATA 0";
const DONE: &str = "OUT #'D'\nOUT #'o'\nOUT #'n'\nOUT #'e'\nOUT #10";
const DOUBT: &str = "the other choice is --device console";

/// Does more work than the first guess watches, which huge products do in little time.
fn after_silence(rest: &str) -> String {
    let (grow, think) = ("MUL n n n\n".repeat(18), "MUL n n c\n".repeat(3));
    format!("think: {grow}{think}{rest}\nHALT\nc: DATA 0\nn: DATA 2")
}

#[test]
fn the_input_at_hand_decides_between_text_and_numbers() {
    let sandbox = Sandbox::new().with("echo.ints", ECHO);
    let ran = sandbox.pipe("run echo.ints", "hi\r\n").exits(3);
    assert_eq!((ran.text(), ran.stderr.contains("--device")), ("hi\n", false));
    assert_eq!(sandbox.pipe("run echo.ints", "1,2\nand so on\n").text(), "1,2\nand so on\n");
    assert_eq!(sandbox.play("echo.ints", "1,2\nand so on\n").report()["device"], "console");

    let ran = sandbox.pipe("run echo.ints", "104,105\n").exits(3).says(DOUBT);
    assert_eq!((ran.text(), ran.stderr.matches(DOUBT).count()), ("104\n105\n", 1));
    sandbox.intcade("info echo.ints").exits(0).says(DOUBT);
    sandbox.pipe("run echo.ints --device numbers", "hi\n").exits(1).says("not a whole number");
}

#[test]
fn numbers_on_the_command_line_keep_a_reader_of_lines_on_the_teletype() {
    let source = "INCLUDE \"lib/text.ints\"\nread_line n\nOUT n\nHALT\nn: DATA 0";
    let sandbox = Sandbox::new().with("line.ints", source);
    assert_eq!(sandbox.intcade("run line.ints --json").report()["device"], "console");
    let ran = sandbox.intcade("run line.ints --input 65,10 --json").says(DOUBT);
    assert_eq!(ran.report()["device"], "numbers");
}

#[test]
fn output_after_a_long_silence_is_judged_when_it_comes() {
    let sandbox = Sandbox::new()
        .with("text.ints", after_silence(DONE))
        .with("number.ints", after_silence("OUT #79\nOUT #1000"))
        .with("both.ints", after_silence(DONE).replace("think:", "IN c\nthink:"));
    assert_eq!(sandbox.intcade("info text.ints --json").report()["device"], "numbers");
    let ran = sandbox.intcade("run text.ints --save text.sav").exits(0);
    assert_eq!((ran.text(), &*ran.stderr), ("Done\n", ""));
    // The history is now the console's, from its start.
    let back = sandbox.play("text.sav --debug", "/back 4\n");
    assert_eq!(back.readouts()["text"], "D");
    let ran = sandbox.intcade("run number.ints").exits(0);
    assert_eq!((ran.text(), &*ran.stderr), ("79\n1000\n", ""));
    assert!(sandbox.intcade("run both.ints --input 1").says(DOUBT).text().starts_with("68\n"));
}

#[test]
fn a_dash_is_the_program_on_standard_input() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pipe("run - --input 6 --save six.sav", "3,0,4,0,99").exits(0).text(), "6\n");
    assert_eq!(
        sandbox.pipe("run - --json", sandbox.read("six.sav")).readouts()["outputs"],
        json!([6])
    );
    assert_eq!(
        sandbox.pipe("info - --json", printing("Hello", "99")).report()["device"],
        "console"
    );
    assert!(sandbox.pipe("disasm -", "99").exits(0).text().contains("HALT"));
    sandbox.pipe("run -", "1,x").exits(1).says("standard input: line 1");
    sandbox.pipe("run - --script -", "99").exits(2).says("both the program and the script");
    sandbox.pipe("asm -", "HALT").exits(1).says(".ints or .syns");
}

#[cfg(unix)]
#[test]
fn a_dangling_link_with_a_bare_name_is_not_taken_for_a_mistyped_program() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("gone", sandbox.path("input")).unwrap();
    sandbox.intcade("run input").exits(1).says("dangling link");
}

#[test]
fn a_bundled_source_is_written_with_its_includes_and_replaces_nothing() {
    let sandbox = Sandbox::new();
    let ran = sandbox.intcade("source lighthouse").exits(0);
    assert!(ran.text().lines().all(|path| sandbox.path(path).is_file()));
    assert!(sandbox.path("lighthouse/lib/control.syns").is_file());
    let built = sandbox.intcade("asm lighthouse/lighthouse.syns").exits(0);
    assert_eq!(built.stdout, sandbox.intcade("asm lighthouse").stdout);

    sandbox.intcade("source bricks -o mine").exits(0);
    sandbox.intcade("source bricks -o mine").exits(0);
    let sandbox = sandbox.with("mine/lib/maths.ints", "; my own");
    sandbox.intcade("source canyon -o mine").exits(1).says("maths.ints: it holds something else");
    assert_eq!(sandbox.read("mine/lib/maths.ints"), b"; my own");
    assert!(!sandbox.path("mine/canyon.ints").exists());
    sandbox.intcade("source brikcs").exits(1).says("did you mean `bricks`?");
}

#[test]
fn a_copied_source_can_go_on_to_include_more_of_the_library() {
    let sandbox = Sandbox::new();
    sandbox.intcade("source bricks -o .").exits(0);
    let longer = [sandbox.read("bricks.ints"), b"INCLUDE \"lib/text.ints\"\n".into()].concat();
    let sandbox = sandbox.with("bricks.ints", longer);
    let built = sandbox.intcade("asm bricks.ints").exits(0);
    assert!(built.stdout.len() > sandbox.intcade("asm bricks").stdout.len());
    assert!(!sandbox.path("lib/print.syns").exists());
}

#[test]
fn a_program_that_was_cut_off_says_so_when_it_faults_or_halts() {
    let padding = ",0".repeat(100);
    for (text, code, says) in [
        ("1101,1,1,0,1101,2".into(), 1, "ends at address 5, but ran on to 8"),
        (format!("1005,6,400,104,1,99{padding}"), 0, "has a jump to 400"),
        (format!("1008,400,7,9,1005,9,10,99,0,0,104,1,99{padding}"), 0, "needs a value from 400"),
    ] {
        Sandbox::new()
            .with("cut", text)
            .intcade("run cut")
            .exits(code)
            .says("may be cut off")
            .says(says);
    }
    let jumps_out = Sandbox::new().with("cut", [21, 0, 6, 0, 200, 0]).intcade("run cut");
    jumps_out.exits(0).says("ends at address 2, but ran on to 200");

    // Cells past the end are there to be used, and a Synacor program may end by reaching one.
    let sandbox = Sandbox::new().with("a", format!("4,400,99{padding}")).with("b", [19, 0, 65, 0]);
    assert_eq!(sandbox.intcade("run a").stderr + &sandbox.intcade("run b").stderr, "");
}

#[test]
fn asm_replaces_its_own_output_whatever_words_it_holds_and_loses_no_other_file() {
    let sources = ["DATA 55296, 3", "DATA 55296, 3", "DATA 0x6968", "DATA 0, 0", "out 7", "out 8"];
    let sandbox = sources.iter().fold(Sandbox::new(), |sandbox, source| {
        let sandbox = sandbox.with("a.syns", source);
        sandbox.intcade("asm a.syns -o a.bin").exits(0);
        assert_eq!(sandbox.read("a.bin"), sandbox.intcade("asm a.syns").stdout);
        sandbox
    });
    let sandbox = sandbox.with("data", [200, 0, 0, 9]).with("notes", "mine");
    sandbox.intcade("asm a.syns -o data").exits(0).says("now in data~");
    assert_eq!(sandbox.read("data~"), [200, 0, 0, 9]);
    sandbox.intcade("asm a.syns -o notes").exits(1).says("other text");
}
