//! The screen of an open game. It sends commands to the worker, and draws the newest view.

mod actions;
mod bars;
mod debugging;
mod draw;
mod keyboard;
mod line;
mod pointer;
mod recording;
mod reload;
mod status;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Closed;
use super::debugger::Debugger;
use super::event::Key;
use super::shell::{Request, Shell};
use crate::device::Device;
use crate::device::grid::Direction;
use crate::program::{Program, bundled};
use crate::runtime::worker::{Command, View, Worker};
use crate::runtime::{Event, Game, Input, Problem, Session, Status, files};
use crate::scene::paint::Rect;
use crate::scene::{self, Controls, Look, Scene, Toggle};
use line::InputLine;
use pointer::Drag;
use recording::Recording;
use reload::Watch;

/// Even at one tick a second, a glide is over in this time.
const LONGEST_GLIDE: Duration = Duration::from_millis(400);
/// The id of the toggle that the Map key flips.
const MAP_TOGGLE: &str = "map";
const AFTERGLOW: Duration = Duration::from_millis(150);

pub(super) struct Play {
    worker: Worker,
    pub(super) view: View,
    view_since: Instant,
    /// When the program was last seen doing anything but run.
    running_since: Instant,
    look: Look,
    last_drawn: Instant,
    line: InputLine,
    /// The steering keys that are down, oldest first.
    steering: Vec<(Key, Direction)>,
    drag: Option<Drag>,
    /// Where the timeline was last drawn.
    timeline: Rect,
    /// A command's answer, and how many of its lines are scrolled past.
    reply: Option<(String, usize)>,
    /// The player has put away the card of the present ending or fault.
    card_dismissed: bool,
    /// In a narrow window the map crowds the text, so it waits to be asked for.
    has_room_for_map: bool,
    /// A menu is open.
    held: bool,
    debugger: Option<Debugger>,
    watch: Option<Watch>,
    /// Started by the player, and by `--gif`.
    recording: Option<Recording>,
    whole_recording: Option<Recording>,
}

impl Play {
    pub(super) fn start(
        mut session: Session,
        target: Option<PathBuf>,
        may_continue: bool,
        shell: &mut Shell,
    ) -> Self {
        let watch = target.and_then(|target| Watch::new(target, session.game().program.sources()));
        let continued = may_continue.then(|| continue_autosave(&mut session, shell)).flatten();
        let (worker, view) = Worker::start(session, continued);
        Self {
            worker,
            view,
            view_since: Instant::now(),
            running_since: Instant::now(),
            look: Look::still(),
            last_drawn: Instant::now(),
            line: InputLine::default(),
            steering: Vec::new(),
            drag: None,
            timeline: Rect::default(),
            reply: None,
            card_dismissed: false,
            has_room_for_map: true,
            held: false,
            debugger: None,
            watch,
            recording: None,
            whole_recording: None,
        }
    }

    pub(super) fn apply_options(&mut self, debug: bool, record: bool, shell: &mut Shell) {
        self.whole_recording = record.then(Recording::new);
        if debug {
            self.act(super::action::GameAction::Debugger, shell);
        }
    }

    pub(super) fn close(mut self, shell: &Shell) -> Closed {
        if let Some(recording) = self.recording.take() {
            recording.write(&self.view, shell);
        }
        Closed {
            session: self.worker.close(),
            reel: self.whole_recording.map(|recording| recording.reel),
        }
    }

    fn scene(&self) -> &dyn Scene {
        scene::of(&self.view.device)
    }

    pub(super) fn is_typing(&self) -> bool {
        self.line.is_summoned() || matches!(self.scene().controls(), Controls::Type(_))
    }

    pub(super) fn is_lively(&self) -> bool {
        self.look.moving
            || self.view_since.elapsed() < AFTERGLOW
            || self.worker.progress().is_some()
    }

    /// Why the source file, as it now stands, does not assemble.
    pub(super) fn source_error(&self) -> Option<&str> {
        self.watch.as_ref()?.error.as_deref()
    }

    /// Keeps the game still while a menu is open.
    pub(super) fn hold(&mut self, held: bool) {
        if std::mem::replace(&mut self.held, held) != held {
            self.worker.send(Command::Hold(held));
        }
    }

