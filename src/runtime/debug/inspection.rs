//! The data that the debugger's panel draws. Only the visible rows and cells are read.

use std::collections::{BTreeMap, BTreeSet};

use super::breakpoints::{self, WatchKind};
use super::cell_search::CellSearch;
use super::code_page::{CodeLine, CodePage, CodePager};
use super::symbol_resolver::{Labels, Place, SymbolResolver};
use crate::runtime::game::{Game, Monitor};
use crate::vm::{HeatMap, Int};

const MAX_ROWS: usize = 200;
const MAX_CELLS: usize = 4096;
const MAX_CALLS: usize = 12;
/// How much of the stack, the pending input and a search is shown.
const MAX_LISTED: usize = 64;
/// A changed value stays highlighted for this many inspections of a machine that has moved.
const HIGHLIGHT_FRAMES: u8 = 10;
/// The heat map decays once in this many inspections of a running machine.
const BETWEEN_DECAYS: u64 = 4;

/// The parts of code and memory that are on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PanelViewport {
    /// An address at which a row begins, or none to follow the program counter.
    pub(crate) anchor: Option<u64>,
    /// The anchor may be in the middle of an instruction.
    pub(crate) is_anchor_rough: bool,
    /// Macros are shown with their instructions.
    pub(crate) is_unfolded: bool,
    pub(crate) rows_before: usize,
    pub(crate) rows: usize,
    pub(crate) first_cell: u64,
    pub(crate) cells: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShownValue {
    pub(crate) place: Place,
    pub(crate) label: Option<String>,
    pub(crate) value: Int,
    /// 1 if the value has just changed, fading to 0.
    pub(crate) freshness: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StackFrame {
    /// The address of the call instruction.
    pub(crate) address: u64,
    pub(crate) routine: String,
}

/// The start of a list that may be long.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Excerpt<T> {
    pub(crate) items: Vec<T>,
    pub(crate) total: usize,
}

