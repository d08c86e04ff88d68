//! Runs the user's own programs. A command comes only from our command line, and goes through no
//! shell.

mod bot_process;
mod capture;
mod child_process;
mod queued_writer;

pub(crate) use bot_process::{BotCommand, BotErrors};
pub(crate) use child_process::UserCommand;
