//! The three things that can be said of a puzzle.

use super::scout::Scout;

pub(super) struct Puzzle {
    /// Saves count the hints given under this. It must give nothing away.
    pub(super) name: &'static str,
    pub(super) nudge: &'static str,
    pub(super) method: &'static str,
    /// Plays it out from where the player stands, and says what to type.
    pub(super) solve: fn(Scout) -> Option<String>,
}
