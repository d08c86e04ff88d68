//! Slash commands: one language for scripts, the terminal and the window.

use std::fmt::Write;
use std::path::PathBuf;

use super::command::{
    AidCommand::*, Command, FileCommand::*, HistoryCommand::*, LinesCommand::*,
    TransportCommand::Continue,
};
use super::debug::{DebugCommand as D, Narrowing, PlaceArgument, WatchKind};
pub(crate) use super::lines::{Typed, split};
use super::message::Problem;
use super::on_desktop::OnDesktop;
use super::storage::{FileError, FileKind, typed_path};
use crate::asm::closest;
use crate::device::adventure::{Destination, RoomAnnotation};
use crate::device::guide::HintSubject;
use crate::program::{Levels, printable};

type Parsed = Result<Command, Problem>;

/// A command's name, its arguments and description in `/help`, and the parser of its arguments.
struct SlashCommand(&'static str, &'static str, &'static str, fn(&str) -> Parsed);

#[rustfmt::skip]
const COMMANDS: &[SlashCommand] = &[
    SlashCommand("help", "", "List these commands", |_| Ok(Help.into())),
    SlashCommand("undo", "[N]", "Take back turns, a restart or a load", |text| Ok(Undo(count(text)?).into())),
    SlashCommand("redo", "", "Play an undone turn again", |_| Ok(Redo.into())),
    SlashCommand("restart", "", "Start the program again", |_| Ok(Restart.into())),
    SlashCommand("level", "N", "Play that level, or the lesson with that letter", level),
    SlashCommand("save", "[NAME]", "Save to a named slot, or the quick one", |text| Ok(Save(optional(text)).into())),
    SlashCommand("load", "[NAME]", "Load a named slot, or the quick one", |text| Ok(Load(optional(text)).into())),
    SlashCommand("transcript", "FILE", "Write all the text so far to a file", |text| Ok(Transcript(file("transcript", text)?).into())),
    SlashCommand("eof", "[VALUE]", "End the input: give the program 0, -1 or that value", end_input),
    SlashCommand("answer", "PART TEXT", "Check your own answer to part 1 or 2 of a puzzle", answer),
    SlashCommand("auto", "", "Switch the autopilot on or off", |_| Ok(ToggleAutopilot.into())),
    SlashCommand("quit", "", "Leave", |_| Ok(Quit.into())),

    SlashCommand("hint", "[tallies]", "Say more each time about an adventure's puzzle, or a tally", hint),
    SlashCommand("map", "[FILE]", "Show the map, or write it as .png or .dot", map),
    SlashCommand("go", "ROOM", "Walk to a room, by its number, its name or an item in it", go),
    SlashCommand("codes", "", "List the codes found so far", |_| Ok(Codes.into())),
    SlashCommand("notes", "", "List what you have looked at, noted and tried", |_| Ok(Notes.into())),
    SlashCommand("note", "[#N] TEXT", "Write a note on this room, or on room N", |text| Ok(AnnotateRoom(RoomAnnotation::Note, text.into()).into())),
    SlashCommand("rename", "[#N] NAME", "Give this room, or room N, a name of your own", |text| Ok(AnnotateRoom(RoomAnnotation::Nickname, text.into()).into())),
    SlashCommand("calibrate", "", "Spoiler: solve the Synacor teleporter and set r7", |_| Ok(Calibrate.into())),

    SlashCommand("set", "PLACE VALUE", "Change a register or a cell", set),
    SlashCommand("regs", "", "Show the registers, the stack and pending input", |_| Ok(D::Registers.into())),
    SlashCommand("mem", "ADDR [N]", "Show N cells", memory),
    SlashCommand("list", "[ADDR]", "Show the code here, or at an address", |text| Ok(D::List(optional(text)).into())),
    SlashCommand("where", "", "Show the calls in progress", |_| Ok(D::Where.into())),
    SlashCommand("name", "ADDR [NAME]", "Name an address, or take its name away", |text| annotate("name", text, D::Name)),
    SlashCommand("comment", "ADDR [TEXT]", "Comment on an address, or remove the comment", |text| annotate("comment", text, D::Comment)),
    SlashCommand("break", "[ADDR]", "Stop before that instruction; add `if A == B` for a condition", breakpoint),
    SlashCommand("watch", "[PLACE]", "Stop after a write to a cell or a register", |text| watch(WatchKind::Write, text)),
    SlashCommand("rwatch", "[PLACE]", "Stop before a read of a cell or a register", |text| watch(WatchKind::Read, text)),
    SlashCommand("delete", "PLACE|all", "Remove breakpoints and watchpoints", |text| Ok(D::Delete(Some(address("delete", text)?).filter(|_| text != "all")).into())),
    SlashCommand("step", "[N]", "Pause, and run N instructions", |text| Ok(D::Step(count(text)?).into())),
    SlashCommand("back", "[N]", "Pause, and go back N instructions", |text| Ok(D::Back(count(text)?).into())),
    SlashCommand("stepline", "", "Pause, and run one line of source", |_| Ok(D::StepLine.into())),
    SlashCommand("backline", "", "Pause, and go back one line of source", |_| Ok(D::BackLine.into())),
    SlashCommand("next", "", "Run one line or instruction, and all of any call in it", |_| Ok(D::Next.into())),
    SlashCommand("finish", "", "Run until the present call returns", |_| Ok(D::Finish.into())),
    SlashCommand("reverse", "", "Run backward to a breakpoint or a watchpoint", |_| Ok(D::Reverse.into())),
    SlashCommand("continue", "", "Run on after a pause", |_| Ok(Continue.into())),
    SlashCommand("lastwrite", "ADDR", "Go back to the last write of a cell", |text| Ok(D::LastWrite(PlaceArgument::Typed(address("lastwrite", text)?)).into())),
    SlashCommand("find", "[VALUE]", "Search memory for values or \"text\"", |text| Ok(D::find(text).into())),
    SlashCommand("narrow", "[HOW]", "Keep finds that are changed, same, up, down or a value", |text| Ok(D::Narrow(Narrowing::from(text)).into())),
    SlashCommand("trace", "[FILE]", "Write a line for each instruction from here on, or stop", |text| Ok(D::Trace(file("trace", text).ok()).into())),
    SlashCommand("compare", "FILE", "Stop where the run differs from your own VM's log", |text| Ok(D::Compare(file("compare", text)?).into())),
    SlashCommand("dump", "FILE", "Write all of memory to a file, in the form of a program", |text| Ok(D::Dump(file("dump", text)?).into())),
    SlashCommand("machine", "N|any", "Choose which of several machines to debug", machine),
];

/// Reads a player's line, which is a slash command or text for the program.
pub(crate) fn parse(line: &str) -> Parsed {
    let line = match split(line) {
        Typed::Text(text) => return Ok(Text(text.to_owned()).into()),
        Typed::Command(line) => line,
    };
    let (name, arguments) = first_word(line);
    let name: String = name.chars().take(40).collect::<String>().to_lowercase();
    let SlashCommand(_, takes, _, read) =
        COMMANDS.iter().find(|command| command.0 == name).ok_or_else(|| unknown(&name))?;
    if takes.is_empty() && !arguments.is_empty() {
        return Err(format!("/{name} takes nothing after it").into());
    }
    read(arguments)
}

/// Whether the text being typed is a file name, a name or a note, which must not be completed.
pub(crate) fn is_at_free_text(line: &str) -> bool {
    let name = line.strip_prefix('/').and_then(|rest| Some(rest.split_once(' ')?.0));
    let command = COMMANDS.iter().find(|command| Some(command.0) == name);
    command
        .is_some_and(|command| ["FILE", "NAME", "TEXT"].iter().any(|free| command.1.contains(free)))
}

/// The commands that a line could become.
pub(crate) fn completions(start: &str) -> Vec<String> {
    let names = COMMANDS.iter().map(|SlashCommand(name, ..)| format!("/{name}"));
    names.filter(|name| start.starts_with('/') && name.starts_with(start)).collect()
}

pub(super) fn help() -> String {
    let mut text = String::new();
    let works_here = |command: &&SlashCommand| {
        OnDesktop::HERE.is_some() || !["trace", "compare"].contains(&command.0)
    };
    for SlashCommand(name, arguments, about, _) in COMMANDS.iter().filter(works_here) {
        _ = writeln!(text, "{:<20} {about}", format!("/{name} {arguments}"));
    }
    text + "Start a line with // to send a real slash."
}

fn unknown(name: &str) -> String {
    let advice = match closest(name, COMMANDS.iter().map(|command| command.0)) {
        Some(near) => format!("did you mean /{near}?"),
        None => "/help lists them".to_owned(),
    };
    format!("there is no command /{}: {advice}", printable(name))
}

fn end_input(text: &str) -> Parsed {
    let value = optional(text).map(|text| text.parse()).transpose();
    Ok(EndInput(value.map_err(|_| "/eof takes a whole number, or nothing")?).into())
}

fn level(text: &str) -> Parsed {
    Ok(Level(Levels::parse(text).map_err(|reason| format!("/level {reason}"))?).into())
}

fn file(command: &str, text: &str) -> Result<PathBuf, String> {
    Ok(typed_path(&optional(text).ok_or_else(|| format!("/{command} needs a file name"))?))
}

fn answer(text: &str) -> Parsed {
    match first_word(text) {
        (part @ ("1" | "2"), guess) if !guess.is_empty() => {
            Ok(Command::CheckAnswer(usize::from(part == "2"), guess.to_owned()))
        }
        _ => Err("/answer needs the part and your answer, as in /answer 1 42".into()),
    }
}

fn hint(text: &str) -> Parsed {
    match &*text.to_lowercase() {
        "" => Ok(Hint(HintSubject::Puzzle).into()),
        "tallies" | "tally" => Ok(Hint(HintSubject::Tallies).into()),
        _ => Err("/hint takes `tallies`, or nothing".into()),
    }
}

fn map(text: &str) -> Parsed {
    let Some(path) = optional(text).as_deref().map(typed_path) else { return Ok(Map(None).into()) };
    let kind = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("png") => FileKind::Png,
        Some("dot" | "gv") => FileKind::Graphviz,
        _ => {
            return Err(
                FileError::writing(&path, "a map's name must end in .png, .dot or .gv").into()
            );
        }
    };
    Ok(Map(Some((path, kind))).into())
}

