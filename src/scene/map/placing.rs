//! Gives every room a cell of its own on a grid.
//!
//! Rooms are placed in the order found, each beside the one that led to it. If that cell is taken,
//! a row or column is inserted, which keeps every line straight and uncrossed. The layout is
//! compacted at the end, so a new room moves the others only as far as it must.

use rustc_hash::FxHashSet;

use super::heading::{Heading, cells_between, slope};
use crate::device::adventure::{Map, Room, RoomExit};
use crate::device::grid::{Bounds, Cell};

/// How many cells compaction may visit. That is a few milliseconds, since a frame waits for it.
/// Only a map of over a hundred rooms runs out, and is left with some longer lines.
const COMPACTION_BUDGET: usize = 200_000;

/// The distance between two connected components, in cells.
const COMPONENT_GAP: i64 = 2;

/// Returns each room's cell, and the number of its connected component.
pub(super) fn place(map: &Map) -> (Vec<Cell>, Vec<usize>) {
    let rooms: Vec<&Room> = map.rooms().iter().map(|room| &**room).collect();
    let mut components: Vec<Component> = Vec::new();
    for index in 0..rooms.len() {
        if !components.iter_mut().any(|component| component.try_add(index, &rooms)) {
            components.push(Component {
                members: vec![index],
                cells: vec![Cell::default()],
                constraints: vec![],
                constrained: vec![vec![]],
            });
        }
    }
    let (mut cells, mut budget) = (vec![Cell::default(); rooms.len()], COMPACTION_BUDGET);
    let mut numbers = vec![0; rooms.len()];
    let (mut next_free_column, mut undone_row) = (None, None);
    for (number, mut component) in components.into_iter().enumerate() {
        component.compact(&mut budget);
        let (first, bounds) = (component.cells[0], bounds_of(&component.cells));
        // Undone rooms to which no exit leads any more come last. They get a row under the rest.
        if component.members[0] >= map.visited() && undone_row.is_none() {
            let above = bounds_of(&cells);
            next_free_column = Some(above.min.x);
            undone_row = Some(above.max.y + COMPONENT_GAP + 1);
        }
        let dx = next_free_column.map_or(-first.x, |column| column - bounds.min.x);
        let dy = undone_row.map_or(-first.y, |row| row - bounds.min.y);
        for (&room, cell) in component.members.iter().zip(&component.cells) {
            (cells[room], numbers[room]) = (Cell::new(cell.x + dx, cell.y + dy), number);
        }
        next_free_column = Some(bounds.max.x + dx + COMPONENT_GAP);
    }
    (cells, numbers)
}

pub(super) fn bounds_of(cells: &[Cell]) -> Bounds {
    let first = Bounds::around(cells.first().copied().unwrap_or_default());
    cells.iter().fold(first, |bounds, &cell| bounds.including(cell))
}

/// Two members of a component that must stay in line with each other.
#[derive(Clone, Copy)]
struct Constraint {
    from: usize,
    to: usize,
    heading: Heading,
}

/// A connected component: rooms that are joined by exits. Only a leap leads to another.
struct Component {
    members: Vec<usize>,
    cells: Vec<Cell>,
    constraints: Vec<Constraint>,
    /// For each member, the directions in which it has a constraint.
    constrained: Vec<Vec<Heading>>,
}

impl Component {
    /// Adds a room if one of the members leads to it. Returns whether it was added.
    fn try_add(&mut self, index: usize, rooms: &[&Room]) -> bool {
        let way_in = |(member, &room): (usize, &usize)| {
            Some((member, rooms[room].exits.iter().find(|exit| exit.to == Some(index))?))
        };
        let Some((parent, exit)) = self.members.iter().enumerate().find_map(way_in) else {
            return false;
        };
        let placement_cost =
            |&heading: &Heading| self.placement_cost(parent, exit, heading, rooms, index);
        let is_free = |&heading: &Heading| !self.is_constrained(parent, heading);
        let best = || Heading::all().filter(is_free).min_by_key(placement_cost);
        let Some(heading) = Heading::of(exit).filter(is_free).or_else(best) else { return false };
        if self.is_taken(heading.step(self.cells[parent])) {
            self.insert_gap(parent, Heading { dy: 0, ..heading });
            self.insert_gap(parent, Heading { dx: 0, ..heading });
        }
        self.members.push(index);
        self.constrained.push(Vec::new());
        self.constrain(parent, self.members.len() - 1, heading);
        self.cells.push(heading.step(self.cells[parent]));
        self.close_loops(rooms);
        true
    }

