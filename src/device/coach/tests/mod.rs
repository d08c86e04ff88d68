//! The cabinet as a person meets it, on a simulated clock.

mod bench;
mod player;

use std::time::Duration;

use crate::device::arcade::Arcade;
use crate::device::arcade::guide::Sign;
use crate::device::arcade::tests::NARROW;
use crate::device::grid::{Cell, Direction};
use crate::device::{Input, Pacing};
use crate::program::{Program, bundled};
use crate::runtime::{
    AidCommand, Command, FileCommand, HistoryCommand, Mark, Status, TransportCommand,
};
use bench::Bench;
use player::SimulatedPlayer;

const SECOND: Duration = Duration::from_secs(1);
const LONGEST_GAME: Duration = Duration::from_secs(8 * 60);

/// How long each game took that the simulated player won.
fn wins(program: &Program, pacing: Pacing, games: u64) -> Vec<Duration> {
    (0..games).filter_map(|seed| SimulatedPlayer::play(program, pacing, seed)).collect()
}

#[test]
fn a_slow_and_clumsy_player_wins_the_bundled_games_at_the_gentle_pace() {
    for name in ["bricks", "canyon"] {
        let time =
            SimulatedPlayer::play(&bundled::find(name).unwrap().load().unwrap(), Pacing::Gentle, 0);
        assert!(time.is_some_and(|time| time < LONGEST_GAME), "{name}: {time:?}");
    }
}

/// `INTCADE_GAMES` names other programs to play, as `PATH` names folders.
#[test]
fn the_pace_decides_whether_a_slow_and_clumsy_player_wins() {
    let (programs, games) = match std::env::var_os("INTCADE_GAMES") {
        Some(paths) => {
            let open = |path| Program::open(path, None).unwrap();
            (std::env::split_paths(&paths).map(open).collect(), 10)
        }
        None => (vec![NARROW.clone()], 6),
    };
    let mut totals = [0; 3];
    for program in &programs {
        for (pacing, total) in Pacing::ALL.into_iter().zip(&mut totals) {
            let times = wins(program, pacing, games);
            let longest = times.iter().copied().max().unwrap_or_default();
            let shortest = times.iter().copied().min().unwrap_or_default();
            println!(
                "{pacing:?}: {} of {games} won, in {shortest:.0?} to {longest:.0?}",
                times.len()
            );
            assert!(longest < LONGEST_GAME);
            *total += times.len();
        }
    }
    let ([gentle, sporting, original], all) = (totals, programs.len() * games as usize);
    assert!(gentle == all && (1..all).contains(&sporting) && original == 0, "{totals:?}");
}

/// The narrow game with its first ball in flight, and the way to the marker.
fn served(pacing: Pacing) -> (Bench, Direction) {
    let mut bench = Bench::new(&NARROW, pacing);
    bench.tap(Direction::Down);
    bench.run_until(|game| game.guide.forecast.is_some());
    let way = if bench.marker() < bench.paddle() { Direction::Left } else { Direction::Right };
    assert!((bench.marker() - bench.paddle()).abs() > 1);
    (bench, way)
}

#[test]
fn the_key_that_starts_a_game_gives_a_moment_and_moves_nothing() {
    let mut bench = Bench::new(&NARROW, Pacing::Original);
    let start = bench.paddle();
    assert_eq!(bench.view().guide.sign, Some(Sign::NotStarted));
    bench.steer(Some(Direction::Left));
    bench.run_for(SECOND);
    assert_eq!((bench.view().guide.sign, bench.view().ticks), (Some(Sign::GetReady), 0));
    bench.run_until(|game| game.ticks == 5);
    assert_eq!(bench.paddle(), start);

    bench.steer(None);
    bench.tap(Direction::Left);
    bench.run_until(|game| game.ticks == 10);
    assert_eq!(bench.paddle(), start - 1, "a tap between two ticks is one step");
}

