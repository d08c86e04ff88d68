//! Gives every room a cell of its own on a grid.
//!
//! Rooms go down in the order found, each beside the one that led to it. Where that cell is taken,
//! a row or column is opened up, which keeps every line straight and uncrossed. Slack is taken out
//! at the end. So a new room moves the others only as far as it must.

use rustc_hash::FxHashSet;

use super::heading::{Heading, corridor, slope};
use crate::device::adventure::{Exit, Map, Room};
use crate::device::grid::{Bounds, Cell};

/// How many cells tightening may look at: a few milliseconds' worth, since a frame waits for it.
/// Only a map of over a hundred rooms runs out, and is left with some longer lines.
const TIGHTENING_EFFORT: usize = 200_000;

/// From the last column or row of one island to the first of the next, so that they look unjoined.
const BETWEEN_ISLANDS: i64 = 2;

/// Each room's cell, and the number of its island.
pub(super) fn place(map: &Map) -> (Vec<Cell>, Vec<usize>) {
    let rooms: Vec<&Room> = map.rooms().iter().map(|room| &**room).collect();
    let mut islands: Vec<Island> = Vec::new();
    for index in 0..rooms.len() {
        if !islands.iter_mut().any(|island| island.adopt(index, &rooms)) {
            islands.push(Island {
                members: vec![index],
                cells: vec![Cell::default()],
                ties: vec![],
                tied_ways: vec![vec![]],
            });
        }
    }
    let (mut cells, mut effort) = (vec![Cell::default(); rooms.len()], TIGHTENING_EFFORT);
    let mut numbers = vec![0; rooms.len()];
    let (mut next_free_column, mut undone_row) = (None, None);
    for (number, mut island) in islands.into_iter().enumerate() {
        island.tighten(&mut effort);
        let (first, bounds) = (island.cells[0], bounds_of(&island.cells));
        // Undone rooms to which no exit leads any more come last. They get a row under the rest.
        if island.members[0] >= map.visited() && undone_row.is_none() {
            let above = bounds_of(&cells);
            next_free_column = Some(above.min.x);
            undone_row = Some(above.max.y + BETWEEN_ISLANDS + 1);
        }
        let dx = next_free_column.map_or(-first.x, |column| column - bounds.min.x);
        let dy = undone_row.map_or(-first.y, |row| row - bounds.min.y);
        for (&room, cell) in island.members.iter().zip(&island.cells) {
            (cells[room], numbers[room]) = (Cell::new(cell.x + dx, cell.y + dy), number);
        }
        next_free_column = Some(bounds.max.x + dx + BETWEEN_ISLANDS);
    }
    (cells, numbers)
}

pub(super) fn bounds_of(cells: &[Cell]) -> Bounds {
    let first = Bounds::around(cells.first().copied().unwrap_or_default());
    cells.iter().fold(first, |bounds, &cell| bounds.including(cell))
}

/// Two members of an island that must stay in line.
#[derive(Clone, Copy)]
struct Tie {
    from: usize,
    to: usize,
    heading: Heading,
}

/// Rooms that are joined by exits. Only a leap leads to another island.
struct Island {
    members: Vec<usize>,
    cells: Vec<Cell>,
    ties: Vec<Tie>,
    /// For each member, the ways in which its ties leave it.
    tied_ways: Vec<Vec<Heading>>,
}

impl Island {
    /// Takes in a room if one of the members leads to it.
    fn adopt(&mut self, index: usize, rooms: &[&Room]) -> bool {
        let way_in = |(member, &room): (usize, &usize)| {
            Some((member, rooms[room].exits.iter().find(|exit| exit.to == Some(index))?))
        };
        let Some((parent, exit)) = self.members.iter().enumerate().find_map(way_in) else {
            return false;
        };
        let awkwardness =
            |&heading: &Heading| self.awkwardness(parent, exit, heading, rooms, index);
        let is_free = |&heading: &Heading| !self.is_tied(parent, heading);
        let best = || Heading::all().filter(is_free).min_by_key(awkwardness);
        let Some(heading) = Heading::of(exit).filter(is_free).or_else(best) else { return false };
        if self.is_taken(heading.step(self.cells[parent])) {
            self.open_up(parent, Heading { dy: 0, ..heading });
            self.open_up(parent, Heading { dx: 0, ..heading });
        }
        self.members.push(index);
        self.tied_ways.push(Vec::new());
        self.tie(parent, self.members.len() - 1, heading);
        self.cells.push(heading.step(self.cells[parent]));
        self.close_loops(rooms);
        true
    }

