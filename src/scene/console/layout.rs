//! How the stage is shared: the text has its columns first, and the map gets the rest.

use crate::scene::paint::{Canvas, Face, Rect, point};
use crate::scene::reader::BAR_WIDTH;
use crate::scene::{Click, Ruler, Toggle, Viewer};

pub(super) const WIDE_MAP: Toggle =
    Toggle { id: "wide-map", label: "Wide map", key: Some('w'), default: false };
pub(super) const BOOK_FACE: Toggle =
    Toggle { id: "book-face", label: "Book face", key: Some('b'), default: true };

/// In characters: the least that reads well, the most to take from a map, and the most at all.
const FEWEST_COLUMNS: f32 = 70.0;
const AMPLE_COLUMNS: f32 = 84.0;
const MOST_COLUMNS: f32 = 90.0;
const FEWEST_DRAGGED_COLUMNS: u16 = 24;
const SCREEN_COLUMNS: f32 = 80.0;
const SMALLEST_SIZE: f32 = 10.0;

/// The map gets this much before the text grows past its fewest columns.
const AMPLE_MAP: f32 = 400.0;
const NARROWEST_MAP: f32 = 250.0;
/// On a narrower stage the text needs all the room, even if the map has been asked for.
const NARROWEST_WITH_MAP: f32 = 550.0;
/// Under a wide map the text keeps this many rows, or half the stage if that is less.
const ROWS_UNDER_WIDE_MAP: f32 = 4.0;
const BETWEEN_MONITORS: f32 = 8.0;

const PADDING: f32 = 12.0;
/// The width of a monitor that holds no text: casing, padding and scroll bar.
const FRAME: f32 = 24.0 + 2.0 * PADDING + BAR_WIDTH;
const PROSE_MARGIN: f32 = 6.0;

pub(super) fn inside(glass: Rect) -> Rect {
    glass.pad(PADDING, 8.0)
}

/// The width of a monitor that shows a whole terminal's line.
pub(super) fn screen_width(canvas: &Canvas, size: f32) -> f32 {
    SCREEN_COLUMNS * canvas.advance(size) + FRAME
}

/// The largest size up to `wanted` at which a program's screen is not broken up by wrapping.
pub(super) fn size_for_a_screen(canvas: &Canvas, width: f32, wanted: f32) -> f32 {
    let smaller = |&size: &f32| (size > SMALLEST_SIZE).then_some(size - 1.0);
    let mut sizes = std::iter::successors(Some(wanted), smaller);
    sizes.find(|&size| screen_width(canvas, size) <= width).unwrap_or(wanted)
}

/// The measures of an adventure's page.
pub(super) struct Layout {
    pub(super) face: Face,
    column: f32,
}

impl Layout {
    pub(super) fn of(canvas: &Canvas, viewer: &Viewer) -> Self {
        let face = if viewer.is_on(BOOK_FACE) { Face::Book } else { Face::Mono };
        Self { face, column: canvas.column_width(face, viewer.text_size) }
    }

    pub(super) fn width_needed(&self, viewer: &Viewer, is_at_finale: bool) -> f32 {
        let has_pane_beside = is_at_finale || viewer.is_on(Toggle::MAP) && !viewer.is_on(WIDE_MAP);
        let map = if has_pane_beside { BETWEEN_MONITORS + NARROWEST_MAP } else { 0.0 };
        self.width_for(FEWEST_COLUMNS) + map
    }

    /// What to leave on each side of the text in a monitor of `width`.
    pub(super) fn margin(&self, width: f32, viewer: &Viewer) -> f32 {
        let columns = viewer.text_columns.map_or(0.0, f32::from).max(MOST_COLUMNS);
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
        } else if !viewer.is_on(WIDE_MAP) {
            return (area.w >= NARROWEST_WITH_MAP).then(|| self.cut_beside(canvas, area, viewer));
        }
        let text = ROWS_UNDER_WIDE_MAP * canvas.line_height(viewer.text_size) + 48.0;
        let pane = area.cut_top((area.h - text).max(area.h / 2.0).round());
        area.cut_top(BETWEEN_MONITORS);
        Some(pane)
    }

    /// Takes a monitor off the right of `area`, and draws the divider.
    pub(super) fn cut_beside(
        &self,
        canvas: &mut Canvas,
        area: &mut Rect,
        viewer: &mut Viewer,
    ) -> Rect {
        let leaving =
            |map: f32| (area.w - map - BETWEEN_MONITORS - self.width_for(0.0)) / self.column;
        let (most, usual) =
            (leaving(NARROWEST_MAP), leaving(AMPLE_MAP).clamp(FEWEST_COLUMNS, AMPLE_COLUMNS));
        let dragged = viewer.text_columns.map(|columns| columns.max(FEWEST_DRAGGED_COLUMNS).into());
        let text = self.width_for(dragged.unwrap_or(usual).min(most).max(0.0));
        let ruler = Ruler {
            zero: area.x + self.width_for(0.0) + BETWEEN_MONITORS / 2.0,
            column: self.column,
            range: (FEWEST_DRAGGED_COLUMNS, most.ceil() as u16),
        };
        let pane = area.cut_right(area.w - text - BETWEEN_MONITORS);
        let divider = area.cut_right(BETWEEN_MONITORS);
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
