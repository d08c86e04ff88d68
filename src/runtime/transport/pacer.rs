//! Turns elapsed time into ticks that are due.

use std::time::Duration;

use crate::device::Speed;
use crate::runtime::time::{Time, Wake};

/// Ticks that were missed in a longer stall are skipped.
const LONGEST_CATCH_UP: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(in crate::runtime) struct Pacer {
    next_due: Time,
}

impl Pacer {
    pub(super) fn new(now: Time) -> Self {
        Self { next_due: now }
    }

    pub(in crate::runtime) fn due(&mut self, speed: Speed, now: Time) -> u64 {
        let interval = speed.interval();
        if interval.is_zero() {
            return u64::MAX;
        }
        if now > self.next_due + LONGEST_CATCH_UP {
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
    fn a_second_holds_as_many_ticks_as_the_speed_says() {
        for rate in RATES {
            let (start, speed) = (Time::default(), Speed::PerSecond(rate));
            let mut pacer = Pacer::new(start);
            let mut ticks = 0;
            for frame in 1..=100 {
                let due = pacer.due(speed, start + Duration::from_millis(10 * frame));
                pacer.record_ticks(speed, due);
                ticks += due;
            }
            assert_eq!(ticks, u64::from(rate) + 1, "at {rate} a second");
        }
    }

    #[test]
    fn a_long_pause_is_not_made_up_for() {
        let start = Time::default();
        assert_eq!(Pacer::new(start).due(Speed::PerSecond(60), start + Duration::from_secs(9)), 1);
    }
}
