//! The worker's loop: sleep on the channel, obey, run a short slice, publish.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::autosave::Autosave;
use super::debugging::Debugging;
use super::pacer::Pacer;
use super::{Command, Shared, View, cause_of, lock};
use crate::device::{DeviceKind, Speed};
use crate::program::Program;
use crate::runtime::records::{Score, Scores};
use crate::runtime::slash::{self, Typed};
use crate::runtime::world::State;
use crate::runtime::{Event, Game, Input, Problem, Session, Setup, Status, store};

/// A millisecond or two, after which commands are looked at again.
const SLICE_WORK: u64 = 1_000_000;
const BETWEEN_VIEWS: Duration = Duration::from_millis(8);
const TURNS_REWOUND_A_SECOND: u32 = 4;
const SECOND_CHANCE: Duration = Duration::from_secs(3);

pub(super) struct Driver {
    session: Session,
    shared: Arc<Shared>,
    events: Sender<Event>,
    autosave: Autosave,
    debugging: Debugging,
    pacer: Pacer,
    /// The speeds that the player chose, by hand and on autopilot.
    speeds: [Option<Speed>; 2],
    held: bool,
    /// A single tick was asked for and has not come yet.
    tick_owed: bool,
    rewinding_since: Option<Instant>,
    last_tick: Option<(Instant, Speed)>,
    scores: Vec<Score>,
    commands_taken: u64,
    view_is_stale: bool,
    last_view: Instant,
}

impl Driver {
    pub(super) fn new(
        session: Session,
        continued: Option<PathBuf>,
        shared: Arc<Shared>,
        events: Sender<Event>,
    ) -> Self {
        let mut driver = Self {
            autosave: Autosave::new(&session, continued),
            session,
            shared,
            events,
            debugging: Debugging::default(),
            pacer: Pacer::new(Instant::now()),
            speeds: [None; 2],
            held: false,
            tick_owed: false,
            rewinding_since: None,
            last_tick: None,
            scores: Vec::new(),
            commands_taken: 0,
            view_is_stale: true,
            last_view: Instant::now(),
        };
        driver.read_scores();
        driver
    }

    pub(super) fn run(mut self, inbox: &Receiver<Command>) -> Session {
        loop {
            let first = match inbox.recv_timeout(self.time_to_sleep()) {
                Err(RecvTimeoutError::Disconnected) => break,
                received => received.ok(),
            };
            let mut commands = first.into_iter().chain(inbox.try_iter()).peekable();
            while let Some(command) = commands.next() {
                self.commands_taken += 1;
                // While the timeline is dragged, only the latest position matters.
                if !matches!(
                    (&command, commands.peek()),
                    (Command::Seek(_), Some(Command::Seek(_)))
                ) {
                    self.guarded(|driver| driver.obey(command));
                }
            }
            self.guarded(Self::advance);
            self.autosave.poll(&mut self.session, Instant::now());
            self.guarded(Self::publish);
        }
        self.autosave.finish(&mut self.session);
        self.session
    }

