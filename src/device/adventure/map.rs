//! The rooms that the player has seen, and the exits between them.

use std::sync::Arc;

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::room::{MAX_LEAPS, Room, RoomExit};
use super::text_limits::is_name;

pub(super) const MAX_ROOMS: usize = 500;

/// How the player entered a room.
pub(super) enum EnteredBy<'a> {
    Exit(&'a str),
    /// A command that named no exit.
    Command(&'a str),
    /// The previous room moved the player on in the same turn.
    Ejection,
}

/// Rooms are in the order found. The player sees a room's index plus one as its number.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Map {
    rooms: Vector<Arc<Room>>,
    /// `None` before the first room, and in a new room when the map is full.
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

    /// How many rooms have been visited, without those of undone turns.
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

    pub(super) fn find_mut(&mut self, identity: &Room) -> Option<&mut Room> {
        self.room_mut(self.find(identity)?)
    }

    pub(super) fn mark_item_deadly(&mut self, item: &String) {
        for room in self.rooms.iter_mut().filter(|room| room.items.contains(item)) {
            Arc::make_mut(room).deadly.push(item.clone());
        }
    }

    fn find(&self, identity: &Room) -> Option<usize> {
        self.rooms.iter().position(|room| room.is(identity))
    }

    pub(super) fn arrive(&mut self, seen: Room, entered_by: EnteredBy) {
        let to = self.find(&seen).or((self.rooms.len() < MAX_ROOMS).then_some(self.rooms.len()));
        let moved = to != self.here;
        if let Some(from) = self.room_here_mut() {
            match entered_by {
                EnteredBy::Exit(name) => {
                    for exit in from.exits.iter_mut().filter(|exit| exit.name == name) {
                        exit.to = to;
                    }
                }
                EnteredBy::Command(command) if moved && to.is_some() && is_name(command) => {
                    from.leaps.retain(|leap| leap.to != to);
                    from.leaps.truncate(MAX_LEAPS - 1);
                    from.leaps.push(RoomExit { name: command.to_owned(), to });
                }
                EnteredBy::Ejection if moved => from.ejects_to = to,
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
            if place.is_none() && self.rooms.len() < MAX_ROOMS {
                place = Some(self.rooms.len());
                let (extra_text, items) = (room.extra_text.clone(), room.items.clone());
                self.rooms.push_back(Arc::new(Room { extra_text, items, ..room.identity() }));
            }
            places.push(place);
        }
        let keeps_numbers = (0..).zip(&places).all(|(index, &place)| place == Some(index));
        for (room, &place) in older.rooms.iter().zip(&places) {
            let Some(mine) = place.map(|place| &mut self.rooms[place]) else { continue };
            if !(keeps_numbers && mine == room) {
                Arc::make_mut(mine).merge_from(room, |index| places[index]);
            }
        }
    }

    /// Like [`Self::merge`], but counts the added rooms as undone. It is used for views.
    pub(crate) fn merge_undone(&mut self, older: &Self) {
        let visited = self.rooms.len();
        self.merge(older);
        self.undone = self.rooms.len() - visited;
    }

    pub(super) fn footprint(&self) -> usize {
        const TYPICAL_ROOM_BYTES: usize = 800;
        self.rooms.len() * TYPICAL_ROOM_BYTES
    }

    pub(super) fn is_valid(&self) -> bool {
        let count = self.rooms.len();
        count <= MAX_ROOMS
            && self.here.is_none_or(|here| here < count)
            && self.rooms.iter().all(|room| room.is_valid(count))
    }
}
