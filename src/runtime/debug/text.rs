//! Formats the replies to debugger commands.

use std::fmt::Write;

use super::breakpoints::{self, WatchKind};
use super::cell_search::CellSearch;
use super::listing::ListingRow;
use super::symbol_resolver::{Place, SymbolResolver, abbreviate, as_character};
use crate::runtime::game::Monitor;
use crate::vm::{Int, Machine, Probe};

pub(super) const NO_CALLS: &str = "no call is in progress";
const MAX_CALLS: usize = 32;
const CELLS_A_ROW: usize = 8;
const USUAL_CELLS: u64 = 32;
const MAX_CELLS: u64 = 4096;
const ROWS_BEFORE: usize = 3;
const ROWS: usize = 16;
/// How much of the stack, the pending input or a search is listed.
const MAX_LISTED: usize = 16;

pub(super) fn registers(machine: &Machine, steps: u64) -> String {
    let registers = machine
        .registers()
        .into_iter()
        .map(|(name, value)| format!("{name}={}", abbreviate(&value)));
    let mut text = registers.collect::<Vec<_>>().join(" ");
    _ = write!(text, "\nsteps: {steps}");
    if !machine.stack().is_empty() {
        let top_first = machine.stack().iter().rev().map(u16::to_string);
        _ = write!(text, "\nstack, top first: {}", listed(top_first, " "));
    }
    if !machine.pending_input().is_empty() {
        let pending = machine.pending_input().iter().map(abbreviate);
        _ = write!(text, "\npending input: {}", listed(pending, " "));
    }
    text
}

pub(super) fn memory(
    symbols: SymbolResolver,
    start: u64,
    count: Option<u64>,
) -> Result<String, String> {
    let count = count.unwrap_or(USUAL_CELLS);
    if count > MAX_CELLS {
        return Err(format!("/mem shows at most {MAX_CELLS} cells at once"));
    }
    let last = (start + count - 1).min(symbols.last_address());
    let cells: Vec<Int> = (start..=last).map(|address| symbols.machine.read(address)).collect();
    let width = cells.iter().map(|cell| abbreviate(cell).len()).max().unwrap_or_default();
    let rows =
        cells.chunks(CELLS_A_ROW).zip((start..).step_by(CELLS_A_ROW)).map(|(row, address)| {
            let numbers: String =
                row.iter().map(|cell| format!(" {:>width$}", abbreviate(cell))).collect();
            let text: String = row.iter().map(|cell| as_character(cell).unwrap_or('.')).collect();
            format!(
                "{address:>6}:{numbers:<0$}  {text}",
                (width + 1) * CELLS_A_ROW.min(cells.len())
            )
        });
    Ok(rows.collect::<Vec<_>>().join("\n"))
}

/// The code from an address, or round the program counter.
pub(super) fn code(symbols: SymbolResolver, start: Option<u64>, probe: &Probe) -> String {
    let (pc, mut lines) = (symbols.machine.pc(), Vec::new());
    for row in
        symbols.listing(start.unwrap_or(pc), if start.is_some() { 0 } else { ROWS_BEFORE }, ROWS)
    {
        let stop = if probe.breakpoints.contains(&row.address) { '*' } else { ' ' };
        lines.extend(row.label.as_ref().map(|label| format!("{label}:")));
        lines.push(format!("{stop}{}{row}", if row.address == pc { '>' } else { ' ' }));
    }
    lines.join("\n")
}

/// The next instruction, and then each call that led to it.
pub(super) fn calls(symbols: SymbolResolver) -> String {
    let sites = symbols.calls(MAX_CALLS + 1);
    let rows = [symbols.machine.pc()].into_iter().chain(sites.iter().copied().take(MAX_CALLS));
    // Values are left out, since those of an outer call are no longer what they were.
    let line = |row: ListingRow| match &row.source {
        Some(line) => format!("{:>6}  {}  {}", row.address, line.place(), line.parts().0.trim()),
        None => format!("{:>6}  {} {}", row.address, row.mnemonic, row.operands),
    };
    let mut lines: Vec<String> = rows.map(|address| line(symbols.row(address))).collect();
    match sites.len() {
        0 => lines.push(format!("({NO_CALLS})")),
        1..=MAX_CALLS => {}
        _ => lines.push("(and more calls before these)".to_owned()),
    }
    lines.join("\n")
}

pub(super) fn breakpoints(symbols: SymbolResolver, monitor: &Monitor) -> String {
    let breakpoints = breakpoints::list(monitor, |condition| symbols.format_condition(condition));
    let breakpoints = breakpoints.into_iter().map(|(at, condition)| {
        symbols.name_of_code(at) + if condition.is_empty() { "" } else { " if " } + &condition
    });
    let watches =
        breakpoints::watches(&monitor.probe, symbols.machine).into_iter().map(|(kind, place)| {
            let name =
                if let Place::Cell(at) = place { symbols.name_of(at) } else { place.to_string() };
            if kind == WatchKind::Read { format!("reads of {name}") } else { name }
        });
    format!("Breakpoints: {}. Watchpoints: {}.", listed(breakpoints, ", "), listed(watches, ", "))
}

pub(super) fn search_result(symbols: SymbolResolver, search: &CellSearch) -> String {
    let cells = search
        .candidates
        .iter()
        .map(|(at, value)| format!("{} = {}", symbols.name_of(*at), abbreviate(value)));
    match search.candidates.len() {
        0 => "Found nothing.".to_owned(),
        many if search.is_truncated => format!("Kept the first {many} cells that fit."),
        many @ 9.. => format!("Found {many} cells. Let the value change, then /narrow."),
        count => format!("Found {count}: {}.", listed(cells, ", ")),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().saturating_sub(MAX_LISTED);
    match items.take(MAX_LISTED).collect::<Vec<_>>().join(separator) {
        text if text.is_empty() => "none".to_owned(),
        text if more > 0 => format!("{text} and {more} more"),
        text => text,
    }
}
