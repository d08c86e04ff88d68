//! Scroll bars. `App` follows the drag of any of them, and sends [`Event::ScrollTo`].

use std::ops::Range;

use super::action::Action;
use super::event::{Event, Key, ScrollArea};
use super::ui::Ui;
use crate::scene::paint::Rect;

const MIN_THUMB: f32 = 16.0;

/// Maps the pointer's y coordinate to a scroll position, in the scrolled area's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ScrollBar {
    area: ScrollArea,
    /// The y coordinate that maps to `position`. A thumb has none until it is pressed.
    anchor: Option<f32>,
    position: f32,
    units_per_point: f32,
}

impl ScrollBar {
    /// Draws a bar unless everything is in view. A click above or below the thumb turns a page.
    pub(super) fn draw(
        ui: &mut Ui,
        area: ScrollArea,
        track: Rect,
        position: f32,
        shown: f32,
        total: f32,
    ) {
        if shown < total {
            let (mut below, units_per_point) = (track, total / (track.h - MIN_THUMB).max(1.0));
            let above = below.cut_top(position / units_per_point);
            let thumb = below.cut_top(MIN_THUMB + shown / units_per_point);
            ui.canvas.plate(track, 1.0, ui.canvas.theme.casing);
            ui.canvas.plate(thumb, 1.0, ui.canvas.theme.dim);
            let bar = Self { area, anchor: None, position, units_per_point };
            ui.target(thumb.pad(-6.0, 0.0), Action::DragScrollBar(bar));
            ui.labelled_target(above.pad(-6.0, 0.0), "Scroll up", Action::Key(Key::PageUp));
            ui.labelled_target(below.pad(-6.0, 0.0), "Scroll down", Action::Key(Key::PageDown));
        }
    }

    /// Makes a press anywhere on `track` jump to the matching one of `positions`.
    pub(super) fn jump_on_press(ui: &mut Ui, area: ScrollArea, track: Rect, positions: Range<f32>) {
        let units_per_point = (positions.end - positions.start) / track.h.max(1.0);
        let bar = Self { area, anchor: Some(track.y), position: positions.start, units_per_point };
        ui.target(track, Action::DragScrollBar(bar));
    }

    pub(super) fn drag_to(&mut self, y: f32) -> Event {
        let distance = y - *self.anchor.get_or_insert(y);
        Event::ScrollTo(self.area, self.position + distance * self.units_per_point)
    }
}
