//! The line at the foot of the panel, which asks for one value at a time.

use crate::runtime::debug::symbol_resolver::abbreviate;
use crate::runtime::debug::{CodeLine, DebugCommand, Inspection, PlaceArgument};
use crate::scene::paint::{Canvas, Rect, pen};
use crate::window::editor::Editor;
use crate::window::intent::Question;
use crate::window::ui::TEXT;

pub(super) struct Field {
    pub(super) question: Question,
    pub(super) editor: Editor,
}

impl Field {
    pub(super) fn new(question: Question, seen: &Inspection) -> Self {
        let row = |at| seen.code.iter().filter_map(CodeLine::row).find(|row| row.address == at);
        let present = match question {
            Question::Comment(at) => row(at).and_then(|row| row.comment.as_ref()),
            Question::Condition(at) => seen.breakpoints.get(&at),
            _ => None,
        };
        let mut editor = Editor::default();
        editor.set(present.map_or("", String::as_str));
        Self { question, editor }
    }

    /// The command that the answer stands for.
    pub(super) fn command(&self) -> Option<DebugCommand> {
        let answer = self.editor.text();
        let answer = answer.trim();
        let is_numbers = answer.chars().all(|c| c.is_ascii_digit() || "-, ".contains(c));
        let optional = (!answer.is_empty()).then(|| answer.to_owned());
        Some(match self.question {
            Question::GoTo(_) => DebugCommand::Locate(optional?),
            Question::Name(at) => DebugCommand::Name(at.to_string(), optional),
            Question::Comment(at) => DebugCommand::Comment(at.to_string(), optional),
            Question::Condition(at) => DebugCommand::Break(at.to_string(), optional),
            Question::Value(place) => DebugCommand::Set(PlaceArgument::Known(place), optional?),
            Question::Find if is_numbers || answer.starts_with('"') => DebugCommand::find(answer),
            Question::Find => DebugCommand::FindText(answer.to_owned()),
            Question::Narrow => DebugCommand::Narrow(answer.into()),
        })
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect, seen: &Inspection) {
        let (label, example) = match self.question {
            Question::Value(place) => {
                let now =
                    seen.registers.iter().chain(&seen.cells).find(|shown| shown.place == place);
                let example = now.map(|now| format!("now {}", abbreviate(&now.value)));
                (format!("Set {place} to"), example.unwrap_or_default())
            }
            Question::GoTo(_) => ("Go to".into(), "an address, a label or a register".into()),
            Question::Name(at) => {
                (format!("Name {at}"), "letters, digits and _; leave empty for none".into())
            }
            Question::Comment(at) => (format!("Comment on {at}"), "leave empty for none".into()),
            Question::Condition(at) => {
                let register = seen.registers.last().map(|it| format!(", or {} == 5", it.place));
                (format!("Stop at {at} if"), format!("[100] > 3{}", register.unwrap_or_default()))
            }
            Question::Find => ("Find".into(), "numbers, text, or nothing for every cell".into()),
            Question::Narrow => ("Keep".into(), "a value, changed, same, up or down".into()),
        };
        let theme = canvas.theme;
        canvas.framed(area, theme.glass, theme.warm);
        let mut inside = area.pad(8.0, 0.0);
        let place = inside.cut_left(canvas.text_width(&label, TEXT) + 8.0);
        canvas.text(&label, place, pen(TEXT, theme.warm).bold());
        self.editor.draw(canvas, inside, TEXT, &example);
    }
}
