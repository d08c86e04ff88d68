//! Asks the X server, over a connection of our own.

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
use crate::window::platform::native::layout::Layout;

/// What X11 adds to a PC scan code.
const FIRST_KEY_CODE: u8 = 8;
/// Every key that types has a smaller scan code.
const SCAN_CODES: u8 = 64;
const NO_BUTTON: u8 = 0;
const RIGHT_BUTTON: u8 = 3;
const FIRST_NUDGE: Duration = Duration::from_millis(8);
/// A window manager wraps a window in a frame or two.
const DEEPEST_WINDOW: u8 = 4;

pub(super) struct X11 {
    connection: Arc<RustConnection>,
    root: Window,
    /// miniquad does not say which window is ours, so it is the one that was not there before.
    older_windows: Vec<Window>,
    alarm: Option<Sender<Duration>>,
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
            alarm: None,
            drops: None,
        })
    }
}

impl Desktop for X11 {
    fn find_window(&mut self) {
        let mut windows = intcade_windows(&self.connection, self.root);
        windows.retain(|window| !self.older_windows.contains(window));
        // Of two that opened at once, the other's drops must not come here.
        if let [window] = windows[..] {
            self.drops = x11_drop::listen(Arc::clone(&self.connection), self.root, window).ok();
        }
        if !windows.is_empty() {
            let (connection, (alarm, delays)) = (Arc::clone(&self.connection), mpsc::channel());
            std::thread::spawn(move || keep_alarm(&connection, &windows, &delays));
            self.alarm = Some(alarm);
        }
    }

    /// Of the main screen. A window manager makes room for its frames and panels by itself.
    fn room(&self) -> Option<(u32, u32)> {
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

    fn layout(&self) -> Option<Layout> {
        let request = self.connection.get_keyboard_mapping(FIRST_KEY_CODE, SCAN_CODES).ok()?;
        let mapping = request.reply().ok()?;
        Some(Layout::from_scan_codes(|code| {
            let unshifted = usize::from(code) * usize::from(mapping.keysyms_per_keycode);
            Keysym::new(*mapping.keysyms.get(unshifted)?).key_char()
        }))
    }

    fn take_dropped(&self) -> Vec<PathBuf> {
        self.drops.as_ref().and_then(|drops| drops.try_recv().ok()).unwrap_or_default()
    }

    fn wake_after(&self, delay: Duration) -> bool {
        self.alarm.as_ref().is_some_and(|alarm| alarm.send(delay).is_ok())
    }
}

fn intcade_windows(connection: &RustConnection, root: Window) -> Vec<Window> {
    let (mut found, mut level) = (Vec::new(), vec![root]);
    for _ in 0..=DEEPEST_WINDOW {
        // A whole level is asked before any answer is read, since the server may be far away.
        let ask = |&window: &Window| {
            let class =
                connection.get_property(false, window, AtomEnum::WM_CLASS, AtomEnum::STRING, 0, 8);
            Some((window, class.ok()?, connection.query_tree(window).ok()?))
        };
        let questions: Vec<_> = level.iter().filter_map(ask).collect();
        level.clear();
        for (window, class, tree) in questions {
            if class.reply().is_ok_and(|class| class.value.starts_with(CLASS.as_bytes())) {
                found.push(window);
            }
            level.extend(tree.reply().into_iter().flat_map(|tree| tree.children));
        }
    }
    found
}

/// Each delay replaces the one before. Only input wakes miniquad, and no other thread may call it,
/// so the alarm is the release of a button that was never pressed.
///
/// If input came while it drew, miniquad holds that back until one more event comes. So events that
/// it ignores are sent as well: soon after the frame, and then more and more rarely.
fn keep_alarm(connection: &RustConnection, windows: &[Window], delays: &Receiver<Duration>) {
    let (mut set_at, mut delay) = (Instant::now(), Duration::MAX);
    loop {
        match delays.recv_timeout(FIRST_NUDGE.max(set_at.elapsed() / 2)) {
            Ok(new) => (set_at, delay) = (Instant::now(), new),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                let button = if set_at.elapsed() < delay { NO_BUTTON } else { RIGHT_BUTTON };
                windows.iter().for_each(|&window| send_release(connection, window, button));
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
    // Checking sends it at once, and keeps the error from piling up if the window has gone.
    _ = connection.send_event(false, window, EventMask::NO_EVENT, release).map(|sent| sent.check());
}
