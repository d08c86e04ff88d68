//! The player's high scores, answers and solved levels in one program.
//!
//! All three follow one rule. They are read when the program is opened, and each new result is shown
//! at once and merged into its file. A file that cannot be read is reported, and a write
//! that fails stays owed.

mod answer_check;
mod levels;
mod puzzle;

pub(super) use self::answer_check::AnswerCheck;
pub(crate) use self::levels::LevelProgress;
pub(crate) use self::puzzle::PuzzleProgress;
use super::game::{Game, RunState, Solver, day_of};
use super::outbox::Outbox;
use super::storage::records::{Answer, Record, StoredAnswers};
use super::storage::{Saves, Score, Scores, Solution, SolvedLevels, Store};
use crate::program::editions::identity;
use crate::program::{Levels, Program};

pub(super) struct Progress {
    store: Store,
    program: Program,
    identity: String,
    /// The scores and levels are those of bots, which are stored apart.
    is_for_bots: bool,
    scores: Scores,
    pub(super) puzzle: Option<PuzzleProgress>,
    pub(super) levels: Option<LevelProgress>,
    solver: Option<Solver>,
    /// The game's count of changes at the last update.
    seen: Option<u64>,
}

impl Progress {
    pub(super) fn new(program: &Program, store: &Store, outbox: &mut Outbox) -> Self {
        let day = day_of(program);
        Self {
            store: store.clone(),
            program: program.clone(),
            identity: identity(program),
            is_for_bots: false,
            scores: read(store, outbox),
            puzzle: day.map(|day| PuzzleProgress::of(day, program, &read(store, outbox))),
            levels: LevelProgress::of(program, || read(store, outbox)),
            solver: None,
            seen: None,
        }
    }

    pub(super) fn scores(&self) -> &[Score] {
        self.scores.programs.get(&self.key()).map_or(&[], Vec::as_slice)
    }

    /// The name under which the scores and levels are stored.
    fn key(&self) -> String {
        format!("{}{}", if self.is_for_bots { "bot:" } else { "" }, self.identity)
    }

    /// Changes to the records of whoever has played `game`.
    fn choose_records(&mut self, game: &Game) {
        if std::mem::replace(&mut self.is_for_bots, game.is_by_bot()) != game.is_by_bot() {
            let marks = self.store.read::<SolvedLevels>().unwrap_or_default().of(&self.key());
            self.levels.iter_mut().for_each(|levels| levels.marks = marks.clone());
        }
    }

    pub(super) fn is_solving(&self) -> bool {
        self.solver.is_some()
    }

    pub(super) fn ask_for_answer(&mut self, part: usize) {
        if let Some(puzzle) = &mut self.puzzle
            && part < puzzle.day.goals.len()
            && puzzle.answers[part].is_none()
        {
            puzzle.wanted[part] = true;
            self.solver.get_or_insert_with(|| Solver::new(puzzle.day, &self.program));
        }
    }

    /// Records the score of a game that has just ended.
    pub(super) fn add_score(&mut self, game: &Game) {
        self.choose_records(game);
        let Some(score) = Score::of(&game.world().device.situation(), is_aided(game)) else {
            return;
        };
        let began = game.world().began.clock;
        let score = Score { game: game.id.map(|id| id.wrapping_add(began)), ..score };
        let key = self.key();
        self.scores.add(&key, score);
        self.store.update_in_background(move |scores: &mut Scores| scores.add(&key, score));
        // Another window may have added scores too.
        if let Ok(scores) = self.store.read() {
            self.scores = scores;
        }
    }

    /// Records what the game has reached, and runs the solver for a slice. Returns whether the solver
    /// has finished.
    pub(super) fn update(&mut self, game: &Game, outbox: &mut Outbox) -> bool {
        if self.seen != Some(game.changes()) {
            let words = (self.program.words(), game.program().words());
            if !std::ptr::eq(words.0, words.1) {
                *self = Self::new(game.program(), &self.store, outbox);
            }
            self.seen = Some(game.changes());
            self.add_reached_answers(game, outbox);
            self.add_solved_level(game);
        }
        let Some(found) = self.solver.as_mut().and_then(Solver::advance) else { return false };
        self.solver = None;
        let wanted = self.puzzle.as_mut().map_or([false; 2], |it| std::mem::take(&mut it.wanted));
        for (part, text) in found.into_iter().enumerate().filter(|&(part, _)| wanted[part]) {
            match text {
                Some(text) => self.add_answer(part, Answer { text, reached: false }),
                None => {
                    outbox.problem(format!("the autopilot found no answer to part {}", part + 1))
                }
            }
        }
        true
    }

    fn add_reached_answers(&mut self, game: &Game, outbox: &mut Outbox) {
        let Some(PuzzleProgress { day, answers: known, .. }) = self.puzzle.clone() else { return };
        let is_withheld = game.world().device.situation().withholds_answers;
        let reached = day.answers(&game.world().device, game.world().state == RunState::Halted);
        let mut edited = [false; 2];
        for (part, text) in reached.into_iter().enumerate().filter(|_| !is_withheld) {
            let answer = text.map(|text| Answer { text, reached: true });
            match answer.filter(|answer| known[part].as_ref() != Some(answer)) {
                // What an edited program gives need not be the puzzle's answer.
                Some(_) if game.is_edited() => edited[part] = true,
                Some(answer) => {
                    outbox.notice(format!("Part {} is {}.", part + 1, answer.text));
                    self.add_answer(part, answer);
                }
                None => {}
            }
        }
        self.puzzle.iter_mut().for_each(|puzzle| puzzle.edited = edited);
    }

    pub(super) fn add_answer(&mut self, part: usize, answer: Answer) {
        if let Some(puzzle) = &mut self.puzzle {
            answer.clone().merge_into(&mut puzzle.answers[part]);
        }
        let identity = self.identity.clone();
        self.store.update_in_background(move |answers: &mut StoredAnswers| {
            let kept = answers.programs.entry(identity.clone()).or_default();
            answer.clone().merge_into(&mut kept[part]);
        });
    }

    /// A person's best solution of a level is also kept as a save.
    fn add_solved_level(&mut self, game: &Game) {
        self.choose_records(game);
        let key = self.key();
        let Some(levels) = &mut self.levels else { return };
        // An edition from before there were levels is the first of them.
        let Some(level) = Levels::of(&self.program).map_or(Some(1), |_| game.level()) else {
            return;
        };
        levels.level = level;
        let cost = game.world().device.situation().cost;
        let Some(mark) = cost.map(|cost| Solution { aided: is_aided(game), cost }) else { return };
        if levels.marks.get(&level).is_some_and(|best| *best <= mark) {
            return;
        }
        levels.marks.insert(level, mark);
        let stored = self.store.read::<SolvedLevels>().unwrap_or_default().of(&key);
        self.store.update_in_background(move |it: &mut SolvedLevels| it.add(&key, level, mark));
        // Another window may have done better meanwhile.
        if !self.is_for_bots && stored.get(&level).is_none_or(|best| mark <= *best) {
            let (saves, save) = (Saves::of(&self.store, &self.program), game.to_save());
            let name = LevelProgress::name_of_best(level);
            self.store.files.in_background(move || saves.write_or_owe(&name, &save, save.encode()));
        }
    }
}

/// Among bots, the bot itself is no aid.
fn is_aided(game: &Game) -> bool {
    if game.is_by_bot() { !game.setup().patches.is_empty() } else { game.is_aided() }
}

fn read<T: Record>(store: &Store, outbox: &mut Outbox) -> T {
    store.read().map_err(|error| outbox.problem(error)).unwrap_or_default()
}
