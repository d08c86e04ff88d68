//! Expands the shorthand that is usual in adventures: `undo`, `again`, `all`, `it`, synonyms,
//! partial names, and several commands on a line.

use super::command_list;
use super::game_parser::GameParser;
use super::game_vocabulary::GameVocabulary;
use super::phrase::Phrase;
use crate::device::{Expansion, Input, WalkStep};
use crate::program::printable;
use crate::vm::Machine;

/// Words that other games take as commands, and the slash command that does the same.
const SLASH_COMMANDS: [(&[&str], &str, &str); 9] = [
    (&["save"], "save", "saves the game"),
    (&["restore", "load"], "load", "loads a saved game"),
    (&["quit", "q", "exit"], "quit", "leaves"),
    (&["restart"], "restart", "starts again"),
    (&["hint", "hints"], "hint", "gives a hint"),
    (&["map"], "map", "shows the map"),
    (&["help"], "help", "lists Intcade's commands"),
    (&["undo"], "undo", "takes back a turn"),
    (&["redo"], "redo", "plays an undone turn again"),
];

/// How many turns the line asks to take back, if it does.
pub(in crate::device) fn undo_count(names: GameVocabulary, line: &str) -> Option<u64> {
    let (verb, count) = line.trim().split_once(' ').unwrap_or((line.trim(), "1"));
    let is_undo = verb.eq_ignore_ascii_case("undo") && names.exit_named_by(line.trim()).is_none();
    count.trim().parse().ok().filter(|&count| is_undo && count > 0)
}

/// What a line is expanded from, besides the line itself.
pub(in crate::device) struct Shorthand<'a> {
    pub(in crate::device) names: GameVocabulary<'a>,
    /// The last few commands that the game was sent, the latest first.
    pub(in crate::device) history: Vec<String>,
    /// The game has no `look`, so Intcade shows the room.
    pub(in crate::device) supplies_look: bool,
}

impl Shorthand<'_> {
    pub(in crate::device) fn expand(
        &self,
        whole: &str,
        machine: &Machine,
    ) -> Result<Expansion, String> {
        let (parser, names) = (&GameParser::new(machine), self.names);
        let (first, mut rest) = command_list::split_first(names, whole);
        let not_played = |rest: &str| format!("the rest was not played: {}", printable(rest));
        let input = self.input_for(&first, parser).map_err(|reason| match &rest {
            Some(rest) => format!("{reason}, so {}", not_played(rest)),
            None => reason,
        })?;
        let mut notice = None;
        if let Input::Line(line) = &input {
            let command = names.normalise(line);
            notice = point_to_slash_command(&command, parser);
            if let Some(left) = &rest
                && let Some(reason) = command_list::reason_to_stop(names, &command, parser)
            {
                if parser.reads_past(&first, whole) {
                    let input = Input::Line(whole.to_owned());
                    return Ok(Expansion { input, rest: None, notice: None });
                }
                let stop = format!("`{}` {reason}, so {}", printable(&command), not_played(left));
                notice = Some(notice.map_or(stop.clone(), |notice| format!("{notice} {stop}")));
                rest = None;
            }
        }
        Ok(Expansion { input, rest, notice })
    }

    fn input_for(&self, typed: &str, parser: &GameParser) -> Result<Input, String> {
        let (names, mut command) = (self.names, self.names.normalise(typed));
        let is_exit = names.exit_named_by(&command).is_some();
        let mut as_typed = Input::Line(typed.to_owned());
        if matches!(&*command, "again" | "g") && !is_exit {
            command = self.history.first().ok_or("there is no command to repeat")?.clone();
            as_typed = Input::Line(command.clone());
        }
        let phrase = Phrase::of(&command);
        let input = match (phrase.verb, phrase.object) {
            ("look", "" | "around") if self.supplies_look && !parser.understands("look") => {
                Some(Input::ShowRoom)
            }
            ("look", "around") if !parser.understands(&command) => Some(Input::Line("look".into())),
            (_, "") => None,
            _ if phrase.is_move() => (names.exit_named_by(phrase.object))
                .filter(|_| !parser.understands(&command))
                .map(|exit| Input::Line(exit.to_owned())),
            _ if is_exit => None,
            _ => self.with_object(&command, phrase, parser)?,
        };
        Ok(input.unwrap_or(as_typed))
    }

    /// `None` if the command should be sent as typed.
    fn with_object(
        &self,
        command: &str,
        phrase: Phrase,
        parser: &GameParser,
    ) -> Result<Option<Input>, String> {
        // The room's items may have changed since it was last described.
        let (room, looked) = (self.names.map.room_here(), parser.turn("look"));
        let seen = looked.as_ref().and_then(|turn| turn.reply.rooms.first()).or(room);
        let lying = || seen.into_iter().flat_map(|room| &room.items).map(String::as_str);
        let carried = || self.names.inventory.iter().map(String::as_str);
        let items: Vec<&str> = match (phrase.verb, phrase.object) {
            ("take", "all" | "everything") => {
                let safe = lying().filter(|item| room.is_some_and(|room| !room.is_deadly(item)));
                return Ok(Some(for_items("take", safe).ok_or(match lying().next() {
                    Some(_) => "all that lies here is marked as deadly",
                    None => "there is nothing here to take",
                })?));
            }
            ("drop", "all" | "everything") => {
                return Ok(Some(for_items("drop", carried()).ok_or("you are carrying nothing")?));
            }
            _ if parser.understands(command) => return Ok(None),
            ("take", _) => lying().collect(),
            ("drop", _) => carried().collect(),
            _ => lying().chain(carried()).collect(),
        };
        let is_own_verb = phrase.typed_verb == phrase.verb || parser.knows_verb(phrase.typed_verb);
        let verb = if is_own_verb { phrase.typed_verb } else { phrase.verb };
        let resolve = |word| match word {
            "it" | "them" => self.last_thing(lying().collect()),
            word => Ok(word),
        };
        let object =
            phrase.object.split(' ').map(resolve).collect::<Result<Vec<_>, _>>()?.join(" ");
        let expanded = format!("{verb} {}", full_name(verb, &object, &items, parser)?);
        Ok((expanded != command).then_some(Input::Line(expanded)))
    }

    /// The thing that was last named, or else the only one that lies here.
    fn last_thing<'a>(&'a self, lying: Vec<&'a str>) -> Result<&'a str, &'static str> {
        let thing_in = |command: &'a String| {
            let phrase = Phrase::of(command);
            let is_named = |item: &&str| phrase.object.contains(item);
            let item = self.names.items_in_reach().filter(is_named).max_by_key(|item| item.len());
            let is_thing = !phrase.is_move() && !matches!(phrase.object, "" | "it" | "them");
            is_thing.then(|| item.unwrap_or(phrase.object))
        };
        let only = lying.first().copied().filter(|_| lying.len() == 1);
        self.history.iter().find_map(thing_in).or(only).ok_or("no thing has been named yet")
    }
}

