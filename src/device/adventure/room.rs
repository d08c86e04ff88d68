//! One room, as the game describes it and as the player has explored it.

use serde::{Deserialize, Serialize};

use super::names::{are_names, is_name, is_passage};

pub(super) const MOST_EXITS: usize = 16;
pub(super) const MOST_ITEMS: usize = 32;
pub(super) const MOST_LEAPS: usize = 4;
/// In bytes.
pub(super) const LONGEST_DESCRIPTION: usize = 240;
const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];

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
    pub(super) description: String,
    /// The text after that, which may change while the room stays the same.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(super) sequel: String,
    /// Where the game keeps it in memory, if that could be found.
    pub(crate) address: Option<u16>,
    pub(crate) exits: Vec<Exit>,
    /// Ways out that the room does not list, such as a teleporter, each named by its command.
    pub(crate) leaps: Vec<Exit>,
    /// The room to which this one throws the player at once.
    pub(crate) ejects_to: Option<usize>,
    pub(crate) items: Vec<String>,
    /// The player's name for it. This and the fields below come to a view from hindsight.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) nickname: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) note: String,
    /// Exits and items that ended the game here, or trapped the player.
    #[serde(skip)]
    pub(crate) deadly: Vec<String>,
}

impl Room {
    /// What the player calls it.
    pub(crate) fn title(&self) -> &str {
        if self.nickname.is_empty() { &self.name } else { &self.nickname }
    }

    pub(crate) fn text(&self) -> String {
        format!("{}{}", self.description, self.sequel)
    }

    /// The numbers and symbols that its text puts in quotes, such as a mosaic's `'4'` or `'+'`.
    pub(crate) fn signs(&self) -> Vec<String> {
        const LONGEST_SIGN: usize = 5;
        let sign = |word: &str| {
            let inside = word.strip_prefix(QUOTES)?.split_once(QUOTES)?.0;
            let is_sign = (1..=LONGEST_SIGN).contains(&inside.chars().count())
                && !inside.contains(char::is_lowercase);
            is_sign.then(|| inside.to_owned())
        };
        self.text().split(' ').filter_map(sign).collect()
    }

    pub(crate) fn exit(&self, name: &str) -> Option<&Exit> {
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
    pub(super) fn learn_from(&mut self, other: &Self, place: impl Fn(usize) -> Option<usize>) {
        for exit in self.exits.iter_mut().filter(|exit| exit.to.is_none()) {
            exit.to = other.exit(&exit.name).and_then(|known| place(known.to?));
        }
        for leap in &other.leaps {
            let to = leap.to.and_then(&place);
            if self.leaps.len() < MOST_LEAPS && self.leaps.iter().all(|known| known.to != to) {
                self.leaps.extend(to.map(|_| Exit { name: leap.name.clone(), to }));
            }
        }
        self.ejects_to = self.ejects_to.or(other.ejects_to.and_then(&place));
        for (mine, theirs) in [(&mut self.nickname, &other.nickname), (&mut self.note, &other.note)]
        {
            if mine.is_empty() {
                mine.clone_from(theirs);
            }
        }
    }

    /// `rooms` is how many there are to lead to.
    pub(super) fn is_valid(&self, rooms: usize) -> bool {
        let exit_is_valid =
            |exit: &Exit| is_name(&exit.name) && exit.to.is_none_or(|to| to < rooms);
        is_name(&self.name)
            && self.description.len() <= LONGEST_DESCRIPTION
            && [&self.description, &self.sequel, &self.note].iter().all(|text| is_passage(text))
            && (self.nickname.is_empty() || is_name(&self.nickname))
            && self.exits.len() <= MOST_EXITS
            && self.leaps.len() <= MOST_LEAPS
            && self.exits.iter().chain(&self.leaps).all(exit_is_valid)
            && self.ejects_to.is_none_or(|to| to < rooms)
            && are_names(&self.items, MOST_ITEMS)
    }
}
