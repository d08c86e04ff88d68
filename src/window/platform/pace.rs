//! macroquad has no cap on frames, and draws each one whole, so the cap is kept here.

use std::time::{Duration, Instant};

const AFTER_INPUT: Duration = Duration::from_millis(7);
const LIVELY: Duration = Duration::from_millis(16);
const SLOWEST: Duration = Duration::from_millis(330);
/// At rest, frames take one part in this many of the time. With a GPU that is still dozens a second.
const RESTING_SHARE: u32 = 30;

pub(super) struct Pace {
    woke: Instant,
    /// What the last few frames took.
    costs: [Duration; 8],
}

impl Pace {
    pub(super) fn new() -> Self {
        Self { woke: Instant::now(), costs: [Duration::ZERO; 8] }
    }

    /// Sleeps until the next frame is due.
    pub(super) fn wait(&mut self, has_input: bool, is_lively: bool) {
        let spent = self.woke.elapsed();
        self.costs.rotate_right(1);
        self.costs[0] = spent;
        // The cheapest is one that did not wait for the display.
        let cost = self.costs.into_iter().min().unwrap_or_default();
        let interval = match (has_input, is_lively) {
            (true, _) => AFTER_INPUT,
            (_, true) => LIVELY,
            _ => (cost * RESTING_SHARE).clamp(LIVELY, SLOWEST),
        };
        std::thread::sleep(interval.saturating_sub(spent));
        self.woke = Instant::now();
    }
}
