//! The aids that are drawn over the game. They are set only in a view.

use super::forecast::Forecast;
use crate::device::Pacing;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AssistOverlay {
    pub(crate) forecast: Option<Forecast>,
    pub(crate) wait_reason: Option<WaitReason>,
    /// The column that the mouse pointer is over.
    pub(crate) aim: Option<i64>,
    /// Absent unless a person is playing.
    pub(crate) pacing: Option<Pacing>,
}

/// Why the game is not advancing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WaitReason {
    NotStarted,
    GetReady,
    TimeWaits,
}
