//! A command's reply, shown at the bottom of the scene until it is closed.

use crate::scene::paint::{Canvas, Rect};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Key, ScrollArea};
use crate::window::scroll_bar::ScrollBar;
use crate::window::ui::{Button, Ui};

pub(super) struct ReplyPanel {
    text: String,
    /// How many lines are scrolled past.
    first: usize,
}

impl ReplyPanel {
    pub(super) fn new(text: String) -> Self {
        Self { text, first: 0 }
    }

    pub(super) fn scroll(&mut self, rows: isize) {
        self.first = self.first.saturating_add_signed(rows);
    }

    pub(super) fn scroll_to(&mut self, first: usize) {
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
        let lines = canvas.wrap(&self.text, scene_area.w - 36.0, size);
        let height = lines.len() as f32 * canvas.line_height(size) + 44.0;
        (lines, size, height)
    }

    /// Draws in space cut from the bottom of `scene_area`.
    pub(super) fn draw(&mut self, ui: &mut Ui, scene_area: &mut Rect, largest: f32) {
        let (lines, size, wanted) = self.lay_out(&ui.canvas, *scene_area, largest);
        let first = &mut self.first;
        let (theme, height) = (ui.canvas.theme, ui.canvas.line_height(size));
        let area = scene_area.cut_bottom(wanted.min(scene_area.h).floor());
        scene_area.cut_bottom(8.0);
        ui.target(area, GameAction::CloseReply);
        ui.canvas.framed(area, theme.panel, theme.cool);
        let mut inside = area.pad(12.0, 10.0);
        let mut footer = inside.cut_bottom(22.0);
        ui.key_hint(&mut footer, &Button::new("close", "Esc", GameAction::CloseReply));
        let shown = (inside.h / height + 0.01) as usize;
        if *first + shown < lines.len() {
            ui.key_hint(&mut footer, &Button::new("more", "PgDn", Action::Key(Key::PageDown)));
        }
        *first = (*first).min(lines.len().saturating_sub(shown));
        let (track, total) = (inside.cut_right(5.0), lines.len() as f32);
        ScrollBar::draw(ui, ScrollArea::Reply, track, *first as f32, shown as f32, total);
        ui.lines(&lines[*first..], inside, size);
    }
}