fn go(text: &str) -> Parsed {
    let name = optional(text).ok_or("/go needs a room's number or name: /map lists them")?;
    Ok(Go(text.parse().map_or(Destination::Named(name), Destination::Numbered)).into())
}

fn set(text: &str) -> Parsed {
    let (place, value) = (text.split_once('=').filter(|(place, _)| !place.contains('\'')))
        .or_else(|| text.split_once(char::is_whitespace))
        .ok_or("/set needs a register or an address, and a value")?;
    Ok(D::Set(PlaceArgument::Typed(place.trim().to_owned()), value.trim().to_owned()).into())
}

fn breakpoint(text: &str) -> Parsed {
    let command = match text.split_once(" if ") {
        Some((address, condition)) => {
            D::Break(address.trim().to_owned(), Some(condition.to_owned()))
        }
        None => optional(text).map_or(D::ListBreakpoints, |address| D::Break(address, None)),
    };
    Ok(command.into())
}

fn watch(kind: WatchKind, text: &str) -> Parsed {
    Ok(optional(text).map_or(D::ListBreakpoints, |place| D::Watch(kind, place)).into())
}

fn annotate(name: &str, text: &str, command: fn(String, Option<String>) -> D) -> Parsed {
    let (place, rest) = first_word(text);
    Ok(command(address(name, place)?, optional(rest)).into())
}

