//! The [`Desktop`] for X11. It has its own connection to the server.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::randr::{ConnectionExt as _, ModeInfo};
use x11rb::protocol::xproto::{
    AtomEnum, BUTTON_RELEASE_EVENT, ButtonReleaseEvent, ConnectionExt as _, EventMask, Window,
};
use x11rb::rust_connection::RustConnection;
use xkeysym::Keysym;

use super::{CLASS, Desktop, x11_drop};
use crate::window::platform::native::keyboard_layout::KeyboardLayout;

/// An X11 key code is the PC scan code plus this.
const FIRST_KEY_CODE: u8 = 8;
/// Every key that types a character has a scan code below this.
const SCAN_CODES: u8 = 64;
const NO_BUTTON: u8 = 0;
const RIGHT_BUTTON: u8 = 3;
const MIN_FLUSH_INTERVAL: Duration = Duration::from_millis(8);
/// A window manager wraps a window in a frame or two.
const MAX_WINDOW_DEPTH: u8 = 4;

pub(super) struct X11 {
    connection: Arc<RustConnection>,
    root: Window,
    /// miniquad does not say which window is ours, so it is the one that was not there before.
    older_windows: Vec<Window>,
    wake_timer: Option<Sender<Duration>>,
    drops: Option<Receiver<Vec<PathBuf>>>,
}

impl X11 {
    pub(super) fn connect() -> Option<Self> {
        let (connection, screen) = x11rb::connect(None).ok()?;
        let root = connection.setup().roots.get(screen)?.root;
        let older_windows = intcade_windows(&connection, root);
        Some(Self {
            connection: Arc::new(connection),
            root,
            older_windows,
            wake_timer: None,
            drops: None,
        })
    }
}

impl Desktop for X11 {
    fn find_window(&mut self) {
        let mut windows = intcade_windows(&self.connection, self.root);
        windows.retain(|window| !self.older_windows.contains(window));
        // If two windows opened at once, ours is unknown, so neither gets a drop target.
        if let [window] = windows[..] {
            self.drops = x11_drop::listen(Arc::clone(&self.connection), self.root, window).ok();
        }
        if !windows.is_empty() {
            let (connection, (wake_timer, delays)) =
                (Arc::clone(&self.connection), mpsc::channel());
            std::thread::spawn(move || run_wake_timer(&connection, &windows, &delays));
            self.wake_timer = Some(wake_timer);
        }
    }

    /// The size of the main monitor. The window manager subtracts its frames and panels itself.
    fn available_size(&self) -> Option<(u32, u32)> {
        let reply = self.connection.randr_get_monitors(self.root, true).ok()?.reply().ok()?;
        let main = reply.monitors.iter().max_by_key(|monitor| (monitor.primary, monitor.height))?;
        Some((main.width.into(), main.height.into()))
    }

    fn refresh_rate(&self) -> Option<u32> {
        let request = self.connection.randr_get_screen_resources_current(self.root).ok()?;
        let rate = |mode: &ModeInfo| {
            mode.dot_clock.checked_div(u32::from(mode.htotal) * u32::from(mode.vtotal))
        };
        request.reply().ok()?.modes.iter().filter_map(rate).max()
    }

    fn layout(&self) -> Option<KeyboardLayout> {
        let request = self.connection.get_keyboard_mapping(FIRST_KEY_CODE, SCAN_CODES).ok()?;
        let mapping = request.reply().ok()?;
        Some(KeyboardLayout::from_scan_codes(|code| {
            let unshifted = usize::from(code) * usize::from(mapping.keysyms_per_keycode);
            Keysym::new(*mapping.keysyms.get(unshifted)?).key_char()
        }))
    }

    fn take_dropped(&self) -> Vec<PathBuf> {
        self.drops.as_ref().and_then(|drops| drops.try_recv().ok()).unwrap_or_default()
    }

    fn wake_after(&self, delay: Duration) -> bool {
        self.wake_timer.as_ref().is_some_and(|wake_timer| wake_timer.send(delay).is_ok())
    }
}

fn intcade_windows(connection: &RustConnection, root: Window) -> Vec<Window> {
    let (mut found, mut level) = (Vec::new(), vec![root]);
    for _ in 0..=MAX_WINDOW_DEPTH {
        // All requests for a level are sent before any reply is read, to save round trips.
        let request = |&window: &Window| {
            let class =
                connection.get_property(false, window, AtomEnum::WM_CLASS, AtomEnum::STRING, 0, 8);
            Some((window, class.ok()?, connection.query_tree(window).ok()?))
        };
        let requests: Vec<_> = level.iter().filter_map(request).collect();
        level.clear();
        for (window, class, tree) in requests {
            if class.reply().is_ok_and(|class| class.value.starts_with(CLASS.as_bytes())) {
                found.push(window);
            }
            level.extend(tree.reply().into_iter().flat_map(|tree| tree.children));
        }
    }
    found
}

/// Wakes the windows when the latest delay has passed. Only input wakes miniquad, and no other
/// thread may call it, so this sends a fake release of the right button.
///
/// miniquad leaves input that arrived during a frame queued until the next event. To flush it, this
/// also sends events that miniquad ignores, at growing intervals.
fn run_wake_timer(connection: &RustConnection, windows: &[Window], delays: &Receiver<Duration>) {
    let (mut set_at, mut delay) = (Instant::now(), Duration::MAX);
    loop {
        match delays.recv_timeout(MIN_FLUSH_INTERVAL.max(set_at.elapsed() / 2)) {
            Ok(new) => (set_at, delay) = (Instant::now(), new),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                let button = if set_at.elapsed() < delay { NO_BUTTON } else { RIGHT_BUTTON };
                for &window in windows {
                    send_release(connection, window, button);
                }
            }
        }
    }
}

fn send_release(connection: &RustConnection, window: Window, button: u8) {
    let release = ButtonReleaseEvent {
        response_type: BUTTON_RELEASE_EVENT,
        detail: button,
        event: window,
        ..Default::default()
    };
    // `check` flushes the request, and discards the error if the window has closed.
    _ = connection.send_event(false, window, EventMask::NO_EVENT, release).map(|sent| sent.check());
}
