//! A command's answer, at the foot of the stage until it is put away. A pinned one stays while the
//! player plays on.

use crate::runtime::{Status, View};
use crate::scene::paint::{Canvas, Rect};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Key, ScrollArea};
use crate::window::scroll_bar::ScrollBar;
use crate::window::ui::{Button, Ui};

pub(super) struct Reply {
    text: String,
    /// How many lines are scrolled past.
    first: usize,
    is_pinned: bool,
    /// It did not fit when it was last drawn.
    overflows: bool,
}

impl Reply {
    pub(super) fn new(text: String) -> Self {
        Self { text, first: 0, is_pinned: false, overflows: false }
    }

    pub(super) fn pinned(text: String) -> Self {
        Self { is_pinned: true, ..Self::new(text.replace('`', "\"")) }
    }

    /// A pinned reply is a hint, which goes with its puzzle or at the end of the game.
    pub(super) fn is_outdated(&self, before: &View, now: &View) -> bool {
        let has_ended = now.status == Status::Halted && before.status != Status::Halted;
        let new_topic =
            now.device.hint_topic().filter(|&it| Some(it) != before.device.hint_topic());
        self.is_pinned && (has_ended || new_topic.is_some_and(|it| !self.text.starts_with(it)))
    }

    pub(super) fn is_pinned(&self) -> bool {
        self.is_pinned
    }

    /// Whether the wheel and the page keys are for this, and not for the stage.
    pub(super) fn takes_scrolling(&self) -> bool {
        !self.is_pinned || self.overflows
    }

    pub(super) fn scroll(&mut self, rows: isize) {
        self.first = self.first.saturating_add_signed(rows);
    }

    pub(super) fn scroll_to(&mut self, first: usize) {
        self.first = first;
    }

    /// Whether it would leave at least half of `stage`.
    pub(super) fn is_short(&self, canvas: &Canvas, stage: Rect, largest: f32) -> bool {
        self.lay_out(canvas, stage, largest).2 <= stage.h / 2.0
    }

    /// Its lines, the size of their text, and the height that it wants.
    fn lay_out(&self, canvas: &Canvas, stage: Rect, largest: f32) -> (Vec<String>, f32, f32) {
        // Replies are tables, written for a terminal of 80 columns.
        let size = (stage.w / 52.0).floor().min(largest);
        let size = if self.is_pinned { size - 2.0 } else { size }.max(11.0);
        let lines = canvas.wrap(&self.text, stage.w - 36.0, size);
        let height = lines.len() as f32 * canvas.line_height(size) + 44.0;
        (lines, size, height)
    }

    /// Takes its place off the bottom of `stage`.
    pub(super) fn draw(&mut self, ui: &mut Ui, stage: &mut Rect, largest: f32) {
        let (lines, size, wanted) = self.lay_out(&ui.canvas, *stage, largest);
        let Self { first, is_pinned, overflows, .. } = self;
        let (theme, height) = (ui.canvas.theme, ui.canvas.line_height(size));
        let tallest = if *is_pinned { stage.h / 2.0 } else { stage.h };
        let area = stage.cut_bottom(wanted.min(tallest).floor());
        stage.cut_bottom(8.0);
        ui.target(area, GameAction::CloseReply);
        ui.canvas.framed(area, theme.panel, theme.cool);
        let mut inside = area.pad(12.0, 10.0);
        let mut footer = inside.cut_bottom(22.0);
        ui.key_hint(&mut footer, &Button::new("close", "Esc", GameAction::CloseReply));
        let shown = (inside.h / height + 0.01) as usize;
        *overflows = shown < lines.len();
        if *first + shown < lines.len() {
            ui.key_hint(&mut footer, &Button::new("more", "PgDn", Action::Page(Key::PageDown)));
        }
        *first = (*first).min(lines.len().saturating_sub(shown));
        let (track, total) = (inside.cut_right(5.0), lines.len() as f32);
        ScrollBar::draw(ui, ScrollArea::Reply, track, *first as f32, shown as f32, total);
        ui.lines(&lines[*first..], inside, size);
    }
}
