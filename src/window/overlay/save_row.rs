//! What the list of saves shows of one save.

use std::sync::Arc;
use std::time::Duration;

use crate::program::Levels;
use crate::runtime::{Checksum, Save, Slot};
use crate::scene::paint::{Canvas, Rect, Sprite, pen};
use crate::scene::{self, Gauge};
use crate::window::shell::Shell;
use crate::window::thumbnail;
use crate::window::ui::SMALL_TEXT;

const MIN_WIDTH_FOR_ALL_FACTS: f32 = 300.0;

/// The part of a row that needs the save to be decoded.
pub(super) struct SavePreview {
    thumbnail: Arc<Sprite>,
    /// Where the player was, and how much they had played.
    position: String,
    readouts: String,
    pub(super) checksum: Option<Checksum>,
}

impl SavePreview {
    pub(super) fn of(save: &Save, checksum: Option<Checksum>) -> Self {
        // Some readouts are filled in only for a view.
        let device = &save.device().view(&save.current.rack, &save.knowledge);
        let known = |Gauge { label, value, .. }| Some(format!("{label}: {}", value?));
        let gauges = scene::gauges(device, save.level().is_some());
        let readouts = Vec::from_iter(gauges.into_iter().filter_map(known));
        Self {
            thumbnail: thumbnail::of(save.device()),
            position: position(save),
            readouts: readouts.join("   "),
            checksum,
        }
    }
}

/// Such as "Level 2 · 14 turns · solved in 6 lines", or "Cellar · 3 turns".
pub(super) fn position(save: &Save) -> String {
    let (turns, played) = (save.turns_before(save.current.now.clock), save.amount_played());
    let how_much = match turns {
        _ if played == Default::default() => "Not begun".to_owned(),
        0 if played.actions == 0 => plural(played.ticks, "tick"),
        _ => plural(turns, "turn"),
    };
    let level = save.level().map(Levels::title);
    let situation = save.device().situation();
    let result = match situation.cost {
        Some(cost) => Some(format!("solved in {cost} {}", situation.cost_unit)),
        None => save.info().is_over.then(|| "ended".to_owned()),
    };
    let parts = [level, situation.place, Some(how_much), result];
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}

/// Draws all but the buttons, which take `buttons_width` at the bottom right. `preview` is `None` while
/// the save is being read, and `Some(None)` if it does not open.
pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    slot: &Slot,
    preview: Option<Option<&SavePreview>>,
    RowState { is_selected, is_in_play, buttons_width }: RowState,
) {
    let theme = canvas.theme;
    let picture = preview.flatten().map(|preview| &preview.thumbnail);
    thumbnail::draw(canvas, area.cut_left(area.h * thumbnail::ASPECT_RATIO), picture);
    area.cut_left(12.0);
    let mut bottom = area.cut_bottom(area.h - 44.0);
    bottom.cut_right(buttons_width);
    let (kind, colour) = match &slot.name {
        _ if is_in_play => ("in play", theme.good),
        None => ("autosave", theme.dim),
        Some(_) => ("", theme.dim),
    };
    let mut top = area.cut_top(22.0);
    // A narrow row has its kind in place of its size.
    let is_narrow = top.w < MIN_WIDTH_FOR_ALL_FACTS;
    let place = if is_narrow { &mut bottom } else { &mut top }
        .cut_right(canvas.text_width(kind, SMALL_TEXT) + 8.0);
    canvas.text(kind, place, pen(SMALL_TEXT, colour).right());
    let size = if is_narrow { String::new() } else { format!(" · {}", size(slot.bytes)) };
    canvas.text(&(ago(slot.age) + &size), bottom, pen(SMALL_TEXT, theme.dim));
    let (title, detail, colour) = match (slot.name.as_deref(), preview) {
        (name, None) => (name.unwrap_or_default(), String::new(), theme.cool),
        (name, Some(None)) => {
            (name.unwrap_or("Does not open"), "Damaged, or from a newer Intcade".into(), theme.bad)
        }
        (None, Some(Some(it))) => (&*it.position, it.readouts.clone(), theme.cool),
        (Some(name), Some(Some(it))) if is_narrow => (name, it.position.clone(), theme.cool),
        (Some(name), Some(Some(it))) => {
            (name, format!("{}   {}", it.position, it.readouts), theme.cool)
        }
    };
    canvas.text(title, top, pen(15.0, if is_selected { theme.warm } else { theme.text }).bold());
    canvas.text(&detail, area, pen(SMALL_TEXT, colour));
}

/// The row in words, for a screen reader.
pub(super) fn describe(slot: &Slot, preview: Option<Option<&SavePreview>>) -> String {
    let position = preview.flatten().map_or("", |preview| &preview.position);
    format!("{}, {}. {position}", slot.name.as_deref().unwrap_or("Autosave"), ago(slot.age))
}

#[derive(Clone, Copy)]
pub(super) struct RowState {
    pub(super) is_selected: bool,
    pub(super) is_in_play: bool,
    pub(super) buttons_width: f32,
}

/// What an empty list says.
pub(super) fn nothing_found(shell: &Shell) -> &'static str {
    match shell.write_failure {
        Some(_) => "No saves were found, and none can be written.",
        None => "There are no saves yet.",
    }
}

pub(super) fn plural(count: u64, unit: &str) -> String {
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn size(bytes: u64) -> String {
    match bytes.div_ceil(1 << 10) {
        kibibytes @ ..1024 => format!("{kibibytes} KiB"),
        kibibytes => format!("{:.1} MiB", kibibytes as f64 / 1024.0).replace(".0", ""),
    }
}

fn ago(age: Duration) -> String {
    let units = [("day", 86_400), ("hour", 3600), ("minute", 60)];
    let mut counts = units.into_iter().map(|(unit, seconds)| (age.as_secs() / seconds, unit));
    let largest = counts.find(|&(count, _)| count > 0);
    largest.map_or("Just now".to_owned(), |(count, unit)| format!("{} ago", plural(count, unit)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_preview_has_the_readouts_that_the_game_had() {
        let bytes = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saves/v1-hull.sav"));
        let save = Save::decode(&bytes.unwrap()).unwrap();
        assert_eq!(SavePreview::of(&save, None).readouts, "Done: 67%   Painted: 146");
    }

    #[test]
    fn sizes_are_rounded_up_to_a_kibibyte() {
        let sizes = [0, 1, 1025, 3 << 19, 256 << 20].map(size);
        assert_eq!(sizes, ["0 KiB", "1 KiB", "2 KiB", "1.5 MiB", "256 MiB"]);
    }
}
