//! The input field at the bottom of the debugger's panel.

use crate::runtime::debug::symbol_resolver::abbreviate;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, PlaceArgument};
use crate::scene::paint::{Rect, pen};
use crate::window::debugger_action::FieldKind;
use crate::window::text_editor::TextEditor;
use crate::window::ui::{TEXT, Ui};

pub(super) struct InputField {
    pub(super) kind: FieldKind,
    pub(super) editor: TextEditor,
}

impl InputField {
    pub(super) fn new(kind: FieldKind, inspection: &Inspection) -> Self {
        let row =
            |at| inspection.code.iter().filter_map(CodeLine::row).find(|row| row.address == at);
        let present = match kind {
            FieldKind::Comment(at) => row(at).and_then(|row| row.comment.as_ref()),
            FieldKind::Condition(at) => inspection.breakpoints.get(&at),
            _ => None,
        };
        let mut editor = TextEditor::default();
        editor.set(present.map_or("", String::as_str));
        Self { kind, editor }
    }

    /// The command for what has been typed.
    pub(super) fn command(&self) -> Option<DebugCommand> {
        let text = self.editor.text();
        let text = text.trim();
        let is_numbers = text.chars().all(|c| c.is_ascii_digit() || "-, ".contains(c));
        let optional = (!text.is_empty()).then(|| text.to_owned());
        Some(match self.kind {
            FieldKind::GoTo(_) => DebugCommand::Locate(optional?),
            FieldKind::Name(at) => DebugCommand::Name(at.to_string(), optional),
            FieldKind::Comment(at) => DebugCommand::Comment(at.to_string(), optional),
            FieldKind::Condition(at) => DebugCommand::Break(at.to_string(), optional),
            FieldKind::Value(place) => DebugCommand::Set(PlaceArgument::Known(place), optional?),
            FieldKind::Find if is_numbers || text.starts_with('"') => DebugCommand::find(text),
            FieldKind::Find => DebugCommand::FindText(text.to_owned()),
            FieldKind::Narrow => DebugCommand::Narrow(text.into()),
        })
    }

    pub(super) fn draw(&self, ui: &mut Ui, area: Rect, inspection: &Inspection) {
        let (label, example) = match self.kind {
            FieldKind::Value(place) => {
                let now = inspection
                    .registers
                    .iter()
                    .chain(&inspection.cells)
                    .find(|shown| shown.place == place);
                let example = now.map(|now| format!("now {}", abbreviate(&now.value)));
                (format!("Set {place} to"), example.unwrap_or_default())
            }
            FieldKind::GoTo(_) => ("Go to".into(), "an address, a label or a register".into()),
            FieldKind::Name(at) => {
                (format!("Name {at}"), "letters, digits and _; leave empty for none".into())
            }
            FieldKind::Comment(at) => (format!("Comment on {at}"), "leave empty for none".into()),
            FieldKind::Condition(at) => {
                let register =
                    inspection.registers.last().map(|it| format!(", or {} == 5", it.place));
                (format!("Stop at {at} if"), format!("[100] > 3{}", register.unwrap_or_default()))
            }
            FieldKind::Find => ("Find".into(), "numbers, text, or nothing for every cell".into()),
            FieldKind::Narrow => ("Keep".into(), "a value, changed, same, up or down".into()),
        };
        ui.set_field(area, &label, &self.editor);
        let (theme, canvas) = (ui.canvas.theme, &mut ui.canvas);
        canvas.framed(area, theme.display, theme.warm);
        let mut inside = area.pad(8.0, 0.0);
        let place = inside.cut_left(canvas.text_width(&label, TEXT) + 8.0);
        canvas.text(&label, place, pen(TEXT, theme.warm).bold());
        self.editor.draw(canvas, inside, TEXT, &example);
    }
}
