//! Three banks of keys that write a line of springscript with the mouse.

use crate::device::Input;
use crate::device::spring::script::{MAX_LINES, REGISTERS, normalise};
use crate::scene::paint::{Canvas, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

/// The keys for each word of a line.
pub(super) const BANKS: [&[&str]; 3] = [&["AND", "OR", "NOT"], &REGISTERS, &["T", "J"]];
/// The width of an operation's key and the gap between banks, in widths of a one-letter key.
const OPERATION_WIDTH: f32 = 1.7;
const GAP: f32 = 0.4;

/// `cursor` is the line that the keys write.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, cursor: usize) {
    let (theme, typed) = (canvas.theme, normalise(&viewer.typed));
    hardware::casing(canvas, area);
    let mut inside = area.pad(12.0, 7.0);
    let widths = [OPERATION_WIDTH, 1.0, 1.0];
    let keys: f32 = BANKS.iter().zip(widths).map(|(bank, width)| bank.len() as f32 * width).sum();
    let unit = inside.w / (keys + 2.0 * GAP);
    let size = (0.55 * unit).floor().clamp(9.0, 15.0);
    let words = words_of(&typed);
    for (place, (bank, colour)) in
        BANKS.iter().zip([theme.text, theme.cool, theme.warm]).enumerate()
    {
        for word in *bank {
            let key = inside.cut_left(widths[place] * unit).pad(1.0, 0.0);
            let click = click_for(viewer, cursor, place, word);
            let ink = if click.is_some() { colour } else { theme.edge };
            let is_hovered = click.is_some_and(|click| viewer.hotspot(canvas, key, click));
            let (fill, ink) = match words.get(place) == Some(word) {
                true => (colour, theme.display),
                false => (if is_hovered { theme.edge } else { theme.panel }, ink),
            };
            canvas.framed(key, fill, if place == words.len() { ink } else { theme.edge });
            canvas.text(word, key, pen(size, ink).bold().centred());
        }
        inside.cut_left(GAP * unit);
    }
}

/// The click for a key in the bank `place`, if that key can be used now.
pub(super) fn click_for(viewer: &Viewer, cursor: usize, place: usize, word: &str) -> Option<Click> {
    press(&words_of(&normalise(&viewer.typed)), place, word).filter(|_| cursor < MAX_LINES)
}

/// The leading words of a normalised line that the keys could have written.
pub(super) fn words_of(typed: &str) -> Vec<&str> {
    typed
        .split(' ')
        .zip(BANKS)
        .map_while(|(word, bank)| bank.contains(&word).then_some(word))
        .collect()
}

/// The click for a key. It sets one word if the earlier words are there, and enters the line once
/// it has all three.
pub(super) fn press(words: &[&str], place: usize, word: &str) -> Option<Click> {
    // T and J are in two banks, and either key ends a line.
    let place = if words.len() == 2 && BANKS[2].contains(&word) { 2 } else { place };
    let after = words.get(place + 1..).unwrap_or_default();
    let words = [words.get(..place)?, &[word], after].concat();
    Some(match words.len() == BANKS.len() {
        true => Click::Input(Input::Line(words.join(" "))),
        false => Click::Prefill(words.join(" ") + " "),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_keys_write_a_line_and_one_changes_a_chosen_line() {
        let after = |typed, place, word| press(&words_of(typed), place, word);
        let entered = |line: &str| Some(Click::Input(Input::Line(line.into())));
        assert_eq!(after("", 1, "A"), None);
        assert_eq!(after("/UNDO", 0, "NOT"), Some(Click::Prefill("NOT ".into())));
        assert_eq!(after("NOT", 1, "A"), Some(Click::Prefill("NOT A ".into())));
        assert_eq!(after("NOT A", 2, "J"), entered("NOT A J"));
        assert_eq!(after("NOT A", 1, "J"), entered("NOT A J"));
        assert_eq!(after("NOT A J", 1, "C"), entered("NOT C J"));
    }
}
