//! The layout of a map: where its rooms and lines go.

use std::cell::RefCell;
use std::rc::Rc;

use super::captions::{Caption, captions};
use super::placing::{bounds_of, place};
use super::wiring::{Link, Stub, node_of, route};
use crate::device::adventure::Map;
use crate::device::grid::Cell;
use crate::scene::paint::{Point, Rect, point, rect};

/// The distance between rows. Lengths are in columns, which are 1 apart.
const ROW_PITCH: f32 = 0.7;
/// The space for the stubs and lines around the outermost rooms.
const MARGIN: f32 = 0.62;

pub(super) struct Chart {
    pub(super) cells: Vec<Cell>,
    /// For each room, the number of its connected component.
    components: Vec<usize>,
    pub(super) links: Vec<Link>,
    pub(super) stubs: Vec<Stub>,
    /// For each room whose name others share, a number for that name.
    pub(super) name_groups: Vec<Option<usize>>,
    pub(super) captions: Vec<Option<Caption>>,
}

impl Chart {
    /// The last layout is cached, so that it is computed again only when a room changes.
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
        let (cells, components) = place(map);
        let (links, stubs) = route(map, &cells);
        let names: Vec<&str> = map.rooms().iter().map(|room| &*room.name).collect();
        let mut shared: Vec<&str> = Vec::new();
        for (index, name) in names.iter().enumerate() {
            if names[..index].contains(name) && !shared.contains(name) {
                shared.push(name);
            }
        }
        let name_groups =
            names.iter().map(|name| shared.iter().position(|other| other == name)).collect();
        Self { cells, components, links, stubs, name_groups, captions: captions(map) }
    }

    pub(super) fn centre(&self, room: usize) -> Point {
        position(node_of(self.cells[room]))
    }

    pub(super) fn component_of(&self, room: usize) -> Vec<usize> {
        (0..self.cells.len())
            .filter(|&other| self.components[other] == self.components[room])
            .collect()
    }

    pub(super) fn extent(&self) -> Rect {
        extent_around(&self.cells)
    }

    pub(super) fn extent_of(&self, rooms: &[usize]) -> Rect {
        extent_around(&rooms.iter().map(|&room| self.cells[room]).collect::<Vec<_>>())
    }
}

fn extent_around(cells: &[Cell]) -> Rect {
    let bounds = bounds_of(cells);
    let (min, max) = (position(node_of(bounds.min)), position(node_of(bounds.max)));
    rect(min.x, min.y, max.x - min.x, max.y - min.y).pad(-MARGIN, -MARGIN * ROW_PITCH)
}

pub(super) fn position(node: Cell) -> Point {
    point(node.x as f32, node.y as f32 * ROW_PITCH) * 0.5
}
