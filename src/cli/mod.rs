//! Parses the command line, runs a subcommand or a front end, and returns the exit code.

mod arguments;
mod check;
mod failure;
mod input;
mod play;
mod results;
mod solve;
mod tools;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::asm::printable;
use arguments::{Arguments, CliCommand};
use failure::{ExitStatus, Failure};

/// Runs the `intcade` command on the process's arguments. It is not part of the library's API.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let exit = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments).unwrap_or_else(Failure::report),
        Err(usage) if usage.use_stderr() => {
            // clap prints a bad argument with its control characters, so an escaped copy is parsed
            // again.
            let escaped = std::env::args_os().map(|word| printable(&word.to_string_lossy()));
            _ = Arguments::try_parse_from(escaped).err().unwrap_or(usage).print();
            ExitStatus::Usage
        }
        Err(help) => {
            _ = help.print();
            ExitStatus::Done
        }
    };
    crate::signals::end_if_asked();
    ExitCode::from(exit as u8)
}

fn dispatch(arguments: Arguments) -> Result<ExitStatus, Failure> {
    match arguments.command {
        Some(CliCommand::Run(run)) => return play::in_terminal(*run),
        None => return play::in_window(arguments.program, &arguments.play),
        Some(CliCommand::Solve { paths, json }) => return solve::solve(&paths, json),
        Some(CliCommand::Check(arguments)) => return check::check(arguments),
        Some(CliCommand::Info { target, json }) => tools::info(&target, json),
        Some(CliCommand::List { json }) => tools::list(json),
        Some(CliCommand::Asm { source, output }) => tools::assemble(&source, output.as_deref()),
        Some(CliCommand::Disasm { target, notes }) => tools::disassemble(&target, notes),
        Some(CliCommand::Source { name, output }) => tools::source(&name, output),
        Some(CliCommand::Completions { shell }) => tools::completions(shell),
    }
    .map(|()| ExitStatus::Done)
}

/// Writes to standard output. A closed pipe, as after `head`, is not an error.
fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(crate::terminal::TerminalError::Output(error).into())
        }
        _ => Ok(()),
    }
}
