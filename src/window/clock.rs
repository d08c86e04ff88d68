//! The screens' only source of time. Under test it is simulated, so that a run can be repeated.

use std::time::Duration;

use crate::runtime::Time;

#[cfg(test)]
thread_local!(static SIMULATED: std::cell::Cell<Time> = Default::default());

pub(super) fn now() -> Time {
    cfg_select! {
        test => SIMULATED.get(),
        _ => Time::now(),
    }
}

#[cfg(test)]
pub(super) fn advance(by: Duration) {
    SIMULATED.set(now() + by);
}

#[cfg(test)]
pub(super) fn reset() {
    SIMULATED.take();
}

#[derive(Clone, Copy)]
pub(super) struct Stopwatch(Time);

impl Stopwatch {
    pub(super) fn start() -> Self {
        Self(now())
    }

    pub(super) fn elapsed(self) -> Duration {
        now() - self.0
    }

    /// Returns the time that had elapsed.
    pub(super) fn restart(&mut self) -> Duration {
        let before = std::mem::replace(self, Self::start());
        self.0 - before.0
    }
}
