//! Programs that mix text and numbers, and the advice that they get.

mod common;

use common::Sandbox;

/// Reads a count, and prints so many lines.
const REPEATER: &str = "
          IN n
    line: OUT #'H'
          OUT #'o'
          OUT #10
          ADD n #-1 n
          JNZ n #line
          HALT
    n:    DATA 0";

/// Reads up to `end`, and then prints a digit for how much that was, unless it was all small.
fn counter(end: i64) -> String {
    format!(
        "next: IN c
               SEQ c #{end} t
               JNZ t #done
               ADD c sum sum
               ADD n #1 n
               JZ #0 #next
         done: ADD t #1 t
               SLT t #700000 c
               JNZ c #done
               SLT #100 sum t
               MUL t n t
               ADD t #'0' t
               OUT t
               OUT #10
               HALT
         c: DATA 0\nt: DATA 0\nn: DATA 0\nsum: DATA 0"
    )
}

#[test]
fn a_teletype_that_printed_only_text_names_the_console_unless_it_was_asked_for() {
    let sandbox = Sandbox::new().with("count.ints", counter(-1));
    let ran = sandbox.pipe("run count.ints --eof -1", "3,4,5\n").says("is --device console.");
    assert_eq!(ran.text(), "48\n10\n");
    assert_eq!(sandbox.pipe("run count.ints --eof -1 --device console", "3,4,5\n").text(), "6\n");
    assert_eq!(sandbox.pipe("run count.ints --eof -1 --device numbers", "3\n").stderr, "");
}

#[test]
fn a_program_that_reads_a_number_and_prints_text_is_given_advice_that_works() {
    let sandbox = Sandbox::new().with("ho.ints", REPEATER);
    for options in ["", "--device console"] {
        let ran = sandbox.pipe(&format!("run ho.ints {options}"), "2\n");
        ran.says("the other choice is --device console --input 2.");
    }
    let ran = sandbox.intcade("run ho.ints --device console --input 2").exits(0);
    assert_eq!((ran.text(), &*ran.stderr), ("Ho\nHo\n", ""));
}

#[test]
fn the_end_of_input_is_named_when_input_runs_out_and_can_be_given_by_command() {
    for end in [0, -1] {
        let sandbox = Sandbox::new().with("count.ints", counter(end).replace("700000", "1"));
        let run = "run count.ints --device console";
        sandbox.pipe(run, "ab\n").exits(3).says(&format!("--eof {end} "));
        for command in ["/eof".into(), format!("/eof {end}")] {
            let ran = sandbox.pipe(&format!("{run} --script -"), format!("ab\n{command}\n/eof\n"));
            assert_eq!(ran.exits(0).says("not waiting for input").text(), "3\n");
        }
    }
}
