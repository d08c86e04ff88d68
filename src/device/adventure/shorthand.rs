//! Expands the shorthand that is usual in adventures: `undo`, `again`, `all` and partial names.

use super::game_vocabulary::{GameVocabulary, MOVING_VERBS};
use super::trial_turn::TrialTurn;
use crate::device::{Input, WalkStep};
use crate::vm::Machine;

/// How many turns the line asks to take back, if it does.
pub(in crate::device) fn undo_count(names: GameVocabulary, line: &str) -> Option<u64> {
    let (verb, count) = line.trim().split_once(' ').unwrap_or((line.trim(), "1"));
    let is_undo = verb.eq_ignore_ascii_case("undo") && names.exit_named_by(line.trim()).is_none();
    count.trim().parse().ok().filter(|&count| is_undo && count > 0)
}

/// The input that a player's line stands for.
pub(in crate::device) fn expand(
    names: GameVocabulary,
    line: &str,
    last_sent: impl FnOnce() -> Option<String>,
    machine: &Machine,
) -> Result<Input, String> {
    let command = names.normalise(line);
    let (verb, object) = command.split_once(' ').unwrap_or((&command, ""));
    let room = names.map.room_here();
    // The room's items may have changed since it was last described.
    let looked = (!object.is_empty()).then(|| TrialTurn::uncounted("look", machine).reply.rooms);
    let seen = looked.iter().flatten().next().or(room);
    let lying = || seen.into_iter().flat_map(|room| &room.items).map(String::as_str);
    let carried = || names.inventory.iter().map(String::as_str);
    let input = match (verb, object) {
        _ if names.exit_named_by(&command).is_some() || MOVING_VERBS.contains(&verb) => None,
        ("again" | "g", "") => {
            Some(Input::Line(last_sent().ok_or("there is no command to repeat")?))
        }
        (_, "") => None,
        ("take", "all") => {
            let safe = lying().filter(|item| room.is_some_and(|room| !room.is_deadly(item)));
            Some(for_items("take", safe).ok_or(match lying().next() {
                Some(_) => "all that lies here is marked as deadly",
                None => "there is nothing here to take",
            })?)
        }
        ("drop", "all") => Some(for_items("drop", carried()).ok_or("you are carrying nothing")?),
        ("take", part) => expand_item_name(verb, part, lying(), machine)?,
        ("drop", part) => expand_item_name(verb, part, carried(), machine)?,
        (_, part) => expand_item_name(verb, part, lying().chain(carried()), machine)?,
    };
    Ok(input.unwrap_or_else(|| Input::Line(line.to_owned())))
}

/// A walk that applies `verb` to each item. `None` if there are no items.
fn for_items<'a>(verb: &str, items: impl Iterator<Item = &'a str>) -> Option<Input> {
    let steps: Vec<WalkStep> =
        items.map(|item| WalkStep::Command(format!("{verb} {item}"))).collect();
    (!steps.is_empty()).then_some(Input::Walk(steps))
}

/// The command with the item's full name. `None` if the line should be sent as typed.
fn expand_item_name<'a>(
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

/// Matches whole words first, then the starts of words, then any substring.
fn items_called<'a>(part: &str, items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let (items, part): (Vec<&str>, _) = (items.collect(), part.to_lowercase());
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

/// Whether the game's reply differs from its reply to a nonsense word. A game may have objects that
/// it does not list, and `read book` must not become `read logbook` where there is a book.
fn is_understood(verb: &str, object: &str, machine: &Machine) -> bool {
    const NONSENSE: &str = "qzx";
    let answer = |object| TrialTurn::uncounted(&format!("{verb} {object}"), machine).trial.text();
    answer(object) != answer(NONSENSE).replace(NONSENSE, object)
}
