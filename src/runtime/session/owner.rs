//! The one owner of a game in play. It obeys commands and works in slices, and never reads a clock.

use std::time::Duration;

use super::games::{Games, Turning};
use super::mode::{Activity, Mode, PausedBy, Task};
use super::post::Post;
use super::script::{self, Due, undone};
use super::speeds::Speeds;
use super::summary::{Status, Summary};
use super::{errands, restarts};
use crate::device::{Device, Input, Refusal, Speed};
use crate::program::{Program, truncation};
use crate::runtime::command::Command;
use crate::runtime::debug::{Debugger, Inspection, why_stuck};
use crate::runtime::game::{Game, Mark, Moment, RunEnd, Work};
use crate::runtime::job::{Bench, Effect};
use crate::runtime::lines::{Lines, Origin};
use crate::runtime::message::{Message, Problem, Progress};
use crate::runtime::slash;
use crate::runtime::storage::Store;
use crate::runtime::storage::records::Score;
use crate::runtime::time::{Time, Wake};
use crate::vm::Hit;

const SECOND_CHANCE: Duration = Duration::from_secs(5);
const EDIT_PASSED: &str = "This is before your edit, so it no longer holds. Undo brings it back.";

pub(crate) struct Session {
    games: Games,
    mode: Mode,
    lines: Lines,
    speeds: Speeds,
    debugger: Debugger,
    store: Store,
    pub(crate) post: Post,
}

/// What can be asked about it.
impl Session {
    pub(crate) fn game(&self) -> &Game {
        self.games.current()
    }

    pub(crate) fn device(&self) -> &Device {
        &self.game().world().device
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    pub(crate) fn status(&self) -> Status {
        Status::of(self.game(), self.is_paused())
    }

    pub(crate) fn summary(&self) -> Summary {
        Summary::of(self.game(), self.status())
    }

    /// Once the program has ended, a sentence if its file looks cut off.
    pub(crate) fn truncation(&self) -> Option<String> {
        let world = self.status().has_ended().then(|| self.game().world())?;
        let halted_silently =
            self.status() == Status::Halted && world.now.ticks == world.began.ticks;
        truncation::after_run(self.game().program(), world.rack.machine(), halted_silently)
    }

    /// The next instruction, as one line of a listing.
    pub(crate) fn here(&self) -> String {
        self.debugger.here(self.game())
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        self.mode.progress()
    }

    /// The line that will be played next, if it is time to. Text waits until the program reads.
    pub(crate) fn due_line(&self) -> Option<&str> {
        match self.activity() {
            Activity::Resting if !self.game().can_run() => self.lines.next_in_turn(),
            Activity::Resting if self.mode.paused_by() == Some(PausedBy::Debugger) => {
                self.lines.next_command()
            }
            _ => None,
        }
    }

    pub(in crate::runtime) fn activity(&self) -> Activity {
        self.mode.activity(self.game().can_run())
    }

    pub(in crate::runtime) fn is_paused(&self) -> bool {
        self.mode.paused_by().is_some()
    }

    pub(in crate::runtime) fn is_rewinding(&self) -> bool {
        self.mode.is_rewinding()
    }

    pub(in crate::runtime) fn speed(&self) -> Speed {
        self.speeds.of(self.game().world())
    }
}

/// Commands.
impl Session {
    pub(crate) fn new(game: Game, store: Store) -> Self {
        let (mode, lines, speeds, debugger, post) = Default::default();
        Self { games: Games::new(game), mode, lines, speeds, debugger, store, post }
    }

    /// Like [`Self::try_to_obey`], with any problem posted.
    pub(crate) fn obey(&mut self, command: Command, origin: Origin) {
        let outcome = self.try_to_obey(command, origin);
        self.complain(outcome, origin);
    }

