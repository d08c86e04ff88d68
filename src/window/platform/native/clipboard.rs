//! The desktop's clipboard. miniquad's does nothing on macOS, and Qt cannot paste from it on X11.

use macroquad::input::{KeyCode, is_key_down, is_key_pressed};
use macroquad::miniquad::window;

use super::system::System;

pub(super) struct Clipboard {
    system: System,
    /// Opened at first use. On X11 it serves what was copied for as long as it lives.
    opened: Option<arboard::Clipboard>,
    /// Our latest copy, until another program could have replaced it.
    copied: Option<String>,
    was_emptied: bool,
}

impl Clipboard {
    pub(super) fn new(system: System) -> Self {
        Self { system, opened: None, copied: None, was_emptied: false }
    }

    /// macroquad's own widgets cannot be switched off, and they empty the clipboard before each frame
    /// in which Ctrl+C or Ctrl+X is down. This puts our copy back once they have stopped.
    pub(super) fn begin_frame(&mut self) {
        let is_down = |key| is_key_down(key) || is_key_pressed(key);
        let is_emptied = [KeyCode::LeftControl, KeyCode::RightControl].into_iter().any(is_key_down)
            && [KeyCode::C, KeyCode::X].into_iter().any(is_down);
        if std::mem::replace(&mut self.was_emptied, is_emptied)
            && !is_emptied
            && let Some(text) = self.copied.take()
        {
            _ = self.copy(&text);
        }
    }

    pub(super) fn lose_focus(&mut self) {
        self.copied.take_if(|_| !self.was_emptied);
    }

    pub(super) fn copy(&mut self, text: &str) -> Result<(), String> {
        self.copied = Some(text.to_owned());
        // Wayland lets only a window's own connection reach the clipboard.
        if self.system == System::Wayland {
            window::clipboard_set(text);
            return Ok(());
        }
        self.open().and_then(|opened| opened.set_text(text)).map_err(|error| error.to_string())
    }

    /// `None` if it holds no text.
    pub(super) fn paste(&mut self) -> Result<Option<String>, String> {
        if self.system == System::Wayland {
            return Ok(window::clipboard_get());
        }
        match self.open().and_then(arboard::Clipboard::get_text) {
            Err(arboard::Error::ContentNotAvailable) => Ok(None),
            text => text.map(Some).map_err(|error| error.to_string()),
        }
    }

    /// Only X11 has a selection that we can reach. Nobody asked for this, so a failure is not told.
    pub(super) fn select(&mut self, text: &str) {
        if self.system == System::X11 {
            _ = self.open().map(|opened| selection::set(opened, text));
        }
    }

    /// What is selected in any window, or failing that, what was copied.
    pub(super) fn paste_selection(&mut self) -> Result<Option<String>, String> {
        let selected = (self.system == System::X11).then(|| selection::get(self.open().ok()?));
        selected.flatten().map_or_else(|| self.paste(), |text| Ok(Some(text)))
    }

    fn open(&mut self) -> Result<&mut arboard::Clipboard, arboard::Error> {
        let opened = self.opened.take().map_or_else(arboard::Clipboard::new, Ok)?;
        Ok(self.opened.insert(opened))
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
mod selection {
    use arboard::LinuxClipboardKind::Primary;
    use arboard::{Clipboard, GetExtLinux, SetExtLinux};

    pub(super) fn set(clipboard: &mut Clipboard, text: &str) {
        _ = clipboard.set().clipboard(Primary).text(text);
    }

    pub(super) fn get(clipboard: &mut Clipboard) -> Option<String> {
        clipboard.get().clipboard(Primary).text().ok().filter(|text| !text.is_empty())
    }
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
mod selection {
    pub(super) fn set(_: &mut arboard::Clipboard, _: &str) {}

    pub(super) fn get(_: &mut arboard::Clipboard) -> Option<String> {
        None
    }
}
