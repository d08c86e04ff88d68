//! The widgets that the debugger's panes share.

use crate::runtime::debug::{Inspection, Place, WatchKind};
use crate::scene::paint::{Colour, Pen, Rect, pen};
use crate::window::action::Action;
use crate::window::ui::{SMALL_TEXT, Ui};

pub(super) const ROW: f32 = 17.0;

pub(super) const fn small(colour: Colour) -> Pen {
    pen(SMALL_TEXT, colour)
}

pub(super) fn width_of(ui: &Ui, characters: usize) -> f32 {
    characters as f32 * ui.canvas.advance(SMALL_TEXT)
}

/// Draws text in a column cut from the left of `row`, followed by a space.
pub(super) fn column(ui: &mut Ui, row: &mut Rect, characters: usize, text: &str, pen: Pen) {
    let place = row.cut_left(width_of(ui, characters));
    ui.canvas.text(text, place, pen);
    row.cut_left(width_of(ui, 1));
}

/// Draws a pane's name in space cut from the left of `row`. An arrow marks the focused pane.
pub(super) fn caption(ui: &mut Ui, row: &mut Rect, name: &str, focused: bool) {
    let theme = ui.canvas.theme;
    let (name, colour) =
        if focused { (format!("▸{name}"), theme.warm) } else { (name.to_owned(), theme.dim) };
    column(ui, row, 7, &name, pen(11.0, colour).bold());
}

/// Draws a small button in space cut from the right of `row`, if it fits.
pub(super) fn link(ui: &mut Ui, row: &mut Rect, word: &str, action: impl Into<Action>) {
    let (theme, width) = (ui.canvas.theme, ui.canvas.text_width(word, 11.0) + 8.0);
    if width <= row.w {
        let place = row.cut_right(width).pad(0.0, 1.0);
        let hovered = ui.target(place, action);
        ui.canvas.plate(place, 1.0, if hovered { theme.edge } else { theme.casing });
        ui.canvas.text(word, place, pen(11.0, theme.text).centred());
        row.cut_right(3.0);
    }
}

/// Draws a pane's dark background, and returns the area inside it.
pub(super) fn pane_background(ui: &mut Ui, area: Rect, focused: bool) -> Rect {
    let theme = ui.canvas.theme;
    ui.canvas.framed(
        area,
        theme.display,
        if focused { theme.edge.toward(theme.warm, 0.6) } else { theme.edge },
    );
    area.inset(2.0)
}

/// Highlights a value that has just changed, and returns the pen for its text.
pub(super) fn mark_change(ui: &mut Ui, area: Rect, freshness: f32, usual: Colour) -> Pen {
    if freshness <= 0.0 {
        return small(usual);
    }
    let warm = ui.canvas.theme.warm;
    ui.canvas.fill(area, warm.faded(0.28 * freshness));
    ui.canvas.fill({ area }.cut_bottom(1.0), warm.faded(freshness));
    small(usual.toward(warm, 0.4 + freshness))
}

/// Draws a bar on the left for a write watchpoint, and on the right for a read watchpoint.
pub(super) fn mark_watches(ui: &mut Ui, area: Rect, place: Place, inspection: &Inspection) {
    let mut area = area.inset(1.0);
    for (kind, bar) in
        [(WatchKind::Write, area.cut_left(3.0)), (WatchKind::Read, area.cut_right(3.0))]
    {
        if inspection.watches.contains(&(kind, place)) {
            ui.canvas.fill(bar, ui.canvas.theme.bad);
        }
    }
}

/// Draws as many links as fit in `row`.
pub(super) fn draw_links(
    ui: &mut Ui,
    mut row: Rect,
    choices: impl Iterator<Item = (String, impl Into<Action>)>,
) {
    let theme = ui.canvas.theme;
    for (text, action) in choices {
        let (length, width) = (text.chars().count(), width_of(ui, text.chars().count()));
        if width > row.w {
            return ui.canvas.text("…", row, small(theme.dim));
        }
        let hovered = ui.target({ row }.cut_left(width), action);
        column(ui, &mut row, length, &text, small(if hovered { theme.warm } else { theme.text }));
    }
}
