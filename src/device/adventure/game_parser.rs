//! Finds out by trial which words a game's own parser knows.

use std::cell::Cell;

use super::trial_turn::TrialTurn;
use crate::device::trial::trial_copy;
use crate::vm::Machine;

/// No game knows this word, so the reply to it is a refusal.
pub(super) const NONSENSE: &str = "qzx";
/// Enough for some hundred commands of a real game, and a few hundredths of a second.
const MAX_WORK: u64 = 10_000_000;

/// Once [`MAX_WORK`] is spent, the game seems to know no more words.
pub(super) struct GameParser<'a> {
    machine: &'a Machine,
    work: Cell<u64>,
}

impl<'a> GameParser<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        Self { machine, work: Cell::new(0) }
    }

    pub(super) fn turn(&self, command: &str) -> Option<TrialTurn> {
        self.work.update(|work| work + self.machine.footprint() as u64 / 8);
        self.turn_on(trial_copy(self.machine), command)
    }

    fn turn_on(&self, copy: Machine, command: &str) -> Option<TrialTurn> {
        let turn = (self.work.get() < MAX_WORK).then(|| TrialTurn::uncounted(copy, command))?;
        self.work.update(|work| work + turn.trial.work);
        Some(turn)
    }

    pub(super) fn knows_verb(&self, verb: &str) -> bool {
        self.knows(|word| format!("{word} {NONSENSE}"), verb)
    }

    /// A game may have objects that it does not list.
    pub(super) fn knows_object(&self, verb: &str, object: &str) -> bool {
        self.knows(|word| format!("{verb} {word}"), object)
    }

    /// Those of `objects` that the game knows.
    pub(super) fn known_objects(&self, verb: &str, mut objects: Vec<String>) -> Vec<String> {
        let refusal = self.answer(&format!("{verb} {NONSENSE}"));
        // A fresh copy costs more than a turn, so one is played on for as long as it only refuses.
        let mut spare = None;
        objects.retain(|object| {
            let command = format!("{verb} {object}");
            let turn = match spare.take() {
                Some(copy) => self.turn_on(copy, &command),
                None => self.turn(&command),
            };
            let Some(TrialTurn { trial, .. }) = turn else { return false };
            if !differs(Some(trial.text()), refusal.as_deref(), object) {
                spare = Some(trial.machine);
                return false;
            }
            differs(self.answer(&command), refusal.as_deref(), object)
        });
        objects
    }

    /// Whether the game knows a command as it stands.
    pub(super) fn understands(&self, command: &str) -> bool {
        match command.split_once(' ') {
            Some((verb, object)) => self.knows_object(verb, object),
            None => self.knows(str::to_owned, command),
        }
    }

    /// Whether the game knows a whole line, and minds both its punctuation and what follows `start`.
    pub(super) fn reads_past(&self, start: &str, line: &str) -> bool {
        let (answer, unpunctuated) = (self.answer(line), line.replace(['.', ';', ','], " "));
        self.understands(line)
            && [start, &unpunctuated].iter().all(|other| self.answer(other) != answer)
    }

    fn knows(&self, command_with: impl Fn(&str) -> String, word: &str) -> bool {
        let refusal = self.answer(&command_with(NONSENSE));
        differs(self.answer(&command_with(word)), refusal.as_deref(), word)
    }

    fn answer(&self, command: &str) -> Option<String> {
        self.turn(command).map(|turn| turn.trial.text())
    }
}

/// A refusal may quote the word, so the two are compared with nonsense in its place too.
fn differs(answer: Option<String>, refusal: Option<&str>, word: &str) -> bool {
    let Some((answer, refusal)) = answer.zip(refusal) else { return false };
    answer != refusal
        && answer != refusal.replace(NONSENSE, word)
        && answer != refusal.replacen(NONSENSE, word, 1)
}
