//! The desktop's clipboard. miniquad's does nothing on macOS, and Qt cannot paste from it on X11.

use macroquad::miniquad::window;

use super::system::System;

pub(super) struct Clipboard {
    system: System,
    /// Opened at first use. On X11 it serves what was copied for as long as it lives.
    opened: Option<arboard::Clipboard>,
}

impl Clipboard {
    pub(super) fn new(system: System) -> Self {
        Self { system, opened: None }
    }

    pub(super) fn copy(&mut self, text: &str) -> Result<(), String> {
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
