//! A puzzle's three hints.

use std::pin::Pin;

use super::game_copy::GameCopy;
use super::hint::Hint;

pub(super) type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

pub(super) struct PuzzleHints {
    /// The title, and the key of the hint count in saves. It must not be a spoiler.
    pub(super) name: &'static str,
    pub(super) nudge: &'static str,
    pub(super) method: &'static str,
    /// Solves the puzzle on a copy, and returns the text and the steps.
    pub(super) solve: fn(GameCopy) -> BoxFuture<Option<Hint>>,
}
