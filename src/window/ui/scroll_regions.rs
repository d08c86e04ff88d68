//! Regions whose content may be higher than they are. Each keeps its position for as long as it is drawn.

use super::Ui;
use crate::scene::paint::{Point, Rect, rect};
use crate::window::event::{Event, Key, ScrollArea};
use crate::window::scroll_bar::ScrollBar;

/// Content is drawn in a rectangle of this height.
const MAX_CONTENT: f32 = 10_000.0;
const POINTS_PER_NOTCH: f32 = 60.0;

#[derive(Default)]
pub(in crate::window) struct ScrollRegions {
    /// In drawing order.
    regions: Vec<ScrollRegion>,
    of_last_frame: Vec<ScrollRegion>,
    /// How many of `regions` lie under a dialog.
    covered: usize,
}

struct ScrollRegion {
    name: &'static str,
    area: Rect,
    position: f32,
    max_position: f32,
}

impl ScrollRegions {
    pub(in crate::window) fn next_frame(&mut self) -> Self {
        Self { of_last_frame: std::mem::take(&mut self.regions), ..Self::default() }
    }

    pub(super) fn cover(&mut self) {
        self.covered = self.regions.len();
    }

    /// Returns whether the event scrolled a region.
    pub(in crate::window) fn handle(&mut self, event: &Event, pointer: Option<Point>) -> bool {
        let uncovered = self.regions.iter_mut().skip(self.covered).rev();
        for region in uncovered.filter(|region| region.max_position > 0.0) {
            let (page, is_at) = (0.8 * region.area.h, |at| region.area.contains(at));
            let by = match (event, event.key()) {
                (&Event::Swipe { from, by }, _) if is_at(from) => -by.y,
                (Event::Wheel(notches), _) if pointer.is_some_and(is_at) => {
                    -notches * POINTS_PER_NOTCH
                }
                (&Event::ScrollTo(ScrollArea::Region(name), to), _) if name == region.name => {
                    to - region.position
                }
                (_, Some(Key::PageUp)) => -page,
                (_, Some(Key::PageDown)) => page,
                _ => continue,
            };
            region.position = (region.position + by).clamp(0.0, region.max_position);
            return true;
        }
        false
    }
}

impl Ui {
    /// Calls `draw` clipped to `area`. It cuts its content off the top of the rectangle that it is given.
    /// The scroll bar goes to the right of `area`.
    pub(in crate::window) fn scrolled(
        &mut self,
        name: &'static str,
        area: Rect,
        draw: impl FnOnce(&mut Self, &mut Rect),
    ) {
        let before = self.scroll.of_last_frame.iter().find(|region| region.name == name);
        let position = before.map_or(0.0, |region| region.position);
        let top = area.y - self.canvas.snap(position);
        let mut rest = rect(area.x, top, area.w, MAX_CONTENT);
        let outer = self.canvas.replace_clip(self.canvas.area().overlap(area.pad(-2.0, 0.0)));
        draw(self, &mut rest);
        self.canvas.replace_clip(outer);
        // Sums of line heights are not exact.
        let total = (rest.y - top - 0.5).floor();
        let max_position = (total - area.h).max(0.0);
        let track = rect(area.right() + 2.0, area.y, 4.0, area.h);
        ScrollBar::draw(self, ScrollArea::Region(name), track, position, area.h, total);
        let position = position.min(max_position);
        self.scroll.regions.push(ScrollRegion { name, area, position, max_position });
    }
}
