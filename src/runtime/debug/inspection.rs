//! What the debugger's panel shows of a machine. It costs what is visible, not what is stored.

use std::collections::{BTreeMap, BTreeSet};

use super::page::{Entry, Page, Pager};
use super::search::Search;
use super::stops::{self, Use};
use super::words::{Labels, Place, Vocabulary};
use crate::runtime::game::{Game, Monitor};
use crate::vm::{HeatMap, Int};

const MOST_ROWS: usize = 200;
const MOST_CELLS: usize = 4096;
const MOST_CALLS: usize = 12;
/// How much of the stack, the pending input and a search is shown.
const MOST_LISTED: usize = 64;
/// For how many changes of the machine a changed value stays marked.
const MARK_LIFE: u8 = 10;
/// How many changes of a running machine pass between two decays of the heat map.
const BETWEEN_DECAYS: u64 = 4;

/// The parts of code and memory that are on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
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
pub(crate) struct Reading {
    pub(crate) place: Place,
    pub(crate) label: Option<String>,
    pub(crate) value: Int,
    /// 1 if the value has just changed, fading to 0.
    pub(crate) freshness: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    /// Of the instruction that made it.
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
        Self { total: items.len(), items: items.take(MOST_LISTED).collect() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inspection {
    /// The request that this answers.
    pub(crate) scope: Scope,
    pub(crate) machine: usize,
    pub(crate) machines: usize,
    /// The player chose the machine, so it does not follow the one that runs.
    pub(crate) is_chosen: bool,
    pub(crate) pc: u64,
    pub(crate) last_address: u64,
    pub(crate) code: Vec<Entry>,
    /// The address of the row that holds the scope's anchor.
    pub(crate) anchor: u64,
    /// Of the nearest rows above and below `code`.
    pub(crate) beyond: [Option<u64>; 2],
    /// Innermost first.
    pub(crate) calls: Vec<Call>,
    /// The latest address that was asked for by name, and how many have been.
    pub(crate) located: (u64, u64),
    pub(crate) registers: Vec<Reading>,
    pub(crate) cells: Vec<Reading>,
    /// Top first, on a machine that has one.
    pub(crate) stack: Option<Excerpt<Int>>,
    pub(crate) input: Excerpt<Int>,
    /// Oldest first.
    pub(crate) output: Vec<Int>,
    pub(crate) found: Excerpt<(u64, Int)>,
    /// Each with its condition, which may be empty.
    pub(crate) breakpoints: BTreeMap<u64, String>,
    pub(crate) watches: BTreeSet<(Use, Place)>,
    pub(crate) heat: HeatMap,
}

/// Remembers what was last on screen, to mark what has changed since.
#[derive(Default)]
pub(super) struct Inspector {
    pub(super) scope: Scope,
    /// Each value, with the life left in its mark.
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
        search: &Search,
        labels: &Labels,
        is_paused: bool,
    ) -> Inspection {
        let rack = &game.world().rack;
        let (clock, index) = (game.world().now.clock, monitor.inspected(rack));
        let has_moved = std::mem::replace(&mut self.clock, clock) != clock;
        if std::mem::replace(&mut self.machine, index) != index {
            self.seen.clear();
        }
        let cools = has_moved && !is_paused;
        self.changes += u64::from(cools);
        let heat = monitor.heat(rack);
        if cools && self.changes.is_multiple_of(BETWEEN_DECAYS) {
            heat.decay();
        }
        let heat = heat.clone();

        let (words, scope) = (Vocabulary::of(game, monitor, labels), self.scope);
        let machine = words.machine;
        let last_address = words.last_address();
        let earlier = std::mem::take(&mut self.seen);
        let mut read = |place: Place, value: Int| {
            let life = match earlier.get(&place) {
                Some((before, _)) if *before != value => MARK_LIFE,
                Some((_, life)) => life.saturating_sub(has_moved.into()),
                None => 0,
            };
            self.seen.insert(place, (value.clone(), life));
            let label = if let Place::Cell(at) = place { words.label_at(at) } else { None };
            Reading {
                place,
                label: label.map(str::to_owned),
                value,
                freshness: f32::from(life) / f32::from(MARK_LIFE),
            }
        };
        let anchor = scope.anchor.map_or(machine.pc(), |anchor| anchor.min(last_address));
        let anchor = if scope.is_anchor_rough { words.start_of(anchor) } else { anchor };
        let Page { entries: code, anchor, beyond } =
            Pager { words, is_unfolded: scope.is_unfolded }.page(
                anchor,
                scope.rows_before.min(MOST_ROWS),
                scope.rows.min(MOST_ROWS),
            );
        let call = |address| {
            let row = words.row(address);
            // A call through a register or a cell may since have been pointed elsewhere.
            let label = row.target.and_then(|target| words.label_at(target));
            let routine = label.filter(|label| row.operands.ends_with(label)).map(str::to_owned);
            Call { address, routine: routine.unwrap_or_else(|| format!("call at {address}")) }
        };
        let stack = machine.stack().iter().rev().map(|&word| i64::from(word).into());
        let Monitor { probe, trace, machine: chosen, .. } = &*monitor;
        Inspection {
            scope,
            machine: index,
            machines: rack.machines().len(),
            is_chosen: chosen.is_some(),
            pc: machine.pc(),
            last_address,
            code,
            anchor,
            beyond,
            calls: words.calls(MOST_CALLS).into_iter().map(call).collect(),
            located: self.located,
            registers: (machine.registers().into_iter())
                .map(|(name, value)| read(Place::Register(name), value))
                .collect(),
            cells: ((scope.first_cell..=last_address).take(scope.cells.min(MOST_CELLS)))
                .map(|address| read(Place::Cell(address), machine.read(address)))
                .collect(),
            stack: machine.synacor_memory().map(|_| Excerpt::of(stack)),
            input: Excerpt::of(machine.pending_input().iter().cloned()),
            output: trace.iter().flat_map(|trace| trace.outputs_of(index)).collect(),
            found: Excerpt::of(search.candidates.iter().map(|&(at, _)| (at, machine.read(at)))),
            breakpoints: stops::breakpoints(monitor, |condition| words.spell_condition(condition)),
            watches: stops::watches(probe, machine),
            heat,
        }
    }
}
