//! The input line under the scene: for the program, for a slash command, or for a search.

use crate::device::Device;
use crate::runtime::records::LineHistory;
use crate::runtime::slash::{self, Typed};
use crate::runtime::{AidCommand, Command};
use crate::scene::paint::{Colour, Rect, pen};
use crate::scene::reader::{Reader, Tally};
use crate::scene::{self, Controls, Prompt};
use crate::window::action::{Action, GameAction};
use crate::window::error_text::sentence;
use crate::window::event::{Event, Key};
use crate::window::text_editor::TextEditor;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

/// What a key or a paste has submitted.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Submission {
    Nothing,
    Line(String),
    Lines(Vec<String>),
}

#[derive(Debug, Default)]
enum InputMode {
    /// The line answers the peripheral's prompt, if it has one.
    #[default]
    Program,
    Command,
    Search {
        query: TextEditor,
        found: Option<Tally>,
    },
}

#[derive(Debug, Default)]
pub(super) struct InputLine {
    mode: InputMode,
    editor: TextEditor,
    history: Vec<String>,
    /// The lines that have been added to `history` and not yet stored.
    unstored: Vec<String>,
    /// The half-typed line that the game holds.
    stored_draft: String,
    /// The history or completions being cycled through, and the index of the one in the line.
    choices: Option<(Vec<String>, usize)>,
    completing: bool,
    /// The prompt as last seen.
    prompt: Prompt,
    /// A line that this peripheral refuses, sent in case it changes the guess. It stays in the
    /// editor until it does.
    pending: Option<String>,
}

impl InputLine {
    pub(super) fn new(history: Vec<String>) -> Self {
        Self { history, ..Self::default() }
    }

    /// The lines that have been added to the history since the last call.
    pub(super) fn take_new_history(&mut self) -> Vec<String> {
        std::mem::take(&mut self.unstored)
    }

    /// The half-typed line, if it has changed since the last call.
    pub(super) fn take_new_draft(&mut self) -> Option<String> {
        let draft = self.draft();
        (draft != self.stored_draft).then(|| {
            self.stored_draft.clone_from(&draft);
            draft
        })
    }

    /// Shows the half-typed line of a game that has come into play, unless the player has typed ahead.
    pub(super) fn restore_draft(&mut self, draft: String) {
        let is_typed_ahead = self.draft() != self.stored_draft
            || self.is_modal()
            || self.draft().is_empty() && self.text().starts_with('/');
        match &*draft {
            _ if is_typed_ahead => {}
            "" => self.reset_to_prefill(),
            text => self.replace(text),
        }
        self.stored_draft = draft;
    }

    /// The text, if the player has written it for the game. Of the slash commands, only a note is.
    fn draft(&self) -> String {
        let text = self.text();
        let is_for_game = matches!(slash::split(&text), Typed::Text(_))
            || matches!(slash::parse(&text), Ok(Command::Aid(AidCommand::AnnotateRoom(..))));
        if is_for_game && self.prompt.prefill.as_ref() != Some(&text) {
            text
        } else {
            String::new()
        }
    }

    /// The text for the program, if it is not what the prompt put there.
    pub(super) fn changed_text(&self) -> Option<String> {
        Some(self.draft()).filter(|text| !text.trim().is_empty() && !text.starts_with('/'))
    }

    /// Starts a line for the player to finish.
    pub(super) fn prefill(&mut self, text: &str, reader: &mut Reader) {
        self.close(reader);
        self.replace(text);
    }

    /// Sets the text, and restarts history and completion from it.
    fn replace(&mut self, text: &str) {
        self.choices = None;
        self.editor.set(text);
    }

    pub(super) fn text(&self) -> String {
        self.editor.text()
    }

    /// Whether the line is open for a slash command or a search.
    pub(super) fn is_modal(&self) -> bool {
        !matches!(self.mode, InputMode::Program)
    }

