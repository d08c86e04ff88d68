//! The debugger's keys, and the wheel.

use super::field::Question;
use super::{Debugger, Intent, Pane};
use crate::runtime::debug::{Inspection, Place};
use crate::runtime::worker::Request;
use crate::scene::paint::Point;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::ui::Button;

const ROWS_A_NOTCH: f32 = 2.0;

impl From<Intent> for Action {
    fn from(intent: Intent) -> Self {
        GameAction::Debug(intent).into()
    }
}

impl From<Request> for Action {
    fn from(request: Request) -> Self {
        Intent::Send(request).into()
    }
}

impl Debugger {
    /// With `None`, the event goes on to the table of keys.
    pub(in crate::window) fn handle(&mut self, event: &Event) -> Option<Action> {
        let (pane, seen) = (self.focus?, self.inspection.clone()?);
        if let Some(field) = &mut self.field {
            return match event.key() {
                Some(Key::Enter) => Some(Intent::Answer.into()),
                Some(Key::Escape) => Some(Intent::Cancel.into()),
                key => {
                    (field.editor.handle(event) || key == Some(Key::Tab)).then_some(Action::Nothing)
                }
            };
        }
        let typed = match *event {
            Event::Text { character, .. } => character.to_ascii_uppercase(),
            _ => return self.press(event.key()?, pane, &seen),
        };
        Some(match typed {
            'S' => Request::Step.into(),
            'B' => Request::Back.into(),
            ' ' => GameAction::Pause.into(),
            '/' => GameAction::Command.into(),
            'F' => Intent::Ask(Question::Find).into(),
            'N' => Intent::Ask(Question::Narrow).into(),
            'J' => self.next_find(&seen)?.into(),
            '[' => Request::OtherMachine { forward: false }.into(),
            ']' => Request::OtherMachine { forward: true }.into(),
            _ => return self.offer(&typed.to_string(), pane, &seen),
        })
    }

    /// What can be done in a pane, each with its key.
    pub(super) fn offers(&self, pane: Pane, seen: &Inspection) -> Vec<Button> {
        let go_to = Button::new("go to", "G", Intent::Ask(Question::GoTo(pane)));
        let edit = |place| Button::new("edit", "Enter", Intent::Ask(Question::Value(place)));
        let (line, cell) = (self.code.cursor.unwrap_or(seen.pc), self.memory.cursor);
        match pane {
            Pane::Code => vec![
                Button::new("breakpoint", "Enter", Request::ToggleBreakpoint(line)),
                go_to,
                Button::new("follow", "Home", Intent::ShowCode(None)),
            ],
            Pane::Registers => {
                seen.registers.get(self.register).map(|now| edit(now.place)).into_iter().collect()
            }
            Pane::Memory => vec![
                edit(Place::Cell(cell)),
                Button::new("watch", "W", Request::ToggleWatch(cell)),
                Button::new("last write", "L", Request::LastWrite(cell)),
                go_to,
            ],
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
            (Key::Escape, _) => return Some(Intent::Focus(None).into()),
            (Key::Enter, _) => return self.offer("Enter", pane, seen),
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
        let later = found.clone().find(|&address| address > self.memory.cursor);
        later.or_else(|| found.next()).map(Intent::ShowCell)
    }
}
