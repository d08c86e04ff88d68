//! One room, as the game describes it and as the player has explored it.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::game_reply::{SHIP_EXITS, SHIP_ITEMS, SHIP_PROMPT};
use super::text_limits::{are_names, is_name, is_passage};

pub(super) const MAX_EXITS: usize = 16;
pub(super) const MAX_ITEMS: usize = 32;
pub(super) const MAX_LEAPS: usize = 4;
/// In bytes.
pub(super) const MAX_DESCRIPTION_LENGTH: usize = 240;
const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RoomExit {
    pub(crate) name: String,
    /// The room that it last led to. `None` if it is untried.
    pub(crate) to: Option<usize>,
}

impl RoomExit {
    pub(crate) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), to: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Room {
    pub(crate) name: String,
    /// The start of its first paragraph.
    pub(super) description: String,
    /// The rest of the text. It can change, so [`Self::is`] ignores it.
    #[serde(rename = "sequel", skip_serializing_if = "String::is_empty")]
    pub(super) extra_text: String,
    /// Where the game keeps it in memory, if that could be found.
    pub(crate) address: Option<u16>,
    pub(crate) exits: Vec<RoomExit>,
    /// Ways out that the room does not list, such as a teleporter, each named by its command.
    pub(crate) leaps: Vec<RoomExit>,
    /// The room to which this one throws the player at once.
    pub(crate) ejects_to: Option<usize>,
    pub(crate) items: Vec<String>,
    /// The player's name for it. This field and those below are filled from `PlayerKnowledge`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) nickname: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) note: String,
    /// A text that the player erased is not a gap for a merge to fill.
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) is_nickname_erased: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) is_note_erased: bool,
    /// Exits and items that ended the game here, or trapped the player.
    #[serde(skip)]
    pub(crate) deadly: Vec<String>,
}

impl Room {
    /// The nickname, or else the name.
    pub(crate) fn title(&self) -> &str {
        if self.nickname.is_empty() { &self.name } else { &self.nickname }
    }

    pub(crate) fn text(&self) -> String {
        format!("{}{}", self.description, self.extra_text)
    }

    /// The room in the layout of day 25, up to the prompt.
    pub(in crate::device) fn as_on_day_25(&self) -> String {
        let list = |heading: &str, names: Vec<&str>| match names[..] {
            [] => String::new(),
            _ => format!("{heading}\n- {}\n\n", names.join("\n- ")),
        };
        let exits = list(SHIP_EXITS, self.exits.iter().map(|exit| &*exit.name).collect());
        let items = list(SHIP_ITEMS, self.items.iter().map(String::as_str).collect());
        format!("\n== {} ==\n{}\n\n{exits}{items}{SHIP_PROMPT}\n", self.name, self.text())
    }

    /// The numbers and symbols that its text puts in quotes, such as a mosaic's `'4'` or `'+'`.
    pub(crate) fn signs(&self) -> Vec<String> {
        const MAX_SIGN_LENGTH: usize = 5;
        let sign = |word: &str| {
            let inside = word.strip_prefix(QUOTES)?.split_once(QUOTES)?.0;
            let is_sign = (1..=MAX_SIGN_LENGTH).contains(&inside.chars().count())
                && !inside.contains(char::is_lowercase);
            is_sign.then(|| inside.to_owned())
        };
        self.text().split(' ').filter_map(sign).collect()
    }

    pub(crate) fn exit(&self, name: &str) -> Option<&RoomExit> {
        self.exits.iter().find(|exit| exit.name == name)
    }

    pub(crate) fn is_deadly(&self, name: &str) -> bool {
        self.deadly.iter().any(|deadly| deadly == name)
    }

    /// Whether two sightings are of one room.
    pub(crate) fn is(&self, other: &Self) -> bool {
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

    /// A copy with only the fields that [`Self::is`] compares.
    pub(in crate::device) fn identity(&self) -> Self {
        Self {
            name: self.name.clone(),
            description: self.description.clone(),
            address: self.address,
            exits: self.exits.iter().map(|exit| RoomExit::named(&exit.name)).collect(),
            ..Self::default()
        }
    }

    /// Replaces this with `seen`, but keeps the address and where the exits and leaps lead.
    pub(super) fn refresh(&mut self, mut seen: Self) {
        for exit in &mut seen.exits {
            exit.to = self.exit(&exit.name).and_then(|known| known.to);
        }
        *self = Self {
            address: seen.address.or(self.address),
            leaps: std::mem::take(&mut self.leaps),
            ..seen
        };
    }

    /// Fills the gaps in this from another map's record of the room. `place` turns that map's
    /// numbers into this one's.
    pub(super) fn merge_from(&mut self, other: &Self, place: impl Fn(usize) -> Option<usize>) {
        for exit in self.exits.iter_mut().filter(|exit| exit.to.is_none()) {
            exit.to = other.exit(&exit.name).and_then(|known| place(known.to?));
        }
        for leap in &other.leaps {
            let to = leap.to.and_then(&place);
            if self.leaps.len() < MAX_LEAPS && self.leaps.iter().all(|known| known.to != to) {
                self.leaps.extend(to.map(|_| RoomExit { name: leap.name.clone(), to }));
            }
        }
        self.ejects_to = self.ejects_to.or(other.ejects_to.and_then(&place));
        if self.nickname.is_empty() && !self.is_nickname_erased {
            self.nickname.clone_from(&other.nickname);
            self.is_nickname_erased = other.is_nickname_erased;
        }
        if self.note.is_empty() && !self.is_note_erased {
            self.note.clone_from(&other.note);
            self.is_note_erased = other.is_note_erased;
        }
    }

    /// `rooms` is the map's room count, which bounds every index.
    pub(super) fn is_valid(&self, rooms: usize) -> bool {
        let exit_is_valid =
            |exit: &RoomExit| is_name(&exit.name) && exit.to.is_none_or(|to| to < rooms);
        is_name(&self.name)
            && self.description.len() <= MAX_DESCRIPTION_LENGTH
            && [&self.description, &self.extra_text, &self.note].iter().all(|text| is_passage(text))
            && (self.nickname.is_empty() || is_name(&self.nickname))
            && self.exits.len() <= MAX_EXITS
            && self.leaps.len() <= MAX_LEAPS
            && self.exits.iter().chain(&self.leaps).all(exit_is_valid)
            && self.ejects_to.is_none_or(|to| to < rooms)
            && are_names(&self.items, MAX_ITEMS)
    }
}