#[test]
fn the_original_pace_is_eight_ticks_a_second_whatever_the_ball_does() {
    let (mut bench, _) = served(Pacing::Original);
    let before = bench.view().ticks;
    bench.run_for(2 * SECOND);
    assert_eq!(bench.view().ticks - before, 16);
}

#[test]
fn gentle_time_waits_at_the_last_moment_and_no_wrong_key_loses_the_ball() {
    let (mut bench, way) = served(Pacing::Gentle);
    bench.steer(Some(way.reverse()));
    bench.run_for(60 * SECOND);
    let waiting = bench.view();
    assert_eq!(waiting.guide.sign, Some(Sign::TimeWaits));
    assert_eq!(waiting.guide.forecast.unwrap().spare_ticks(bench.paddle()), Some(0));
    bench.steer(Some(way));
    bench.run_for(60 * SECOND);
    assert!(bench.view().ticks > waiting.ticks + 10 && !bench.view().over);
}

#[test]
fn sporting_time_slows_down_but_does_not_wait() {
    let (mut bench, _) = served(Pacing::Sporting);
    bench.run_until(|game| {
        game.guide.forecast.as_ref().unwrap().spare_ticks(game.pose.paddle.unwrap().x) == Some(0)
    });
    let before = bench.view().ticks;
    bench.run_for(SECOND / 3);
    assert_eq!(bench.view().ticks, before);
    bench.run_for(10 * SECOND);
    assert!(bench.view().over);
}

#[test]
fn a_held_key_and_one_tap_too_many_both_stop_on_the_marker() {
    for pacing in Pacing::ALL {
        let (mut bench, way) = served(pacing);
        let marker = bench.marker();
        bench.steer(Some(way));
        bench.run_until(|game| game.pose.paddle.unwrap().x == marker);
        bench.steer(None);
        bench.steer(Some(way));
        let arrival = bench.view().ticks;
        bench.run_until(|game| game.ticks == arrival + 6);
        assert_eq!((bench.paddle(), bench.marker()), (marker, marker), "{pacing:?}");
    }
}

#[test]
fn the_paddle_goes_to_the_pointer_and_stops_there() {
    let mut bench = Bench::new(&NARROW, Pacing::Gentle);
    let column = bench.paddle() + 5;
    bench.click(column);
    bench.run_until(|game| game.ticks == 12);
    assert_eq!(bench.paddle(), column);
    bench.send(AidCommand::Aim(Cell::new(column - 1, 0)));
    bench.run_until(|game| game.ticks == 15);
    assert_eq!(bench.paddle(), column - 1);
}

#[test]
fn time_does_not_wait_for_the_key_that_started_the_game_if_it_is_still_down() {
    let (_, way) = served(Pacing::Gentle);
    let mut bench = Bench::new(&NARROW, Pacing::Gentle);
    bench.steer(Some(way));
    bench.run_until(|game| game.guide.forecast.is_some());
    let landing = bench.view().ticks + bench.view().guide.forecast.unwrap().path.len() as u64;
    bench.run_until(|game| game.ticks == landing);
}

#[test]
fn every_break_ends_with_a_moment_to_get_ready() {
    let press = || Input::Steer(Some(Direction::Left)).into();
    let breaks = [
        vec![
            Command::Transport(TransportCommand::Pause),
            Command::Transport(TransportCommand::Resume),
        ],
        vec![Command::Transport(TransportCommand::Pause), press()],
        vec![Command::Transport(TransportCommand::Pause), Input::Point(Cell::new(20, 0)).into()],
        vec![
            Command::Transport(TransportCommand::Hold(true)),
            Command::Transport(TransportCommand::Hold(false)),
        ],
        vec![
            Command::Transport(TransportCommand::Rewind(true)),
            Command::Transport(TransportCommand::Rewind(false)),
        ],
        vec![
            Command::File(FileCommand::Save(None)),
            Command::History(HistoryCommand::Load(None)),
            press(),
        ],
        vec![Command::Transport(TransportCommand::SecondChance), press()],
        vec![Command::Aid(AidCommand::ToggleAutopilot), Command::Aid(AidCommand::ToggleAutopilot)],
    ];
    for commands in breaks {
        let (mut bench, _) = served(Pacing::Original);
        commands.iter().for_each(|command| bench.send(command.clone()));
        let (before, paddle) = (bench.view().ticks, bench.paddle());
        bench.run_for(SECOND);
        let ready = bench.view();
        assert_eq!((ready.guide.sign, ready.ticks), (Some(Sign::GetReady), before), "{commands:?}");
        bench.run_for(SECOND);
        assert!(bench.view().ticks > before, "{commands:?}");
        assert!(commands.last() != Some(&press()) || bench.paddle() == paddle, "{commands:?}");
    }
}

