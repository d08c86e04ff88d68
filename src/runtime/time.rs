//! The time that is passed to the runtime. Only the workers and the front ends read the clock.

use std::ops::{Add, Sub};
use std::time::Duration;

#[cfg(target_family = "wasm")]
use crate::browser::since_start;

/// Counted from any fixed start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(Duration);

impl Time {
    pub(crate) fn now() -> Self {
        Self(since_start())
    }
}

#[cfg(not(target_family = "wasm"))]
fn since_start() -> Duration {
    use std::{sync::LazyLock, time::Instant};
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

impl Add<Duration> for Time {
    type Output = Self;

    fn add(self, later: Duration) -> Self {
        Self(self.0 + later)
    }
}

/// Zero, if the other time is later.
impl Sub for Time {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

/// When `advance` should next be called. The sooner compares lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wake {
    Now,
    At(Time),
    OnCommand,
}
