//! Traces: one line for each instruction, written to a stream or compared with a user's log.

mod comparison;
mod log_reader;
mod trace_line;

use std::io::{self, BufWriter, Write};
use std::ops::Range;

pub(crate) use self::comparison::Difference;
pub(super) use self::comparison::{Comparison, ComparisonEnd};
use self::trace_line::TraceLine;
pub(super) use self::trace_line::is_trace;
use super::on_desktop::OnDesktop;
use crate::vm::{Machine, Stop};

/// What a line costs, counted in interpreted instructions.
pub(super) const LINE_WORK: u64 = 300;
const BUFFER_BYTES: usize = 64 << 10;

/// Sees each instruction of a run, while a trace is written or a log is compared.
#[derive(Default)]
pub(crate) struct Tracer {
    line: TraceLine,
    /// With its name, for messages.
    file: Option<(String, BufWriter<Box<dyn Write + Send>>)>,
    write_error: Option<String>,
    pub(super) comparison: Option<Comparison>,
    pub(super) comparison_end: Option<ComparisonEnd>,
    /// The machine whose halt or fault has the last line. A peripheral may run it again.
    stopped: Option<usize>,
}

/// Which of a world's machines runs, and the world's count of steps before it does.
#[derive(Clone, Copy)]
pub(super) struct StepOrigin {
    pub(super) machine: usize,
    pub(super) machine_count: usize,
    pub(super) step: u64,
}

impl Tracer {
    pub(super) fn is_on(&self) -> bool {
        OnDesktop::HERE.is_some() && (self.file.is_some() || self.comparison.is_some())
    }

    pub(super) fn start_file(&mut self, name: String, file: Box<dyn Write + Send>) {
        self.file = Some((name, BufWriter::with_capacity(BUFFER_BYTES, file)));
    }

    /// Returns the name of the file, if one was being written.
    pub(super) fn end_file(&mut self) -> Option<String> {
        self.flush();
        Some(self.file.take()?.0)
    }

    pub(super) fn flush(&mut self) {
        if let Some((_, file)) = &mut self.file
            && let Err(error) = file.flush()
        {
            self.fail(&error);
        }
    }

    pub(super) fn take_write_error(&mut self) -> Option<String> {
        self.write_error.take()
    }

    /// Called before a slice of at most one step.
    pub(super) fn before(&mut self, machine: &Machine, origin: StepOrigin) {
        self.line.begin(machine, (origin.machine_count > 1).then_some(origin.machine));
    }

    /// Called after that slice, which `ran` 0 or 1 steps. Returns whether the run must stop.
    pub(super) fn after(
        &mut self,
        machine: &Machine,
        stop: &Stop,
        ran: u64,
        at: StepOrigin,
    ) -> bool {
        if ran > 0 {
            self.stopped = None;
            self.line.end(machine, stop);
            self.emit(at.step..at.step + ran);
        }
        if matches!(stop, Stop::Halted | Stop::Fault(_))
            && self.stopped.replace(at.machine) != Some(at.machine)
        {
            self.before(machine, at);
            self.emit(at.step + ran..at.step + ran);
        }
        !matches!(self.comparison_end, None | Some(ComparisonEnd::Agrees(_)))
    }

    /// Compares the line of a read that has yet to get its input, or with `None`, the end of the run.
    pub(super) fn compare_at_rest(&mut self, waiting: Option<&Machine>, step: u64) {
        let Some(comparison) = &mut self.comparison else { return };
        let line = waiting.map(|machine| {
            self.line.begin(machine, None);
            &self.line
        });
        if !comparison.has_passed(step)
            && let Err(end) = comparison.peek(line, step)
        {
            (self.comparison, self.comparison_end) = (None, Some(end));
        }
    }

    fn emit(&mut self, steps: Range<u64>) {
        if let Some((_, file)) = &mut self.file
            && let Err(error) = file.write_all(self.line.text.as_bytes()).and(file.write_all(b"\n"))
        {
            self.fail(&error);
        }
        if let Some(comparison) = self.comparison.as_mut().filter(|it| !it.has_passed(steps.start))
            && let Err(end) = comparison.advance(&self.line, steps)
        {
            (self.comparison, self.comparison_end) = (None, Some(end));
        }
    }

    /// A closed pipe, as after `head`, only ends the trace.
    fn fail(&mut self, error: &io::Error) {
        let name = self.file.take().filter(|_| error.kind() != io::ErrorKind::BrokenPipe);
        self.write_error = name.map(|(name, _)| format!("cannot write {name}: {error}"));
    }
}
