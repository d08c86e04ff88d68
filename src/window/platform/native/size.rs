//! The window's size: fitted to the screen, put back after full screen, and remembered.
//!
//! Sizes here are in the unit that the system asks for them in.

use macroquad::miniquad::window;

use super::desktop::Desktop;
use super::system::System;

pub(super) type Size = (u32, u32);

/// In points.
const FIRST: Size = (1152, 720);
/// A first window takes no more of the screen than this.
const FIRST_SHARE: f32 = 0.9;
/// Anything smaller is a minimised window, or a mistake in the settings.
const SMALLEST: u32 = 200;
const LARGEST: u32 = 16_000;
/// Windows rounds a size down to whole points, which is no reason to change it.
const ROUNDING: u32 = 4;

/// What to open the window at, when nothing is known yet of the screen.
pub(super) fn opening(remembered: Option<Size>) -> Size {
    remembered.filter(|&size| is_sensible(size)).unwrap_or(FIRST)
}

pub(super) struct WindowSize {
    system: System,
    fitted: Size,
    /// The latest outside full screen.
    windowed: Size,
    /// The latest in full screen, which the window keeps for a few frames after it.
    full: Option<Size>,
    /// Where the window was before it took the full screen.
    corner: Option<(u32, u32)>,
    is_full_screen: bool,
}

impl WindowSize {
    /// Fits the window that has just opened to its screen.
    pub(super) fn fit(system: System, desktop: &dyn Desktop, remembered: Option<Size>) -> Self {
        let mut fitted = current(system);
        if system.sizes_in_pixels() {
            let wanted = wanted(remembered, window::dpi_scale(), desktop.room());
            if differ(wanted, fitted) {
                window::set_window_size(wanted.0, wanted.1);
                fitted = wanted;
            }
            if let Some((x, y)) = desktop.corner_for(fitted) {
                window::set_window_position(x.cast_unsigned(), y.cast_unsigned());
            }
        }
        Self { system, fitted, windowed: fitted, full: None, corner: None, is_full_screen: false }
    }

    /// Once a frame.
    pub(super) fn observe(&mut self) {
        let size = current(self.system);
        if self.is_full_screen {
            self.full = Some(size);
        } else if self.full != Some(size) && is_sensible(size) {
            self.windowed = size;
        }
    }

    pub(super) fn flip_full_screen(&mut self) {
        self.is_full_screen = !self.is_full_screen;
        window::set_fullscreen(self.is_full_screen);
        if self.is_full_screen {
            self.corner = corner();
        } else if self.system.sizes_in_pixels() {
            window::set_window_size(self.windowed.0, self.windowed.1);
            self.corner.into_iter().for_each(|(x, y)| window::set_window_position(x, y));
        }
    }

    /// The size to remember, if the player has changed it.
    pub(super) fn chosen(&self) -> Option<Size> {
        differ(self.windowed, self.fitted).then_some(self.windowed)
    }
}

fn current(system: System) -> Size {
    let (width, height) = window::screen_size();
    let unit = if system.sizes_in_pixels() { 1.0 } else { window::dpi_scale() };
    ((width / unit).round() as u32, (height / unit).round() as u32)
}

/// Only Windows leaves a window in the screen's corner after full screen.
fn corner() -> Option<(u32, u32)> {
    cfg_select! {
        windows => Some(window::get_window_position()),
        _ => None,
    }
}

/// In pixels.
fn wanted(remembered: Option<Size>, dpi_scale: f32, room: Option<Size>) -> Size {
    let scaled = |(width, height): Size, by: f32| {
        ((width as f32 * by).round() as u32, (height as f32 * by).round() as u32)
    };
    let room = room.unwrap_or((LARGEST, LARGEST));
    let (size, most) = match remembered.filter(|&size| is_sensible(size)) {
        Some(size) => (size, room),
        None => (scaled(FIRST, dpi_scale.max(1.0)), scaled(room, FIRST_SHARE)),
    };
    (size.0.min(most.0), size.1.min(most.1))
}

fn is_sensible((width, height): Size) -> bool {
    [width, height].iter().all(|side| (SMALLEST..=LARGEST).contains(side))
}

fn differ(one: Size, other: Size) -> bool {
    one.0.abs_diff(other.0).max(one.1.abs_diff(other.1)) > ROUNDING
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL_HD: Option<Size> = Some((1900, 960));

    #[test]
    fn a_first_window_grows_with_the_dpi_until_it_would_leave_the_screen() {
        assert_eq!(wanted(None, 1.0, FULL_HD), (1152, 720));
        assert_eq!(wanted(None, 1.25, FULL_HD), (1440, 864));
        assert_eq!(wanted(None, 1.5, FULL_HD), (1710, 864));
        assert_eq!(wanted(None, 2.0, Some((3840, 2160))), (2304, 1440));
        assert_eq!(wanted(None, 1.0, Some((1024, 600))), (922, 540));
    }

    #[test]
    fn a_remembered_size_is_kept_unless_it_is_absurd_or_the_screen_is_smaller_now() {
        assert_eq!(wanted(Some((1880, 600)), 1.5, FULL_HD), (1880, 600));
        assert_eq!(wanted(Some((3000, 2000)), 1.0, FULL_HD), (1900, 960));
        for absurd in [(1, 1), (800, u32::MAX)] {
            assert_eq!((opening(Some(absurd)), wanted(Some(absurd), 1.0, FULL_HD)), (FIRST, FIRST));
        }
    }
}