    /// Turns a panic into a fault, from which the player can still go back or restart.
    fn guarded(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Problem>) {
        let before = self.session.game.world.now;
        self.shared.interrupted.store(false, Ordering::Relaxed);
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self)));
        *lock(&self.shared.progress) = None;
        if self.session.game.world.now != before {
            self.view_is_stale = true;
            self.autosave.note_change();
        }
        match outcome {
            Ok(result) => self.session.post(result),
            Err(panic) => {
                let cause = cause_of(&*panic);
                let state = State::Broken(format!("a bug in Intcade stopped the machine: {cause}"));
                self.view_is_stale = self.session.game.world.state != state;
                self.session.game.world.state = state;
                self.autosave.distrust_present();
            }
        }
    }

    fn obey(&mut self, command: Command) -> Result<(), Problem> {
        self.view_is_stale = true;
        let (speed, session) = (self.speed(), &mut self.session);
        match command {
            Command::Input(input) => session.input(input)?,
            Command::Line(line) if matches!(slash::split(&line), Typed::Command(_)) => {
                // Typing ahead was meant for the game as it was.
                if session.status() == Status::Running {
                    session.queue.clear();
                }
                self.last_tick = None;
                let before = session.game.world.now;
                session.play(&line);
                if session.game.world.now != before {
                    session.guard_future();
                }
            }
            Command::Line(line)
                if session.status() != Status::Running && session.queue.is_empty() =>
            {
                session.play(&line)
            }
            Command::Line(line) => session.enqueue([line]),
            Command::Lines(lines) => session.enqueue(lines),
            Command::Pause(paused) => (session.paused, self.tick_owed) = (paused, false),
            Command::TogglePause => (session.paused, self.tick_owed) = (!session.paused, false),
            Command::Hold(held) => self.held = held,
            Command::Tick => (session.paused, self.tick_owed) = (true, true),
            Command::Faster => self.speeds[usize::from(session.autopilot())] = Some(speed.faster()),
            Command::Slower => self.speeds[usize::from(session.autopilot())] = Some(speed.slower()),
            Command::Rewind(on) => {
                self.rewinding_since = on.then(Instant::now);
                self.pacer = Pacer::new(Instant::now());
                session.queue.clear();
                self.rewind()?;
            }
            Command::SecondChance => {
                let ticks = SECOND_CHANCE.div_duration_f32(speed.interval()).min(100.0);
                self.last_tick = None;
                session.rewind(ticks as u64)?;
                session.input(Input::LetGo)?;
            }
            Command::Seek(position) => {
                self.last_tick = None;
                session.paused |= !session.span().in_turns;
                session.seek_position(position)?;
            }
            Command::Load(path) => {
                session.load(&path)?;
                session.notice("Loaded. Undo brings the last game back.");
            }
            Command::ChangeDevice(kind) => {
                self.start_over(self.session.game.program.clone(), Some(kind))?
            }
            Command::Reload(program) => self.start_over(program, self.session.game.setup.device)?,
            Command::Debug(request) => self.debugging.obey(request, session)?,
            #[cfg(test)]
            Command::Panic => panic!("as asked"),
        }
        Ok(())
    }

    fn start_over(&mut self, program: Program, device: Option<DeviceKind>) -> Result<(), Problem> {
        let setup = Setup { device, ..self.session.game.setup.clone() };
        self.session.replace(Game::new(program, setup).map_err(|error| error.to_string())?);
        self.speeds = [None; 2];
        self.read_scores();
        Ok(())
    }

    fn speed(&self) -> Speed {
        let (profile, autopilot) =
            (self.session.device().kind().profile(), self.session.autopilot());
        let usual = profile.autopilot.filter(|_| autopilot).unwrap_or(profile.speed);
        self.speeds[usize::from(autopilot)].or(self.session.device().pace()).unwrap_or(usual)
    }

    fn wants_to_run(&self) -> bool {
        let can = self.session.game.world.state == State::Running;
        can && !self.held && (self.tick_owed || self.session.status() == Status::Running)
    }

    fn time_to_sleep(&self) -> Duration {
        const FOR_EVER: Duration = Duration::from_secs(3600);
        let now = Instant::now();
        let paced = self.rewinding_since.is_some() || self.wants_to_run();
        let line_due = !self.session.queue.is_empty() && !paced && !self.held;
        let waits = [
            paced.then(|| self.pacer.wait(now)),
            (line_due || paced && self.tick_owed).then_some(Duration::ZERO),
            self.view_is_stale.then(|| BETWEEN_VIEWS.saturating_sub(now - self.last_view)),
            self.autosave.wait(now),
        ];
        waits.into_iter().flatten().min().unwrap_or(FOR_EVER)
    }

    fn advance(&mut self) -> Result<(), Problem> {
        if self.rewinding_since.is_some() {
            return self.rewind();
        }
        if !self.wants_to_run() {
            self.tick_owed = false;
            self.view_is_stale |= !self.held && self.session.play_queued();
            return Ok(());
        }
        let (speed, now, before) = (self.speed(), Instant::now(), self.session.ticks());
        let had_ended = self.session.device().final_score().is_some();
        let due = if self.tick_owed { 1 } else { self.pacer.due(speed, now) };
        self.session.run(due, SLICE_WORK);
        if self.session.ticks() > before {
            self.pacer.spend(speed, self.session.ticks() - before);
            self.last_tick = Some((now, speed));
            self.tick_owed = false;
        }
        match self.session.device().final_score() {
            Some(points) if !had_ended => self.enter_score(points),
            _ => Ok(()),
        }
    }

    /// Goes back at the speed of play, and faster the longer the key is held.
    fn rewind(&mut self) -> Result<(), Problem> {
        let Some(since) = self.rewinding_since else { return Ok(()) };
        let (span, now) = (self.session.span(), Instant::now());
        let rate = match self.speed() {
            _ if span.in_turns => TURNS_REWOUND_A_SECOND,
            Speed::PerSecond(rate) => rate,
            Speed::FlatOut => (span.length / 10).clamp(10, 100_000_000) as u32,
        };
        let haste = (1.0 + (now - since).as_secs_f32() / 2.0).min(8.0);
        let speed = Speed::PerSecond((rate as f32 * haste) as u32);
        let due = self.pacer.due(speed, now);
        if due > 0 {
            self.pacer.spend(speed, due);
            let rewound = self.session.rewind(due);
            self.last_tick = (self.session.span() != span).then_some((now, speed));
            rewound.inspect_err(|_| self.rewinding_since = None)?;
        }
        Ok(())
    }

    fn read_scores(&mut self) {
        let mut all: Scores = self.session.store.read().unwrap_or_default();
        self.scores =
            all.programs.remove(&store::identity(&self.session.game.program)).unwrap_or_default();
    }

    fn enter_score(&mut self, points: i64) -> Result<(), Problem> {
        let game = &self.session.game;
        let (program, score) =
            (store::identity(&game.program), Score { points, aided: game.aided });
        self.session.store.update(|scores: &mut Scores| scores.enter(&program, score))?;
        self.read_scores();
        Ok(())
    }

    fn publish(&mut self) -> Result<(), Problem> {
        self.session.take_printed();
        for event in self.session.take_events() {
            _ = self.events.send(event);
        }
        if self.view_is_stale && self.last_view.elapsed() >= BETWEEN_VIEWS {
            (self.view_is_stale, self.last_view) = (false, Instant::now());
            let inspected =
                self.debugging.refresh(&mut self.session, self.rewinding_since.is_some());
            self.session.post(inspected);
            let view = self.view();
            *lock(&self.shared.view) = Some(view);
            let mut cues = lock(&self.shared.cues);
            cues.extend(self.session.take_cues());
            cues.sort_unstable();
            cues.dedup();
        }
        Ok(())
    }

    pub(super) fn view(&self) -> View {
        let session = &self.session;
        View {
            program: session.game.program.clone(),
            device: session.view_of_device(),
            status: session.status(),
            paused: session.paused,
            autopilot: session.autopilot(),
            rewinding: self.rewinding_since.is_some(),
            speed: self.speed(),
            span: session.span(),
            steps: session.steps(),
            ticks: session.game.world.now.ticks.saturating_sub(session.game.world.began.ticks),
            commands_taken: self.commands_taken,
            last_tick: self.last_tick,
            scores: self.scores.clone(),
            aided: session.game.aided,
            inspection: self.debugging.inspection(),
        }
    }
}
