//! Who wins, and how soon.

use std::time::Duration;

use super::simulated_player::{Played, SimulatedPlayer, Skill};
use crate::device::Pacing;
use crate::device::arcade::tests::NARROW;
use crate::program::{Program, bundled};

const SLOW: Skill = Skill::Looks { late_ms: 400, wrong_keys: 0.1, hurries: false };
const USUAL: Skill = Skill::Looks { late_ms: 250, wrong_keys: 0.05, hurries: false };
const RASH: Skill = Skill::Looks { late_ms: 250, wrong_keys: 0.05, hurries: true };
const EXPERT: Skill = Skill::Looks { late_ms: 150, wrong_keys: 0.0, hurries: true };

const LONGEST_WIN: Duration = Duration::from_secs(210);

/// The games of one player at one program.
struct Series(Vec<Played>);

impl Series {
    fn play(program: &Program, skill: Skill, games: u64) -> Self {
        let play = |seed| SimulatedPlayer::play(program, Pacing::default(), skill, seed);
        let series = Self((0..games).map(play).collect());
        println!(
            "{skill:?}: {} of {games} won, in a mean {:.0?}, and {} within 3:30; {} broke 100 \
             blocks; the longest game took {:.0?}",
            series.wins().count(),
            series.mean_win(),
            series.wins().filter(|&time| time < LONGEST_WIN).count(),
            series.count(|it| it.blocks_broken >= 100),
            series.longest(),
        );
        series
    }

    fn count(&self, is_counted: impl Fn(&Played) -> bool) -> u64 {
        self.0.iter().filter(|played| is_counted(played)).count() as u64
    }

    fn wins(&self) -> impl Iterator<Item = Duration> {
        self.0.iter().filter(|played| played.game.won()).map(|played| played.time)
    }

    fn percent_won(&self) -> usize {
        100 * self.wins().count() / self.0.len()
    }

    fn mostly_breaks_100_blocks(&self) -> bool {
        2 * self.count(|it| it.blocks_broken >= 100) > self.0.len() as u64
    }

    fn mean_win(&self) -> Duration {
        self.wins().sum::<Duration>() / (self.wins().count() as u32).max(1)
    }

    fn longest(&self) -> Duration {
        self.0.iter().map(|played| played.time).max().unwrap_or_default()
    }
}

fn load(name: &str) -> Program {
    bundled::find(name).unwrap().load().unwrap()
}

/// Returns the games of the slow and the usual player.
fn assert_skill_decides(program: &Program, games: u64) -> [Series; 2] {
    println!("{}", program.name());
    let [blind, random, slow, usual, rash, expert] =
        [Skill::Blind, Skill::Random, SLOW, USUAL, RASH, EXPERT]
            .map(|skill| Series::play(program, skill, games));
    for series in [blind, random] {
        assert!(series.percent_won() == 0 && series.longest() < Duration::from_secs(60));
    }
    assert!(usual.percent_won() >= 50 && usual.mean_win() < LONGEST_WIN);
    assert!(rash.percent_won() < usual.percent_won(), "hurrying must be a risk");
    assert!(expert.count(|it| !it.game.won()) <= games.div_ceil(10));
    assert!(expert.mean_win() <= usual.mean_win() * 4 / 5);
    [slow, usual]
}

fn assert_is_as_hard_as_day_13(program: &Program, games: u64) {
    let [slow, usual] = assert_skill_decides(program, games);
    assert!(slow.mostly_breaks_100_blocks() && slow.percent_won() <= 25);
    assert!(usual.percent_won() <= 80);
}

/// `INTCADE_GAMES` lists other programs to play, separated as in `PATH`.
#[test]
fn skill_decides_a_game_with_the_balls_of_the_cabinet() {
    let Some(paths) = std::env::var_os("INTCADE_GAMES") else {
        return assert_is_as_hard_as_day_13(&NARROW, 8);
    };
    for path in std::env::split_paths(&paths) {
        assert_is_as_hard_as_day_13(&Program::open(path, None).unwrap(), 30);
    }
}

fn bundled_games() -> u64 {
    if std::env::var_os("INTCADE_GAMES").is_some() { 30 } else { 6 }
}

/// Bricks is easier, since it gives a life back for each wall.
#[test]
fn skill_decides_bricks() {
    let [slow, _] = assert_skill_decides(&load("bricks"), bundled_games());
    assert!(slow.mostly_breaks_100_blocks() && slow.percent_won() <= 40);
}

#[test]
fn skill_decides_canyon() {
    let [slow, _] = assert_skill_decides(&load("canyon"), bundled_games());
    assert_eq!(slow.percent_won(), 0);
}

#[test]
fn a_slow_player_wins_the_bundled_games_at_the_gentle_pace() {
    for name in ["bricks", "canyon"] {
        assert!(SimulatedPlayer::play(&load(name), Pacing::Gentle, SLOW, 0).game.won(), "{name}");
    }
}
