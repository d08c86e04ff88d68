//! The selection and scrolling of a list.

use crate::scene::paint::Rect;
use crate::window::event::{Event, Key, ScrollArea};
use crate::window::scroll_bar::ScrollBar;
use crate::window::ui::Ui;

#[derive(Clone, Debug, Default)]
pub(super) struct ListView {
    pub(super) selected: usize,
    first: usize,
    shown: usize,
    row_height: f32,
    /// The fraction of a row that swipes have moved the list by.
    swiped: f32,
}

impl ListView {
    /// Returns whether the event was used.
    pub(super) fn handle(&mut self, event: &Event, length: usize) -> bool {
        let by = match (event, event.key()) {
            (Event::Wheel(notches), _) => -notches as isize,
            (&Event::ScrollTo(ScrollArea::List, first), _) => {
                self.scroll_to(first.round(), length);
                0
            }
            (Event::Swipe { by, .. }, _) => {
                self.swiped -= by.y / self.row_height.max(1.0);
                self.scroll_to(self.first as f32 + self.swiped.trunc(), length);
                self.swiped = self.swiped.fract();
                0
            }
            (_, Some(Key::Up)) => -1,
            (_, Some(Key::Down)) => 1,
            (_, Some(Key::PageUp)) => -(self.shown as isize),
            (_, Some(Key::PageDown)) => self.shown as isize,
            _ => return false,
        };
        self.selected = self.selected.saturating_add_signed(by).min(length.saturating_sub(1));
        true
    }

    fn scroll_to(&mut self, first: f32, length: usize) {
        self.first = (first as usize).min(length.saturating_sub(self.shown));
        self.selected = self.selected.clamp(self.first, self.first + self.shown.saturating_sub(1));
    }

    /// Draws the scroll bar, and returns the index and rectangle of each row in view. `height` is that
    /// of a row in the large layout.
    pub(super) fn rows(
        &mut self,
        ui: &mut Ui,
        mut area: Rect,
        length: usize,
        height: f32,
    ) -> Vec<(usize, Rect)> {
        let height = ui.canvas.target_size(height);
        (self.shown, self.row_height) = (((area.h / height) as usize).max(1), height);
        self.first = self.first.min(length.saturating_sub(self.shown));
        self.first =
            self.first.clamp((self.selected + 1).saturating_sub(self.shown), self.selected);
        if length > self.shown {
            let track = area.cut_right(12.0).cut_right(5.0);
            let (first, shown) = (self.first as f32, self.shown as f32);
            ScrollBar::draw(ui, ScrollArea::List, track, first, shown, length as f32);
        }
        (self.first..length).take(self.shown).map(|index| (index, area.cut_top(height))).collect()
    }
}
