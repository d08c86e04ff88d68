//! Draws one line of the code pane, with its breakpoint margin.

use super::widgets::{column, small, width_of};
use crate::asm::SourceLine;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, ListingRow};
use crate::scene::paint::{Colour, Rect};
use crate::window::debugger_action::DebuggerAction;
use crate::window::ui::{SMALL_TEXT, Ui};

pub(super) const MARGIN: f32 = 26.0;
/// In characters. Values line up after operands and code that are no longer than these.
const USUAL_OPERANDS: usize = 20;
const USUAL_CODE: usize = 30;

/// The layout that all the lines in view share.
#[derive(Clone, Copy)]
pub(super) struct CodeColumns {
    /// The width in characters of an address or a line number.
    number: usize,
    /// Instructions are indented under the macros that made them.
    has_source: bool,
}

impl CodeColumns {
    pub(super) fn of(page: &[CodeLine]) -> Self {
        let last = page.iter().rev().find_map(CodeLine::row);
        let has_source = page.iter().filter_map(CodeLine::row).any(|row| row.source.is_some());
        Self { number: last.map_or(0, |row| row.address.to_string().len()).max(5), has_source }
    }
}

pub(super) fn draw(
    ui: &mut Ui,
    mut area: Rect,
    entry: &CodeLine,
    inspection: &Inspection,
    columns: CodeColumns,
    has_cursor: bool,
) {
    let theme = ui.canvas.theme;
    let is_next = entry.row().is_some_and(|row| row.address == inspection.pc);
    if is_next {
        ui.canvas.fill(area, theme.warm.faded(0.17));
    }
    let margin = area.cut_left(MARGIN);
    if let Some(row) = entry.row() {
        draw_margin(ui, margin, row, inspection);
        let hovered = ui.target(area, DebuggerAction::ShowCode(Some(row.address)));
        if has_cursor || hovered {
            ui.canvas.outline(area, 1.0, if has_cursor { theme.cool } else { theme.edge });
        }
    }
    let (mut rest, ink) = (area.pad(2.0, 0.0), if is_next { theme.warm } else { theme.text });
    let comment = match entry {
        CodeLine::Label(name) => {
            return ui.canvas.text(&format!("{name}:"), rest, small(theme.good).bold());
        }
        CodeLine::Comment(line) => draw_source(ui, &mut rest, line, columns, theme.good, None),
        CodeLine::Line(line, row) => draw_source(ui, &mut rest, line, columns, ink, row.target),
        CodeLine::Instruction(row) => {
            draw_instruction(ui, &mut rest, row, columns, ink);
            ""
        }
    };
    if let Some(row) = entry.row() {
        let condition = inspection.breakpoints.get(&row.address).filter(|text| !text.is_empty());
        if let Some(text) = &condition {
            word(ui, &mut rest, &format!("if {text}"), 0, theme.bad);
        }
        row.values.iter().for_each(|value| word(ui, &mut rest, value, 0, theme.cool));
        if let Some(text) = &row.comment {
            word(ui, &mut rest, &format!("; {text}"), 0, theme.good);
        }
    }
    word(ui, &mut rest, comment, 0, theme.dim);
}

fn draw_margin(ui: &mut Ui, mut area: Rect, row: &ListingRow, inspection: &Inspection) {
    let theme = ui.canvas.theme;
    // A line of source shows a breakpoint on any of its instructions.
    let set =
        inspection.breakpoints.range(row.address..row.address + row.size).next().map(|(&at, _)| at);
    let hovered = ui.target(area, DebugCommand::ToggleBreakpoint(set.unwrap_or(row.address)));
    let dot = Rect::around(area.cut_left(16.0).centre(), 10.0, 10.0);
    if set.is_some() || hovered {
        ui.canvas.plate(dot, 2.0, theme.bad.faded(if set.is_some() { 1.0 } else { 0.35 }));
    }
    if row.address == inspection.pc {
        ui.canvas.text("▶", area, small(theme.warm));
    }
}

/// Returns the line's comment, which the caller draws last.
fn draw_source<'a>(
    ui: &mut Ui,
    rest: &mut Rect,
    line: &'a SourceLine,
    columns: CodeColumns,
    ink: Colour,
    target: Option<u64>,
) -> &'a str {
    let ((code, comment), dim) = (line.parts(), ui.canvas.theme.dim);
    column(ui, rest, columns.number, &line.number.to_string(), small(dim).right());
    let code = code.trim_end();
    let start = code.rfind([' ', '#']).map_or(0, |space| space + 1);
    draw_link(ui, *rest, code[..start].chars().count(), &code[start..], target);
    if !code.is_empty() {
        word(ui, rest, code, USUAL_CODE, ink);
    }
    comment
}

fn draw_instruction(
    ui: &mut Ui,
    rest: &mut Rect,
    row: &ListingRow,
    columns: CodeColumns,
    ink: Colour,
) {
    let dim = ui.canvas.theme.dim;
    if columns.has_source {
        rest.cut_left(width_of(ui, 7));
    }
    let ink = if row.is_data() { dim } else { ink };
    column(ui, rest, columns.number, &row.address.to_string(), small(dim).right());
    column(ui, rest, 4, row.mnemonic, small(ink).bold());
    // The target is always the last operand.
    let start = row.operands.rfind(' ').map_or(0, |space| space + 1);
    draw_link(ui, *rest, start, &row.operands[start..], row.target);
    word(ui, rest, &row.operands, USUAL_OPERANDS, ink);
}

/// Underlines the place of `text`, `skipped` characters into `area`, and links it to `target`.
fn draw_link(ui: &mut Ui, mut area: Rect, skipped: usize, text: &str, target: Option<u64>) {
    let Some(target) = target else { return };
    area.cut_left(width_of(ui, skipped));
    let mut place = area.cut_left(width_of(ui, text.chars().count()));
    let (hovered, theme) = (ui.target(place, DebuggerAction::GoTo(target)), ui.canvas.theme);
    ui.canvas
        .fill(place.cut_bottom(2.0).cut_top(1.0), if hovered { theme.warm } else { theme.dim });
}

/// Draws text in at least `min_width` characters, cut from the left of `rest`.
fn word(ui: &mut Ui, rest: &mut Rect, text: &str, min_width: usize, colour: Colour) {
    let room = ui.canvas.columns(rest.w, SMALL_TEXT);
    column(ui, rest, text.chars().count().max(min_width).min(room), text, small(colour));
}
