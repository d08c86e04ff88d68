//! The rooms that the player has seen, and the ways between them.

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::names::is_name;
use super::room::{Exit, MOST_LEAPS, Room};

pub(super) const MOST_ROOMS: usize = 500;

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
    /// How many of the last rooms were seen only in turns since undone. Only a view has any.
    #[serde(skip)]
    undone: usize,
}

impl Map {
    pub(crate) fn rooms(&self) -> &Vector<Arc<Room>> {
        &self.rooms
    }

    pub(crate) fn here(&self) -> Option<usize> {
        self.here
    }

    /// How many rooms the game, as it now stands, has shown.
    pub(crate) fn visited(&self) -> usize {
        self.rooms.len() - self.undone
    }

    pub(crate) fn room_here(&self) -> Option<&Room> {
        self.here.map(|here| &*self.rooms[here])
    }

    pub(super) fn room_here_mut(&mut self) -> Option<&mut Room> {
        self.room_mut(self.here?)
    }

    pub(super) fn room_mut(&mut self, index: usize) -> Option<&mut Room> {
        self.rooms.get_mut(index).map(Arc::make_mut)
    }

    pub(super) fn find_mut(&mut self, likeness: &Room) -> Option<&mut Room> {
        self.room_mut(self.find(likeness)?)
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

    /// Adds what only `older` knows: its other rooms go after these, which keep their numbers.
    pub(super) fn merge(&mut self, older: &Self) {
        let mut places = Vec::new();
        for (index, room) in older.rooms.iter().enumerate() {
            let is_in_step = self.rooms.get(index).is_some_and(|mine| mine.is(room));
            let mut place = is_in_step.then_some(index).or_else(|| self.find(room));
            if place.is_none() && self.rooms.len() < MOST_ROOMS {
                place = Some(self.rooms.len());
                let (sequel, items) = (room.sequel.clone(), room.items.clone());
                self.rooms.push_back(Arc::new(Room { sequel, items, ..room.likeness() }));
            }
            places.push(place);
        }
        let keeps_numbers = (0..).zip(&places).all(|(index, &place)| place == Some(index));
        for (room, &place) in older.rooms.iter().zip(&places) {
            let Some(mine) = place.map(|place| &mut self.rooms[place]) else { continue };
            if !(keeps_numbers && mine == room) {
                Arc::make_mut(mine).learn_from(room, |index| places[index]);
            }
        }
    }

    /// Like [`Self::merge`], for a view, which tells the added rooms from the others.
    pub(crate) fn recall(&mut self, older: &Self) {
        let visited = self.rooms.len();
        self.merge(older);
        self.undone = self.rooms.len() - visited;
    }

    pub(super) fn footprint(&self) -> usize {
        const USUAL_ROOM: usize = 800;
        self.rooms.len() * USUAL_ROOM
    }

    pub(super) fn is_valid(&self) -> bool {
        let count = self.rooms.len();
        count <= MOST_ROOMS
            && self.here.is_none_or(|here| here < count)
            && self.rooms.iter().all(|room| room.is_valid(count))
    }
}