    /// A command that may take long leaves the session busy. It must not be given another until it is free.
    pub(crate) fn try_to_obey(&mut self, command: Command, origin: Origin) -> Result<(), Problem> {
        let command = script::heeding_undo(command, self.game());
        let leaves_the_present = command.leaves_the_present();
        self.perform(command, origin)?;
        if leaves_the_present {
            self.lines = Lines::default();
        }
        Ok(())
    }

    fn perform(&mut self, command: Command, origin: Origin) -> Result<(), Problem> {
        match command.file() {
            Some((path, kind)) if origin == Origin::Script => {
                self.store.files.check_for_script(path, kind)?
            }
            Some((path, kind)) => self.store.files.check(path, kind)?,
            None => {}
        }
        self.mode.owes_controls = match command {
            Command::Rewind(true) | Command::SecondChance => true,
            Command::ToggleAutopilot => false,
            _ => self.mode.owes_controls && !command.leaves_the_present(),
        };
        let effect = self.effect_of(command, origin)?;
        self.carry_out(effect, origin)
    }

    fn effect_of(&mut self, command: Command, origin: Origin) -> Result<Effect, Problem> {
        let (game, store, can_run) = (self.games.current(), &self.store, self.game().can_run());
        match command {
            Command::Input(Input::Line(line)) => return errands::play_line(game, line),
            Command::Input(input) => return Ok(Effect::Give(input, None)),
            Command::Text(text) if self.lines.is_empty() && !can_run => {
                return errands::play_line(game, text);
            }
            Command::Text(text) => {
                self.lines.push_text(text, origin);
                self.play_on(origin);
                if self.is_paused() {
                    return Ok(Effect::notice("That line waits until the program reads."));
                }
            }
            Command::Lines(lines) => {
                self.lines.extend(lines, origin);
                self.play_on(origin);
            }
            Command::EndInput(value) => return errands::end_input(game, value),
            Command::ToggleAutopilot => {
                return Ok(Effect::Give(Input::Autopilot(!game.world().rack.autopilot), None));
            }

            Command::Continue if self.status().has_ended() => return Err(why_stuck(game)),
            Command::TogglePause if self.is_paused() => self.mode.resume(),
            Command::Resume | Command::Continue => self.mode.resume(),
            Command::Pause | Command::TogglePause => self.mode.pause(PausedBy::Player),
            Command::Hold(on) => self.mode.hold(on),
            Command::Tick => self.mode.pause_after_tick(can_run),
            Command::Faster => self.speeds.change(game.world(), Speed::faster),
            Command::Slower => self.speeds.change(game.world(), Speed::slower),
            // The scheduler sees to these.
            Command::Cancel | Command::Aim(_) | Command::Pace(_) => {}
            Command::Interrupt => {
                self.lines = Lines::default();
                if can_run {
                    self.mode.pause(PausedBy::Debugger);
                }
            }

            Command::Rewind(on) => self.mode.rewind(on),
            Command::SecondChance => {
                let ticks = SECOND_CHANCE.div_duration_f32(self.speed().interval()).min(100.0);
                return Ok(Effect::go_back(game, ticks as u64, Effect::Give(Input::LetGo, None)));
            }
            Command::Seek(position) => {
                if !game.span().in_turns {
                    self.mode.pause(PausedBy::Player);
                }
                return Ok(Effect::travel(game, game.moment_at(position), Effect::Nothing));
            }
            Command::Undo(count) => {
                let turning = self.games.undo(usize::try_from(count).unwrap_or(usize::MAX))?;
                return Ok(self.turn(turning, undone));
            }
            Command::Redo => {
                let turning = self.games.redo()?;
                return Ok(self.turn(turning, |_| "Redone.".into()));
            }
            Command::Restart => return restarts::restart(game),
            Command::ChangeDevice(kind) => {
                let effect = restarts::change_device(game, kind)?;
                self.play_on(origin);
                return Ok(effect);
            }
            Command::TakeOtherChoice => {
                let (other, typed) = restarts::other_choice(game)?;
                self.lines.put_first(typed, origin);
                self.play_on(origin);
                return Ok(Effect::Replace(
                    other.into(),
                    "Started again with the same input.".into(),
                ));
            }
            Command::Level(level) => {
                let effect = restarts::change_level(game, level)?;
                self.play_on(origin);
                return Ok(effect);
            }

            Command::Save(name) => {
                let effect = errands::save(game, store, name.as_deref())?;
                self.games.current_mut().mark(Mark::Save);
                return Ok(effect);
            }
            Command::Load(name) => return errands::load(game, store, name.as_deref()),
            Command::LoadFile(path) => return errands::load_file(game, store, &path, None),
            Command::Transcript(path) => return errands::transcript(game, store, &path),
            Command::Map(file) => return errands::map(game, file),
            Command::Go(destination) => return errands::go(game, &destination),
            Command::Codes => return errands::codes(game),
            Command::Notes => return errands::notes(game),
            Command::Jot(what, words) => {
                return errands::jot(self.games.current_mut(), what, &words);
            }
            Command::Hint => return errands::hint(self.games.current_mut()),
            Command::Calibrate => return errands::calibrate(game),
            Command::Debug(command) => {
                if command.runs_forward() {
                    self.mode.pause(PausedBy::Debugger);
                }
                let problems = self.debugger.recall(game, store, origin);
                problems.into_iter().for_each(|problem| self.post.problem(problem));
                return self.debugger.obey(command, game, store, origin);
            }
            Command::Help => return Ok(Effect::reply(slash::help())),
            Command::Quit => {
                self.lines = Lines::default();
                return Ok(Effect::Say(Message::Quit));
            }
            #[cfg(test)]
            Command::Panic => panic!("as asked"),
        }
        Ok(Effect::Nothing)
    }

