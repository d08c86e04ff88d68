//! The code pane, with its cursor and navigation history.

use super::code_line::{self, CodeColumns, MARGIN};
use super::widgets::{ROW, caption, column, draw_links, link, pane_background, small};
use crate::runtime::debug::{CodeLine, Inspection, ListingRow, PanelViewport, StackFrame};
use crate::scene::paint::Rect;
use crate::window::debugger_action::DebuggerAction;
use crate::window::ui::Ui;

const MAX_HISTORY: usize = 100;

#[derive(Default)]
pub(super) struct CodePane {
    /// With `None`, the cursor follows the program counter.
    pub(super) cursor: Option<u64>,
    /// The cursor may be inside an instruction, until an inspection gives that instruction's start.
    is_cursor_unaligned: bool,
    cursor_row: usize,
    /// The cursor and its row before each `go_to`.
    history: Vec<(Option<u64>, usize)>,
    pub(super) is_unfolded: bool,
    rows: usize,
    pub(super) area: Rect,
}

impl CodePane {
    pub(super) fn viewport(&self) -> PanelViewport {
        let cursor_row = self.cursor_row.min(self.rows.saturating_sub(1));
        PanelViewport {
            anchor: self.cursor,
            is_anchor_rough: self.is_cursor_unaligned,
            is_unfolded: self.is_unfolded,
            rows_before: self.cursor.map_or(self.rows / 3, |_| cursor_row),
            rows: self.rows,
            ..PanelViewport::default()
        }
    }

    /// Moves the cursor to the start of its instruction.
    pub(super) fn align_cursor(&mut self, inspection: &Inspection) {
        if (inspection.viewport.anchor, inspection.viewport.is_anchor_rough)
            == (self.cursor, self.is_cursor_unaligned)
        {
            (self.cursor, self.is_cursor_unaligned) =
                (self.cursor.map(|_| inspection.anchor), false);
        }
    }

    pub(super) fn row<'a>(&self, inspection: &'a Inspection) -> Option<&'a ListingRow> {
        inspection.code[row_of(self.cursor.unwrap_or(inspection.anchor), inspection)?].row()
    }

    /// Moves the cursor, and scrolls only if the address is not in view.
    pub(super) fn scroll_to_address(&mut self, address: Option<u64>, inspection: &Inspection) {
        let place = address.and_then(|address| row_of(address, inspection));
        (self.cursor, self.cursor_row) = (address, place.unwrap_or(self.rows / 3));
        self.is_cursor_unaligned = address.is_some() && place.is_none();
    }

    pub(super) fn go_to(&mut self, address: u64, inspection: &Inspection) {
        self.history.drain(..self.history.len().saturating_sub(MAX_HISTORY));
        self.history.push((self.cursor, self.cursor_row));
        self.scroll_to_address(Some(address.min(inspection.last_address)), inspection);
        // The row above is kept in view, since it holds the label.
        self.cursor_row = self.cursor_row.max(1);
    }

    pub(super) fn go_back(&mut self) {
        (self.cursor, self.cursor_row) =
            self.history.pop().unwrap_or((self.cursor, self.cursor_row));
    }

    pub(super) fn move_cursor(&mut self, by: isize, inspection: &Inspection) {
        if let Some(row) = self.step_cursor(by, inspection) {
            self.cursor_row = (row.max(1) as usize).min(self.rows.saturating_sub(2));
        }
    }

    /// The cursor moves too, so that it stays in view.
    pub(super) fn scroll(&mut self, by: isize, inspection: &Inspection) {
        if let Some(row) = self.step_cursor(by, inspection) {
            self.cursor_row = (row - by).max(0) as usize;
        }
    }

    pub(super) fn scroll_page(&mut self, by: isize, inspection: &Inspection) {
        self.scroll(by * (self.rows as isize - 1), inspection);
    }

    /// Moves the cursor by at least `by` rows if it can. Returns its new row on the current page.
    fn step_cursor(&mut self, by: isize, inspection: &Inspection) -> Option<isize> {
        let goal = row_of(self.cursor.unwrap_or(inspection.anchor), inspection)? as isize + by;
        let shown = inspection.code.iter().map(|entry| entry.row().map(|row| row.address));
        let addresses =
            [inspection.beyond[0]].into_iter().chain(shown).chain([inspection.beyond[1]]);
        let rows: Vec<_> =
            (-1..).zip(addresses).filter_map(|(place, at)| Some((place, at?))).collect();
        let &(place, address) = match by {
            ..0 => rows.iter().rfind(|(place, _)| *place <= goal).or(rows.first())?,
            _ => rows.iter().find(|(place, _)| *place >= goal).or(rows.last())?,
        };
        self.cursor = Some(address);
        Some(place)
    }

    pub(super) fn draw(
        &mut self,
        ui: &mut Ui,
        mut area: Rect,
        inspection: &Inspection,
        focused: bool,
    ) {
        self.draw_heading(ui, area.cut_top(ROW), inspection, focused);
        let mut display = pane_background(ui, area, focused);
        (self.area, self.rows) = (area, (display.h / ROW) as usize);
        ui.canvas.fill({ display }.cut_left(MARGIN), ui.canvas.theme.space);
        let columns = CodeColumns::of(&inspection.code);
        for entry in inspection.code.iter().take(self.rows) {
            let has_cursor = entry.row().is_some_and(|row| Some(row.address) == self.cursor);
            code_line::draw(ui, display.cut_top(ROW), entry, inspection, columns, has_cursor);
        }
    }

    /// Draws the file name and the call stack. Each call links to its call site.
    fn draw_heading(&self, ui: &mut Ui, mut row: Rect, inspection: &Inspection, focused: bool) {
        caption(ui, &mut row, "CODE", focused);
        if !self.history.is_empty() {
            link(ui, &mut row, "← back", DebuggerAction::GoBack);
        }
        if let Some(source) = self.row(inspection).and_then(|row| row.source.as_ref()) {
            let (name, pen) = (source.file_name(), small(ui.canvas.theme.dim));
            column(ui, &mut row, name.chars().count() + 1, name, pen);
        }
        let link = |(depth, call): (usize, &StackFrame)| {
            let joint = if depth == 0 { "in" } else { "‹" };
            (format!("{joint} {}", call.routine), DebuggerAction::GoTo(call.address))
        };
        draw_links(ui, row, inspection.calls.iter().enumerate().map(link));
    }
}

fn row_of(address: u64, inspection: &Inspection) -> Option<usize> {
    inspection
        .code
        .iter()
        .position(|entry| CodeLine::row(entry).is_some_and(|row| row.address == address))
}
