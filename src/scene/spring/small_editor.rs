//! Draws the script editor for a small screen: the lines in columns, and only the keys that can come next.

use super::keypad::{self, BANKS};
use crate::device::Input;
use crate::device::grid::Cell;
use crate::device::spring::Spring;
use crate::device::spring::script::{Gait, MAX_LINES, SpringInstruction, normalise};
use crate::scene::paint::{Canvas, Colour, MIN_TARGET, Rect, Theme, pen};
use crate::scene::{Click, Viewer, hardware};

const GAP: f32 = 2.0;
const KEY_COLUMNS: usize = 6;
const LINE_HEIGHT: f32 = 21.0;
const MIN_LINE_HEIGHT: f32 = 15.0;
const LINE_WIDTH: f32 = 100.0;
/// A lower area is above a phone's keyboard.
const MIN_HEIGHT_FOR_KEYS: f32 = 210.0;
const MIN_HEIGHT_FOR_TWO_COLUMNS: f32 = 8.0 * MIN_LINE_HEIGHT;

type KeyFace = (&'static str, Option<Click>, Colour);

/// Draws in space cut from the bottom of `area`, and for the lines from the left of a wide one.
pub(super) fn draw(canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer, spring: &Spring) {
    let is_wide = area.w > 3.9 * LINE_WIDTH && area.w > area.h;
    if area.h >= MIN_HEIGHT_FOR_KEYS {
        draw_keys(canvas, area.cut_bottom(2.0 * MIN_TARGET + GAP), viewer, spring);
        area.cut_bottom(GAP);
    }
    let columns = if is_wide && area.h >= MIN_HEIGHT_FOR_TWO_COLUMNS { 2 } else { 3 };
    let rows = MAX_LINES.div_ceil(columns);
    let script = match columns {
        2 => area.cut_left(2.0 * LINE_WIDTH),
        _ => area.cut_bottom(rows as f32 * LINE_HEIGHT + 4.0),
    };
    if script.h < rows as f32 * MIN_LINE_HEIGHT {
        return;
    }
    let places = Vec::from_iter(hardware::draw_display(canvas, script).grid(columns, rows, 0.0));
    for index in 0..MAX_LINES {
        draw_line(canvas, places[index % rows * columns + index / rows], viewer, spring, index);
    }
}

fn draw_keys(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, spring: &Spring) {
    let keys = keys(canvas.theme, viewer, spring).into_iter().zip(area.grid(KEY_COLUMNS, 2, GAP));
    for ((label, click, ink), place) in keys.filter(|((label, ..), _)| !label.is_empty()) {
        hardware::key(canvas, place, viewer, label, click, ink);
    }
}

/// A key with no label is a gap.
fn keys(theme: &Theme, viewer: &Viewer, spring: &Spring) -> Vec<KeyFace> {
    let (typed, cursor, length) =
        (normalise(&viewer.typed), spring.cursor(), spring.script.lines().len());
    let mut words = keypad::words_of(&typed);
    // A whole line is one that has been chosen, and the keys write it afresh.
    words.truncate(words.len() % BANKS.len());
    let colour = [theme.text, theme.cool, theme.warm][words.len()];
    let word_key = |&word: &&'static str| {
        (word, keypad::press(&words, words.len(), word).filter(|_| cursor < MAX_LINES), colour)
    };
    let mut keys = Vec::from_iter(BANKS[words.len()].iter().map(word_key));
    if let Some((_, earlier)) = words.split_last() {
        keys.resize(2 * KEY_COLUMNS - 1, ("", None, colour));
        let shorter = earlier.iter().map(|word| format!("{word} ")).collect();
        keys.push(("⌫", Some(Click::Prefill(shorter)), theme.text));
        return keys;
    }
    let send = |line: &str| Some(Click::Line(line.into()));
    keys.extend([
        ("▲", cursor.checked_sub(1).map(choose), theme.text),
        ("▼", (cursor < length).then(|| choose(cursor + 1)), theme.text),
        ("✕", send(&(cursor + 1).to_string()).filter(|_| cursor < length), theme.bad),
        (Gait::Walk.word(), send(Gait::Walk.word()), theme.warm),
        (Gait::Run.word(), send(Gait::Run.word()), theme.warm),
        ("", None, colour),
        ("", None, colour),
        ("", None, colour),
        ("NEW", send("NEW"), theme.dim),
    ]);
    keys
}

fn choose(index: usize) -> Click {
    Click::Input(Input::Point(Cell::new(0, index as i64)))
}

fn draw_line(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    spring: &Spring,
    index: usize,
) {
    let (theme, is_current) = (canvas.theme, index == spring.cursor());
    let (line, typed) = (spring.script.lines().get(index), normalise(&viewer.typed));
    viewer.hotspot(canvas, area, choose(index));
    if is_current {
        canvas.fill(area, theme.casing);
        canvas.fill({ area }.cut_left(3.0), theme.warm);
    }
    let number = pen(14.0, if line.is_some() || is_current { theme.dim } else { theme.edge });
    canvas.text(&(index + 1).to_string(), area.cut_left(22.0), number.right());
    area.cut_left(6.0);
    match line {
        _ if is_current && typed.starts_with(char::is_alphabetic) => {
            canvas.text(&typed, area, pen(14.0, theme.text))
        }
        Some(line) if SpringInstruction::parse(line, Gait::Run).is_err() => {
            canvas.text(&format!("!{line}"), area, pen(14.0, theme.bad).bold())
        }
        Some(line) => canvas.text(line, area, pen(14.0, theme.cool).bold()),
        None => {}
    }
}
