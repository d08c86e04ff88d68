//! Steered games: the joystick, the pace and the window's focus.

use super::Player;
use crate::device::{Device, Pacing};
use crate::runtime::Status;
use crate::runtime::{TransportCommand, View};
use crate::scene::paint::point;
use crate::window::event::{Chord, Event, Key};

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

#[test]
fn a_lost_game_goes_back_and_is_continued_after_closing() {
    let mut player = Player::playing("bricks");
    player.type_text("3");
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
    player.down(Chord::bare(Key::Left));
    until!(player, |view| view.status == Status::Halted);
    player.app.handle(Event::KeyUp(Key::Left));
    let end = player.view().span.position;
    player.press(Key::Enter);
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
    player.type_text("2");
    let mut player = player.reopen();
    player.open("canyon");
    until!(player, |view| view.pacing == Some(Pacing::Sporting));
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
    until!(player, |view| view.status == Status::Halted);
    let scores: Vec<_> = player.view().scores.iter().map(|it| (it.pacing, it.aided)).collect();
    assert_eq!(scores, [(Pacing::Sporting, false)]);
}

#[test]
fn a_click_starts_the_arcade_and_the_pointer_steers() {
    let mut player = Player::playing("bricks");
    let start = paddle(player.view());
    player.app.handle(Event::Press(point(150.0, 200.0)));
    player.app.handle(Event::Release);
    until!(player, |view| paddle(view) < start);
    player.app.handle(Event::Move(point(450.0, 200.0)));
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
    [Key::Down, Key::Down, Key::Enter].into_iter().for_each(|key| player.press(key));
    until!(player, |view| view.span.position == before + 1);
}
