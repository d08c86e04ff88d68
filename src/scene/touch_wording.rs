//! Rewords the rules, goals and lessons for a player who has a finger and no keys.

/// Each phrase, and what a touch screen says in its place. They are replaced in this order.
#[rustfmt::skip]
const PHRASES: &[(&str, &str)] = &[
    ("← and →, the mouse or a finger steer", "Slide a finger under the screen to steer"),
    ("← and →, the mouse or a finger move", "Slide a finger under the screen to move"),
    (
        "Hold ← or → toward the marker, and the paddle stops on it. The mouse or a finger moves it too.",
        "Slide a finger under the screen, and the paddle follows. Bring it to the marker.",
    ),
    ("hold ↑ to hurry", "hold Hurry to gain time"),
    ("Hold ↑", "Hold Hurry"),
    ("← and → choose a dial, and ↑ and ↓ turn it. F feeds", "◀ and ▶ choose a dial, and ▲ and ▼ turn it. The lever feeds"),
    ("An arrow key", "An arrow button"),
    ("Ctrl+P pauses, Ctrl+. goes one frame on,", "▮▮ pauses,"),
    ("Press the arrow key", "Tap the arrow"),
    ("A beside Main", "A"),
    ("Enter NOT", "Write NOT"),
    ("several, with commas.", "several, with commas. To select text, hold a finger on it and drag."),
    ("Ctrl+Z", "Undo"),
    ("F2", "The menu's Autopilot"),
    ("F3 shows", "Map shows"),
    ("F4 opens the debugger, and ", ""),
    ("F8 speeds", "+ speeds"),
    ("the wheel zooms. C starts", "a pinch zooms. A switch in the panel starts"),
    (" and press Enter", ""),
    ("point at it", "hold a finger on it"),
    ("Click", "Tap"),
    ("click", "tap"),
];

pub(crate) fn reword(text: &str) -> String {
    PHRASES.iter().fold(text.to_owned(), |text, (phrase, touch)| text.replace(phrase, touch))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_phrase_is_still_in_some_text() {
        let sources = [
            include_str!("briefing.rs"),
            include_str!("../device/puzzle/mod.rs"),
            include_str!("../../programs/maze.ints"),
            include_str!("../../programs/scaffold.ints"),
            include_str!("../../programs/springdroid.ints"),
        ];
        let words = Vec::from_iter(sources.iter().flat_map(|text| text.split_whitespace()));
        let text = words.join(" ").replace("\\ ", "");
        let unused = Vec::from_iter(PHRASES.iter().filter(|(phrase, _)| !text.contains(phrase)));
        assert!(unused.is_empty(), "{unused:?}");
    }
}
