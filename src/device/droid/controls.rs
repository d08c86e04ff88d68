//! The player's hold on the droid: taps, a held key, and moves given in advance.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use crate::device::grid::Direction;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Controls {
    /// Taps and scripted moves, not yet made.
    pub(super) queue: Vector<Direction>,
    held: Option<Direction>,
    /// The held key has only just gone down, and may yet turn out to be a tap.
    fresh: bool,
}

#[derive(Debug, PartialEq)]
pub(super) enum Wish {
    Move(Direction),
    /// Let a tick pass.
    Linger,
    Nothing,
}

impl Controls {
    /// Returns whether that changed anything.
    pub(super) fn steer(&mut self, direction: Option<Direction>) -> bool {
        let before = std::mem::replace(&mut self.held, direction);
        if before != direction {
            self.queue.extend(direction);
            self.fresh = before.is_none();
        }
        before != direction
    }

    /// A held key stops at a wall that is known, rather than beat on it.
    pub(super) fn next(&mut self, is_wall: impl Fn(Direction) -> bool) -> Wish {
        match (self.queue.pop_front(), self.held) {
            (Some(direction), _) => Wish::Move(direction),
            (None, Some(held)) if is_wall(held) => Wish::Nothing,
            (None, Some(_)) if std::mem::take(&mut self.fresh) => Wish::Linger,
            (None, Some(held)) => Wish::Move(held),
            (None, None) => Wish::Nothing,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Direction::{Left, Up};

    fn wishes<const N: usize>(controls: &mut Controls) -> [Wish; N] {
        std::array::from_fn(|_| controls.next(|direction| direction == Left))
    }

    #[test]
    fn taps_between_two_ticks_are_each_one_move() {
        let mut controls = Controls::default();
        for direction in [Some(Up), None, Some(Up), None] {
            controls.steer(direction);
        }
        assert_eq!(wishes(&mut controls), [Wish::Move(Up), Wish::Move(Up), Wish::Nothing]);
    }

    #[test]
    fn a_held_key_moves_once_and_after_a_pause_keeps_driving() {
        let mut controls = Controls::default();
        controls.steer(Some(Up));
        assert_eq!(
            wishes(&mut controls),
            [Wish::Move(Up), Wish::Linger, Wish::Move(Up), Wish::Move(Up)]
        );
    }

    #[test]
    fn a_held_key_bumps_a_wall_once() {
        let mut controls = Controls::default();
        controls.steer(Some(Left));
        assert_eq!(wishes(&mut controls), [Wish::Move(Left), Wish::Nothing]);
    }
}
