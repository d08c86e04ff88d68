//! Sends each key and click to the part of the game's screen that it is for.

use super::Play;
use super::line::Sent;
use super::steering::direction_of;
use crate::runtime::{Command, Input, LinesCommand, Status, TransportCommand, slash};
use crate::scene::paint::Theme;
use crate::scene::{Click, Controls, Prompt};
use crate::window::action::Action;
use crate::window::click_targets::ClickTargets;
use crate::window::event::{Chord, Event, Key, ScrollArea};
use crate::window::shell::{Request, Shell};

const ROWS_A_NOTCH: f32 = 3.0;
const ROWS_A_PAGE: isize = 8;

impl Play {
    /// With `None`, the event goes on to the table of keys.
    pub(in crate::window) fn handle(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        // Any other key puts the rules away and does its own job too. Space counts once it is text.
        let only_begins = matches!(event.key(), Some(Key::Enter | Key::Escape))
            || matches!(event, Event::Text { character: ' ', .. });
        if event.key() != Some(Key::Char(' ')) && self.begin(shell) && only_begins {
            return Some(Action::Nothing);
        }
        if let Some(outcome) = self.handle_for_debugger(event) {
            return outcome;
        }
        let typing = self.is_typing();
        match *event {
            Event::Wheel(notches) => self.turn_wheel(notches),
            Event::ScrollTo(ScrollArea::Reply, first) => {
                self.reply.as_mut()?.scroll_to(first.round() as usize)
            }
            Event::ScrollTo(ScrollArea::Transcript, fraction) => {
                self.unfocus_debugger();
                self.stage.close_offer();
                self.stage.reader().deselect();
                self.stage.reader().scroll_to(self.view.device.transcript()?, fraction);
            }
            Event::Key { chord, repeat } => match chord {
                Chord { key: Key::Escape, .. } => {
                    return (repeat || self.dismiss(shell)).then_some(Action::Nothing);
                }
                Chord { key: Key::Enter, .. }
                    if self.line.is_idle() && self.main_choice().is_some() =>
                {
                    return self.main_choice().filter(|_| !repeat);
                }
                Chord { key: Key::PageUp, .. } => self.turn_page(-1),
                Chord { key: Key::PageDown, .. } => self.turn_page(1),
                Chord { key: Key::Home, ctrl: true, .. } => {
                    self.stage.reader().scroll_to(self.view.device.transcript()?, 0.0)
                }
                Chord { key: Key::End, ctrl: true, .. } => self.stage.reader().follow_end(),
                Chord { key: Key::Char(letter), alt: true, .. } => return self.switch_for(letter),
                Chord { key: Key::Up | Key::Down, .. } if self.prompt_steers() => {
                    self.choose_line(chord.key, shell)
                }
                _ if typing => return self.type_into_line(event, shell),
                Chord { key, ctrl: false, alt: false, .. } => match direction_of(key)? {
                    direction if self.scene().controls() != Controls::Steer => {
                        self.stage.pan(direction)
                    }
                    _ if repeat => {}
                    direction => {
                        self.steering.press(key, direction);
                        self.send_steering(shell);
                    }
                },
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
    pub(in crate::window) fn track(
        &mut self,
        event: &Event,
        targets: &ClickTargets,
        shell: &mut Shell,
    ) {
        match *event {
            Event::Move(at) => {
                if let Some(command) = self.stage.move_pointer(at, targets, &self.view) {
                    shell.send(command);
                }
            }
            Event::Release => self.release(shell),
            Event::KeyUp(key) if self.steering.release(key) => self.send_steering(shell),
            Event::FocusLost => {
                // In a moment from the past, any new input would cut off what lies ahead.
                if self.steering.release_all() {
                    self.send_steering(shell);
                }
                self.release(shell);
                if self.is_steered() && self.view.status == Status::Running {
                    shell.send(TransportCommand::Pause);
                }
            }
            _ => {}
        }
    }

    pub(super) fn unfocus_debugger(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            debugger.lose_focus();
        }
    }

    fn release(&mut self, shell: &mut Shell) {
        let selection = self.view.device.transcript().and_then(|text| self.stage.selecting(text));
        shell.requests.extend(selection.map(Request::Select));
        match self.stage.release() {
            Some(Click::Line(line)) => self.send(LinesCommand::Text(line), shell),
            Some(Click::Command(command)) => self.send(command, shell),
            Some(Click::Copy(text)) => shell.copy(text),
            Some(Click::Input(input)) => {
                if !self.line.is_summoned() && !matches!(input, Input::Flip(_)) {
                    self.line.expect_prefill();
                }
                shell.send(input);
            }
            Some(Click::Prefill(text)) => self.line.begin_with(&text, self.stage.reader()),
            Some(Click::Columns(columns)) => shell.remember_text_columns(columns),
            Some(Click::NextPage) => self.stage.turn_page(1),
            Some(Click::Offer(_)) => drop(self.reply.take_if(|reply| !reply.is_pinned())),
            Some(Click::Cell(_) | Click::Aim(_) | Click::Carry(..) | Click::Divider(_)) | None => {}
        }
    }

    /// `None` for an event that is the game's. Otherwise, what [`Play::handle`] should give.
    fn handle_for_debugger(&mut self, event: &Event) -> Option<Option<Action>> {
        let is_covered = self.reply.is_some() || self.view.progress.is_some();
        let debugger = self.debugger.as_mut()?;
        if let Event::Wheel(notches) = *event {
            let at = self.stage.viewer().pointer.filter(|&at| debugger.area.contains(at))?;
            debugger.turn_wheel(notches, at);
            return Some(Some(Action::Nothing));
        }
        let is_for_the_cover = matches!(event, Event::ScrollTo(..))
            || is_covered && matches!(event.key(), Some(Key::Escape | Key::PageUp | Key::PageDown));
        (debugger.has_focus() && !self.line.is_summoned() && !is_for_the_cover)
            .then(|| debugger.handle(event))
    }

    fn type_into_line(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        // A line that is typed ahead is for a prompt that this view does not show yet.
        if event.key() == Some(Key::Enter)
            && shell.worker.is_current(&self.view)
            && self.view.status != Status::Running
            && let Some(reason) = self.line.objection(&self.view.device)
        {
            match slash::parse(&self.line.text()) {
                Ok(command) if self.view.is_undecided => {
                    self.line.note_offered();
                    shell.send(command);
                }
                _ => shell.toasts.problem(reason),
            }
            return Some(Action::Nothing);
        }
        match self.line.handle(event, &self.view.device, self.stage.reader())? {
            Sent::Nothing => {}
            Sent::Line(line) => {
                self.clear_for_answer();
                match slash::parse(&line) {
                    Ok(command) => self.send(command, shell),
                    Err(problem) => shell.toasts.problem(problem),
                }
            }
            Sent::Lines(lines) => self.send(LinesCommand::Queue(lines), shell),
        }
        Some(Action::Nothing)
    }

    /// Sends what is still in the line first, and does no more if that is refused.
    pub(super) fn end_input(&mut self, shell: &mut Shell) {
        if !self.line.text().is_empty() {
            self.type_into_line(
                &Event::Key { chord: Chord::bare(Key::Enter), repeat: false },
                shell,
            );
        }
        if self.line.text().is_empty() {
            // As a line, it waits behind those that were typed before it.
            self.send(LinesCommand::Queue(vec!["/eof".into()]), shell);
        }
    }

    /// What Enter does when there is nothing to send.
    fn main_choice(&self) -> Option<Action> {
        self.advice(Theme::USUAL).filter(|_| self.view.status != Status::Waiting)?.main_choice()
    }

    fn prompt_steers(&self) -> bool {
        !self.line.is_summoned()
            && matches!(self.scene().controls(), Controls::Type(Prompt { steers: true, .. }))
    }

    fn choose_line(&mut self, key: Key, shell: &Shell) {
        self.line.expect_prefill();
        shell.send(Input::Steer(direction_of(key)));
        shell.send(Input::Steer(None));
    }

    fn turn_wheel(&mut self, notches: f32) {
        let rows = -(notches * ROWS_A_NOTCH).round() as isize;
        match self.reply.as_mut().filter(|reply| reply.takes_scrolling()) {
            Some(reply) => reply.scroll(rows),
            None => self.stage.turn_wheel(notches, rows),
        }
    }

    fn turn_page(&mut self, down: i32) {
        match self.reply.as_mut().filter(|reply| reply.takes_scrolling()) {
            Some(reply) => reply.scroll(ROWS_A_PAGE * down as isize),
            None => self.stage.turn_page(down),
        }
    }

    fn switch_for(&self, letter: char) -> Option<Action> {
        let switch =
            self.view.device.situation().switches.into_iter().find(|switch| switch.key == letter);
        let toggle = self.scene().toggles().iter().find(|toggle| toggle.key == Some(letter));
        switch
            .map(|switch| Command::Input(Input::Flip(switch.id.into())).into())
            .or(toggle.copied().map(Action::Toggle))
            .or(self
                .paces()
                .find(|pacing| pacing.key() == letter)
                .map(|it| TransportCommand::Pace(it).into()))
    }
}