    /// How badly it would read to put the room `child` that way from the member `parent`.
    fn awkwardness(
        &self,
        parent: usize,
        exit: &Exit,
        heading: Heading,
        rooms: &[&Room],
        child: usize,
    ) -> u32 {
        let (from, to) = (rooms[self.members[parent]], rooms[child]);
        let is_way_back = |back: &Exit| back.to == Some(self.members[parent]);
        let arrival = match heading.reverse().exit_of(to) {
            Some(back) if is_way_back(back) => 0,
            // Nobody climbs back up by going east.
            Some(back) if back.to.is_some() || slope(exit).is_some() => 40,
            _ => 10,
        };
        let faults = [
            (heading.exit_of(from).is_some(), 50),
            (heading.is_diagonal(), 12),
            (self.is_taken(heading.step(self.cells[parent])), 5),
            (slope(exit).is_some_and(|dy| dy != heading.dy), 14),
            (!self.is_tied(parent, heading.reverse()), 3),
        ];
        arrival + faults.iter().filter(|fault| fault.0).map(|fault| fault.1).sum::<u32>()
    }

    /// Ties the newest member to the others that its compass exits, or theirs, happen to point at.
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
                && !self.is_tied(old, heading)
                && !self.is_tied(new, heading.reverse())
                && !corridor(self.cells[old], self.cells[new]).any(|cell| self.is_taken(cell))
            {
                self.tie(old, new, heading);
            }
        }
    }

    fn tie(&mut self, from: usize, to: usize, heading: Heading) {
        self.ties.push(Tie { from, to, heading });
        self.tied_ways[from].push(heading);
        self.tied_ways[to].push(heading.reverse());
    }

    fn is_tied(&self, member: usize, heading: Heading) -> bool {
        self.tied_ways[member].contains(&heading)
    }

    fn is_taken(&self, cell: Cell) -> bool {
        let runs_through = |tie: &Tie| {
            let span = Bounds::between(self.cells[tie.from], self.cells[tie.to]);
            !tie.heading.is_diagonal() && span.contains(cell)
        };
        self.cells.contains(&cell) || self.ties.iter().any(runs_through)
    }

    /// Makes an empty row or column next to a member.
    fn open_up(&mut self, member: usize, heading: Heading) {
        let edge = heading.reach(self.cells[member]);
        for cell in self.cells.iter_mut().filter(|cell| heading.reach(**cell) > edge) {
            *cell = heading.step(*cell);
        }
    }

    fn tighten(&mut self, effort: &mut usize) {
        let mut shortened = true;
        while std::mem::take(&mut shortened) {
            for index in 0..self.ties.len() {
                let Tie { from, to, .. } = self.ties[index];
                for toward in Heading::all().filter(|heading| !heading.is_diagonal()) {
                    let mut shorten = |end, other| {
                        *effort > 0
                            && self.has_slack(end, other, toward)
                            && self.pull(end, toward, effort)
                    };
                    while shorten(to, from) || shorten(from, to) {
                        shortened = true;
                    }
                }
            }
        }
    }

    fn has_slack(&self, member: usize, other: usize, toward: Heading) -> bool {
        toward.reach(self.cells[other]) - toward.reach(self.cells[member]) > 1
    }

    /// Moves a member one step, with all that must follow it, if that shortens a tie and nothing
    /// collides. No tie gets longer.
    fn pull(&mut self, member: usize, toward: Heading, effort: &mut usize) -> bool {
        let ends = || self.ties.iter().flat_map(|tie| [(tie.from, tie.to), (tie.to, tie.from)]);
        let mut moves = vec![false; self.cells.len()];
        moves[member] = true;
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (a, b) in ends().chain(ends().rev()) {
                if moves[a] && !moves[b] && !self.has_slack(a, b, toward) {
                    (moves[b], grew) = (true, true);
                }
            }
            *effort = effort.saturating_sub(self.ties.len());
        }
        let moved = |(&cell, &moves): (&Cell, &bool)| if moves { toward.step(cell) } else { cell };
        let cells: Vec<Cell> = self.cells.iter().zip(&moves).map(moved).collect();
        let straight = self.ties.iter().filter(|tie| !tie.heading.is_diagonal());
        let corridors = straight.flat_map(|tie| corridor(cells[tie.from], cells[tie.to]));
        let mut taken = FxHashSet::default();
        let works = moves.contains(&false)
            && cells.iter().copied().chain(corridors).all(|cell| taken.insert(cell));
        *effort = effort.saturating_sub(taken.len());
        if works {
            self.cells = cells;
        }
        works
    }
}
