//! The line at the foot of the panel, which asks for one value at a time.

use super::Pane;
use crate::asm::quoted;
use crate::program::Program;
use crate::runtime::debug::words::{as_address, short};
use crate::runtime::debug::{Inspection, Place};
use crate::runtime::worker::Command;
use crate::scene::paint::{Canvas, Rect, pen};
use crate::window::editor::Editor;
use crate::window::ui::TEXT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::window) enum Question {
    Value(Place),
    GoTo(Pane),
    Find,
    Narrow,
}

pub(super) struct Field {
    pub(super) question: Question,
    pub(super) editor: Editor,
}

impl Field {
    pub(super) fn new(question: Question) -> Self {
        Self { question, editor: Editor::default() }
    }

    /// The slash command that the answer stands for.
    pub(super) fn command(&self) -> Option<Command> {
        let answer = self.editor.text();
        let answer = answer.trim();
        let is_numbers = answer.chars().all(|c| c.is_ascii_digit() || "-, ".contains(c));
        Some(Command::Line(match self.question {
            Question::GoTo(_) => return None,
            Question::Value(_) if answer.is_empty() => return None,
            Question::Value(place) => format!("/set {place} {answer}"),
            Question::Find if is_numbers || answer.starts_with('"') => format!("/find {answer}"),
            Question::Find => format!("/find \"{answer}\""),
            Question::Narrow => format!("/narrow {answer}"),
        }))
    }

    /// The answer as a number, a label or a register's value.
    pub(super) fn address(&self, seen: &Inspection, program: &Program) -> Result<u64, String> {
        let answer = self.editor.text();
        let answer = answer.trim();
        let register = seen.registers.iter().find(|register| register.place.to_string() == answer);
        (answer.parse().ok())
            .or_else(|| as_address(&register?.value))
            .or_else(|| program.debug_info()?.address_of(answer))
            .filter(|&address| address <= seen.last_address)
            .ok_or_else(|| format!("{} is not an address, a label or a register", quoted(answer)))
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Rect, seen: &Inspection) {
        let (label, example) = match self.question {
            Question::Value(place) => {
                let now =
                    seen.registers.iter().chain(&seen.cells).find(|shown| shown.place == place);
                let example = now.map(|now| format!("now {}", short(&now.value)));
                (format!("Set {place} to"), example.unwrap_or_default())
            }
            Question::GoTo(_) => ("Go to".into(), "an address, a label or a register".into()),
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
