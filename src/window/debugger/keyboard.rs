//! The debugger's keys, and the wheel.

use super::Panel;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, Place, WatchKind};
use crate::scene::paint::Point;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::intent::{Intent, Pane, Question};
use crate::window::ui::Button;

const ROWS_A_NOTCH: f32 = 2.0;

impl From<Intent> for Action {
    fn from(intent: Intent) -> Self {
        GameAction::Debug(intent).into()
    }
}

impl Panel {
    /// With `None`, the event goes on to the table of keys.
    pub(in crate::window) fn handle(&mut self, event: &Event) -> Option<Action> {
        let pane = self.focus?;
        if let Some(field) = &mut self.field {
            return match event.key() {
                Some(Key::Enter) => Some(Intent::Answer.into()),
                Some(Key::Escape) => Some(Intent::Cancel.into()),
                key => {
                    (field.editor.handle(event) || key == Some(Key::Tab)).then_some(Action::Nothing)
                }
            };
        }
        if event.key() == Some(Key::Escape) {
            return Some(Intent::Focus(None).into());
        }
        let seen = self.inspection.clone()?;
        let typed = match *event {
            Event::Text { character, .. } => character.to_ascii_uppercase(),
            _ => return self.press(event.key()?, pane, &seen),
        };
        Some(match typed {
            'S' => DebugCommand::StepLine.into(),
            'B' => DebugCommand::BackLine.into(),
            'O' => DebugCommand::Next.into(),
            'U' => DebugCommand::Finish.into(),
            'V' => DebugCommand::Reverse.into(),
            ' ' => GameAction::Pause.into(),
            '/' => GameAction::Command.into(),
            'F' => Intent::Ask(Question::Find).into(),
            'N' => Intent::Ask(Question::Narrow).into(),
            'J' => self.next_find(&seen)?.into(),
            '[' => DebugCommand::OtherMachine { forward: false }.into(),
            ']' => DebugCommand::OtherMachine { forward: true }.into(),
            _ => return self.offer(&typed.to_string(), pane, &seen),
        })
    }

    /// What can be done in a pane, each with its key.
    pub(super) fn offers(&self, pane: Pane, seen: &Inspection) -> Vec<Button> {
        let ask = |label, key, question| Button::new(label, key, Intent::Ask(question));
        let go_to = ask("go to", "G", Question::GoTo(pane));
        let for_value = |place| {
            vec![
                ask("edit", "Enter", Question::Value(place)),
                Button::new(
                    "watch writes",
                    "W",
                    DebugCommand::ToggleWatch(WatchKind::Write, place),
                ),
                Button::new("watch reads", "R", DebugCommand::ToggleWatch(WatchKind::Read, place)),
            ]
        };
        let (line, cell) = (self.code.cursor.unwrap_or(seen.anchor), self.memory.cursor);
        let has_source = seen.code.iter().filter_map(CodeLine::row).any(|row| row.source.is_some());
        match pane {
            Pane::Code => {
                let target = self.code.row(seen).and_then(|row| row.target);
                let follow = target.map(|target| Button::new("follow", "→", Intent::Visit(target)));
                let macros = has_source.then(|| Button::new("macros", "M", Intent::Unfold));
                let always = [
                    Button::new("break", "Enter", DebugCommand::ToggleBreakpoint(line)),
                    ask("if", "I", Question::Condition(line)),
                    ask("name", ":", Question::Name(line)),
                    ask("comment", ";", Question::Comment(line)),
                    go_to,
                    Button::new("reverse", "V", DebugCommand::Reverse),
                ];
                always.into_iter().chain(macros).chain(follow).collect()
            }
            Pane::Registers => {
                seen.registers.get(self.register).map_or(Vec::new(), |it| for_value(it.place))
            }
            Pane::Memory => {
                let others = vec![
                    Button::new("last write", "L", DebugCommand::last_write(cell)),
                    go_to,
                    ask("name", ":", Question::Name(cell)),
                    Button::new("as code", "C", Intent::Visit(cell)),
                ];
                [for_value(Place::Cell(cell)), others].concat()
            }
        }
    }

    pub(in crate::window) fn turn_wheel(&mut self, notches: f32, at: Point) {
        let Some(seen) = &self.inspection else { return };
        let rows = -(notches * ROWS_A_NOTCH).round() as isize;
        if self.code.area.contains(at) {
            self.code.scroll(rows, seen);
        } else if self.memory.area.contains(at) {
            self.memory.scroll(rows, seen);
        }
    }

    fn offer(&self, key: &str, pane: Pane, seen: &Inspection) -> Option<Action> {
        self.offers(pane, seen).into_iter().find(|offer| offer.key == key).map(|offer| offer.action)
    }

    fn press(&mut self, key: Key, pane: Pane, seen: &Inspection) -> Option<Action> {
        let by = if matches!(key, Key::Up | Key::Left | Key::PageUp) { -1 } else { 1 };
        match (key, pane) {
            (Key::Enter, _) => return self.offer("Enter", pane, seen),
            (Key::Right, Pane::Code) => {
                return self.offer("→", pane, seen).or(Some(Action::Nothing));
            }
            (Key::Left, Pane::Code) => return Some(Intent::GoBack.into()),
            (Key::Home, Pane::Memory) => return Some(Intent::ShowCell(0).into()),
            (Key::Home, _) => return Some(Intent::ShowCode(None).into()),
            (Key::Tab, Pane::Code) => self.focus = Some(Pane::Registers),
            (Key::Tab, Pane::Registers) => self.focus = Some(Pane::Memory),
            (Key::Tab, Pane::Memory) => self.focus = Some(Pane::Code),
            (Key::Up | Key::Down, Pane::Code) => self.code.move_cursor(by, seen),
            (Key::PageUp | Key::PageDown, Pane::Code) => self.code.turn_page(by, seen),
            (Key::Left | Key::Right | Key::Up | Key::Down, Pane::Registers) => {
                self.register =
                    self.register.saturating_add_signed(by).min(seen.registers.len() - 1);
            }
            (Key::Left | Key::Right, Pane::Memory) => self.memory.move_cursor(by, 0, seen),
            (Key::Up | Key::Down, Pane::Memory) => self.memory.move_cursor(0, by, seen),
            (Key::PageUp | Key::PageDown, Pane::Memory) => self.memory.turn_page(by, seen),
            _ => return None,
        }
        Some(Action::Nothing)
    }

    /// The first cell found that lies past the cursor, or else the first of all.
    fn next_find(&self, seen: &Inspection) -> Option<Intent> {
        let mut found = seen.found.items.iter().map(|&(address, _)| address);
        let passed = match self.code.row(seen).filter(|_| self.focus == Some(Pane::Code)) {
            Some(row) => row.address + row.size - 1,
            None => self.memory.cursor,
        };
        let later = found.clone().find(|&address| address > passed);
        later.or_else(|| found.next()).map(Intent::ShowFind)
    }
}
