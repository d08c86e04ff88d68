//! Compares the player's own answer with the puzzle's, and does not give that away.

use std::cmp::Ordering;

use crate::program::Program;
use crate::runtime::game::{Solver, Work, day_of};
use crate::runtime::job::{Effect, Job, JobContext};
use crate::runtime::message::{Message, Problem};
use crate::vm::Int;

pub(in crate::runtime) struct AnswerCheck {
    solver: Solver,
    /// Counted from 0.
    part: usize,
    guess: String,
}

impl AnswerCheck {
    pub(in crate::runtime) fn new(
        program: &Program,
        part: usize,
        guess: &str,
    ) -> Result<Self, String> {
        let day = day_of(program).ok_or("this program is no puzzle input, so it has no answers")?;
        if part >= day.goals.len() {
            return Err(format!("day {} has no part {}", day.number, part + 1));
        }
        Ok(Self { solver: Solver::new(day, program), part, guess: guess.to_owned() })
    }
}

impl Job for AnswerCheck {
    fn label(&self) -> &'static str {
        "Checking"
    }

    fn advance(&mut self, context: JobContext) -> Result<Work<Effect>, Problem> {
        let Some(mut answers) = self.solver.advance() else { return Ok(Work::Unfinished(0.0)) };
        let number = self.part + 1;
        let answer = answers[self.part].take();
        let answer = answer.ok_or(format!("the autopilot found no answer to part {number}"))?;
        let verdict = verdict(&self.guess, &answer);
        if verdict != Ok(None) {
            context.outbox.push(Message::Suggestion(format!("/answer {number} ")));
        }
        Ok(Work::Done(match verdict {
            Ok(None) => Effect::RightAnswer(self.part, answer),
            Ok(Some(verdict)) => Effect::notice(format!("That is {verdict} for part {number}.")),
            Err(()) => return Err(format!("the answer to part {number} is a whole number").into()),
        }))
    }
}

/// What is wrong with the guess, if anything. It fails if the answer is a number and the guess is not.
fn verdict(guess: &str, answer: &str) -> Result<Option<&'static str>, ()> {
    let guess = guess.replace([' ', ',', '_'], "");
    let Ok(answer) = answer.parse::<Int>() else {
        return Ok((!guess.eq_ignore_ascii_case(answer)).then_some("wrong"));
    };
    Ok(match guess.parse::<Int>().map_err(drop)?.cmp(&answer) {
        Ordering::Less => Some("too low"),
        Ordering::Equal => None,
        Ordering::Greater => Some("too high"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_compared_by_value_and_letters_in_any_case() {
        for (guess, answer, expected) in [
            ("1,200", "1200", Ok(None)),
            ("999", "1200", Ok(Some("too low"))),
            ("100000000000000000000", "1200", Ok(Some("too high"))),
            ("12OO", "1200", Err(())),
            ("hello", "HELLO", Ok(None)),
            ("7", "HELLO", Ok(Some("wrong"))),
        ] {
            assert_eq!(verdict(guess, answer), expected, "{guess}");
        }
    }
}
