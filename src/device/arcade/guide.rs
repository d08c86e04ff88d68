//! What is drawn over the game to help the player. Only a view has it.

use super::forecast::Forecast;
use crate::device::Pacing;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Guide {
    pub(crate) forecast: Option<Forecast>,
    pub(crate) sign: Option<Sign>,
    /// The column that the pointer asks for.
    pub(crate) aim: Option<i64>,
    /// Absent unless a person is playing.
    pub(crate) pacing: Option<Pacing>,
}

/// Why the game stands still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    NotStarted,
    GetReady,
    TimeWaits,
}
