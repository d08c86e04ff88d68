//! The desktop's clipboard. miniquad's does nothing on macOS, and Qt cannot paste from it on Linux.

use std::sync::mpsc::{self, Receiver};

use macroquad::input::{KeyCode, is_key_down, is_key_pressed};

use super::system::System;

/// `Ok(None)` if the clipboard holds no text.
pub(super) type Contents = Result<Option<String>, String>;

pub(super) struct Clipboard {
    system: System,
    /// Opened at first use. On X11 it serves what was copied for as long as it lives.
    opened: Option<arboard::Clipboard>,
    /// The text that it was last known to hold, until another program could have replaced that.
    held: Option<String>,
    /// The read that began when Ctrl went down.
    reading: Option<Receiver<Contents>>,
    is_emptied: bool,
}

impl Clipboard {
    pub(super) fn new(system: System) -> Self {
        Self { system, opened: None, held: None, reading: None, is_emptied: false }
    }

    /// macroquad's own widgets cannot be switched off, and they empty the clipboard before each frame
    /// in which Ctrl+C or Ctrl+X is down. So this reads it when Ctrl goes down, and puts back that
    /// text or a later copy once they have stopped.
    pub(super) fn begin_frame(&mut self) {
        const CONTROL: [KeyCode; 2] = [KeyCode::LeftControl, KeyCode::RightControl];
        let is_down = |key| is_key_down(key) || is_key_pressed(key);
        let is_emptied = CONTROL.into_iter().any(is_key_down)
            && [KeyCode::C, KeyCode::X].into_iter().any(is_down);
        if let Some(contents) = self.reading.as_ref().and_then(|reading| reading.try_recv().ok()) {
            // A read that came too late finds the empty text.
            let text = contents.ok().flatten().filter(|text| !text.is_empty());
            (self.held, self.reading) = (text.or(self.held.take()), None);
        }
        // macOS loses nothing, and on Wayland a read may take the focus.
        let may_read = matches!(self.system, System::X11 | System::Windows);
        match (std::mem::replace(&mut self.is_emptied, is_emptied), is_emptied) {
            (true, false) => self.put_back(),
            (false, false) if may_read && CONTROL.into_iter().any(is_key_pressed) => {
                self.reading = Some(self.paste());
            }
            _ => {}
        }
    }

    fn put_back(&mut self) {
        match self.held.take() {
            Some(text) => _ = self.copy(&text),
            // Xlib ends the process if miniquad, as the owner, answers a program that has gone.
            None if self.system == System::X11 => _ = self.open().map(arboard::Clipboard::clear),
            None => {}
        }
    }

    pub(super) fn lose_focus(&mut self) {
        if !self.is_emptied {
            (self.held, self.reading) = (None, None);
        }
    }

    pub(super) fn copy(&mut self, text: &str) -> Result<(), String> {
        (self.held, self.reading) = (Some(text.to_owned()), None);
        if self.system == System::Wayland {
            return wayland::copy(text);
        }
        self.open().and_then(|opened| opened.set_text(text)).map_err(|error| error.to_string())
    }

    pub(super) fn paste(&mut self) -> Receiver<Contents> {
        let (system, held) = (self.system, self.is_emptied.then(|| self.held.clone()));
        let begin = || on_a_thread(move || held.map_or_else(|| read(system), Ok));
        self.reading.take().unwrap_or_else(begin)
    }

    /// Only X11 has a selection that we can reach. Nobody asked for this, so a failure is not told.
    pub(super) fn select(&mut self, text: &str) {
        if self.system == System::X11 {
            _ = self.open().map(|opened| selection::set(opened, text));
        }
    }

    /// What is selected in any window, or failing that, what was copied.
    pub(super) fn paste_selection(&self) -> Receiver<Contents> {
        let system = self.system;
        on_a_thread(move || {
            let selected = (system == System::X11).then(selection::get).flatten();
            selected.map_or_else(|| read(system), |text| Ok(Some(text)))
        })
    }

    fn open(&mut self) -> Result<&mut arboard::Clipboard, arboard::Error> {
        let opened = self.opened.take().map_or_else(arboard::Clipboard::new, Ok)?;
        Ok(self.opened.insert(opened))
    }
}

/// A read waits for the clipboard's owner, which may be stuck, or be the window's own thread.
fn on_a_thread(read: impl FnOnce() -> Contents + Send + 'static) -> Receiver<Contents> {
    let (sender, contents) = mpsc::channel();
    _ = std::thread::Builder::new().spawn(move || sender.send(read()));
    contents
}

fn read(system: System) -> Contents {
    if system == System::Wayland {
        return wayland::paste();
    }
    match arboard::Clipboard::new().and_then(|mut clipboard| clipboard.get_text()) {
        Err(arboard::Error::ContentNotAvailable) => Ok(None),
        text => text.map(Some).map_err(|error| error.to_string()),
    }
}

/// miniquad offers a copy there under one type that few programs ask for, and blocks while it pastes.
mod wayland {
    use std::io::{self, Write};
    use std::process::{Command, Stdio};

    pub(super) fn copy(text: &str) -> Result<(), String> {
        let run = || {
            let mut command = Command::new("wl-copy");
            command.args(["--type", "text/plain"]).stdout(Stdio::null()).stderr(Stdio::null());
            let mut child = command.stdin(Stdio::piped()).spawn()?;
            let written = child.stdin.take().map_or(Ok(()), |mut to| to.write_all(text.as_bytes()));
            let status = child.wait()?;
            if status.success() { written } else { Err(io::Error::other(status.to_string())) }
        };
        run().map_err(|error| failure("wl-copy", &error))
    }

    pub(super) fn paste() -> super::Contents {
        let output = Command::new("wl-paste").args(["--no-newline", "--type", "text"]).output();
        let output = output.map_err(|error| failure("wl-paste", &error))?;
        Ok(output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned()))
    }

    fn failure(program: &str, error: &io::Error) -> String {
        format!("on Wayland this needs `{program}`, from the package wl-clipboard: {error}")
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
mod selection {
    use arboard::LinuxClipboardKind::Primary;
    use arboard::{Clipboard, GetExtLinux, SetExtLinux};

    pub(super) fn set(clipboard: &mut Clipboard, text: &str) {
        _ = clipboard.set().clipboard(Primary).text(text);
    }

    pub(super) fn get() -> Option<String> {
        Clipboard::new().ok()?.get().clipboard(Primary).text().ok().filter(|text| !text.is_empty())
    }
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
mod selection {
    pub(super) fn set(_: &mut arboard::Clipboard, _: &str) {}

    pub(super) fn get() -> Option<String> {
        None
    }
}
