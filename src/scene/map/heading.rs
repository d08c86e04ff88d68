//! The eight directions in which a line can leave a room.

use crate::device::adventure::{Room, RoomExit};
use crate::device::grid::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Heading {
    pub(super) dx: i64,
    pub(super) dy: i64,
}

const NAMED: [(&str, Heading); 8] = [
    ("north", Heading { dx: 0, dy: -1 }),
    ("east", Heading { dx: 1, dy: 0 }),
    ("south", Heading { dx: 0, dy: 1 }),
    ("west", Heading { dx: -1, dy: 0 }),
    ("southwest", Heading { dx: -1, dy: 1 }),
    ("southeast", Heading { dx: 1, dy: 1 }),
    ("northeast", Heading { dx: 1, dy: -1 }),
    ("northwest", Heading { dx: -1, dy: -1 }),
];

impl Heading {
    /// The sides, then the corners.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        NAMED.into_iter().map(|(_, heading)| heading)
    }

    /// `None` for an exit such as `ladder`, which may be drawn any way.
    pub(super) fn of(exit: &RoomExit) -> Option<Self> {
        NAMED.iter().find(|(name, _)| exit.name.eq_ignore_ascii_case(name)).map(|named| named.1)
    }

    /// The direction from one cell to another that is in its row or column, or diagonally adjacent.
    pub(super) fn between(from: Cell, to: Cell) -> Option<Self> {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let is_straight = (dx == 0) != (dy == 0) || dx.abs() == 1 && dy.abs() == 1;
        is_straight.then_some(Self { dx: dx.signum(), dy: dy.signum() })
    }

    pub(super) fn reverse(self) -> Self {
        Self { dx: -self.dx, dy: -self.dy }
    }

    pub(super) fn is_diagonal(self) -> bool {
        self.dx != 0 && self.dy != 0
    }

    pub(super) fn step(self, from: Cell) -> Cell {
        Cell::new(from.x + self.dx, from.y + self.dy)
    }

    /// The dot product of `cell` with this direction.
    pub(super) fn project(self, cell: Cell) -> i64 {
        cell.x * self.dx + cell.y * self.dy
    }

    /// The exit of `room` that is named for this heading.
    pub(super) fn exit_of(self, room: &Room) -> Option<&RoomExit> {
        room.exits.iter().find(|exit| Self::of(exit) == Some(self))
    }
}

/// The cells strictly between two that are in line.
pub(super) fn cells_between(from: Cell, to: Cell) -> impl Iterator<Item = Cell> {
    let heading = Heading::between(from, to);
    std::iter::successors(Some(from), move |&cell| Some(heading?.step(cell)))
        .skip(1)
        .take_while(move |&cell| cell != to)
}

/// Up is -1 and down is 1, for the exits that say so.
pub(super) fn slope(exit: &RoomExit) -> Option<i64> {
    match &*exit.name {
        "up" => Some(-1),
        "down" | "ladder" => Some(1),
        _ => None,
    }
}
