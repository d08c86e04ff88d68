//! Balls, misses, streaks and the marker.

use super::arcade_harness::ArcadeHarness;
use super::{SECOND, served, under_way};
use crate::device::arcade::Arcade;
use crate::device::arcade::assist_overlay::WaitReason;
use crate::device::arcade::tally::{MAX_BALLS, MissCause, RETURNS_PER_BALL};
use crate::device::arcade::tests::NARROW;
use crate::device::grid::Direction;
use crate::device::{Cue, Input, Pacing};
use crate::program::bundled;
use crate::runtime::{
    AidCommand, Command, FileCommand, HistoryCommand, LinesCommand, TransportCommand,
};

fn run_to_miss(harness: &mut ArcadeHarness) {
    harness.run_until("a miss", |game| game.assist.wait_reason == Some(WaitReason::Missed));
}

fn playing(name: &str, pacing: Pacing) -> ArcadeHarness {
    let mut harness = ArcadeHarness::new(&bundled::find(name).unwrap().load().unwrap(), pacing);
    harness.tap(Direction::Down);
    harness
}

#[test]
fn time_waits_for_the_first_ball_that_needs_a_move_and_for_no_other() {
    let (mut harness, _) = served(Pacing::Sporting);
    harness.run_for(60 * SECOND);
    assert_eq!(harness.view().assist.wait_reason, Some(WaitReason::TimeWaits));
    harness.return_balls(1);
    assert!(harness.view().seconds < 5, "the wait is not time played");
    harness.run_for(60 * SECOND);
    assert_eq!((harness.view().over, harness.tally().balls_lost), (true, MAX_BALLS));
}

#[test]
fn a_miss_is_shown_costs_a_ball_and_goes_back_to_the_start_of_its_flight_without_aid() {
    let (mut harness, _) = under_way();
    let start = harness.view();
    run_to_miss(&mut harness);
    let shown = harness.view().pose;
    assert_eq!(shown.ball.unwrap().y, shown.paddle.unwrap().y);
    harness.run_until("a countdown", |game| game.assist.wait_reason == Some(WaitReason::GetReady));
    assert_eq!(harness.view().screen, start.screen);
    assert_eq!((harness.tally().balls, harness.tally().streak), (MAX_BALLS - 1, 0));
    harness.return_balls(3);
    assert_eq!((harness.tally().balls_lost, harness.session.game().is_aided()), (1, false));
}

#[test]
fn a_miss_replays_and_its_checkpoint_is_saved() {
    let (mut harness, _) = under_way();
    run_to_miss(&mut harness);
    harness.return_balls(2);
    harness.run_to_a_far_ball();
    harness.run_to_tick(harness.view().ticks + 2);
    harness.send(TransportCommand::Pause);
    let (world, span) = (harness.session.game().world().clone(), harness.session.game().span());
    harness.send(TransportCommand::Seek(1));
    harness.send(TransportCommand::Seek(span.length));
    assert_eq!(*harness.session.game().world(), world);

    harness.send(FileCommand::Save(None));
    harness.send(HistoryCommand::Load(None));
    assert!(Arcade::of(harness.session.device()).unwrap().has_checkpoint());
    harness.tap(Direction::Down);
    run_to_miss(&mut harness);
    assert_eq!(harness.tally().balls, MAX_BALLS - 2);
}

#[test]
fn each_kind_of_miss_is_told_apart() {
    let cause = |play: fn(&mut ArcadeHarness, Direction)| {
        let (mut harness, way) = under_way();
        play(&mut harness, way);
        run_to_miss(&mut harness);
        harness.tally().miss.unwrap()
    };
    assert_eq!(cause(|_, _| {}), MissCause::Late);
    assert_eq!(cause(|it, _| it.send(AidCommand::Hurry(true))), MissCause::LateInAHurry);
    assert_eq!(cause(|it, way| it.tap(way)), MissCause::StoppedShort);
    assert_eq!(cause(|it, way| it.tap(way.reverse())), MissCause::WrongWay);
    let leave = |harness: &mut ArcadeHarness, way: Direction| {
        let marker = harness.marker();
        harness.steer(Some(way));
        harness.run_until("the marker", |game| game.pose.paddle.unwrap().x == marker);
        harness.steer(None);
        (0..3).for_each(|_| harness.tap(way.reverse()));
    };
    assert_eq!(cause(leave), MissCause::LeftThePlace);
}

#[test]
fn a_streak_rises_in_pitch_and_earns_a_ball_back() {
    let (mut harness, _) = under_way();
    run_to_miss(&mut harness);
    harness.session.outbox.device.cues.clear();
    harness.return_balls(RETURNS_PER_BALL - 1);
    assert_eq!(harness.tally().balls, MAX_BALLS - 1);
    harness.return_balls(1);
    assert_eq!(harness.tally().balls, MAX_BALLS);
    let mut cues = harness.session.outbox.device.cues.clone();
    cues.retain(|cue| matches!(cue, Cue::Streak(_) | Cue::Bonus));
    let scale = (0..Cue::STREAK_NOTES as u8).map(Cue::Streak).chain([Cue::Bonus]);
    assert_eq!(cues, Vec::from_iter(scale));
}

