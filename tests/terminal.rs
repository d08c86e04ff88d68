//! `run` with a player at a terminal, which is a pseudo-terminal here.

#![cfg(target_os = "linux")]

mod common;

use std::fs::File;
use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use common::{Ran, Sandbox};
use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};
use rustix::termios::{LocalModes, tcgetattr};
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

/// The player's end, and the program's.
fn pseudo_terminal() -> (File, OwnedFd) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let keyboard = File::from(openpt(flags).unwrap());
    grantpt(&keyboard).and_then(|()| unlockpt(&keyboard)).unwrap();
    let terminal = ioctl_tiocgptpeer(&keyboard, flags).unwrap();
    (keyboard, terminal)
}

/// Without line editing, all the keys can be typed ahead.
fn type_on_a_dumb_terminal(options: &str, keys: &str) -> Ran {
    let (mut keyboard, terminal) = pseudo_terminal();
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

#[test]
fn a_signal_at_the_prompt_leaves_the_terminal_as_it_was() {
    const SIGTERM: i32 = 15;
    let (keyboard, terminal) = pseudo_terminal();
    let modes = || tcgetattr(&keyboard).unwrap().local_modes;
    let before = modes();
    // In a session of its own, it cannot reach the terminal that the tests run on.
    let mut command = Command::new("setsid");
    command.args([env!("CARGO_BIN_EXE_intcade"), "run", "factorial"]).env("TERM", "xterm");
    command.stdout(terminal.try_clone().unwrap()).stderr(terminal.try_clone().unwrap());
    let mut game = command.stdin(terminal).spawn().unwrap();
    while modes().contains(LocalModes::ICANON) {
        assert_eq!(game.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill {}", game.id())]).status().unwrap();
    assert_eq!((game.wait().unwrap().signal(), modes()), (Some(SIGTERM), before));
}
