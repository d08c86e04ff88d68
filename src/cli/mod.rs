//! Arguments in, one front end started, an exit code out.

mod arguments;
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
use arguments::{Arguments, Verb};
use failure::{Exit, Failure};

/// Does what the process's arguments ask. This is the `intcade` command, not part of the library.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let exit = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments).unwrap_or_else(Failure::report),
        Err(usage) if usage.use_stderr() => {
            // clap quotes an argument as it is, escapes and all.
            let escaped = std::env::args_os().map(|word| printable(&word.to_string_lossy()));
            _ = Arguments::try_parse_from(escaped).err().unwrap_or(usage).print();
            Exit::Usage
        }
        Err(help) => {
            _ = help.print();
            Exit::Done
        }
    };
    crate::signals::end_if_asked();
    ExitCode::from(exit as u8)
}

fn dispatch(arguments: Arguments) -> Result<Exit, Failure> {
    match arguments.command {
        Some(Verb::Run(run)) => return play::without_window(*run),
        None => return play::in_window(arguments.program, &arguments.play),
        Some(Verb::Solve { paths, json }) => return solve::solve(&paths, json),
        Some(Verb::Info { target, json }) => tools::info(&target, json),
        Some(Verb::List { json }) => tools::list(json),
        Some(Verb::Asm { source, output }) => tools::assemble(&source, output.as_deref()),
        Some(Verb::Disasm { target, notes }) => tools::disassemble(&target, notes),
        Some(Verb::Source { name, output }) => tools::source(&name, output),
        Some(Verb::Completions { shell }) => tools::completions(shell),
    }
    .map(|()| Exit::Done)
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no failure.
fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(crate::terminal::Error::Output(error).into())
        }
        _ => Ok(()),
    }
}
