//! Memory as a table, with a cursor on one cell.

use super::widgets::{
    ROW, caption, column, link, mark_change, mark_watches, pane_background, small, width_of,
};
use crate::runtime::debug::symbol_resolver::{abbreviate, as_character};
use crate::runtime::debug::{Inspection, Place, ShownValue};
use crate::scene::paint::{Pen, Rect};
use crate::vm::Int;
use crate::window::debugger_action::{DebuggerAction, FieldKind, Pane};
use crate::window::ui::{SMALL_TEXT, Ui};

/// In characters.
const CELL: usize = 6;
const NARROW_TEXT: f32 = 10.0;
const COLUMN_COUNTS: [u64; 5] = [20, 10, 8, 5, 4];

#[derive(Default)]
pub(super) struct MemoryPane {
    pub(super) cursor: u64,
    /// The address at the top left.
    pub(super) first: u64,
    columns: u64,
    rows: u64,
    pub(super) area: Rect,
}

impl MemoryPane {
    pub(super) fn cells(&self) -> usize {
        (self.rows * self.columns) as usize
    }

    /// Moves the cursor. A cell that is not in view is scrolled to the middle.
    pub(super) fn scroll_to_address(&mut self, address: u64) {
        self.cursor = address;
        if !self.is_on_screen(address) {
            self.first = self.start_of_row(address.saturating_sub(self.rows / 2 * self.columns));
        }
    }

    pub(super) fn move_cursor(&mut self, across: isize, down: isize, inspection: &Inspection) {
        let moved =
            self.cursor.checked_add_signed(across as i64 + down as i64 * self.columns as i64);
        self.cursor =
            moved.filter(|&moved| moved <= inspection.last_address).unwrap_or(self.cursor);
        let row = self.start_of_row(self.cursor);
        self.first =
            self.first.clamp(row.saturating_sub(self.rows.saturating_sub(1) * self.columns), row);
    }

    pub(super) fn scroll(&mut self, rows: isize, inspection: &Inspection) {
        let first = self.first.saturating_add_signed(rows as i64 * self.columns as i64);
        self.first = self.start_of_row(first.min(inspection.last_address));
    }

    pub(super) fn scroll_page(&mut self, by: isize, inspection: &Inspection) {
        let (offset, before) = (self.cursor.saturating_sub(self.first), self.first);
        self.scroll(by * self.rows as isize, inspection);
        let offset = if self.first == before { 0 } else { offset % (self.cells() as u64).max(1) };
        self.cursor = (self.first + offset).min(inspection.last_address);
    }

    fn is_on_screen(&self, address: u64) -> bool {
        (self.first..self.first + self.cells() as u64).contains(&address)
    }

    fn start_of_row(&self, address: u64) -> u64 {
        address - address % self.columns.max(1)
    }

    pub(super) fn draw(
        &mut self,
        ui: &mut Ui,
        mut area: Rect,
        inspection: &Inspection,
        focused: bool,
    ) {
        let theme = ui.canvas.theme;
        self.draw_heading(ui, area.cut_top(ROW), inspection, focused);
        let mut display = pane_background(ui, area, focused).pad(3.0, 0.0);
        let digits = (self.first + 999).to_string().len().max(5);
        let room = ui.canvas.columns(display.w, SMALL_TEXT).saturating_sub(digits + 2);
        let columns = COLUMN_COUNTS
            .into_iter()
            .find(|&count| count as usize * (CELL + 1) <= room)
            .unwrap_or(1);
        let shape = (columns, (display.h / ROW) as u64);
        if shape != (self.columns, self.rows) {
            (self.columns, self.rows) = shape;
            self.move_cursor(0, 0, inspection);
        }
        (self.area, self.first) = (area, self.start_of_row(self.first));

        let width = (width_of(ui, room.saturating_sub(columns as usize)) / columns as f32).floor();
        let starts = (self.first..=inspection.last_address).step_by(columns as usize);
        for start in starts.take(self.rows as usize) {
            let mut row = display.cut_top(ROW);
            column(ui, &mut row, digits, &start.to_string(), small(theme.dim).right());
            let mut letters = row.cut_right(width_of(ui, columns as usize));
            for address in start..start + columns {
                let (place, letter) = (row.cut_left(width), letters.cut_left(width_of(ui, 1)));
                let Some(cell) = shown_value(inspection, address) else { continue };
                self.draw_cell(ui, place, address, cell, inspection);
                let (character, colour) =
                    as_character(&cell.value).map_or(('·', theme.edge), |c| (c, theme.good));
                ui.canvas.text(character.encode_utf8(&mut [0; 4]), letter, small(colour));
            }
        }
    }

    fn draw_heading(&self, ui: &mut Ui, mut row: Rect, inspection: &Inspection, focused: bool) {
        caption(ui, &mut row, "MEMORY", focused);
        let cursor = self.cursor;
        link(ui, &mut row, "go to", DebuggerAction::OpenField(FieldKind::GoTo(Pane::Memory)));
        let label = shown_value(inspection, cursor).and_then(|cell| cell.label.as_deref());
        let value =
            shown_value(inspection, cursor).map(|cell| format!("={}", abbreviate(&cell.value)));
        let text = format!("[{cursor}]{} {}", value.unwrap_or_default(), label.unwrap_or_default());
        ui.canvas.text(text.trim_end(), row, small(ui.canvas.theme.cool));
    }

    fn draw_cell(
        &self,
        ui: &mut Ui,
        area: Rect,
        address: u64,
        cell: &ShownValue,
        inspection: &Inspection,
    ) {
        let theme = ui.canvas.theme;
        let hovered =
            ui.target(area, DebuggerAction::OpenField(FieldKind::Value(Place::Cell(address))));
        let ink = if cell.value == Int::default() { theme.dim.faded(0.7) } else { theme.text };
        let pen = mark_change(ui, area.inset(1.0), cell.freshness, ink);
        mark_watches(ui, area, cell.place, inspection);
        if address == self.cursor || hovered {
            ui.canvas.outline(
                area,
                1.0,
                if address == self.cursor { theme.cool } else { theme.edge },
            );
        }
        let (text, room) = (abbreviate(&cell.value), area.pad(3.0, 0.0));
        let fits = ui.canvas.text_width(&text, pen.size) <= room.w;
        ui.canvas.text(
            &text,
            room,
            Pen { size: if fits { pen.size } else { NARROW_TEXT }, ..pen }.right(),
        );
    }
}

/// The inspection may be a frame behind a scroll.
fn shown_value(inspection: &Inspection, address: u64) -> Option<&ShownValue> {
    inspection
        .cells
        .get(usize::try_from(address.checked_sub(inspection.viewport.first_cell)?).ok()?)
}
