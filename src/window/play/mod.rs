//! The screen of an open game. It sends commands to the worker, and draws the newest view.

mod actions;
mod answers;
mod banner;
mod bot_pane;
mod briefing;
mod draw;
mod events;
mod hint_panel;
mod input_line;
mod levels;
mod recorder;
mod reply_panel;
mod scene_view;
mod scores;
mod side_panel;
mod small_controls;
mod small_layout;
mod small_panel;
mod status_line;
mod steering;
mod title_bar;
mod transport_bar;

use std::time::Duration;

use super::action::GameAction;
use super::clock::Stopwatch;
use super::debugger::DebuggerPanel;
use super::shell::Shell;
use super::surface::MIN_LARGE_WINDOW;
use crate::program::editions::identity;
use crate::runtime::debug::DebugCommand;
use crate::runtime::records::LineHistory;
use crate::runtime::{FileCommand, Message, Status, View, slash};
use crate::scene::export::Reel;
use crate::scene::{self, Controls, Scene};
use bot_pane::BotPane;
pub(super) use briefing::Briefing;
use hint_panel::HintPanel;
use input_line::InputLine;
use recorder::Recorder;
use reply_panel::ReplyPanel;
use scene_view::SceneView;
use steering::Steering;

const ANIMATE_AFTER_VIEW: Duration = Duration::from_millis(150);
/// A half-typed line is sent to the game only in a pause, since Enter checks a line only while the
/// engine has nothing to do.
const TYPING_PAUSE: Duration = Duration::from_secs(1);
/// Enough ticks for a program to draw something, and to ask for input if it is going to.
const TICKS_BEHIND_RULES: u64 = 5;

/// Each part owns its state. This type only routes views, events and actions to them.
pub(super) struct PlayScreen {
    pub(super) view: View,
    view_since: Stopwatch,
    key_since: Stopwatch,
    /// Restarts with each view that follows one in which the program was not running.
    running_since: Stopwatch,
    scene_view: SceneView,
    line: InputLine,
    /// The program has asked for a line, so the input line keeps its space while it does not.
    has_prompted: bool,
    steering: Steering,
    reply: Option<ReplyPanel>,
    hint: Option<HintPanel>,
    /// The player has closed the card of the current fault, source error or solved level.
    card_dismissed: bool,
    doubt_dismissed: bool,
    /// The player has closed the loader's note.
    note_dismissed: bool,
    /// The player has done nothing yet, so the rules may be shown.
    is_untouched: bool,
    /// The panel takes the scene's place, if the screen is small.
    shows_panel: bool,
    debugger: Option<DebuggerPanel>,
    bot_pane: BotPane,
    recorder: Recorder,
}

impl PlayScreen {
    pub(super) fn new(view: View, shell: &mut Shell) -> Self {
        let history =
            shell.store.read::<LineHistory>().inspect_err(|error| shell.toasts.problem(error));
        let line = InputLine::new(history.unwrap_or_default().take(&identity(&view.program)));
        let (steering, reply, debugger, bot_pane, recorder) = Default::default();
        let (view_since, running_since, scene_view) =
            (Stopwatch::start(), Stopwatch::start(), SceneView::new());
        let mut play = Self {
            view,
            view_since,
            key_since: Stopwatch::start(),
            running_since,
            scene_view,
            line,
            has_prompted: false,
            steering,
            reply,
            hint: None,
            card_dismissed: false,
            doubt_dismissed: false,
            note_dismissed: false,
            is_untouched: true,
            shows_panel: false,
            debugger,
            bot_pane,
            recorder,
        };
        play.update_prompt();
        play
    }

    /// Records the whole game, for `--gif`.
    pub(super) fn record_whole(&mut self) {
        self.recorder.start_whole();
    }

    /// Returns the recording of the whole game, if there is one.
    pub(super) fn close(self, shell: &Shell) -> Option<Reel> {
        self.recorder.finish(&self.view, shell)
    }

    /// Stores the lines that have been typed, and gives the game the one that is half typed.
    pub(super) fn store_typing(&mut self, shell: &Shell) {
        for line in self.line.take_new_history() {
            let program = identity(&self.view.program);
            shell.store.update_in_background(move |it: &mut LineHistory| it.add(&program, &line));
        }
        if let Some(draft) = self.line.take_new_draft() {
            shell.send(FileCommand::Draft(draft));
        }
    }

    pub(super) fn is_typing(&self) -> bool {
        self.line.is_modal() || matches!(self.scene().controls(), Controls::Type(_))
    }

    pub(super) fn is_typing_free_text(&self) -> bool {
        slash::is_at_free_text(&self.line.text())
            || self.debugger.as_ref().is_some_and(DebuggerPanel::is_editing_comment)
    }

    #[cfg(any(test, target_family = "wasm"))]
    pub(super) fn shows_panel(&self) -> bool {
        self.shows_panel
    }

    pub(super) fn is_animating(&self) -> bool {
        self.scene_view.is_moving()
            || self.recorder.elapsed().is_some()
            || self.view_since.elapsed() < ANIMATE_AFTER_VIEW
    }

