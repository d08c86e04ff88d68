//! The window's size: fitted to the screen, put back after full screen, and remembered.
//!
//! Sizes are in pixels if [`WindowSystem::sizes_in_pixels`], and otherwise in points.

use macroquad::miniquad::window;

use super::desktop::Desktop;
use super::window_system::WindowSystem;

pub(super) type Size = (u32, u32);

/// In points.
const DEFAULT_SIZE: Size = (1152, 720);
/// The default size is limited to this share of the screen.
const DEFAULT_SCREEN_SHARE: f32 = 0.9;
/// Anything smaller is a minimised window, or a mistake in the settings.
const MIN_SIDE: u32 = 200;
const MAX_SIDE: u32 = 16_000;
/// Windows rounds a size down to whole points, so a difference this small is ignored.
const TOLERANCE: u32 = 4;

/// The size to open the window at, before the screen's size is known.
pub(super) fn initial(remembered: Option<Size>) -> Size {
    remembered.filter(|&size| is_valid(size)).unwrap_or(DEFAULT_SIZE)
}

pub(super) struct WindowSize {
    system: WindowSystem,
    fitted: Size,
    /// The latest size outside full screen.
    windowed: Size,
    /// The latest size in full screen. The window still reports it for a few frames after leaving.
    full: Option<Size>,
    /// The window's position before it entered full screen.
    position: Option<(u32, u32)>,
    is_full_screen: bool,
}

impl WindowSize {
    /// Fits the window that has just opened to its screen.
    pub(super) fn fit(
        system: WindowSystem,
        desktop: &dyn Desktop,
        remembered: Option<Size>,
    ) -> Self {
        let mut fitted = current(system);
        if system.sizes_in_pixels() {
            let wanted = initial_size(remembered, window::dpi_scale(), desktop.available_size());
            if differ(wanted, fitted) {
                window::set_window_size(wanted.0, wanted.1);
                fitted = wanted;
            }
            if let Some((x, y)) = desktop.position_for(fitted) {
                window::set_window_position(x.cast_unsigned(), y.cast_unsigned());
            }
        }
        Self { system, fitted, windowed: fitted, full: None, position: None, is_full_screen: false }
    }

    /// Records the current size. It is called once a frame.
    pub(super) fn update(&mut self) {
        let size = current(self.system);
        if self.is_full_screen {
            self.full = Some(size);
        } else if self.full != Some(size) && is_valid(size) {
            self.windowed = size;
        }
    }

    pub(super) fn toggle_full_screen(&mut self) {
        self.is_full_screen = !self.is_full_screen;
        window::set_fullscreen(self.is_full_screen);
        if self.is_full_screen {
            self.position = position();
        } else if self.system.sizes_in_pixels() {
            window::set_window_size(self.windowed.0, self.windowed.1);
            if let Some((x, y)) = self.position {
                window::set_window_position(x, y);
            }
        }
    }

    /// The window's size, if the player has resized it.
    pub(super) fn resized_to(&self) -> Option<Size> {
        differ(self.windowed, self.fitted).then_some(self.windowed)
    }
}

fn current(system: WindowSystem) -> Size {
    let (width, height) = window::screen_size();
    let unit = if system.sizes_in_pixels() { 1.0 } else { window::dpi_scale() };
    ((width / unit).round() as u32, (height / unit).round() as u32)
}

/// Only Windows needs the position restored after full screen.
fn position() -> Option<(u32, u32)> {
    cfg_select! {
        windows => Some(window::get_window_position()),
        _ => None,
    }
}

/// The size to open the window at, in pixels.
fn initial_size(remembered: Option<Size>, dpi_scale: f32, available_size: Option<Size>) -> Size {
    let scaled = |(width, height): Size, by: f32| {
        ((width as f32 * by).round() as u32, (height as f32 * by).round() as u32)
    };
    let available_size = available_size.unwrap_or((MAX_SIDE, MAX_SIDE));
    let (size, limit) = match remembered.filter(|&size| is_valid(size)) {
        Some(size) => (size, available_size),
        None => {
            (scaled(DEFAULT_SIZE, dpi_scale.max(1.0)), scaled(available_size, DEFAULT_SCREEN_SHARE))
        }
    };
    (size.0.min(limit.0), size.1.min(limit.1))
}

fn is_valid((width, height): Size) -> bool {
    [width, height].iter().all(|side| (MIN_SIDE..=MAX_SIDE).contains(side))
}

fn differ(one: Size, other: Size) -> bool {
    one.0.abs_diff(other.0).max(one.1.abs_diff(other.1)) > TOLERANCE
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL_HD: Option<Size> = Some((1900, 960));

    #[test]
    fn a_first_window_grows_with_the_dpi_until_it_would_leave_the_screen() {
        assert_eq!(initial_size(None, 1.0, FULL_HD), (1152, 720));
        assert_eq!(initial_size(None, 1.25, FULL_HD), (1440, 864));
        assert_eq!(initial_size(None, 1.5, FULL_HD), (1710, 864));
        assert_eq!(initial_size(None, 2.0, Some((3840, 2160))), (2304, 1440));
        assert_eq!(initial_size(None, 1.0, Some((1024, 600))), (922, 540));
    }

    #[test]
    fn a_remembered_size_is_kept_if_it_is_valid_and_fits_the_screen() {
        assert_eq!(initial_size(Some((1880, 600)), 1.5, FULL_HD), (1880, 600));
        assert_eq!(initial_size(Some((3000, 2000)), 1.0, FULL_HD), (1900, 960));
        for invalid in [(1, 1), (800, u32::MAX)] {
            assert_eq!(
                (initial(Some(invalid)), initial_size(Some(invalid), 1.0, FULL_HD)),
                (DEFAULT_SIZE, DEFAULT_SIZE)
            );
        }
    }
}
