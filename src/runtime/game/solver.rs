//! Runs a puzzle input on autopilot, with no display, to get its answers.

use super::autopilot_run::AutopilotRun;
use super::world::RunState;
use crate::device::puzzle::{Answers, Day};
use crate::device::{Options, Trial};
use crate::program::{Program, editions, truncation};
use crate::vm::Machine;

pub(crate) struct Solver {
    day: &'static Day,
    boot: Machine,
    /// The settings of the runs that have not begun.
    runs: Vec<Options>,
    run: Option<AutopilotRun>,
    answers: Answers,
}

impl Solver {
    pub(crate) fn new(day: &'static Day, program: &Program) -> Self {
        Self { day, boot: program.machine(), runs: day.runs(), run: None, answers: [None, None] }
    }

    /// Does about a millisecond of work, and gives what it has found once there is no more to do.
    pub(crate) fn advance(&mut self) -> Option<Answers> {
        let Some(run) = self.run.take().or_else(|| self.begin_run()) else {
            return Some(self.answers.clone());
        };
        let world = self.run.insert(run).advance()?;
        let found = self.day.answers(&world.device, world.state == RunState::Halted);
        self.run = None;
        for (answer, found) in self.answers.iter_mut().zip(found) {
            *answer = found.or(answer.take());
        }
        None
    }

    pub(crate) fn finish(mut self) -> Answers {
        loop {
            if let Some(answers) = self.advance() {
                return answers;
            }
        }
    }

    fn begin_run(&mut self) -> Option<AutopilotRun> {
        Some(AutopilotRun::new(self.boot.clone(), self.day.device.build(&self.runs.pop()?)))
    }
}

/// The error for a program that gives no answer to `part`, or with `None`, that matches no day.
pub(crate) fn why_no_answer(program: &Program, part: Option<(&Day, usize)>) -> String {
    let cause = match part {
        Some((day, part)) => {
            format!("this behaves like day {}, but gives no answer to part {part}", day.number)
        }
        None => "this program is no puzzle input: it behaves like none of the twelve Intcode days"
            .into(),
    };
    let trial = Trial::from_start(&program.machine());
    let cut_off =
        truncation::after_run(program, &trial.machine, trial.halts() && trial.outputs.is_empty());
    match (cut_off, program.note()) {
        (Some(cut_off), _) => format!("{cause}. {cut_off}"),
        (None, Some(note)) => format!("{cause}. The loader {note}."),
        (None, None) if part.is_some() => {
            format!("{cause}. The file may be cut off or changed: download it again.")
        }
        (None, None) => cause,
    }
}

/// Which day the program is, unless it is bundled or the player's source.
pub(crate) fn day_of(program: &Program) -> Option<&'static Day> {
    let is_bundled = editions::as_bundled(program).is_some();
    (!is_bundled && program.debug_info().is_none()).then(|| Day::of(&program.machine()))?
}
