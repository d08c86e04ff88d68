//! Starts and ends traces and comparisons, and reports their results.

use std::path::{Path, PathBuf};

use crate::device::Medium;
use crate::runtime::game::{Game, Moment, RunState};
use crate::runtime::job::{Effect, Handled};
use crate::runtime::message::Message;
use crate::runtime::on_desktop::OnDesktop;
use crate::runtime::outbox::Outbox;
use crate::runtime::storage::{FileError, Files, printable_path};
use crate::runtime::trace::{Comparison, ComparisonEnd, Difference, Tracer};

const PERIPHERAL_PLAYS: &str = "The peripheral or its autopilot plays here, and may set cell 0 or start \
    the program again. For a plain run, use --device numbers and no --auto.";

#[derive(Default)]
pub(in crate::runtime) struct TraceControl {
    /// The log that a restart compares again.
    log: Option<PathBuf>,
    pub(in crate::runtime) difference: Option<Difference>,
}

impl TraceControl {
    pub(super) fn trace(&self, tracer: &mut Tracer, files: &Files, path: Option<&Path>) -> Handled {
        OnDesktop::require()?;
        let Some(path) = path else {
            let name =
                tracer.end_file().ok_or("no trace is being written: /trace FILE starts one")?;
            return Ok(Effect::notice(format!("Wrote {name}.")));
        };
        if self.log.as_ref().is_some_and(|log| files.is_same_file(path, log)) {
            return Err(FileError::writing(path, "it is the log that is compared").into());
        }
        tracer.end_file();
        tracer.start_file(printable_path(path), files.create_trace(path)?);
        Ok(Effect::notice(format!("Tracing to {}.", printable_path(path))))
    }

    pub(super) fn compare(
        &mut self,
        tracer: &mut Tracer,
        game: &Game,
        files: &Files,
        path: PathBuf,
    ) -> Handled {
        let desktop = OnDesktop::require()?;
        let (name, log) = (printable_path(&path), files.open_text(&path)?);
        tracer.comparison = Some(Comparison::new(name, game.program().kind(), log, desktop));
        (self.log, self.difference) = (Some(path), None);
        Ok(Effect::Nothing)
    }

    /// The log no longer fits a game that goes to another moment, unless that is its start.
    pub(in crate::runtime) fn restart_or_end_comparison(
        &mut self,
        tracer: &mut Tracer,
        game: &Game,
        files: &Files,
        restarts: bool,
    ) -> Handled {
        match (tracer.comparison.take(), self.log.clone()) {
            (_, Some(log)) if restarts => self.compare(tracer, game, files, log),
            (Some(it), _) => Ok(Effect::notice(it.agreement("A restart compares it again."))),
            (None, _) => Ok(Effect::Nothing),
        }
    }

    /// Reports what the last slice has found. After a difference, the effect goes to the suspect.
    pub(in crate::runtime) fn update(
        &mut self,
        tracer: &mut Tracer,
        game: &Game,
        outbox: &mut Outbox,
    ) -> Effect {
        let world = game.world();
        match world.state {
            _ if game.has_future() || world.rack.machines().len() > 1 => {}
            RunState::Waiting => {
                // A peripheral may wait after a halt, to run a fresh copy.
                if world.rack.machine().is_at_input() {
                    tracer.compare_at_rest(Some(world.rack.machine()), world.now.steps);
                }
            }
            RunState::Halted | RunState::Fault(_) => tracer.compare_at_rest(None, world.now.steps),
            RunState::Running | RunState::Finished | RunState::Broken(_) => {}
        }
        if let Some(error) = tracer.take_write_error() {
            outbox.push(Message::Failure(error));
        }
        match tracer.comparison_end.take() {
            None => {}
            Some(ComparisonEnd::Agrees(how_far)) => outbox.notice(how_far),
            Some(ComparisonEnd::Unreadable(why)) => outbox.push(Message::Failure(why)),
            Some(ComparisonEnd::Differs(difference)) => {
                let mut text = difference.to_string();
                if world.device.kind().profile().medium == Medium::Picture || world.rack.autopilot {
                    text = format!("{text}\n{PERIPHERAL_PLAYS}");
                }
                let suspect = Moment::at_step(self.difference.insert(*difference).step);
                return Effect::seek(game, suspect, Effect::Difference(text));
            }
        }
        Effect::Nothing
    }

    /// Called when the session ends.
    pub(in crate::runtime) fn finish(tracer: &mut Tracer, outbox: &mut Outbox) {
        tracer.end_file();
        if let Some(error) = tracer.take_write_error() {
            outbox.push(Message::Failure(error));
        }
        if let Some(comparison) = tracer.comparison.take() {
            outbox.notice(comparison.agreement("The run ended there, before the log was used up."));
        }
    }
}
