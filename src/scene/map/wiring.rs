//! Routes exits as lines between placed rooms. No two lines cross or overlap. An exit that cannot
//! be routed gets a stub: a short line labelled with the number of the room that it leads to.
//!
//! Lines run on a grid of half steps, on which rooms are at the even nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::heading::{Heading, cells_between, slope};
use crate::device::adventure::{Map, Room, RoomExit};
use crate::device::grid::Cell;

/// A detour that costs more is harder to follow than a number. A half step costs 1.
const MAX_DETOUR_COST: u32 = 14;
const BEND_COST: u32 = 1;

#[derive(Debug)]
pub(super) struct Link {
    /// The line's corners, from the middle of one room to the middle of another.
    pub(super) nodes: Vec<Cell>,
    /// The room whose exit the label names.
    pub(super) from: usize,
    /// The higher of the two rooms' indices.
    pub(super) newer_room: usize,
    pub(super) two_way: bool,
    /// The exit's name, unless the line's direction says it.
    pub(super) label: Option<String>,
    pub(super) deadly: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StubTarget {
    Unexplored,
    Deadly,
    To(usize),
    LeapTo(usize),
}

#[derive(Debug)]
pub(super) struct Stub {
    pub(super) room: usize,
    pub(super) heading: Heading,
    pub(super) target: StubTarget,
    /// The exit's name, unless the stub's direction says it.
    pub(super) label: Option<String>,
    /// A line or another stub uses the same node, so this one is drawn to one side.
    pub(super) crowded: bool,
}

pub(super) fn node_of(cell: Cell) -> Cell {
    Cell::new(2 * cell.x, 2 * cell.y)
}

pub(super) fn route(map: &Map, cells: &[Cell]) -> (Vec<Link>, Vec<Stub>) {
    let nodes: Vec<Cell> = cells.iter().copied().map(node_of).collect();
    let rooms: Vec<&Room> = map.rooms().iter().map(|room| &**room).collect();
    let mut router = Router {
        pending: rooms.iter().map(|room| room.exits.iter().collect()).collect(),
        used: nodes.iter().copied().collect(),
        reserved: FxHashSet::default(),
        links: Vec::new(),
        nodes,
        rooms,
    };
    router.route_each(Router::compass_line);
    router.route_each(Router::first_entry_line);
    router.reserve_ports();
    router.route_each(Router::detour);
    router.route_each(Router::any_line);
    let stubs = router.stubs();
    (router.links, stubs)
}

struct Router<'a> {
    rooms: Vec<&'a Room>,
    nodes: Vec<Cell>,
    /// Each room's exits that no line shows yet.
    pending: Vec<Vec<&'a RoomExit>>,
    used: FxHashSet<Cell>,
    /// The nodes at which pending compass exits leave their rooms.
    reserved: FxHashSet<Cell>,
    links: Vec<Link>,
}

/// The nodes between two rooms, and the far room's exit that the line also stands for.
type Route<'a> = (Vec<Cell>, Option<&'a RoomExit>);

impl<'a> Router<'a> {
    fn route_each(&mut self, find_route: fn(&Self, usize, &RoomExit, usize) -> Option<Route<'a>>) {
        for from in 0..self.rooms.len() {
            for exit in self.pending[from].clone() {
                let Some(to) = exit.to.filter(|&to| to != from) else { continue };
                let Some((between, back)) = find_route(self, from, exit, to) else { continue };
                let leaves = Heading::between(self.nodes[from], between[0]);
                self.used.extend(&between);
                self.pending[from].retain(|other| other.name != exit.name);
                self.pending[to].retain(|&other| Some(other) != back);
                self.links.push(Link {
                    nodes: [&[self.nodes[from]], &between[..], &[self.nodes[to]]].concat(),
                    from,
                    newer_room: from.max(to),
                    two_way: back.is_some(),
                    label: (Heading::of(exit) != leaves).then(|| exit.name.clone()),
                    deadly: self.rooms[from].is_deadly(&exit.name)
                        || back.is_some_and(|back| self.rooms[to].is_deadly(&back.name)),
                });
            }
        }
    }