    pub(super) fn set_view(&mut self, view: View) {
        let level = |view: &View| view.levels.as_ref().map(|levels| levels.level);
        if view.device.kind() != self.view.device.kind() || level(&view) != level(&self.view) {
            (self.scene_view, self.has_prompted) = (SceneView::new(), false);
            if view.span.position > 0 {
                self.line.commit_pending();
            }
        }
        // What is only watched begins and ends in view, wherever the player has zoomed.
        let has_just_ended = view.status.has_ended() && !self.view.status.has_ended();
        if (has_just_ended || view.span.start != self.view.span.start)
            && scene::of(&view.device).controls() == Controls::Watch
        {
            self.scene_view.fit();
        }
        if self.view.status != Status::Running {
            self.running_since = Stopwatch::start();
        }
        self.card_dismissed &=
            (&view.status, &view.source_error) == (&self.view.status, &self.view.source_error);
        self.hint.take_if(|hint| !hint.follow(&self.view, &view));
        (self.view, self.view_since) = (view, Stopwatch::start());
        self.update_prompt();
    }

    fn update_prompt(&mut self) {
        let controls = self.scene().controls();
        self.has_prompted |= matches!(controls, Controls::Type(_));
        self.line.update_prompt(&controls);
    }

    pub(super) fn show_message(&mut self, message: Message, shell: &mut Shell) {
        match message {
            Message::Notice(text) => shell.toasts.notice(text),
            Message::Problem(problem) => shell.toasts.problem(problem),
            Message::Failure(cause) => shell.toasts.problem(cause),
            Message::Difference(text) => {
                if self.debugger.is_none() {
                    self.act(GameAction::Debugger, shell);
                }
                self.reply = Some(ReplyPanel::new(text));
            }
            Message::Reply(text) => self.reply = Some(ReplyPanel::new(text)),
            Message::Guidance(hint) => (self.reply, self.hint) = (None, Some(HintPanel::new(hint))),
            Message::Map(device, Some((path, kind))) => shell.write(move |store| {
                scene::map::write(&device, &store.files, &path, kind).map(Some)
            }),
            Message::Map(_, None) => self.show_map(shell),
            Message::Draft(text) => self.line.restore_draft(text),
            Message::Suggestion(start) => self.line.offer_command(&start),
            Message::BotFailure(_) | Message::Verdict(_) | Message::Quit => {}
        }
    }

    fn show_map(&mut self, shell: &mut Shell) {
        self.shows_panel = false;
        self.scene_view.uncover_map();
        if let Some(map) = self.scene_view.map_toggle(&self.view).filter(|&map| !shell.is_on(map)) {
            shell.flip(map);
        }
    }

    /// Called once a frame.
    pub(super) fn update(&mut self, shell: &mut Shell) {
        if self.debugger.take_if(|_| shell.surface.is_small()).is_some() {
            let (width, height) = MIN_LARGE_WINDOW;
            shell.send(DebugCommand::Close);
            shell.toasts.notice(format!(
                "The debugger needs a window of {width} by {height} or more. Its slash commands work \
                 here: /help lists them."
            ));
        }
        if self.key_since.elapsed() >= TYPING_PAUSE {
            self.store_typing(shell);
        }
        if let Some(command) = self.debugger.as_mut().and_then(|panel| panel.update(&self.view)) {
            shell.send(command);
        }
        let phase = self.scene_view.update_phase(&self.view, shell);
        self.recorder.add_frame(&self.view.device, phase);
    }

    /// Closes the rules, and records that they have been seen. Returns whether they were showing.
    pub(super) fn dismiss_rules(&mut self, shell: &mut Shell) -> bool {
        let shown = self.visible_briefing(shell);
        self.is_untouched = false;
        shown.map(|briefing| shell.mark_briefed(briefing.topic)).is_some()
    }

    /// Whether the panel covers the game, or the rules cover a program that takes no input. It would
    /// run on unseen.
    pub(super) fn is_hidden(&self, shell: &Shell) -> bool {
        self.shows_panel && shell.surface.is_small()
            || self.scene().controls() == Controls::Watch
                && self.view.ticks >= TICKS_BEHIND_RULES
                && self.visible_briefing(shell).is_some()
    }

    /// The rules, if they are new to the player and the game is not under way already.
    fn visible_briefing(&self, shell: &Shell) -> Option<Briefing> {
        let is_due = self.is_untouched
            && !self.view.autopilot
            && self.view.bot.is_none()
            && self.debugger.is_none()
            && self.view.doubt.is_none()
            && !matches!(self.view.status, Status::Fault(_))
            && self.view.source_error.is_none();
        let briefing = is_due.then(|| Briefing::of(&self.view));
        briefing.filter(|briefing| !shell.settings.briefed.contains(&briefing.topic))
    }

    #[cfg(test)]
    pub(super) fn viewer(&self) -> &scene::Viewer {
        self.scene_view.viewer()
    }

    fn scene(&self) -> &dyn Scene {
        scene::of(&self.view.device)
    }

    /// Whether the peripheral is played against the clock.
    fn is_real_time(&self) -> bool {
        self.view.pacing.is_some()
    }

    fn is_steered(&self) -> bool {
        self.scene().controls() == Controls::Steer
            && !self.view.autopilot
            && !self.view.bot_has_controls()
    }
}
