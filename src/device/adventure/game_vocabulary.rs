//! Normalises and completes the player's commands.

use super::code::Code;
use super::map::Map;

const VERBS: [&str; 9] = ["again", "drop ", "go ", "help", "inv", "look", "take ", "undo", "use "];
pub(super) const MOVING_VERBS: [&str; 5] = ["go", "walk", "climb", "crawl", "enter"];

fn direction_for(short: &str) -> &str {
    match short {
        "n" => "north",
        "s" => "south",
        "e" => "east",
        "w" => "west",
        "u" => "up",
        "d" => "down",
        other => other,
    }
}

pub(super) fn is_direction(word: &str) -> bool {
    ["n", "s", "e", "w", "u", "d"].map(direction_for).contains(&word)
}

/// The exits, items and codes that a command can currently name.
#[derive(Clone, Copy)]
pub(crate) struct GameVocabulary<'a> {
    pub(super) map: &'a Map,
    pub(super) inventory: &'a [String],
    pub(super) codes: &'a [Code],
}

impl<'a> GameVocabulary<'a> {
    /// The line in lower case, with single spaces and no abbreviation. Saves log the line as typed,
    /// so a change here would alter how they replay.
    pub(crate) fn normalise(self, line: &str) -> String {
        let words: Vec<String> =
            line.split_whitespace().map(|word| self.spelling_of(word)).collect();
        let line = words.join(" ");
        let (verb, object) = line.split_once(' ').unwrap_or((&line, ""));
        if let Some(exit) = self.exit_named_by(&line).filter(|_| object.is_empty() || verb == "go")
        {
            return exit.to_owned();
        }
        let thing = self.items_in_reach().find(|thing| thing.eq_ignore_ascii_case(object));
        let (verb, object) = match (verb, thing.unwrap_or(object)) {
            ("i" | "inventory", "") => ("inv", ""),
            ("l" | "x", object) => ("look", object),
            ("go", way) => ("go", direction_for(way)),
            (way, "") => (direction_for(way), ""),
            other => other,
        };
        format!("{verb} {object}").trim_end().to_owned()
    }

    /// The exit of this room that a command asks for.
    pub(super) fn exit_named_by(self, command: &str) -> Option<&'a str> {
        let exits = &self.map.room_here()?.exits;
        let after_verb = command.split_once(' ').filter(|(verb, _)| MOVING_VERBS.contains(verb));
        let way = after_verb.map_or(command, |(_, way)| way);
        [command, way, direction_for(way)]
            .into_iter()
            .find_map(|name| exits.iter().find(|exit| exit.name.eq_ignore_ascii_case(name)))
            .map(|exit| &*exit.name)
    }

    /// Whole lines that `start` could become.
    pub(crate) fn completions(self, start: &str) -> Vec<String> {
        let Some(room) = self.map.room_here() else { return Vec::new() };
        let exits = self.exits();
        let Some((verb, object)) = start.trim_start().split_once(' ') else {
            return matching(exits.chain(VERBS), start.trim_start());
        };
        let (object, rooms) = (object.trim_start(), self.map.rooms().iter());
        let mut objects = match &*verb.to_lowercase() {
            "/go" => matching(rooms.clone().map(|room| room.title()), object),
            command if command.starts_with('/') => return Vec::new(),
            "go" => matching(exits, object),
            "take" => matching(room.items.iter().map(String::as_str), object),
            "drop" => matching(self.inventory.iter().map(String::as_str), object),
            _ => matching(self.items_in_reach(), object),
        };
        if objects.is_empty() && !object.is_empty() && verb != "go" {
            objects = matching(rooms.flat_map(|room| &room.items).map(String::as_str), object);
        }
        objects.into_iter().map(|object| format!("{verb} {object}")).collect()
    }

    pub(super) fn exits(self) -> impl Iterator<Item = &'a str> {
        self.map.room_here().into_iter().flat_map(|room| &room.exits).map(|exit| &*exit.name)
    }

    pub(super) fn items_in_reach(self) -> impl Iterator<Item = &'a str> {
        let lying_here = self.map.room_here().into_iter().flat_map(|room| &room.items);
        lying_here.chain(self.inventory).map(String::as_str)
    }

    /// Codes keep their capitals, in case a game asks for one back.
    fn spelling_of(self, word: &str) -> String {
        let is_code = self.codes.iter().any(|code| code.text == word);
        if is_code { word.to_owned() } else { word.to_lowercase() }
    }
}

/// The names that begin with `start`; failing that, those in which a later word does.
fn matching<'a>(names: impl Iterator<Item = &'a str>, start: &str) -> Vec<String> {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    names.dedup();
    let start = start.to_lowercase();
    let select = |fits: &dyn Fn(String) -> bool| -> Vec<String> {
        names.iter().filter(|name| fits(name.to_lowercase())).map(|&name| name.into()).collect()
    };
    let from_the_start = select(&|name| name.starts_with(&start));
    if from_the_start.is_empty() {
        select(&|name| name.contains(&format!(" {start}")))
    } else {
        from_the_start
    }
}
