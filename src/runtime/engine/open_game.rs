//! A session in the window: it watches the source files, stores the pace and makes views.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::source_watch::SourceWatch;
use super::view::{Update, View};
use crate::device::Pacing;
use crate::runtime::debug::Inspection;
use crate::runtime::progress::Progress;
use crate::runtime::session::{Scheduler, Session, Status};
use crate::runtime::storage::records::Settings;
use crate::runtime::time::{Time, Wake};
use crate::runtime::transport::Activity;

const BETWEEN_VIEWS: Duration = Duration::from_millis(8);
/// A running machine's numbers cannot be read anyway, so they are refreshed less often.
const BETWEEN_INSPECTIONS: Duration = Duration::from_millis(60);
/// A quicker job shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(150);

pub(super) struct OpenGame {
    pub(super) session: Session,
    source: Option<SourceWatch>,
    source_error: Option<String>,
    pub(super) panic: Option<String>,
    inspection: Option<(Time, Arc<Inspection>)>,
    busy_since: Option<Time>,
    pub(super) is_view_stale: bool,
    next_view: Time,
}

impl OpenGame {
    pub(super) fn new(mut session: Session, target: &Path) -> Self {
        // The window reports settings that cannot be read.
        let settings: Settings = session.store().read().unwrap_or_default();
        (session.transport.pacing, session.transport.hides_marker) =
            (settings.pacing, settings.hides_marker());
        let source =
            SourceWatch::new(&session.store().files, target, session.game().program().sources());
        let (source_error, panic, inspection, busy_since, next_view) = Default::default();
        Self {
            session,
            source,
            source_error,
            panic,
            inspection,
            busy_since,
            is_view_stale: true,
            next_view,
        }
    }

    /// `received` is how many commands the engine has been sent.
    pub(super) fn advance(
        &mut self,
        scheduler: &mut Scheduler,
        now: Time,
        received: u64,
        updates: &mut Vec<Update>,
    ) -> Wake {
        let visible_state = |session: &Session| {
            (
                session.game().changes(),
                session.activity(),
                session.due_line().is_some(),
                session.wait_reason(),
                session.bot_view().map(|(_, changes)| changes),
            )
        };
        let before @ (_, activity, had_line, ..) = visible_state(&self.session);
        let (had_commands, difficulty) = (scheduler.has_commands(), self.difficulty());
        self.watch_source(now);
        let mut wake = scheduler.advance(&mut self.session, now);
        if self.difficulty() != difficulty {
            self.store_difficulty();
        }
        self.inspection.take_if(|_| had_commands);
        self.is_view_stale |= self.session.update_progress()
            || had_commands
            || had_line
            || activity == Activity::Busy
            || before != visible_state(&self.session);
        self.busy_since = self.session.job_progress().map(|_| self.busy_since.unwrap_or(now));

        self.session.outbox.take_printed();
        updates.extend(self.session.outbox.take_messages().into_iter().map(Update::Message));
        if self.is_view_stale && now >= self.next_view && self.inspect(now) {
            // A view that reuses an inspection must be followed by one with a new inspection.
            self.is_view_stale = self.inspection.as_ref().is_some_and(|&(made, _)| made < now);
            self.next_view = now + BETWEEN_VIEWS;
            let is_caught_up = !scheduler.has_commands() && !self.is_busy();
            updates
                .push(Update::View(self.view(now, if is_caught_up { received } else { 0 }).into()));
            updates.extend(self.session.outbox.device.cues.drain(..).map(Update::Cue));
        }
        if self.is_busy() || self.session.progress.as_ref().is_some_and(Progress::is_solving) {
            wake = Wake::Now;
        } else if self.is_view_stale {
            wake = wake.min(Wake::At(self.next_view));
        }
        wake.min(self.source.as_ref().map_or(Wake::OnCommand, SourceWatch::wake))
    }

    pub(super) fn is_busy(&self) -> bool {
        self.session.activity() == Activity::Busy
    }

    fn difficulty(&self) -> (Pacing, bool) {
        (self.session.transport.pacing, self.session.transport.hides_marker)
    }

    fn store_difficulty(&mut self) {
        let (pacing, hides_marker) = self.difficulty();
        self.session.store().update_in_background(move |settings: &mut Settings| {
            settings.pacing = pacing;
            settings.set_hides_marker(hides_marker);
        });
    }

    fn watch_source(&mut self, now: Time) {
        if !self.is_busy()
            && let Some(build) = self.source.as_mut().and_then(|watch| watch.poll(now))
        {
            self.source_error = build.map(|program| self.session.reload(&program)).err();
            self.is_view_stale = true;
        }
    }

    /// Returns whether the view can be made now, or must wait for a job that this has started.
    fn inspect(&mut self, now: Time) -> bool {
        let is_recent =
            self.inspection.as_ref().is_some_and(|(made, _)| now - *made < BETWEEN_INSPECTIONS);
        if is_recent && self.session.status() == Status::Running {
            return true;
        } else if !matches!(self.session.activity(), Activity::Busy | Activity::Rewinding)
            && self.session.rebuild_panel()
        {
            return false;
        }
        self.inspection = self.session.inspect().map(|inspection| (now, Arc::new(inspection)));
        true
    }

    pub(super) fn view(&self, now: Time, commands_handled: u64) -> View {
        let (session, game) = (&self.session, self.session.game());
        let (world, transport, progress) =
            (game.world(), &session.transport, session.progress.as_ref());
        View {
            program: game.program().clone(),
            device: session.coached_view(),
            doubt: game.doubt,
            truncation: session.truncation(),
            is_undecided: game.is_undecided(),
            status: session.status(),
            panic: self.panic.clone(),
            paused: transport.is_paused(),
            autopilot: world.rack.autopilot,
            rewinding: transport.is_rewinding(),
            speed: transport.speed(world),
            pacing: session.pacing(),
            span: game.span(),
            marks: game.marks(),
            steps: world.steps(),
            ticks: world.ticks(),
            commands_handled,
            held: session.activity() == Activity::Held,
            progress: session
                .job_progress()
                .filter(|_| self.busy_since.is_some_and(|since| now - since >= PROGRESS_DELAY)),
            source_error: self.source_error.clone(),
            last_tick: transport.last_tick,
            scores: progress.map_or(Vec::new(), |progress| progress.scores().to_vec()),
            aided: game.is_aided(),
            is_by_bot: game.is_by_bot(),
            bot: session.bot_view().map(|(view, _)| view.clone()),
            autosave: session.autosave_checksum(),
            puzzle: progress.and_then(|progress| progress.puzzle.clone()),
            levels: progress.and_then(|progress| progress.levels.clone()),
            inspection: self.inspection.as_ref().map(|(_, inspection)| Arc::clone(inspection)),
        }
    }
}
