//! The text of `/codes` and `/notes`.

use imbl::OrdMap;

use super::code::Code;
use super::map::Map;
use super::ship_autopilot::Weighing;
use super::text_limits::is_truncated;

const NO_NOTES: &str = "Nothing yet. What you look at is kept here, and so is each /note.";

pub(super) fn codes(codes: &[Code]) -> String {
    let line = |(number, code): (u32, &Code)| match code.revealed_text() {
        Some(real) => format!("{number}. {} in the mirror, {real} turned round", code.text),
        None if let Some(value) = code.wrong_register => {
            format!("{number}. {} is wrong: it was made with {value} in r7", code.text)
        }
        None => format!("{number}. {}", code.text),
    };
    let lines: Vec<String> = (1..).zip(codes).map(line).collect();
    if lines.is_empty() { "No codes yet.".to_owned() } else { lines.join("\n") }
}

pub(super) fn notes<'a>(
    item_descriptions: &OrdMap<String, String>,
    map: &Map,
    weighings: impl Iterator<Item = &'a Weighing>,
) -> String {
    // Items are sorted by their last word, so that the coins are listed together.
    let mut things: Vec<_> = item_descriptions.iter().collect();
    things.sort_by_key(|(name, _)| name.rsplit(' ').next());
    let things = things.into_iter().map(|(name, said)| {
        let more = if is_truncated(said) { "... (look at it again for the rest)" } else { "" };
        format!("{name}: {said}{more}")
    });
    let rooms = map.by_number().into_iter().map(|index| (map.number(index), &map.rooms()[index]));
    let rooms = rooms.filter(|(_, room)| !room.note.is_empty());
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
    use crate::device::adventure::text_limits::extend_passage;

    #[test]
    fn a_truncated_description_is_marked() {
        let listed = |text: &str| {
            let mut kept = String::new();
            extend_passage(&mut kept, text);
            notes(&OrdMap::unit("book".to_owned(), kept), &Map::default(), [].into_iter())
        };
        assert!(listed("Short.").ends_with("book: Short."));
        assert!(listed(&"€".repeat(999)).ends_with("€... (look at it again for the rest)"));
    }
}
