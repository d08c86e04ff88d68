//! Limits the frame rate. macroquad redraws the whole window each frame, so an idle one draws
//! seldom.

use std::time::{Duration, Instant};

use macroquad::miniquad::window;

use super::desktop::Desktop;

/// The time between idle frames, if input wakes the window.
const IDLE_INTERVAL: Duration = Duration::from_millis(250);
/// The time between idle frames, if input must be polled.
const POLL_INTERVAL: Duration = Duration::from_millis(25);
const INTERVAL_AFTER_INPUT: Duration = Duration::from_millis(7);
const DEFAULT_REFRESH_RATE: u32 = 60;

pub(super) struct FrameLimiter {
    began: Instant,
    /// The minimum length of the current frame.
    interval: Duration,
    animation: Duration,
}

impl FrameLimiter {
    pub(super) fn new(desktop: &dyn Desktop) -> Self {
        let animation = animation_interval(desktop.refresh_rate());
        Self { began: Instant::now(), interval: Duration::ZERO, animation }
    }

    pub(super) fn begin_frame(&mut self, has_input: bool) {
        let interval =
            if has_input { self.interval.min(INTERVAL_AFTER_INPUT) } else { self.interval };
        std::thread::sleep(interval.saturating_sub(self.began.elapsed()));
        self.began = Instant::now();
    }

    pub(super) fn end_frame(&mut self, desktop: &dyn Desktop, is_animating: bool, must_poll: bool) {
        if is_animating {
            self.interval = self.animation;
            window::schedule_update();
        } else if !must_poll && desktop.wake_after(IDLE_INTERVAL) {
            self.interval = Duration::ZERO;
        } else {
            self.interval = POLL_INTERVAL;
            window::schedule_update();
        }
    }
}

/// Vsync paces animated frames. This interval is a little shorter, so it takes effect only without
/// vsync, as in a hidden window or on a virtual screen.
fn animation_interval(refresh_rate: Option<u32>) -> Duration {
    // A virtual screen gives a rate of 0 or 1.
    Duration::from_millis(900)
        / refresh_rate.filter(|&rate| rate > 1).unwrap_or(DEFAULT_REFRESH_RATE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_animation_interval_is_shorter_than_the_refresh_interval() {
        let microseconds = |rate| animation_interval(rate).as_micros();
        assert_eq!(
            [Some(144), Some(60), Some(0), None].map(microseconds),
            [6250, 15_000, 15_000, 15_000]
        );
    }
}
