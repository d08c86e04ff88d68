//! A game as a front end drives it: input, pausing, queued lines, and messages back.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::debug::Search;
use super::files::FileError;
use super::store::Store;
use super::tap::Tap;
use super::travel::Swap;
use super::world::{Moment, Pause, State};
use super::{Game, Input, Status, slash};
use crate::device::{Cue, Device, Outbox, Refusal};
use crate::vm::Hit;

/// Something for the front end to show or do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Event {
    /// One line about what just happened.
    Notice(String),
    /// A command's answer, which may be a table.
    Reply(String),
    Problem(Problem),
    /// Show the map, or write this device's map to a file.
    Map(Device, Option<PathBuf>),
    Quit,
}

/// Why a command or an input did nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Problem {
    #[error("{0}")]
    Refused(String),
    /// A file could not be read or written.
    #[error("{0}")]
    File(String),
    #[error("stopped before it was done")]
    Interrupted,
}

impl From<String> for Problem {
    fn from(reason: String) -> Self {
        Self::Refused(reason)
    }
}

impl From<&str> for Problem {
    fn from(reason: &str) -> Self {
        Self::Refused(reason.to_owned())
    }
}

impl From<FileError> for Problem {
    fn from(error: FileError) -> Self {
        Self::File(error.to_string())
    }
}

/// How far a long command has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Progress {
    pub(crate) doing: &'static str,
    pub(crate) fraction: f32,
}

/// Hears of progress, and can break off the command.
pub(crate) type Watcher = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send>;

pub(crate) struct Session {
    pub(super) game: Game,
    /// The game on the other side of the latest load.
    pub(super) swap: Option<Swap>,
    pub(super) store: Store,
    pub(super) tap: Tap,
    pub(super) search: Search,
    pub(super) outbox: Outbox,
    pub(super) events: Vec<Event>,
    /// Lines from a script or a paste, each played when the program next waits.
    pub(super) queue: VecDeque<String>,
    pub(crate) paused: bool,
    pub(crate) max_steps: Option<u64>,
    pub(super) memoise: bool,
    pub(crate) watcher: Watcher,
}

impl Session {
    pub(crate) fn new(game: Game, store: Store) -> Self {
        Self {
            game,
            swap: None,
            store,
            tap: Tap::default(),
            search: Search::default(),
            outbox: Outbox::default(),
            events: Vec::new(),
            queue: VecDeque::new(),
            paused: false,
            max_steps: None,
            memoise: true,
            watcher: Box::new(|_| ControlFlow::Continue(())),
        }
    }

    pub(crate) fn game(&self) -> &Game {
        &self.game
    }

    pub(crate) fn device(&self) -> &Device {
        &self.game.world.device
    }

    /// A copy of the device, made ready for drawing.
    pub(crate) fn view_of_device(&self) -> Device {
        let mut device = self.device().clone();
        device.prepare_view(&self.game.world.rack);
        self.game.hindsight.annotate(&mut device);
        device
    }

    pub(crate) fn autopilot(&self) -> bool {
        self.game.world.rack.autopilot
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.game.world.now.ticks
    }

    pub(crate) fn steps(&self) -> u64 {
        self.game.world.steps()
    }

    pub(crate) fn set_memoise(&mut self, on: bool) {
        self.memoise = on;
        self.game.set_memoise(on);
    }

    /// Trades the speed of going back for memory.
    pub(crate) fn take_few_snapshots(&mut self) {
        self.game.timeline.least_work_between_snapshots = 50_000_000;
    }

    pub(crate) fn status(&self) -> Status {
        match &self.game.world.state {
            State::Halted => Status::Halted,
            State::Finished => Status::Finished,
            State::Fault(reason) | State::Broken(reason) => Status::Fault(reason.clone()),
            _ if self.paused => Status::Paused,
            State::Waiting => Status::Waiting,
            State::Running if self.game.world.now.steps >= self.step_limit() => Status::Limit,
            State::Running if self.game.world.now.clock >= Moment::NEVER.clock => Status::Limit,
            State::Running => Status::Running,
        }
    }

    /// The count of steps at which `--max-steps` stops the run.
    pub(super) fn step_limit(&self) -> u64 {
        let began = self.game.world.began.steps;
        began.saturating_add(self.max_steps.unwrap_or(u64::MAX)).min(Moment::NEVER.steps)
    }

    /// Runs for at most `ticks` and about `work`, even while paused.
    pub(crate) fn run(&mut self, ticks: u64, work: u64) {
        let ticks = self.ticks().saturating_add(ticks).min(Moment::NEVER.ticks);
        self.run_toward(Moment::at_tick(ticks), work);
    }