    fn turn(&mut self, turning: Turning, notice: fn(usize) -> String) -> Effect {
        match turning {
            Turning::To(goal, turns) => {
                Effect::travel(self.game(), goal, Effect::Turned(notice(turns)))
            }
            Turning::Exchanged => {
                self.debugger.leave_game();
                Effect::Turned(notice(1))
            }
        }
    }

    fn carry_out(&mut self, effect: Effect, origin: Origin) -> Result<(), Problem> {
        match effect {
            Effect::Nothing => {}
            Effect::Say(message) => self.post.say(message),
            Effect::Give(input, notice) => {
                self.give(input, origin)?;
                notice.into_iter().for_each(|notice| self.post.notice(notice));
            }
            Effect::Begin(job) => return self.work_on(Task { job, origin, done: 0.0 }),
            Effect::Replace(game, notice) => {
                self.games.replace(*game);
                self.debugger.leave_game();
                return self.carry_out(Effect::Turned(notice), origin);
            }
            Effect::Turned(notice) => {
                self.games.current_mut().forget_edit();
                if origin == Origin::Window {
                    self.guard_future();
                }
                self.post.notice(notice);
            }
            Effect::Stopped(hit) => {
                self.stop_at(hit);
                return self.carry_out(self.debugger.show_here(self.game()), origin);
            }
        }
        Ok(())
    }

    fn give(&mut self, input: Input, origin: Origin) -> Result<(), Problem> {
        if let Input::Line(line) = &input {
            self.games.current_mut().weigh_input(|| self.lines.text_after(line).into());
        }
        let is_play = input.starts_turn() && !input.is_edit();
        let (game, outbox) = (self.games.current_mut(), &mut self.post.outbox);
        let outcome = match (&input, origin) {
            (Input::Restart, Origin::Window) => game.restart_by_hand(outbox),
            _ => game.apply(input, outbox),
        };
        match outcome {
            Ok(()) => self.games.forget_undone(),
            Err(Refusal::Ignored) => {}
            Err(Refusal::Because(reason)) => return Err(reason.into()),
        }
        self.games.save_what_was_given_up(&mut self.post);
        if is_play {
            self.play_on(origin);
        }
        Ok(())
    }

