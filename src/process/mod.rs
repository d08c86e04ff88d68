//! Runs the user's own programs. A command comes only from our command line, and goes through no
//! shell.

mod capture;
mod child_process;

pub(crate) use child_process::UserCommand;
