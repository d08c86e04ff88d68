//! The debugger's panel. It draws the worker's inspection, and turns keys and clicks into commands.

mod code;
mod draw;
mod entries;
mod field;
mod heat;
mod keyboard;
mod memory;
mod parts;
mod registers;

use std::sync::Arc;

use super::intent::{Intent, Pane, Question};
use crate::runtime::debug::{DebugCommand, Inspection, PanelViewport, Place};
use crate::runtime::{Status, View};
use crate::scene::paint::Rect;
use code::CodePane;
use field::Field;
use memory::MemoryPane;

#[derive(Default)]
pub(super) struct Panel {
    /// With none, the game has the keyboard.
    focus: Option<Pane>,
    code: CodePane,
    register: usize,
    memory: MemoryPane,
    field: Option<Field>,
    inspection: Option<Arc<Inspection>>,
    /// What the worker was last asked to show.
    viewport: Option<PanelViewport>,
    /// Where it was last drawn.
    pub(super) area: Rect,
}

impl Panel {
    pub(super) fn has_focus(&self) -> bool {
        self.focus.is_some()
    }

    pub(super) fn is_asking_for_a_comment(&self) -> bool {
        matches!(self.field, Some(Field { question: Question::Comment(_), .. }))
    }

    pub(super) fn lose_focus(&mut self) {
        (self.focus, self.field) = (None, None);
    }

    /// Takes in the newest view. Gives a command if the panel now shows other rows or cells.
    pub(super) fn update(&mut self, view: &View) -> Option<DebugCommand> {
        let before = std::mem::replace(&mut self.inspection, view.inspection.clone());
        if let Some((before, seen)) = before.zip(view.inspection.as_ref()) {
            if view.status != Status::Running
                && (seen.machine, seen.pc) != (before.machine, before.pc)
            {
                self.code.show(None, seen);
            }
            self.code.settle(seen);
            if seen.located != before.located
                && let Some(Question::GoTo(pane)) = self.field.take().map(|field| field.question)
            {
                self.focus = Some(pane);
                self.act(Intent::ShowFind(seen.located.0));
            }
        }
        let viewport = PanelViewport {
            first_cell: self.memory.first,
            cells: self.memory.cells(),
            ..self.code.viewport()
        };
        (self.viewport.replace(viewport) != Some(viewport)).then_some(DebugCommand::Show(viewport))
    }

    pub(super) fn act(&mut self, intent: Intent) -> Option<DebugCommand> {
        let field = self.field.take();
        match (intent, self.inspection.clone()) {
            (Intent::Focus(pane), _) => self.focus = pane,
            (Intent::SwapFocus, _) => self.focus = self.focus.is_none().then_some(Pane::Code),
            (Intent::Cancel, _) | (_, None) => {}
            (Intent::ShowCode(address), Some(seen)) => self.code_in_focus().show(address, &seen),
            (Intent::Visit(address), Some(seen)) => self.code_in_focus().visit(address, &seen),
            (Intent::GoBack, _) => self.code_in_focus().go_back(),
            (Intent::Unfold, _) => self.code.is_unfolded ^= true,
            (Intent::ShowFind(address), _) if self.focus == Some(Pane::Code) => {
                return self.act(Intent::Visit(address));
            }
            (Intent::ShowCell(address) | Intent::ShowFind(address), Some(seen)) => {
                self.focus = Some(Pane::Memory);
                self.memory.show(address.min(seen.last_address));
            }
            (Intent::Ask(question), Some(seen)) => self.ask(question, &seen),
            (Intent::Answer, _) => {
                let command = field.as_ref()?.command();
                // It stays until the address is found, so that a slip can be corrected.
                self.field = field.filter(|_| matches!(command, Some(DebugCommand::Locate(_))));
                return command;
            }
        }
        None
    }

    fn code_in_focus(&mut self) -> &mut CodePane {
        self.focus = Some(Pane::Code);
        &mut self.code
    }

    fn ask(&mut self, question: Question, seen: &Inspection) {
        self.field = Some(Field::new(question, seen));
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
            _ => self.focus.unwrap_or(Pane::Code),
        });
    }
}
