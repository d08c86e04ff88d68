//! Turns exits into lines between placed rooms. No two lines cross or share a stretch: an exit
//! that would need to gets a stub with the number of the room that it leads to.
//!
//! Lines run on a grid of half steps, on which rooms stand at the even nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::heading::{Heading, corridor, slope, undoes};
use crate::device::adventure::{Exit, Map, Room};
use crate::device::grid::Cell;

/// A detour that costs more is harder to follow than a number. A half step costs 1.
const DEAREST_DETOUR: u32 = 14;
const BEND: u32 = 1;

#[derive(Debug)]
pub(super) struct Link {
    /// From the middle of one room to the middle of another.
    pub(super) nodes: Vec<Cell>,
    /// The later of the two on the map.
    pub(super) newer_room: usize,
    pub(super) two_way: bool,
    /// The exit's name, unless the line's direction says it.
    pub(super) label: Option<String>,
    pub(super) deadly: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lead {
    Unexplored,
    Deadly,
    To(usize),
    LeapTo(usize),
}

#[derive(Debug)]
pub(super) struct Stub {
    pub(super) room: usize,
    pub(super) heading: Heading,
    pub(super) lead: Lead,
    /// The exit's name, unless the stub's direction says it.
    pub(super) label: Option<String>,
    /// A line or another stub is in its way.
    pub(super) crowded: bool,
}

pub(super) fn node_of(cell: Cell) -> Cell {
    Cell::new(2 * cell.x, 2 * cell.y)
}

pub(super) fn wire(map: &Map, cells: &[Cell]) -> (Vec<Link>, Vec<Stub>) {
    let nodes: Vec<Cell> = cells.iter().copied().map(node_of).collect();
    let rooms: Vec<&Room> = map.rooms().iter().map(|room| &**room).collect();
    let mut wiring = Wiring {
        pending: rooms.iter().map(|room| room.exits.iter().collect()).collect(),
        used: nodes.iter().copied().collect(),
        reserved: FxHashSet::default(),
        links: Vec::new(),
        nodes,
        rooms,
    };
    wiring.draw_each(Wiring::true_line);
    wiring.draw_each(Wiring::line_of_discovery);
    wiring.reserve_ports();
    wiring.draw_each(Wiring::detour);
    wiring.draw_each(Wiring::any_line);
    let stubs = wiring.stubs();
    (wiring.links, stubs)
}

struct Wiring<'a> {
    rooms: Vec<&'a Room>,
    nodes: Vec<Cell>,
    /// Each room's exits that no line shows yet.
    pending: Vec<Vec<&'a Exit>>,
    used: FxHashSet<Cell>,
    /// The nodes at which pending compass exits leave their rooms.
    reserved: FxHashSet<Cell>,
    links: Vec<Link>,
}

/// The nodes between two rooms, and the far room's exit that the line also stands for.
type Course<'a> = (Vec<Cell>, Option<&'a Exit>);

impl<'a> Wiring<'a> {
    fn draw_each(&mut self, course: fn(&Self, usize, &Exit, usize) -> Option<Course<'a>>) {
        for from in 0..self.rooms.len() {
            for exit in self.pending[from].clone() {
                let Some(to) = exit.to.filter(|&to| to != from) else { continue };
                let Some((between, back)) = course(self, from, exit, to) else { continue };
                let leaves = Heading::between(self.nodes[from], between[0]);
                self.used.extend(&between);
                self.pending[from].retain(|other| other.name != exit.name);
                self.pending[to].retain(|&other| Some(other) != back);
                self.links.push(Link {
                    nodes: [&[self.nodes[from]], &between[..], &[self.nodes[to]]].concat(),
                    newer_room: from.max(to),
                    two_way: back.is_some_and(|back| back.to == Some(from)),
                    label: (Heading::of(exit) != leaves).then(|| exit.name.clone()),
                    deadly: self.rooms[from].is_deadly(&exit.name)
                        || back.is_some_and(|back| self.rooms[to].is_deadly(&back.name)),
                });
            }
        }
    }

