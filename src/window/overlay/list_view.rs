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
}

impl ListView {
    /// Returns whether the event was used.
    pub(super) fn handle(&mut self, event: &Event, length: usize) -> bool {
        let by = match (event, event.key()) {
            (Event::Wheel(notches), _) => -notches as isize,
            (&Event::ScrollTo(ScrollArea::List, first), _) => {
                self.first = (first.round() as usize).min(length.saturating_sub(self.shown));
                let last = self.first + self.shown.saturating_sub(1);
                self.selected = self.selected.clamp(self.first, last);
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

    /// Draws the scroll bar, and returns the index and rectangle of each row in view.
    pub(super) fn rows(
        &mut self,
        ui: &mut Ui,
        mut area: Rect,
        length: usize,
        height: f32,
    ) -> Vec<(usize, Rect)> {
        self.shown = ((area.h / height) as usize).max(1);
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
