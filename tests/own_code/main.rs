//! `--bot`, `check`, `--trace` and `--compare`, through the binary.
//!
//! With `--as`, this executable is the user's bot or VM, so the tests need no other language.

/// Makes a trial of each function, with its name.
macro_rules! trials {
    ($($test:ident),* $(,)?) => {
        vec![$(libtest_mimic::Trial::test(stringify!($test), || Ok($test()))),*]
    };
}

mod bots;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod manual;
#[path = "../../src/vm_check/tests/plain_vms.rs"]
mod plain_vms;
mod players;
mod traces;

use std::process::{Command, ExitCode};

use common::{Ran, Sandbox};

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if let ["--as", role @ ..] = &Vec::from_iter(words.iter().map(String::as_str))[..] {
        return players::play(role);
    }
    let trials = [bots::trials(), check::trials(), traces::trials(), manual::trials()];
    let trials = trials.into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}

impl Sandbox {
    /// `intcade LINE`, followed by the command that runs this executable in `role`.
    fn command_with(&self, line: &str, role: &[&str]) -> Command {
        let mut command = self.command(line);
        command.arg(std::env::current_exe().unwrap()).arg("--as").args(role);
        command
    }

    fn with_player(&self, line: &str, role: &[&str]) -> Ran {
        self.command_with(line, role).output().unwrap().into()
    }
}
