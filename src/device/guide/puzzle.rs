//! A puzzle's three hints.

use std::pin::Pin;

use super::game_copy::GameCopy;

pub(super) type Suspended<T> = Pin<Box<dyn Future<Output = T> + Send>>;

pub(super) struct Puzzle {
    /// Saves count the hints given under this. It must give nothing away.
    pub(super) name: &'static str,
    pub(super) nudge: &'static str,
    pub(super) method: &'static str,
    /// Plays it out from where the player stands, and says what to type.
    pub(super) solve: fn(GameCopy) -> Suspended<Option<String>>,
}
