//! The codes found and the things carried. A click copies one.

use crate::device::adventure::Adventure;
use crate::scene::paint::{Canvas, Pen, Rect, pen};
use crate::scene::{Click, Look, hardware};

const CAPTION_AND_GAP: f32 = 26.0;
const TALLEST_ROW: f32 = 20.0;
const SHORTEST_ROW: f32 = 13.0;

struct Row {
    text: String,
    is_turned_round: bool,
}

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, look: &mut Look, adventure: &Adventure) {
    let plain = |text: &String| Row { text: text.clone(), is_turned_round: false };
    let items: Vec<Row> = adventure.inventory.iter().map(plain).collect();
    let mut codes = Vec::new();
    for code in &adventure.codes {
        codes.push(plain(&code.text));
        codes.extend(code.turned_round().map(|text| Row { text, is_turned_round: true }));
    }
    let (space, wanted) = (area.h - 2.0 * CAPTION_AND_GAP, codes.len().max(1) + items.len().max(1));
    let height = (space / wanted as f32).floor().clamp(SHORTEST_ROW, TALLEST_ROW);
    let (rows, size, theme) = ((space / height) as usize, (height - 3.0).min(13.0), canvas.theme);
    let for_codes = rows.saturating_sub(items.len().max(1)).max(rows / 2);

    let mut section =
        area.cut_top(CAPTION_AND_GAP + height * codes.len().max(1).min(for_codes) as f32);
    hardware::caption(canvas, &mut section, "Codes");
    list(canvas, section, look, &codes, height, pen(size, theme.warm).bold());
    hardware::caption(canvas, &mut area, "Carrying");
    list(canvas, area, look, &items, height, pen(size, theme.good));
}

/// Where the rows do not all fit, the newest are shown.
fn list(
    canvas: &mut Canvas,
    mut area: Rect,
    look: &mut Look,
    rows: &[Row],
    height: f32,
    style: Pen,
) {
    let (theme, room) = (canvas.theme, (area.h / height) as usize);
    let aside = pen(style.size - 2.0, theme.dim);
    let hidden = if rows.len() > room { rows.len() + 1 - room.max(1) } else { 0 };
    if room > 0 && (rows.is_empty() || hidden > 0) {
        let note = if hidden > 0 { format!("{hidden} more") } else { "none".to_owned() };
        canvas.text(&note, area.cut_top(height), aside);
    }
    for Row { text, is_turned_round } in &rows[hidden..] {
        let mut strip = area.cut_top(height);
        let hovered = look.hotspot(canvas, strip, Click::Copy(text.clone()));
        if hovered {
            canvas.fill(strip, theme.casing);
        }
        let colour = if *is_turned_round { theme.cool } else { style.colour };
        canvas.text(
            text,
            strip.cut_left(canvas.text_width(text, style.size)),
            Pen { colour, ..style },
        );
        let note = if hovered {
            "copy"
        } else if *is_turned_round {
            "turned"
        } else {
            ""
        };
        if canvas.text_width(note, aside.size) < strip.w {
            canvas.text(note, strip, aside.right());
        }
    }
}
