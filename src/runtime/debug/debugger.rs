//! The debugger's state, and what each of its commands does.

use std::collections::BTreeMap;
use std::ops::Range;

use super::breakpoints;
use super::cell_search::{CellSearch, MemoryScan};
use super::command::{DebugCommand, PlaceArgument};
use super::inspection::{Inspection, Inspector};
use super::instruction_step::InstructionStep;
use super::line_step::{LineStep, LineStepBack};
use super::panel_rebuild::PanelRebuild;
use super::reverse_search::{back_to_write, reverse, step_back};
use super::symbol_resolver::{Labels, Place, SymbolResolver, abbreviate};
use super::trace_control::TraceControl;
use super::{dump, notes, text};
use crate::asm::quoted;
use crate::device::Input;
use crate::runtime::game::{Condition, Game, Monitor, RecentOutput};
use crate::runtime::job::Effect;
use crate::runtime::lines::Origin;
use crate::runtime::message::Problem;
use crate::runtime::storage::Store;
use crate::runtime::transport::{PausedBy, Transport};
use crate::vm::{Hit, Int};

#[derive(Default)]
pub(in crate::runtime) struct Debugger {
    pub(in crate::runtime) monitor: Monitor,
    pub(in crate::runtime) traces: TraceControl,
    search: CellSearch,
    labels: Labels,
    has_loaded_labels: bool,
    has_loaded_breakpoints: bool,
    /// `Some` while the window's panel is open.
    inspector: Option<Inspector>,
}

