//! Reads rooms and lists out of what a game prints, a line at a time.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::names::{are_names, extend_passage, is_name, is_passage};
use super::room::{Exit, LONGEST_DESCRIPTION, MOST_EXITS, MOST_ITEMS, Room};

const MOST_ROOMS_IN_A_REPLY: usize = 4;
const SHIP_EXITS: &str = "Doors here lead:";

/// What a list is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum List {
    Items,
    Exits,
    Inventory,
}

/// The part that a line plays in an adventure's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role<'a> {
    Title(&'a str),
    Heading(List),
    Entry(&'a str),
    Prompt,
    Prose,
}

impl<'a> Role<'a> {
    pub(crate) fn of(line: &'a str) -> Self {
        let name = |text: &'a str| Some(text.trim()).filter(|name| is_name(name));
        let line = line.trim_end();
        let title = line.strip_prefix("== ").and_then(|rest| rest.strip_suffix(" =="));
        if let Some(title) = title.and_then(name) {
            return Self::Title(title);
        } else if let Some(entry) = line.strip_prefix("- ").and_then(name) {
            return Self::Entry(entry);
        }
        match line {
            "Things of interest here:" | "Items here:" => Self::Heading(List::Items),
            "Your inventory:" | "Items in your inventory:" | "You aren't carrying any items." => {
                Self::Heading(List::Inventory)
            }
            "What do you do?" | "Command?" => Self::Prompt,
            SHIP_EXITS | "There is 1 exit:" => Self::Heading(List::Exits),
            _ if line.starts_with("There are ") && line.ends_with(" exits:") => {
                Self::Heading(List::Exits)
            }
            _ => Self::Prose,
        }
    }
}

/// What the game has said since it last read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Reply {
    /// A title, and what has followed it. It counts as a room once it lists its exits.
    draft: Option<Room>,
    list: Option<List>,
    pub(super) lines: u32,
    pub(super) rooms: Vec<Room>,
    /// The start of what was said outside any room or list.
    pub(super) prose: String,
    pub(super) inventory: Option<Vec<String>>,
    /// The exits were listed in the words of the ship of day 25.
    pub(super) aboard_ship: bool,
    pub(super) verdict: Option<Verdict>,
}

/// What a weighing floor thought of the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    TooLight,
    TooHeavy,
}

impl Verdict {
    /// The floor says how everyone else compares with the player.
    fn in_line(line: &str) -> Option<Self> {
        match line.contains("heavier than").cmp(&line.contains("lighter than")) {
            Ordering::Greater => Some(Self::TooLight),
            Ordering::Less => Some(Self::TooHeavy),
            Ordering::Equal => None,
        }
    }
}

impl Reply {
    pub(super) fn parse(text: &str) -> Self {
        let mut reply = Self::default();
        text.lines().for_each(|line| _ = reply.hear(line));
        reply
    }

    /// Returns the room, if this is the line that showed it to be one.
    pub(super) fn hear(&mut self, line: &str) -> Option<&mut Room> {
        self.lines = self.lines.saturating_add(1);
        match Role::of(line) {
            Role::Title(name) => {
                self.draft = Some(Room { name: name.to_owned(), ..Room::default() });
                self.list = None;
            }
            Role::Heading(list) => {
                self.list = Some(list);
                match list {
                    List::Exits => return self.confirm_room(line),
                    List::Inventory => self.inventory = Some(Vec::new()),
                    List::Items => {}
                }
            }
            Role::Entry(name) => _ = self.enter(name),
            Role::Prompt => self.list = None,
            Role::Prose => self.hear_prose(line.trim()),
        }
        None
    }

    fn confirm_room(&mut self, heading: &str) -> Option<&mut Room> {
        let room = self.draft.take()?;
        self.aboard_ship = heading.starts_with(SHIP_EXITS);
        // The first room is where the exit led, and the last is where the player is.
        self.rooms.truncate(MOST_ROOMS_IN_A_REPLY - 1);
        self.rooms.push(room);
        self.rooms.last_mut()
    }

    fn enter(&mut self, name: &str) -> Option<()> {
        let items = match self.list? {
            List::Inventory => self.inventory.as_mut()?,
            List::Items => &mut self.draft.as_mut().or(self.rooms.last_mut())?.items,
            List::Exits => {
                let room = self.rooms.last_mut()?;
                let fits = room.exits.len() < MOST_EXITS && room.exit(name).is_none();
                return fits.then(|| room.exits.push(Exit::named(name)));
            }
        };
        (items.len() < MOST_ITEMS).then(|| items.push(name.to_owned()))
    }

    fn hear_prose(&mut self, line: &str) {
        self.list = None;
        match &mut self.draft {
            Some(room) if room.description.is_empty() => {
                let (start, rest) = line.split_at(line.floor_char_boundary(LONGEST_DESCRIPTION));
                room.description = start.to_owned();
                extend_passage(&mut room.sequel, rest);
            }
            _ if line.is_empty() => {}
            Some(room) => {
                [" ", line].iter().for_each(|more| extend_passage(&mut room.sequel, more))
            }
            None if self.aboard_ship => self.verdict = self.verdict.or(Verdict::in_line(line)),
            None => [line, " "].iter().for_each(|more| extend_passage(&mut self.prose, more)),
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.rooms.len() <= MOST_ROOMS_IN_A_REPLY
            && self.rooms.iter().chain(&self.draft).all(|room| room.is_valid(0))
            && is_passage(&self.prose)
            && self.inventory.as_ref().is_none_or(|items| are_names(items, MOST_ITEMS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_may_come_before_or_after_the_exits() {
        for text in [
            "== Shed ==\nDamp.\n\nThings of interest here:\n- old rake\n\nThere is 1 exit:\n- out\n",
            "== Shed ==\nDamp.\n\nDoors here lead:\n- out\n\nItems here:\n- old rake\n",
        ] {
            let [room] = &Reply::parse(text).rooms[..] else { panic!("one room in {text:?}") };
            assert_eq!((&*room.name, &*room.description), ("Shed", "Damp."));
            assert_eq!(room.exits, [Exit::named("out")]);
            assert_eq!(room.items, ["old rake"]);
        }
    }

    #[test]
    fn a_title_with_no_exits_is_not_a_room() {
        assert_eq!(Reply::parse("== Results ==\n- one\n- two\n").rooms, []);
    }
}
