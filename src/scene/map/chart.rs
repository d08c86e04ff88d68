//! A map with its geometry worked out.

use std::cell::RefCell;
use std::rc::Rc;

use super::captions::{Caption, captions};
use super::placing::{bounds_of, place};
use super::wiring::{Link, Stub, node_of, wire};
use crate::device::adventure::Map;
use crate::device::grid::Cell;
use crate::scene::paint::{Point, Rect, point, rect};

/// Lengths are in columns, which are 1 apart.
const BETWEEN_ROWS: f32 = 0.7;
/// Room for the stubs and lines round the outermost rooms.
const MARGIN: f32 = 0.62;

pub(super) struct Chart {
    pub(super) cells: Vec<Cell>,
    /// For each room, a number that it shares with those that exits join it to.
    islands: Vec<usize>,
    pub(super) links: Vec<Link>,
    pub(super) stubs: Vec<Stub>,
    /// For each room whose name others share, a number for that name.
    pub(super) districts: Vec<Option<usize>>,
    pub(super) captions: Vec<Option<Caption>>,
}

impl Chart {
    /// The last answer is kept, so that a frame in which no room changed lays nothing out.
    pub(super) fn of(map: &Map) -> Rc<Self> {
        thread_local! {
            static LAST: RefCell<Option<(Map, Rc<Chart>)>> = const { RefCell::new(None) };
        }
        LAST.with_borrow_mut(|last| {
            last.take_if(|(known, _)| {
                known.rooms() != map.rooms() || known.visited() != map.visited()
            });
            Rc::clone(&last.get_or_insert_with(|| (map.clone(), Rc::new(Self::new(map)))).1)
        })
    }

    fn new(map: &Map) -> Self {
        let (cells, islands) = place(map);
        let (links, stubs) = wire(map, &cells);
        let names: Vec<&str> = map.rooms().iter().map(|room| &*room.name).collect();
        let mut shared: Vec<&str> = Vec::new();
        for (index, name) in names.iter().enumerate() {
            if names[..index].contains(name) && !shared.contains(name) {
                shared.push(name);
            }
        }
        let districts =
            names.iter().map(|name| shared.iter().position(|other| other == name)).collect();
        Self { cells, islands, links, stubs, districts, captions: captions(map) }
    }

    pub(super) fn centre(&self, room: usize) -> Point {
        position(node_of(self.cells[room]))
    }

    pub(super) fn island_of(&self, room: usize) -> Vec<usize> {
        (0..self.cells.len()).filter(|&other| self.islands[other] == self.islands[room]).collect()
    }

    pub(super) fn extent(&self) -> Rect {
        extent_round(&self.cells)
    }

    pub(super) fn extent_of(&self, rooms: &[usize]) -> Rect {
        extent_round(&rooms.iter().map(|&room| self.cells[room]).collect::<Vec<_>>())
    }
}

fn extent_round(cells: &[Cell]) -> Rect {
    let bounds = bounds_of(cells);
    let (min, max) = (position(node_of(bounds.min)), position(node_of(bounds.max)));
    rect(min.x, min.y, max.x - min.x, max.y - min.y).pad(-MARGIN, -MARGIN * BETWEEN_ROWS)
}

pub(super) fn position(node: Cell) -> Point {
    point(node.x as f32, node.y as f32 * BETWEEN_ROWS) * 0.5
}
