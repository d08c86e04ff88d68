//! Which window system this is. Its rules take it as a value, so that any machine can test them all.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum System {
    Windows,
    MacOs,
    X11,
    Wayland,
}

impl System {
    /// `None` where there is no display.
    pub(super) fn find() -> Option<Self> {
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

    /// Whether a key code names a place on the keyboard, rather than what the key there types.
    pub(super) fn codes_are_places(self) -> bool {
        matches!(self, Self::Windows | Self::MacOs)
    }

    /// Whether a window's size is asked for in pixels, rather than points. Such a system also leaves
    /// it to the program to fit the screen.
    pub(super) fn sizes_in_pixels(self) -> bool {
        matches!(self, Self::Windows | Self::X11)
    }
}
