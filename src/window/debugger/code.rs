//! The code pane: its cursor, and the way back from where the player has been looking.

use super::entries::{self, Columns, MARGIN};
use super::parts::{ROW, caption, column, draw_choices, link, screen, small};
use crate::runtime::debug::{CodeLine, Inspection, ListingRow, PanelViewport, StackFrame};
use crate::scene::paint::Rect;
use crate::window::intent::Intent;
use crate::window::ui::Ui;

const LONGEST_TRAIL: usize = 100;

#[derive(Default)]
pub(super) struct CodePane {
    /// With none, it is on the program counter.
    pub(super) cursor: Option<u64>,
    /// The cursor may be in the middle of a row, until an inspection says where that begins.
    is_rough: bool,
    cursor_row: usize,
    /// The cursor and its row before each visit.
    trail: Vec<(Option<u64>, usize)>,
    pub(super) is_unfolded: bool,
    rows: usize,
    pub(super) area: Rect,
}

impl CodePane {
    pub(super) fn viewport(&self) -> PanelViewport {
        let cursor_row = self.cursor_row.min(self.rows.saturating_sub(1));
        PanelViewport {
            anchor: self.cursor,
            is_anchor_rough: self.is_rough,
            is_unfolded: self.is_unfolded,
            rows_before: self.cursor.map_or(self.rows / 3, |_| cursor_row),
            rows: self.rows,
            ..PanelViewport::default()
        }
    }

    /// Puts the cursor on the start of its row.
    pub(super) fn settle(&mut self, seen: &Inspection) {
        if (seen.viewport.anchor, seen.viewport.is_anchor_rough) == (self.cursor, self.is_rough) {
            (self.cursor, self.is_rough) = (self.cursor.map(|_| seen.anchor), false);
        }
    }

    pub(super) fn row<'a>(&self, seen: &'a Inspection) -> Option<&'a ListingRow> {
        seen.code[place_of(self.cursor.unwrap_or(seen.anchor), seen)?].row()
    }

    /// A row that is on screen stays where it is.
    pub(super) fn show(&mut self, address: Option<u64>, seen: &Inspection) {
        let place = address.and_then(|address| place_of(address, seen));
        (self.cursor, self.cursor_row) = (address, place.unwrap_or(self.rows / 3));
        self.is_rough = address.is_some() && place.is_none();
    }

    pub(super) fn visit(&mut self, address: u64, seen: &Inspection) {
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.push((self.cursor, self.cursor_row));
        self.show(Some(address.min(seen.last_address)), seen);
        // Its label stands on the row above.
        self.cursor_row = self.cursor_row.max(1);
    }

    pub(super) fn go_back(&mut self) {
        (self.cursor, self.cursor_row) = self.trail.pop().unwrap_or((self.cursor, self.cursor_row));
    }

    pub(super) fn move_cursor(&mut self, by: isize, seen: &Inspection) {
        if let Some(row) = self.put_cursor(by, seen) {
            self.cursor_row = (row.max(1) as usize).min(self.rows.saturating_sub(2));
        }
    }

    /// The cursor goes along, so that it stays on screen.
    pub(super) fn scroll(&mut self, by: isize, seen: &Inspection) {
        if let Some(row) = self.put_cursor(by, seen) {
            self.cursor_row = (row - by).max(0) as usize;
        }
    }

    pub(super) fn turn_page(&mut self, by: isize, seen: &Inspection) {
        self.scroll(by * (self.rows as isize - 1), seen);
    }

    /// Moves at least that far, if it can. Returns the place on the present page that it has come to.
    fn put_cursor(&mut self, by: isize, seen: &Inspection) -> Option<isize> {
        let goal = place_of(self.cursor.unwrap_or(seen.anchor), seen)? as isize + by;
        let shown = seen.code.iter().map(|entry| entry.row().map(|row| row.address));
        let addresses = [seen.beyond[0]].into_iter().chain(shown).chain([seen.beyond[1]]);
        let rows: Vec<_> =
            (-1..).zip(addresses).filter_map(|(place, at)| Some((place, at?))).collect();
        let &(place, address) = match by {
            ..0 => rows.iter().rfind(|(place, _)| *place <= goal).or(rows.first())?,
            _ => rows.iter().find(|(place, _)| *place >= goal).or(rows.last())?,
        };
        self.cursor = Some(address);
        Some(place)
    }

    pub(super) fn draw(&mut self, ui: &mut Ui, mut area: Rect, seen: &Inspection, focused: bool) {
        self.draw_heading(ui, area.cut_top(ROW), seen, focused);
        let mut glass = screen(ui, area, focused);
        (self.area, self.rows) = (area, (glass.h / ROW) as usize);
        ui.canvas.fill({ glass }.cut_left(MARGIN), ui.canvas.theme.space);
        let columns = Columns::of(&seen.code);
        for entry in seen.code.iter().take(self.rows) {
            let has_cursor = entry.row().is_some_and(|row| Some(row.address) == self.cursor);
            entries::draw(ui, glass.cut_top(ROW), entry, seen, columns, has_cursor);
        }
    }

    /// The file, and the calls in progress, each of which leads to where it was made.
    fn draw_heading(&self, ui: &mut Ui, mut row: Rect, seen: &Inspection, focused: bool) {
        caption(ui, &mut row, "CODE", focused);
        if !self.trail.is_empty() {
            link(ui, &mut row, "← back", Intent::GoBack);
        }
        if let Some(source) = self.row(seen).and_then(|row| row.source.as_ref()) {
            let (name, pen) = (source.file_name(), small(ui.canvas.theme.dim));
            column(ui, &mut row, name.chars().count() + 1, name, pen);
        }
        let link = |(depth, call): (usize, &StackFrame)| {
            let joint = if depth == 0 { "in" } else { "‹" };
            (format!("{joint} {}", call.routine), Intent::Visit(call.address))
        };
        draw_choices(ui, row, seen.calls.iter().enumerate().map(link));
    }
}

fn place_of(address: u64, seen: &Inspection) -> Option<usize> {
    seen.code
        .iter()
        .position(|entry| CodeLine::row(entry).is_some_and(|row| row.address == address))
}
