//! What the actions do to an open game.

use super::pointer::Drag;
use super::{MAP_TOGGLE, Play, Recording};
use crate::device::transcript::Transcript;
use crate::runtime::files::{self, shown};
use crate::runtime::worker::Command;
use crate::runtime::{Input, Status};
use crate::scene::Controls;
use crate::window::action::{Action, GameAction};
use crate::window::keys;
use crate::window::shell::Shell;
use crate::window::ui::Button;

impl Play {
    pub(in crate::window) fn act(&mut self, action: GameAction, shell: &mut Shell) {
        let send = |command| self.worker.send(command);
        let slash = |command: &str| send(Command::Line(format!("/{command}")));
        match action {
            GameAction::Pause => {
                // A moment from the past remembers the keys that were down then.
                if self.view.paused && self.debugger.is_none() {
                    self.send_steering();
                }
                send(Command::TogglePause);
                if self.view.paused && self.is_steered() {
                    self.give_keys_to_game();
                }
            }
            GameAction::Tick => send(Command::Tick),
            GameAction::Slower => send(Command::Slower),
            GameAction::Faster => send(Command::Faster),
            GameAction::Autopilot if !self.view.autopilot && !self.offers(&action) => {
                shell.toasts.problem("There is no autopilot for this program.");
            }
            GameAction::Autopilot => {
                slash("auto");
                self.resume();
            }
            GameAction::Rewind => {
                self.drag = Some(Drag::Rewind);
                self.set_rewinding(true);
            }
            GameAction::GoBack if self.view.span.in_turns => slash("undo"),
            GameAction::GoBack => {
                // With no key to wait for, it would run straight into the same end.
                send(Command::Pause(
                    self.scene().controls() != Controls::Steer || self.view.autopilot,
                ));
                send(Command::SecondChance);
            }
            GameAction::Scrub => self.begin_scrub(),
            GameAction::Undo => slash("undo"),
            GameAction::Redo => slash("redo"),
            GameAction::Restart => self.start_over(Command::Line("/restart".into())),
            GameAction::ChangeDevice(kind) => self.start_over(Command::ChangeDevice(kind)),
            GameAction::Flip(id) => self.send_input(Input::Flip(id.into())),
            GameAction::Debugger => self.toggle_debugger(shell),
            GameAction::Debug(intent) => self.debug(intent, shell),
            GameAction::Map => match self.map_toggle() {
                Some(map) => shell.flip(map),
                None => shell.toasts.problem("This program has no map."),
            },
            GameAction::Fit => self.look.viewport.fit(),
            GameAction::Command => self.line.summon_for_command(),
            GameAction::Dismiss => drop(self.dismiss()),
            GameAction::Find if self.view.device.transcript().is_some() => {
                self.reply = None;
                self.line.summon_for_search();
            }
            GameAction::Find => shell.toasts.problem("There is no text here to search."),
            GameAction::Copy => self.copy(shell),
            GameAction::QuickSave => slash("save"),
            GameAction::QuickLoad => slash("load"),
            GameAction::SaveAs(name) => slash(&format!("save {name}")),
            GameAction::Load(path) => send(Command::Load(path)),
            GameAction::Transcript => self.write_transcript(shell),
            GameAction::Record => match self.recording.take() {
                Some(recording) => {
                    shell.toasts.notice("Making the GIF…");
                    recording.write(&self.view, shell);
                }
                None => self.recording = Some(Recording::new()),
            },
        }
    }

    /// Whether an action means anything on this peripheral.
    pub(in crate::window) fn offers(&self, action: &GameAction) -> bool {
        match action {
            GameAction::Autopilot => self.view.device.has_autopilot(),
            GameAction::Map => self.map_toggle().is_some(),
            GameAction::Fit => !self.look.viewport.area.is_empty(),
            GameAction::Command => !self.is_typing(),
            GameAction::Debug(_) => self.debugger.is_some(),
            GameAction::Find | GameAction::Copy | GameAction::Transcript => {
                self.view.device.transcript().is_some()
            }
            _ => true,
        }
    }

    /// Whether what an action switches is on.
    pub(in crate::window) fn state_of(&self, action: &GameAction, shell: &Shell) -> Option<bool> {
        match action {
            GameAction::Pause => Some(self.view.paused),
            GameAction::Autopilot => Some(self.view.autopilot),
            GameAction::Debugger => Some(self.debugger.is_some()),
            GameAction::Record => Some(self.recording.is_some()),
            GameAction::Map => self.map_toggle().map(|map| shell.is_on(map)),
            _ => None,
        }
    }

    /// The peripheral's own keys.
    pub(in crate::window) fn own_keys(&self) -> Vec<Button> {
        self.scene()
            .keys()
            .iter()
            .map(|&(key, label)| Button::new(label, key, Action::Nothing))
            .collect()
    }

    /// The peripheral's own switches and toggles, each with whether it is on.
    pub(in crate::window) fn switches(&self, shell: &Shell) -> Vec<(Button, bool)> {
        let key = |letter: Option<char>| {
            letter.map(|letter| keys::letter_key(letter, self.is_typing()).to_string())
        };
        let switches = self.view.device.switches().into_iter().map(|switch| {
            let key = key(Some(switch.key)).unwrap_or_default();
            (Button::new(switch.label, key, GameAction::Flip(switch.id)), switch.on)
        });
        let toggles = self.scene().toggles().iter().filter(|toggle| toggle.id != MAP_TOGGLE);
        let toggles = toggles.map(|&toggle| {
            let key = key(toggle.key).unwrap_or_default();
            (Button::new(toggle.label, key, Action::Toggle(toggle)), shell.is_on(toggle))
        });
        switches.chain(toggles).collect()
    }

    pub(in crate::window) fn set_rewinding(&mut self, on: bool) {
        self.worker.send(Command::Rewind(on));
        if !on {
            self.drag.take_if(|drag| matches!(drag, Drag::Rewind));
            // The past remembers the keys that were down then.
            self.send_steering();
        }
    }

    /// Puts away whatever is on top. Returns whether there was anything.
    pub(super) fn dismiss(&mut self) -> bool {
        if self.worker.progress().is_some() {
            self.worker.interrupt();
        } else if self.line.is_summoned() {
            self.line.put_away(&mut self.look.reader);
        } else if self.reply.take().is_none()
            && !self.watch.as_mut().is_some_and(|watch| watch.dismiss_error())
        {
            let is_fault = matches!(self.view.status, Status::Fault(_));
            return is_fault
                && self.debugger.is_none()
                && !std::mem::replace(&mut self.card_dismissed, true);
        }
        true
    }

    fn start_over(&mut self, command: Command) {
        self.worker.send(command);
        self.resume();
        self.look.viewport.fit();
        self.look.reader = Default::default();
    }

    fn copy(&mut self, shell: &mut Shell) {
        match self
            .view
            .device
            .transcript()
            .and_then(|transcript| self.look.reader.selected_text(transcript))
        {
            Some(text) => shell.copy(text),
            None if self.view.device.transcript().is_some() => {
                shell.toasts.notice("Drag over some text to select it.")
            }
            None => shell.copy(self.view.device.picture()),
        }
    }

    fn write_transcript(&self, shell: &Shell) {
        let (device, name) = (self.view.device.clone(), self.view.program.name().to_owned());
        shell.write(move |store| {
            let path = store.new_export_path(&name, "txt")?;
            files::write(
                &path,
                device.transcript().map(Transcript::text).unwrap_or_default().as_bytes(),
            )?;
            Ok(Some(format!("Saved the text as {}", shown(&path))))
        });
    }
}