fn point_to_slash_command(command: &str, parser: &GameParser) -> Option<String> {
    let (_, name, effect) = SLASH_COMMANDS.iter().find(|(words, ..)| words.contains(&command))?;
    let notice = || format!("The game does not know `{command}`, but /{name} {effect}.");
    (!parser.understands(command)).then(notice)
}

/// A walk that applies `verb` to each item. `None` if there are no items.
fn for_items<'a>(verb: &str, items: impl Iterator<Item = &'a str>) -> Option<Input> {
    let steps: Vec<WalkStep> =
        items.map(|item| WalkStep::Command(format!("{verb} {item}"))).collect();
    (!steps.is_empty()).then_some(Input::Walk(steps))
}

/// The item that `part` names. It is `part` itself if none does, or if the game knows that name:
/// `read book` must not become `read logbook` where there is a book.
fn full_name<'a>(
    verb: &str,
    part: &'a str,
    items: &[&'a str],
    parser: &GameParser,
) -> Result<&'a str, String> {
    let mut found = items_called(part, items);
    found.sort_unstable();
    found.dedup();
    match &found[..] {
        [] => Ok(part),
        _ if found.contains(&part) || parser.knows_object(verb, part) => Ok(part),
        [item] => Ok(item),
        [others @ .., last] => Err(format!("that could be {} or {last}", others.join(", "))),
    }
}

/// Matches whole words first, then the starts of words, then any substring.
fn items_called<'a>(part: &str, items: &[&'a str]) -> Vec<&'a str> {
    let part = part.to_lowercase();
    let select = |(before, after): (&str, &str)| -> Vec<&str> {
        let fits = |item: &&str| {
            let padded = format!(" {} ", item.to_lowercase());
            part.split(' ').all(|word| padded.contains(&format!("{before}{word}{after}")))
        };
        items.iter().copied().filter(fits).collect()
    };
    let mut finds = [(" ", " "), (" ", ""), ("", "")].into_iter().map(select);
    finds.find(|found| !found.is_empty()).unwrap_or_default()
}
