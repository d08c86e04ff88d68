//! The side panel: the codes found, the things carried and what is known of them.

use super::offers;
use crate::device::adventure::Adventure;
use crate::scene::paint::{Canvas, Colour, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

const CAPTION: f32 = 18.0;
const BETWEEN_SECTIONS: f32 = 8.0;
const TALLEST_ROW: f32 = 20.0;
const SHORTEST_ROW: f32 = 13.0;
const SMALL: f32 = 10.0;
const SMALL_ROW: f32 = 12.0;
const MOST_SMALL_ROWS: usize = 4;
const MOST_LOADS: usize = 6;

struct Section {
    caption: String,
    entries: Vec<Entry>,
}

struct Entry {
    text: String,
    colour: Colour,
    /// Said under it, in small type, as far as there is space.
    about: Vec<String>,
    click: Option<Click>,
}

/// How tightly the entries are set.
#[derive(Clone, Copy)]
struct Fit {
    row: f32,
    small_rows: usize,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    adventure: &Adventure,
) {
    let mut sections = sections(canvas, area.w, adventure);
    let fit = make_fit(&mut sections, area.h);
    let theme = canvas.theme;
    for Section { caption, entries } in sections {
        hardware::caption(canvas, &mut area, &caption);
        for Entry { text, colour, about, click } in entries {
            let shown = about.len().min(fit.small_rows);
            let mut strip = area.cut_top(fit.row + SMALL_ROW * shown as f32);
            if click.is_some_and(|click| viewer.hotspot(canvas, strip, click)) {
                canvas.fill(strip, theme.casing);
            }
            canvas.text(&text, strip.cut_top(fit.row), pen((fit.row - 3.0).min(13.0), colour));
            for (row, line) in (1..).zip(&about[..shown]) {
                let cut = if row == shown && shown < about.len() { " …" } else { "" };
                canvas.text(
                    &format!("{line}{cut}"),
                    strip.cut_top(SMALL_ROW),
                    pen(SMALL, theme.dim),
                );
            }
        }
        area.cut_top(BETWEEN_SECTIONS);
    }
}

fn sections(canvas: &Canvas, width: f32, adventure: &Adventure) -> Vec<Section> {
    let theme = canvas.theme;
    let entry = |text: &str, colour, about: &str, click| {
        let words = about.split_whitespace().collect::<Vec<_>>().join(" ");
        let about = if words.is_empty() { Vec::new() } else { canvas.wrap(&words, width, SMALL) };
        Entry { text: text.to_owned(), colour, about, click }
    };
    let copied =
        |text: &str, colour, about| entry(text, colour, about, Some(Click::Copy(text.into())));
    let codes = adventure.codes.iter().flat_map(|code| {
        let turned = code.explanation().map(|real| copied(&real, theme.cool, "turned round"));
        [copied(&code.text, theme.warm, "")].into_iter().chain(turned)
    });
    let items = adventure.inventory.iter().map(|item| {
        let about = adventure.appearances.get(item).map_or("", |said| said);
        entry(item, theme.good, about, Some(offers::for_item(adventure, item)))
    });
    let room = adventure.map.room_here().filter(|room| !room.note.is_empty());
    let note = room.map(|room| {
        let edit = Click::Prefill(format!("/note {}", room.note));
        let lines = canvas.wrap(&room.note, width, 13.0);
        let (first, rest) = lines.split_first().map_or(("", &[][..]), |(it, rest)| (it, rest));
        entry(first, theme.text, &rest.join(" "), Some(edit))
    });
    let loads = adventure.weighings().rev().take(MOST_LOADS).map(|tried| {
        entry(tried.verdict(), theme.text, &tried.load(), Some(Click::Line("/notes".into())))
    });
    let mut loads: Vec<Entry> = loads.collect();
    loads.reverse();
    [
        ("Codes".to_owned(), codes.collect()),
        ("Carrying".to_owned(), items.collect()),
        (format!("Loads tried: {}", adventure.weighings().count()), loads),
        ("Your note".to_owned(), Vec::from_iter(note)),
    ]
    .into_iter()
    .map(|(caption, entries)| Section { caption, entries })
    .filter(|section| !section.entries.is_empty())
    .collect()
}

/// Tightens the rows, then cuts the small type, and last leaves out the oldest entries.
fn make_fit(sections: &mut [Section], height: f32) -> Fit {
    let fits = |sections: &[Section], fit: Fit| {
        let entries = sections.iter().flat_map(|section| &section.entries);
        let rows =
            entries.map(|it| fit.row + SMALL_ROW * it.about.len().min(fit.small_rows) as f32);
        rows.sum::<f32>() + sections.len() as f32 * (CAPTION + BETWEEN_SECTIONS)
            <= height + BETWEEN_SECTIONS
    };
    let mut choices = (0..=MOST_SMALL_ROWS)
        .rev()
        .flat_map(|small_rows| [TALLEST_ROW, 17.0, 15.0].map(|row| Fit { row, small_rows }));
    let tightest = Fit { row: SHORTEST_ROW, small_rows: 0 };
    let fit = choices.find(|&fit| fits(sections, fit)).unwrap_or(tightest);
    let lengths: Vec<usize> = sections.iter().map(|section| section.entries.len()).collect();
    while !fits(sections, fit) {
        let longest = sections.iter_mut().max_by_key(|section| section.entries.len());
        let Some(section) = longest.filter(|section| !section.entries.is_empty()) else { break };
        section.entries.remove(0);
    }
    for (section, length) in sections.iter_mut().zip(lengths) {
        if section.entries.len() < length {
            section.caption += &format!(" (+{})", length - section.entries.len());
        }
    }
    fit
}
