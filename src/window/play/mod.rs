//! The screen of an open game. It sends commands to the worker, and draws the newest view.

mod actions;
mod advice;
mod answers;
mod bars;
mod briefing;
mod draw;
mod events;
mod levels;
mod line;
mod recording;
mod reply;
mod side;
mod stage;
mod steering;

use std::time::Duration;

use super::clock::Stopwatch;
use super::debugger::Panel;
use super::shell::{Request, Shell};
use crate::program::editions::identity;
use crate::runtime::records::LineHistory;
use crate::runtime::{Message, Status, View, slash};
use crate::scene::export::Reel;
use crate::scene::{self, Controls, Scene};
pub(super) use briefing::Briefing;
use line::InputLine;
use recording::Recorder;
use reply::Reply;
use stage::Stage;
use steering::Steering;

const AFTERGLOW: Duration = Duration::from_millis(150);
/// Enough for a program to show a picture, and to ask for input if it is going to.
const TICKS_BEHIND_RULES: u64 = 5;

/// Each part owns its state. This type only routes views, events and actions to them.
pub(super) struct Play {
    pub(super) view: View,
    view_since: Stopwatch,
    /// When the program was last seen doing anything but run.
    running_since: Stopwatch,
    stage: Stage,
    line: InputLine,
    steering: Steering,
    reply: Option<Reply>,
    /// The player has put away the card of the present fault, source error or solved level.
    card_dismissed: bool,
    doubt_dismissed: bool,
    /// The player has put away what the loader said of the file.
    note_dismissed: bool,
    /// The player has done nothing yet, so the rules may be shown.
    is_untouched: bool,
    debugger: Option<Panel>,
    recorder: Recorder,
}

impl Play {
    pub(super) fn new(view: View, shell: &mut Shell) -> Self {
        let history =
            shell.store.read::<LineHistory>().inspect_err(|error| shell.toasts.problem(error));
        let line = InputLine::new(history.unwrap_or_default().take(&identity(&view.program)));
        let (steering, reply, debugger, recorder) = Default::default();
        let (view_since, running_since, stage) =
            (Stopwatch::start(), Stopwatch::start(), Stage::new());
        let mut play = Self {
            view,
            view_since,
            running_since,
            stage,
            line,
            steering,
            reply,
            card_dismissed: false,
            doubt_dismissed: false,
            note_dismissed: false,
            is_untouched: true,
            debugger,
            recorder,
        };
        play.line.follow(&play.scene().controls());
        play
    }

    /// Films all of the game, for `--gif`.
    pub(super) fn record_whole(&mut self) {
        self.recorder.start_whole();
    }

    /// Gives the film of the whole game, if there is one.
    pub(super) fn close(self, shell: &Shell) -> Option<Reel> {
        if let Some(lines) = self.line.into_history() {
            let program = identity(&self.view.program);
            shell.update_record(move |history: &mut LineHistory| history.add(&program, &lines));
        }
        self.recorder.finish(&self.view, shell)
    }

    pub(super) fn is_typing(&self) -> bool {
        self.line.is_summoned() || matches!(self.scene().controls(), Controls::Type(_))
    }

    pub(super) fn is_typing_free_text(&self) -> bool {
        slash::is_at_free_text(&self.line.text())
            || self.debugger.as_ref().is_some_and(Panel::is_asking_for_a_comment)
    }

    pub(super) fn is_lively(&self) -> bool {
        self.stage.is_moving()
            || self.recorder.elapsed().is_some()
            || self.view_since.elapsed() < AFTERGLOW
    }

    pub(super) fn show(&mut self, view: View) {
        let level = |view: &View| view.levels.as_ref().map(|ladder| ladder.level);
        if view.device.kind() != self.view.device.kind() || level(&view) != level(&self.view) {
            self.stage = Stage::new();
            if view.span.position > 0 {
                self.line.drop_offered();
            }
        }
        if self.view.status != Status::Running {
            self.running_since = Stopwatch::start();
        }
        self.card_dismissed &=
            (&view.status, &view.source_error) == (&self.view.status, &self.view.source_error);
        self.reply.take_if(|reply| reply.is_outdated(&self.view, &view));
        (self.view, self.view_since) = (view, Stopwatch::start());
        self.line.follow(&self.scene().controls());
    }

    pub(super) fn hear(&mut self, message: Message, shell: &mut Shell) {
        match message {
            Message::Notice(text) => shell.toasts.notice(text),
            Message::Problem(problem) => shell.toasts.problem(problem),
            Message::Reply(text) => self.reply = Some(Reply::new(text)),
            Message::Guidance(text) => self.reply = Some(Reply::pinned(text)),
            Message::Map(device, Some((path, kind))) => shell.write(move |store| {
                scene::map::write(&device, &store.files, &path, kind).map(Some)
            }),
            Message::Map(_, None) => {
                let hidden = self.stage.map_toggle(&self.view).filter(|&map| !shell.is_on(map));
                hidden.into_iter().for_each(|map| shell.flip(map));
            }
            Message::Quit => shell.requests.push(Request::Quit),
        }
    }

    /// Once a frame.
    pub(super) fn update(&mut self, shell: &Shell) {
        if let Some(command) = self.debugger.as_mut().and_then(|panel| panel.update(&self.view)) {
            shell.send(command);
        }
        let phase = self.stage.keep_time(&self.view, shell);
        self.recorder.film(&self.view.device, phase);
    }

    /// Puts away the rules for good. Returns whether they were being shown.
    pub(super) fn begin(&mut self, shell: &mut Shell) -> bool {
        let shown = self.first_briefing(shell);
        self.is_untouched = false;
        shown.map(|briefing| shell.note_briefed(briefing.topic)).is_some()
    }

    /// Whether the rules hide something that is only watched.
    pub(super) fn waits_behind_rules(&self, shell: &Shell) -> bool {
        self.scene().controls() == Controls::Watch
            && self.view.ticks >= TICKS_BEHIND_RULES
            && self.first_briefing(shell).is_some()
    }

    /// The rules, if they are new to the player and the game is not under way already.
    fn first_briefing(&self, shell: &Shell) -> Option<Briefing> {
        let is_due = self.is_untouched
            && !self.view.autopilot
            && self.debugger.is_none()
            && self.view.doubt.is_none()
            && !matches!(self.view.status, Status::Fault(_))
            && self.view.source_error.is_none();
        let briefing = is_due.then(|| Briefing::of(&self.view));
        briefing.filter(|briefing| !shell.settings.briefed.contains(&briefing.topic))
    }

    #[cfg(test)]
    pub(super) fn viewer(&self) -> &scene::Viewer {
        self.stage.viewer()
    }

    fn scene(&self) -> &dyn Scene {
        scene::of(&self.view.device)
    }

    fn is_steered(&self) -> bool {
        self.scene().controls() == Controls::Steer && !self.view.autopilot
    }
}