impl Debugger {
    /// Loads the stored labels, comments and breakpoints once. Stored breakpoints would change what
    /// a script does, so they are loaded only for the window.
    pub(in crate::runtime) fn load_notes(
        &mut self,
        game: &Game,
        store: &Store,
        origin: Origin,
    ) -> Result<(), Problem> {
        if origin == Origin::Window && !std::mem::replace(&mut self.has_loaded_breakpoints, true) {
            for (address, condition) in notes::breakpoints(store, game.program()) {
                let condition = self.symbols(game).condition(&condition).ok();
                breakpoints::set(&mut self.monitor, address, condition);
            }
        }
        if !std::mem::replace(&mut self.has_loaded_labels, true) {
            self.labels.user =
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
        let before = breakpoints::list(&self.monitor, Condition::to_string);
        let effect = self.effect_of(command, game, store)?;
        let after = breakpoints::list(&self.monitor, Condition::to_string);
        if origin == Origin::Window && after != before {
            let changed =
                before.keys().chain(after.keys()).filter(|at| before.get(at) != after.get(at));
            let changes: BTreeMap<_, _> =
                changed.map(|&at| (at, after.get(&at).cloned())).collect();
            notes::update(store, game.program(), |notes| &mut notes.breakpoints, changes)?;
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
        let (symbols, line) =
            (SymbolResolver::of(game, &self.monitor, &self.labels), self.present_line(game));
        let (monitor, machine) = (&mut self.monitor, symbols.machine);
        match command {
            Step(count) => return Ok(Effect::start(InstructionStep::new(game, monitor, count))),
            Back(count) => return step_back(game, monitor, count),
            StepLine if line.is_none() => return self.effect_of(Step(1), game, store),
            BackLine if line.is_none() => return self.effect_of(Back(1), game, store),
            StepLine => return Ok(Effect::start(LineStep::into_calls(game, monitor, line))),
            BackLine => return LineStepBack::begin(game, monitor),
            Next => return Ok(Effect::start(LineStep::over_calls(game, monitor, line))),
            Finish if symbols.calls(1).is_empty() => return Err(text::NO_CALLS.into()),
            Finish => return Ok(Effect::start(LineStep::out_of_call(game, monitor))),
            Reverse => return reverse(game, monitor),
            LastWrite(argument) => {
                let address = parse_cell(symbols, "lastwrite", &argument)?;
                return back_to_write(game, monitor, address, &symbols.name_of(address));
            }
            Set(argument, value) => return self.edit(game, &argument, &value),

            Break(address, condition) => {
                let there = SymbolResolver { scope: symbols.address(&address)?, ..symbols };
                let condition = condition.map(|text| there.condition(&text)).transpose()?;
                breakpoints::set(monitor, there.scope, condition);
            }
            Watch(kind, place) => {
                let watch = (kind, symbols.place(&place)?);
                breakpoints::watch(&mut monitor.probe, machine, watch, true)?;
            }
            Delete(None) => breakpoints::remove_all(monitor),
            Delete(Some(place)) => {
                breakpoints::remove_at(monitor, machine, symbols.place(&place)?)?
            }
            ListBreakpoints => {}
            ToggleBreakpoint(at) => {
                if !breakpoints::remove(monitor, at) {
                    breakpoints::set(monitor, at, None);
                }
                return Ok(Effect::Nothing);
            }
            ToggleWatch(kind, place) => {
                if !breakpoints::watch(&mut monitor.probe, machine, (kind, place), true)? {
                    breakpoints::watch(&mut monitor.probe, machine, (kind, place), false)?;
                }
            }

            Name(address, name) => return self.name(game, store, &address, name),
            Comment(address, text) => return self.comment(game, store, &address, text),

            Where => return Ok(Effect::reply(text::calls(symbols))),
            Registers => {
                return Ok(Effect::reply(text::registers(symbols.machine, game.world().steps())));
            }
            Memory(start, count) => {
                return Ok(Effect::reply(text::memory(symbols, symbols.address(&start)?, count)?));
            }
            List(start) => {
                let start = start.map(|start| symbols.address(&start)).transpose()?;
                return Ok(Effect::reply(text::code(symbols, start, &monitor.probe)));
            }
            FindText(text) => {
                let pattern = text.bytes().map(|byte| i64::from(byte).into()).collect();
                return MemoryScan::start(machine, pattern);
            }
            FindValues(list) => return MemoryScan::start(machine, parse_values(symbols, &list)?),
            Narrow(how) => {
                self.search.narrow(&how, symbols)?;
                return Ok(Effect::notice(text::search_result(symbols, &self.search)));
            }

            Trace(path) => {
                return self.traces.trace(&mut monitor.tracer, &store.files, path.as_deref());
            }
            Compare(log) => {
                return self.traces.compare(&mut monitor.tracer, game, &store.files, log);
            }
            Dump(path) => {
                let length = game.program().words().len();
                return Ok(Effect::notice(dump::write(machine, length, &store.files, &path)?));
            }

            Machine(choice) => return self.choose_machine(game, choice),
            OtherMachine { forward } => {
                let count = game.world().rack.machines().len();
                let chosen = self.monitor.machine.map_or(count, |chosen| chosen.min(count));
                let next = (chosen + if forward { 1 } else { count }) % (count + 1);
                return self.choose_machine(game, Some(next).filter(|&next| next < count));
            }
            Locate(address) => {
                let address = symbols.address(&address)?;
                if let Some(inspector) = &mut self.inspector {
                    inspector.locate(address);
                }
                return Ok(Effect::Nothing);
            }
            Show(viewport) => {
                self.inspector.get_or_insert_default().viewport = viewport;
                return Ok(Effect::Nothing);
            }
            Close => {
                // The heat map forces single steps, so it must go with the panel.
                (self.inspector, monitor.recent, monitor.probe.heat) = (None, None, None);
                return Ok(Effect::Nothing);
            }
        }
        Ok(Effect::notice(text::breakpoints(symbols, &self.monitor)))
    }

    fn symbols<'a>(&'a self, game: &'a Game) -> SymbolResolver<'a> {
        SymbolResolver::of(game, &self.monitor, &self.labels)
    }

    /// The addresses of the current line of source. `None` if the panel shows macros unfolded.
    fn present_line(&self, game: &Game) -> Option<Range<u64>> {
        let is_unfolded = self.inspector.as_ref().is_some_and(|panel| panel.viewport.is_unfolded);
        let symbols = self.symbols(game);
        symbols.source.filter(|_| !is_unfolded)?.span_at(symbols.machine.pc())
    }

    pub(in crate::runtime) fn is_panel_open(&self) -> bool {
        self.inspector.is_some()
    }

    /// The next instruction, as one line of a listing.
    pub(in crate::runtime) fn next_instruction(&self, game: &Game) -> String {
        let (symbols, rack) = (self.symbols(game), &game.world().rack);
        let row = symbols.row(symbols.machine.pc());
        match rack.machines().len() {
            1 => row.to_string(),
            _ => format!("machine {}: {row}", self.monitor.inspected(rack)),
        }
    }

    /// Replies with the next instruction, unless the panel shows it already.
    pub(in crate::runtime) fn show_next_instruction(&self, game: &Game) -> Effect {
        if self.is_panel_open() {
            Effect::Nothing
        } else {
            Effect::reply(self.next_instruction(game))
        }
    }

    /// Keeps the result of `/find` for `/narrow`, and describes it.
    pub(in crate::runtime) fn keep_found(&mut self, cells: Vec<(u64, Int)>, game: &Game) -> String {
        self.search = CellSearch::new(cells);
        text::search_result(self.symbols(game), &self.search)
    }

    pub(in crate::runtime) fn describe_hit(&self, hit: Hit, game: &Game) -> Option<String> {
        breakpoints::describe_hit(hit, self.symbols(game))
    }

    /// Breakpoints and the search stay for the next game, which may be of another program.
    pub(in crate::runtime) fn leave_game(&mut self) {
        (self.monitor.machine, self.monitor.recent) = (None, None);
        (self.labels, self.has_loaded_labels) = (Labels::default(), false);
    }

    /// After a jump in time, starts the job that refills the panel's heat map and recent output.
    pub(in crate::runtime) fn rebuild_panel(&mut self, game: &Game) -> Effect {
        let steps = game.world().now.steps;
        if !self.is_panel_open()
            || self.monitor.recent.as_ref().is_some_and(|recent| recent.leads_to(steps))
        {
            return Effect::Nothing;
        }
        // If the job is cancelled, counting starts from the present.
        (self.monitor.recent, self.monitor.probe.heat) =
            (Some(RecentOutput::starting_at(steps)), None);
        PanelRebuild::new(game).map_or(Effect::Nothing, Effect::start)
    }

    pub(in crate::runtime) fn inspect(
        &mut self,
        game: &Game,
        store: &Store,
        is_paused: bool,
    ) -> Option<Inspection> {
        self.inspector.as_ref()?;
        // An error in the notes' file was reported when the panel was opened.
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
        let symbols = self.symbols(game);
        let address = symbols.address(address)?;
        if let Some(name) = &name
            && let Some(other) = symbols.source.and_then(|source| source.address_of(name))
        {
            return Err(format!("{} is the name of {other} already", quoted(name)).into());
        }
        self.labels.user.name(address, name.as_deref())?;
        let notice = format!("{address} is now {}.", name.as_deref().unwrap_or("unnamed"));
        notes::update(store, game.program(), |notes| &mut notes.names, [(address, name)])?;
        Ok(Effect::notice(notice))
    }

    fn comment(
        &mut self,
        game: &Game,
        store: &Store,
        address: &str,
        text: Option<String>,
    ) -> Result<Effect, Problem> {
        let address = self.symbols(game).address(address)?;
        self.labels.user.comment(address, text.as_deref());
        let text = self.labels.user.comment_at(address).map(str::to_owned);
        notes::update(store, game.program(), |notes| &mut notes.comments, [(address, text)])?;
        Ok(Effect::Nothing)
    }

    /// An edit is an input like any other, so it rewinds, replays and saves.
    fn edit(&self, game: &Game, argument: &PlaceArgument, value: &str) -> Result<Effect, Problem> {
        let (symbols, machine) = (self.symbols(game), self.monitor.inspected(&game.world().rack));
        let (place, value) = (parse_place(symbols, argument)?, symbols.value(value)?);
        let change = format!(
            "is now {}; it was {}.",
            abbreviate(&value),
            abbreviate(&symbols.value_at(place))
        );
        let (name, edit) = match place {
            Place::Cell(address) => (
                format!("Cell {}", symbols.name_of(address)),
                Input::SetCell { machine, address, value },
            ),
            Place::Register(name) => {
                (name.to_owned(), Input::SetRegister { machine, name: name.to_owned(), value })
            }
        };
        Ok(Effect::Apply(edit, Some(format!("{name} {change}"))))
    }

    /// Limits inspection, steps and breakpoints to one machine. `None` applies them to all.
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
                (self.monitor.machine, self.monitor.recent) = (choice, None);
                Ok(self.show_next_instruction(game))
            }
        }
    }
}

fn parse_values(symbols: SymbolResolver, list: &str) -> Result<Vec<Int>, String> {
    let value =
        |word| symbols.value(word).map_err(|problem| format!("{problem}; put text in \"quotes\""));
    list.split([' ', ',']).filter(|word| !word.is_empty()).map(value).collect()
}

fn parse_place(symbols: SymbolResolver, argument: &PlaceArgument) -> Result<Place, String> {
    match argument {
        PlaceArgument::Known(place) => Ok(*place),
        PlaceArgument::Typed(text) => symbols.place(text),
    }
}

/// The address of a cell. A register is refused, since its name could mean the register or the cell
/// that it points at.
fn parse_cell(
    symbols: SymbolResolver,
    command: &str,
    argument: &PlaceArgument,
) -> Result<u64, String> {
    match parse_place(symbols, argument)? {
        Place::Cell(address) => Ok(address),
        Place::Register(name) => {
            Err(format!("/{command} is for cells; {name}+0 is the one that {name} points at"))
        }
    }
}
