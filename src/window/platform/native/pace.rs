//! When the next frame is drawn. macroquad draws each one whole, so at rest there must be few.

use std::time::{Duration, Instant};

use macroquad::miniquad::window;

use super::desktop::Desktop;

/// Between frames at rest, where input wakes the window at once.
const REST: Duration = Duration::from_millis(250);
/// Between frames at rest, where input is seen only by the next frame.
const POLL: Duration = Duration::from_millis(25);
const AFTER_INPUT: Duration = Duration::from_millis(7);
const USUAL_RATE: u32 = 60;

pub(super) struct Pace {
    began: Instant,
    /// The shortest that the current frame may be.
    shortest: Duration,
    lively: Duration,
}

impl Pace {
    pub(super) fn new(desktop: &dyn Desktop) -> Self {
        let lively = shortest_lively_frame(desktop.refresh_rate());
        Self { began: Instant::now(), shortest: Duration::ZERO, lively }
    }

    pub(super) fn begin_frame(&mut self, has_input: bool) {
        let shortest = if has_input { self.shortest.min(AFTER_INPUT) } else { self.shortest };
        std::thread::sleep(shortest.saturating_sub(self.began.elapsed()));
        self.began = Instant::now();
    }

    pub(super) fn end_frame(&mut self, desktop: &dyn Desktop, is_lively: bool, must_poll: bool) {
        if is_lively {
            self.shortest = self.lively;
            window::schedule_update();
        } else if !must_poll && desktop.wake_after(REST) {
            self.shortest = Duration::ZERO;
        } else {
            self.shortest = POLL;
            window::schedule_update();
        }
    }
}

/// The display paces lively frames, by making each wait to be shown. This is a little quicker than
/// it, so it counts only where there is no such wait: a hidden window, or a virtual screen.
fn shortest_lively_frame(refresh_rate: Option<u32>) -> Duration {
    // A virtual screen gives a rate of 0 or 1.
    Duration::from_millis(900) / refresh_rate.filter(|&rate| rate > 1).unwrap_or(USUAL_RATE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lively_frames_are_held_back_by_less_than_the_display_holds_them() {
        let microseconds = |rate| shortest_lively_frame(rate).as_micros();
        assert_eq!(
            [Some(144), Some(60), Some(0), None].map(microseconds),
            [6250, 15_000, 15_000, 15_000]
        );
    }
}
