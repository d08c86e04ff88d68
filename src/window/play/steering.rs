//! The steering keys that are down.

use crate::device::grid::Direction;
use crate::runtime::Input;
use crate::window::event::Key;

/// Oldest first. The newest steers.
#[derive(Default)]
pub(super) struct Steering(Vec<(Key, Direction)>);

impl Steering {
    pub(super) fn press(&mut self, key: Key, direction: Direction) {
        self.release(key);
        self.0.push((key, direction));
    }

    /// Returns whether the key was down.
    pub(super) fn release(&mut self, key: Key) -> bool {
        self.0.extract_if(.., |(down, _)| *down == key).count() > 0
    }

    /// Returns whether any was down.
    pub(super) fn release_all(&mut self) -> bool {
        !std::mem::take(&mut self.0).is_empty()
    }

    pub(super) fn input(&self) -> Input {
        Input::Steer(self.0.last().map(|&(_, direction)| direction))
    }

    /// For a game that steers only sideways, in which up is held beside left or right.
    pub(super) fn sideways_input(&self) -> Input {
        let newest = self.0.iter().rfind(|(_, direction)| direction.offset().0 != 0);
        newest.map_or(self.input(), |&(_, direction)| Input::Steer(Some(direction)))
    }

    pub(super) fn is_up_held(&self) -> bool {
        self.0.iter().any(|&(_, direction)| direction == Direction::Up)
    }
}

pub(super) fn direction_of(key: Key) -> Option<Direction> {
    match key {
        Key::Up | Key::Char('w') => Some(Direction::Up),
        Key::Right | Key::Char('d') => Some(Direction::Right),
        Key::Down | Key::Char('s') => Some(Direction::Down),
        Key::Left | Key::Char('a') => Some(Direction::Left),
        _ => None,
    }
}
