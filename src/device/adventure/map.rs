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

/// Rooms are in the order found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Map {
    rooms: Vector<Arc<Room>>,
    /// `None` before the first room, and in a new room when the map is full.
    here: Option<usize>,
    /// The number that the player sees for each room, if any differs from its index plus one. Only
    /// a merged map has them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    numbers: Vec<usize>,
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

    /// The number that the player sees. It outlasts undo, which the index does not.
    pub(crate) fn number(&self, index: usize) -> usize {
        self.numbers.get(index).copied().unwrap_or(index + 1)
    }

    pub(super) fn index_of(&self, number: usize) -> Result<usize, String> {
        let index = (0..self.rooms.len()).find(|&index| self.number(index) == number);
        index.ok_or_else(|| format!("the rooms are numbered 1 to {}", self.rooms.len()))
    }

    /// The indices, in the order of the numbers.
    pub(crate) fn by_number(&self) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..self.rooms.len());
        indices.sort_by_key(|&index| self.number(index));
        indices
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

    /// Adds what only `older` knows: its other rooms go after these, which keep their indices.
    /// Each room that `older` has takes its number from there.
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
        let keeps_indices = (0..).zip(&places).all(|(index, &place)| place == Some(index));
        for (room, &place) in older.rooms.iter().zip(&places) {
            let Some(mine) = place.map(|place| &mut self.rooms[place]) else { continue };
            if !(keeps_indices && mine == room) {
                Arc::make_mut(mine).merge_from(room, |index| places[index]);
            }
        }
        self.take_numbers(older, &places);
    }

    /// `places` has the index here of each room of `older`. Other rooms get the lowest free numbers.
    fn take_numbers(&mut self, older: &Self, places: &[Option<usize>]) {
        let (mut numbers, mut is_taken) = (vec![None; self.rooms.len()], [false; MAX_ROOMS + 1]);
        for (index, place) in places.iter().enumerate() {
            if let Some(number @ None) = place.map(|place| &mut numbers[place]) {
                *number = Some(older.number(index));
                is_taken[older.number(index)] = true;
            }
        }
        let mut free = (1..=MAX_ROOMS).filter(|&number| !is_taken[number]);
        self.numbers = numbers.into_iter().filter_map(|it| it.or_else(|| free.next())).collect();
        if self.numbers.iter().copied().eq(1..=self.rooms.len()) {
            self.numbers.clear();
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
            && self.numbers.len() <= count
            && self.numbers.iter().all(|number| (1..=MAX_ROOMS).contains(number))
            && self.here.is_none_or(|here| here < count)
            && self.rooms.iter().all(|room| room.is_valid(count))
    }
}
