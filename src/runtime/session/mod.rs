//! A game as it is being played. The session routes each command to its handler, and applies the
//! handler's [`Effect`]. It never reads a clock.

mod own_code;
mod scheduler;
mod slices;
mod summary;
mod window;

pub(crate) use self::scheduler::{Scheduler, play_through, views_so_far};
pub(crate) use self::summary::Status;
use self::summary::Summary;
pub(crate) use self::window::Continuation;
pub(crate) use self::window::StartFrom;
use super::aids::{self, Coaching};
use super::bot::Bot;
use super::command::Command;
use super::debug::Debugger;
use super::game::{Game, Work};
use super::handlers;
use super::history::History;
use super::job::{Effect, Handled, Job, JobContext};
use super::lines::{LineQueue, Origin};
use super::message::{JobProgress, Message, Problem};
use super::outbox::Outbox;
use super::progress::{AnswerCheck, Progress};
use super::storage::Store;
use super::storage::records::Answer;
use super::transport::{Activity, PausedBy, Transport};
use crate::device::{Device, Input};
use crate::program::truncation;
use crate::vm::Hit;

const EDIT_PASSED: &str = "This is before your edit, so it no longer holds. Undo brings it back.";

pub(crate) struct Session {
    history: History,
    pub(super) transport: Transport,
    lines: LineQueue,
    coaching: Coaching,
    bot: Option<Bot>,
    debugger: Debugger,
    /// `None` outside the window.
    pub(super) progress: Option<Progress>,
    job: Option<RunningJob>,
    store: Store,
    pub(crate) outbox: Outbox,
}

struct RunningJob {
    job: Box<dyn Job>,
    origin: Origin,
    fraction_done: f32,
}

/// Queries.
impl Session {
    pub(crate) fn game(&self) -> &Game {
        self.history.game()
    }