    pub(super) fn run_toward(&mut self, goal: Moment, work: u64) -> Pause {
        let goal = Moment { steps: goal.steps.min(self.step_limit()), ..goal };
        let pause = self.game.run(goal, work, &mut self.outbox, &mut self.tap);
        if let Pause::Hit(hit) = pause {
            self.stop_for(hit);
        }
        pause
    }

    pub(super) fn stop_for(&mut self, hit: Hit) {
        let words = self.vocabulary();
        self.notice(match hit {
            Hit::Breakpoint(at) => format!("Stopped at the breakpoint at {}.", words.name_of(at)),
            Hit::Watch(at) => format!("Stopped after a write to {}.", words.name_of(at)),
        });
        self.paused = true;
    }

    /// Pauses a running program, and drops the lines that were waiting for it.
    pub(crate) fn interrupt(&mut self) {
        self.paused |= self.status() == Status::Running;
        self.queue.clear();
    }

    pub(crate) fn input(&mut self, input: Input) -> Result<(), Problem> {
        match self.game.apply(input, &mut self.outbox) {
            Ok(()) => self.swap = self.swap.take().filter(Swap::is_undo),
            Err(Refusal::Ignored) => {}
            Err(Refusal::Because(reason)) => return Err(reason.into()),
        }
        Ok(())
    }

    /// Like [`Self::input`], with any problem posted as an event.
    pub(crate) fn offer(&mut self, input: Input) {
        let result = self.input(input);
        self.post(result);
    }

    /// Plays a player's line now: a slash command, or input for the program.
    pub(crate) fn play(&mut self, line: &str) {
        let result = match slash::split(line) {
            slash::Typed::Command(command) => slash::run(self, command),
            slash::Typed::Text(text) => self.input(Input::Line(text.to_owned())),
        };
        self.post(result);
    }

    pub(crate) fn enqueue(&mut self, lines: impl IntoIterator<Item = String>) {
        self.queue.extend(lines);
    }

    pub(crate) fn next_queued(&self) -> Option<&str> {
        self.queue.front().map(String::as_str)
    }

    /// Plays the next queued line if it is time to. Returns whether it did.
    pub(crate) fn play_queued(&mut self) -> bool {
        let status = self.status();
        let is_text = |line: &String| matches!(slash::split(line), slash::Typed::Text(_));
        if matches!(status, Status::Halted | Status::Fault(_) | Status::Limit) {
            let unread = self.queue.iter().take_while(|line| is_text(line)).count();
            let skipped = self.queue.drain(..unread).filter(|line| !line.trim().is_empty()).count();
            if skipped > 0 {
                self.notice(format!(
                    "The program stopped with {skipped} more of the lines to play."
                ));
            }
        }
        let line = if status == Status::Running { None } else { self.queue.pop_front() };
        line.map(|line| self.play(&line)).is_some()
    }

    /// Plays `lines`, and runs until tick `ticks` or until nothing more happens.
    pub(crate) fn play_through(&mut self, autopilot: bool, lines: &[&str], ticks: u64) {
        const WORK: u64 = 1_000_000;
        _ = self.input(Input::Autopilot(autopilot));
        self.enqueue(lines.iter().map(|&line| line.to_owned()));
        while self.ticks() < ticks && (self.status() == Status::Running || self.play_queued()) {
            self.run(ticks - self.ticks(), WORK);
        }
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        self.collect_notices();
        std::mem::take(&mut self.events)
    }

    pub(crate) fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outbox.printed)
    }

    pub(super) fn take_cues(&mut self) -> Vec<Cue> {
        std::mem::take(&mut self.outbox.cues)
    }

    pub(crate) fn notice(&mut self, text: impl Into<String>) {
        self.emit(Event::Notice(text.into()));
    }

    pub(super) fn reply(&mut self, text: impl Into<String>) {
        self.emit(Event::Reply(text.into()));
    }

    pub(super) fn post(&mut self, result: Result<(), Problem>) {
        if let Err(problem) = result {
            self.emit(Event::Problem(problem));
        }
    }

    pub(super) fn emit(&mut self, event: Event) {
        self.collect_notices();
        self.events.push(event);
    }

    /// Tells the watcher how far a long command has come.
    pub(super) fn progress(&mut self, doing: &'static str, fraction: f32) -> Result<(), Problem> {
        match (self.watcher)(Progress { doing, fraction }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Problem::Interrupted),
        }
    }

    fn collect_notices(&mut self) {
        self.events.extend(self.outbox.notices.drain(..).map(Event::Notice));
    }
}
