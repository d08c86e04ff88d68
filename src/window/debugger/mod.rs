//! The debugger's panel. It draws the worker's inspection, and turns keys and clicks into commands.

mod code;
mod draw;
mod field;
mod heat;
mod keyboard;
mod memory;
mod registers;

use std::sync::Arc;

use crate::runtime::debug::{Inspection, Place, Scope};
use crate::runtime::worker::{Command, Request, View};
use crate::runtime::{Problem, Status};
use crate::scene::paint::Rect;
use code::CodePane;
use field::{Field, Question};
use memory::MemoryPane;

/// What a key or a click asks of the debugger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Intent {
    Send(Request),
    /// Gives the keyboard to a pane, or with none to the game.
    Focus(Option<Pane>),
    /// Moves the keyboard between the game and the debugger.
    SwapFocus,
    /// Moves the code's cursor to an address, or with none makes it follow the program.
    ShowCode(Option<u64>),
    ShowCell(u64),
    Ask(Question),
    /// Acts on what has been typed in the field.
    Answer,
    Cancel,
    Narrow(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Code,
    Registers,
    Memory,
}

#[derive(Default)]
pub(super) struct Debugger {
    /// With none, the game has the keyboard.
    focus: Option<Pane>,
    code: CodePane,
    register: usize,
    memory: MemoryPane,
    field: Option<Field>,
    inspection: Option<Arc<Inspection>>,
    /// What the worker was last asked to show.
    scope: Option<Scope>,
    /// Where it was last drawn.
    pub(super) area: Rect,
}

impl Debugger {
    pub(super) fn has_focus(&self) -> bool {
        self.focus.is_some()
    }

    pub(super) fn lose_focus(&mut self) {
        (self.focus, self.field) = (None, None);
    }

    /// Takes in the newest view. Gives a request if the panel now shows other rows or cells.
    pub(super) fn update(&mut self, view: &View) -> Option<Command> {
        let place =
            |seen: &Option<Arc<Inspection>>| seen.as_ref().map(|seen| (seen.machine, seen.pc));
        if view.status != Status::Running && place(&view.inspection) != place(&self.inspection) {
            self.code.cursor = None;
        }
        self.inspection.clone_from(&view.inspection);
        let scope = Scope {
            anchor: self.code.cursor,
            rows_before: self.code.rows_before(),
            rows: self.code.rows,
            first_cell: self.memory.first,
            cells: self.memory.cells(),
        };
        (self.scope.replace(scope) != Some(scope)).then_some(Command::Debug(Request::Show(scope)))
    }

    pub(super) fn act(&mut self, intent: Intent, view: &View) -> Result<Option<Command>, Problem> {
        let field = self.field.take();
        match (intent, self.inspection.clone()) {
            (Intent::Send(request), _) => return Ok(Some(Command::Debug(request))),
            (Intent::Narrow(how), _) => return Ok(Some(Command::Line(format!("/narrow {how}")))),
            (Intent::Focus(pane), _) => self.focus = pane,
            (Intent::SwapFocus, _) => self.focus = self.focus.is_none().then_some(Pane::Code),
            (Intent::Cancel, _) | (_, None) => {}
            (Intent::ShowCode(address), Some(seen)) => {
                self.focus = Some(Pane::Code);
                self.code.show(address, &seen);
            }
            (Intent::ShowCell(address), Some(seen)) => {
                self.focus = Some(Pane::Memory);
                self.memory.show(address.min(seen.last_address));
            }
            (Intent::Ask(question), Some(seen)) => self.ask(question, &seen),
            (Intent::Answer, Some(seen)) => {
                let Some(field) = field else { return Ok(None) };
                let Question::GoTo(pane) = field.question else { return Ok(field.command()) };
                let address = field.address(&seen, &view.program);
                let address = address.inspect_err(|_| self.field = Some(field))?;
                let show = match pane {
                    Pane::Code => Intent::ShowCode(Some(address)),
                    Pane::Registers | Pane::Memory => Intent::ShowCell(address),
                };
                return self.act(show, view);
            }
        }
        Ok(None)
    }

    fn ask(&mut self, question: Question, seen: &Inspection) {
        self.field = Some(Field::new(question));
        self.focus = Some(match question {
            Question::Value(place @ Place::Register(_)) => {
                let index = seen.registers.iter().position(|register| register.place == place);
                self.register = index.unwrap_or_default();
                Pane::Registers
            }
            Question::Value(Place::Cell(address)) => {
                self.memory.show(address);
                Pane::Memory
            }
            Question::GoTo(pane) => pane,
            Question::Find | Question::Narrow => Pane::Memory,
        });
    }
}
