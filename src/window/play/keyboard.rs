//! Keys that go to the game rather than to the table of keys.

use super::Play;
use super::line::Sent;
use crate::device::grid::Direction;
use crate::runtime::worker::Command;
use crate::runtime::{Input, Status, slash};
use crate::scene::paint::point;
use crate::scene::{self, Controls, Prompt};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::shell::Shell;

const PAN_STEP: f32 = 48.0;
const PAGE_ZOOM: f32 = 1.5;

impl Play {
    /// With `None`, the event goes on to the table of keys.
    pub(in crate::window) fn handle(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        if let Some(outcome) = self.handle_for_debugger(event) {
            return outcome;
        }
        let typing = self.is_typing();
        match *event {
            Event::Wheel(notches) => self.turn_wheel(notches),
            Event::Key { chord, repeat } => match chord {
                Chord { key: Key::Escape, .. } => {
                    return (repeat || self.dismiss()).then_some(Action::Nothing);
                }
                Chord { key: Key::Enter, .. }
                    if self.line.is_idle() && self.main_choice().is_some() =>
                {
                    return self.main_choice().filter(|_| !repeat);
                }
                Chord { key: Key::PageUp, .. } => self.turn_page(-1),
                Chord { key: Key::PageDown, .. } => self.turn_page(1),
                Chord { key: Key::Home, ctrl: true, .. } => {
                    self.look.reader.scroll_to(self.view.device.transcript()?, 0.0)
                }
                Chord { key: Key::End, ctrl: true, .. } => self.look.reader.follow_end(),
                Chord { key: Key::Char(letter), alt: true, .. } => return self.switch_for(letter),
                Chord { key: Key::Up | Key::Down, .. } if self.prompt_steers() => {
                    self.choose_line(chord.key)
                }
                _ if typing => return self.type_into_line(event, shell),
                Chord { key, ctrl: false, alt: false, .. } => {
                    self.steer_or_pan(key, direction_of(key)?, repeat)
                }
                _ => return None,
            },
            _ if typing => return self.type_into_line(event, shell),
            Event::Text { character, repeat: false } => {
                return self.switch_for(character.to_ascii_lowercase());
            }
            _ => return None,
        }
        Some(Action::Nothing)
    }

    /// Events that reach the game even behind a menu.
    pub(in crate::window) fn track(&mut self, event: &Event, shell: &mut Shell) {
        match *event {
            Event::Move(at) => {
                self.look.pointer = Some(at);
                self.drag_to(at);
            }
            Event::Release => self.release(shell),
            Event::KeyUp(key) if self.steering.iter().any(|&(down, _)| down == key) => {
                self.steering.retain(|&(down, _)| down != key);
                self.send_steering();
            }
            Event::FocusLost => {
                self.steering.clear();
                self.send_steering();
                self.release(shell);
                if self.is_steered() && self.view.status == Status::Running {
                    self.worker.send(Command::Pause(true));
                }
            }
            _ => {}
        }
    }

    pub(super) fn send_steering(&self) {
        if self.scene().controls() == Controls::Steer {
            self.send_input(Input::Steer(self.steering.last().map(|&(_, direction)| direction)));
        }
    }

    pub(super) fn send_line(&mut self, line: String) {
        if let slash::Typed::Text(_) = slash::split(&line) {
            self.resume();
        }
        self.worker.send(Command::Line(line));
        self.clear_for_answer();
    }

    fn clear_for_answer(&mut self) {
        self.reply = None;
        self.look.reader.follow_end();
        self.look.reader.deselect();
    }

    fn type_into_line(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        // A line that is typed ahead is for a prompt that this view does not show yet.
        if event.key() == Some(Key::Enter)
            && self.worker.has_settled_at(&self.view)
            && let Some(reason) = self.line.objection(&self.view.device)
        {
            shell.toasts.problem(reason);
            return Some(Action::Nothing);
        }
        match self.line.handle(event, &self.view.device, &mut self.look.reader)? {
            Sent::Nothing => {}
            Sent::Line(line) => self.send_line(line),
            Sent::Lines(lines) => {
                self.resume();
                self.worker.send(Command::Lines(lines));
                self.clear_for_answer();
            }
        }
        Some(Action::Nothing)
    }

    fn prompt_steers(&self) -> bool {
        !self.line.is_summoned()
            && matches!(self.scene().controls(), Controls::Type(Prompt { steers: true, .. }))
    }

    fn choose_line(&mut self, key: Key) {
        self.line.expect_prefill();
        self.send_input(Input::Steer(direction_of(key)));
        self.send_input(Input::Steer(None));
    }

    fn steer_or_pan(&mut self, key: Key, direction: Direction, repeat: bool) {
        if self.scene().controls() != Controls::Steer {
            let (dx, dy) = direction.offset();
            self.look.viewport.pan(point(dx as f32, dy as f32) * -PAN_STEP);
        } else if !repeat {
            self.steering.retain(|&(down, _)| down != key);
            self.steering.push((key, direction));
            self.send_steering();
            self.resume();
        }
    }

    fn turn_page(&mut self, down: i32) {
        if let Some((_, first)) = &mut self.reply {
            *first = first.saturating_add_signed(8 * down as isize);
        } else if self.look.reader.area.is_empty() {
            self.look.viewport.zoom(self.look.viewport.area.centre(), PAGE_ZOOM.powi(-down));
        } else {
            self.look.reader.scroll_pages(down.into());
        }
    }

    fn switch_for(&self, letter: char) -> Option<Action> {
        let switch = self.view.device.switches().into_iter().find(|switch| switch.key == letter);
        let toggle =
            scene::of(&self.view.device).toggles().iter().find(|toggle| toggle.key == Some(letter));
        switch
            .map(|switch| GameAction::Flip(switch.id).into())
            .or(toggle.copied().map(Action::Toggle))
    }
}

fn direction_of(key: Key) -> Option<Direction> {
    match key {
        Key::Up | Key::Char('w') => Some(Direction::Up),
        Key::Right | Key::Char('d') => Some(Direction::Right),
        Key::Down | Key::Char('s') => Some(Direction::Down),
        Key::Left | Key::Char('a') => Some(Direction::Left),
        _ => None,
    }
}
