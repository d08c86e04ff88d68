//! Reads rooms and lists out of what a game prints, a line at a time.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::room::{MAX_DESCRIPTION_LENGTH, MAX_EXITS, MAX_ITEMS, Room, RoomExit};
use super::text_limits::{are_names, extend_passage, is_name, is_passage};

const MAX_ROOMS_IN_A_REPLY: usize = 4;
pub(super) const SHIP_EXITS: &str = "Doors here lead:";
pub(super) const SHIP_ITEMS: &str = "Items here:";
pub(super) const SHIP_PROMPT: &str = "Command?";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ListKind {
    Items,
    Exits,
    Inventory,
}

/// The kind of a line in an adventure's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineRole<'a> {
    Title(&'a str),
    Heading(ListKind),
    Entry(&'a str),
    Prompt,
    Prose,
}

impl<'a> LineRole<'a> {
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
            "Things of interest here:" | SHIP_ITEMS => Self::Heading(ListKind::Items),
            "Your inventory:" | "Items in your inventory:" | "You aren't carrying any items." => {
                Self::Heading(ListKind::Inventory)
            }
            "What do you do?" | SHIP_PROMPT => Self::Prompt,
            SHIP_EXITS | "There is 1 exit:" => Self::Heading(ListKind::Exits),
            _ if line.starts_with("There are ") && line.ends_with(" exits:") => {
                Self::Heading(ListKind::Exits)
            }
            _ => Self::Prose,
        }
    }
}

/// The game's output since its last read, parsed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct GameReply {
    /// A title, and what has followed it. It counts as a room once it lists its exits.
    draft: Option<Room>,
    list: Option<ListKind>,
    pub(super) lines: u32,
    pub(super) rooms: Vec<Room>,
    /// The start of the text outside any room or list.
    pub(super) prose: String,
    pub(super) inventory: Option<Vec<String>>,
    /// The exits were listed in the words of the ship of day 25.
    #[serde(rename = "aboard_ship")]
    pub(super) is_day_25: bool,
    pub(super) verdict: Option<WeightVerdict>,
}

/// Why the weighing floor rejected a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum WeightVerdict {
    TooLight,
    TooHeavy,
}

impl WeightVerdict {
    /// The game compares the other droids with the player, so "heavier" means too light.
    fn in_line(line: &str) -> Option<Self> {
        match line.contains("heavier than").cmp(&line.contains("lighter than")) {
            Ordering::Greater => Some(Self::TooLight),
            Ordering::Less => Some(Self::TooHeavy),
            Ordering::Equal => None,
        }
    }
}

impl GameReply {
    pub(super) fn parse(text: &str) -> Self {
        let mut reply = Self::default();
        for line in text.lines() {
            reply.parse_line(line);
        }
        reply
    }

    /// Returns the draft room if this line is its exits heading, which confirms it.
    pub(super) fn parse_line(&mut self, line: &str) -> Option<&mut Room> {
        self.lines = self.lines.saturating_add(1);
        match LineRole::of(line) {
            LineRole::Title(name) => {
                self.draft = Some(Room { name: name.to_owned(), ..Room::default() });
                self.list = None;
            }
            LineRole::Heading(list) => {
                self.list = Some(list);
                match list {
                    ListKind::Exits => return self.confirm_room(line),
                    ListKind::Inventory => self.inventory = Some(Vec::new()),
                    ListKind::Items => {}
                }
            }
            LineRole::Entry(name) => _ = self.add_list_entry(name),
            LineRole::Prompt => self.list = None,
            LineRole::Prose => self.parse_prose(line.trim()),
        }
        None
    }

    fn confirm_room(&mut self, heading: &str) -> Option<&mut Room> {
        let room = self.draft.take()?;
        self.is_day_25 = heading.starts_with(SHIP_EXITS);
        // The first room is where the exit led, and the last is where the player is.
        self.rooms.truncate(MAX_ROOMS_IN_A_REPLY - 1);
        self.rooms.push(room);
        self.rooms.last_mut()
    }

    fn add_list_entry(&mut self, name: &str) -> Option<()> {
        let items = match self.list? {
            ListKind::Inventory => self.inventory.as_mut()?,
            ListKind::Items => &mut self.draft.as_mut().or(self.rooms.last_mut())?.items,
            ListKind::Exits => {
                let room = self.rooms.last_mut()?;
                let fits = room.exits.len() < MAX_EXITS && room.exit(name).is_none();
                return fits.then(|| room.exits.push(RoomExit::named(name)));
            }
        };
        (items.len() < MAX_ITEMS).then(|| items.push(name.to_owned()))
    }

    fn parse_prose(&mut self, line: &str) {
        self.list = None;
        match &mut self.draft {
            Some(room) if room.description.is_empty() => {
                let (start, rest) = line.split_at(line.floor_char_boundary(MAX_DESCRIPTION_LENGTH));
                room.description = start.to_owned();
                extend_passage(&mut room.extra_text, rest);
            }
            _ if line.is_empty() => {}
            Some(room) => {
                extend_passage(&mut room.extra_text, " ");
                extend_passage(&mut room.extra_text, line);
            }
            None if self.is_day_25 => self.verdict = self.verdict.or(WeightVerdict::in_line(line)),
            None => {
                extend_passage(&mut self.prose, line);
                extend_passage(&mut self.prose, " ");
            }
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.rooms.len() <= MAX_ROOMS_IN_A_REPLY
            && self.rooms.iter().chain(&self.draft).all(|room| room.is_valid(0))
            && is_passage(&self.prose)
            && self.inventory.as_ref().is_none_or(|items| are_names(items, MAX_ITEMS))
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
            let [room] = &GameReply::parse(text).rooms[..] else { panic!("one room in {text:?}") };
            assert_eq!((&*room.name, &*room.description), ("Shed", "Damp."));
            assert_eq!(room.exits, [RoomExit::named("out")]);
            assert_eq!(room.items, ["old rake"]);
        }
    }

    #[test]
    fn a_title_with_no_exits_is_not_a_room() {
        assert_eq!(GameReply::parse("== Results ==\n- one\n- two\n").rooms, []);
    }
}
