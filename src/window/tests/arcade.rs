//! Steered games: the joystick, the pace and the window's focus.

use super::Player;
use crate::device::{Device, Pacing};
use crate::runtime::Status;
use crate::runtime::{TransportCommand, View};
use crate::scene::paint::point;
use crate::window::action::GameAction;
use crate::window::event::{Chord, Event, Key};
use crate::window::shell::Request;

fn paddle(view: &View) -> i64 {
    let Device::Arcade(arcade) = &view.device else { panic!("this is not the arcade") };
    arcade.screen.paddle().unwrap().middle().x
}

#[test]
fn a_tap_between_two_ticks_moves_the_paddle() {
    let mut player = Player::playing("bricks");
    let start = paddle(player.view());
    player.press(Key::Right);
    player.press(Key::Left);
    until!(player, |view| view.span.position > 3);
    assert_eq!(paddle(player.view()), start - 1);
}

#[test]
fn a_game_that_is_played_pauses_when_the_window_loses_focus() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    until!(player, |view| view.status == Status::Running && view.span.position > 1);
    player.app.handle(Event::FocusLost);
    until!(player, |view| view.status == Status::Paused);
}

#[test]
fn losing_focus_after_a_rewind_keeps_the_redo_history() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    player.down(Chord::bare(Key::Left));
    until!(player, |view| view.span.position > 3);
    player.app.handle(Event::KeyUp(Key::Left));
    player.app.act(TransportCommand::Seek(2).into());
    until!(player, |view| view.status == Status::Paused && view.span.position == 2);
    let span = player.view().span;
    player.app.handle(Event::FocusLost);
    player.app.act(TransportCommand::Pause.into());
    player.until_current();
    assert_eq!(player.view().span, span);
}

/// Loses Bricks at the Original pace, sped up, with `key` held.
fn lose(player: &mut Player, key: Key) {
    player.type_text("3");
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
    player.down(Chord::bare(key));
    until!(player, |view| view.status == Status::Halted);
    player.app.handle(Event::KeyUp(key));
}

#[test]
fn the_last_card_copies_its_line_and_offers_the_gentle_pace() {
    let mut player = Player::playing("bricks");
    lose(&mut player, Key::Left);
    player.down(Chord::ctrl('c'));
    let line =
        format!("Intcade, Bricks, Original pace: {} points.", player.view().scores[0].points);
    assert_eq!(player.app.shell.requests.last(), Some(&Request::Copy(line)));
    player.type_text("1");
    until!(player, |view| view.status == Status::Waiting);
    assert_eq!((player.view().pacing, player.view().ticks), (Some(Pacing::Gentle), 1));
}

#[test]
fn a_game_that_only_the_autopilot_played_has_no_line_to_copy() {
    let (mut player, _) = Player::with_input("paddle-floor");
    player.press(Key::F(2));
    until!(player, |view| view.status == Status::Halted && !view.scores.is_empty());
    player.app.draw();
    assert!(player.place_of(&GameAction::Copy.into()).is_none());
}

#[test]
fn a_game_that_ends_twice_has_one_score_and_the_next_game_has_its_own() {
    let mut player = Player::playing("bricks");
    lose(&mut player, Key::Left);
    player.app.act(GameAction::GoBack.into());
    until!(player, |view| view.status == Status::Waiting);
    lose(&mut player, Key::Left);
    assert_eq!((player.view().scores.len(), player.view().aided), (1, true));
    player.press(Key::Enter);
    until!(player, |view| view.status == Status::Waiting);
    lose(&mut player, Key::Right);
    assert_eq!(player.view().scores.len(), 2);
}

#[test]
fn up_hurries_the_game_and_does_not_take_the_place_of_left() {
    let ticks_and_column = |keys: &[Key]| {
        let mut player = Player::playing("canyon");
        player.press(Key::Down);
        until!(player, |view| view.ticks > 1);
        keys.iter().for_each(|&key| player.down(Chord::bare(key)));
        (0..30).for_each(|_| player.frame());
        (player.view().ticks, paddle(player.view()))
    };
    let (usual, hurried) =
        (ticks_and_column(&[Key::Left]), ticks_and_column(&[Key::Left, Key::Up]));
    assert!(hurried.0 > usual.0 && hurried.1 < usual.1, "{usual:?} {hurried:?}");
}

#[test]
fn a_stored_pace_and_marker_are_kept_and_a_new_player_gets_sporting() {
    assert_eq!(Player::playing("bricks").view().pacing, Some(Pacing::Sporting));
    let player = Player::new();
    let settings = r#"{"version":1,"pacing":"gentle","toggles":{"landing":false}}"#;
    player.write_file("settings.json", settings.as_bytes());
    let mut player = player.reopen();
    player.open("bricks");
    let Device::Arcade(arcade) = &player.view().device else { panic!("this is not the arcade") };
    assert_eq!((arcade.assist.pacing, arcade.assist.hides_marker), (Pacing::Gentle, true));
    player.type_text("l");
    player.until_current();
    assert!(!player.reopen().app.shell.settings.hides_marker());
}

#[test]
fn a_lost_game_goes_back_and_is_continued_after_closing() {
    let mut player = Player::playing("bricks");
    lose(&mut player, Key::Left);
    let end = player.view().span.position;
    player.app.act(GameAction::GoBack.into());
    until!(player, |view| view.status == Status::Waiting);
    let position = player.view().span.position;
    assert!((1..end).contains(&position) && player.view().aided);

    let mut player = player.reopen();
    player.open("bricks");
    assert_eq!((player.view().span.position, &player.view().status), (position, &Status::Waiting));
}

#[test]
fn the_pace_is_remembered_and_a_score_is_entered_under_it() {
    let mut player = Player::playing("canyon");
    player.type_text("3");
    let mut player = player.reopen();
    player.open("canyon");
    until!(player, |view| view.pacing == Some(Pacing::Original));
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
    until!(player, |view| view.status == Status::Halted);
    let scores: Vec<_> = player.view().scores.iter().map(|it| (it.pacing, it.aided)).collect();
    assert_eq!(scores, [(Pacing::Original, false)]);
}

#[test]
fn a_click_starts_the_arcade_and_the_pointer_steers() {
    let mut player = Player::playing("bricks");
    let start = paddle(player.view());
    player.app.handle(Event::Press(point(150.0, 320.0)));
    player.app.handle(Event::Release);
    until!(player, |view| paddle(view) < start);
    player.app.handle(Event::Move(point(450.0, 320.0)));
    until!(player, |view| paddle(view) > start);
}

#[test]
fn one_tick_from_the_menu_is_not_lost_to_the_menu_holding_the_game() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    player.type_text(" ");
    player.press(Key::Escape);
    until!(player, |view| view.status == Status::Paused);
    let before = player.view().span.position;
    player.type_text("tick\n");
    until!(player, |view| view.span.position == before + 1);
}
