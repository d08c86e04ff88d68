//! Turns elapsed time into ticks that are due.

use std::time::{Duration, Instant};

use crate::device::Speed;

const RATES: [u32; 14] = [1, 2, 4, 6, 8, 12, 20, 30, 60, 120, 250, 500, 1000, 4000];
/// A stall longer than this is not made up for with a rush.
const LONGEST_CATCH_UP: Duration = Duration::from_millis(50);

impl Speed {
    pub(super) fn faster(self) -> Self {
        RATES.map(Self::PerSecond).into_iter().find(|&speed| speed > self).unwrap_or(Self::FlatOut)
    }

    pub(super) fn slower(self) -> Self {
        RATES.map(Self::PerSecond).into_iter().rfind(|&speed| speed < self).unwrap_or(self)
    }

    pub(crate) fn interval(self) -> Duration {
        match self {
            Self::PerSecond(rate) => Duration::from_secs(1) / rate,
            Self::FlatOut => Duration::ZERO,
        }
    }
}

pub(super) struct Pacer {
    next_due: Instant,
}

impl Pacer {
    pub(super) fn new(now: Instant) -> Self {
        Self { next_due: now }
    }

    pub(super) fn due(&mut self, speed: Speed, now: Instant) -> u64 {
        let interval = speed.interval();
        if interval.is_zero() {
            return u64::MAX;
        }
        if now > self.next_due + LONGEST_CATCH_UP {
            self.next_due = now;
        }
        self.next_due = self.next_due.min(now + interval);
        let late = now.checked_duration_since(self.next_due);
        late.map_or(0, |late| 1 + (late.as_nanos() / interval.as_nanos()) as u64)
    }

    pub(super) fn spend(&mut self, speed: Speed, ticks: u64) {
        self.next_due += speed.interval() * ticks as u32;
    }

    pub(super) fn wait(&self, now: Instant) -> Duration {
        self.next_due.saturating_duration_since(now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_holds_as_many_ticks_as_the_speed_says() {
        for rate in RATES {
            let (start, speed) = (Instant::now(), Speed::PerSecond(rate));
            let mut pacer = Pacer::new(start);
            let mut ticks = 0;
            for frame in 1..=100 {
                let due = pacer.due(speed, start + Duration::from_millis(10 * frame));
                pacer.spend(speed, due);
                ticks += due;
            }
            assert_eq!(ticks, u64::from(rate) + 1, "at {rate} a second");
        }
    }

    #[test]
    fn a_long_pause_is_not_made_up_for() {
        let start = Instant::now();
        assert_eq!(Pacer::new(start).due(Speed::PerSecond(60), start + Duration::from_secs(9)), 1);
    }

    #[test]
    fn speeds_run_from_one_a_second_to_flat_out() {
        assert_eq!(Speed::PerSecond(1).slower(), Speed::PerSecond(1));
        assert_eq!(Speed::FlatOut.slower().faster(), Speed::FlatOut);
    }
}
