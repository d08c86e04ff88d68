//! The rows between code and memory: registers, the stack, input and output, and the search.

use super::widgets::{
    ROW, caption, column, draw_links, link, mark_change, mark_watches, small, width_of,
};
use crate::runtime::debug::symbol_resolver::{abbreviate, as_address, as_character};
use crate::runtime::debug::{DebugCommand, Excerpt, Inspection, ShownValue};
use crate::scene::paint::{Rect, pen};
use crate::vm::Int;
use crate::window::debugger_action::{DebuggerAction, FieldKind};
use crate::window::ui::{SMALL_TEXT, Ui};

/// In characters: a name, a space and five digits, with room around them.
const MIN_REGISTER_WIDTH: usize = 10;
const MAX_REGISTER_WIDTH: usize = 16;
const CAPTION: usize = 8;

fn registers_per_row(ui: &Ui, width: f32) -> usize {
    (ui.canvas.columns(width, SMALL_TEXT).saturating_sub(CAPTION) / MIN_REGISTER_WIDTH).max(1)
}

pub(super) fn height(ui: &Ui, width: f32, inspection: &Inspection) -> f32 {
    let registers = inspection.registers.len().div_ceil(registers_per_row(ui, width));
    (registers + usize::from(inspection.stack.is_some()) + 2) as f32 * ROW + 3.0
}

/// `chosen` is the register that has the focus.
pub(super) fn draw(ui: &mut Ui, mut area: Rect, inspection: &Inspection, chosen: Option<usize>) {
    let rows = inspection.registers.len().div_ceil(registers_per_row(ui, area.w));
    let across = inspection.registers.len().div_ceil(rows);
    for (index, registers) in inspection.registers.chunks(across).enumerate() {
        let mut row = area.cut_top(ROW);
        caption(ui, &mut row, if index == 0 { "REGS" } else { "" }, index == 0 && chosen.is_some());
        let width = (row.w / across as f32).floor().min(width_of(ui, MAX_REGISTER_WIDTH));
        for (place, register) in (index * across..).zip(registers) {
            let area = row.cut_left(width - 4.0).pad(0.0, 1.0);
            draw_register(ui, area, register, chosen == Some(place));
            mark_watches(ui, area, register.place, inspection);
            row.cut_left(4.0);
        }
    }
    if let Some(stack) = &inspection.stack {
        draw_stack(ui, area.cut_top(ROW), stack);
    }
    draw_input_output(ui, area.cut_top(ROW), inspection);
    draw_search(ui, area.cut_top(ROW), &inspection.found);
}

fn draw_register(ui: &mut Ui, area: Rect, register: &ShownValue, is_chosen: bool) {
    let theme = ui.canvas.theme;
    let hovered = ui.target(area, DebuggerAction::OpenField(FieldKind::Value(register.place)));
    let border = if is_chosen {
        theme.cool
    } else if hovered {
        theme.dim
    } else {
        theme.casing
    };
    ui.canvas.framed(area, theme.display, border);
    let pen = mark_change(ui, area.inset(1.0), register.freshness, theme.text);
    let mut inside = area.pad(4.0, 0.0);
    column(ui, &mut inside, 2, &register.place.to_string(), small(theme.dim));
    ui.canvas.text(&abbreviate(&register.value), inside, pen.right());
}

/// Many of a stack's words are return addresses, so a click shows the code there.
fn draw_stack(ui: &mut Ui, mut row: Rect, stack: &Excerpt<Int>) {
    caption(ui, &mut row, "STACK", false);
    let depth = format!("{} deep", stack.total);
    let place = row.cut_right(width_of(ui, depth.len() + 1));
    ui.canvas.text(&depth, place, small(ui.canvas.theme.dim).right());
    draw_links(
        ui,
        row,
        stack
            .items
            .iter()
            .map(|word| (abbreviate(word), DebuggerAction::GoTo(as_address(word).unwrap_or(0)))),
    );
}

fn draw_input_output(ui: &mut Ui, mut row: Rect, inspection: &Inspection) {
    let theme = ui.canvas.theme;
    let mut input = row.cut_left((row.w * 0.4).floor());
    caption(ui, &mut input, "INPUT", false);
    column(ui, &mut row, 7, "OUTPUT", pen(11.0, theme.dim).bold().right());
    let (output, room) = (format_values(&inspection.output), ui.canvas.columns(row.w, SMALL_TEXT));
    let newest = match output.chars().count().saturating_sub(room) {
        0 => output,
        excess => std::iter::once('…').chain(output.chars().skip(excess + 1)).collect(),
    };
    for (text, place) in [(format_values(&inspection.input.items), input), (newest, row)] {
        let (text, colour) =
            if text.is_empty() { ("none", theme.dim) } else { (&*text, theme.text) };
        ui.canvas.text(text, place, small(colour));
    }
}

/// Formats values as text if they look like text, and otherwise as numbers.
fn format_values(values: &[Int]) -> String {
    let character =
        |value: &Int| as_character(value).or((value.to_i64() == Some(10)).then_some('↵'));
    let text: Option<String> = values.iter().map(character).collect();
    match text.filter(|text| text.contains('↵') || text.len() > 3) {
        Some(text) => text,
        None => values.iter().map(abbreviate).collect::<Vec<_>>().join(" "),
    }
}

fn draw_search(ui: &mut Ui, mut row: Rect, found: &Excerpt<(u64, Int)>) {
    let theme = ui.canvas.theme;
    caption(ui, &mut row, "SEARCH", false);
    link(ui, &mut row, "find", DebuggerAction::OpenField(FieldKind::Find));
    if found.total == 0 {
        return ui.canvas.text(
            "F finds a value or text; N narrows, J jumps",
            row,
            small(theme.dim),
        );
    }
    if found.total > 1 {
        link(ui, &mut row, "is…", DebuggerAction::OpenField(FieldKind::Narrow));
        for how in ["down", "up", "same", "changed"] {
            link(ui, &mut row, how, DebugCommand::Narrow(how.into()));
        }
    }
    let count = format!("{}:", found.total);
    column(ui, &mut row, count.len(), &count, small(theme.warm).bold());
    let choice = |(address, value): &(u64, Int)| {
        (format!("[{address}]={}", abbreviate(value)), DebuggerAction::ShowMatch(*address))
    };
    draw_links(ui, row, found.items.iter().map(choice));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_of_text_is_spelled_as_text_and_a_lone_answer_as_a_number() {
        assert_eq!(format_values(&[103, 111, 10].map(Int::from)), "go↵");
        assert_eq!(format_values(&[Int::from(42)]), "42");
        assert_eq!(format_values(&[65, 66, 67, 68, -1].map(Int::from)), "65 66 67 68 -1");
    }
}
