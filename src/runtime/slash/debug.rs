//! The debugger's commands.

use std::fmt::Write;

use super::{Command, count};
use crate::asm::quoted;
use crate::runtime::debug::words::{as_character, short};
use crate::runtime::debug::{Narrowing, Place};
use crate::runtime::{Problem, Session};
use crate::vm::Int;

const CELLS_A_ROW: usize = 8;
const USUAL_CELLS: u64 = 32;
const MOST_CELLS: u64 = 4096;
const ROWS_BEFORE: usize = 3;
const ROWS: usize = 12;
/// How much of the stack, the pending input or a search is listed.
const MOST_LISTED: usize = 16;
const LONGEST_PATTERN: usize = 256;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    Command { name: "set", arguments: "PLACE VALUE", about: "Change a register or a cell", run: set },
    Command { name: "regs", arguments: "", about: "Show the registers, the stack and pending input", run: registers },
    Command { name: "mem", arguments: "ADDR [N]", about: "Show N cells", run: memory },
    Command { name: "list", arguments: "[ADDR]", about: "Show the code here, or at an address", run: list },
    Command { name: "break", arguments: "[ADDR]", about: "Stop before that instruction; alone, list the stops", run: add_breakpoint },
    Command { name: "watch", arguments: "[ADDR]", about: "Stop after a write to that cell", run: add_watch },
    Command { name: "delete", arguments: "ADDR|all", about: "Remove breakpoints and watchpoints", run: delete },
    Command { name: "step", arguments: "[N]", about: "Pause, and run N instructions", run: step },
    Command { name: "back", arguments: "[N]", about: "Pause, and go back N instructions", run: back },
    Command { name: "continue", arguments: "", about: "Run on after a pause", run: resume },
    Command { name: "lastwrite", arguments: "ADDR", about: "Go back to the last write of a cell", run: last_write },
    Command { name: "find", arguments: "[VALUE]", about: "Search memory for values or \"text\"", run: find },
    Command { name: "narrow", arguments: "[HOW]", about: "Keep finds that are changed, same, up, down or a value", run: narrow },
    Command { name: "machine", arguments: "N|any", about: "Choose which of several machines to debug", run: machine },
];

fn set(session: &mut Session, arguments: &str) -> Result<(), Problem> {
    let (place, value) = (arguments.split_once('=').filter(|(place, _)| !place.contains('\'')))
        .or_else(|| arguments.split_once(char::is_whitespace))
        .ok_or("/set needs a register or an address, and a value")?;
    let words = session.vocabulary();
    let (place, value) = (words.place(place.trim())?, words.value(value.trim())?);
    let name = match place {
        Place::Register(name) => name.to_owned(),
        Place::Cell(address) => format!("Cell {}", words.name_of(address)),
    };
    let before = session.value_at(place);
    session.edit(place, value.clone())?;
    session.notice(format!("{name} is now {}; it was {}.", short(&value), short(&before)));
    Ok(())
}

fn registers(session: &mut Session, _: &str) -> Result<(), Problem> {
    let machine = session.inspected();
    let registers =
        machine.registers().into_iter().map(|(name, value)| format!("{name}={}", short(&value)));
    let mut text = registers.collect::<Vec<_>>().join(" ");
    _ = write!(text, "\nsteps: {}", session.steps());
    if !machine.stack().is_empty() {
        let top_first = machine.stack().iter().rev().map(u16::to_string);
        _ = write!(text, "\nstack, top first: {}", listed(top_first, " "));
    }
    if !machine.pending_input().is_empty() {
        _ = write!(
            text,
            "\npending input: {}",
            listed(machine.pending_input().iter().map(short), " ")
        );
    }
    session.reply(text);
    Ok(())
}

fn memory(session: &mut Session, arguments: &str) -> Result<(), Problem> {
    let (start, wanted) = arguments.split_once(char::is_whitespace).unwrap_or((arguments, ""));
    let start = address(session, "mem", start)?;
    let wanted = if wanted.is_empty() { USUAL_CELLS } else { count(wanted.trim())? };
    if wanted > MOST_CELLS {
        return Err(format!("/mem shows at most {MOST_CELLS} cells at once").into());
    }
    let last = (start + wanted - 1).min(session.vocabulary().last_address());
    let cells: Vec<Int> = (start..=last).map(|address| session.inspected().read(address)).collect();
    let width = cells.iter().map(|cell| short(cell).len()).max().unwrap_or_default();
    let rows =
        cells.chunks(CELLS_A_ROW).zip((start..).step_by(CELLS_A_ROW)).map(|(row, address)| {
            let numbers: String =
                row.iter().map(|cell| format!(" {:>width$}", short(cell))).collect();
            let text: String = row.iter().map(|cell| as_character(cell).unwrap_or('.')).collect();
            format!(
                "{address:>6}:{numbers:<0$}  {text}",
                (width + 1) * CELLS_A_ROW.min(cells.len())
            )
        });
    session.reply(rows.collect::<Vec<_>>().join("\n"));
    Ok(())
}

fn list(session: &mut Session, argument: &str) -> Result<(), Problem> {
    let (words, pc) = (session.vocabulary(), session.inspected().pc());
    let rows = match argument {
        "" => words.listing(pc, ROWS_BEFORE, ROWS),
        _ => words.listing(words.address(argument)?, 0, ROWS),
    };
    let mut lines = Vec::new();
    for row in rows {
        let stop = if session.tap.probe.breakpoints.contains(&row.address) { '*' } else { ' ' };
        lines.extend(row.label.as_ref().map(|label| format!("{label}:")));
        lines.push(format!("{stop}{}{row}", if row.address == pc { '>' } else { ' ' }));
    }
    session.reply(lines.join("\n"));
    Ok(())
}