    pub(crate) fn device(&self) -> &Device {
        &self.game().world().device
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    pub(crate) fn status(&self) -> Status {
        match self.awaits_bot() {
            true if self.transport.is_paused() => Status::Paused,
            true => Status::Running,
            false => Status::of(self.game(), self.transport.is_paused()),
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        Summary::of(self.game(), self.status(), self.debugger.traces.difference.clone())
    }

    /// Whether a log that was compared has differed from the run.
    pub(crate) fn has_difference(&self) -> bool {
        self.debugger.traces.difference.is_some()
    }

    /// Once the program has ended, a sentence if its file looks cut off.
    pub(crate) fn truncation(&self) -> Option<String> {
        let world = self.status().has_ended().then(|| self.game().world())?;
        let halted_silently =
            self.status() == Status::Halted && world.now.ticks == world.began.ticks;
        truncation::after_run(self.game().program(), world.rack.machine(), halted_silently)
    }

    /// The next instruction, as one line of a listing.
    pub(crate) fn next_instruction(&self) -> String {
        self.debugger.next_instruction(self.game())
    }

    pub(crate) fn job_progress(&self) -> Option<JobProgress> {
        let RunningJob { job, fraction_done, .. } = self.job.as_ref()?;
        Some(JobProgress { label: job.label(), fraction: *fraction_done })
    }

    /// The queued line that will be played next, if it is time to. Text waits until the program reads.
    pub(crate) fn due_line(&self) -> Option<&str> {
        match self.activity() {
            Activity::Idle if !self.game().can_run() => self.lines.peek(),
            Activity::Idle if self.transport.paused_by() == Some(PausedBy::Debugger) => {
                self.lines.peek_command()
            }
            _ => None,
        }
    }

    pub(super) fn activity(&self) -> Activity {
        self.job.as_ref().map_or(self.transport.activity(self.can_go_on()), |_| Activity::Busy)
    }

    /// Whether the game would go on with no person's input, if it were not paused.
    fn can_go_on(&self) -> bool {
        self.game().can_run() || self.awaits_bot()
    }
}

/// Commands.
impl Session {
    pub(crate) fn new(game: Game, store: Store) -> Self {
        let (transport, lines, coaching, bot, debugger, progress, job, outbox) = Default::default();
        let history = History::new(game);
        Self { history, transport, lines, coaching, bot, debugger, progress, job, store, outbox }
    }

    /// Like [`Self::try_handle`], with any problem put in the outbox.
    pub(crate) fn handle(&mut self, command: impl Into<Command>, origin: Origin) {
        let outcome = self.try_handle(command, origin);
        self.report(outcome, origin);
    }

    /// A command may start a job. The session must not be given another command until that has ended.
    pub(crate) fn try_handle(
        &mut self,
        command: impl Into<Command>,
        origin: Origin,
    ) -> Result<(), Problem> {
        let command = handlers::lines::resolve_undo_word(command.into(), self.game());
        let drops_lines = command.properties().drops_lines;
        self.execute(command, origin)?;
        if drops_lines {
            self.lines.clear();
        }
        Ok(())
    }

    fn execute(&mut self, command: Command, origin: Origin) -> Result<(), Problem> {
        let properties = command.properties();
        match properties.writes {
            Some((path, kind)) if origin == Origin::Script => {
                self.store.files.check_for_script(path, kind)?
            }
            Some((path, kind)) => self.store.files.check_writable(path, kind)?,
            None => {}
        }
        if properties.jumps {
            self.transport.prepare_for_jump();
            self.coaching.interrupt();
        }
        if properties.is_move && origin == Origin::Window && self.device().situation().can_assist {
            self.context().apply(Input::Assist)?;
        }
        let is_play = properties.restarts || properties.types;
        if origin == Origin::Window
            && (properties.is_move || properties.types || properties.takes_controls)
        {
            self.hand_over();
        }
        let (jumps, restarts) = (properties.jumps, properties.restarts);
        let effect = self.route(command, origin)?;
        if jumps || restarts {
            self.before_jump(restarts);
        }
        self.apply(effect, origin)?;
        if is_play && self.resumes_on_play(origin) {
            self.transport.resume();
        }
        Ok(())
    }

    fn route(&mut self, command: Command, origin: Origin) -> Handled {
        let (game, is_paused) = (self.history.game(), self.transport.is_paused());
        match command {
            Command::Input(Input::Line(line)) => handlers::lines::play(line, &mut self.lines, game),
            Command::Input(input)
                if origin == Origin::Window
                    && self.coaching.intercept(&input, game.world(), is_paused) =>
            {
                Ok(Effect::Nothing)
            }
            Command::Input(input) => Ok(Effect::Apply(input, None)),
            Command::Lines(command) => {
                let stays_paused = is_paused && !self.resumes_on_play(origin);
                handlers::lines::handle(command, origin, &mut self.lines, game, stays_paused)
            }
            Command::Transport(command) => {
                let can_go_on = self.can_go_on();
                handlers::transport::handle(command, &mut self.transport, game, can_go_on)
            }
            Command::History(command) => {
                let store = self.store.clone();
                handlers::history::handle(command, origin, self.context(), &store)
            }
            Command::File(command) => {
                handlers::file::handle(command, &mut self.history, &self.store)
            }
            Command::Aid(command) => {
                aids::handle(command, self.history.game_mut(), &mut self.coaching)
            }
            Command::Debug(command) => {
                if let Err(problem) = self.debugger.load_notes(game, &self.store, origin) {
                    self.outbox.problem(problem);
                }
                self.debugger.handle(command, origin, game, &self.store, &mut self.transport)
            }
            Command::ShowAnswer(part) => {
                if let Some(progress) = &mut self.progress {
                    progress.ask_for_answer(part);
                }
                Ok(Effect::Nothing)
            }
            Command::CheckAnswer(part, guess) => {
                Ok(Effect::start(AnswerCheck::new(game.program(), part, &guess)?))
            }
            #[cfg(test)]
            Command::Panic => panic!("as asked"),
        }
    }

    fn apply(&mut self, effect: Effect, origin: Origin) -> Result<(), Problem> {
        match effect {
            Effect::Nothing => {}
            Effect::Message(message) => self.outbox.push(message),
            Effect::Apply(input, notice) => {
                let is_play = input.starts_turn() && !input.is_edit();
                self.transport.stops_autopilot &= !matches!(input, Input::Autopilot(_));
                let steps = self.game().world().rack.machine().steps();
                self.context().apply(input)?;
                // A button may run the program again, with no restart of the game.
                if origin == Origin::Window && self.game().world().rack.machine().steps() < steps {
                    self.restart_or_end_comparison(self.game().world().rack.machine().steps() == 0);
                }
                if is_play && self.resumes_on_play(origin) {
                    self.transport.resume();
                }
                return self.apply(notice.map_or(Effect::Nothing, Effect::notice), origin);
            }
            Effect::Start(job) => {
                return self.run_job(RunningJob { job, origin, fraction_done: 0.0 });
            }
            Effect::Replace(game, file, notice) => {
                self.history.replace(*game, file);
                return self.apply(Effect::Switched(notice), origin);
            }
            Effect::Switched(notice) => {
                self.debugger.leave_game();
                self.restart_bot_or_hand_over();
                self.offer_draft();
                return self.apply(Effect::Restored(notice), origin);
            }
            Effect::Restored(notice) => {
                self.history.forget_edit();
                if origin == Origin::Window {
                    self.pause_before_future();
                }
                self.outbox.notice(notice);
            }
            Effect::RightAnswer(part, text) => {
                self.outbox.notice(format!("Right: part {} is {text}.", part + 1));
                if let Some(progress) = &mut self.progress {
                    progress.add_answer(part, Answer { text, reached: true });
                }
            }
            Effect::Found(cells) => {
                self.outbox.notice(self.debugger.keep_found(cells, self.history.game()));
            }
            Effect::Difference(text) => {
                self.pause_for_debugger();
                let next = self.next_instruction();
                self.outbox.push(Message::Difference(format!("{text}\nStopped before:\n{next}")));
            }
            Effect::Break(hit) => {
                self.break_at(hit);
                return self.apply(self.debugger.show_next_instruction(self.game()), origin);
            }
        }
        Ok(())
    }

    /// Applies an effect that no command asked for.
    fn apply_and_report(&mut self, effect: Handled) {
        let outcome = effect.and_then(|effect| self.apply(effect, Origin::Window));
        self.report(outcome, Origin::Window);
    }

    fn context(&mut self) -> JobContext<'_> {
        let Self { history, debugger, outbox, lines, bot, .. } = self;
        JobContext { history, monitor: &mut debugger.monitor, outbox, lines, bot: bot.as_mut() }
    }

    /// Runs one slice of a job.
    fn run_job(&mut self, mut running: RunningJob) -> Result<(), Problem> {
        let was_before_edit = self.history.is_before_edit();
        match running
            .job
            .advance(self.context())
            .inspect_err(|_| self.transport.stop_rewinding())?
        {
            Work::Unfinished(fraction_done) => {
                self.job = Some(RunningJob { fraction_done, ..running })
            }
            Work::Done(effect) => {
                let is_last = !matches!(effect, Effect::Start(_));
                self.apply(effect, running.origin)?;
                if is_last && !was_before_edit && self.history.is_before_edit() {
                    self.outbox.notice(EDIT_PASSED);
                }
            }
        }
        Ok(())
    }

    /// Pauses for the debugger, and says what was hit.
    fn break_at(&mut self, hit: Option<Hit>) {
        if let Some(reason) = hit.and_then(|hit| self.debugger.describe_hit(hit, self.game())) {
            self.outbox.notice(reason);
        }
        self.pause_for_debugger();
    }

    pub(crate) fn pause_for_debugger(&mut self) {
        self.transport.pause(PausedBy::Debugger);
    }

    /// In the window, a move ends a pause, unless the debugger is open.
    fn resumes_on_play(&self, origin: Origin) -> bool {
        origin == Origin::Window && !self.debugger.is_panel_open()
    }

    /// Pauses a game that would otherwise run on, and so cut off what can be redone.
    fn pause_before_future(&mut self) {
        if self.game().has_future() && self.game().can_run() && !self.transport.is_paused() {
            self.transport.pause(PausedBy::Player);
        }
    }

    /// A file error ends a script, whose other lines would be played on the wrong game.
    fn report(&mut self, outcome: Result<(), Problem>, origin: Origin) {
        match outcome {
            Ok(()) => {}
            Err(Problem::File(cause)) if origin == Origin::Script => {
                self.lines.clear();
                self.outbox.problem(Problem::Script(cause));
            }
            Err(problem) => self.outbox.problem(problem),
        }
    }

    /// Gives the program the queued text at the end of a run, so that the report and the save hold
    /// it. An adventure's commands are left out, since one that is sent before its prompt would
    /// corrupt the map.
    pub(crate) fn flush_queued_text(&mut self) {
        let is_text_adventure = self.device().situation().is_text_adventure;
        self.lines.defer_text(|_| false);
        for text in self.lines.drop_deferred(usize::MAX) {
            if !is_text_adventure || text.is_empty() {
                _ = self.try_handle(Input::Line(text), Origin::Script);
            }
        }
    }

    /// See [`Game::guess_from_input`].
    pub(crate) fn guess_from_input(&mut self, input: impl FnOnce() -> Vec<u8>) {
        self.history.guess_from_input(input, &mut self.outbox);
    }
}
