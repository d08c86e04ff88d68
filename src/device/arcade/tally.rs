//! The counts that the cabinet keeps for a person. The coach works them out, and the log holds each
//! result, so a change to the rules changes no replay.

use serde::{Deserialize, Serialize};

pub(crate) const MAX_BALLS: u32 = 3;
/// A streak earns a ball back each time that it reaches a multiple of this.
pub(crate) const RETURNS_PER_BALL: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// The balls left, with the one in play. A program with its own lives does not use them.
    pub(crate) balls: u32,
    pub(crate) balls_lost: u32,
    pub(crate) returns: u32,
    /// Returns since the last miss.
    pub(crate) streak: u32,
    pub(crate) best_streak: u32,
    /// The player has steered the paddle to a ball, so time no longer waits.
    pub(crate) has_steered: bool,
    /// The marker has been off for the whole game.
    pub(crate) is_without_marker: bool,
    /// The cause of the latest miss, until the next return.
    pub(crate) miss: Option<MissCause>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MissCause {
    #[default]
    Late,
    LateInAHurry,
    StoppedShort,
    WrongWay,
    LeftThePlace,
    /// The ball was out of reach as soon as it left the paddle.
    Corner,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            balls: MAX_BALLS,
            balls_lost: 0,
            returns: 0,
            streak: 0,
            best_streak: 0,
            has_steered: false,
            is_without_marker: false,
            miss: None,
        }
    }
}

impl Tally {
    pub(crate) fn after_return(self, has_steered: bool) -> Self {
        let streak = self.streak.saturating_add(1);
        let earned = u32::from(streak.is_multiple_of(RETURNS_PER_BALL));
        Self {
            balls: self.balls.saturating_add(earned).min(MAX_BALLS),
            returns: self.returns.saturating_add(1),
            streak,
            best_streak: self.best_streak.max(streak),
            has_steered: self.has_steered || has_steered,
            miss: None,
            ..self
        }
    }

    pub(crate) fn after_miss(self, cause: MissCause) -> Self {
        Self {
            balls: self.balls.saturating_sub(1),
            balls_lost: self.balls_lost.saturating_add(1),
            streak: 0,
            miss: Some(cause),
            ..self
        }
    }
}
