//! The words that players of other adventures expect: `undo`, `again`, `all`, and short names.

use super::rehearsal::Rehearsal;
use super::typing::{MOVING_VERBS, Vocabulary};
use crate::device::{Input, Leg};
use crate::vm::Machine;

/// How many turns the line asks to take back, if it does.
pub(in crate::device) fn undo_count(words: Vocabulary, line: &str) -> Option<u64> {
    let (verb, count) = line.trim().split_once(' ').unwrap_or((line.trim(), "1"));
    let is_undo = verb.eq_ignore_ascii_case("undo") && words.exit_named_by(line.trim()).is_none();
    count.trim().parse().ok().filter(|&count| is_undo && count > 0)
}

/// The input that a player's line stands for.
pub(in crate::device) fn expand(
    words: Vocabulary,
    line: &str,
    last_sent: impl FnOnce() -> Option<String>,
    machine: &Machine,
) -> Result<Input, String> {
    let tidied = words.tidy(line);
    let (verb, object) = tidied.split_once(' ').unwrap_or((&tidied, ""));
    let room = words.map.room_here();
    // Things may have fallen or vanished since the room was last described.
    let looked = (!object.is_empty()).then(|| Rehearsal::aside("look", machine).reply.rooms);
    let seen = looked.iter().flatten().next().or(room);
    let lying = || seen.into_iter().flat_map(|room| &room.items).map(String::as_str);
    let carried = || words.inventory.iter().map(String::as_str);
    let input = match (verb, object) {
        _ if words.exit_named_by(&tidied).is_some() || MOVING_VERBS.contains(&verb) => None,
        ("again" | "g", "") => {
            Some(Input::Line(last_sent().ok_or("there is no command to repeat")?))
        }
        (_, "") => None,
        ("take", "all") => {
            let safe = lying().filter(|item| room.is_some_and(|room| !room.is_deadly(item)));
            Some(each("take", safe).ok_or(match lying().next() {
                Some(_) => "all that lies here is marked as deadly",
                None => "there is nothing here to take",
            })?)
        }
        ("drop", "all") => Some(each("drop", carried()).ok_or("you are carrying nothing")?),
        ("take", part) => in_full(verb, part, lying(), machine)?,
        ("drop", part) => in_full(verb, part, carried(), machine)?,
        (_, part) => in_full(verb, part, lying().chain(carried()), machine)?,
    };
    Ok(input.unwrap_or_else(|| Input::Line(line.to_owned())))
}

/// One turn of a command for each item, if there are any.
fn each<'a>(verb: &str, items: impl Iterator<Item = &'a str>) -> Option<Input> {
    let legs: Vec<Leg> = items.map(|item| Leg::Command(format!("{verb} {item}"))).collect();
    (!legs.is_empty()).then_some(Input::Walk(legs))
}

/// The command with the whole name of the item meant, unless it is best left as it is.
fn in_full<'a>(
    verb: &str,
    part: &str,
    items: impl Iterator<Item = &'a str>,
    machine: &Machine,
) -> Result<Option<Input>, String> {
    let mut found = items_called(part, items);
    found.sort_unstable();
    found.dedup();
    match &found[..] {
        [] => Ok(None),
        _ if found.contains(&part) || is_understood(verb, part, machine) => Ok(None),
        [item] => Ok(Some(Input::Line(format!("{verb} {item}")))),
        [others @ .., last] => Err(format!("that could be {} or {last}", others.join(", "))),
    }
}

/// Whole words count before the starts of words, and those before any other part.
fn items_called<'a>(part: &str, items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let (items, part): (Vec<&str>, _) = (items.collect(), part.to_lowercase());
    let those = |(before, after): (&str, &str)| -> Vec<&str> {
        let fits = |item: &&str| {
            let padded = format!(" {} ", item.to_lowercase());
            part.split(' ').all(|word| padded.contains(&format!("{before}{word}{after}")))
        };
        items.iter().copied().filter(fits).collect()
    };
    let mut finds = [(" ", " "), (" ", ""), ("", "")].into_iter().map(those);
    finds.find(|found| !found.is_empty()).unwrap_or_default()
}

/// Whether the game answers otherwise than it does to nonsense. It may know things that it does not
/// list, and `read book` must not become `read logbook` where there is a book.
fn is_understood(verb: &str, object: &str, machine: &Machine) -> bool {
    const NONSENSE: &str = "qzx";
    let answer = |object| Rehearsal::aside(&format!("{verb} {object}"), machine).trial.text();
    answer(object) != answer(NONSENSE).replace(NONSENSE, object)
}
