//! One program on one peripheral, with its timeline and the save format. All of it is deterministic,
//! and touches no file.

mod aid_history;
mod autopilot_run;
mod change;
mod condition;
mod envelope;
mod late_guess;
mod marks;
mod memory_limit;
mod moment;
mod monitor;
mod replay;
mod save;
mod save_info;
mod setup;
mod size_estimate;
mod snapshot_rebuild;
mod solver;
mod span;
mod timeline;
mod world;

pub(super) use autopilot_run::AutopilotRun;
pub(super) use change::{Change, Cut};
pub(crate) use condition::{COMPARISONS, Condition, Term};
pub(crate) use envelope::{Checksum, SaveError, is_meant_as_save, verify_checksum};
#[cfg(test)]
pub(super) use envelope::{unwrap, wrap};
pub(crate) use marks::Mark;
pub(crate) use moment::Moment;
pub(super) use monitor::{Monitor, RecentOutput};
pub(super) use replay::{BadTimeline, Replay, Work};
pub(crate) use save::Save;
pub(crate) use save_info::{AmountPlayed, SaveInfo};
pub(crate) use setup::Setup;
pub(crate) use solver::{Solver, day_of, why_no_answer};
pub(crate) use span::Span;
pub(super) use world::{RunEnd, RunState, World};

use self::aid_history::AidHistory;
use self::marks::Marks;
use self::snapshot_rebuild::SnapshotRebuild;
use self::span::SpanScale;
use self::timeline::Timeline;
use self::world::RunContext;
use crate::device::adventure::PlayerKnowledge;
use crate::device::{Device, DeviceKind, DeviceOutput, Doubt, Expansion, Input, Refusal};
use crate::program::Program;
use crate::vm::{Machine, ValueError};

/// A snapshot may be taken after each slice of this much work, which is about a millisecond.
const SLICE: u64 = 250_000;

/// How a game is run. None of this is saved, and none of it changes what the program does.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ExecutionOptions {
    pub(crate) max_steps: Option<u64>,
    pub(crate) no_memo: bool,
    pub(crate) no_jit: bool,
    /// Takes fewer snapshots, which saves memory but makes seeking slower.
    pub(crate) few_snapshots: bool,
}

pub(crate) struct Game {
    /// See [`Save::id`].
    pub(super) id: Option<u64>,
    program: Program,
    setup: Setup,
    options: ExecutionOptions,
    pub(crate) doubt: Option<Doubt>,
    boot: Machine,
    world: World,
    timeline: Timeline,
    aid: AidHistory,
    knowledge: PlayerKnowledge,
    marks: Marks,
    draft: String,
    changes: u64,
    actions: u64,
    rebuild: Option<SnapshotRebuild>,
}

impl Game {
    pub(crate) fn new(
        program: Program,
        setup: Setup,
        device: DeviceKind,
    ) -> Result<Self, ValueError> {
        let setup = setup.for_new_game();
        let boot = setup.boot(&program)?;
        let world = World::new(&boot, device.build(&setup.options));
        let timeline = Timeline::new(world.clone());
        Ok(Self::assemble(program, setup, boot, world, timeline))
    }

