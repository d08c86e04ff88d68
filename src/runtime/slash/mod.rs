//! Slash commands: one language for scripts, the terminal and the window.

mod adventure;
mod debug;
mod play;

use std::fmt::Write;

use super::{Problem, Session};
use crate::asm::closest;
use crate::program::printable;

struct Command {
    name: &'static str,
    /// As the help shows them. Empty if it takes none.
    arguments: &'static str,
    about: &'static str,
    run: fn(&mut Session, &str) -> Result<(), Problem>,
}

const GROUPS: &[&[Command]] = &[play::COMMANDS, adventure::COMMANDS, debug::COMMANDS];

fn commands() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().copied().flatten()
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Typed<'a> {
    /// What follows the slash.
    Command(&'a str),
    Text(&'a str),
}

/// Tells a command from a line for the program. `//` stands for a real slash.
pub(crate) fn split(line: &str) -> Typed<'_> {
    match line.trim_start().strip_prefix('/') {
        Some(rest) if rest.starts_with('/') => Typed::Text(rest),
        Some(command) => Typed::Command(command.trim()),
        None => Typed::Text(line),
    }
}

pub(super) fn run(session: &mut Session, line: &str) -> Result<(), Problem> {
    let (name, arguments) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let name: String = name.chars().take(40).collect::<String>().to_lowercase();
    let command = commands().find(|command| command.name == name).ok_or_else(|| unknown(&name))?;
    if command.arguments.is_empty() && !arguments.is_empty() {
        return Err(format!("/{name} takes nothing after it").into());
    }
    (command.run)(session, arguments.trim())
}

/// The commands that a line could become.
pub(crate) fn completions(start: &str) -> Vec<String> {
    let names = commands().map(|command| format!("/{}", command.name));
    names.filter(|name| start.starts_with('/') && name.starts_with(start)).collect()
}

fn unknown(name: &str) -> String {
    let advice = match closest(name, commands().map(|command| command.name)) {
        Some(near) => format!("did you mean /{near}?"),
        None => "/help lists them".to_owned(),
    };
    format!("there is no command /{}: {advice}", printable(name))
}

fn help() -> String {
    let mut text = String::new();
    for Command { name, arguments, about, .. } in commands() {
        _ = writeln!(text, "{:<19} {about}", format!("/{name} {arguments}"));
    }
    text + "Start a line with // to send a real slash."
}

/// An optional count, which is 1 if left out.
fn count(argument: &str) -> Result<u64, Problem> {
    match argument.parse() {
        _ if argument.is_empty() => Ok(1),
        Ok(count @ 1..) => Ok(count),
        _ => Err(format!("`{}` is not a count of 1 or more", printable(argument)).into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_slashes_send_one() {
        assert_eq!(split("//etc"), Typed::Text("/etc"));
        assert_eq!(split("  /undo 2 "), Typed::Command("undo 2"));
        assert_eq!(split(" a/b "), Typed::Text(" a/b "));
    }

    #[test]
    fn a_mistyped_command_gets_a_suggestion() {
        assert_eq!(unknown("udno"), "there is no command /udno: did you mean /undo?");
    }
}
