//! Handles `GameAction`.

use super::{PlayScreen, answers, levels, scores};
use crate::device::transcript::Transcript;
use crate::runtime::debug::DebugCommand;
use crate::runtime::{
    AidCommand, Command, FileKind, HistoryCommand, Input, LinesCommand, Status, TransportCommand,
    printable_path, slash,
};
use crate::scene::{Controls, Toggle};
use crate::window::action::{Action, GameAction};
use crate::window::debugger::DebuggerPanel;
use crate::window::debugger_action::{DebuggerAction, Pane};
use crate::window::keys;
use crate::window::shell::{Request, Shell};
use crate::window::ui::Button;

impl PlayScreen {
    pub(in crate::window) fn act(&mut self, action: GameAction, shell: &mut Shell) {
        match action {
            GameAction::Send(Command::Aid(AidCommand::ToggleAutopilot))
                if !self.view.autopilot && !self.is_available(&action) =>
            {
                shell.toasts.problem("There is no autopilot for this program.");
            }
            GameAction::Send(Command::Debug(_) | Command::Lines(LinesCommand::EndInput(_)))
                if !self.is_available(&action) => {}
            GameAction::Send(Command::Lines(LinesCommand::EndInput(None))) => self.end_input(shell),
            GameAction::Send(command) => self.send(command, shell),
            GameAction::RestartWith(command) => {
                self.send(command, shell);
                self.send(HistoryCommand::Restart, shell);
            }
            GameAction::Pause => {
                shell.send(TransportCommand::TogglePause);
                // A rewind restores the keys that were down then, so the real ones are sent again.
                // Under the debugger they are not, so that a run repeats after stepping back.
                if self.view.paused && self.debugger.is_none() {
                    self.send_steering(shell);
                }
                if self.view.paused && self.is_steered() {
                    self.unfocus_debugger();
                }
            }
            GameAction::Rewind => shell.send(TransportCommand::Rewind(true)),
            GameAction::GoBack if self.view.span.in_turns => shell.send(HistoryCommand::Undo(1)),
            GameAction::GoBack => {
                // A game that is not steered is paused, since it would run straight to the same
                // end.
                let waits = self.scene().controls() == Controls::Steer;
                shell.send(if waits {
                    Command::Transport(TransportCommand::Resume)
                } else {
                    Command::Transport(TransportCommand::Pause)
                });
                shell.send(TransportCommand::SecondChance);
            }
            GameAction::Scrub(track) => {
                if let Some(seek) = self.scene_view.press_timeline(track, &self.view) {
                    shell.send(seek);
                }
            }
            GameAction::PressScene(click) => {
                self.unfocus_debugger();
                if let Some(input) = self.scene_view.press(click) {
                    shell.send(input);
                }
            }
            GameAction::Debugger => {
                self.reply = None;
                if self.debugger.take().is_some() {
                    return shell.send(DebugCommand::Close);
                }
                self.debugger = Some(DebuggerPanel::default());
                self.debug(DebuggerAction::Focus(Some(Pane::Code)), shell);
            }
            GameAction::Debug(action) => self.debug(action, shell),
            GameAction::Panel => self.shows_panel = !self.shows_panel,
            GameAction::Map if self.scene_view.viewer().is_map_covered => self.show_map(shell),
            GameAction::Map => match self.scene_view.map_toggle(&self.view) {
                Some(map) => shell.flip(map),
                None => shell.toasts.problem("This program has no map."),
            },
            GameAction::Fit => self.scene_view.fit(),
            GameAction::Command => {
                self.show_line(shell);
                self.line.open_for_command("/");
            }
            GameAction::TryAnswer(part) => {
                self.keep_typed_line(shell);
                self.show_line(shell);
                shell.toasts.notice("Type your answer after the command.");
                self.line.open_for_command(&format!("/answer {} ", part + 1))
            }
            GameAction::Dismiss => drop(self.dismiss(shell)),
            GameAction::CloseReply => self.reply = None,
            GameAction::CloseHint => self.hint = None,
            GameAction::Shortcut(line) => self.send_line(line, shell),
            GameAction::KeepPeripheral => self.doubt_dismissed = true,
            GameAction::CloseLoaderNote => self.note_dismissed = true,
            GameAction::Find if self.view.device.transcript().is_some() => {
                self.reply = None;
                self.show_line(shell);
                self.line.open_for_search();
            }
            GameAction::Find => shell.toasts.problem("There is no text here to search."),
            GameAction::Copy => self.copy(shell),
            GameAction::Answer(part) => match &self.view.puzzle {
                Some(puzzle) => answers::copy_or_show(puzzle, part, shell),
                None => {
                    shell.toasts.problem("This program is no puzzle input, so it has no answers.")
                }
            },
            GameAction::Transcript => self.write_transcript(shell),
            GameAction::Record => self.recorder.start_or_stop(&self.view, shell),
        }
    }