#[test]
fn a_program_with_its_own_lives_gets_no_more() {
    let mut harness = playing("bricks", Pacing::Original);
    harness.run_until("the end", |game| game.over);
    let game = harness.view();
    assert_eq!((game.counts_balls(), game.has_checkpoint()), (false, false));
    assert_eq!(harness.tally().balls_lost, 3);
}

#[test]
fn canyon_has_no_marker_and_never_stands_still() {
    for pacing in Pacing::ALL {
        let mut harness = playing("canyon", pacing);
        harness.run_to_tick(1);
        while !harness.view().over {
            let before = harness.view();
            assert_eq!((before.assist.forecast, before.tally), (None, None));
            harness.run_for(SECOND / 7);
            assert!(harness.view().ticks > before.ticks, "{pacing:?}");
        }
    }
}

#[test]
fn a_game_is_without_the_marker_only_if_it_was_off_from_the_start_to_the_end() {
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Sporting);
    harness.send(TransportCommand::ToggleMarker);
    harness.tap(Direction::Down);
    run_to_miss(&mut harness);
    harness.run_for(2 * SECOND);
    assert_eq!((harness.view().assist.forecast, harness.tally().is_without_marker), (None, true));
    harness.send(TransportCommand::ToggleMarker);
    harness.run_to_tick(harness.view().ticks + 1);
    harness.send(TransportCommand::ToggleMarker);
    harness.run_to_tick(harness.view().ticks + 1);
    assert!(!harness.tally().is_without_marker);
}

#[test]
fn a_marker_that_was_seen_in_a_pause_or_while_time_waited_counts() {
    for pacing in [Pacing::Sporting, Pacing::Gentle] {
        let mut harness = ArcadeHarness::new(&NARROW, pacing);
        harness.send(TransportCommand::ToggleMarker);
        harness.tap(Direction::Down);
        harness.run_to_tick(2);
        assert!(harness.tally().is_without_marker);
        if pacing == Pacing::Gentle {
            harness.run_until("a wait", |it| it.assist.wait_reason == Some(WaitReason::TimeWaits));
            let marker = harness.marker();
            harness.click(marker);
        } else {
            use TransportCommand::{Pause, Resume, ToggleMarker};
            [Pause, ToggleMarker, ToggleMarker, Resume].into_iter().for_each(|it| harness.send(it));
        }
        harness.run_to_tick(harness.view().ticks + 1);
        assert!(!harness.tally().is_without_marker, "{pacing:?}");
    }
}

#[test]
fn whatever_gets_round_the_clock_is_aid() {
    let script = || Command::from(LinesCommand::Queue(vec!["0".into(); 2]));
    let is_aided_after = |before: Vec<Command>, during: Vec<Command>| {
        let mut harness = ArcadeHarness::new(&NARROW, Pacing::Original);
        for commands in [before, during] {
            commands.into_iter().for_each(|command| harness.send(command));
            harness.run_for(SECOND);
            harness.tap(Direction::Down);
            harness.run_to_tick(harness.view().ticks + 2);
        }
        harness.session.game().is_aided()
    };
    assert!(!is_aided_after(
        vec![],
        vec![TransportCommand::Pause.into(), FileCommand::Save(None).into()]
    ));
    assert!(is_aided_after(vec![script()], vec![]));
    assert!(is_aided_after(vec![], vec![Input::Line("0".into()).into()]));
    assert!(is_aided_after(vec![], vec![TransportCommand::Tick.into()]));
    let reload = vec![FileCommand::Save(None).into(), HistoryCommand::Load(None).into()];
    assert!(is_aided_after(vec![], reload));
}

#[test]
fn the_key_that_hurries_leaves_the_paddle_on_its_way_to_the_pointer() {
    let (mut harness, _) = under_way();
    let marker = harness.marker();
    harness.click(marker);
    harness.steer(Some(Direction::Up));
    harness.run_until("the marker", |game| game.pose.paddle.unwrap().x == marker);
    assert_eq!(harness.tally().balls_lost, 0);
}

#[test]
fn no_sign_asks_for_a_key_until_a_script_has_ended() {
    let mut harness = ArcadeHarness::new(&NARROW, Pacing::Sporting);
    harness.send(LinesCommand::Queue(vec!["0".into(); 5]));
    harness.run_until("the sign", |game| game.assist.wait_reason.is_some());
    assert_eq!(harness.view().ticks, 5);
}