    /// A straight line that agrees with the compass at both ends.
    fn true_line(&self, from: usize, exit: &Exit, to: usize) -> Option<Course<'a>> {
        let (between, back) = self.any_line(from, exit, to)?;
        let heading = Heading::between(self.nodes[from], between[0])?;
        let leaves_rightly = Heading::of(exit) == Some(heading)
            || Heading::of(exit).is_none() && heading.exit_of(self.rooms[from]).is_none();
        let facing = heading.reverse().exit_of(self.rooms[to]);
        (leaves_rightly && facing.is_none_or(|_| facing == back)).then_some((between, back))
    }

    /// The exit by which a room was found gets its line before any detour can cut it off.
    fn line_of_discovery(&self, from: usize, exit: &Exit, to: usize) -> Option<Course<'a>> {
        let leads_there = |room: &&Room| room.exits.iter().any(|exit| exit.to == Some(to));
        let is_first = from < to && !self.rooms[..from].iter().any(leads_there);
        self.any_line(from, exit, to).filter(|_| is_first)
    }

    fn any_line(&self, from: usize, exit: &Exit, to: usize) -> Option<Course<'a>> {
        let halve = |node: Cell| Cell::new(node.x / 2, node.y / 2);
        let (start, end) = (self.nodes[from], self.nodes[to]);
        let heading = Heading::between(halve(start), halve(end))?;
        let between: Vec<Cell> = if heading.is_diagonal() {
            vec![heading.step(start)]
        } else {
            corridor(start, end).collect()
        };
        let faces = |back: &Exit| Heading::of(back) == Some(heading.reverse());
        let walked =
            self.ways_back(from, to).find(|back| faces(back) || Heading::of(back).is_none());
        // An untried exit that looks like the line's other end needs no stub: the arrow says enough.
        let untried = self.pending[to].iter().copied().find(|back| {
            back.to.is_none()
                && !self.rooms[to].is_deadly(&back.name)
                && (faces(back) || Heading::of(exit).is_none() && undoes(back, exit))
        });
        let is_clear = between.iter().all(|node| !self.used.contains(node));
        is_clear.then_some((between, walked.or(untried)))
    }

    fn ways_back(&self, from: usize, to: usize) -> impl Iterator<Item = &'a Exit> {
        self.pending[to].iter().copied().filter(move |back| back.to == Some(from))
    }

    fn reserve_ports(&mut self) {
        for (exits, &node) in self.pending.iter().zip(&self.nodes) {
            let headings = exits.iter().filter_map(|exit| Heading::of(exit));
            self.reserved.extend(headings.map(|heading| heading.step(node)));
        }
    }

    fn is_free(&self, node: Cell) -> bool {
        !self.used.contains(&node) && !self.reserved.contains(&node)
    }

    /// The nodes beside a room at which a line for `exit` may end.
    fn ports(&self, room: usize, exit: Option<&Exit>) -> Vec<(Cell, Heading)> {
        let named = exit.and_then(Heading::of);
        let is_usable = |&(node, heading): &(Cell, Heading)| match named {
            // A neighbour's exit that faces this one needs the same node for its stub.
            Some(named) => {
                named == heading && !self.used.contains(&node) && !self.is_faced(node, heading)
            }
            // The room's number stands on its top left corner.
            None => self.is_free(node) && (heading.dx, heading.dy) != (-1, -1),
        };
        Heading::all()
            .map(|heading| (heading.step(self.nodes[room]), heading))
            .filter(is_usable)
            .collect()
    }

    fn is_faced(&self, port: Cell, heading: Heading) -> bool {
        let neighbour = self.nodes.iter().position(|&node| node == heading.step(port));
        neighbour.is_some_and(|room| {
            self.pending[room].iter().any(|exit| Heading::of(exit) == Some(heading.reverse()))
        })
    }

    /// The cheapest way round, by Dijkstra's method.
    fn detour(&self, from: usize, exit: &Exit, to: usize) -> Option<Course<'a>> {
        let (start, end) = (self.nodes[from], self.nodes[to]);
        let distance = |node: Cell| (node.x.abs_diff(end.x) + node.y.abs_diff(end.y)) as u32;
        let back = self.ways_back(from, to).next();
        let goals = self.ports(to, back);
        let mut queue: BinaryHeap<_> = (self.ports(from, Some(exit)).into_iter())
            .map(|port| Reverse((2 * u32::from(port.1.is_diagonal()), port, None)))
            .collect();
        let mut came_from = FxHashMap::default();
        while let Some(Reverse((cost, state @ (node, heading), previous))) = queue.pop() {
            if cost + distance(node) > DEAREST_DETOUR || came_from.contains_key(&state) {
                continue;
            }
            came_from.insert(state, previous);
            if goals.iter().any(|goal| goal.0 == node) {
                let states = std::iter::successors(Some(state), |state| came_from[state]);
                let mut between: Vec<Cell> = states.map(|(node, _)| node).collect();
                between.reverse();
                return Some((between, back));
            }
            for turn in
                Heading::all().filter(|turn| !turn.is_diagonal() && *turn != heading.reverse())
            {
                let next = turn.step(node);
                if next != start && (self.is_free(next) || goals.iter().any(|goal| goal.0 == next))
                {
                    let cost = cost + 1 + if turn == heading { 0 } else { BEND };
                    queue.push(Reverse((cost, (next, turn), Some(state))));
                }
            }
        }
        None
    }

    /// Whatever has no line, for as long as the room has a side or corner to spare.
    fn stubs(&self) -> Vec<Stub> {
        let mut stubs = Vec::new();
        for (index, (room, pending)) in self.rooms.iter().zip(&self.pending).enumerate() {
            let lead = |exit: &Exit| match exit.to {
                _ if room.is_deadly(&exit.name) => Lead::Deadly,
                Some(to) => Lead::To(to),
                None => Lead::Unexplored,
            };
            let exits = pending.iter().map(|&exit| (exit, lead(exit)));
            let leaps = room.leaps.iter().filter_map(|leap| Some((leap, Lead::LeapTo(leap.to?))));
            let mut spare: Vec<Heading> =
                Heading::all().filter(|heading| heading.exit_of(room).is_none()).collect();
            for (exit, lead) in exits.chain(leaps) {
                let clutter = |heading: &Heading| {
                    let port = heading.step(self.nodes[index]);
                    let faces_room =
                        !heading.is_diagonal() && self.used.contains(&heading.step(port));
                    (
                        !self.is_free(port),
                        faces_room,
                        slope(exit).is_some_and(|dy| dy != heading.dy),
                    )
                };
                let chosen =
                    Heading::of(exit).or_else(|| spare.iter().copied().min_by_key(clutter));
                spare.retain(|&heading| Some(heading) != chosen);
                stubs.extend(chosen.map(|heading| {
                    Stub {
                        room: index,
                        heading,
                        lead,
                        label: (Heading::of(exit).is_none() && !matches!(lead, Lead::LeapTo(_)))
                            .then(|| exit.name.clone()),
                        crowded: false,
                    }
                }));
            }
        }
        let port = |stub: &Stub| stub.heading.step(self.nodes[stub.room]);
        let mut seen = FxHashSet::default();
        let shared: FxHashSet<Cell> =
            stubs.iter().map(port).filter(|&node| !seen.insert(node)).collect();
        for stub in &mut stubs {
            stub.crowded = shared.contains(&port(stub)) || self.used.contains(&port(stub));
        }
        stubs
    }
}
