//! The disassembly, with a margin for breakpoints.

use super::Intent;
use super::draw::{ROW, caption, column, screen, small, width_of};
use crate::asm::SourceLine;
use crate::runtime::debug::{Inspection, Row};
use crate::runtime::worker::Request;
use crate::scene::paint::Rect;
use crate::window::ui::{SMALL_TEXT, Ui};

const MARGIN: f32 = 26.0;
/// A column of source narrower than this would say nothing.
const NARROWEST_SOURCE: usize = 20;
/// Enough for most operands and their values.
const USUAL_CODE: usize = 40;

#[derive(Default)]
pub(super) struct CodePane {
    /// With none, it is on the program counter.
    pub(super) cursor: Option<u64>,
    cursor_row: usize,
    pub(super) rows: usize,
    pub(super) area: Rect,
}

/// In characters.
struct Widths {
    address: usize,
    label: usize,
    operands: usize,
    values: usize,
    source: usize,
}

impl Widths {
    fn new(mut room: usize, rows: &[Row]) -> Self {
        let has_source = rows.iter().any(|row| row.source.is_some());
        let address = rows.last().map_or(0, |row| row.address.to_string().len()).max(5);
        let label = if has_source { (room / 7).min(16) } else { 0 };
        room = room.saturating_sub(address + label + 8);
        let source = Some(room.saturating_sub(USUAL_CODE.max(room / 2)))
            .filter(|&rest| has_source && rest >= NARROWEST_SOURCE);
        room -= source.unwrap_or(0);
        let operands = (room / 2).min(if has_source { 30 } else { 22 });
        Self {
            address,
            label,
            operands,
            values: (room - operands).saturating_sub(1),
            source: source.unwrap_or(0),
        }
    }
}

impl CodePane {
    pub(super) fn rows_before(&self) -> usize {
        self.cursor.map_or(self.rows / 3, |_| self.cursor_row.min(self.rows.saturating_sub(1)))
    }

    /// A row that is on screen stays where it is.
    pub(super) fn show(&mut self, address: Option<u64>, seen: &Inspection) {
        let row = seen.code.iter().position(|row| Some(row.address) == address);
        (self.cursor, self.cursor_row) = (address, row.unwrap_or(self.rows / 3));
    }

    pub(super) fn move_cursor(&mut self, by: isize, seen: &Inspection) {
        if let Some(row) = self.put_cursor(by, seen) {
            self.cursor_row = row.min(self.rows.saturating_sub(2)).max(1);
        }
    }

    /// The cursor goes along, so that it stays on screen.
    pub(super) fn scroll(&mut self, by: isize, seen: &Inspection) {
        if let Some(row) = self.put_cursor(by, seen) {
            self.cursor_row = row.saturating_add_signed(-by);
        }
    }

    pub(super) fn turn_page(&mut self, by: isize, seen: &Inspection) {
        self.scroll(by * (self.rows as isize - 1), seen);
    }

    /// Returns the row of the present listing that the cursor has come to.
    fn put_cursor(&mut self, by: isize, seen: &Inspection) -> Option<usize> {
        let from = self.cursor.unwrap_or(seen.pc);
        let row = seen.code.iter().position(|row| row.address == from)?;
        let row = row.saturating_add_signed(by).min(seen.code.len() - 1);
        self.cursor = Some(seen.code[row].address);
        Some(row)
    }

    pub(super) fn draw(&mut self, ui: &mut Ui, mut area: Rect, seen: &Inspection, focused: bool) {
        let (theme, cursor) = (ui.canvas.theme, self.cursor.unwrap_or(seen.pc));
        let mut heading = area.cut_top(ROW);
        caption(ui, &mut heading, "CODE", focused);
        if let Some(line) =
            seen.code.iter().find(|row| row.address == cursor).and_then(|row| row.source.as_ref())
        {
            let text = format!("{}:{}  {}", line.file_name(), line.number, line.compact());
            ui.canvas.text(&text, heading, small(theme.dim));
        }
        let mut glass = screen(ui, area, focused);
        (self.area, self.rows) = (area, (glass.h / ROW) as usize);
        ui.canvas.fill({ glass }.cut_left(MARGIN), theme.space);
        let widths = Widths::new(ui.canvas.columns(glass.w - MARGIN - 4.0, SMALL_TEXT), &seen.code);
        let mut last_source = None;
        for row in seen.code.iter().take(self.rows) {
            let mut line = glass.cut_top(ROW);
            if row.address == seen.pc {
                ui.canvas.fill(line, theme.warm.faded(0.17));
            }
            draw_margin(ui, line.cut_left(MARGIN), row.address, seen);
            let hovered = ui.target(line, Intent::ShowCode(Some(row.address)));
            if self.cursor == Some(row.address) || hovered {
                ui.canvas.outline(line, 1.0, if hovered { theme.edge } else { theme.cool });
            }
            // A macro's line stands beside the first of its instructions only.
            let source = row.source.as_ref();
            let source = source.filter(|_| std::mem::replace(&mut last_source, source) != source);
            draw_row(ui, line.pad(2.0, 0.0), row, source, &widths, row.address == seen.pc);
        }
    }
}

fn draw_margin(ui: &mut Ui, mut area: Rect, address: u64, seen: &Inspection) {
    let theme = ui.canvas.theme;
    let hovered = ui.target(area, Request::ToggleBreakpoint(address));
    let is_set = seen.breakpoints.contains(&address);
    let dot = Rect::around(area.cut_left(16.0).centre(), 10.0, 10.0);
    if is_set || hovered {
        ui.canvas.plate(dot, 2.0, theme.bad.faded(if is_set { 1.0 } else { 0.35 }));
    }
    if address == seen.pc {
        ui.canvas.text("▶", area, small(theme.warm));
    }
}

fn draw_row(
    ui: &mut Ui,
    mut line: Rect,
    row: &Row,
    source: Option<&SourceLine>,
    widths: &Widths,
    is_next: bool,
) {
    let theme = ui.canvas.theme;
    let ink = if row.is_data() { theme.dim } else { theme.text };
    let mnemonic = if is_next { theme.warm } else { ink };
    column(ui, &mut line, widths.address, &row.address.to_string(), small(theme.dim).right());
    if widths.label > 0 {
        let label = row.label.as_deref().unwrap_or_default();
        // A local label's owner would crowd it out of the column.
        let label = &label[label.rfind('.').unwrap_or(0)..];
        column(ui, &mut line, widths.label, label, small(theme.good));
    }
    column(ui, &mut line, 4, row.mnemonic, small(mnemonic).bold());
    // Long operands push the values along rather than be cut.
    let borrowed = row.operands.chars().count().saturating_sub(widths.operands).min(widths.values);
    column(ui, &mut line, widths.operands + borrowed, &row.operands, small(ink));
    column(ui, &mut line, widths.values - borrowed, &row.values, small(theme.cool));
    if let Some(source) = source {
        let place = line.cut_left(width_of(ui, widths.source));
        ui.canvas.text(&source.compact(), place, small(theme.dim));
    }
}
