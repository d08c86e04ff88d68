//! Divides the width between an adventure's text and its map. The text has priority.

use crate::scene::paint::{Canvas, Face, Rect, point};
use crate::scene::reader::BAR_WIDTH;
use crate::scene::{Click, Ruler, Toggle, Viewer};

pub(super) const WIDE_MAP: Toggle =
    Toggle { id: "wide-map", label: "Wide map", key: Some('w'), default: false };
pub(super) const BOOK_FACE: Toggle =
    Toggle { id: "book-face", label: "Book face", key: Some('b'), default: true };

/// Widths of the text, in characters: the least, the usual most beside a map, and the most.
const FEWEST_COLUMNS: f32 = 70.0;
const PREFERRED_COLUMNS: f32 = 84.0;
const MAX_COLUMNS: f32 = 90.0;
const FEWEST_DRAGGED_COLUMNS: u16 = 24;
const SCREEN_COLUMNS: f32 = 80.0;
const SMALLEST_SIZE: f32 = 10.0;

/// The map gets this width before the text grows past its least width.
const PREFERRED_MAP_WIDTH: f32 = 400.0;
const MIN_MAP_WIDTH: f32 = 250.0;
/// In a narrower area the map is hidden, even if it is switched on.
const MIN_WIDTH_WITH_MAP: f32 = 550.0;
/// Under a wide map the text keeps this many rows, or half the height if that is less.
const ROWS_UNDER_WIDE_MAP: f32 = 4.0;
const MONITOR_GAP: f32 = 8.0;
/// On a small screen, the map is hidden in a lower area, as while a phone's keyboard is up.
const MIN_HEIGHT_FOR_MAP: f32 = 230.0;

const PADDING: f32 = 12.0;
/// The width of a monitor that holds no text: casing, padding and scroll bar.
const FRAME: f32 = 24.0 + 2.0 * PADDING + BAR_WIDTH;
const PROSE_MARGIN: f32 = 6.0;

pub(super) fn inside(canvas: &Canvas, display: Rect) -> Rect {
    if canvas.is_small() {
        display.pad(5.0, 6.0).shifted(3.0, 0.0)
    } else {
        display.pad(PADDING, 8.0)
    }
}

/// The width of a monitor that shows 80 columns.
pub(super) fn screen_width(canvas: &Canvas, size: f32) -> f32 {
    SCREEN_COLUMNS * canvas.advance(size) + FRAME
}

/// The largest text size up to `wanted` at which 80 columns fit in `width`.
pub(super) fn size_for_a_screen(canvas: &Canvas, width: f32, wanted: f32) -> f32 {
    let smaller = |&size: &f32| (size > SMALLEST_SIZE).then_some(size - 1.0);
    let mut sizes = std::iter::successors(Some(wanted), smaller);
    sizes.find(|&size| screen_width(canvas, size) <= width).unwrap_or(wanted)
}

/// The typeface of an adventure's text, and the average width of a character in it.
pub(super) struct AdventureLayout {
    pub(super) face: Face,
    column: f32,
}

impl AdventureLayout {
    pub(super) fn of(canvas: &Canvas, viewer: &Viewer) -> Self {
        let face = if viewer.is_on(BOOK_FACE) { Face::Book } else { Face::Mono };
        Self { face, column: canvas.column_width(face, viewer.text_size) }
    }

    pub(super) fn width_needed(&self, viewer: &Viewer, shows_end_screen: bool) -> f32 {
        let has_pane_beside =
            shows_end_screen || viewer.is_on(Toggle::MAP) && !viewer.is_on(WIDE_MAP);
        let map = if has_pane_beside { MONITOR_GAP + MIN_MAP_WIDTH } else { 0.0 };
        self.width_for(FEWEST_COLUMNS) + map
    }

    /// The margin on each side of the text in a monitor of `width`.
    pub(super) fn margin(&self, width: f32, viewer: &Viewer) -> f32 {
        let columns = viewer.text_columns.map_or(0.0, f32::from).max(MAX_COLUMNS);
        PROSE_MARGIN + ((width - self.width_for(columns)) / 2.0).max(0.0)
    }

    /// Takes the map's monitor out of `area`, if it is to be shown.
    pub(super) fn cut_for_map(
        &self,
        canvas: &mut Canvas,
        area: &mut Rect,
        viewer: &mut Viewer,
    ) -> Option<Rect> {
        if !viewer.is_on(Toggle::MAP) {
            return None;
        } else if canvas.is_small() {
            return (area.h >= MIN_HEIGHT_FOR_MAP).then(|| cut_above(area));
        } else if !viewer.is_on(WIDE_MAP) {
            return (area.w >= MIN_WIDTH_WITH_MAP).then(|| self.cut_beside(canvas, area, viewer));
        }
        let text = ROWS_UNDER_WIDE_MAP * canvas.line_height(viewer.text_size) + 48.0;
        let pane = area.cut_top((area.h - text).max(area.h / 2.0).round());
        area.cut_top(MONITOR_GAP);
        Some(pane)
    }

    pub(super) fn cut_for_end_screen(
        &self,
        canvas: &mut Canvas,
        area: &mut Rect,
        viewer: &mut Viewer,
    ) -> Rect {
        match canvas.is_small() {
            true if area.w < area.h => cut_above(area),
            true => area.cut_right((0.55 * area.w).floor()),
            false => self.cut_beside(canvas, area, viewer),
        }
    }

    /// Takes a monitor off the right of `area`, and draws the divider.
    fn cut_beside(&self, canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer) -> Rect {
        let leaving = |map: f32| (area.w - map - MONITOR_GAP - self.width_for(0.0)) / self.column;
        let (most, usual) = (
            leaving(MIN_MAP_WIDTH),
            leaving(PREFERRED_MAP_WIDTH).clamp(FEWEST_COLUMNS, PREFERRED_COLUMNS),
        );
        let dragged = viewer.text_columns.map(|columns| columns.max(FEWEST_DRAGGED_COLUMNS).into());
        let text = self.width_for(dragged.unwrap_or(usual).min(most).max(0.0));
        let ruler = Ruler {
            zero: area.x + self.width_for(0.0) + MONITOR_GAP / 2.0,
            column: self.column,
            range: (FEWEST_DRAGGED_COLUMNS, most.ceil() as u16),
        };
        let pane = area.cut_right(area.w - text - MONITOR_GAP);
        let divider = area.cut_right(MONITOR_GAP);
        let hovered = viewer.hotspot(canvas, divider.pad(-6.0, 0.0), Click::Divider(ruler));
        let colour = if hovered { canvas.theme.warm } else { canvas.theme.dim };
        for dot in -2..=2_i8 {
            let centre = divider.centre() + point(0.0, 7.0 * f32::from(dot));
            canvas.fill(Rect::around(centre, 4.0, 3.0), colour);
        }
        pane
    }

    fn width_for(&self, columns: f32) -> f32 {
        (columns * self.column + FRAME + 2.0 * PROSE_MARGIN).ceil()
    }
}

/// Takes a small screen's second monitor off the top of `area`. Of a wide area it takes all.
fn cut_above(area: &mut Rect) -> Rect {
    let text = if area.w < 1.5 * area.h { (0.38 * area.h).floor() } else { 0.0 };
    area.cut_top(area.h - text)
}