    pub(super) fn is_idle(&self) -> bool {
        !self.is_modal() && self.editor.is_empty()
    }

    pub(super) fn open_for_command(&mut self, start: &str) {
        self.mode = InputMode::Command;
        self.replace(start);
    }

    /// Like [`Self::open_for_command`], unless the player has typed ahead.
    pub(super) fn offer_command(&mut self, start: &str) {
        if !self.is_modal() && self.prompt.prefill.clone().unwrap_or_default() == self.text() {
            self.open_for_command(start);
        }
    }

    pub(super) fn open_for_search(&mut self) {
        self.mode = InputMode::Search { query: TextEditor::default(), found: None };
    }

    pub(super) fn close(&mut self, reader: &mut Reader) {
        match std::mem::take(&mut self.mode) {
            InputMode::Search { .. } => reader.end_search(),
            InputMode::Command => self.reset_to_prefill(),
            InputMode::Program => self.replace(""),
        }
    }

    /// Resets the text to the current prefill, so that `update_prompt` replaces it with the next.
    pub(super) fn reset_to_prefill(&mut self) {
        self.replace(&self.prompt.prefill.clone().unwrap_or_default());
    }

    /// Switches to a new prompt, and keeps any text that was typed ahead.
    pub(super) fn update_prompt(&mut self, controls: &Controls) {
        let Controls::Type(prompt) = controls else {
            if self.prompt.prefill.take() == Some(self.text()) {
                self.replace("");
            }
            return;
        };
        let before = std::mem::replace(&mut self.prompt, prompt.clone());
        if before != *prompt && (self.editor.is_empty() || before.prefill == Some(self.text())) {
            self.reset_to_prefill();
        }
    }

    /// Returns `None` if the event is not used.
    pub(super) fn handle(
        &mut self,
        event: &Event,
        device: &Device,
        reader: &mut Reader,
    ) -> Option<Submission> {
        if let InputMode::Search { query, found } = &mut self.mode {
            let transcript = device.transcript()?;
            *found = match event.key() {
                Some(Key::Enter | Key::Up) => reader.search_on(transcript, true),
                Some(Key::Down) => reader.search_on(transcript, false),
                _ if query.handle(event) => reader.search(transcript, &query.text()),
                _ => return None,
            };
            return Some(Submission::Nothing);
        }
        match (event, event.key()) {
            // In a form, a held Enter would empty each line before its text has been put here.
            (Event::Key { repeat: true, .. }, Some(Key::Enter)) if self.prompt.steers => {}
            (_, Some(Key::Enter)) => return Some(self.send()),
            (_, Some(Key::Up)) => self.recall(-1),
            (_, Some(Key::Down)) => self.recall(1),
            (_, Some(Key::Tab)) => self.complete(device),
            (Event::Pasted(text), _) if text.trim_end().contains('\n') => {
                self.editor.handle(event);
                let rest = text.trim_end().lines().skip(1).map(str::to_owned);
                return Some(Submission::Lines([self.take()].into_iter().chain(rest).collect()));
            }
            _ if self.editor.handle(event) => self.choices = None,
            _ => return None,
        }
        Some(Submission::Nothing)
    }

    fn send(&mut self) -> Submission {
        let was_modal = self.is_modal();
        let line = self.take();
        if was_modal || matches!(slash::split(&line), Typed::Command(_)) {
            self.reset_to_prefill();
        }
        if line.trim().is_empty() {
            return if was_modal { Submission::Nothing } else { Submission::Line(line) };
        }
        LineHistory::push(&mut self.history, &line);
        self.unstored.push(line.clone());
        Submission::Line(line)
    }

    fn take(&mut self) -> String {
        (self.mode, self.choices, self.pending) = (InputMode::Program, None, None);
        self.editor.take()
    }

    pub(super) fn mark_pending(&mut self) {
        self.pending = Some(self.text());
    }

