//! The rooms that the player has seen, and the ways between them.

use std::collections::VecDeque;
use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::reply::{are_names, is_name};

pub(super) const MOST_ROOMS: usize = 500;
pub(super) const MOST_EXITS: usize = 16;
pub(super) const MOST_ITEMS: usize = 32;
const MOST_LEAPS: usize = 4;
/// In bytes.
pub(super) const LONGEST_NAME: usize = 80;
pub(super) const LONGEST_DESCRIPTION: usize = 240;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Exit {
    pub(crate) name: String,
    /// Where it led the last time, if it has been walked.
    pub(crate) to: Option<usize>,
}

impl Exit {
    pub(crate) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), to: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Room {
    pub(crate) name: String,
    /// The start of its first paragraph.
    pub(crate) description: String,
    /// Where the game keeps it in memory, if that could be found.
    pub(crate) address: Option<u16>,
    pub(crate) exits: Vec<Exit>,
    /// Ways out that the room does not list, such as a teleporter, each named by its command.
    pub(crate) leaps: Vec<Exit>,
    /// The room to which this one throws the player at once.
    pub(crate) ejects_to: Option<usize>,
    pub(crate) items: Vec<String>,
    /// Exits and items that ended the game here. Only views have them: see [`super::Hindsight`].
    #[serde(skip)]
    pub(crate) deadly: Vec<String>,
}

impl Room {
    pub(crate) fn exit(&self, name: &str) -> Option<&Exit> {
        self.exits.iter().find(|exit| exit.name == name)
    }

    pub(crate) fn is_deadly(&self, name: &str) -> bool {
        self.deadly.iter().any(|deadly| deadly == name)
    }

    /// Whether two sightings are of one room.
    pub(super) fn is(&self, other: &Self) -> bool {
        let same_exits = || {
            let mut pairs = self.exits.iter().zip(&other.exits);
            self.exits.len() == other.exits.len() && pairs.all(|(a, b)| a.name == b.name)
        };
        self.name == other.name
            && match (self.address, other.address) {
                (Some(mine), Some(theirs)) => mine == theirs,
                _ => self.description == other.description && same_exits(),
            }
    }

    /// Only what [`Self::is`] looks at.
    pub(super) fn likeness(&self) -> Self {
        Self {
            name: self.name.clone(),
            description: self.description.clone(),
            address: self.address,
            exits: self.exits.iter().map(|exit| Exit::named(&exit.name)).collect(),
            ..Self::default()
        }
    }

    /// Takes what a new sighting shows, and keeps what was learnt by walking.
    fn refresh(&mut self, mut seen: Self) {
        for exit in &mut seen.exits {
            exit.to = self.exit(&exit.name).and_then(|known| known.to);
        }
        *self = Self {
            address: seen.address.or(self.address),
            leaps: std::mem::take(&mut self.leaps),
            ..seen
        };
    }

    /// `rooms` is how many there are to lead to.
    pub(super) fn is_sound(&self, rooms: usize) -> bool {
        let exit_is_sound =
            |exit: &Exit| is_name(&exit.name) && exit.to.is_none_or(|to| to < rooms);
        is_name(&self.name)
            && self.description.len() <= LONGEST_DESCRIPTION
            && !self.description.contains(char::is_control)
            && self.exits.len() <= MOST_EXITS
            && self.leaps.len() <= MOST_LEAPS
            && self.exits.iter().chain(&self.leaps).all(exit_is_sound)
            && self.ejects_to.is_none_or(|to| to < rooms)
            && are_names(&self.items, MOST_ITEMS)
    }
}

/// How the player came to see a room.
pub(super) enum Passage<'a> {
    Exit(&'a str),
    /// By a command that named no exit.
    Command(&'a str),
    /// Straight after seeing another.
    Ejection,
}

/// Rooms stand in the order found. The player knows them by that place, counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Map {
    rooms: Vector<Arc<Room>>,
    /// `None` before the first room, and in one for which the map has no more space.
    here: Option<usize>,
}