    fn work_on(&mut self, mut task: Task) -> Result<(), Problem> {
        let had_passed_edit = self.game().moment_with_edit().is_some();
        let (game, monitor) = (self.games.current_mut(), &mut self.debugger.monitor);
        let work = task.job.advance(Bench {
            game,
            monitor,
            outbox: &mut self.post.outbox,
            lines: &mut self.lines,
        });
        self.games.save_what_was_given_up(&mut self.post);
        match work.inspect_err(|_| self.mode.rewind(false))? {
            Work::Unfinished(done) => self.mode.begin(Task { done, ..task }),
            Work::Done(effect) => {
                let is_last = !matches!(effect, Effect::Begin(_));
                self.carry_out(effect, task.origin)?;
                if is_last && !had_passed_edit && self.game().moment_with_edit().is_some() {
                    self.post.notice(EDIT_PASSED.to_owned());
                }
            }
        }
        Ok(())
    }

    /// Pauses for the debugger, and says what was hit.
    fn stop_at(&mut self, hit: Option<Hit>) {
        if let Some(reason) = hit.and_then(|hit| self.debugger.explain(hit, self.game())) {
            self.post.notice(reason);
        }
        self.mode.pause(PausedBy::Debugger);
    }

    /// In the window, playing on is as good as asking to, except under the debugger.
    fn play_on(&mut self, origin: Origin) {
        if origin == Origin::Window && !self.debugger.is_panel_open() {
            self.mode.resume();
        }
    }

    /// Pauses a game that would otherwise run on, and so cut off what can be redone.
    fn guard_future(&mut self) {
        if self.game().has_future() && self.game().can_run() && !self.is_paused() {
            self.mode.pause(PausedBy::Player);
        }
    }

    fn complain(&mut self, outcome: Result<(), Problem>, origin: Origin) {
        match outcome {
            Ok(()) => {}
            Err(Problem::File(cause)) if origin == Origin::Script => {
                self.lines = Lines::default();
                self.post.problem(Problem::Script(cause));
            }
            Err(problem) => self.post.problem(problem),
        }
    }

    /// Ends a run by handing over the text that still waits, so that its report and its save hold it.
    /// An adventure's moves are left out, since one made out of turn would spoil the map.
    pub(crate) fn type_ahead(&mut self) {
        let is_adventure = self.device().adventure().is_some();
        self.lines.overtake(|_| false);
        for text in self.lines.drop_overtaken(usize::MAX) {
            if !is_adventure || text.is_empty() {
                _ = self.try_to_obey(Input::Line(text).into(), Origin::Script);
            }
        }
    }

    /// Takes input that is about to be given as evidence, if the peripheral is undecided.
    pub(crate) fn weigh_input(&mut self, input: impl FnOnce() -> Vec<u8>) {
        self.games.current_mut().weigh_input(input);
    }

    /// Holds the program before its next instruction, as `--debug` does.
    pub(crate) fn stop_for_debugger(&mut self) {
        self.mode.pause(PausedBy::Debugger);
    }
}

/// The slices of work that the scheduler hands out.
impl Session {
    pub(in crate::runtime) fn advance_job(&mut self) {
        let Some(task) = self.mode.take_task() else { return };
        let origin = task.origin;
        let outcome = self.work_on(task);
        self.complain(outcome, origin);
    }

    pub(in crate::runtime) fn cancel_job(&mut self) {
        if self.mode.take_task().is_some() {
            self.mode.rewind(false);
            self.post.problem(Problem::Cancelled);
        }
    }

    /// Runs for at most `ticks` and about `work`, even while paused.
    pub(crate) fn run(&mut self, ticks: u64, work: u64) {
        let (had_ended, game) =
            (self.device().situation().final_score.is_some(), self.games.current_mut());
        let goal =
            Moment::at_tick(game.world().now.ticks.saturating_add(ticks).min(Moment::NEVER.ticks));
        match game.run(goal, work, &mut self.post.outbox, &mut self.debugger.monitor) {
            RunEnd::OutOfWork => {}
            RunEnd::Arrived | RunEnd::Stopped => self.mode.end_tick(),
            RunEnd::Hit(hit) => self.stop_at(Some(hit)),
        }
        if !had_ended {
            let score = Score::of(&self.device().situation(), self.game().is_aided());
            self.post.final_score = score.or(self.post.final_score);
        }
        self.games.save_what_was_given_up(&mut self.post);
    }