    /// Moves the pending line to the history, since the new peripheral has accepted it.
    pub(super) fn commit_pending(&mut self) {
        let (text, Some(pending)) = (self.text(), self.pending.take()) else { return };
        if let Some(typed_since) = text.strip_prefix(&pending) {
            self.editor.set(&pending);
            self.send();
            self.editor.set(typed_since);
        }
    }

    /// Why the current text cannot be sent.
    pub(super) fn why_invalid(&self, device: &Device) -> Option<String> {
        match slash::split(&self.text()) {
            Typed::Text(text) if !self.is_modal() => scene::of(device).why_invalid(text),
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

    /// Each Tab gives the next completion. After the last comes the text that was typed.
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

    /// What is said about the text: why it is not valid, or which match or completion it is.
    pub(super) fn remark(&self, ui: &Ui, device: &Device) -> Option<(String, Colour)> {
        let theme = ui.canvas.theme;
        if let Some((lines, index @ 1..)) = &self.choices
            && self.completing
            && lines.len() > 2
        {
            return Some((format!("{index} of {}, Tab for the next", lines.len() - 1), theme.dim));
        }
        Some(match &self.mode {
            InputMode::Search { found: Some(Tally { nth, total }), .. } => {
                let keys = if ui.is_touch { "" } else { "  ↑ older  ↓ newer" };
                (format!("{nth} of {total}{keys}"), theme.dim)
            }
            InputMode::Search { query, .. } if query.is_empty() => return None,
            InputMode::Search { .. } => ("Not found".to_owned(), theme.bad),
            InputMode::Command => ("/help lists them".to_owned(), theme.dim),
            InputMode::Program => {
                let reason = self.why_invalid(device).filter(|_| !self.editor.is_empty())?;
                // Between two words the line is unfinished rather than wrong.
                (sentence(&reason), if self.text().ends_with(' ') { theme.dim } else { theme.bad })
            }
        })
    }

    /// The buttons that send a whole line.
    pub(super) fn shortcuts(&self) -> Vec<Button> {
        let button = |&line: &&'static str| Button::new(line, "", GameAction::Shortcut(line));
        self.prompt.shortcuts.iter().map(button).collect()
    }

    /// The buttons in the line. A small screen has the shortcuts under it.
    fn buttons(&self, ui: &Ui) -> Vec<Button> {
        if self.is_idle() {
            return if ui.is_small() { Vec::new() } else { self.shortcuts() };
        }
        let close = self.is_modal().then(|| Button::with_sign("✕", "Close", GameAction::Dismiss));
        let send = ui.is_touch.then(|| Button::with_sign("↵", "Send", Action::Key(Key::Enter)));
        close.into_iter().chain(send).collect()
    }

    /// `notice` replaces the prompt's example as the placeholder.
    pub(super) fn draw(
        &self,
        ui: &mut Ui,
        area: Rect,
        size: f32,
        device: &Device,
        notice: Option<&str>,
    ) {
        let theme = ui.canvas.theme;
        let example = ui.reword(self.prompt.example);
        let (label, editor, example) = match &self.mode {
            InputMode::Search { query, .. } => ("Find", query, ""),
            InputMode::Command => ("Command", &self.editor, ""),
            InputMode::Program => (&*self.prompt.label, &self.editor, notice.unwrap_or(&example)),
        };
        ui.canvas.framed(area, theme.display, theme.edge.toward(theme.warm, 0.4));
        let mut inside = if ui.is_small() { area } else { area.inset(6.0) };
        ui.button_row(&mut inside, &self.buttons(ui), false);
        let name = if label.contains(char::is_alphabetic) { label } else { "Input line" };
        ui.set_field(Rect { w: inside.right() - area.x, ..area }, name, editor);
        ui.summary.takes_tab = !editor.is_empty();
        inside = inside.pad(6.0, 0.0);
        let remark = self.remark(ui, device).filter(|_| !ui.is_small());
        let canvas = &mut ui.canvas;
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
