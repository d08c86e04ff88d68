//! One program on one peripheral, with its history.

use super::future::{Future, has_much_play_after};
use super::long_history::{self, Refill};
use super::marks::{Mark, Marks};
use super::moment::Moment;
use super::monitor::Monitor;
use super::ruler::{Ruler, Span};
use super::save::{AmountPlayed, Save};
use super::second_guess;
use super::setup::Setup;
use super::timeline::Timeline;
use super::world::{RunEnd, State, Wiring, World};
use crate::device::adventure::Hindsight;
use crate::device::{Device, DeviceKind, Doubt, Input, Outbox, Outcome, Verdict};
use crate::program::{Levels, Program};
use crate::vm::{Int, Machine, ValueError};

/// The most work between two chances of a snapshot: about a millisecond.
const SLICE: u64 = 250_000;

/// How a game is run. None of this is saved, and none of it changes what the program does.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tuning {
    pub(crate) max_steps: Option<u64>,
    pub(crate) no_memo: bool,
    pub(crate) no_jit: bool,
    /// Trades the speed of going back for memory.
    pub(crate) few_snapshots: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("that part of the history cannot be replayed")]
pub(crate) struct BadHistory;

pub(crate) struct GivenUp {
    pub(crate) save: Save,
    /// An edit went with it, which undo should bring back.
    pub(crate) has_lost_edit: bool,
}

pub(crate) struct Game {
    program: Program,
    setup: Setup,
    tuning: Tuning,
    pub(crate) doubt: Option<Doubt>,
    boot: Machine,
    world: World,
    timeline: Timeline,
    /// The autopilot, rewind or an edit has been used since the last restart.
    aided: bool,
    hindsight: Hindsight,
    marks: Marks,
    changes: u64,
    future: Future,
    /// The game as it was before it was last restarted or cut short.
    given_up: Option<Box<GivenUp>>,
    cut_at: Option<u64>,
    refill: Option<Refill>,
}

impl Game {
    pub(crate) fn new(
        program: Program,
        setup: Setup,
        device: DeviceKind,
    ) -> Result<Self, ValueError> {
        let boot = setup.boot(&program)?;
        let world = World::new(&boot, device.build(&setup.options));
        let timeline = Timeline::new(world.clone());
        Ok(Self::assemble(program, setup, boot, world, timeline))
    }

    pub(crate) fn resume(save: Save) -> Result<Self, ValueError> {
        let Save { program, setup, first, log, checkpoint, current, end, aided, hindsight, marks } =
            save;
        let boot = setup.boot(&program)?;
        let mut timeline = Timeline::restore(first, log, &current, end.unwrap_or(current.now));
        checkpoint.iter().for_each(|world| timeline.keep(world, current.now.clock));
        let refill = Refill::if_needed(&timeline);
        Ok(Self {
            aided,
            hindsight,
            marks,
            refill,
            ..Self::assemble(program, setup, boot, current, timeline)
        })
    }

    fn assemble(
        program: Program,
        setup: Setup,
        boot: Machine,
        world: World,
        timeline: Timeline,
    ) -> Self {
        let (aided, tuning, hindsight) =
            (!setup.patches.is_empty(), Tuning::default(), Hindsight::default());
        let (future, given_up, cut_at, refill) = Default::default();
        Self {
            program,
            setup,
            tuning,
            doubt: None,
            boot,
            world,
            timeline,
            aided,
            hindsight,
            marks: Marks::default(),
            changes: 0,
            future,
            given_up,
            cut_at,
            refill,
        }
    }

    pub(crate) fn to_save(&self) -> Save {
        self.save_of(&self.world, self.world.now)
    }

    /// Also holds what could be redone, so that looking back and leaving loses nothing.
    pub(crate) fn to_autosave(&self) -> Save {
        self.save_of(&self.world, self.timeline.end())
    }