    /// A straight line that agrees with the compass at both ends.
    fn compass_line(&self, from: usize, exit: &RoomExit, to: usize) -> Option<Route<'a>> {
        let (between, back) = self.any_line(from, exit, to)?;
        let heading = Heading::between(self.nodes[from], between[0])?;
        let leaves_rightly = Heading::of(exit) == Some(heading)
            || Heading::of(exit).is_none() && heading.exit_of(self.rooms[from]).is_none();
        let facing = heading.reverse().exit_of(self.rooms[to]);
        let is_way_back = |exit: &RoomExit| Some(exit) == back || exit.to.is_none();
        (leaves_rightly && facing.is_none_or(is_way_back)).then_some((between, back))
    }

    /// The exit by which a room was found gets its line before any detour can cut it off.
    fn first_entry_line(&self, from: usize, exit: &RoomExit, to: usize) -> Option<Route<'a>> {
        let leads_there = |room: &&Room| room.exits.iter().any(|exit| exit.to == Some(to));
        let is_first = from < to && !self.rooms[..from].iter().any(leads_there);
        self.any_line(from, exit, to).filter(|_| is_first)
    }

    fn any_line(&self, from: usize, _: &RoomExit, to: usize) -> Option<Route<'a>> {
        let halve = |node: Cell| Cell::new(node.x / 2, node.y / 2);
        let (start, end) = (self.nodes[from], self.nodes[to]);
        let heading = Heading::between(halve(start), halve(end))?;
        let between: Vec<Cell> = if heading.is_diagonal() {
            vec![heading.step(start)]
        } else {
            cells_between(start, end).collect()
        };
        let faces = |back: &RoomExit| Heading::of(back) == Some(heading.reverse());
        let walked =
            self.ways_back(from, to).find(|back| faces(back) || Heading::of(back).is_none());
        let is_clear = between.iter().all(|node| !self.used.contains(node));
        is_clear.then_some((between, walked))
    }

    fn ways_back(&self, from: usize, to: usize) -> impl Iterator<Item = &'a RoomExit> {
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
    fn ports(&self, room: usize, exit: Option<&RoomExit>) -> Vec<(Cell, Heading)> {
        let named = exit.and_then(Heading::of);
        let is_usable = |&(node, heading): &(Cell, Heading)| match named {
            // A neighbour's exit that faces this one needs the same node for its stub.
            Some(named) => {
                named == heading && !self.used.contains(&node) && !self.is_faced(node, heading)
            }
            // The top left corner is kept for the room's number.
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

    /// The cheapest route around other lines, by Dijkstra's algorithm.
    fn detour(&self, from: usize, exit: &RoomExit, to: usize) -> Option<Route<'a>> {
        let (start, end) = (self.nodes[from], self.nodes[to]);
        let distance = |node: Cell| (node.x.abs_diff(end.x) + node.y.abs_diff(end.y)) as u32;
        let back = self.ways_back(from, to).next();
        let goals = self.ports(to, back);
        let mut queue: BinaryHeap<_> = (self.ports(from, Some(exit)).into_iter())
            .map(|port| Reverse((2 * u32::from(port.1.is_diagonal()), port, None)))
            .collect();
        let mut came_from = FxHashMap::default();
        while let Some(Reverse((cost, state @ (node, heading), previous))) = queue.pop() {
            if cost + distance(node) > MAX_DETOUR_COST || came_from.contains_key(&state) {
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
                    let cost = cost + 1 + if turn == heading { 0 } else { BEND_COST };
                    queue.push(Reverse((cost, (next, turn), Some(state))));
                }
            }
        }
        None
    }

    /// A stub for each exit that has no line, while the room has a free side or corner.
    fn stubs(&self) -> Vec<Stub> {
        let mut stubs = Vec::new();
        for (index, (room, pending)) in self.rooms.iter().zip(&self.pending).enumerate() {
            let target = |exit: &RoomExit| match exit.to {
                _ if room.is_deadly(&exit.name) => StubTarget::Deadly,
                Some(to) => StubTarget::To(to),
                None => StubTarget::Unexplored,
            };
            let exits = pending.iter().map(|&exit| (exit, target(exit)));
            let leaps =
                room.leaps.iter().filter_map(|leap| Some((leap, StubTarget::LeapTo(leap.to?))));
            let mut spare: Vec<Heading> =
                Heading::all().filter(|heading| heading.exit_of(room).is_none()).collect();
            for (exit, target) in exits.chain(leaps) {
                let cost = |heading: &Heading| {
                    let port = heading.step(self.nodes[index]);
                    let faces_room =
                        !heading.is_diagonal() && self.used.contains(&heading.step(port));
                    (
                        !self.is_free(port),
                        faces_room,
                        slope(exit).is_some_and(|dy| dy != heading.dy),
                    )
                };
                let chosen = Heading::of(exit).or_else(|| spare.iter().copied().min_by_key(cost));
                spare.retain(|&heading| Some(heading) != chosen);
                stubs.extend(chosen.map(|heading| {
                    Stub {
                        room: index,
                        heading,
                        target,
                        label: (Heading::of(exit).is_none()
                            && !matches!(target, StubTarget::LeapTo(_)))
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