    /// Sends a command, and resets the parts of the screen that it makes stale.
    pub(super) fn send(&mut self, command: impl Into<Command>, shell: &Shell) {
        let command = command.into();
        self.store_typing(shell);
        self.shows_panel = false;
        if command.properties().restarts {
            self.scene_view.fit();
            *self.scene_view.reader() = Default::default();
        } else if command.properties().types {
            self.prepare_for_output();
        }
        shell.send(command);
    }

    /// Sends text for the program, or a slash command.
    pub(super) fn send_line(&mut self, line: &str, shell: &mut Shell) {
        self.prepare_for_output();
        match slash::parse(line) {
            Ok(command) => self.send(command, shell),
            Err(problem) => shell.toasts.problem(problem),
        }
    }

    /// Called as the input line opens for the player to type in.
    pub(super) fn show_line(&mut self, shell: &mut Shell) {
        self.shows_panel = false;
        shell.requests.push(Request::Keyboard);
    }

    fn prepare_for_output(&mut self) {
        self.reply = None;
        self.scene_view.close_context_menu();
        self.scene_view.reader().follow_end();
        self.scene_view.reader().deselect();
    }

    pub(super) fn send_steering(&self, shell: &Shell) {
        if self.is_real_time() {
            shell.send(AidCommand::Hurry(self.steering.is_up_held()));
            shell.send(self.steering.sideways_input());
        } else if self.scene().controls() == Controls::Steer {
            shell.send(self.steering.input());
        }
    }

    pub(in crate::window) fn stop_rewinding(&self, shell: &Shell) {
        shell.send(TransportCommand::Rewind(false));
        // A rewind restores the keys that were down then, so the real ones are sent again.
        self.send_steering(shell);
    }

    /// Whether an action is available with this peripheral.
    pub(in crate::window) fn is_available(&self, action: &GameAction) -> bool {
        match action {
            GameAction::Send(Command::Aid(AidCommand::ToggleAutopilot)) => {
                self.view.device.has_autopilot()
            }
            GameAction::Send(Command::Lines(LinesCommand::EndInput(_))) => {
                self.view.device.may_read_until_eof() && self.view.puzzle.is_none()
            }
            GameAction::Send(Command::Aid(AidCommand::Hint(_))) => {
                self.view.device.situation().has_hints
            }
            GameAction::Send(Command::Transport(TransportCommand::SkipToEnd)) => {
                self.view.device.situation().can_skip_to_end
            }
            GameAction::Map | GameAction::Send(Command::Aid(AidCommand::Notes)) => {
                self.scene_view.map_toggle(&self.view).is_some()
            }
            GameAction::Fit => !self.scene_view.viewer().viewport.area.is_empty(),
            GameAction::Answer(part) => {
                self.view.puzzle.as_ref().is_some_and(|puzzle| *part < puzzle.day.goals.len())
            }
            GameAction::Command => !self.is_typing(),
            GameAction::Debug(_) | GameAction::Send(Command::Debug(_)) => self.debugger.is_some(),
            GameAction::Find | GameAction::Transcript => self.view.device.transcript().is_some(),
            _ => true,
        }
    }

    /// The state of the action's check box, if it has one.
    pub(in crate::window) fn check_state(
        &self,
        action: &GameAction,
        shell: &Shell,
    ) -> Option<bool> {
        match action {
            GameAction::Pause => Some(self.view.paused),
            GameAction::Send(Command::Aid(AidCommand::ToggleAutopilot)) => {
                Some(self.view.autopilot)
            }
            GameAction::Debugger => Some(self.debugger.is_some()),
            GameAction::Panel => Some(self.shows_panel),
            GameAction::Record => Some(self.recorder.elapsed().is_some()),
            GameAction::Map => self.scene_view.map_toggle(&self.view).map(|map| shell.is_on(map)),
            _ => None,
        }
    }