#[test]
fn a_single_tick_moves_the_paddle_only_for_a_key_that_is_down() {
    let (mut bench, way) = served(Pacing::Original);
    let start = bench.paddle();
    bench.steer(Some(way));
    bench.run_until(|game| game.pose.paddle.unwrap().x != start);
    bench.steer(None);
    let (ticks, paddle) = (bench.view().ticks, bench.paddle());
    bench.send(TransportCommand::Tick);
    assert_eq!((bench.view().ticks, bench.paddle()), (ticks + 1, paddle));
}

#[test]
fn a_game_counts_under_the_easiest_pace_that_it_was_played_at() {
    let (mut bench, _) = served(Pacing::Original);
    for (command, counts_as) in [
        (Command::Transport(TransportCommand::Faster), Pacing::Original),
        (Command::Transport(TransportCommand::Pace(Pacing::Sporting)), Pacing::Sporting),
        (Command::Transport(TransportCommand::Pace(Pacing::Original)), Pacing::Sporting),
        (Command::Transport(TransportCommand::Slower), Pacing::Sporting),
        (Command::Transport(TransportCommand::Slower), Pacing::Gentle),
    ] {
        let before = bench.view().ticks;
        bench.send(command);
        bench.run_until(|game| game.ticks > before);
        assert_eq!(bench.view().pacing, Some(counts_as));
    }
}

#[test]
fn going_back_stays_in_this_game_and_the_timeline_shows_what_happened() {
    let mut bench = Bench::new(&NARROW, Pacing::Original);
    bench.send(AidCommand::ToggleAutopilot);
    bench.run_for(5 * SECOND);
    bench.send(FileCommand::Save(None));
    let saved = bench.session.game().span().position;
    bench.send(HistoryCommand::Restart);
    bench.tap(Direction::Down);
    bench.run_until(|game| game.over);
    let end = bench.session.game().span().length;
    let marks = [(Mark::Save, saved), (Mark::Restart, saved), (Mark::Death, end)];
    assert_eq!(bench.session.game().marks(), marks);

    for _ in 0..3 {
        bench.send(TransportCommand::SecondChance);
        bench.run_for(SECOND);
    }
    assert_eq!((bench.session.status(), bench.view().ticks), (Status::Waiting, 0));
    assert_eq!(bench.session.game().span().position, saved + 1);
    assert_eq!(bench.session.game().marks(), marks[..2]);
}

#[test]
fn a_rewind_that_ends_too_late_goes_on_to_the_last_moment_that_saves_the_ball() {
    let (mut bench, way) = served(Pacing::Sporting);
    let spare = |game: &Arcade| game.guide.forecast.as_ref()?.spare_ticks(game.pose.paddle?.x);
    bench.run_until(|game| game.over);
    bench.send(TransportCommand::Rewind(true));
    bench.send(TransportCommand::Rewind(false));
    assert_eq!((spare(&bench.view()), bench.view().guide.sign), (Some(0), Some(Sign::GetReady)));
    bench.steer(Some(way));
    bench.run_until(|game| game.over || spare(game).is_some_and(|spare| spare > 3));
    assert!(!bench.view().over);
}
