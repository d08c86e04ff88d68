//! `run` with a player at a terminal, which is a pseudo-terminal here.

#![cfg(target_os = "linux")]

mod common;

use std::fs::File;
use std::io::Write;

use common::{Ran, Sandbox};
use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};
use serde_json::json;

const CTRL_D: &str = "\x04";
/// Prints the sum of the numbers that it has read, at each negative one.
const ADDER: &str = "
    next: IN n
          SLT n, #0, end
          JNZ end, #show
          ADD n, sum, sum
          JZ #0, #next
    show: OUT sum
          JZ #0, #next
    n:    DATA 0
    end:  DATA 0
    sum:  DATA 0";

/// Without line editing, all the keys can be typed ahead.
fn type_on_a_dumb_terminal(options: &str, keys: &str) -> Ran {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let mut keyboard = File::from(openpt(flags).unwrap());
    grantpt(&keyboard).and_then(|()| unlockpt(&keyboard)).unwrap();
    let terminal = ioctl_tiocgptpeer(&keyboard, flags).unwrap();
    keyboard.write_all(keys.as_bytes()).unwrap();

    let sandbox = Sandbox::new().with("add.ints", ADDER);
    let mut command = sandbox.command(&format!("run add.ints --device numbers {options}"));
    Ran::from(command.env("TERM", "dumb").stdin(terminal).output().unwrap())
}

#[test]
fn a_prompt_stays_out_of_the_report() {
    let ran = type_on_a_dumb_terminal("--json", "5\n-1\n/quit\n").exits(0).says("> ");
    assert_eq!(ran.readouts()["outputs"], json!([5]));
}

#[test]
fn the_end_of_input_can_be_given_again_after_an_undo() {
    let keys = format!("5\n{CTRL_D}/undo\n{CTRL_D}/quit\n");
    let ran = type_on_a_dumb_terminal("--json --eof -1", &keys).exits(0);
    assert_eq!(ran.readouts()["outputs"], json!([5]));
}
