use std::sync::LazyLock;

use super::Arcade;
use super::cartridge::{CANYON_TANK, Cartridge, Obstacle};
use super::forecast::{FlightEnd, Forecast};
use super::genre::Genre;
use super::screen::Screen;
use crate::device::Input;
use crate::device::grid::Cell;
use crate::device::modulus::Modulus;
use crate::program::Program;
use crate::runtime::Save;
use crate::scene::golden::played;
use crate::vm::{Machine, Stop};

/// Bricks made as hard as day 13: one ball, and a paddle of one tile.
pub(crate) static NARROW: LazyLock<Program> =
    LazyLock::new(|| bricks_with(&[("REACH = 2", "REACH = 0"), ("LIVES = 3", "LIVES = 1")]));

fn bricks_with(changes: &[(&str, &str)]) -> Program {
    let mut source = include_str!("../../../programs/bricks.ints").to_owned();
    for (old, new) in changes {
        assert!(source.contains(old), "{old}");
        source = source.replace(old, new);
    }
    let file = tempfile::Builder::new().suffix(".ints").tempfile().unwrap();
    std::fs::write(&file, source).unwrap();
    Program::open(&file, None).unwrap()
}

/// A game run without `Arcade`, to check forecasts against.
#[derive(Clone)]
struct BareGame {
    screen: Screen,
    machine: Machine,
    ball_before: Option<Cell>,
}

impl BareGame {
    fn new(program: &Program) -> Self {
        let mut game =
            Self { screen: Screen::default(), machine: program.machine(), ball_before: None };
        game.run();
        game
    }

    fn run(&mut self) {
        while let Stop::Output(value) = self.machine.run(u64::MAX) {
            self.screen.write(value, Modulus::None).unwrap();
        }
    }

    fn paddle(&self) -> Cell {
        self.screen.paddle().unwrap().middle()
    }

    fn ball(&self) -> Cell {
        self.screen.ball.unwrap()
    }

    fn step_toward(&mut self, column: i64) {
        self.ball_before = self.screen.ball;
        self.machine.push_input((column - self.paddle().x).signum().into());
        self.run();
    }

    fn forecast(&self) -> Option<Forecast> {
        Forecast::new(&self.screen, self.ball_before, &self.machine)
    }

    fn is_saved_at(&self, column: i64) -> bool {
        let mut game = self.clone();
        while game.ball().y < game.paddle().y - 1 {
            game.step_toward(column);
        }
        game.step_toward(column);
        game.ball().y < game.paddle().y
    }
}

#[test]
fn the_marker_saves_the_ball_whenever_any_column_can() {
    let bricks = crate::program::bundled::find("bricks").unwrap().load().unwrap();
    let (mut last_moments, mut misses) = (0, 0);
    for program in [&*NARROW, &bricks] {
        let mut good = BareGame::new(program);
        for tick in 0..200 {
            good.step_toward(good.ball().x);
            let mut idle = good.clone();
            // This copy steers to one side until the ball is lost.
            while tick % 40 == 20 && idle.ball().y < idle.paddle().y {
                let paddle = idle.paddle().x;
                let forecast = idle.forecast().unwrap();
                if let Some(marker) = forecast.marker(paddle) {
                    assert!(idle.is_saved_at(marker), "{forecast:?}");
                    last_moments += u32::from(forecast.spare_ticks(paddle) == Some(0));
                } else {
                    assert_eq!(forecast.end, FlightEnd::Miss);
                    let landing = forecast.path.back().unwrap().x;
                    assert!(!(landing - 4..=landing + 4).any(|column| idle.is_saved_at(column)));
                    misses += 1;
                    break;
                }
                idle.step_toward(if good.ball().x < 20 { 40 } else { 0 });
            }
        }
    }
    assert!(last_moments > 0 && misses > 0, "{last_moments} {misses}");
}

