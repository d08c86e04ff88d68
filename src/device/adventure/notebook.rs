//! What the player has learnt, as text.

use imbl::OrdMap;

use super::codes::Code;
use super::map::Map;
use super::names::is_cut_short;
use super::pilot::Weighing;

const NO_NOTES: &str = "Nothing yet. What you look at is kept here, and so is each /note.";

pub(super) fn codes(codes: &[Code]) -> String {
    let line = |(number, code): (u32, &Code)| match code.explanation() {
        Some(real) => format!("{number}. {} in the mirror, {real} turned round", code.text),
        None => format!("{number}. {}", code.text),
    };
    let lines: Vec<String> = (1..).zip(codes).map(line).collect();
    if lines.is_empty() { "No codes yet.".to_owned() } else { lines.join("\n") }
}

pub(super) fn notes<'a>(
    appearances: &OrdMap<String, String>,
    map: &Map,
    weighings: impl Iterator<Item = &'a Weighing>,
) -> String {
    // By their last words, so that things of a kind, such as coins, stand together.
    let mut things: Vec<_> = appearances.iter().collect();
    things.sort_by_key(|(name, _)| name.rsplit(' ').next());
    let things = things.into_iter().map(|(name, said)| {
        let more = if is_cut_short(said) { "... (look at it again for the rest)" } else { "" };
        format!("{name}: {said}{more}")
    });
    let rooms = (1..).zip(map.rooms()).filter(|(_, room)| !room.note.is_empty());
    let rooms = rooms.map(|(number, room)| format!("{number} {}: {}", room.title(), room.note));
    let loads = weighings.map(|tried| format!("{}: {}", tried.verdict(), tried.load()));
    let sections: [(&str, Vec<String>); 3] = [
        ("Your notes", rooms.collect()),
        ("Things you have looked at", things.collect()),
        ("Loads tried", loads.collect()),
    ];
    let filled = sections.iter().filter(|(_, lines)| !lines.is_empty());
    let texts: Vec<String> =
        filled.map(|(heading, lines)| format!("{heading}\n- {}", lines.join("\n- "))).collect();
    if texts.is_empty() { NO_NOTES.to_owned() } else { texts.join("\n\n") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::adventure::names::extend_passage;

    #[test]
    fn a_text_that_was_too_long_to_keep_says_that_there_is_more() {
        let listed = |text: &str| {
            let mut kept = String::new();
            extend_passage(&mut kept, text);
            notes(&OrdMap::unit("book".to_owned(), kept), &Map::default(), [].into_iter())
        };
        assert!(listed("Short.").ends_with("book: Short."));
        assert!(listed(&"€".repeat(999)).ends_with("€... (look at it again for the rest)"));
    }
}
