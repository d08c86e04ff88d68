//! Turns elapsed time into ticks that are due.

use std::time::Duration;

use crate::device::Speed;
use crate::runtime::time::{Time, Wake};

/// Ticks that were missed in a longer stall are skipped. In a browser each frame is such a stall.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(1);
/// The same after an interruption. It lets a bot that answers promptly keep the speed.
const LONGEST_AFTER_INTERRUPTION: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(in crate::runtime) struct Pacer {
    next_due: Time,
    /// The game has wanted to run ever since the last call of `due`.
    is_uninterrupted: bool,
}

impl Pacer {
    pub(super) fn new(now: Time) -> Self {
        Self { next_due: now, is_uninterrupted: false }
    }

    /// The game has stopped, so the time until it goes on is not made up for.
    pub(in crate::runtime) fn interrupt(&mut self) {
        self.is_uninterrupted = false;
    }

    pub(in crate::runtime) fn due(&mut self, speed: Speed, now: Time) -> u64 {
        let interval = speed.interval();
        if interval.is_zero() {
            return u64::MAX;
        }
        let longest = match std::mem::replace(&mut self.is_uninterrupted, true) {
            true => LONGEST_CATCH_UP,
            false => LONGEST_AFTER_INTERRUPTION,
        };
        if now > self.next_due + longest {
            self.next_due = now;
        }
        self.next_due = self.next_due.min(now + interval);
        let late = (now >= self.next_due).then(|| now - self.next_due);
        late.map_or(0, |late| 1 + (late.as_nanos() / interval.as_nanos()) as u64)
    }

    pub(in crate::runtime) fn record_ticks(&mut self, speed: Speed, ticks: u64) {
        self.next_due = self.next_due + speed.interval() * ticks as u32;
    }

    pub(in crate::runtime) fn wake(&self, now: Time) -> Wake {
        if self.next_due > now { Wake::At(self.next_due) } else { Wake::Now }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::transport::speeds::RATES;

    #[test]
    fn a_second_holds_as_many_ticks_as_the_speed_says_at_any_frame_rate() {
        for (rate, frames) in RATES.into_iter().flat_map(|rate| [(rate, 100), (rate, 4)]) {
            let (start, speed) = (Time::default(), Speed::PerSecond(rate));
            let mut pacer = Pacer::new(start);
            let mut ticks = 0;
            for frame in 0..=frames {
                let due = pacer.due(speed, start + Duration::from_secs(frame) / frames as u32);
                pacer.record_ticks(speed, due);
                ticks += due;
            }
            assert_eq!(ticks, u64::from(rate) + 1, "at {rate} a second, in {frames} frames");
        }
    }

    #[test]
    fn a_pause_or_a_long_stall_is_not_made_up_for() {
        let (start, speed) = (Time::default(), Speed::PerSecond(60));
        let mut pacer = Pacer::new(start);
        pacer.due(speed, start);
        assert_eq!(pacer.due(speed, start + Duration::from_secs(9)), 1);
        pacer.interrupt();
        assert_eq!(pacer.due(speed, start + Duration::from_millis(9500)), 1);
    }
}
