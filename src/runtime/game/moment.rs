//! A position on a timeline.

use serde::{Deserialize, Serialize};

/// Three counters that only rise, even across a restart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Moment {
    /// Counts instructions, calls of the peripheral and inputs, so each state of a run has its own
    /// value.
    pub(crate) clock: u64,
    pub(crate) steps: u64,
    pub(crate) ticks: u64,
}

impl Moment {
    /// The goal of a run with no limit. Counts stay below this, so that sums of two cannot
    /// overflow.
    pub(crate) const NEVER: Self = Self { clock: 1 << 62, steps: 1 << 62, ticks: 1 << 62 };
    /// Format 1 may hold inputs that were logged after the clock had come to `NEVER`.
    pub(super) const LAST_VALID: Self =
        Self { clock: Self::NEVER.clock + (1 << 32), ..Self::NEVER };

    pub(crate) fn at_clock(clock: u64) -> Self {
        Self { clock, ..Self::NEVER }
    }

    /// As a goal, the last moment before instruction `steps + 1`.
    pub(crate) fn at_step(steps: u64) -> Self {
        Self { steps, ..Self::NEVER }
    }

    /// As a goal, the first moment with that many ticks.
    pub(crate) fn at_tick(ticks: u64) -> Self {
        Self { ticks, ..Self::NEVER }
    }

    pub(crate) fn is_no_later_than(self, other: Self) -> bool {
        self.clock <= other.clock && self.steps <= other.steps && self.ticks <= other.ticks
    }

    /// Whether running on from here is sure to arrive at `goal`.
    pub(crate) fn leads_to(self, goal: Self) -> bool {
        self.clock <= goal.clock && self.steps <= goal.steps && self.ticks < goal.ticks
    }
}
