//! The window system in use. It is a value and not a `cfg`, so that any machine can test each one.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WindowSystem {
    Windows,
    MacOs,
    X11,
    Wayland,
}

impl WindowSystem {
    /// Returns `None` if there is no display.
    pub(super) fn detect() -> Option<Self> {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if cfg!(windows) {
            Some(Self::Windows)
        } else if cfg!(target_os = "macos") {
            Some(Self::MacOs)
        } else if is_set("DISPLAY") {
            Some(Self::X11)
        } else {
            is_set("WAYLAND_DISPLAY").then_some(Self::Wayland)
        }
    }

    /// Whether a key code names a physical key, rather than the character that it types.
    pub(super) fn has_physical_key_codes(self) -> bool {
        matches!(self, Self::Windows | Self::MacOs)
    }

    /// Whether a window's size is asked for in pixels, rather than points. Such a system also leaves
    /// it to the program to fit the screen.
    pub(super) fn sizes_in_pixels(self) -> bool {
        matches!(self, Self::Windows | Self::X11)
    }
}
