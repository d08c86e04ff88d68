//! Several commands on one line: where they are parted, and when the rest must not be played.

use super::game_parser::GameParser;
use super::game_vocabulary::{GameVocabulary, is_direction};
use super::phrase::Phrase;

/// In bytes. A longer line is not parted, since each command costs a copy of the rest.
const MAX_LINE_LENGTH: usize = 4096;
const SEPARATORS: [&str; 5] = [".", ";", ",", " and then ", " then "];
const MAX_REPEATS: u8 = 99;
/// A reply of one line with one of these words is taken for a refusal.
const NEGATIONS: [&str; 4] = ["no", "not", "nothing", "cannot"];

/// The first command of a line, and the rest if there is more.
pub(super) fn split_first(names: GameVocabulary, line: &str) -> (String, Option<String>) {
    let mut rest = line;
    while line.len() <= MAX_LINE_LENGTH && !rest.is_empty() {
        let (first, after) = split_at_separator(names, rest);
        rest = after.trim_start_matches(['.', ';', ',', ' ']);
        let rest = Some(rest.trim_end()).filter(|rest| !matches!(*rest, "" | "then"));
        match first.trim() {
            "" => {}
            first if let Some((command, count @ 2..=MAX_REPEATS)) = repeated(first) => {
                let again = with_count(command, usize::from(count) - 1);
                let rest = rest.map_or(again.clone(), |rest| format!("{again}, {rest}"));
                return (command.to_owned(), Some(rest));
            }
            first => return (first.to_owned(), rest.map(String::from)),
        }
    }
    (line.to_owned(), None)
}

/// A separator inside a number, or the name of an exit or item, is none.
fn split_at_separator<'a>(names: GameVocabulary, line: &'a str) -> (&'a str, &'a str) {
    // The spaces let `then` match at either end. Byte positions are those of `line`, plus one.
    let padded = format!(" {} ", line.to_ascii_lowercase());
    let names = names.items_in_reach().chain(names.exits()).map(str::to_ascii_lowercase);
    let spans_of = |name: String| {
        Vec::from_iter(padded.match_indices(&name).map(|(at, _)| at..at + name.len()))
    };
    let named: Vec<_> = names.flat_map(spans_of).collect();
    let is_digit = |at: usize| padded.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let parts = |&(at, separator): &(usize, &str)| {
        let is_in_number = separator.len() == 1 && is_digit(at - 1) && is_digit(at + 1);
        !is_in_number && !named.iter().any(|name| name.contains(&at))
    };
    let found = SEPARATORS.iter().filter_map(|it| padded.match_indices(it).find(parts)).min();
    found.map_or((line, ""), |(at, separator)| {
        (&line[..at.saturating_sub(1)], line.get(at + separator.len() - 1..).unwrap_or_default())
    })
}

/// Reads `north (7 times)`.
fn repeated(command: &str) -> Option<(&str, u8)> {
    let (command, count) = command.strip_suffix(" times)")?.rsplit_once(" (")?;
    Some((command, count.parse().ok()?))
}

fn with_count(command: &str, count: usize) -> String {
    match count {
        ..3 => vec![command; count].join(", "),
        _ => format!("{command} ({count} times)"),
    }
}

/// The line that plays these commands. Three or more repeats are written as a count.
pub(in crate::device) fn join(commands: &[&str]) -> String {
    let runs = commands.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(MAX_REPEATS.into()));
    runs.map(|run| with_count(run[0], run.len())).collect::<Vec<_>>().join(", ")
}

/// What a normalised command would do that makes later ones pointless, if anything.
pub(super) fn reason_to_stop(
    names: GameVocabulary,
    command: &str,
    parser: &GameParser,
) -> Option<&'static str> {
    const REFUSED: &str = "was refused";
    let (turn, phrase) = (parser.turn(command)?, Phrase::of(command));
    if turn.ran_out_of_budget() {
        return None;
    } else if !turn.trial.waits() {
        return Some("ended the game");
    }
    let exit = names.exit_named_by(command).and_then(|name| names.map.room_here()?.exit(name));
    if exit.is_some() || phrase.is_move() || is_direction(command) {
        let expected = exit.and_then(|exit| exit.to).map(|to| &names.map.rooms()[to].name);
        return match &turn.reply.rooms[..] {
            [] => Some(REFUSED),
            [room] if expected.is_none_or(|name| *name == room.name) => None,
            _ => Some("led somewhere unexpected"),
        };
    }
    let has_same_items = turn.uncounted_inventory().is_some_and(|items| items == names.inventory);
    let is_refused = match phrase.verb {
        "take" | "drop" => has_same_items,
        _ if !parser.understands(command) => true,
        _ => !phrase.is_question() && has_same_items && is_denial(&turn.trial.text()),
    };
    is_refused.then_some(REFUSED)
}

fn is_denial(reply: &str) -> bool {
    let mut prose = reply.lines().filter(|line| !line.trim().is_empty() && !line.ends_with('?'));
    let (Some(line), None) = (prose.next(), prose.next()) else { return false };
    let line = line.to_lowercase();
    line.contains("n't ") || line.split([' ', '.', ',']).any(|word| NEGATIONS.contains(&word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::adventure::Map;

    fn commands(line: &str) -> Vec<String> {
        let (map, inventory) = (&Map::default(), &["Dr. Who, then some".to_owned()]);
        let names = GameVocabulary { map, inventory, codes: &[] };
        let next = |(_, rest): &(_, Option<String>)| Some(split_first(names, rest.as_ref()?));
        std::iter::successors(Some(split_first(names, line)), next).map(|it| it.0).collect()
    }

    #[test]
    fn a_line_is_parted_at_each_separator_that_is_in_no_name() {
        for (line, expected) in [
            ("n.e;s, w then u and then d.", &["n", "e", "s", "w", "u", "d"][..]),
            ("then é, THEN é.. then", &["é", "é"]),
            ("use dr. who, then some, strengthen it", &["use dr. who, then some", "strengthen it"]),
            ("dial 3.14, 1,000", &["dial 3.14", "1,000"]),
            ("n (3 times), e", &["n", "n", "n", "e"]),
            ("n (100 times)", &["n (100 times)"]),
            ("...", &["..."]),
            ("", &[""]),
        ] {
            assert_eq!(commands(line), expected, "{line}");
        }
    }

    #[test]
    fn a_joined_line_plays_the_same_commands() {
        let typed = ["up", "up", "north", "north", "north", "east"];
        assert_eq!(join(&typed), "up, up, north (3 times), east");
        assert_eq!(commands(&join(&["in"; 200])), ["in"; 200]);
    }
}