    /// The cost of putting the room `child` in that direction from the member `parent`.
    fn placement_cost(
        &self,
        parent: usize,
        exit: &RoomExit,
        heading: Heading,
        rooms: &[&Room],
        child: usize,
    ) -> u32 {
        let (from, to) = (rooms[self.members[parent]], rooms[child]);
        let is_way_back = |back: &RoomExit| back.to == Some(self.members[parent]);
        let arrival = match heading.reverse().exit_of(to) {
            Some(back) if is_way_back(back) => 0,
            // An untried compass exit cannot be the way back from a climb.
            Some(back) if back.to.is_some() || slope(exit).is_some() => 40,
            _ => 10,
        };
        let penalties = [
            (heading.exit_of(from).is_some(), 50),
            (heading.is_diagonal(), 12),
            (self.is_taken(heading.step(self.cells[parent])), 5),
            (slope(exit).is_some_and(|dy| dy != heading.dy), 14),
            (!self.is_constrained(parent, heading.reverse()), 3),
        ];
        arrival + penalties.iter().filter(|penalty| penalty.0).map(|penalty| penalty.1).sum::<u32>()
    }

    /// Adds a constraint between the newest member and each other one that a compass exit joins it
    /// to, if they are already in line.
    fn close_loops(&mut self, rooms: &[&Room]) {
        let new = self.members.len() - 1;
        for old in 0..new {
            let Some(heading) = Heading::between(self.cells[old], self.cells[new]) else {
                continue;
            };
            let leads = |from: usize, heading: Heading, to: usize| {
                let exit = heading.exit_of(rooms[self.members[from]]);
                exit.is_some_and(|exit| exit.to == Some(self.members[to]))
            };
            if (leads(old, heading, new) || leads(new, heading.reverse(), old))
                && !self.is_constrained(old, heading)
                && !self.is_constrained(new, heading.reverse())
                && !cells_between(self.cells[old], self.cells[new]).any(|cell| self.is_taken(cell))
            {
                self.constrain(old, new, heading);
            }
        }
    }

    fn constrain(&mut self, from: usize, to: usize, heading: Heading) {
        self.constraints.push(Constraint { from, to, heading });
        self.constrained[from].push(heading);
        self.constrained[to].push(heading.reverse());
    }

    fn is_constrained(&self, member: usize, heading: Heading) -> bool {
        self.constrained[member].contains(&heading)
    }

    fn is_taken(&self, cell: Cell) -> bool {
        let runs_through = |constraint: &Constraint| {
            let span = Bounds::between(self.cells[constraint.from], self.cells[constraint.to]);
            !constraint.heading.is_diagonal() && span.contains(cell)
        };
        self.cells.contains(&cell) || self.constraints.iter().any(runs_through)
    }

    /// Inserts an empty row or column next to a member.
    fn insert_gap(&mut self, member: usize, heading: Heading) {
        let edge = heading.project(self.cells[member]);
        for cell in self.cells.iter_mut().filter(|cell| heading.project(**cell) > edge) {
            *cell = heading.step(*cell);
        }
    }

    fn compact(&mut self, budget: &mut usize) {
        let mut shortened = true;
        while std::mem::take(&mut shortened) {
            for index in 0..self.constraints.len() {
                let Constraint { from, to, .. } = self.constraints[index];
                for toward in Heading::all().filter(|heading| !heading.is_diagonal()) {
                    let mut shorten = |end, other| {
                        *budget > 0
                            && self.has_slack(end, other, toward)
                            && self.try_shift(end, toward, budget)
                    };
                    while shorten(to, from) || shorten(from, to) {
                        shortened = true;
                    }
                }
            }
        }
    }

    fn has_slack(&self, member: usize, other: usize, toward: Heading) -> bool {
        toward.project(self.cells[other]) - toward.project(self.cells[member]) > 1
    }

    /// Moves a member one step, with all that must follow it, if nothing then collides. No line
    /// gets longer. Returns whether it moved.
    fn try_shift(&mut self, member: usize, toward: Heading, budget: &mut usize) -> bool {
        let ends = || {
            self.constraints.iter().flat_map(|constraint| {
                [(constraint.from, constraint.to), (constraint.to, constraint.from)]
            })
        };
        let mut moves = vec![false; self.cells.len()];
        moves[member] = true;
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (a, b) in ends().chain(ends().rev()) {
                if moves[a] && !moves[b] && !self.has_slack(a, b, toward) {
                    (moves[b], grew) = (true, true);
                }
            }
            *budget = budget.saturating_sub(self.constraints.len());
        }
        let moved = |(&cell, &moves): (&Cell, &bool)| if moves { toward.step(cell) } else { cell };
        let cells: Vec<Cell> = self.cells.iter().zip(&moves).map(moved).collect();
        let straight =
            self.constraints.iter().filter(|constraint| !constraint.heading.is_diagonal());
        let line_cells = straight
            .flat_map(|constraint| cells_between(cells[constraint.from], cells[constraint.to]));
        let mut taken = FxHashSet::default();
        let works = moves.contains(&false)
            && cells.iter().copied().chain(line_cells).all(|cell| taken.insert(cell));
        *budget = budget.saturating_sub(taken.len());
        if works {
            self.cells = cells;
        }
        works
    }
}
