//! Tests of the arcade as a person plays it, on a simulated clock.

mod arcade_harness;
mod rules;
mod simulated_player;
mod stakes;

use std::time::Duration;

use crate::device::arcade::Arcade;
use crate::device::arcade::assist_overlay::WaitReason;
use crate::device::arcade::tests::NARROW;
use crate::device::grid::{Cell, Direction};
use crate::device::{Input, Pacing};
use crate::runtime::{
    AidCommand, Command, FileCommand, HistoryCommand, Mark, Status, TransportCommand,
};
use arcade_harness::ArcadeHarness;

const SECOND: Duration = Duration::from_secs(1);

/// The narrow game with its first ball in flight, and the direction of the marker.
fn served(pacing: Pacing) -> (ArcadeHarness, Direction) {
    let mut harness = ArcadeHarness::new(&NARROW, pacing);
    harness.tap(Direction::Down);
    let way = harness.run_to_a_far_ball();
    (harness, way)
}

/// Like [`served`], after one return, so that time no longer waits.
fn under_way() -> (ArcadeHarness, Direction) {
    let (mut harness, _) = served(Pacing::Sporting);
    harness.return_balls(1);
    let way = harness.run_to_a_far_ball();
    (harness, way)
}

#[test]
fn the_key_that_starts_a_game_starts_a_countdown_and_moves_nothing() {
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Original);
    let start = harness.paddle();
    assert_eq!(harness.view().assist.wait_reason, Some(WaitReason::NotStarted));
    harness.steer(Some(Direction::Left));
    harness.run_for(SECOND);
    assert_eq!(
        (harness.view().assist.wait_reason, harness.view().ticks),
        (Some(WaitReason::GetReady), 0)
    );
    harness.run_to_tick(5);
    assert_eq!(harness.paddle(), start);

    harness.steer(None);
    harness.tap(Direction::Left);
    harness.run_to_tick(10);
    assert_eq!(harness.paddle(), start - 1, "a tap between two ticks is one step");
}

#[test]
fn the_original_pace_is_eight_ticks_a_second_whatever_the_ball_does() {
    let (mut harness, _) = served(Pacing::Original);
    let before = harness.view().ticks;
    harness.run_for(2 * SECOND);
    assert_eq!(harness.view().ticks - before, 16);
}

#[test]
fn the_gentle_pace_waits_at_the_last_moment_and_ignores_a_wrong_key() {
    let (mut harness, way) = served(Pacing::Gentle);
    harness.steer(Some(way.reverse()));
    harness.run_for(60 * SECOND);
    let waiting = harness.view();
    assert_eq!(waiting.assist.wait_reason, Some(WaitReason::TimeWaits));
    assert_eq!(waiting.assist.forecast.unwrap().spare_ticks(harness.paddle()), Some(0));
    harness.steer(Some(way));
    harness.run_for(60 * SECOND);
    assert!(harness.view().ticks > waiting.ticks + 10 && !harness.view().over);
}

#[test]
fn the_sporting_pace_slows_down_but_does_not_wait() {
    let (mut harness, _) = under_way();
    harness.run_until("no tick to spare", |game| {
        game.assist.forecast.as_ref().unwrap().spare_ticks(game.pose.paddle.unwrap().x) == Some(0)
    });
    let before = harness.view().ticks;
    harness.run_for(SECOND / 10);
    assert_eq!(harness.view().ticks, before);
    harness.run_for(20 * SECOND);
    assert!(harness.view().over);
}

#[test]
fn a_held_key_and_one_tap_too_many_both_stop_on_the_marker() {
    for pacing in Pacing::ALL {
        let (mut harness, way) = served(pacing);
        let marker = harness.marker();
        harness.steer(Some(way));
        harness.run_until("the paddle on the marker", |game| game.pose.paddle.unwrap().x == marker);
        harness.steer(None);
        harness.steer(Some(way));
        let arrival = harness.view().ticks;
        harness.run_to_tick(arrival + 6);
        assert_eq!((harness.paddle(), harness.marker()), (marker, marker), "{pacing:?}");
    }
}

#[test]
fn the_paddle_goes_to_the_pointer_and_stops_there() {
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Gentle);
    let column = harness.paddle() + 5;
    harness.click(column);
    harness.run_to_tick(12);
    assert_eq!(harness.paddle(), column);
    harness.send(AidCommand::Aim(Cell::new(column - 1, 0)));
    harness.run_to_tick(15);
    assert_eq!(harness.paddle(), column - 1);
}

