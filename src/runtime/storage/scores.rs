//! The high scores of every program.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::records::Record;
use crate::device::{Pacing, Situation, Win};

const MAX_SCORES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Score {
    pub(crate) points: i64,
    pub(crate) aided: bool,
    /// Scores are ranked separately for each pacing.
    #[serde(default = "default_pacing")]
    pub(crate) pacing: Pacing,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) win: Option<Win>,
    /// Identifies the game, from its start or restart, so that it has one entry however often it ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) game: Option<u64>,
}

/// The pacing of the autopilot, and of old scores that have no `pacing` field.
fn default_pacing() -> Pacing {
    Pacing::Original
}

impl Score {
    /// `None` unless a game has ended with a score.
    pub(crate) fn of(situation: &Situation, aided: bool) -> Option<Self> {
        let pacing = situation.pacing.unwrap_or_else(default_pacing);
        Some(Self { points: situation.final_score?, aided, pacing, win: situation.win, game: None })
    }

    /// A better score compares lower. Wins come first.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        (self.win.is_none(), self.win.map(Win::rank), Reverse(self.points))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Scores {
    /// Best first, by the program's identity.
    pub(crate) programs: BTreeMap<String, Vec<Score>>,
}

impl Scores {
    /// Keeps the best few for each `pacing` and `aided`, so that aided scores cannot evict others.
    /// Of two endings of one game, an unaided one is kept before a better one.
    pub(crate) fn add(&mut self, program: &str, score: Score) {
        let table = self.programs.entry(program.to_owned()).or_default();
        let endings = table.extract_if(.., |it| it.game.is_some() && it.game == score.game);
        let kept = endings.chain([score]).min_by_key(|it| (it.aided, it.rank()));
        table.extend(kept);
        table.sort_by_key(|score| (score.aided, score.rank(), score.pacing));
        table.dedup_by_key(|score| Score { game: None, ..*score });
        let mut seen = BTreeMap::new();
        table.retain(|score| {
            let count = seen.entry((score.pacing, score.aided)).or_insert(0);
            *count += 1;
            *count <= MAX_SCORES
        });
    }
}

impl Record for Scores {
    const FILE: &str = "scores.json";
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOSS: Score =
        Score { points: 1, aided: false, pacing: Pacing::Sporting, win: None, game: None };

    fn win(seconds: u32, balls_lost: u32, is_without_marker: bool) -> Score {
        Score {
            win: Some(Win { seconds, balls_lost: Some(balls_lost), is_without_marker }),
            ..LOSS
        }
    }

    fn table(added: impl IntoIterator<Item = Score>) -> Vec<Score> {
        let mut scores = Scores::default();
        added.into_iter().for_each(|score| scores.add("game", score));
        scores.programs["game"].clone()
    }

    #[test]
    fn neither_aided_scores_nor_those_at_another_pace_push_a_score_out() {
        let aided = |points, pacing| Score { points, aided: true, pacing, ..LOSS };
        let many = (10..20).map(|points| aided(points, Pacing::Sporting));
        let table = table([LOSS, aided(2, Pacing::Gentle)].into_iter().chain(many));
        assert_eq!(Vec::from_iter(table.iter().map(|it| it.points)), [1, 19, 18, 17, 16, 15, 2]);
    }

    #[test]
    fn wins_rank_by_the_marker_and_then_by_time_and_balls_lost() {
        let high = Score { points: 99, ..LOSS };
        let ranked =
            [win(300, 4, true), win(170, 1, false), win(185, 0, false), win(160, 3, false), high];
        assert_eq!(table(ranked.into_iter().rev()), ranked);
    }

    #[test]
    fn a_game_that_ends_again_has_one_entry_and_aid_never_replaces_an_unaided_one() {
        let of_game = |score| Score { game: Some(7), ..score };
        let aided = |score| Score { aided: true, ..of_game(score) };
        let (won, other) = (win(200, 0, false), Score { points: 2, game: Some(8), ..LOSS });
        assert_eq!(
            table([of_game(LOSS), other, of_game(won), of_game(LOSS)]),
            [of_game(won), other]
        );
        assert_eq!(table([of_game(LOSS), aided(won)]), [of_game(LOSS)]);
        assert_eq!(table([aided(LOSS), aided(won)]), [aided(won)]);
    }
}
