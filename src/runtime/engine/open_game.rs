//! A session in the window, with its high scores, its answers, its source files and its view.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::answers::AnswerSheet;
use super::ladder::LadderKeeper;
use super::source::SourceWatch;
use super::view::{Update, View};
use crate::program::Program;
use crate::program::editions::identity;
use crate::runtime::command::Command;
use crate::runtime::debug::Inspection;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::session::{Activity, Session, Status};
use crate::runtime::storage::records::{Score, Scores};
use crate::runtime::time::{Time, Wake};

const BETWEEN_VIEWS: Duration = Duration::from_millis(8);
/// A running machine's numbers are a blur at any rate, so they are refreshed less often.
const BETWEEN_INSPECTIONS: Duration = Duration::from_millis(60);
/// A quicker job needs no sign of life.
const PATIENCE: Duration = Duration::from_millis(150);

pub(super) struct OpenGame {
    pub(super) session: Session,
    scheduler: Scheduler,
    source: Option<SourceWatch>,
    source_error: Option<String>,
    pub(super) panic: Option<String>,
    ladder: LadderKeeper,
    /// With the program that they are for.
    scores: Option<(Program, Vec<Score>)>,
    answers: Option<AnswerSheet>,
    inspection: Option<(Time, Arc<Inspection>)>,
    busy_since: Option<Time>,
    is_view_stale: bool,
    next_view: Time,
}

impl OpenGame {
    pub(super) fn new(mut session: Session, target: &Path) -> Self {
        let source =
            SourceWatch::new(&session.store().files, target, session.game().program().sources());
        let (source_error, scores, inspection, busy_since, next_view) = Default::default();
        Self {
            answers: AnswerSheet::new(&mut session),
            session,
            scheduler: Scheduler::paced(),
            source,
            source_error,
            panic: None,
            ladder: LadderKeeper::default(),
            scores,
            inspection,
            busy_since,
            is_view_stale: false,
            next_view,
        }
    }

    pub(super) fn send(&mut self, command: Command) {
        self.scheduler.send(command);
    }

    pub(super) fn show_answer(&mut self, part: usize) {
        self.answers.iter_mut().for_each(|answers| answers.ask_for(part));
        self.refresh();
    }

    pub(super) fn has_commands(&self) -> bool {
        self.scheduler.has_commands()
    }

    /// Asks for a view, though nothing in the game may have changed.
    pub(super) fn refresh(&mut self) {
        self.is_view_stale = true;
    }

    pub(super) fn advance(&mut self, now: Time, orders: u64, updates: &mut Vec<Update>) -> Wake {
        let signs = |Self { session, scheduler, .. }: &Self| {
            let has_line = session.due_line().is_some();
            (session.game().changes(), session.activity(), has_line, scheduler.sign(session))
        };
        let (before, had_commands) = (signs(self), self.has_commands());
        self.watch_source(now);
        let mut wake = self.scheduler.advance(&mut self.session, now);
        self.enter_score();
        if let Some(answers) = &mut self.answers {
            self.is_view_stale |= answers.advance(&mut self.session);
            wake = if answers.is_working() { Wake::Now } else { wake };
        }
        self.follow_ladder();
        self.inspection.take_if(|_| had_commands);
        self.is_view_stale |=
            had_commands || before != signs(self) || before.1 == Activity::Busy || before.2;
        self.busy_since = self.session.progress().map(|_| self.busy_since.unwrap_or(now));

        self.session.post.take_printed();
        updates.extend(self.session.post.take_messages().into_iter().map(Update::Message));
        if self.is_view_stale && now >= self.next_view && self.inspect(now) {
            // An inspection that was used again is owed a newer one, even if nothing more happens.
            self.is_view_stale = self.inspection.as_ref().is_some_and(|&(made, _)| made < now);
            self.next_view = now + BETWEEN_VIEWS;
            let is_caught_up = !self.has_commands() && self.session.progress().is_none();
            updates
                .push(Update::View(self.view(now, if is_caught_up { orders } else { 0 }).into()));
            updates.extend(self.session.post.take_cues().into_iter().map(Update::Cue));
        }
        if self.session.progress().is_some() {
            wake = Wake::Now;
        } else if self.is_view_stale {
            wake = wake.min(Wake::At(self.next_view));
        }
        wake.min(self.source.as_ref().map_or(Wake::OnCommand, SourceWatch::wake))
    }

    fn watch_source(&mut self, now: Time) {
        let watch = self.source.as_mut().filter(|_| self.session.progress().is_none());
        if let Some(build) = watch.and_then(|watch| watch.poll(now)) {
            self.source_error = build.map(|program| self.session.reload(&program)).err();
            self.is_view_stale = true;
        }
    }

    /// Returns whether the view can be made now, or must wait for a job that it has begun.
    fn inspect(&mut self, now: Time) -> bool {
        let is_recent =
            self.inspection.as_ref().is_some_and(|(made, _)| now - *made < BETWEEN_INSPECTIONS);
        if is_recent && self.session.status() == Status::Running {
            return true;
        } else if !matches!(self.session.activity(), Activity::Busy | Activity::Rewinding)
            && self.session.retrace()
        {
            return false;
        }
        self.inspection = self.session.inspect().map(|inspection| (now, Arc::new(inspection)));
        true
    }

    fn enter_score(&mut self) {
        let Some(score) = self.session.post.take_final_score() else { return };
        let program = identity(self.session.game().program());
        if let Err(error) =
            self.session.store().update(|scores: &mut Scores| scores.enter(&program, score))
        {
            self.session.post.problem(error.into());
        }
        self.scores = None;
    }

    fn follow_ladder(&mut self) {
        if let Err(error) = self.ladder.follow(self.session.game(), self.session.store()) {
            self.session.post.problem(error.into());
        }
    }

    fn scores(&mut self) -> Vec<Score> {
        let (program, store) = (self.session.game().program(), self.session.store());
        self.scores.take_if(|(listed, _)| !std::ptr::eq(listed.words(), program.words()));
        let read =
            || store.read::<Scores>().unwrap_or_default().programs.remove(&identity(program));
        self.scores.get_or_insert_with(|| (program.clone(), read().unwrap_or_default())).1.clone()
    }

    pub(super) fn view(&mut self, now: Time, orders_obeyed: u64) -> View {
        self.follow_ladder();
        let scores = self.scores();
        let (session, game) = (&self.session, self.session.game());
        let world = game.world();
        View {
            program: game.program().clone(),
            device: self.scheduler.view_of_device(session),
            doubt: game.doubt,
            truncation: session.truncation(),
            is_undecided: game.is_undecided(),
            status: session.status(),
            panic: self.panic.clone(),
            paused: session.is_paused(),
            autopilot: world.rack.autopilot,
            rewinding: session.is_rewinding(),
            speed: session.speed(),
            pacing: self.scheduler.pacing(session),
            span: game.span(),
            marks: game.marks(),
            steps: world.steps(),
            ticks: world.now.ticks.saturating_sub(world.began.ticks),
            orders_obeyed,
            held: session.activity() == Activity::Held,
            progress: session
                .progress()
                .filter(|_| self.busy_since.is_some_and(|since| now - since >= PATIENCE)),
            source_error: self.source_error.clone(),
            last_tick: self.scheduler.last_tick(),
            scores,
            aided: game.is_aided(),
            puzzle: self.answers.as_ref().map(|answers| answers.puzzle.clone()),
            ladder: self.ladder.ladder().cloned(),
            inspection: self.inspection.as_ref().map(|(_, inspection)| Arc::clone(inspection)),
        }
    }
}