impl<T> Excerpt<T> {
    fn of(items: impl ExactSizeIterator<Item = T>) -> Self {
        Self { total: items.len(), items: items.take(MAX_LISTED).collect() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inspection {
    /// The viewport that this inspection was made for.
    pub(crate) viewport: PanelViewport,
    pub(crate) machine: usize,
    pub(crate) machines: usize,
    /// The player chose the machine, so it does not follow the one that runs.
    pub(crate) is_chosen: bool,
    pub(crate) pc: u64,
    pub(crate) last_address: u64,
    pub(crate) code: Vec<CodeLine>,
    /// The address of the row that holds the viewport's anchor.
    pub(crate) anchor: u64,
    /// The addresses of the nearest rows above and below `code`.
    pub(crate) beyond: [Option<u64>; 2],
    /// Innermost first.
    pub(crate) calls: Vec<StackFrame>,
    /// The result of the latest `Locate`, and a count of those commands so that the panel sees a
    /// new one.
    pub(crate) located: (u64, u64),
    pub(crate) registers: Vec<ShownValue>,
    pub(crate) cells: Vec<ShownValue>,
    /// Top first, on a machine that has one.
    pub(crate) stack: Option<Excerpt<Int>>,
    pub(crate) input: Excerpt<Int>,
    /// Oldest first.
    pub(crate) output: Vec<Int>,
    pub(crate) found: Excerpt<(u64, Int)>,
    /// Each address with its condition, which may be empty.
    pub(crate) breakpoints: BTreeMap<u64, String>,
    pub(crate) watches: BTreeSet<(WatchKind, Place)>,
    pub(crate) heat: HeatMap,
}

/// Remembers what was last on screen, to mark what has changed since.
#[derive(Default)]
pub(super) struct Inspector {
    pub(super) viewport: PanelViewport,
    /// Each visible value, and how much longer it stays highlighted.
    seen: BTreeMap<Place, (Int, u8)>,
    machine: usize,
    clock: u64,
    changes: u64,
    located: (u64, u64),
}

impl Inspector {
    pub(super) fn locate(&mut self, address: u64) {
        self.located = (address, self.located.1 + 1);
    }

    pub(super) fn inspect(
        &mut self,
        game: &Game,
        monitor: &mut Monitor,
        search: &CellSearch,
        labels: &Labels,
        is_paused: bool,
    ) -> Inspection {
        let rack = &game.world().rack;
        let (clock, index) = (game.world().now.clock, monitor.inspected(rack));
        let has_moved = std::mem::replace(&mut self.clock, clock) != clock;
        if std::mem::replace(&mut self.machine, index) != index {
            self.seen.clear();
        }
        let decays = has_moved && !is_paused;
        self.changes += u64::from(decays);
        let heat = monitor.heat(rack);
        if decays && self.changes.is_multiple_of(BETWEEN_DECAYS) {
            heat.decay();
        }
        let heat = heat.clone();

        let (symbols, viewport) = (SymbolResolver::of(game, monitor, labels), self.viewport);
        let machine = symbols.machine;
        let last_address = symbols.last_address();
        let earlier = std::mem::take(&mut self.seen);
        let mut read = |place: Place, value: Int| {
            let life = match earlier.get(&place) {
                Some((before, _)) if *before != value => HIGHLIGHT_FRAMES,
                Some((_, life)) => life.saturating_sub(has_moved.into()),
                None => 0,
            };
            self.seen.insert(place, (value.clone(), life));
            let label = if let Place::Cell(at) = place { symbols.label_at(at) } else { None };
            ShownValue {
                place,
                label: label.map(str::to_owned),
                value,
                freshness: f32::from(life) / f32::from(HIGHLIGHT_FRAMES),
            }
        };
        let anchor = viewport.anchor.map_or(machine.pc(), |anchor| anchor.min(last_address));
        let anchor = if viewport.is_anchor_rough { symbols.start_of(anchor) } else { anchor };
        let CodePage { entries: code, anchor, beyond } =
            CodePager { symbols, is_unfolded: viewport.is_unfolded }.page(
                anchor,
                viewport.rows_before.min(MAX_ROWS),
                viewport.rows.min(MAX_ROWS),
            );
        let call = |address| {
            let row = symbols.row(address);
            // A call through a register or a cell may since have been pointed elsewhere.
            let label = row.target.and_then(|target| symbols.label_at(target));
            let routine = label.filter(|label| row.operands.ends_with(label)).map(str::to_owned);
            StackFrame { address, routine: routine.unwrap_or_else(|| format!("call at {address}")) }
        };
        let stack = machine.stack().iter().rev().map(|&word| i64::from(word).into());
        let Monitor { probe, recent, machine: chosen, .. } = &*monitor;
        Inspection {
            viewport,
            machine: index,
            machines: rack.machines().len(),
            is_chosen: chosen.is_some(),
            pc: machine.pc(),
            last_address,
            code,
            anchor,
            beyond,
            calls: symbols.calls(MAX_CALLS).into_iter().map(call).collect(),
            located: self.located,
            registers: (machine.registers().into_iter())
                .map(|(name, value)| read(Place::Register(name), value))
                .collect(),
            cells: ((viewport.first_cell..=last_address).take(viewport.cells.min(MAX_CELLS)))
                .map(|address| read(Place::Cell(address), machine.read(address)))
                .collect(),
            stack: machine.synacor_memory().map(|_| Excerpt::of(stack)),
            input: Excerpt::of(machine.pending_input().iter().cloned()),
            output: recent.iter().flat_map(|recent| recent.outputs_of(index)).collect(),
            found: Excerpt::of(search.candidates.iter().map(|&(at, _)| (at, machine.read(at)))),
            breakpoints: breakpoints::list(monitor, |condition| {
                symbols.format_condition(condition)
            }),
            watches: breakpoints::watches(probe, machine),
            heat,
        }
    }
}
