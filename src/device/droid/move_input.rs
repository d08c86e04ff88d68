//! The player's input to the droid: taps, a held key, and moves given in advance.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use crate::device::grid::Direction;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct MoveInput {
    /// Taps and scripted moves, not yet made.
    pub(super) queue: Vector<Direction>,
    held: Option<Direction>,
    /// The held key has only just gone down, and may yet turn out to be a tap.
    fresh: bool,
}

#[derive(Debug, PartialEq)]
pub(super) enum NextMove {
    Move(Direction),
    /// The droid stays still for one tick.
    Pause,
    Nothing,
}

impl MoveInput {
    /// Returns whether that changed anything.
    pub(super) fn steer(&mut self, direction: Option<Direction>) -> bool {
        let before = std::mem::replace(&mut self.held, direction);
        if before != direction {
            self.queue.extend(direction);
            self.fresh = before.is_none();
        }
        before != direction
    }

    /// The next move. A held key does not repeat into a known wall.
    pub(super) fn next(&mut self, is_wall: impl Fn(Direction) -> bool) -> NextMove {
        match (self.queue.pop_front(), self.held) {
            (Some(direction), _) => NextMove::Move(direction),
            (None, Some(held)) if is_wall(held) => NextMove::Nothing,
            (None, Some(_)) if std::mem::take(&mut self.fresh) => NextMove::Pause,
            (None, Some(held)) => NextMove::Move(held),
            (None, None) => NextMove::Nothing,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Direction::{Left, Up};

    fn next_moves<const N: usize>(controls: &mut MoveInput) -> [NextMove; N] {
        std::array::from_fn(|_| controls.next(|direction| direction == Left))
    }

    #[test]
    fn taps_between_two_ticks_are_each_one_move() {
        let mut controls = MoveInput::default();
        for direction in [Some(Up), None, Some(Up), None] {
            controls.steer(direction);
        }
        assert_eq!(
            next_moves(&mut controls),
            [NextMove::Move(Up), NextMove::Move(Up), NextMove::Nothing]
        );
    }

    #[test]
    fn a_held_key_moves_once_and_after_a_pause_keeps_driving() {
        let mut controls = MoveInput::default();
        controls.steer(Some(Up));
        assert_eq!(
            next_moves(&mut controls),
            [NextMove::Move(Up), NextMove::Pause, NextMove::Move(Up), NextMove::Move(Up)]
        );
    }

    #[test]
    fn a_held_key_bumps_a_wall_once() {
        let mut controls = MoveInput::default();
        controls.steer(Some(Left));
        assert_eq!(next_moves(&mut controls), [NextMove::Move(Left), NextMove::Nothing]);
    }
}
