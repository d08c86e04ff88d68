//! The side panel: the codes found, the inventory, the loads weighed and the room's note.

use super::thing_menu;
use crate::device::adventure::Adventure;
use crate::scene::paint::{Canvas, Colour, MIN_TARGET, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

const CAPTION: f32 = 18.0;
const SECTION_GAP: f32 = 8.0;
const TALLEST_ROW: f32 = 20.0;
const SHORTEST_ROW: f32 = 13.0;
const SMALL: f32 = 10.0;
const SMALL_ROW: f32 = 12.0;
const MAX_SMALL_ROWS: usize = 4;
const MAX_LOADS: usize = 6;

struct PanelSection {
    caption: String,
    entries: Vec<PanelEntry>,
}

struct PanelEntry {
    text: String,
    colour: Colour,
    /// Lines of small text under the entry, shown if there is space.
    about: Vec<String>,
    click: Option<Click>,
}

/// The height of an entry's row, and how many rows of small text it may have.
#[derive(Clone, Copy)]
struct RowSpacing {
    row: f32,
    small_rows: usize,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    area: &mut Rect,
    viewer: &mut Viewer,
    adventure: &Adventure,
    lists_codes: bool,
) {
    let mut sections = sections(canvas, area.w, adventure, lists_codes);
    // A small screen's panel scrolls.
    let spacing = match canvas.is_small() {
        true => RowSpacing { row: MIN_TARGET, small_rows: MAX_SMALL_ROWS },
        false => fit_sections(&mut sections, area.h),
    };
    let small_row = if canvas.is_small() { canvas.line_height(SMALL) } else { SMALL_ROW };
    let theme = canvas.theme;
    for PanelSection { caption, entries } in sections {
        hardware::caption(canvas, area, &caption);
        for PanelEntry { text, colour, about, click } in entries {
            let shown = about.len().min(spacing.small_rows);
            let mut strip = area.cut_top(spacing.row + small_row * shown as f32);
            if click.is_some_and(|click| viewer.hotspot(canvas, strip, click)) {
                canvas.fill(strip, theme.casing);
            }
            canvas.text(
                &text,
                strip.cut_top(spacing.row),
                pen((spacing.row - 3.0).min(13.0), colour),
            );
            for (row, line) in (1..).zip(&about[..shown]) {
                let cut = if row == shown && shown < about.len() { " …" } else { "" };
                canvas.text(
                    &format!("{line}{cut}"),
                    strip.cut_top(small_row),
                    pen(SMALL, theme.dim),
                );
            }
        }
        area.cut_top(SECTION_GAP);
    }
}

fn sections(
    canvas: &Canvas,
    width: f32,
    adventure: &Adventure,
    lists_codes: bool,
) -> Vec<PanelSection> {
    let theme = canvas.theme;
    let entry = |text: &str, colour, about: &str, click| {
        let words = about.split_whitespace().collect::<Vec<_>>().join(" ");
        let about = if words.is_empty() { Vec::new() } else { canvas.wrap(&words, width, SMALL) };
        PanelEntry { text: text.to_owned(), colour, about, click }
    };
    let copied =
        |text: &str, colour, about| entry(text, colour, about, Some(Click::Copy(text.into())));
    let codes = adventure.codes.iter().filter(|_| lists_codes).flat_map(|code| {
        let turned = code.revealed_text().map(|real| copied(&real, theme.cool, "turned round"));
        let printed = match code.wrong_register {
            Some(_) => entry(&format!("✕ {}", code.text), theme.dim, "from a wrong r7", None),
            None => copied(&code.text, theme.warm, ""),
        };
        [printed].into_iter().chain(turned)
    });
    let items = adventure.inventory.iter().map(|item| {
        let about = adventure.item_descriptions.get(item).map_or("", |said| said);
        entry(item, theme.good, about, Some(thing_menu::for_thing(adventure, item)))
    });
    let room = adventure.map.room_here().filter(|room| !room.note.is_empty());
    let note = room.map(|room| {
        let edit = Click::Prefill(format!("/note {}", room.note));
        let lines = canvas.wrap(&room.note, width, 13.0);
        let (first, rest) = lines.split_first().map_or(("", &[][..]), |(it, rest)| (it, rest));
        entry(first, theme.text, &rest.join(" "), Some(edit))
    });
    let loads = adventure.weighings().rev().take(MAX_LOADS).map(|tried| {
        entry(tried.verdict(), theme.text, &tried.load(), Some(Click::Line("/notes".into())))
    });
    let mut loads: Vec<PanelEntry> = loads.collect();
    loads.reverse();
    [
        ("Codes".to_owned(), codes.collect()),
        ("Carrying".to_owned(), items.collect()),
        (format!("Loads tried: {}", adventure.weighings().count()), loads),
        ("Your note".to_owned(), Vec::from_iter(note)),
    ]
    .into_iter()
    .map(|(caption, entries)| PanelSection { caption, entries })
    .filter(|section| !section.entries.is_empty())
    .collect()
}

/// Fits the sections into `height`: first by shorter rows, then by less small text, and last by
/// dropping the oldest entries.
fn fit_sections(sections: &mut [PanelSection], height: f32) -> RowSpacing {
    let fits = |sections: &[PanelSection], spacing: RowSpacing| {
        let entries = sections.iter().flat_map(|section| &section.entries);
        let rows = entries
            .map(|it| spacing.row + SMALL_ROW * it.about.len().min(spacing.small_rows) as f32);
        rows.sum::<f32>() + sections.len() as f32 * (CAPTION + SECTION_GAP) <= height + SECTION_GAP
    };
    let mut choices = (0..=MAX_SMALL_ROWS)
        .rev()
        .flat_map(|small_rows| [TALLEST_ROW, 17.0, 15.0].map(|row| RowSpacing { row, small_rows }));
    let tightest = RowSpacing { row: SHORTEST_ROW, small_rows: 0 };
    let spacing = choices.find(|&spacing| fits(sections, spacing)).unwrap_or(tightest);
    let lengths: Vec<usize> = sections.iter().map(|section| section.entries.len()).collect();
    while !fits(sections, spacing) {
        let longest = sections.iter_mut().max_by_key(|section| section.entries.len());
        let Some(section) = longest.filter(|section| !section.entries.is_empty()) else { break };
        section.entries.remove(0);
    }
    for (section, length) in sections.iter_mut().zip(lengths) {
        if section.entries.len() < length {
            section.caption += &format!(" (+{})", length - section.entries.len());
        }
    }
    spacing
}
