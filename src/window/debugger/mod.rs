//! The debugger's panel. It draws the worker's inspection, and turns keys and clicks into commands.

mod code_line;
mod code_pane;
mod draw;
mod heat_map;
mod input_field;
mod keyboard;
mod memory_pane;
mod registers;
mod widgets;

use std::sync::Arc;

use super::debugger_action::{DebuggerAction, FieldKind, Pane};
use crate::runtime::debug::{DebugCommand, Inspection, PanelViewport, Place};
use crate::runtime::{Status, View};
use crate::scene::paint::Rect;
use code_pane::CodePane;
use input_field::InputField;
use memory_pane::MemoryPane;

#[derive(Default)]
pub(super) struct DebuggerPanel {
    /// With `None`, the game has the focus.
    focus: Option<Pane>,
    code: CodePane,
    register: usize,
    memory: MemoryPane,
    field: Option<InputField>,
    inspection: Option<Arc<Inspection>>,
    /// What the worker was last asked to show.
    viewport: Option<PanelViewport>,
    /// The panel's rectangle in the latest frame.
    pub(super) area: Rect,
}

impl DebuggerPanel {
    pub(super) fn has_focus(&self) -> bool {
        self.focus.is_some()
    }

    pub(super) fn is_editing_comment(&self) -> bool {
        matches!(self.field, Some(InputField { kind: FieldKind::Comment(_), .. }))
    }

    pub(super) fn lose_focus(&mut self) {
        (self.focus, self.field) = (None, None);
    }

    /// Applies the newest view. Returns a command if the panel now needs other rows or cells.
    pub(super) fn update(&mut self, view: &View) -> Option<DebugCommand> {
        let before = std::mem::replace(&mut self.inspection, view.inspection.clone());
        if let Some((before, inspection)) = before.zip(view.inspection.as_ref()) {
            if view.status != Status::Running
                && (inspection.machine, inspection.pc) != (before.machine, before.pc)
            {
                self.code.scroll_to_address(None, inspection);
            }
            self.code.align_cursor(inspection);
            if inspection.located != before.located
                && let Some(FieldKind::GoTo(pane)) = self.field.take().map(|field| field.kind)
            {
                self.focus = Some(pane);
                self.act(DebuggerAction::ShowMatch(inspection.located.0));
            }
        }
        let viewport = PanelViewport {
            first_cell: self.memory.first,
            cells: self.memory.cells(),
            ..self.code.viewport()
        };
        (self.viewport.replace(viewport) != Some(viewport)).then_some(DebugCommand::Show(viewport))
    }

    pub(super) fn act(&mut self, action: DebuggerAction) -> Option<DebugCommand> {
        let field = self.field.take();
        match (action, self.inspection.clone()) {
            (DebuggerAction::Focus(pane), _) => self.focus = pane,
            (DebuggerAction::SwapFocus, _) => {
                self.focus = self.focus.is_none().then_some(Pane::Code)
            }
            (DebuggerAction::Cancel, _) | (_, None) => {}
            (DebuggerAction::ShowCode(address), Some(inspection)) => {
                self.code_in_focus().scroll_to_address(address, &inspection)
            }
            (DebuggerAction::GoTo(address), Some(inspection)) => {
                self.code_in_focus().go_to(address, &inspection)
            }
            (DebuggerAction::GoBack, _) => self.code_in_focus().go_back(),
            (DebuggerAction::ToggleMacros, _) => self.code.is_unfolded ^= true,
            (DebuggerAction::ShowMatch(address), _) if self.focus == Some(Pane::Code) => {
                return self.act(DebuggerAction::GoTo(address));
            }
            (
                DebuggerAction::ShowCell(address) | DebuggerAction::ShowMatch(address),
                Some(inspection),
            ) => {
                self.focus = Some(Pane::Memory);
                self.memory.scroll_to_address(address.min(inspection.last_address));
            }
            (DebuggerAction::OpenField(kind), Some(inspection)) => {
                self.open_field(kind, &inspection)
            }
            (DebuggerAction::Submit, _) => {
                let command = field.as_ref()?.command();
                // The field stays open until the address is found, so that a typo can be corrected.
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

    fn open_field(&mut self, kind: FieldKind, inspection: &Inspection) {
        self.field = Some(InputField::new(kind, inspection));
        self.focus = Some(match kind {
            FieldKind::Value(place @ Place::Register(_)) => {
                let index =
                    inspection.registers.iter().position(|register| register.place == place);
                self.register = index.unwrap_or_default();
                Pane::Registers
            }
            FieldKind::Value(Place::Cell(address)) => {
                self.memory.scroll_to_address(address);
                Pane::Memory
            }
            FieldKind::GoTo(pane) => pane,
            FieldKind::Find | FieldKind::Narrow => Pane::Memory,
            _ => self.focus.unwrap_or(Pane::Code),
        });
    }
}
