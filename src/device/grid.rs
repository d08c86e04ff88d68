//! Cells, directions and an unbounded grid. y grows downward.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use imbl::OrdMap;
use serde::{Deserialize, Serialize};

/// No cell in a valid state is further out than this, so sums of coordinates cannot overflow.
const MAX_COORDINATE: u64 = 1 << 40;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Cell {
    // y comes first, so that cells sort in reading order.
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

    pub(crate) fn is_valid(self) -> bool {
        self.x.unsigned_abs() < MAX_COORDINATE && self.y.unsigned_abs() < MAX_COORDINATE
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

    /// Clockwise from up, in radians.
    pub(crate) fn angle(self) -> f32 {
        f32::from(self as u8) * FRAC_PI_2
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

    /// The rectangle with these cells at opposite corners.
    pub(crate) fn between(one: Cell, other: Cell) -> Self {
        Self::around(one).including(other)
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

    /// The cells as text with one character each, cut to a size that a terminal can scroll through.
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

    fn is_valid(self) -> bool {
        self.min.is_valid() && self.max.is_valid() && self.width() > 0 && self.height() > 0
    }
}

/// A grid is stored in square chunks of this many cells a side.
pub(crate) const PATCH: i64 = 16;

pub(crate) type Patch = [[u8; PATCH as usize]; PATCH as usize];

/// A cell's value is below this.
const VALUES: usize = 8;

/// A small value for every cell of the plane, 0 until set. Chunks are copied on write, so a clone
/// costs only what changes afterwards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SavedGrid")]
pub(crate) struct Grid {
    patches: OrdMap<Cell, Arc<Patch>>,
    bounds: Option<Bounds>,
    /// How many cells of the allocated chunks hold each value.
    #[serde(skip)]
    counts: [u64; VALUES],
}

#[derive(Deserialize)]
struct SavedGrid {
    patches: OrdMap<Cell, Arc<Patch>>,
    bounds: Option<Bounds>,
}

impl TryFrom<SavedGrid> for Grid {
    type Error = &'static str;

    fn try_from(SavedGrid { patches, bounds }: SavedGrid) -> Result<Self, Self::Error> {
        if !bounds.is_none_or(Bounds::is_valid) || !patches.keys().all(|key| key.is_valid()) {
            return Err("a grid reaches too far");
        }
        let mut counts = [0; VALUES];
        for (cell, value) in patches.iter().flat_map(|(&key, patch)| cells(corner(key), patch)) {
            if value != 0 && !bounds.is_some_and(|bounds| bounds.contains(cell)) {
                return Err("a cell is outside its grid");
            }
            *counts.get_mut(usize::from(value)).ok_or("a cell's value is too large")? += 1;
        }
        Ok(Self { patches, bounds, counts })
    }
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
        let before = if let Some(patch) = self.patches.get_mut(&key) {
            std::mem::replace(&mut Arc::make_mut(patch)[row][column], value)
        } else {
            let mut patch = Patch::default();
            patch[row][column] = value;
            self.patches.insert(key, Arc::new(patch));
            self.counts[0] += (PATCH * PATCH) as u64;
            0
        };
        self.counts[usize::from(before)] -= 1;
        self.counts[usize::from(value)] += 1;
        before
    }

    /// How many cells hold `value`, which is not 0.
    pub(crate) fn count(&self, value: u8) -> u64 {
        self.counts[usize::from(value)]
    }

    /// The smallest rectangle that holds every cell ever set.
    pub(crate) fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    pub(crate) fn lies_within(&self, area: Bounds) -> bool {
        self.bounds.is_none_or(|bounds| area.contains(bounds.min) && area.contains(bounds.max))
    }

    /// The chunks that touch `area`, each with its top left cell.
    pub(crate) fn patches_in(&self, area: Bounds) -> impl Iterator<Item = (Cell, &Patch)> {
        let (first, last) = (locate(area.min).0, locate(area.max).0);
        self.patches
            .range(first..=last)
            .filter(move |(key, _)| (first.x..=last.x).contains(&key.x))
            .map(|(&key, patch)| (corner(key), &**patch))
    }

    /// The cells of `area` that are not 0.
    pub(crate) fn cells_in(&self, area: Bounds) -> impl Iterator<Item = (Cell, u8)> {
        self.patches_in(area)
            .flat_map(|(corner, patch)| cells(corner, patch))
            .filter(move |&(cell, value)| value != 0 && area.contains(cell))
    }

    pub(crate) fn footprint(&self) -> usize {
        const BOOKKEEPING: usize = 64;
        self.patches.len() * (size_of::<Patch>() + BOOKKEEPING)
    }
}

fn corner(key: Cell) -> Cell {
    Cell::new(key.x * PATCH, key.y * PATCH)
}

fn cells(corner: Cell, patch: &Patch) -> impl Iterator<Item = (Cell, u8)> {
    let cell = move |at| Cell::new(corner.x + at % PATCH, corner.y + at / PATCH);
    (0..).map(cell).zip(patch.as_flattened().iter().copied())
}

/// The key of a cell's chunk, and the cell's row and column in that chunk.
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

    fn reloaded(grid: &Grid) -> Result<Grid, ciborium::value::Error> {
        ciborium::Value::serialized(grid)?.deserialized()
    }

    #[test]
    fn the_counts_follow_every_change_and_come_back_from_a_save() {
        let mut grid = Grid::default();
        for (x, value) in [(0, 1), (-40, 1), (7, 2), (0, 2), (7, 0), (9, 2)] {
            grid.set(Cell::new(x, 0), value);
        }
        assert_eq!([1, 2, 3].map(|value| grid.count(value)), [1, 2, 0]);
        assert_eq!(reloaded(&grid).unwrap(), grid);
    }

    #[test]
    fn a_saved_grid_with_a_cell_outside_its_bounds_is_refused() {
        let mut grid = Grid::default();
        grid.set(Cell::new(1, 0), 1);
        for bounds in [None, Some(Bounds::default())] {
            assert!(reloaded(&Grid { bounds, ..grid.clone() }).is_err());
        }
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
