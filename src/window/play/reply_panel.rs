//! A command's reply, shown at the bottom of the scene until it is closed.

use crate::scene::paint::{Canvas, Rect, pen};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Key, ScrollArea};
use crate::window::scroll_bar::ScrollBar;
use crate::window::ui::{Button, Ui};

pub(super) struct ReplyPanel {
    text: String,
    /// How many lines are scrolled past.
    first: f32,
    line_height: f32,
}

impl ReplyPanel {
    pub(super) fn new(text: String) -> Self {
        Self { text, first: 0.0, line_height: 1.0 }
    }

    pub(super) fn scroll(&mut self, rows: isize) {
        self.first += rows as f32;
    }

    pub(super) fn swipe(&mut self, down: f32) {
        self.first -= down / self.line_height;
    }

    pub(super) fn scroll_to(&mut self, first: f32) {
        self.first = first;
    }

    /// Whether the reply would leave at least half of `scene_area`.
    pub(super) fn is_short(&self, canvas: &Canvas, scene_area: Rect, largest: f32) -> bool {
        self.lay_out(canvas, scene_area, largest).2 <= scene_area.h / 2.0
    }

    /// Returns the wrapped lines, their text size, and the height that they need.
    fn lay_out(&self, canvas: &Canvas, scene_area: Rect, largest: f32) -> (Vec<String>, f32, f32) {
        // Replies are tables, written for a terminal of 80 columns.
        let size = (scene_area.w / 52.0).floor().min(largest).max(11.0);
        let columns = canvas.columns(scene_area.w - 36.0, size).max(1);
        let lines = Vec::from_iter(self.text.lines().flat_map(|line| fit_row(line, columns)));
        let height =
            lines.len() as f32 * canvas.line_height(size) + canvas.target_size(22.0) + 22.0;
        (lines, size, height)
    }

    /// Draws in space cut from the bottom of `scene_area`.
    pub(super) fn draw(&mut self, ui: &mut Ui, scene_area: &mut Rect, largest: f32) {
        let (lines, size, wanted) = self.lay_out(&ui.canvas, *scene_area, largest);
        let (theme, height) = (ui.canvas.theme, ui.canvas.line_height(size));
        let area = scene_area.cut_bottom(wanted.min(scene_area.h).floor());
        scene_area.cut_bottom(8.0);
        ui.target(area, GameAction::CloseReply);
        ui.canvas.framed(area, theme.panel, theme.cool);
        let mut inside = area.pad(12.0, 10.0);
        let mut footer = inside.cut_bottom(ui.canvas.target_size(22.0));
        let shown = (inside.h / height + 0.01) as usize;
        (self.first, self.line_height) =
            (self.first.clamp(0.0, lines.len().saturating_sub(shown) as f32), height);
        let first = self.first.round() as usize;
        if ui.shows_keys() {
            ui.key_hint(&mut footer, &Button::new("close", "Esc", GameAction::CloseReply));
            if first + shown < lines.len() {
                ui.key_hint(&mut footer, &Button::new("more", "PgDn", Action::Key(Key::PageDown)));
            }
        } else {
            ui.button_row(&mut footer, &[Button::new("Close", "", GameAction::CloseReply)], false);
        }
        let (track, total) = (inside.cut_right(5.0), lines.len() as f32);
        ScrollBar::draw(ui, ScrollArea::Reply, track, first as f32, shown as f32, total);
        ui.announce(&self.text);
        for line in lines.iter().skip(first).take(shown) {
            ui.canvas.text(line, inside.cut_top(height), pen(size, theme.text));
        }
    }
}

/// A row of a table that is too wide loses its padding, and goes on with an indent.
fn fit_row(row: &str, columns: usize) -> Vec<String> {
    if row.chars().count() <= columns {
        return vec![row.to_owned()];
    }
    let cells = Vec::from_iter(row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()));
    let options =
        textwrap::Options::new(columns).subsequent_indent(if cells.len() > 1 { "  " } else { "" });
    textwrap::wrap(&cells.join("  "), options).into_iter().map(Into::into).collect()
}
