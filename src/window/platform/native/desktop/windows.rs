//! The [`Desktop`] for Windows.

use std::path::PathBuf;
use std::time::Duration;

use macroquad::miniquad::window;
use winsafe::{self as win, HWND, RECT, co};

use super::{Desktop, windows_drop};
use crate::window::platform::native::keyboard_layout::KeyboardLayout;

const MINIQUAD_CLASS: &str = "MINIQUADAPP";
const TIMER: usize = 1;

#[derive(Default)]
pub(super) struct Windows {
    window: Option<HWND>,
}

impl Windows {
    /// Returns the screen's work area, the window's outer rectangle, and the size of its frame.
    fn measure(&self) -> Option<(RECT, RECT, (i32, i32))> {
        let window = self.window.as_ref()?;
        let screen =
            window.MonitorFromWindow(co::MONITOR::DEFAULTTONEAREST).GetMonitorInfo().ok()?;
        let (outside, inside) = (window.GetWindowRect().ok()?, window.GetClientRect().ok()?);
        let frame = (
            outside.right - outside.left - inside.right,
            outside.bottom - outside.top - inside.bottom,
        );
        Some((screen.rcWork, outside, frame))
    }
}

impl Desktop for Windows {
    fn find_window(&mut self) {
        _ = win::EnumThreadWindows(win::GetCurrentThreadId(), |window| {
            if window.GetClassName().is_ok_and(|class| class == MINIQUAD_CLASS) {
                self.window = Some(window);
            }
            true
        });
        if let Some(window) = &self.window {
            windows_drop::listen(window);
        }
    }

    fn available_size(&self) -> Option<(u32, u32)> {
        let (screen, _, frame) = self.measure()?;
        let width = u32::try_from(screen.right - screen.left - frame.0).ok()?;
        Some((width, u32::try_from(screen.bottom - screen.top - frame.1).ok()?))
    }

    fn position_for(&self, (width, height): (u32, u32)) -> Option<(i32, i32)> {
        let (screen, outside, frame) = self.measure()?;
        Some((
            outside.left.min(screen.right - frame.0 - width as i32).max(screen.left),
            outside.top.min(screen.bottom - frame.1 - height as i32).max(screen.top),
        ))
    }

    fn refresh_rate(&self) -> Option<u32> {
        let mut mode = win::DEVMODE::default();
        let current = win::GmidxEnum::Enum(co::ENUM_SETTINGS::CURRENT);
        let screen = self.window.as_ref()?.MonitorFromWindow(co::MONITOR::DEFAULTTONEAREST);
        let name = screen.GetMonitorInfo().ok()?.szDevice();
        win::EnumDisplaySettings(Some(&name), current, &mut mode).ok()?;
        Some(mode.dmDisplayFrequency)
    }

    fn layout(&self) -> Option<KeyboardLayout> {
        Some(KeyboardLayout::from_scan_codes(|code| {
            let key = win::MapVirtualKey(code.into(), co::MAPVK::VSC_TO_VK);
            // The high bits mark a dead key.
            let typed = win::MapVirtualKey(key, co::MAPVK::VK_TO_CHAR) & 0xffff;
            char::from_u32(typed).filter(|&typed| typed != '\0')
        }))
    }

    /// Both buttons are checked, because these are physical buttons and the player may have swapped
    /// them.
    fn is_button_down(&self) -> bool {
        [co::VK::LBUTTON, co::VK::RBUTTON].into_iter().any(win::GetAsyncKeyState)
    }

    fn take_dropped(&self) -> Vec<PathBuf> {
        windows_drop::take()
    }

    fn wake_after(&self, delay: Duration) -> bool {
        /// Windows calls this on the window's own thread.
        extern "system" fn wake(_: HWND, _: co::WM, _: usize, _: u32) {
            window::schedule_update();
        }
        let set = |window: &HWND| window.SetTimer(TIMER, delay.as_millis() as u32, Some(wake));
        self.window.as_ref().is_some_and(|window| set(window).is_ok())
    }
}
