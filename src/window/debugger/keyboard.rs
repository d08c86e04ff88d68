//! The debugger's keys, and the wheel.

use super::DebuggerPanel;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, Place, WatchKind};
use crate::scene::paint::Point;
use crate::window::action::{Action, GameAction};
use crate::window::debugger_action::{DebuggerAction, FieldKind, Pane};
use crate::window::event::{Event, Key};
use crate::window::ui::Button;

const ROWS_PER_NOTCH: f32 = 2.0;

impl From<DebuggerAction> for Action {
    fn from(action: DebuggerAction) -> Self {
        GameAction::Debug(action).into()
    }
}

impl DebuggerPanel {
    /// Handles an event. `None` passes it to the key bindings.
    pub(in crate::window) fn handle(&mut self, event: &Event) -> Option<Action> {
        let pane = self.focus?;
        if let Some(field) = &mut self.field {
            return match event.key() {
                Some(Key::Enter) => Some(DebuggerAction::Submit.into()),
                Some(Key::Escape) => Some(DebuggerAction::Cancel.into()),
                key => {
                    (field.editor.handle(event) || key == Some(Key::Tab)).then_some(Action::Nothing)
                }
            };
        }
        if event.key() == Some(Key::Escape) {
            return Some(DebuggerAction::Focus(None).into());
        }
        let inspection = self.inspection.clone()?;
        let typed = match *event {
            Event::Text { character, .. } => character.to_ascii_uppercase(),
            _ => return self.press(event.key()?, pane, &inspection),
        };
        Some(match typed {
            'S' => DebugCommand::StepLine.into(),
            'B' => DebugCommand::BackLine.into(),
            'O' => DebugCommand::Next.into(),
            'U' => DebugCommand::Finish.into(),
            'V' => DebugCommand::Reverse.into(),
            ' ' => GameAction::Pause.into(),
            '/' => GameAction::Command.into(),
            'F' => DebuggerAction::OpenField(FieldKind::Find).into(),
            'N' => DebuggerAction::OpenField(FieldKind::Narrow).into(),
            'J' => self.next_match(&inspection)?.into(),
            '[' => DebugCommand::OtherMachine { forward: false }.into(),
            ']' => DebugCommand::OtherMachine { forward: true }.into(),
            _ => return self.pane_action(&typed.to_string(), pane, &inspection),
        })
    }

    /// A pane's actions, each with its key.
    pub(super) fn pane_actions(&self, pane: Pane, inspection: &Inspection) -> Vec<Button> {
        let ask = |label, key, kind| Button::new(label, key, DebuggerAction::OpenField(kind));
        let go_to = ask("go to", "G", FieldKind::GoTo(pane));
        let for_value = |place| {
            vec![
                ask("edit", "Enter", FieldKind::Value(place)),
                Button::new(
                    "watch writes",
                    "W",
                    DebugCommand::ToggleWatch(WatchKind::Write, place),
                ),
                Button::new("watch reads", "R", DebugCommand::ToggleWatch(WatchKind::Read, place)),
            ]
        };
        let (line, cell) = (self.code.cursor.unwrap_or(inspection.anchor), self.memory.cursor);
        let has_source =
            inspection.code.iter().filter_map(CodeLine::row).any(|row| row.source.is_some());
        match pane {
            Pane::Code => {
                let target = self.code.row(inspection).and_then(|row| row.target);
                let follow =
                    target.map(|target| Button::new("follow", "→", DebuggerAction::GoTo(target)));
                let macros =
                    has_source.then(|| Button::new("macros", "M", DebuggerAction::ToggleMacros));
                let always = [
                    Button::new("break", "Enter", DebugCommand::ToggleBreakpoint(line)),
                    ask("if", "I", FieldKind::Condition(line)),
                    ask("name", ":", FieldKind::Name(line)),
                    ask("comment", ";", FieldKind::Comment(line)),
                    go_to,
                    Button::new("reverse", "V", DebugCommand::Reverse),
                ];
                always.into_iter().chain(macros).chain(follow).collect()
            }
            Pane::Registers => {
                inspection.registers.get(self.register).map_or(Vec::new(), |it| for_value(it.place))
            }
            Pane::Memory => {
                let others = vec![
                    Button::new("last write", "L", DebugCommand::last_write(cell)),
                    go_to,
                    ask("name", ":", FieldKind::Name(cell)),
                    Button::new("as code", "C", DebuggerAction::GoTo(cell)),
                ];
                [for_value(Place::Cell(cell)), others].concat()
            }
        }
    }

    pub(in crate::window) fn handle_wheel(&mut self, notches: f32, at: Point) {
        let Some(inspection) = &self.inspection else { return };
        let rows = -(notches * ROWS_PER_NOTCH).round() as isize;
        if self.code.area.contains(at) {
            self.code.scroll(rows, inspection);
        } else if self.memory.area.contains(at) {
            self.memory.scroll(rows, inspection);
        }
    }

    fn pane_action(&self, key: &str, pane: Pane, inspection: &Inspection) -> Option<Action> {
        self.pane_actions(pane, inspection)
            .into_iter()
            .find(|pane_action| pane_action.key == key)
            .map(|pane_action| pane_action.action)
    }

    fn press(&mut self, key: Key, pane: Pane, inspection: &Inspection) -> Option<Action> {
        let by = if matches!(key, Key::Up | Key::Left | Key::PageUp) { -1 } else { 1 };
        match (key, pane) {
            (Key::Enter, _) => return self.pane_action("Enter", pane, inspection),
            (Key::Right, Pane::Code) => {
                return self.pane_action("→", pane, inspection).or(Some(Action::Nothing));
            }
            (Key::Left, Pane::Code) => return Some(DebuggerAction::GoBack.into()),
            (Key::Home, Pane::Memory) => return Some(DebuggerAction::ShowCell(0).into()),
            (Key::Home, _) => return Some(DebuggerAction::ShowCode(None).into()),
            (Key::Tab, Pane::Code) => self.focus = Some(Pane::Registers),
            (Key::Tab, Pane::Registers) => self.focus = Some(Pane::Memory),
            (Key::Tab, Pane::Memory) => self.focus = Some(Pane::Code),
            (Key::Up | Key::Down, Pane::Code) => self.code.move_cursor(by, inspection),
            (Key::PageUp | Key::PageDown, Pane::Code) => self.code.scroll_page(by, inspection),
            (Key::Left | Key::Right | Key::Up | Key::Down, Pane::Registers) => {
                self.register =
                    self.register.saturating_add_signed(by).min(inspection.registers.len() - 1);
            }
            (Key::Left | Key::Right, Pane::Memory) => self.memory.move_cursor(by, 0, inspection),
            (Key::Up | Key::Down, Pane::Memory) => self.memory.move_cursor(0, by, inspection),
            (Key::PageUp | Key::PageDown, Pane::Memory) => self.memory.scroll_page(by, inspection),
            _ => return None,
        }
        Some(Action::Nothing)
    }

    /// The first match after the cursor, wrapping round to the start.
    fn next_match(&self, inspection: &Inspection) -> Option<DebuggerAction> {
        let mut found = inspection.found.items.iter().map(|&(address, _)| address);
        let passed = match self.code.row(inspection).filter(|_| self.focus == Some(Pane::Code)) {
            Some(row) => row.address + row.size - 1,
            None => self.memory.cursor,
        };
        let later = found.clone().find(|&address| address > passed);
        later.or_else(|| found.next()).map(DebuggerAction::ShowMatch)
    }
}