impl Map {
    pub(crate) fn rooms(&self) -> &Vector<Arc<Room>> {
        &self.rooms
    }

    pub(crate) fn here(&self) -> Option<usize> {
        self.here
    }

    pub(crate) fn room_here(&self) -> Option<&Room> {
        self.here.map(|here| &*self.rooms[here])
    }

    pub(super) fn room_here_mut(&mut self) -> Option<&mut Room> {
        self.here.map(|here| Arc::make_mut(&mut self.rooms[here]))
    }

    pub(super) fn find_mut(&mut self, likeness: &Room) -> Option<&mut Room> {
        self.find(likeness).map(|index| Arc::make_mut(&mut self.rooms[index]))
    }

    pub(super) fn mark_item_deadly(&mut self, item: &String) {
        for room in self.rooms.iter_mut().filter(|room| room.items.contains(item)) {
            Arc::make_mut(room).deadly.push(item.clone());
        }
    }

    fn find(&self, likeness: &Room) -> Option<usize> {
        self.rooms.iter().position(|room| room.is(likeness))
    }

    pub(super) fn arrive(&mut self, seen: Room, passage: Passage) {
        let to = self.find(&seen).or((self.rooms.len() < MOST_ROOMS).then_some(self.rooms.len()));
        let moved = to != self.here;
        if let Some(from) = self.room_here_mut() {
            match passage {
                Passage::Exit(name) => {
                    from.exits
                        .iter_mut()
                        .filter(|exit| exit.name == name)
                        .for_each(|exit| exit.to = to);
                }
                Passage::Command(command) if moved && to.is_some() && is_name(command) => {
                    from.leaps.retain(|leap| leap.to != to);
                    from.leaps.truncate(MOST_LEAPS - 1);
                    from.leaps.push(Exit { name: command.to_owned(), to });
                }
                Passage::Ejection if moved => from.ejects_to = to,
                _ => {}
            }
        }
        self.here = to;
        match to {
            Some(new) if new == self.rooms.len() => self.rooms.push_back(Arc::new(seen)),
            Some(known) => Arc::make_mut(&mut self.rooms[known]).refresh(seen),
            None => {}
        }
    }

    /// The exits to take, by ways already walked, to the nearest room that is `wanted`. An exit
    /// that has also killed the player is used only if there is no other way.
    pub(crate) fn route(&self, wanted: impl Fn(usize) -> bool) -> Option<Vec<String>> {
        self.search(&wanted, |room, exit| !room.is_deadly(&exit.name))
            .or_else(|| self.search(&wanted, |_, _| true))
    }

    fn search(
        &self,
        wanted: impl Fn(usize) -> bool,
        usable: impl Fn(&Room, &Exit) -> bool,
    ) -> Option<Vec<String>> {
        let start = self.here?;
        let mut reached_by: Vec<Option<(usize, &str)>> = vec![None; self.rooms.len()];
        let mut queue = VecDeque::from([start]);
        while let Some(index) = queue.pop_front() {
            if wanted(index) {
                let steps = std::iter::successors(reached_by[index], |&(from, _)| reached_by[from]);
                let mut route: Vec<String> = steps.map(|(_, exit)| exit.to_owned()).collect();
                route.reverse();
                return Some(route);
            }
            let room = &self.rooms[index];
            for exit in room.exits.iter().filter(|exit| usable(room, exit)) {
                if let Some(to) = exit.to.filter(|&to| to != start && reached_by[to].is_none()) {
                    reached_by[to] = Some((index, &exit.name));
                    queue.push_back(to);
                }
            }
        }
        None
    }

    pub(super) fn footprint(&self) -> usize {
        const USUAL_ROOM: usize = 700;
        self.rooms.len() * USUAL_ROOM
    }

    pub(super) fn is_sound(&self) -> bool {
        let count = self.rooms.len();
        count <= MOST_ROOMS
            && self.here.is_none_or(|here| here < count)
            && self.rooms.iter().all(|room| room.is_sound(count))
    }
}
