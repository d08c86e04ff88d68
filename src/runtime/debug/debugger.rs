//! The debugger's state, and what each of its commands does.

use std::collections::BTreeMap;
use std::ops::Range;

use super::command::{DebugCommand, Spot};
use super::inspection::{Inspection, Inspector};
use super::motion::{self, Retracing, Stepping};
use super::search::{MemoryScan, Search};
use super::stops;
use super::stride::{LineBack, Stride};
use super::words::{Labels, Place, Vocabulary, short};
use super::{notes, text};
use crate::asm::quoted;
use crate::device::Input;
use crate::runtime::game::{Condition, Game, Monitor, Trace};
use crate::runtime::job::Effect;
use crate::runtime::lines::Origin;
use crate::runtime::message::Problem;
use crate::runtime::storage::Store;
use crate::runtime::transport::{PausedBy, Transport};
use crate::vm::{Hit, Int};

#[derive(Default)]
pub(in crate::runtime) struct Debugger {
    pub(in crate::runtime) monitor: Monitor,
    search: Search,
    labels: Labels,
    has_loaded_labels: bool,
    has_loaded_breakpoints: bool,
    /// There while the window's panel is open.
    inspector: Option<Inspector>,
}

impl Debugger {
    /// Reads what was kept for this program, if that has not been done. Old breakpoints would change
    /// what a script does, so only a player in the window gets those back.
    pub(in crate::runtime) fn load_notes(
        &mut self,
        game: &Game,
        store: &Store,
        origin: Origin,
    ) -> Result<(), Problem> {
        if origin == Origin::Window && !std::mem::replace(&mut self.has_loaded_breakpoints, true) {
            for (address, condition) in notes::breakpoints(store, game.program()) {
                let condition = self.words(game).condition(&condition).ok();
                stops::set_breakpoint(&mut self.monitor, address, condition);
            }
        }
        if !std::mem::replace(&mut self.has_loaded_labels, true) {
            self.labels.given =
                notes::annotations(store, game.program()).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    pub(in crate::runtime) fn handle(
        &mut self,
        command: DebugCommand,
        origin: Origin,
        game: &Game,
        store: &Store,
        transport: &mut Transport,
    ) -> Result<Effect, Problem> {
        if let DebugCommand::Step(_)
        | DebugCommand::StepLine
        | DebugCommand::Next
        | DebugCommand::Finish = command
        {
            // The game must stay paused if the step is cancelled or fails.
            transport.pause(PausedBy::Debugger);
        }
        let before = stops::breakpoints(&self.monitor, Condition::to_string);
        let effect = self.effect_of(command, game, store)?;
        let after = stops::breakpoints(&self.monitor, Condition::to_string);
        if origin == Origin::Window && after != before {
            let changed =
                before.keys().chain(after.keys()).filter(|at| before.get(at) != after.get(at));
            let changes: BTreeMap<_, _> =
                changed.map(|&at| (at, after.get(&at).cloned())).collect();
            notes::keep(store, game.program(), |notes| &mut notes.breakpoints, changes)?;
        }
        Ok(effect)
    }

    fn effect_of(
        &mut self,
        command: DebugCommand,
        game: &Game,
        store: &Store,
    ) -> Result<Effect, Problem> {
        use DebugCommand::*;
        let (words, line) =
            (Vocabulary::of(game, &self.monitor, &self.labels), self.present_line(game));
        let (monitor, machine) = (&mut self.monitor, words.machine);
        match command {
            Step(count) => return Ok(Effect::start(Stepping::new(game, monitor, count))),
            Back(count) => return motion::step_back(game, monitor, count),
            StepLine if line.is_none() => return self.effect_of(Step(1), game, store),
            BackLine if line.is_none() => return self.effect_of(Back(1), game, store),
            StepLine => return Ok(Effect::start(Stride::into_calls(game, monitor, line))),
            BackLine => return LineBack::begin(game, monitor),
            Next => return Ok(Effect::start(Stride::over_calls(game, monitor, line))),
            Finish if words.calls(1).is_empty() => return Err(text::NO_CALLS.into()),
            Finish => return Ok(Effect::start(Stride::out_of_call(game, monitor))),
            Reverse => return motion::reverse(game, monitor),
            LastWrite(spot) => {
                let address = cell(words, "lastwrite", &spot)?;
                return motion::back_to_write(game, monitor, address, &words.name_of(address));
            }
            Set(spot, value) => return self.edit(game, &spot, &value),

            Break(address, condition) => {
                let there = Vocabulary { scope: words.address(&address)?, ..words };
                let condition = condition.map(|text| there.condition(&text)).transpose()?;
                stops::set_breakpoint(monitor, there.scope, condition);
            }
            Watch(kind, place) => {
                stops::watch(&mut monitor.probe, machine, (kind, words.place(&place)?), true)?;
            }
            Delete(None) => stops::remove_all(monitor),
            Delete(Some(place)) => stops::remove_at(monitor, machine, words.place(&place)?)?,
            ListStops => {}
            ToggleBreakpoint(at) => {
                if !stops::remove_breakpoint(monitor, at) {
                    stops::set_breakpoint(monitor, at, None);
                }
                return Ok(Effect::Nothing);
            }
            ToggleWatch(kind, place) => {
                if !stops::watch(&mut monitor.probe, machine, (kind, place), true)? {
                    stops::watch(&mut monitor.probe, machine, (kind, place), false)?;
                }
            }

            Name(address, name) => return self.name(game, store, &address, name),
            Comment(address, text) => return self.comment(game, store, &address, text),

            Where => return Ok(Effect::reply(text::calls(words))),
            Registers => {
                return Ok(Effect::reply(text::registers(words.machine, game.world().steps())));
            }
            Memory(start, count) => {
                return Ok(Effect::reply(text::memory(words, words.address(&start)?, count)?));
            }
            List(start) => {
                let start = start.map(|start| words.address(&start)).transpose()?;
                return Ok(Effect::reply(text::code(words, start, &monitor.probe)));
            }
            FindText(text) => {
                let pattern = text.bytes().map(|byte| i64::from(byte).into()).collect();
                return MemoryScan::start(machine, pattern);
            }
            FindValues(list) => return MemoryScan::start(machine, values(words, &list)?),
            Narrow(how) => {
                self.search.narrow(&how, words)?;
                return Ok(Effect::notice(text::finds(words, &self.search)));
            }

            Machine(choice) => return self.choose_machine(game, choice),
            OtherMachine { forward } => {
                let count = game.world().rack.machines().len();
                let chosen = self.monitor.machine.map_or(count, |chosen| chosen.min(count));
                let next = (chosen + if forward { 1 } else { count }) % (count + 1);
                return self.choose_machine(game, Some(next).filter(|&next| next < count));
            }
            Locate(address) => {
                let address = words.address(&address)?;
                if let Some(inspector) = &mut self.inspector {
                    inspector.locate(address);
                }
                return Ok(Effect::Nothing);
            }
            Show(scope) => {
                self.inspector.get_or_insert_default().scope = scope;
                return Ok(Effect::Nothing);
            }
            Close => {
                // With no heat map the machines have their full speed back.
                (self.inspector, monitor.trace, monitor.probe.heat) = (None, None, None);
                return Ok(Effect::Nothing);
            }
        }
        Ok(Effect::notice(text::stops(words, &self.monitor)))
    }

    fn words<'a>(&'a self, game: &'a Game) -> Vocabulary<'a> {
        Vocabulary::of(game, &self.monitor, &self.labels)
    }

    /// The words of the present line of source, unless the panel shows its instructions.
    fn present_line(&self, game: &Game) -> Option<Range<u64>> {
        let is_unfolded = self.inspector.as_ref().is_some_and(|panel| panel.scope.is_unfolded);
        let words = self.words(game);
        words.source.filter(|_| !is_unfolded)?.span_at(words.machine.pc())
    }

    pub(in crate::runtime) fn is_panel_open(&self) -> bool {
        self.inspector.is_some()
    }

    /// The next instruction, as one line of a listing.
    pub(in crate::runtime) fn here(&self, game: &Game) -> String {
        let (words, rack) = (self.words(game), &game.world().rack);
        let row = words.row(words.machine.pc());
        match rack.machines().len() {
            1 => row.to_string(),
            _ => format!("machine {}: {row}", self.monitor.inspected(rack)),
        }
    }

    /// Says where the program is, unless the panel shows it.
    pub(in crate::runtime) fn show_here(&self, game: &Game) -> Effect {
        if self.is_panel_open() { Effect::Nothing } else { Effect::reply(self.here(game)) }
    }

    /// Keeps the result of `/find` for `/narrow`, and describes it.
    pub(in crate::runtime) fn keep_found(&mut self, cells: Vec<(u64, Int)>, game: &Game) -> String {
        self.search = Search::new(cells);
        text::finds(self.words(game), &self.search)
    }

    pub(in crate::runtime) fn explain(&self, hit: Hit, game: &Game) -> Option<String> {
        stops::explain(hit, self.words(game))
    }

    /// Breakpoints and the search stay for the next game, which may be of another program.
    pub(in crate::runtime) fn leave_game(&mut self) {
        (self.monitor.machine, self.monitor.trace) = (None, None);
        (self.labels, self.has_loaded_labels) = (Labels::default(), false);
    }

    /// The job that must be done before an inspection, if the panel is open and time has jumped.
    pub(in crate::runtime) fn rebuild_trace(&mut self, game: &Game) -> Effect {
        let steps = game.world().now.steps;
        if !self.is_panel_open()
            || self.monitor.trace.as_ref().is_some_and(|trace| trace.leads_to(steps))
        {
            return Effect::Nothing;
        }
        // If the job is broken off, tracing goes on from the present.
        (self.monitor.trace, self.monitor.probe.heat) = (Some(Trace::starting_at(steps)), None);
        Retracing::new(game).map_or(Effect::Nothing, Effect::start)
    }

    pub(in crate::runtime) fn inspect(
        &mut self,
        game: &Game,
        store: &Store,
        is_paused: bool,
    ) -> Option<Inspection> {
        self.inspector.as_ref()?;
        // Any trouble with the file was told when the panel was opened.
        _ = self.load_notes(game, store, Origin::Window);
        Some(self.inspector.as_mut()?.inspect(
            game,
            &mut self.monitor,
            &self.search,
            &self.labels,
            is_paused,
        ))
    }

    fn name(
        &mut self,
        game: &Game,
        store: &Store,
        address: &str,
        name: Option<String>,
    ) -> Result<Effect, Problem> {
        let words = self.words(game);
        let address = words.address(address)?;
        if let Some(name) = &name
            && let Some(other) = words.source.and_then(|source| source.address_of(name))
        {
            return Err(format!("{} is the name of {other} already", quoted(name)).into());
        }
        self.labels.given.name(address, name.as_deref())?;
        let notice = format!("{address} is now {}.", name.as_deref().unwrap_or("unnamed"));
        notes::keep(store, game.program(), |notes| &mut notes.names, [(address, name)])?;
        Ok(Effect::notice(notice))
    }

    fn comment(
        &mut self,
        game: &Game,
        store: &Store,
        address: &str,
        text: Option<String>,
    ) -> Result<Effect, Problem> {
        let address = self.words(game).address(address)?;
        self.labels.given.comment(address, text.as_deref());
        let text = self.labels.given.comment_at(address).map(str::to_owned);
        notes::keep(store, game.program(), |notes| &mut notes.comments, [(address, text)])?;
        Ok(Effect::Nothing)
    }

    /// An edit is an input like any other, so it rewinds, replays and saves.
    fn edit(&self, game: &Game, spot: &Spot, value: &str) -> Result<Effect, Problem> {
        let (words, machine) = (self.words(game), self.monitor.inspected(&game.world().rack));
        let (place, value) = (place(words, spot)?, words.value(value)?);
        let change = format!("is now {}; it was {}.", short(&value), short(&words.value_at(place)));
        let (name, edit) = match place {
            Place::Cell(address) => (
                format!("Cell {}", words.name_of(address)),
                Input::SetCell { machine, address, value },
            ),
            Place::Register(name) => {
                (name.to_owned(), Input::SetRegister { machine, name: name.to_owned(), value })
            }
        };
        Ok(Effect::Apply(edit, Some(format!("{name} {change}"))))
    }

    /// Narrows inspection, steps and breakpoints to one machine, or opens them to all.
    fn choose_machine(&mut self, game: &Game, choice: Option<usize>) -> Result<Effect, Problem> {
        let last = game.world().rack.machines().len() - 1;
        match choice.filter(|&index| index > last) {
            Some(index) if last == 0 => {
                Err(format!("there is no machine {index}: only machine 0 has been started").into())
            }
            Some(index) => {
                Err(format!("there is no machine {index}: they go from 0 to {last}").into())
            }
            None => {
                (self.monitor.machine, self.monitor.trace) = (choice, None);
                Ok(self.show_here(game))
            }
        }
    }
}

fn values(words: Vocabulary, list: &str) -> Result<Vec<Int>, String> {
    let value =
        |word| words.value(word).map_err(|problem| format!("{problem}; put text in \"quotes\""));
    list.split([' ', ',']).filter(|word| !word.is_empty()).map(value).collect()
}

fn place(words: Vocabulary, spot: &Spot) -> Result<Place, String> {
    match spot {
        Spot::Known(place) => Ok(*place),
        Spot::Typed(text) => words.place(text),
    }
}

/// An address, where a register's name would suggest that the register itself is meant.
fn cell(words: Vocabulary, command: &str, spot: &Spot) -> Result<u64, String> {
    match place(words, spot)? {
        Place::Cell(address) => Ok(address),
        Place::Register(name) => {
            Err(format!("/{command} is for cells; {name}+0 is the one that {name} points at"))
        }
    }
}
