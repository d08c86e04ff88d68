//! The aids that are drawn over the game. They are set only in a view.

use super::forecast::Forecast;
use crate::device::Pacing;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AssistOverlay {
    /// Absent while the marker is off.
    pub(crate) forecast: Option<Forecast>,
    pub(crate) wait_reason: Option<WaitReason>,
    /// The column that the mouse pointer is over.
    pub(crate) aim: Option<i64>,
    pub(crate) is_hurrying: bool,
    /// The pace that the player has chosen, and whether they have turned the marker off.
    pub(crate) pacing: Pacing,
    pub(crate) hides_marker: bool,
    /// A bot plays, with no aid, no pace and no spare ball.
    pub(crate) is_bot: bool,
}

/// Why the game is not advancing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WaitReason {
    NotStarted,
    /// The view shows the ball passing the paddle. The game itself has already gone back.
    Missed,
    GetReady,
    TimeWaits,
}
