//! The explored part of the droid's maze.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::device::grid::{Bounds, Cell, Direction, Grid};
use crate::device::{Bus, PICTURE_LIMIT};

pub(crate) const FOG: u8 = 0;
pub(crate) const WALL: u8 = 1;
pub(crate) const FLOOR: u8 = 2;
/// Floor that the oxygen has reached.
pub(crate) const AIR: u8 = 3;

/// This keeps a search of the whole maze to a few hundredths of a second.
pub(super) const MAX_FLOOR: u64 = 100_000;
/// The work charged for each cell that a search or the oxygen visits, in instructions.
const WORK_PER_CELL: u64 = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Grid", into = "Grid")]
pub(crate) struct Maze {
    pub(crate) cells: Grid,
    /// The number of edges between floor and fog. The maze is fully explored when it is 0.
    frontier_edges: u64,
}

impl Default for Maze {
    fn default() -> Self {
        let mut cells = Grid::default();
        cells.set(Cell::default(), FLOOR);
        Self { cells, frontier_edges: 4 }
    }
}

impl TryFrom<Grid> for Maze {
    type Error = &'static str;

    fn try_from(cells: Grid) -> Result<Self, Self::Error> {
        let mut map = Self { cells, frontier_edges: 0 };
        let bounds = map.bounds();
        if !fits(bounds) || !bounds.contains(Cell::default()) || map.floor() > MAX_FLOOR {
            return Err("the maze is past its limits");
        }
        let open = map.cells.cells_in(bounds).filter(|&(cell, _)| map.is_open(cell));
        map.frontier_edges = open.map(|(cell, _)| map.foggy_sides(cell)).sum();
        Ok(map)
    }
}

impl From<Maze> for Grid {
    fn from(map: Maze) -> Self {
        map.cells
    }
}

impl Maze {
    /// How many cells are known to be open.
    pub(crate) fn floor(&self) -> u64 {
        self.cells.count(FLOOR) + self.cells.count(AIR)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.cells.bounds().unwrap_or_default()
    }

    pub(crate) fn is_open(&self, cell: Cell) -> bool {
        matches!(self.cells.get(cell), FLOOR | AIR)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.frontier_edges == 0
    }

    pub(super) fn open_sides(&self, cell: Cell) -> u64 {
        Direction::ALL.iter().filter(|&&way| self.is_open(cell.step(way))).count() as u64
    }

    fn foggy_sides(&self, cell: Cell) -> u64 {
        Direction::ALL.iter().filter(|&&way| self.cells.get(cell.step(way)) == FOG).count() as u64
    }

    /// Records what is at `cell`. Returns whether the cell was unknown.
    pub(super) fn learn(&mut self, cell: Cell, open: bool) -> Result<bool, String> {
        if self.cells.get(cell) != FOG {
            return if self.is_open(cell) == open {
                Ok(false)
            } else {
                Err(format!(
                    "the maze changed: {}, {} has been both wall and floor",
                    cell.x, cell.y
                ))
            };
        } else if !fits(self.bounds().including(cell)) {
            return Err(format!(
                "the maze passed its limit of {PICTURE_LIMIT} by {PICTURE_LIMIT} cells"
            ));
        } else if open && self.floor() >= MAX_FLOOR {
            return Err(format!("the maze passed its limit of {MAX_FLOOR} cells of floor"));
        }
        self.cells.set(cell, if open { FLOOR } else { WALL });
        self.frontier_edges = self.frontier_edges.saturating_sub(self.open_sides(cell));
        if open {
            self.frontier_edges += self.foggy_sides(cell);
        }
        Ok(true)
    }

    /// Breadth-first search over known floor to the nearest wanted cell, which may be in the fog.
    /// `ahead` is tried last, so that the droid probes both side walls before it moves on.
    pub(super) fn search(
        &self,
        from: Cell,
        ahead: Direction,
        is_wanted: impl Fn(Cell) -> bool,
        bus: &mut Bus,
    ) -> Option<Vec<Direction>> {
        let mut came = FxHashMap::from_iter([(from, ahead)]);
        let mut queue = VecDeque::from([from]);
        let mut cell = loop {
            let cell = queue.pop_front()?;
            bus.add_work(WORK_PER_CELL);
            if is_wanted(cell) {
                break cell;
            } else if self.is_open(cell) {
                for way in [ahead.reverse(), ahead.left(), ahead.right(), ahead] {
                    if let Entry::Vacant(entry) = came.entry(cell.step(way)) {
                        entry.insert(way);
                        queue.push_back(cell.step(way));
                    }
                }
            }
        };
        let mut moves = Vec::new();
        while cell != from {
            moves.push(came[&cell]);
            cell = cell.step(came[&cell].reverse());
        }
        moves.reverse();
        Some(moves)
    }

    /// Lets the oxygen spread from `front` for a minute. Returns the new front.
    pub(super) fn spread(&mut self, front: &[Cell], bus: &mut Bus) -> Vec<Cell> {
        bus.add_work(WORK_PER_CELL * front.len() as u64);
        let mut reached = Vec::new();
        for cell in front.iter().flat_map(|cell| Direction::ALL.map(|way| cell.step(way))) {
            if self.cells.get(cell) == FLOOR {
                self.cells.set(cell, AIR);
                reached.push(cell);
            }
        }
        reached
    }
}

fn fits(bounds: Bounds) -> bool {
    bounds.width().max(bounds.height()) <= PICTURE_LIMIT
}
