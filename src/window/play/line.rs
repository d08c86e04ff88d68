//! The input line under the stage: for the program, for a slash command, or for a search.

use crate::device::Device;
use crate::runtime::records::LineHistory;
use crate::runtime::slash::{self, Typed};
use crate::scene::paint::{Canvas, Rect, pen};
use crate::scene::reader::{Reader, Tally};
use crate::scene::{self, Controls, Prompt};
use crate::window::editor::Editor;
use crate::window::event::{Event, Key};
use crate::window::message::sentence;
use crate::window::ui::SMALL_TEXT;

/// What came of a key.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Sent {
    Nothing,
    Line(String),
    Lines(Vec<String>),
}

#[derive(Debug, Default)]
enum Purpose {
    /// Whatever the peripheral's prompt asks for, if it has one.
    #[default]
    Program,
    Command,
    Search {
        sought: Editor,
        found: Option<Tally>,
    },
}

#[derive(Debug, Default)]
pub(super) struct InputLine {
    purpose: Purpose,
    editor: Editor,
    history: Vec<String>,
    has_sent: bool,
    /// What Up, Down or Tab is going through, and which of them is in the line.
    choices: Option<(Vec<String>, usize)>,
    completing: bool,
    /// The prompt as last seen.
    prompt: Prompt,
    /// A line that was sent in case another peripheral takes it. It stays here until one does.
    offered: Option<String>,
}

impl InputLine {
    pub(super) fn new(history: Vec<String>) -> Self {
        Self { history, ..Self::default() }
    }

    /// `None` if nothing has been added to it.
    pub(super) fn into_history(self) -> Option<Vec<String>> {
        self.has_sent.then_some(self.history)
    }

    /// Starts a line for the player to finish.
    pub(super) fn begin_with(&mut self, text: &str, reader: &mut Reader) {
        self.put_away(reader);
        self.replace(text);
    }

    /// Up and Tab start afresh from the new text.
    fn replace(&mut self, text: &str) {
        self.choices = None;
        self.editor.set(text);
    }

    pub(super) fn text(&self) -> String {
        self.editor.text()
    }

    /// Whether it is open for something other than the program.
    pub(super) fn is_summoned(&self) -> bool {
        !matches!(self.purpose, Purpose::Program)
    }

    pub(super) fn is_idle(&self) -> bool {
        !self.is_summoned() && self.editor.is_empty()
    }

    pub(super) fn summon_for_command(&mut self) {
        self.purpose = Purpose::Command;
        self.replace("/");
    }

    pub(super) fn summon_for_search(&mut self) {
        self.purpose = Purpose::Search { sought: Editor::default(), found: None };
    }

    pub(super) fn put_away(&mut self, reader: &mut Reader) {
        match std::mem::take(&mut self.purpose) {
            Purpose::Search { .. } => reader.end_search(),
            _ => self.replace(""),
        }
    }

    /// The player has turned to something else that the peripheral will fill the line for.
    pub(super) fn expect_prefill(&mut self) {
        self.replace(&self.prompt.prefill.clone().unwrap_or_default());
    }

    /// Takes up a new prompt, but never at the cost of what was typed ahead.
    pub(super) fn follow(&mut self, controls: &Controls) {
        let Controls::Type(prompt) = controls else { return };
        let before = std::mem::replace(&mut self.prompt, prompt.clone());
        if before != *prompt && (self.editor.is_empty() || before.prefill == Some(self.text())) {
            self.expect_prefill();
        }
    }

    /// Gives `None` for an event that is not the line's.
    pub(super) fn handle(
        &mut self,
        event: &Event,
        device: &Device,
        reader: &mut Reader,
    ) -> Option<Sent> {
        if let Purpose::Search { sought, found } = &mut self.purpose {
            let transcript = device.transcript()?;
            *found = match event.key() {
                Some(Key::Enter | Key::Up) => reader.search_on(transcript, true),
                Some(Key::Down) => reader.search_on(transcript, false),
                _ if sought.handle(event) => reader.search(transcript, &sought.text()),
                _ => return None,
            };
            return Some(Sent::Nothing);
        }
        match (event, event.key()) {
            (_, Some(Key::Enter)) => return Some(self.send()),
            (_, Some(Key::Up)) => self.recall(-1),
            (_, Some(Key::Down)) => self.recall(1),
            (_, Some(Key::Tab)) => self.complete(device),
            (Event::Pasted(text), _) if text.trim_end().contains('\n') => {
                self.editor.handle(event);
                let rest = text.trim_end().lines().skip(1).map(str::to_owned);
                return Some(Sent::Lines([self.take()].into_iter().chain(rest).collect()));
            }
            _ if self.editor.handle(event) => self.choices = None,
            _ => return None,
        }
        Some(Sent::Nothing)
    }

