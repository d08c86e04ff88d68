//! Cells, directions and an unbounded grid. y grows downward.

use std::sync::Arc;

use imbl::OrdMap;
use serde::{Deserialize, Serialize};

/// No cell in a sound state is further out than this, so sums of coordinates cannot overflow.
const FARTHEST: u64 = 1 << 40;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Cell {
    // y first, so that cells sort in reading order.
    pub(crate) y: i64,
    pub(crate) x: i64,
}

impl Cell {
    pub(crate) const fn new(x: i64, y: i64) -> Self {
        Self { y, x }
    }

    pub(crate) fn step(self, direction: Direction) -> Self {
        let (dx, dy) = direction.offset();
        Self::new(self.x + dx, self.y + dy)
    }

    pub(crate) fn is_sound(self) -> bool {
        self.x.unsigned_abs() < FARTHEST && self.y.unsigned_abs() < FARTHEST
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    #[default]
    Up,
    Right,
    Down,
    Left,
}

impl Direction {
    /// Clockwise from up.
    pub(crate) const ALL: [Self; 4] = [Self::Up, Self::Right, Self::Down, Self::Left];

    pub(crate) fn offset(self) -> (i64, i64) {
        [(0, -1), (1, 0), (0, 1), (-1, 0)][self as usize]
    }

    pub(crate) fn right(self) -> Self {
        Self::ALL[(self as usize + 1) % 4]
    }

    pub(crate) fn reverse(self) -> Self {
        self.right().right()
    }

    pub(crate) fn left(self) -> Self {
        self.reverse().right()
    }

    pub(crate) fn arrow(self) -> char {
        ['^', '>', 'v', '<'][self as usize]
    }
}

/// A rectangle of cells, both corners included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Bounds {
    pub(crate) min: Cell,
    pub(crate) max: Cell,
}

impl Bounds {
    pub(crate) fn around(cell: Cell) -> Self {
        Self { min: cell, max: cell }
    }

    pub(crate) fn including(self, cell: Cell) -> Self {
        Self {
            min: Cell::new(self.min.x.min(cell.x), self.min.y.min(cell.y)),
            max: Cell::new(self.max.x.max(cell.x), self.max.y.max(cell.y)),
        }
    }

    pub(crate) fn contains(self, cell: Cell) -> bool {
        self.including(cell) == self
    }

    pub(crate) fn overlap(self, other: Self) -> Option<Self> {
        let min = Cell::new(self.min.x.max(other.min.x), self.min.y.max(other.min.y));
        let max = Cell::new(self.max.x.min(other.max.x), self.max.y.min(other.max.y));
        (min.x <= max.x && min.y <= max.y).then_some(Self { min, max })
    }

    pub(crate) fn width(self) -> i64 {
        self.max.x - self.min.x + 1
    }

    pub(crate) fn height(self) -> i64 {
        self.max.y - self.min.y + 1
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        (self.min.y..=self.max.y)
            .flat_map(move |y| (self.min.x..=self.max.x).map(move |x| Cell::new(x, y)))
    }

    /// One character a cell, cut to a size that a terminal can scroll through.
    pub(crate) fn picture(self, symbol: impl Fn(Cell) -> char) -> String {
        let reach = super::PICTURE_LIMIT - 1;
        let max = Cell::new(self.max.x.min(self.min.x + reach), self.max.y.min(self.min.y + reach));
        let mut text = String::new();
        for y in self.min.y..=max.y {
            let row: String = (self.min.x..=max.x).map(|x| symbol(Cell::new(x, y))).collect();
            text += row.trim_end();
            text.push('\n');
        }
        if max != self.max {
            text += &format!("(the top left of {} by {} cells)\n", self.width(), self.height());
        }
        text
    }

    pub(crate) fn is_sound(self) -> bool {
        self.min.is_sound() && self.max.is_sound() && self.width() > 0 && self.height() > 0
    }
}

/// The side of a patch, in cells.
pub(crate) const PATCH: i64 = 16;

pub(crate) type Patch = [[u8; PATCH as usize]; PATCH as usize];

/// A byte for every cell of the plane, 0 until set. Clones share their patches, so a view or a
/// snapshot costs only what changes afterwards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Grid {
    patches: OrdMap<Cell, Arc<Patch>>,
    bounds: Option<Bounds>,
}

impl Grid {
    pub(crate) fn get(&self, cell: Cell) -> u8 {
        let (key, row, column) = locate(cell);
        self.patches.get(&key).map_or(0, |patch| patch[row][column])
    }

    /// Returns what the cell held before.
    pub(crate) fn set(&mut self, cell: Cell, value: u8) -> u8 {
        let (key, row, column) = locate(cell);
        self.bounds = Some(self.bounds.unwrap_or(Bounds::around(cell)).including(cell));
        if let Some(patch) = self.patches.get_mut(&key) {
            return std::mem::replace(&mut Arc::make_mut(patch)[row][column], value);
        }
        let mut patch = Patch::default();
        patch[row][column] = value;
        self.patches.insert(key, Arc::new(patch));
        0
    }

    /// The smallest rectangle that holds every cell ever set.
    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// The patches that touch `area`, each with its top left cell.
    pub(crate) fn patches_in(&self, area: Bounds) -> impl Iterator<Item = (Cell, &Patch)> {
        let (first, last) = (locate(area.min).0, locate(area.max).0);
        self.patches
            .range(first..=last)
            .filter(move |(key, _)| (first.x..=last.x).contains(&key.x))
            .map(|(key, patch)| (Cell::new(key.x * PATCH, key.y * PATCH), &**patch))
    }

    /// The cells of `area` that are not 0.
    pub(crate) fn cells_in(&self, area: Bounds) -> impl Iterator<Item = (Cell, u8)> {
        self.patches_in(area).flat_map(move |(corner, patch)| {
            (0..)
                .zip(patch.as_flattened())
                .map(move |(at, &value)| {
                    (Cell::new(corner.x + at % PATCH, corner.y + at / PATCH), value)
                })
                .filter(move |&(cell, value)| value != 0 && area.contains(cell))
        })
    }

    pub(crate) fn footprint(&self) -> usize {
        self.patches.len() * (size_of::<Patch>() + 64)
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.bounds.is_none_or(Bounds::is_sound) && self.patches.keys().all(|key| key.is_sound())
    }
}

fn locate(cell: Cell) -> (Cell, usize, usize) {
    let key = Cell::new(cell.x.div_euclid(PATCH), cell.y.div_euclid(PATCH));
    (key, cell.y.rem_euclid(PATCH) as usize, cell.x.rem_euclid(PATCH) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_keeps_its_cells_when_the_original_changes() {
        let mut grid = Grid::default();
        grid.set(Cell::new(-1, -17), 3);
        let before = grid.clone();
        assert_eq!(grid.set(Cell::new(-1, -17), 4), 3);
        assert_eq!(before.get(Cell::new(-1, -17)), 3);
    }

    #[test]
    fn only_the_cells_inside_an_area_are_listed() {
        let mut grid = Grid::default();
        for (x, y) in [(-20, 0), (-3, -3), (2, 40), (5, 5), (6, 5), (90, 1)] {
            grid.set(Cell::new(x, y), 1);
        }
        let area = Bounds { min: Cell::new(-3, -3), max: Cell::new(5, 20) };
        let found: Vec<_> = grid.cells_in(area).map(|(cell, _)| (cell.x, cell.y)).collect();
        assert_eq!(found, [(-3, -3), (5, 5)]);
    }
}