    /// Switches the autopilot off if the player has gone back. Returns whether they had.
    pub(in crate::runtime) fn hand_over_if_owed(&mut self) -> bool {
        let is_owed = std::mem::take(&mut self.mode.owes_controls);
        if is_owed && self.game().world().rack.autopilot {
            self.do_unasked(Ok(Effect::Give(Input::Autopilot(false), None)));
        }
        is_owed
    }

    /// Goes back by `count` of the span's units, or to the start of this game.
    pub(in crate::runtime) fn rewind(&mut self, count: u64) {
        self.do_unasked(Ok(Effect::go_back(self.game(), count, Effect::Nothing)));
    }

    /// Returns whether there was a [`Self::due_line`].
    pub(in crate::runtime) fn play_due_line(&mut self) -> bool {
        if self.due_line().is_none() {
            return false;
        }
        match script::take_due(
            &mut self.lines,
            self.games.current(),
            self.mode.paused_by().is_some(),
        ) {
            Due::Command(command, origin) => {
                let outcome = command.and_then(|command| self.perform(command, origin));
                self.complain(outcome, origin);
            }
            Due::Notice(text) => self.post.notice(text),
            Due::Nothing => {}
        }
        true
    }

    /// Returns whether there was any to make.
    pub(in crate::runtime) fn refill_snapshots(&mut self) -> bool {
        self.games.current_mut().refill_snapshots()
    }

    pub(in crate::runtime) fn autosave_when_due(&mut self, now: Time) -> Wake {
        self.games.autosave_when_due(now, &mut self.post)
    }

    fn do_unasked(&mut self, effect: Result<Effect, Problem>) {
        let outcome = effect.and_then(|effect| self.carry_out(effect, Origin::Window));
        self.complain(outcome, Origin::Window);
    }
}

/// What only the window does.
impl Session {
    /// Returns whether an autosave has taken the place of the game.
    pub(in crate::runtime) fn start_autosaving(&mut self, may_continue: bool) -> bool {
        self.games.start_autosaving(&self.store);
        let continued = may_continue && self.games.continue_autosave(&self.store, &mut self.post);
        if continued {
            self.guard_future();
        }
        continued
    }

    #[cfg(target_family = "wasm")]
    pub(in crate::runtime) fn autosave_now(&mut self) {
        self.games.autosave();
    }

    /// Waits until all is on disk.
    pub(in crate::runtime) fn stop_autosaving(&mut self) {
        self.games.stop_autosaving(&mut self.post);
    }

    /// Starts again with a new build of the program, unless its words are the same.
    pub(in crate::runtime) fn reload(&mut self, program: &Program) {
        if !self.games.current_mut().relabel(program) {
            self.lines = Lines::default();
            self.do_unasked(restarts::with_new_build(self.game(), program));
        }
    }

    /// Begins the job that an inspection needs after a jump in time, and returns whether it does.
    pub(in crate::runtime) fn retrace(&mut self) -> bool {
        let effect = self.debugger.retrace(self.games.current());
        self.do_unasked(Ok(effect));
        self.progress().is_some()
    }

    /// `None` unless the debugger's panel is open.
    pub(in crate::runtime) fn inspect(&mut self) -> Option<Inspection> {
        self.debugger.inspect(self.games.current(), &self.store, self.mode.paused_by().is_some())
    }

    /// Turns a bug of ours into a fault that the player can go back from.
    pub(in crate::runtime) fn break_down(&mut self, cause: String) {
        self.mode.take_task();
        self.mode.rewind(false);
        self.games.current_mut().break_down(cause);
        self.games.distrust_present();
    }
}
