//! What the page shows outside its canvas: the address, the title, the text field, and all that a screen
//! reader gets. It calls no browser API, so any machine can test it.

use std::path::PathBuf;

use serde::Serialize;

use crate::device::transcript::Transcript;
use crate::program::editions::title_of;
use crate::runtime::Status;
use crate::scene::paint::Rect;
use crate::window::app::App;

/// Of a longer piece of output, a screen reader gets only the end.
const MAX_SPOKEN_LINES: u64 = 1000;

/// Left, top, width and height, in pixels.
type Area = [i32; 4];

/// `PageState` in `tests/web/globals.d.ts` has the same fields.
#[derive(Debug, PartialEq, Serialize)]
pub(in crate::window) struct PageState {
    /// The game's path or bundled name, which is empty at the launcher. `None` while one is opening.
    pub(in crate::window) target: Option<PathBuf>,
    /// That of the game, which a reload returns to. Only the worker knows it without delay.
    pub(in crate::window) branch: Option<u64>,
    pub(in crate::window) has_sheet: bool,
    pub(in crate::window) title: String,
    pub(in crate::window) notice: String,
    pub(in crate::window) messages: String,
    pub(in crate::window) selection: String,
    pub(in crate::window) controls: Vec<(String, Area)>,
    pub(in crate::window) field: Option<FieldState>,
    pub(in crate::window) takes_tab: bool,
}

#[derive(Debug, PartialEq, Serialize)]
pub(in crate::window) struct FieldState {
    pub(in crate::window) label: String,
    /// It is empty while something covers the field, so that a tap reaches that.
    pub(in crate::window) area: Area,
    pub(in crate::window) text: String,
    /// The number of dialogs that are open. A phone's keyboard goes down when it changes.
    pub(in crate::window) layer: usize,
}

impl PageState {
    /// As of the latest frame.
    pub(in crate::window) fn of(app: &App) -> Self {
        let in_pixels = |area: Rect| {
            let Rect { x, y, w, h } = area.scaled(app.shell.scale());
            [x, y, w, h].map(|length| length.round() as i32)
        };
        let (summary, game) = (&app.summary, app.play.as_ref().map(|play| &play.view.program));
        let controls =
            app.targets.labelled().map(|(label, (area, _))| (label.into(), in_pixels(*area)));
        let field = summary.field.as_ref().map(|field| FieldState {
            label: field.label.clone(),
            area: in_pixels(if app.targets.is_free(field.area) {
                field.area
            } else {
                Rect::default()
            }),
            text: field.before_cursor.clone(),
            layer: app.overlays.len(),
        });
        Self {
            target: (!app.is_opening).then(|| app.target.clone().unwrap_or_default()),
            branch: None,
            has_sheet: app.has_sheet(),
            title: game.map_or("Intcade".into(), |game| format!("{} - Intcade", title_of(game))),
            notice: app.shell.toasts.text(),
            messages: summary.messages.join("\n"),
            selection: summary.selection.clone(),
            controls: controls.collect(),
            field,
            takes_tab: summary.takes_tab,
        }
    }
}

/// Follows a program's text, so that a screen reader says each line once.
#[derive(Default)]
pub(in crate::window) struct SpokenText {
    /// The number and the text of the last lines that were taken. If they change, play has gone back.
    last_lines: Vec<(u64, String)>,
}

impl SpokenText {
    /// The text that has appeared since the last call. It waits until the program stops.
    pub(in crate::window) fn take_new(&mut self, app: &App) -> Option<String> {
        let view = app.play.as_ref().map(|play| &play.view);
        let Some((view, transcript)) = view.and_then(|it| Some((it, it.device.transcript()?)))
        else {
            self.last_lines.clear();
            return None;
        };
        if view.status == Status::Running || view.rewinding {
            return None;
        }
        let (numbers, first) = (transcript.numbers(), self.first_new_line(transcript));
        let first = first.max(numbers.end.saturating_sub(MAX_SPOKEN_LINES));
        let with_text = |number| {
            let line = transcript.line(number).filter(|line| !line.text.trim().is_empty())?;
            Some((number, line.text.to_string()))
        };
        let new = Vec::from_iter((first..numbers.end).filter_map(with_text).map(|(_, text)| text));
        let newest_first = numbers.rev().take(MAX_SPOKEN_LINES as usize);
        self.last_lines = newest_first.filter_map(with_text).take(3).collect();
        (!new.is_empty()).then(|| new.join("\n"))
    }

    fn first_new_line(&self, transcript: &Transcript) -> u64 {
        let now = |number| transcript.line(number).map(|line| line.text.to_string());
        // The player's typing may have been added to the last line.
        let is_kept =
            |(number, text): &(u64, String)| now(*number).is_some_and(|it| it.starts_with(text));
        match self.last_lines.first().filter(|_| self.last_lines.iter().all(is_kept)) {
            Some((last, _)) => last + 1,
            None => transcript.reply().map_or(0, |reply| reply.start),
        }
    }
}
