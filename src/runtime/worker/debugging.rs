//! The worker's side of the debugger's panel.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::runtime::debug::{Inspection, Inspector, Scope};
use crate::runtime::{Problem, Session, Status};

/// A running machine's numbers are a blur at any rate, so they are refreshed less often.
const BETWEEN_INSPECTIONS: Duration = Duration::from_millis(60);

/// What the panel asks for. Unlike the slash commands, these print nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    /// Opens the debugger, or moves what it shows.
    Show(Scope),
    Close,
    Step,
    Back,
    LastWrite(u64),
    ToggleBreakpoint(u64),
    ToggleWatch(u64),
    /// The machines stand in a ring, with "whichever runs" between the last and the first.
    OtherMachine {
        forward: bool,
    },
}

#[derive(Default)]
pub(super) struct Debugging {
    inspector: Option<Inspector>,
    latest: Option<(Instant, Arc<Inspection>)>,
}

impl Debugging {
    pub(super) fn obey(&mut self, request: Request, session: &mut Session) -> Result<(), Problem> {
        self.latest = None;
        let probe = &mut session.tap.probe;
        match request {
            Request::Show(scope) => self.inspector.get_or_insert_default().scope = scope,
            Request::Close => {
                self.inspector = None;
                session.stop_tracing();
            }
            Request::Step => session.step(1)?,
            Request::Back => session.step_back(1)?,
            Request::LastWrite(address) => session.run_back_to_write(address)?,
            Request::ToggleBreakpoint(at) => {
                _ = probe.breakpoints.remove(&at) || probe.breakpoints.insert(at)
            }
            Request::ToggleWatch(at) => _ = probe.watches.remove(&at) || probe.watches.insert(at),
            Request::OtherMachine { forward } => {
                let count = session.game.world.rack.machines().len();
                let chosen = session.tap.machine.map_or(count, |chosen| chosen.min(count));
                let next = (chosen + if forward { 1 } else { count }) % (count + 1);
                session.choose_machine(Some(next).filter(|&next| next < count))?;
            }
        }
        Ok(())
    }

    /// Brings [`Self::inspection`] up to date, if the debugger is open.
    pub(super) fn refresh(
        &mut self,
        session: &mut Session,
        rewinding: bool,
    ) -> Result<(), Problem> {
        let Some(inspector) = &mut self.inspector else { return Ok(()) };
        let is_recent =
            self.latest.as_ref().is_some_and(|(at, _)| at.elapsed() < BETWEEN_INSPECTIONS);
        if is_recent && session.status() == Status::Running {
            return Ok(());
        }
        let traced = if rewinding { Ok(()) } else { session.keep_tracing() };
        self.latest = Some((Instant::now(), Arc::new(inspector.inspect(session))));
        traced
    }

    pub(super) fn inspection(&self) -> Option<Arc<Inspection>> {
        self.latest.as_ref().map(|(_, inspection)| Arc::clone(inspection))
    }
}