fn memory(text: &str) -> Parsed {
    let (start, cells) = first_word(text);
    Ok(D::Memory(address("mem", start)?, optional(cells).as_deref().map(count).transpose()?).into())
}

fn machine(text: &str) -> Parsed {
    let number = (text != "any").then(|| text.parse()).transpose();
    Ok(D::Machine(number.map_err(|_| "/machine needs a machine's number, or `any`")?).into())
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

fn optional(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

fn address(command: &str, text: &str) -> Result<String, String> {
    optional(text).ok_or_else(|| format!("/{command} needs an address"))
}

/// An optional count, which is 1 if left out.
fn count(text: &str) -> Result<u64, Problem> {
    match text.parse() {
        _ if text.is_empty() => Ok(1),
        Ok(count @ 1..) => Ok(count),
        _ => Err(format!("`{}` is not a count of 1 or more", printable(text)).into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mistyped_command_gets_a_suggestion() {
        assert_eq!(parse("/udno"), Err("there is no command /udno: did you mean /undo?".into()));
    }

    #[test]
    fn a_path_takes_quotes_and_a_tilde() {
        let home = std::env::home_dir().unwrap();
        assert_eq!(
            parse("/transcript \"~/my notes.txt\""),
            Ok(Transcript(home.join("my notes.txt")).into())
        );
        assert_eq!(
            parse("/map '~a.DOT'"),
            Ok(Map(Some(("~a.DOT".into(), FileKind::Graphviz))).into())
        );
    }
}