    /// The autopilot and the hardware's switches, for the side panel, each with whether it is on.
    pub(super) fn switches(&self) -> Vec<(Button, bool)> {
        let autopilot = (self.view.device.has_autopilot()).then(|| {
            (Button::bound("Autopilot", AidCommand::ToggleAutopilot), self.view.autopilot)
        });
        autopilot.into_iter().chain(self.hardware_switches()).collect()
    }

    fn hardware_switches(&self) -> impl Iterator<Item = (Button, bool)> {
        self.view.device.situation().switches.into_iter().map(|switch| {
            let flip = Input::Flip(switch.id.into());
            (Button::new(switch.label, self.key_name(Some(switch.key)), flip), switch.on)
        })
    }

    /// The peripheral's own actions, each with whether it is on.
    pub(in crate::window) fn own_actions(&self, shell: &Shell) -> Vec<(Button, bool)> {
        let toggles = self.scene().toggles().iter().filter(|&&toggle| toggle != Toggle::MAP);
        let toggles = toggles.map(|&toggle| {
            let key = self.key_name(toggle.key);
            (Button::new(toggle.label, key, Action::Toggle(toggle)), shell.is_on(toggle))
        });
        let options = self.scene().options().into_iter();
        let options = options
            .map(|it| (Button::new(it.label, self.key_name(Some(it.key)), it.command), it.is_on));
        self.hardware_switches().chain(toggles).chain(options).collect()
    }

    fn key_name(&self, letter: Option<char>) -> String {
        letter.map_or(String::new(), |it| keys::letter_key(it, self.has_prompted).to_string())
    }

    /// Closes whatever is on top of the scene. Returns whether there was anything.
    pub(super) fn dismiss(&mut self, shell: &Shell) -> bool {
        if self.view.progress.is_some() {
            shell.send(TransportCommand::Cancel);
        } else if self.scene_view.close_context_menu() || std::mem::take(&mut self.shows_panel) {
        } else if self.line.is_modal() {
            self.line.close(self.scene_view.reader());
        } else if self.reply.take().is_none() && self.hint.take().is_none() {
            let has_verdict = self.view.bot.as_ref().is_some_and(|bot| bot.verdict.is_some());
            let is_solved = self.view.status.has_ended()
                && (has_verdict || levels::solved_text(&self.view).is_some());
            let has_card = is_solved || matches!(self.view.status, Status::Fault(_));
            return (has_card && self.debugger.is_none() || self.view.source_error.is_some())
                && !std::mem::replace(&mut self.card_dismissed, true);
        }
        true
    }

    fn debug(&mut self, action: DebuggerAction, shell: &Shell) {
        let is_steered = self.is_steered();
        let Some(debugger) = &mut self.debugger else { return };
        let had_focus = debugger.has_focus();
        let command = debugger.act(action);
        // A steered game is paused, since the debugger now takes the arrow keys.
        if debugger.has_focus() && !had_focus && is_steered && self.view.status == Status::Running {
            shell.send(TransportCommand::Pause);
        }
        if let Some(command) = command {
            shell.send(command);
        }
    }

    fn copy(&mut self, shell: &mut Shell) {
        match self
            .view
            .device
            .transcript()
            .map(|transcript| self.scene_view.reader().selected_text(transcript))
        {
            Some(Some(text)) => {
                shell.copy(text);
                // A finger has no other way to end a selection without a tap on the text.
                if shell.is_touch {
                    self.scene_view.reader().deselect();
                }
            }
            Some(None) if shell.is_touch => {
                shell.toasts.notice("Hold a finger on a word to select it.")
            }
            Some(None) => shell.toasts.notice("Drag over some text to select it."),
            None => {
                let result = scores::line_to_share(&self.view);
                shell.copy(result.unwrap_or_else(|| self.view.device.picture()))
            }
        }
    }

    fn write_transcript(&self, shell: &Shell) {
        let (device, name) = (self.view.device.clone(), self.view.program.name().to_owned());
        shell.write(move |store| {
            let text = device.transcript().map(Transcript::text).unwrap_or_default();
            let path = store.export(&name, "txt", FileKind::Transcript, text.as_bytes())?;
            Ok(Some(format!("Saved the text as {}", printable_path(&path))))
        });
    }
}
