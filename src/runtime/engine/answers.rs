//! The answers of the open puzzle: noted as the game reaches them, or worked out when asked for.

use crate::device::puzzle::Day;
use crate::program::Program;
use crate::program::editions::{as_bundled, identity};
use crate::runtime::game::{Solver, State};
use crate::runtime::message::Problem;
use crate::runtime::session::Session;
use crate::runtime::storage::records::{Answer, Answers};

/// What the panel shows of a puzzle.
#[derive(Clone, Debug)]
pub(crate) struct Puzzle {
    pub(crate) day: &'static Day,
    pub(crate) answers: [Option<Answer>; 2],
    /// The parts that have been asked for, and are being worked out.
    pub(crate) wanted: [bool; 2],
}

impl Puzzle {
    /// Which day the program is, unless it is bundled or the player's source.
    pub(crate) fn day_of(program: &Program) -> Option<&'static Day> {
        let is_bundled = as_bundled(program).is_some();
        (!is_bundled && program.debug_info().is_none()).then(|| Day::of(&program.machine()))?
    }

    pub(crate) fn of(day: &'static Day, program: &Program, kept: &Answers) -> Self {
        let answers = kept.programs.get(&identity(program)).cloned().unwrap_or_default();
        Self { day, answers, wanted: [false; 2] }
    }

    /// For each part, whether the player has reached it.
    pub(crate) fn stars(&self) -> impl Iterator<Item = bool> {
        let answers = self.answers.iter().take(self.day.goals.len());
        answers.map(|answer| answer.as_ref().is_some_and(|answer| answer.reached))
    }

    /// The first part that the player has not reached.
    pub(crate) fn present_part(&self) -> Option<usize> {
        self.stars().position(|is_reached| !is_reached)
    }
}

pub(super) struct AnswerSheet {
    pub(super) puzzle: Puzzle,
    program: Program,
    solver: Option<Solver>,
    /// The game's count of changes when it was last looked at.
    seen: Option<u64>,
}

impl AnswerSheet {
    pub(super) fn new(session: &mut Session) -> Option<Self> {
        let program = session.game().program().clone();
        let day = Puzzle::day_of(&program)?;
        let kept = session.store().read::<Answers>().unwrap_or_else(|error| {
            session.post.problem(error.into());
            Answers::default()
        });
        let puzzle = Puzzle::of(day, &program, &kept);
        Some(Self { puzzle, program, solver: None, seen: None })
    }

    pub(super) fn ask_for(&mut self, part: usize) {
        if part < self.puzzle.day.goals.len() && self.puzzle.answers[part].is_none() {
            self.puzzle.wanted[part] = true;
            self.solver.get_or_insert_with(|| Solver::new(self.puzzle.day, &self.program));
        }
    }

    pub(super) fn is_working(&self) -> bool {
        self.solver.is_some()
    }

    /// Does a bounded piece of work, and returns whether the puzzle looks different for it.
    pub(super) fn advance(&mut self, session: &mut Session) -> bool {
        let has_reached = self.note_reached(session);
        let Some(found) = self.solver.as_mut().and_then(Solver::advance) else {
            return has_reached;
        };
        self.solver = None;
        for (part, found) in found.into_iter().enumerate() {
            if !std::mem::take(&mut self.puzzle.wanted[part]) {
                continue;
            }
            match found {
                Some(text) => self.enter(part, Answer { text, reached: false }, session),
                None => session.post.problem(Problem::from(format!(
                    "the autopilot found no answer to part {}",
                    part + 1
                ))),
            }
        }
        true
    }

    fn note_reached(&mut self, session: &mut Session) -> bool {
        let (game, mut has_reached) = (session.game(), false);
        if self.seen.replace(game.changes()) == Some(game.changes()) {
            return false;
        }
        let held =
            self.puzzle.day.answers(&game.world().device, game.world().state == State::Halted);
        for (part, text) in held.into_iter().enumerate() {
            let answer = text.map(|text| Answer { text, reached: true });
            let Some(answer) = answer.filter(|new| self.puzzle.answers[part].as_ref() != Some(new))
            else {
                continue;
            };
            // What a changed program gives need not be the puzzle's answer.
            if session.game().is_edited()
                || session.game().program().words() != self.program.words()
            {
                break;
            }
            session.post.notice(format!("Part {} is {}.", part + 1, answer.text));
            self.enter(part, answer, session);
            has_reached = true;
        }
        has_reached
    }

    fn enter(&mut self, part: usize, answer: Answer, session: &mut Session) {
        answer.clone().replace(&mut self.puzzle.answers[part]);
        let entered = session.store().update(|kept: &mut Answers| {
            answer.replace(&mut kept.programs.entry(identity(&self.program)).or_default()[part]);
        });
        if let Err(error) = entered {
            session.post.problem(error.into());
        }
    }
}
