//! What the debugger's panel shows of a machine. It costs what is visible, not what is stored.

use std::collections::{BTreeMap, BTreeSet};

use super::Place;
use super::listing::Row;
use crate::runtime::tap::{Tap, Trace};
use crate::runtime::world::Moment;
use crate::runtime::{Problem, Session};
use crate::vm::{Heat, Int};

const MOST_ROWS: usize = 200;
const MOST_CELLS: usize = 4096;
/// How much of the stack, the pending input and a search is shown.
const MOST_LISTED: usize = 64;
/// For how many changes of the machine a changed value stays marked.
const MARK_LIFE: u8 = 10;
/// How many changes of a running machine pass between two decays of the heat map.
const BETWEEN_DECAYS: u64 = 4;
/// How many instructions are replayed to fill the heat map and the recent output.
const RECALLED_STEPS: u64 = 100_000;

/// The parts of code and memory that are on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    /// An address at which a row begins, or none to follow the program counter.
    pub(crate) anchor: Option<u64>,
    pub(crate) rows_before: usize,
    pub(crate) rows: usize,
    pub(crate) first_cell: u64,
    pub(crate) cells: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub(crate) place: Place,
    pub(crate) value: Int,
    /// 1 if the value has just changed, fading to 0.
    pub(crate) freshness: f32,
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
    pub(crate) code: Vec<Row>,
    pub(crate) registers: Vec<Reading>,
    pub(crate) cells: Vec<Reading>,
    /// Top first, on a machine that has one.
    pub(crate) stack: Option<Excerpt<Int>>,
    pub(crate) input: Excerpt<Int>,
    /// Oldest first.
    pub(crate) output: Vec<Int>,
    pub(crate) found: Excerpt<(u64, Int)>,
    pub(crate) breakpoints: BTreeSet<u64>,
    pub(crate) watches: BTreeSet<u64>,
    pub(crate) heat: Heat,
}

/// Remembers what was last on screen, to mark what has changed since.
#[derive(Default)]
pub(in crate::runtime) struct Inspector {
    pub(in crate::runtime) scope: Scope,
    /// Each value, with the life left in its mark.
    seen: BTreeMap<Place, (Int, u8)>,
    machine: usize,
    clock: u64,
    changes: u64,
}

impl Inspector {
    pub(in crate::runtime) fn inspect(&mut self, session: &mut Session) -> Inspection {
        let (clock, index) = (session.game.world.now.clock, session.inspected_index());
        let has_moved = std::mem::replace(&mut self.clock, clock) != clock;
        if std::mem::replace(&mut self.machine, index) != index {
            self.seen.clear();
        }
        let cools = has_moved && !session.paused;
        self.changes += u64::from(cools);
        let heat = session.heat();
        if cools && self.changes.is_multiple_of(BETWEEN_DECAYS) {
            heat.decay();
        }
        let heat = heat.clone();

        let (machine, words, scope) = (session.inspected(), session.vocabulary(), self.scope);
        let last_address = words.last_address();
        let earlier = std::mem::take(&mut self.seen);
        let mut read = |place: Place, value: Int| {
            let life = match earlier.get(&place) {
                Some((before, _)) if *before != value => MARK_LIFE,
                Some((_, life)) => life.saturating_sub(has_moved.into()),
                None => 0,
            };
            self.seen.insert(place, (value.clone(), life));
            Reading { place, value, freshness: f32::from(life) / f32::from(MARK_LIFE) }
        };
        let anchor = scope.anchor.map_or(machine.pc(), |anchor| anchor.min(last_address));
        let stack = machine.stack().iter().rev().map(|&word| i64::from(word).into());
        let Tap { probe, trace, machine: chosen } = &session.tap;
        Inspection {
            scope,
            machine: index,
            machines: session.game.world.rack.machines().len(),
            is_chosen: chosen.is_some(),
            pc: machine.pc(),
            last_address,
            code: words.listing(
                anchor,
                scope.rows_before.min(MOST_ROWS),
                scope.rows.min(MOST_ROWS),
            ),
            registers: (machine.registers().into_iter())
                .map(|(name, value)| read(Place::Register(name), value))
                .collect(),
            cells: ((scope.first_cell..=last_address).take(scope.cells.min(MOST_CELLS)))
                .map(|address| read(Place::Cell(address), machine.read(address)))
                .collect(),
            stack: machine.synacor_memory().map(|_| Excerpt::of(stack)),
            input: Excerpt::of(machine.pending_input().iter().cloned()),
            output: trace.iter().flat_map(|trace| trace.outputs_of(index)).collect(),
            found: Excerpt::of(
                session.search.candidates.iter().map(|&(at, _)| (at, machine.read(at))),
            ),
            breakpoints: probe.breakpoints.clone(),
            watches: probe.watches.clone(),
            heat,
        }
    }
}

impl Session {
    /// Starts tracing, or starts again after a jump in time, by replaying the recent past.
    pub(in crate::runtime) fn keep_tracing(&mut self) -> Result<(), Problem> {
        let now = self.game.world.now;
        if self.tap.trace.as_ref().is_some_and(|trace| trace.leads_to(now.steps)) {
            return Ok(());
        }
        // If the replay is broken off, tracing goes on from the present.
        (self.tap.trace, self.tap.probe.heat) = (Some(Trace::starting_at(now.steps)), None);
        let start = now.steps.saturating_sub(RECALLED_STEPS).max(self.earliest_step());
        if start < now.steps {
            let mut tap = Tap { machine: self.tap.machine, ..Tap::default() };
            (tap.trace, tap.probe.heat) =
                (Some(Trace::starting_at(start)), Some(self.heat().clone()));
            let mut world = self.world_at(start)?;
            self.replay(&mut world, Moment::at_clock(now.clock), &mut tap)?;
            (self.tap.trace, self.tap.probe.heat) = (tap.trace, tap.probe.heat);
        }
        Ok(())
    }

    /// Gives the machines their full speed back.
    pub(in crate::runtime) fn stop_tracing(&mut self) {
        (self.tap.trace, self.tap.probe.heat) = (None, None);
    }

    /// The heat map, made anew if memory has outgrown it.
    fn heat(&mut self) -> &mut Heat {
        let rack = &self.game.world.rack;
        let extent =
            rack.machines().iter().map(|machine| machine.extent()).max().unwrap_or(0).max(1);
        let heat = &mut self.tap.probe.heat;
        heat.take_if(|heat| heat.cells_per_bucket() * (heat.buckets().len() as u64) < extent);
        heat.get_or_insert_with(|| Heat::new(extent))
    }
}
