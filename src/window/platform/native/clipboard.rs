//! The desktop's clipboard. miniquad's does nothing on macOS, and Qt cannot paste from it on Linux.

use std::sync::mpsc::{self, Receiver};

use macroquad::input::{KeyCode, is_key_down, is_key_pressed};

use super::window_system::WindowSystem;

/// `Ok(None)` if the clipboard holds no text.
pub(super) type ClipboardText = Result<Option<String>, String>;

pub(super) struct Clipboard {
    system: WindowSystem,
    /// The handle is opened at first use. On X11, copied text is available only while it lives.
    handle: Option<arboard::Clipboard>,
    /// The clipboard's last known text. It is forgotten when the window loses the focus.
    last_text: Option<String>,
    /// The read that began when Ctrl went down.
    pending_read: Option<Receiver<ClipboardText>>,
    is_being_cleared: bool,
}

impl Clipboard {
    pub(super) fn new(system: WindowSystem) -> Self {
        Self { system, handle: None, last_text: None, pending_read: None, is_being_cleared: false }
    }

    /// macroquad's own widgets cannot be switched off, and they clear the clipboard before each
    /// frame in which Ctrl+C or Ctrl+X is down. So this reads the clipboard when Ctrl goes down,
    /// and restores that text or a later copy when the keys are released.
    pub(super) fn begin_frame(&mut self) {
        const CONTROL: [KeyCode; 2] = [KeyCode::LeftControl, KeyCode::RightControl];
        let is_down = |key| is_key_down(key) || is_key_pressed(key);
        let is_being_cleared = CONTROL.into_iter().any(is_key_down)
            && [KeyCode::C, KeyCode::X].into_iter().any(is_down);
        if let Some(contents) =
            self.pending_read.as_ref().and_then(|pending_read| pending_read.try_recv().ok())
        {
            // A read that finishes after the clearing returns empty text.
            let text = contents.ok().flatten().filter(|text| !text.is_empty());
            (self.last_text, self.pending_read) = (text.or(self.last_text.take()), None);
        }
        // The clipboard is not cleared on macOS, and on Wayland a read may take the focus.
        let may_read = matches!(self.system, WindowSystem::X11 | WindowSystem::Windows);
        match (std::mem::replace(&mut self.is_being_cleared, is_being_cleared), is_being_cleared) {
            (true, false) => self.restore(),
            (false, false) if may_read && CONTROL.into_iter().any(is_key_pressed) => {
                self.pending_read = Some(self.paste());
            }
            _ => {}
        }
    }

    fn restore(&mut self) {
        match self.last_text.take() {
            Some(text) => _ = self.copy(&text),
            // miniquad must not stay the owner: Xlib exits if it replies to a program that has
            // closed.
            None if self.system == WindowSystem::X11 => {
                _ = self.open().map(arboard::Clipboard::clear)
            }
            None => {}
        }
    }

    pub(super) fn lose_focus(&mut self) {
        if !self.is_being_cleared {
            (self.last_text, self.pending_read) = (None, None);
        }
    }

    pub(super) fn copy(&mut self, text: &str) -> Result<(), String> {
        (self.last_text, self.pending_read) = (Some(text.to_owned()), None);
        if self.system == WindowSystem::Wayland {
            return wayland::copy(text);
        }
        self.open().and_then(|handle| handle.set_text(text)).map_err(|error| error.to_string())
    }

    pub(super) fn paste(&mut self) -> Receiver<ClipboardText> {
        let (system, last_text) =
            (self.system, self.is_being_cleared.then(|| self.last_text.clone()));
        let begin = || spawn_read(move || last_text.map_or_else(|| read(system), Ok));
        self.pending_read.take().unwrap_or_else(begin)
    }

    /// Sets X11's primary selection. The player did not ask for this, so a failure is not reported.
    pub(super) fn select(&mut self, text: &str) {
        if self.system == WindowSystem::X11 {
            _ = self.open().map(|handle| selection::set(handle, text));
        }
    }

    /// Reads the primary selection, or the clipboard if there is none.
    pub(super) fn paste_selection(&self) -> Receiver<ClipboardText> {
        let system = self.system;
        spawn_read(move || {
            let selected = (system == WindowSystem::X11).then(selection::get).flatten();
            selected.map_or_else(|| read(system), |text| Ok(Some(text)))
        })
    }

    fn open(&mut self) -> Result<&mut arboard::Clipboard, arboard::Error> {
        let handle = self.handle.take().map_or_else(arboard::Clipboard::new, Ok)?;
        Ok(self.handle.insert(handle))
    }
}

/// A read blocks on the clipboard's owner, which may be hung, or be this window's own thread.
fn spawn_read(read: impl FnOnce() -> ClipboardText + Send + 'static) -> Receiver<ClipboardText> {
    let (sender, contents) = mpsc::channel();
    _ = std::thread::Builder::new().spawn(move || sender.send(read()));
    contents
}

fn read(system: WindowSystem) -> ClipboardText {
    if system == WindowSystem::Wayland {
        return wayland::paste();
    }
    match arboard::Clipboard::new().and_then(|mut clipboard| clipboard.get_text()) {
        Err(arboard::Error::ContentNotAvailable) => Ok(None),
        text => text.map(Some).map_err(|error| error.to_string()),
    }
}

/// On Wayland, miniquad copies under a MIME type that few programs accept, and blocks while it
/// pastes.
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

    pub(super) fn paste() -> super::ClipboardText {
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
