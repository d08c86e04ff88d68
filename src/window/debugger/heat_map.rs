//! The heat map: where in memory the program has recently executed, read and written.

use super::widgets::{ROW, pane_background};
use crate::runtime::debug::Inspection;
use crate::scene::paint::{Colour, Rect, Theme, pen, rect};
use crate::vm::AccessCounts;
use crate::window::debugger_action::DebuggerAction;
use crate::window::ui::Ui;

const LEGEND_TEXT: f32 = 11.0;
/// A bucket is at its brightest from about this many uses.
const BRIGHTEST: f32 = 256.0;

pub(super) fn draw(ui: &mut Ui, mut area: Rect, inspection: &Inspection, cursor: u64) {
    let (theme, buckets) = (ui.canvas.theme, inspection.heat.buckets());
    let heading = area.cut_top(ROW);
    let display = pane_background(ui, area, false).inset(1.0);
    let columns =
        ((buckets.len() as f32 * display.w / display.h.max(1.0)).sqrt().ceil() as usize).max(1);
    let (width, height) =
        (display.w / columns as f32, display.h / buckets.len().div_ceil(columns) as f32);
    let place = |bucket: usize| {
        let (x, y) = ((bucket % columns) as f32 * width, (bucket / columns) as f32 * height);
        rect(display.x + x, display.y + y, width, height)
    };
    let gap = if width >= 6.0 { 0.5 } else { 0.0 };
    for (bucket, &touches) in buckets.iter().enumerate() {
        if let Some(colour) = colour_of(touches, theme) {
            ui.canvas.fill(place(bucket).inset(gap), colour);
        }
    }
    for (address, colour) in [(cursor, theme.text), (inspection.pc, theme.warm)] {
        let bucket = address / inspection.heat.cells_per_bucket();
        if bucket < buckets.len() as u64 {
            ui.canvas.outline(place(bucket as usize).inset(-2.0), 1.0, colour);
        }
    }

    let pointed = ui.pointer.filter(|&at| display.contains(at)).and_then(|at| {
        let bucket = ((at.y - display.y) / height) as usize * columns
            + ((at.x - display.x) / width) as usize;
        Some((bucket as u64 * inspection.heat.cells_per_bucket(), *buckets.get(bucket)?))
    });
    match pointed {
        Some((address, touches)) => {
            ui.target(display, DebuggerAction::ShowCell(address));
            let used = uses(touches, theme).into_iter().filter(|&(_, count, _)| count > 0);
            let words = used.map(|(word, _, colour)| (word, colour));
            draw_legend(
                ui,
                heading,
                [(&*address.to_string(), theme.text)].into_iter().chain(words),
            );
        }
        None => draw_legend(
            ui,
            heading,
            uses(AccessCounts::default(), theme)
                .into_iter()
                .map(|(word, _, colour)| (word, colour)),
        ),
    }
}

/// The rarest kind of access comes first, since only the first is drawn.
fn uses<'a>(touches: AccessCounts, theme: &Theme) -> [(&'a str, u32, Colour); 3] {
    [
        ("write", touches.writes, theme.bad),
        ("read", touches.reads, theme.cool),
        ("run", touches.runs, theme.warm),
    ]
}

fn colour_of(touches: AccessCounts, theme: &Theme) -> Option<Colour> {
    let (_, count, colour) = uses(touches, theme).into_iter().find(|&(_, count, _)| count > 0)?;
    Some(colour.faded(0.4 + 0.6 * (count as f32).log(BRIGHTEST)))
}

fn draw_legend<'a>(ui: &mut Ui, mut row: Rect, words: impl Iterator<Item = (&'a str, Colour)>) {
    for (word, colour) in words {
        let place = row.cut_left(ui.canvas.text_width(word, LEGEND_TEXT) + 7.0);
        ui.canvas.text(word, place, pen(LEGEND_TEXT, colour).bold());
    }
}