    fn send(&mut self) -> Sent {
        let was_summoned = self.is_summoned();
        let line = self.take();
        if line.trim().is_empty() {
            return if was_summoned { Sent::Nothing } else { Sent::Line(line) };
        }
        LineHistory::push(&mut self.history, &line);
        self.has_sent = true;
        Sent::Line(line)
    }

    fn take(&mut self) -> String {
        (self.purpose, self.choices, self.offered) = (Purpose::Program, None, None);
        self.editor.take()
    }

    pub(super) fn note_offered(&mut self) {
        self.offered = Some(self.text());
    }

    /// The peripheral has changed, so a line that was offered has been taken.
    pub(super) fn drop_offered(&mut self) {
        let (text, Some(offered)) = (self.text(), self.offered.take()) else { return };
        if let Some(typed_since) = text.strip_prefix(&offered) {
            self.editor.set(&offered);
            self.send();
            self.editor.set(typed_since);
        }
    }

    /// Why the line cannot be sent as it stands.
    pub(super) fn objection(&self, device: &Device) -> Option<String> {
        match slash::split(&self.text()) {
            Typed::Text(text) if !self.is_summoned() => scene::of(device).objection(text),
            _ => None,
        }
    }

    fn recall(&mut self, by: isize) {
        if std::mem::take(&mut self.completing) || self.choices.is_none() {
            let lines = self.history.iter().cloned().chain([self.text()]).collect();
            self.choices = Some((lines, self.history.len()));
        }
        if let Some((lines, index)) = &mut self.choices {
            *index = index.saturating_add_signed(by).min(lines.len() - 1);
            self.editor.set(&lines[*index]);
        }
    }

    /// Each Tab gives the next completion, and at last what was typed.
    fn complete(&mut self, device: &Device) {
        if !std::mem::replace(&mut self.completing, true) || self.choices.is_none() {
            let start = self.text();
            let of_program = device.typing_aid().map(|aid| aid.completions(&start));
            let found =
                slash::completions(&start).into_iter().chain(of_program.into_iter().flatten());
            self.choices = Some(([start.clone()].into_iter().chain(found).collect(), 0));
        }
        if let Some((lines, index)) = &mut self.choices {
            *index = (*index + 1) % lines.len();
            self.editor.set(&lines[*index]);
        }
    }

    /// `notice` stands in for the prompt's example.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        size: f32,
        device: &Device,
        notice: Option<&str>,
    ) {
        let theme = canvas.theme;
        let (label, editor, example, remark) = match &self.purpose {
            Purpose::Search { sought, found } => {
                let remark = match found {
                    Some(Tally { nth, total }) => {
                        (format!("{nth} of {total}  ↑ older  ↓ newer"), theme.dim)
                    }
                    None if sought.is_empty() => ("Esc closes".to_owned(), theme.dim),
                    None => ("Not found".to_owned(), theme.bad),
                };
                ("Find", sought, "", Some(remark))
            }
            Purpose::Command => {
                ("Command", &self.editor, "", Some(("/help lists them".to_owned(), theme.dim)))
            }
            Purpose::Program => {
                let objection = self.objection(device).filter(|_| !self.editor.is_empty());
                // Between two words the line is unfinished rather than wrong.
                let ink = if self.text().ends_with(' ') { theme.dim } else { theme.bad };
                let remark = objection.map(|reason| (sentence(&reason), ink));
                (&*self.prompt.label, &self.editor, notice.unwrap_or(self.prompt.example), remark)
            }
        };
        let remark = match &self.choices {
            Some((lines, index @ 1..)) if self.completing && lines.len() > 2 => {
                Some((format!("{index} of {}, Tab for the next", lines.len() - 1), theme.dim))
            }
            _ => remark,
        };
        canvas.framed(area, theme.glass, theme.edge.toward(theme.warm, 0.4));
        let mut inside = area.pad(12.0, 0.0);
        let width = canvas.text_width(label, size).min(inside.w / 2.0);
        canvas.text(label, inside.cut_left(width), pen(size, theme.warm).bold());
        inside.cut_left(10.0);
        if let Some((text, colour)) = remark {
            let room = (inside.w - (editor.length() + 2) as f32 * canvas.advance(size))
                .max(inside.w / 3.0);
            let place = inside.cut_right(canvas.text_width(&text, SMALL_TEXT).min(room));
            canvas.text(&text, place, pen(SMALL_TEXT, colour));
        }
        editor.draw(canvas, inside, size, example);
    }
}