    pub(super) fn update(&mut self, shell: &mut Shell) {
        if let Some(view) = self.worker.take_view() {
            if view.device.kind() != self.view.device.kind() {
                self.look = Look::still();
            }
            if self.view.status != Status::Running {
                self.running_since = Instant::now();
            }
            self.card_dismissed &= view.status == self.view.status;
            (self.view, self.view_since) = (view, Instant::now());
            self.line.follow(&self.scene().controls());
        }
        if let Some(request) = self.debugger.as_mut().and_then(|open| open.update(&self.view)) {
            self.worker.send(request);
        }
        self.worker.take_cues().into_iter().for_each(|cue| shell.sound(cue));
        for event in self.worker.take_events() {
            match event {
                Event::Notice(text) => shell.toasts.notice(text),
                Event::Problem(problem) => shell.toasts.problem(problem),
                Event::Reply(text) => self.reply = Some((text, 0)),
                Event::Map(device, path) => self.show_map(device, path, shell),
                Event::Quit => shell.requests.push(Request::Quit),
            }
        }
        if let Some(program) = self.watch.as_mut().and_then(Watch::poll) {
            self.worker.send(Command::Reload(program));
            shell.toasts.notice("The source changed, so the program has started again.");
        }
        self.keep_time(shell);
        for recording in [&mut self.recording, &mut self.whole_recording].into_iter().flatten() {
            recording.film(&self.view.device, self.look.phase);
        }
    }

    fn show_map(&mut self, device: Device, path: Option<PathBuf>, shell: &mut Shell) {
        if let Some(path) = path {
            shell.write(move |_| {
                scene::map::write(&device, &path)?;
                Ok(Some(format!("Wrote {}.", files::shown(&path))))
            });
        } else if let Some(map) = self.map_toggle().filter(|&map| !shell.is_on(map)) {
            shell.flip(map);
        }
    }

    fn map_toggle(&self) -> Option<Toggle> {
        let map = self.scene().toggles().iter().find(|toggle| toggle.id == MAP_TOGGLE)?;
        Some(Toggle { default: self.has_room_for_map, ..*map })
    }

    /// Tells the scene how far things have glided since the last tick.
    fn keep_time(&mut self, shell: &Shell) {
        let Some((when, speed)) = self.view.last_tick.filter(|_| shell.is_on(Toggle::MOTION))
        else {
            (self.look.phase, self.look.since_tick) = (1.0, f32::INFINITY);
            return;
        };
        let glided = when.elapsed().div_duration_f32(speed.interval().min(LONGEST_GLIDE)).min(1.0);
        self.look.phase =
            if self.view.rewinding && self.view.span.position > 1 { 1.0 - glided } else { glided };
        self.look.since_tick = when.elapsed().as_secs_f32();
    }

    fn send_input(&self, input: Input) {
        self.worker.send(Command::Input(input));
    }

    /// Playing on is as good as asking to, except under the debugger.
    fn resume(&self) {
        if self.debugger.is_none() {
            self.worker.send(Command::Pause(false));
        }
    }
}

/// Returns the autosave that now stands in for the session's game, if there is one.
fn continue_autosave(session: &mut Session, shell: &mut Shell) -> Option<PathBuf> {
    let (found, complaints) = shell.store.latest_autosave(&session.game().program);
    if let Some(complaint) = complaints.first() {
        let instead = if found.is_some() { "an earlier game" } else { "a new game" };
        shell
            .toasts
            .problem(format!("The autosave does not open, so this is {instead}. {complaint}"));
    }
    let (path, mut save) = found.filter(|(_, save)| save.is_worth_continuing())?;
    // The program as it was opened still has its labels and source lines.
    save.program = session.game().program.clone();
    session.continue_from(Game::resume(save).ok()?);
    let restart = super::keys::name_for(&super::action::GameAction::Restart.into(), false);
    shell.toasts.notice(format!("Continuing where you left off. {restart} starts again."));
    Some(path)
}

/// What went wrong with files as a game closed.
pub(super) fn last_problems(session: &mut Session) -> Vec<String> {
    let problem =
        |event| if let Event::Problem(Problem::File(text)) = event { Some(text) } else { None };
    session.take_events().into_iter().filter_map(problem).collect()
}

pub(super) fn title_of(program: &Program) -> &str {
    bundled::find(program.name()).map_or(program.name(), |bundled| bundled.title)
}