    fn assemble(
        program: Program,
        setup: Setup,
        boot: Machine,
        world: World,
        timeline: Timeline,
    ) -> Self {
        Self {
            id: None,
            program,
            setup,
            options: ExecutionOptions::default(),
            doubt: None,
            boot,
            world,
            timeline,
            aid: AidHistory::default(),
            knowledge: PlayerKnowledge::default(),
            marks: Marks::default(),
            draft: String::new(),
            changes: 0,
            actions: 0,
            rebuild: None,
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
        setup::level_of(&self.program, &self.boot)
    }

    /// Whether `--set`, or the debugger since the last restart, has changed the program's course.
    pub(crate) fn is_edited(&self) -> bool {
        let log = self.timeline.log_before(self.world.now.clock);
        let inputs = log.iter().rev().map(|entry| &entry.input);
        !self.setup.patches.is_empty()
            || inputs.take_while(|&input| *input != Input::Restart).any(Input::is_edit)
    }

    /// A count that rises whenever the world changes, and when this game replaces another.
    pub(crate) fn changes(&self) -> u64 {
        self.changes
    }

    /// A count that rises with each of a person's turns, and each note, hint and change to the half-typed line.
    pub(super) fn actions(&self) -> u64 {
        self.actions
    }

    /// A copy of the device for drawing, with what is known from undone turns merged in.
    pub(crate) fn view_of_device(&self) -> Device {
        self.world.device.view(&self.world.rack, &self.knowledge)
    }

    /// Expands a typed line's shorthand. Only the result is logged, so a change to the shorthand
    /// cannot change a replay.
    pub(crate) fn expand(&self, line: String) -> Result<Expansion, String> {
        // Only the view has the deadly exits and items that were found in undone turns.
        let view = self.world.device.typing_aid().map(|_| self.view_of_device());
        match view.as_ref().and_then(|view| view.typing_aid()) {
            Some(aid) => aid.expand(&line, self.world.rack.machine()),
            None => Ok(Expansion { input: Input::Line(line), rest: None, notice: None }),
        }
    }

    pub(crate) fn knowledge(&self) -> &PlayerKnowledge {
        &self.knowledge
    }

    /// This counts as an action, so that it is autosaved.
    pub(crate) fn knowledge_mut(&mut self) -> &mut PlayerKnowledge {
        (self.changes, self.actions) = (self.changes + 1, self.actions + 1);
        &mut self.knowledge
    }

    /// The line that the player has begun to type.
    pub(crate) fn draft(&self) -> &str {
        &self.draft
    }

    pub(super) fn set_draft(&mut self, draft: String) {
        if draft != self.draft {
            self.changes += 1;
            self.actions += u64::from(!draft.is_empty());
            self.draft = draft;
        }
    }

    pub(crate) fn set_options(&mut self, options: ExecutionOptions) {
        self.options = options;
        self.timeline.keep_few_snapshots(options.few_snapshots);
        // A cloned machine inherits these settings, and every replay starts from one of these
        // machines.
        let worlds = self.timeline.worlds_mut().chain([&mut self.world]);
        let worlds = worlds.chain(self.rebuild.as_mut().map(|rebuild| &mut rebuild.world));
        let machines = worlds.flat_map(|world| world.rack.machines_and_checkpoint_mut());
        for machine in machines.chain([&mut self.boot]) {
            machine.set_memoise(!options.no_memo);
            machine.set_native(!options.no_jit);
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

    /// Copies from `other` what outlives a load or a restart, and frees its snapshots. Where both
    /// have a note on a room, that of `other` wins unless `keeps_own_notes`.
    pub(crate) fn take_over_from(&mut self, other: &mut Self, keeps_own_notes: bool) {
        self.set_options(other.options);
        self.changes = self.changes.max(other.changes) + 1;
        if self.program.words() == other.program.words() {
            let own = self.knowledge.clone();
            self.knowledge.merge(&other.knowledge);
            if keeps_own_notes {
                self.knowledge.merge(&own);
            }
            self.knowledge.keep_room_numbers_of(&other.knowledge);
            let has_same_notes = own.has_notes_and_hints_of(&self.knowledge)
                && self.knowledge.has_notes_and_hints_of(&own);
            self.actions += u64::from(!has_same_notes);
            // A save does not hold the doubt.
            if self.setup == other.setup && self.world.device.kind() == other.world.device.kind() {
                self.doubt = self.doubt.or(other.doubt);
            }
        }
        other.timeline.drop_snapshots();
    }

    /// The count of steps at which the run stops.
    pub(crate) fn step_limit(&self) -> u64 {
        let most = self.options.max_steps.unwrap_or(u64::MAX);
        self.world.began.steps.saturating_add(most).min(Moment::NEVER.steps)
    }

    pub(crate) fn is_at_limit(&self) -> bool {
        self.world.now.steps >= self.step_limit() || self.world.now.clock >= Moment::NEVER.clock
    }

    pub(crate) fn can_run(&self) -> bool {
        self.world.state == RunState::Running && !self.is_at_limit()
    }

    /// Runs from the present moment. This discards any part of the timeline that was undone.
    pub(super) fn run(
        &mut self,
        goal: Moment,
        work: u64,
        output: &mut DeviceOutput,
        monitor: &mut Monitor,
    ) -> (RunEnd, Change) {
        let has_score = |game: &Self| game.world.device.situation().final_score.is_some();
        let (had_score, mut change) = (has_score(self), Change::default());
        if self.can_run() {
            self.log_memory_limit(&mut change);
        }
        let end = match self.is_undecided() {
            true => self.run_to_first_output(goal, work, output, monitor, &mut change),
            false => self.run_world(goal, work, output, monitor, &mut change),
        };
        if self.doubt.is_none() && !self.can_run() {
            self.doubt = self.doubt_at_stop();
        }
        (end, Change { has_ended: !had_score && has_score(self), ..change })
    }

    fn run_world(
        &mut self,
        goal: Moment,
        work: u64,
        output: &mut DeviceOutput,
        monitor: &mut Monitor,
        change: &mut Change,
    ) -> RunEnd {
        let goal = Moment { steps: goal.steps.min(self.step_limit()), ..goal };
        let mut left = work;
        loop {
            let (before, granted) = (self.world.now, left.min(SLICE));
            // The autopilot may switch itself off during the slice.
            let was_on_autopilot = self.world.rack.autopilot;
            let (mut unspent, losses) = (granted, output.losses);
            let end = self.world.run(
                goal,
                &mut unspent,
                &mut RunContext { boot: &self.boot, output, monitor },
            );
            if self.world.now != before {
                self.cut_after(before, change);
                if was_on_autopilot {
                    self.record_autopilot(before);
                }
            }
            if output.losses > losses {
                self.mark(Mark::Death);
            }
            self.timeline.record_work(&self.world, granted - unspent, self.world.now.clock);
            self.world.device.update_knowledge(&mut self.knowledge);
            left -= granted;
            if end != RunEnd::OutOfWork || left == 0 {
                return end;
            }
        }
    }

    pub(super) fn apply(
        &mut self,
        input: Input,
        output: &mut DeviceOutput,
    ) -> Result<Change, Refusal> {
        if self.world.now.clock >= Moment::NEVER.clock {
            return Err(
                "no more steps can be counted: /undo goes back, /restart starts again".into()
            );
        }
        let before_restart = (input == Input::Restart).then(|| self.to_autosave().into());
        let mut change = Change { before_restart, ..Change::default() };
        if input == Input::Restart {
            self.log_memory_limit(&mut change);
        }
        let (before, losses) = (self.world.now, output.losses);
        self.world.apply(
            &input,
            &mut RunContext { boot: &self.boot, output, monitor: &mut Monitor::default() },
        )?;
        self.cut_after(before, &mut change);
        self.record_aid(before, &input);
        if output.losses > losses {
            self.mark(Mark::Death);
        }
        if input == Input::Restart {
            self.mark(Mark::Restart);
        } else if input.starts_turn() && !matches!(input, Input::BotLine(_)) {
            self.actions += 1;
        }
        self.timeline.record(before, input, &self.world);
        Ok(change)
    }

    /// The inputs that the program has been given since it last started.
    pub(crate) fn inputs_since_restart(&self) -> impl Iterator<Item = Input> + use<> {
        let (log, began) = (self.timeline.log_before(self.world.now.clock), self.world.began.clock);
        let inputs = log.into_iter().filter(move |entry| entry.clock >= began);
        inputs.map(|entry| entry.input).filter(Input::is_program_input)
    }

    /// Marks the present on the timeline.
    pub(crate) fn mark(&mut self, mark: Mark) {
        self.marks.add(mark, self.world.now);
    }

    /// Records a panic. The game then runs again only after undo or a restart.
    pub(super) fn set_broken(&mut self, cause: String) {
        self.world.state = RunState::Broken(cause);
    }

    /// Whether an edit lies between the present and `moment`.
    pub(super) fn has_edit_before(&self, moment: Moment) -> bool {
        self.timeline.has_edit_between(self.world.now.clock, moment.clock)
    }

    pub(crate) fn end(&self) -> Moment {
        self.timeline.end()
    }

    /// Whether the present is a moment that the player has gone back to.
    pub(crate) fn has_future(&self) -> bool {
        self.world.now.clock < self.end().clock
    }

    /// The debugger steps back no further than this. Only undo goes back past a restart.
    pub(crate) fn earliest_step(&self) -> u64 {
        self.world.began.steps.max(self.timeline.first().now.steps)
    }

    pub(crate) fn turns_before(&self, clock: u64) -> usize {
        self.timeline.turns_before(clock)
    }

    pub(crate) fn moment_before_turn(&self, index: usize) -> Moment {
        self.timeline.moment_before_turn(index)
    }

    fn scale(&self) -> SpanScale<'_> {
        SpanScale::new(&self.timeline, &self.world)
    }

    pub(crate) fn span(&self) -> Span {
        self.scale().span()
    }

    /// Each mark, with its position in [`Self::span`].
    pub(crate) fn marks(&self) -> Vec<(Mark, u64)> {
        let (first, scale) = (self.timeline.first().now, self.scale());
        let reachable = self.marks.iter().filter(|(_, at)| at.clock >= first.clock);
        reachable.map(|(mark, at)| (mark, scale.position_of(at))).collect()
    }

    /// The moment at a position in [`Self::span`].
    pub(crate) fn moment_at(&self, position: u64) -> Moment {
        self.scale().moment_at(position)
    }
}