#[test]
fn the_marker_stays_until_the_ball_has_left_the_paddle() {
    let mut game = BareGame::new(&NARROW);
    assert_eq!(game.forecast(), None, "a ball that waits to be served has no flight yet");
    for _ in 0..20 {
        game.step_toward(game.ball().x);
    }
    let Forecast { path, .. } = game.forecast().unwrap();
    let landing = *path.back().unwrap();
    for &ball in &path {
        assert_eq!(game.ball(), ball);
        assert_eq!(game.forecast().unwrap().marker(game.paddle().x), Some(landing.x));
        game.step_toward(ball.x);
    }
    assert_eq!(game.ball().y, landing.y - 1);
}

fn arcade_after(name: &str, autopilot: bool, lines: &[&str], ticks: u64) -> Arcade {
    Arcade::of(&played(name, autopilot, lines, ticks).view_of_device()).unwrap().clone()
}

/// Saves and scores are keyed by a program's contents.
#[test]
fn the_bundled_games_have_the_checksums_of_version_1() {
    for (name, checksum) in [("bricks", 0xa0dd_26e7_u32), ("canyon", 0x5057_a298)] {
        let program = crate::program::bundled::find(name).unwrap().load().unwrap();
        assert_eq!(crc32fast::hash(&program.to_bytes()), checksum, "{name}");
    }
}

#[test]
fn the_bundled_games_are_recognised_with_their_lives_and_fuel() {
    let bricks = arcade_after("bricks", false, &[], 1);
    assert_eq!((bricks.cartridge(), bricks.lives_or_fuel()), (Cartridge::Bricks, 3));
    let canyon = arcade_after("canyon", false, &[], 1);
    assert!(matches!(canyon.cartridge(), Cartridge::Canyon(_)));
    assert_eq!(canyon.lives_or_fuel(), CANYON_TANK);
}

#[test]
fn canyon_knows_what_the_ship_ran_into() {
    let latest = |game: Arcade| match game.cartridge() {
        Cartridge::Canyon(damage) => damage.latest.map(|(obstacle, _)| obstacle),
        other => panic!("{other:?}"),
    };
    let flown =
        |position: &str, ticks| arcade_after("canyon", false, &[&position.repeat(ticks)], 999);
    assert_eq!(latest(flown("-1 ", 14)), Some(Obstacle::Wall));

    let mut session = crate::testing::bundled("canyon");
    session.offer(Input::Joystick(0));
    let (mut fuel, mut rocks) = (CANYON_TANK, 0);
    while !session.status().has_ended() {
        session.run(1, u64::MAX);
        let game = Arcade::of(session.device()).unwrap();
        let Cartridge::Canyon(damage) = game.cartridge() else { panic!("this is not Canyon") };
        let is_hit = damage.latest == Some((Obstacle::Rock, game.ticks));
        // A rock costs five notches, and nothing else costs more than one.
        assert!(game.over || is_hit == (game.lives_or_fuel() + 5 <= fuel), "tick {}", game.ticks);
        (fuel, rocks) = (game.lives_or_fuel(), rocks + u32::from(is_hit));
    }
    assert!(rocks > 0);
}

#[test]
fn a_save_from_the_first_release_has_its_game_recognised_before_it_runs() {
    let save = Save::decode(include_bytes!("../../../tests/saves/v1-arcade.sav")).unwrap();
    assert_eq!(Arcade::of(save.device()).unwrap().cartridge(), Cartridge::Bricks);
}

#[test]
fn a_program_is_a_brick_game_only_if_its_ball_bounces_and_it_has_blocks() {
    let bundled = |name| crate::program::bundled::find(name).unwrap().load().unwrap();
    let tennis = bricks_with(&[("plot x, y, #BLOCK", "")]);
    let programs = [NARROW.clone(), bundled("bricks"), bundled("canyon"), tennis, bundled("hello")];
    assert_eq!(
        programs.map(|program| Genre::of(&program.machine())),
        [
            Genre::BricksWithOneBall,
            Genre::BricksWithLives,
            Genre::Other,
            Genre::Other,
            Genre::Other
        ]
    );
}