#[test]
fn a_pointer_just_beside_the_marker_saves_the_ball() {
    let (mut harness, way) = under_way();
    let returns = harness.tally().returns;
    harness.click(harness.marker() + 2 * way.offset().0);
    harness.run_until("a return or a miss", |game| {
        game.tally.is_some_and(|it| it.returns > returns || it.balls_lost > 0)
    });
    assert_eq!(harness.tally().balls_lost, 0);
}

#[test]
fn time_does_not_wait_for_the_key_that_started_the_game_if_it_is_still_down() {
    let (_, way) = served(Pacing::Gentle);
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Gentle);
    harness.steer(Some(way));
    harness.run_until("a forecast", |game| game.assist.forecast.is_some());
    let landing = harness.view().ticks + harness.view().assist.forecast.unwrap().path.len() as u64;
    harness.run_to_tick(landing);
}

#[test]
fn every_interruption_ends_with_a_countdown() {
    let press = || Input::Steer(Some(Direction::Left)).into();
    let interruptions = [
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
    for commands in interruptions {
        let (mut harness, _) = served(Pacing::Original);
        for command in &commands {
            harness.send(command.clone());
        }
        let (before, paddle) = (harness.view().ticks, harness.paddle());
        harness.run_for(SECOND);
        let ready = harness.view();
        assert_eq!(
            (ready.assist.wait_reason, ready.ticks),
            (Some(WaitReason::GetReady), before),
            "{commands:?}"
        );
        harness.run_for(SECOND);
        assert!(harness.view().ticks > before, "{commands:?}");
        assert!(commands.last() != Some(&press()) || harness.paddle() == paddle, "{commands:?}");
    }
}

#[test]
fn a_single_tick_moves_the_paddle_only_for_a_key_that_is_down() {
    let (mut harness, way) = served(Pacing::Original);
    let start = harness.paddle();
    harness.steer(Some(way));
    harness.run_until("the paddle to move", |game| game.pose.paddle.unwrap().x != start);
    harness.steer(None);
    let (ticks, paddle) = (harness.view().ticks, harness.paddle());
    harness.send(TransportCommand::Tick);
    assert_eq!((harness.view().ticks, harness.paddle()), (ticks + 1, paddle));
}

#[test]
fn a_game_counts_under_the_easiest_pace_that_it_was_played_at() {
    let (mut harness, _) = served(Pacing::Original);
    for (command, counts_as) in [
        (TransportCommand::Faster, Pacing::Original),
        (TransportCommand::Pace(Pacing::Sporting), Pacing::Sporting),
        (TransportCommand::Pace(Pacing::Original), Pacing::Sporting),
        (TransportCommand::Slower, Pacing::Sporting),
        (TransportCommand::Slower, Pacing::Gentle),
    ] {
        let before = harness.view().ticks;
        harness.send(command);
        harness.run_until("another tick", |game| game.ticks > before);
        assert_eq!(harness.view().pacing, Some(counts_as));
    }
}

#[test]
fn a_second_chance_stops_at_the_restart_and_drops_later_marks() {
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Original);
    harness.send(AidCommand::ToggleAutopilot);
    harness.run_for(5 * SECOND);
    harness.send(FileCommand::Save(None));
    let saved = harness.session.game().span().position;
    harness.send(HistoryCommand::Restart);
    harness.tap(Direction::Down);
    harness.run_until("the game to end", |game| game.over);
    let end = harness.session.game().span().length;
    let marks = harness.session.game().marks();
    assert_eq!(marks[..2], [(Mark::Save, saved), (Mark::Restart, saved)]);
    assert_eq!((marks.len(), marks[4]), (5, (Mark::Death, end)), "each ball leaves a mark");

    for _ in 0..6 {
        harness.send(TransportCommand::SecondChance);
        harness.run_for(SECOND);
    }
    assert_eq!((harness.session.status(), harness.view().ticks), (Status::Waiting, 0));
    assert_eq!(harness.session.game().span().position, saved + 1);
    assert_eq!(harness.session.game().marks(), marks[..2]);
}

#[test]
fn a_rewind_that_ends_too_late_goes_on_to_the_last_moment_that_saves_the_ball() {
    let (mut harness, way) = under_way();
    let spare = |game: &Arcade| game.assist.forecast.as_ref()?.spare_ticks(game.pose.paddle?.x);
    harness.run_until("the game to end", |game| game.over);
    harness.send(TransportCommand::Rewind(true));
    harness.send(TransportCommand::Rewind(false));
    assert_eq!(
        (spare(&harness.view()), harness.view().assist.wait_reason),
        (Some(0), Some(WaitReason::GetReady))
    );
    harness.steer(Some(way));
    harness.run_until("a returned ball or the end", |game| {
        game.over || spare(game).is_some_and(|spare| spare > 3)
    });
    assert!(!harness.view().over);
}
