//! Routes each key and click to a part of the play screen.

use super::PlayScreen;
use super::input_line::Submission;
use super::steering::direction_of;
use crate::runtime::{Command, Input, LinesCommand, Status, TransportCommand, slash};
use crate::scene::paint::{Point, Theme};
use crate::scene::{Click, Controls, Prompt};
use crate::window::action::Action;
use crate::window::click_targets::ClickTargets;
use crate::window::clock::Stopwatch;
use crate::window::event::{Chord, Event, Key, ScrollArea};
use crate::window::shell::{Request, Shell};

const ROWS_PER_NOTCH: f32 = 3.0;
const ROWS_PER_PAGE: isize = 8;

impl PlayScreen {
    /// Handles an event. `None` passes it to the key bindings.
    pub(in crate::window) fn handle(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        // Enter, Esc and Space only close the rules. Any other key also has its usual effect. Space
        // is handled as `Event::Text`.
        let only_dismisses = matches!(event.key(), Some(Key::Enter | Key::Escape))
            || matches!(event, Event::Text { character: ' ', .. });
        let keeps_rules = event.key() == Some(Key::Char(' '))
            || matches!(event, Event::Swipe { .. } | Event::Pinch { .. });
        if !keeps_rules && self.dismiss_rules(shell) && only_dismisses {
            return Some(Action::Nothing);
        }
        if let Some(outcome) = self.handle_for_debugger(event) {
            return outcome;
        }
        let typing = self.is_typing();
        self.shows_panel &= !matches!(event, Event::Text { .. });
        match *event {
            Event::Wheel(notches) => self.handle_wheel(notches),
            Event::Swipe { from, by } => match &mut self.reply {
                Some(reply) => reply.swipe(by.y),
                None => self.scene_view.swipe(from, by),
            },
            Event::Pinch { about, factor } => self.scene_view.pinch(about, factor),
            Event::ScrollTo(ScrollArea::Reply, first) => self.reply.as_mut()?.scroll_to(first),
            Event::ScrollTo(ScrollArea::Transcript, fraction) => {
                self.unfocus_debugger();
                self.scene_view.close_context_menu();
                self.scene_view.reader().deselect();
                self.scene_view.reader().scroll_to(self.view.device.transcript()?, fraction);
            }
            Event::Key { chord, repeat } => match chord {
                Chord { key: Key::Escape, .. } => {
                    return (repeat || self.dismiss(shell)).then_some(Action::Nothing);
                }
                Chord { key: Key::Enter, .. }
                    if self.line.is_idle() && self.button_with_key("Enter").is_some() =>
                {
                    return self.button_with_key("Enter").filter(|_| !repeat);
                }
                Chord { key: Key::PageUp, .. } => self.scroll_page(-1),
                Chord { key: Key::PageDown, .. } => self.scroll_page(1),
                Chord { key: Key::Home, ctrl: true, .. } => {
                    self.scene_view.reader().scroll_to(self.view.device.transcript()?, 0.0)
                }
                Chord { key: Key::End, ctrl: true, .. } => self.scene_view.reader().follow_end(),
                Chord { key: Key::Char(letter), alt: true, .. } => {
                    return self.switch_action(letter);
                }
                Chord { key: Key::Up | Key::Down, .. } if self.prompt_steers() => {
                    self.choose_line(chord.key, shell)
                }
                _ if typing => return self.type_into_line(event, shell),
                Chord { key, ctrl: false, alt: false, .. } => match direction_of(key)? {
                    direction if self.scene().controls() != Controls::Steer => {
                        self.scene_view.pan(direction)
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
                return self.switch_action(character.to_ascii_lowercase());
            }
            _ => return None,
        }
        Some(Action::Nothing)
    }

    /// Handles the events that reach the game even behind a menu.
    pub(in crate::window) fn track_input(
        &mut self,
        event: &Event,
        targets: &ClickTargets,
        shell: &mut Shell,
    ) {
        match *event {
            Event::Move(at) => {
                if let Some(command) = self.scene_view.move_pointer(at, targets, &self.view) {
                    shell.send(command);
                }
            }
            Event::Release => self.release(shell),
            Event::KeyUp(key) if self.steering.release(key) => self.send_steering(shell),
            Event::FocusLost => {
                self.store_typing(shell);
                // An input is sent only if a key was down, since after a rewind it would discard
                // the redo history.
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

    /// Returns whether a finger that has stayed at this point is no longer a tap.
    pub(in crate::window) fn long_press(&mut self, at: Point, click: Option<&Click>) -> bool {
        !matches!(click, Some(Click::NextPage)) && self.scene_view.long_press(at, &self.view)
    }

    pub(super) fn unfocus_debugger(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            debugger.lose_focus();
        }
    }

    fn release(&mut self, shell: &mut Shell) {
        let selection =
            self.view.device.transcript().and_then(|text| self.scene_view.dragged_selection(text));
        shell.requests.extend(selection.map(Request::Select));
        match self.scene_view.release() {
            Some(Click::Line(line)) => {
                self.keep_typed_line(shell);
                self.send(LinesCommand::Text(line), shell);
            }
            Some(Click::Command(command)) => self.send(command, shell),
            Some(Click::Copy(text)) => shell.copy(text),
            Some(Click::Input(input)) => {
                match input {
                    Input::Point(_) | Input::Fill { .. } if self.prompt_steers() => {
                        self.keep_typed_line(shell)
                    }
                    Input::Flip(_) => {}
                    _ if self.line.is_modal() => {}
                    _ => self.line.reset_to_prefill(),
                }
                shell.send(input);
            }
            Some(Click::Prefill(text)) => {
                // The start of a slash command is for typing on, and any other is from a keypad.
                if text.starts_with('/') {
                    self.show_line(shell);
                }
                self.line.prefill(&text, self.scene_view.reader())
            }
            Some(Click::Columns(columns)) => shell.remember_text_columns(columns),
            Some(Click::NextPage) => self.scene_view.scroll_page(1),
            Some(Click::Offer(_)) => self.reply = None,
            Some(Click::Cell(_) | Click::Aim(_) | Click::Carry(..) | Click::Divider(_)) | None => {}
        }
    }

    /// Returns `None` if the event is not for the debugger, and otherwise the result for
    /// [`PlayScreen::handle`].
    fn handle_for_debugger(&mut self, event: &Event) -> Option<Option<Action>> {
        let is_covered = self.reply.is_some() || self.view.progress.is_some();
        let debugger = self.debugger.as_mut()?;
        if let Event::Wheel(notches) = *event {
            let at = self.scene_view.viewer().pointer.filter(|&at| debugger.area.contains(at))?;
            debugger.handle_wheel(notches, at);
            return Some(Some(Action::Nothing));
        }
        let is_for_scene =
            matches!(event, Event::ScrollTo(..) | Event::Swipe { .. } | Event::Pinch { .. })
                || is_covered
                    && matches!(event.key(), Some(Key::Escape | Key::PageUp | Key::PageDown));
        (debugger.has_focus() && !self.line.is_modal() && !is_for_scene)
            .then(|| debugger.handle(event))
    }

    fn type_into_line(&mut self, event: &Event, shell: &mut Shell) -> Option<Action> {
        self.key_since = Stopwatch::start();
        // The line is validated only against a current view, since one typed ahead is for a later
        // prompt.
        if event.key() == Some(Key::Enter)
            && shell.worker.is_current(&self.view)
            && self.view.status != Status::Running
            && let Some(reason) = self.line.why_invalid(&self.view.device)
        {
            match slash::parse(&self.line.text()) {
                Ok(command) if self.view.is_undecided => {
                    self.line.mark_pending();
                    shell.send(command);
                }
                _ => shell.toasts.problem(reason),
            }
            return Some(Action::Nothing);
        }
        match self.line.handle(event, &self.view.device, self.scene_view.reader())? {
            Submission::Nothing => {}
            Submission::Line(line) => self.send_line(&line, shell),
            Submission::Lines(lines) => self.send(LinesCommand::Queue(lines), shell),
        }
        Some(Action::Nothing)
    }

    /// Sends the text in the line first. If that is refused, the input is not ended.
    pub(super) fn end_input(&mut self, shell: &mut Shell) {
        if !self.line.text().is_empty() {
            self.type_into_line(
                &Event::Key { chord: Chord::bare(Key::Enter), repeat: false },
                shell,
            );
        }
        if self.line.text().is_empty() {
            // The command is queued as a line, so that it follows the lines typed before it.
            self.send(LinesCommand::Queue(vec!["/eof".into()]), shell);
        }
    }

    /// The action of the button on a card or in the status line that shows this key.
    fn button_with_key(&self, key: &str) -> Option<Action> {
        let banner = self.banner(Theme::USUAL).filter(|_| self.view.status != Status::Waiting);
        let mut buttons = banner.into_iter().flat_map(|it| it.buttons).chain(self.skip_button());
        buttons.find(|button| button.key == key).map(|button| button.action)
    }

    fn prompt_steers(&self) -> bool {
        !self.line.is_modal()
            && matches!(self.scene().controls(), Controls::Type(Prompt { steers: true, .. }))
    }

    /// In a form, puts the text of the input line in its box, before the player leaves that.
    pub(super) fn keep_typed_line(&mut self, shell: &Shell) {
        if self.prompt_steers() {
            if let Some(text) = self.line.changed_text() {
                shell.send(Input::Fill { line: None, text });
            }
            self.line.reset_to_prefill();
        }
    }

    fn choose_line(&mut self, key: Key, shell: &Shell) {
        self.keep_typed_line(shell);
        shell.send(Input::Steer(direction_of(key)));
        shell.send(Input::Steer(None));
    }

    fn handle_wheel(&mut self, notches: f32) {
        let rows = -(notches * ROWS_PER_NOTCH).round() as isize;
        match &mut self.reply {
            _ if self.bot_pane.scroll(rows, self.scene_view.viewer().pointer) => {}
            Some(reply) => reply.scroll(rows),
            None => self.scene_view.handle_wheel(notches, rows),
        }
    }

    fn scroll_page(&mut self, down: i32) {
        match &mut self.reply {
            Some(reply) => reply.scroll(ROWS_PER_PAGE * down as isize),
            None => self.scene_view.scroll_page(down),
        }
    }

    fn switch_action(&self, letter: char) -> Option<Action> {
        let switch =
            self.view.device.situation().switches.into_iter().find(|switch| switch.key == letter);
        let toggle = self.scene().toggles().iter().find(|toggle| toggle.key == Some(letter));
        let option = self.scene().options().into_iter().find(|option| option.key == letter);
        self.button_with_key(&letter.to_string())
            .or(switch.map(|switch| Command::Input(Input::Flip(switch.id.into())).into()))
            .or(toggle.copied().map(Action::Toggle))
            .or(option.map(|option| option.command.into()))
    }
}