    fn save_of(&self, current: &World, end: Moment) -> Save {
        Save {
            program: self.program.clone(),
            setup: self.setup.clone(),
            first: self.timeline.first().clone(),
            log: self.timeline.log_before(end.clock),
            checkpoint: long_history::checkpoint(&self.timeline, current).cloned(),
            current: current.clone(),
            end: Some(end).filter(|&end| end != current.now),
            aided: self.aided,
            hindsight: self.hindsight.clone(),
            marks: self.marks.until(end),
        }
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn setup(&self) -> &Setup {
        &self.setup
    }

    pub(crate) fn world(&self) -> &World {
        &self.world
    }

    /// `None` unless the program has levels, and was started at one of them.
    pub(crate) fn level(&self) -> Option<u32> {
        let levels = Levels::of(&self.program)?;
        let level = u32::try_from(self.boot.read(levels.cell).to_i64()?).ok()?;
        levels.par(level).and(Some(level))
    }

    pub(crate) fn is_aided(&self) -> bool {
        self.aided
    }

    /// Whether `--set`, or the debugger since the last restart, has changed the program's course.
    pub(crate) fn is_edited(&self) -> bool {
        let log = self.timeline.log_before(self.world.now.clock);
        let inputs = log.iter().rev().map(|entry| &entry.input);
        !self.setup.patches.is_empty()
            || inputs.take_while(|&input| *input != Input::Restart).any(Input::is_edit)
    }

    /// A count that rises whenever the world is no longer what it was.
    pub(crate) fn changes(&self) -> u64 {
        self.changes
    }

    /// A copy of the device, made ready for drawing.
    pub(crate) fn view_of_device(&self) -> Device {
        self.world.device.view(&self.world.rack, &self.hindsight)
    }

    /// What a player's line stands for. Only that is logged, so new shorthand changes no replay.
    pub(crate) fn input_for(&self, line: String) -> Result<Input, String> {
        match self.world.device.adventure() {
            Some(_) => self.view_of_device().expand(line, &self.world.rack),
            None => Ok(Input::Line(line)),
        }
    }

    /// Changes what is kept beside the timeline. It counts as a change, so that it is autosaved.
    pub(crate) fn add_to_hindsight<T>(
        &mut self,
        add: impl FnOnce(&World, &mut Hindsight) -> T,
    ) -> T {
        self.changes += 1;
        add(&self.world, &mut self.hindsight)
    }

    pub(crate) fn amount_played(&self) -> AmountPlayed {
        AmountPlayed::of(&self.timeline.log_before(u64::MAX), &self.world)
    }

    pub(crate) fn tune(&mut self, tuning: Tuning) {
        self.tuning = tuning;
        self.timeline.keep_few_snapshots(tuning.few_snapshots);
        // A copy inherits its settings, so these are all that a replay can start from.
        let worlds =
            self.timeline.worlds_mut().chain([&mut self.world]).chain(&mut self.future.furthest);
        let worlds = worlds.chain(self.refill.as_mut().map(|refill| &mut refill.world));
        for machine in worlds.flat_map(|world| world.rack.machines_mut()).chain([&mut self.boot]) {
            machine.set_memoise(!tuning.no_memo);
            machine.set_native(!tuning.no_jit);
        }
    }

    /// Takes the labels and source lines of a program that has the same words.
    pub(crate) fn relabel(&mut self, program: &Program) -> bool {
        let is_same =
            program.kind() == self.program.kind() && program.words() == self.program.words();
        if is_same {
            self.program = program.clone();
        }
        is_same
    }

    /// Takes the place of `other`, whose snapshots are freed.
    pub(crate) fn take_over_from(&mut self, other: &mut Self) {
        self.tune(other.tuning);
        if self.program.words() == other.program.words() {
            self.hindsight.absorb(&other.hindsight);
            // A save does not hold the doubt.
            if self.setup == other.setup && self.world.device.kind() == other.world.device.kind() {
                self.doubt = self.doubt.or(other.doubt);
            }
        }
        other.timeline.drop_snapshots();
    }

    /// The count of steps at which the run stops.
    pub(crate) fn step_limit(&self) -> u64 {
        let most = self.tuning.max_steps.unwrap_or(u64::MAX);
        self.world.began.steps.saturating_add(most).min(Moment::NEVER.steps)
    }

    pub(crate) fn is_at_limit(&self) -> bool {
        self.world.now.steps >= self.step_limit() || self.world.now.clock >= Moment::NEVER.clock
    }

    pub(crate) fn can_run(&self) -> bool {
        self.world.state == State::Running && !self.is_at_limit()
    }

    /// Runs on from the present, which cuts off any future that had been undone.
    pub(crate) fn run(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> RunEnd {
        let end = match self.is_undecided() {
            true => self.run_to_first_output(goal, work, outbox, monitor),
            false => self.run_as_wired(goal, work, outbox, monitor),
        };
        if self.doubt.is_none() && !self.can_run() {
            self.doubt =
                second_guess::at_stop(&self.setup, &self.world, &self.boot, || self.given());
        }
        end
    }

    fn run_to_first_output(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> RunEnd {
        let (first_tick, printed) = (goal.ticks.min(1), outbox.printed.len());
        let end = self.run_as_wired(Moment { ticks: first_tick, ..goal }, work, outbox, monitor);
        if self.is_undecided() {
            return end;
        }
        if let Some((verdict, output)) = second_guess::after_output(&self.world, &self.timeline) {
            if verdict.kind != self.world.device.kind() {
                outbox.printed.truncate(printed);
            }
            self.follow_verdict(verdict, Some(output), outbox);
        }
        let is_short = end == RunEnd::Arrived && self.world.now.ticks < goal.ticks;
        if is_short { RunEnd::OutOfWork } else { end }
    }

    /// Whether the first input or output may yet change the peripheral.
    pub(crate) fn is_undecided(&self) -> bool {
        second_guess::is_undecided(&self.setup, &self.world)
    }

    /// Takes what the program is about to be given as evidence, if the peripheral is undecided.
    pub(crate) fn weigh_input(&mut self, input: impl FnOnce() -> Vec<u8>) {
        if self.is_undecided()
            && self.world.state == State::Waiting
            && let Some(verdict) = second_guess::before_input(&self.world, &self.timeline, input)
        {
            self.follow_verdict(verdict, None, &mut Outbox::default());
        }
    }

    fn follow_verdict(&mut self, verdict: Verdict, output: Option<Int>, outbox: &mut Outbox) {
        self.doubt = verdict.doubt.map(|other| Doubt::about(other, &self.boot));
        self.changes += 1;
        if verdict.kind != self.world.device.kind() {
            self.branch_at(self.world.now);
            let device = verdict.kind.build(&self.setup.options);
            let wiring = &mut Wiring { boot: &self.boot, outbox, monitor: &mut Monitor::default() };
            self.world.rewire(device.clone(), output, wiring);
            self.timeline.rewire(device, &self.world);
            self.refill = None;
        }
    }

    /// What the program has been given since it last started.
    pub(crate) fn given(&self) -> impl Iterator<Item = Input> + use<> {
        let (log, began) = (self.timeline.log_before(self.world.now.clock), self.world.began.clock);
        let inputs = log.into_iter().filter(move |entry| entry.clock >= began);
        inputs.map(|entry| entry.input).filter(Input::is_for_the_program)
    }

    fn run_as_wired(
        &mut self,
        goal: Moment,
        work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> RunEnd {
        let goal = Moment { steps: goal.steps.min(self.step_limit()), ..goal };
        let mut left = work;
        loop {
            let (before, granted) = (self.world.now, left.min(SLICE));
            let (mut unspent, losses) = (granted, outbox.losses);
            let end = self.world.run(
                goal,
                &mut unspent,
                &mut Wiring { boot: &self.boot, outbox, monitor },
            );
            if self.world.now != before {
                self.branch_at(before);
            }
            if outbox.losses > losses {
                self.mark(Mark::Death);
            }
            self.timeline.passed(&self.world, granted - unspent, self.world.now.clock);
            self.world.device.teach(&mut self.hindsight);
            left -= granted;
            if end != RunEnd::OutOfWork || left == 0 {
                return end;
            }
        }
    }

    pub(crate) fn apply(&mut self, input: Input, outbox: &mut Outbox) -> Outcome {
        let before = self.world.now;
        if before.clock >= Moment::NEVER.clock {
            return Err(
                "no more steps can be counted: /undo goes back, /restart starts again".into()
            );
        }
        let restarted = (input == Input::Restart)
            .then(|| Box::new(GivenUp { save: self.to_autosave(), has_lost_edit: false }));
        let wiring = &mut Wiring { boot: &self.boot, outbox, monitor: &mut Monitor::default() };
        self.world.apply(&input, wiring)?;
        self.branch_at(before);
        if restarted.is_some() {
            self.given_up = restarted;
            self.aided = self.starts_aided();
            self.mark(Mark::Restart);
        }
        self.aided |= input.is_aid();
        self.timeline.record(before, input, &self.world);
        Ok(())
    }

    /// Restarts with the autopilot off.
    pub(crate) fn restart_by_hand(&mut self, outbox: &mut Outbox) -> Outcome {
        self.apply(Input::Restart, outbox)?;
        _ = self.apply(Input::Autopilot(false), outbox);
        self.aided = self.starts_aided();
        Ok(())
    }

    fn starts_aided(&self) -> bool {
        self.world.rack.autopilot || !self.setup.patches.is_empty()
    }

    /// Marks the present on the timeline.
    pub(crate) fn mark(&mut self, mark: Mark) {
        self.marks.add(mark, self.world.now);
    }

    /// Notes that the world has just moved on from `fork`, whatever used to follow it.
    fn branch_at(&mut self, fork: Moment) {
        self.changes += 1;
        let future = std::mem::take(&mut self.future);
        if fork.clock >= self.timeline.end().clock {
            return;
        }
        let has_lost_edit = future.moment_with_edit(fork, &self.timeline).is_some();
        if has_lost_edit || has_much_play_after(fork, &self.timeline, &self.world) {
            // A save that was made after going back has no copy of the end, but leads there.
            let current = future.furthest.as_ref().unwrap_or(self.stored_before(Moment::NEVER));
            let save = self.save_of(current, self.timeline.end());
            self.given_up = Some(GivenUp { save, has_lost_edit }.into());
        }
        self.refill.take_if(|refill| refill.world.now.clock > fork.clock);
        self.marks = self.marks.until(fork);
        self.timeline.cut(fork);
        self.cut_at = self.cut_at.into_iter().chain([fork.clock]).min();
    }

    /// The earliest clock at which the history has been cut, since this was last asked.
    pub(crate) fn take_cut(&mut self) -> Option<u64> {
        self.cut_at.take()
    }

    /// The game that a restart or a new turn in the past has replaced, if one has.
    pub(crate) fn take_given_up(&mut self) -> Option<GivenUp> {
        self.given_up.take().map(|given_up| *given_up)
    }

    /// Where the player was before they went back past an edit, while it still lies ahead.
    pub(crate) fn moment_with_edit(&self) -> Option<Moment> {
        self.future.moment_with_edit(self.world.now, &self.timeline)
    }

    /// The player has undone the edit on purpose.
    pub(crate) fn forget_edit(&mut self) {
        self.future.forget_edit();
    }

    /// Turns a bug of ours into a fault that the player can go back from.
    pub(crate) fn break_down(&mut self, cause: String) {
        self.world.state = State::Broken(cause);
    }

    /// Runs a copy of a past world toward `goal`, with the inputs that it had.
    pub(crate) fn replay(
        &mut self,
        world: &mut World,
        goal: Moment,
        work: &mut u64,
        monitor: &mut Monitor,
    ) -> Result<RunEnd, BadHistory> {
        let granted = *work;
        let wiring = &mut Wiring { boot: &self.boot, outbox: &mut Outbox::default(), monitor };
        match self.timeline.replay(world, goal, work, wiring) {
            RunEnd::Stopped => Err(BadHistory),
            end => {
                self.timeline.passed(world, granted - *work, self.world.now.clock);
                Ok(end)
            }
        }
    }

    /// Like [`Self::run`], but first goes through the future that had been undone, with its inputs.
    pub(crate) fn follow(
        &mut self,
        goal: Moment,
        mut work: u64,
        outbox: &mut Outbox,
        monitor: &mut Monitor,
    ) -> Result<RunEnd, BadHistory> {
        if self.has_future() {
            let goal = Moment { steps: goal.steps.min(self.step_limit()), ..goal };
            let wiring = &mut Wiring { boot: &self.boot, outbox: &mut Outbox::default(), monitor };
            self.changes += 1;
            match self.timeline.replay(&mut self.world, goal, &mut work, wiring) {
                RunEnd::Stopped => return Err(BadHistory),
                RunEnd::Arrived if !self.has_future() => {}
                end => return Ok(end),
            }
        }
        Ok(self.run(goal, work, outbox, monitor))
    }

    /// Exchanges the present for a replayed world.
    pub(crate) fn arrive(&mut self, world: &mut World) {
        self.aided |= world.now.clock < self.world.now.clock;
        self.future.note_leaving(&self.world, &self.timeline);
        std::mem::swap(&mut self.world, world);
        self.changes += 1;
    }

    pub(crate) fn keep_snapshot(&mut self, world: &World) {
        self.timeline.keep(world, world.now.clock);
    }

    /// Makes a few more of the snapshots that a save leaves out. Returns whether there was any to make.
    pub(crate) fn refill_snapshots(&mut self) -> bool {
        let refill = self.refill.take().and_then(|refill| refill.spend(SLICE, &self.timeline));
        let Some(mut refill) = refill else { return false };
        let end =
            self.replay(&mut refill.world, Moment::NEVER, &mut { SLICE }, &mut Monitor::default());
        self.refill = (end == Ok(RunEnd::OutOfWork)).then_some(refill);
        true
    }

    /// The stored world nearest before `goal`.
    pub(crate) fn stored_before(&self, goal: Moment) -> &World {
        self.timeline.start_for(goal)
    }

    pub(crate) fn end(&self) -> Moment {
        self.timeline.end()
    }

    /// Whether the present is a moment that the player has gone back to.
    pub(crate) fn has_future(&self) -> bool {
        self.world.now.clock < self.end().clock
    }

    /// Instructions do not lead back past a restart; undo does.
    pub(crate) fn earliest_step(&self) -> u64 {
        self.world.began.steps.max(self.timeline.first().now.steps)
    }

    pub(crate) fn turns_before(&self, clock: u64) -> usize {
        self.timeline.turns_before(clock)
    }

    pub(crate) fn moment_before_turn(&self, index: usize) -> Moment {
        self.timeline.moment_before_turn(index)
    }

    fn ruler(&self) -> Ruler<'_> {
        Ruler::new(&self.timeline, &self.world)
    }

    pub(crate) fn span(&self) -> Span {
        self.ruler().span()
    }

    /// Each with its position in [`Self::span`].
    pub(crate) fn marks(&self) -> Vec<(Mark, u64)> {
        let (first, ruler) = (self.timeline.first().now, self.ruler());
        let reachable = self.marks.iter().filter(|(_, at)| at.clock >= first.clock);
        reachable.map(|(mark, at)| (mark, ruler.position_of(at))).collect()
    }

    /// The moment at a position in [`Self::span`].
    pub(crate) fn moment_at(&self, position: u64) -> Moment {
        self.ruler().moment_at(position)
    }
}
