//! How well a person has won a game against the clock.

use serde::{Deserialize, Serialize};

/// What a lost ball adds to a win's time when wins are ranked.
pub(crate) const SECONDS_PER_BALL: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Win {
    pub(crate) seconds: u32,
    /// `None` in a game that has no balls.
    pub(crate) balls_lost: Option<u32>,
    pub(crate) is_without_marker: bool,
}

impl Win {
    /// A better win compares lower.
    pub(crate) fn rank(self) -> impl Ord {
        (!self.is_without_marker, self.ranked_seconds())
    }

    pub(crate) fn ranked_seconds(self) -> u32 {
        self.seconds.saturating_add(self.balls_lost.unwrap_or(0).saturating_mul(SECONDS_PER_BALL))
    }

    /// Such as "2:58 with 1 ball lost and no marker".
    pub(crate) fn describe(self) -> String {
        let balls = match self.balls_lost {
            None => String::new(),
            Some(0) => " with no ball lost".into(),
            Some(1) => " with 1 ball lost".into(),
            Some(count) => format!(" with {count} balls lost"),
        };
        let marker = if self.is_without_marker { " and no marker" } else { "" };
        format!("{}{balls}{marker}", minutes_and_seconds(self.seconds))
    }
}

pub(crate) fn minutes_and_seconds(seconds: u32) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