fn add_breakpoint(session: &mut Session, argument: &str) -> Result<(), Problem> {
    if !argument.is_empty() {
        let address = address(session, "break", argument)?;
        session.tap.probe.breakpoints.insert(address);
    }
    list_stops(session)
}

fn add_watch(session: &mut Session, argument: &str) -> Result<(), Problem> {
    if !argument.is_empty() {
        let address = cell(session, "watch", argument)?;
        session.tap.probe.watches.insert(address);
    }
    list_stops(session)
}

fn delete(session: &mut Session, argument: &str) -> Result<(), Problem> {
    let only = if argument == "all" { None } else { Some(address(session, "delete", argument)?) };
    let probe = &mut session.tap.probe;
    if let Some(address) =
        only.filter(|at| !probe.breakpoints.contains(at) && !probe.watches.contains(at))
    {
        return Err(format!("there is no breakpoint or watchpoint at {address}").into());
    }
    for stops in [&mut probe.breakpoints, &mut probe.watches] {
        stops.retain(|&address| only.is_some_and(|only| only != address));
    }
    list_stops(session)
}

fn list_stops(session: &mut Session) -> Result<(), Problem> {
    let (words, probe) = (session.vocabulary(), &session.tap.probe);
    let [breakpoints, watches] = [&probe.breakpoints, &probe.watches]
        .map(|stops| listed(stops.iter().map(|&address| words.name_of(address)), ", "));
    session.notice(format!("Breakpoints: {breakpoints}. Watchpoints: {watches}."));
    Ok(())
}

fn step(session: &mut Session, argument: &str) -> Result<(), Problem> {
    session.step(count(argument)?)?;
    show_here(session)
}

fn back(session: &mut Session, argument: &str) -> Result<(), Problem> {
    session.step_back(count(argument)?)?;
    show_here(session)
}

fn resume(session: &mut Session, _: &str) -> Result<(), Problem> {
    session.resume()
}

fn last_write(session: &mut Session, argument: &str) -> Result<(), Problem> {
    session.run_back_to_write(cell(session, "lastwrite", argument)?)?;
    show_here(session)
}

fn show_here(session: &mut Session) -> Result<(), Problem> {
    session.reply(session.here());
    Ok(())
}

fn find(session: &mut Session, arguments: &str) -> Result<(), Problem> {
    let pattern: Vec<Int> = match arguments.strip_prefix('"') {
        Some(text) => text
            .strip_suffix('"')
            .unwrap_or(text)
            .bytes()
            .map(|byte| i64::from(byte).into())
            .collect(),
        None => (arguments.split([' ', ',']).filter(|word| !word.is_empty()))
            .map(|word| session.vocabulary().value(word))
            .collect::<Result<_, _>>()
            .map_err(|problem| format!("{problem}; put text in \"quotes\""))?,
    };
    if pattern.len() > LONGEST_PATTERN {
        return Err(format!("/find looks for at most {LONGEST_PATTERN} cells in a row").into());
    }
    session.find(&pattern);
    show_search(session)
}

fn narrow(session: &mut Session, argument: &str) -> Result<(), Problem> {
    let unknown = |_| format!("{} is not changed, same, up, down or a value", quoted(argument));
    session.narrow(&match argument {
        "" | "changed" => Narrowing::Changed,
        "same" => Narrowing::Same,
        "up" => Narrowing::Up,
        "down" => Narrowing::Down,
        _ => Narrowing::Equals(session.vocabulary().value(argument).map_err(unknown)?),
    })?;
    show_search(session)
}

fn show_search(session: &mut Session) -> Result<(), Problem> {
    let (words, search) = (session.vocabulary(), &session.search);
    let cells = search
        .candidates
        .iter()
        .map(|(at, value)| format!("{} = {}", words.name_of(*at), short(value)));
    session.notice(match search.candidates.len() {
        0 => "Found nothing.".to_owned(),
        many if search.is_cut_short => format!("Kept the first {many} cells that fit."),
        many @ 9.. => format!("Found {many} cells. Let the value change, then /narrow."),
        count => format!("Found {count}: {}.", listed(cells, ", ")),
    });
    Ok(())
}

fn machine(session: &mut Session, argument: &str) -> Result<(), Problem> {
    session.choose_machine(match argument {
        "any" => None,
        _ => Some(argument.parse().map_err(|_| "/machine needs a machine's number, or `any`")?),
    })?;
    show_here(session)
}

fn address(session: &Session, command: &str, argument: &str) -> Result<u64, Problem> {
    match argument {
        "" => Err(format!("/{command} needs an address").into()),
        _ => Ok(session.vocabulary().address(argument)?),
    }
}

/// An address, where a register's name would suggest that the register itself is meant.
fn cell(session: &Session, command: &str, argument: &str) -> Result<u64, Problem> {
    match session.vocabulary().place(argument) {
        Ok(Place::Register(name)) => {
            Err(format!("/{command} is for cells; {name}+0 is the one that {name} points at")
                .into())
        }
        _ => address(session, command, argument),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().saturating_sub(MOST_LISTED);
    match items.take(MOST_LISTED).collect::<Vec<_>>().join(separator) {
        text if text.is_empty() => "none".to_owned(),
        text if more > 0 => format!("{text} and {more} more"),
        text => text,
    }
}
