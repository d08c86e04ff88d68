//! What a player does, one story a test.

use tempfile::TempDir;

use super::{Player, text};
use crate::device::{Device, DeviceKind};
use crate::runtime::Status;
use crate::runtime::worker::View;
use crate::scene::{self, Controls};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::shell::HIGH_CONTRAST;

fn paddle(view: &View) -> i64 {
    let Device::Arcade(arcade) = &view.device else { panic!("this is not the arcade") };
    arcade.screen.paddle().unwrap().x
}

#[test]
fn a_tap_between_two_ticks_moves_the_paddle() {
    let mut player = Player::playing("bricks");
    let start = paddle(player.view());
    player.press(Key::Left);
    player.until(|view| view.span.position > 3);
    assert_eq!(paddle(player.view()), start - 1);
}

#[test]
fn a_game_that_is_played_pauses_when_the_window_loses_focus() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    player.until(|view| view.status == Status::Running && view.span.position > 1);
    player.app.handle(Event::FocusLost);
    player.until(|view| view.status == Status::Paused);
}

#[test]
fn a_lost_game_goes_back_and_is_continued_after_closing() {
    let mut player = Player::playing("bricks");
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.down(Chord::bare(Key::Left));
    player.until(|view| view.status == Status::Halted);
    player.app.handle(Event::KeyUp(Key::Left));
    let end = player.view().span.position;
    player.press(Key::Enter);
    player.until(|view| view.status == Status::Waiting);
    let position = player.view().span.position;
    assert!((1..end).contains(&position) && player.view().aided);

    let mut player = player.come_back();
    player.open("bricks");
    assert_eq!((player.view().span.position, &player.view().status), (position, &Status::Waiting));
}

#[test]
fn typing_pasting_history_and_undo_reach_the_program() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take tor\t\n");
    player.until_text("take torch\n");
    player.app.handle(Event::Pasted("drop torch\ninv".into()));
    player.until_text("inv\n");
    player.press(Key::Up);
    player.press(Key::Enter);
    player.until(|view| text(view).matches("take torch\n").count() == 2);
    (0..3).for_each(|_| player.down(Chord::ctrl('z')));
    player.until(|view| !text(view).contains("drop torch"));
    assert!(text(player.view()).contains("take torch\n"));
}

#[test]
fn a_line_that_is_not_a_number_is_kept_for_mending() {
    let mut player = Player::playing("factorial");
    player.type_text("5x\n");
    assert!(player.app.shell.toasts.mention("`5x` is not a whole number"));
    player.press(Key::Backspace);
    player.press(Key::Enter);
    player.until_text("120");
}

#[test]
fn a_named_save_is_made_and_loaded_by_keyboard() {
    let mut player = Player::playing("factorial");
    player.down(Chord::ctrl('s'));
    player.type_text("early\n");
    player.until_app(|app| app.shell.toasts.mention("Saved as \"early\""));
    player.type_text("4\n");
    player.until_text("24");
    player.down(Chord::ctrl('s'));
    player.press(Key::Down);
    player.press(Key::Enter);
    player.until(|view| view.status == Status::Waiting && text(view).is_empty());
}

#[test]
fn a_bad_file_gets_a_card_and_a_good_one_opens_from_the_browser() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let [bad, good] = ["bad.txt", "good.txt"].map(|name| player.home.path().join(name));
    std::fs::write(&bad, "1,x").unwrap();
    std::fs::write(&good, "104,77,99").unwrap();
    player.app.handle(Event::Dropped(bad));
    assert!(player.app.play.is_none() && player.app.overlays[0].is_card());
    player.down(Chord::ctrl('o'));
    player.type_text(&format!("{}\n", good.display()));
    player.until_text("77");

    let mut player = player.come_back();
    player.app.draw();
    [Key::Up, Key::Right, Key::Enter].into_iter().for_each(|key| player.press(key));
    assert_eq!(player.view().program.name(), "good.txt");
}

#[test]
fn source_reloads_when_it_changes_even_after_an_error() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let source = player.home.path().join("mine.ints");
    std::fs::write(&source, "OUT #1\nHALT").unwrap();
    player.open(source.to_str().unwrap());
    std::fs::write(&source, "OUT nowhere").unwrap();
    player.until_app(|app| {
        app.play.as_ref().unwrap().source_error().is_some_and(|error| error.contains("nowhere"))
    });
    std::fs::write(&source, "OUT #2222\nHALT").unwrap();
    player.until_text("2222");
    assert_eq!(player.app.play.as_ref().unwrap().source_error(), None);
}

#[test]
fn settings_are_remembered() {
    let mut player = Player::playing("hello");
    player.app.act(Action::Toggle(HIGH_CONTRAST));
    player.down(Chord::ctrl('='));
    player.app.act(Action::Volume(-1));
    let shell = player.come_back().app.shell;
    assert_eq!((shell.is_on(HIGH_CONTRAST), shell.text_size(), shell.volume()), (true, 18, 5));
}

#[test]
fn the_peripheral_is_changed_from_the_menu() {
    let mut player = Player::playing("hello");
    player.app.act(GameAction::ChangeDevice(DeviceKind::Numbers).into());
    player.until_text("72\n101\n");
}

#[test]
fn a_screenshot_and_a_recording_say_where_they_went() {
    let mut player = Player::playing("hello");
    [Key::F(12), Key::F(10), Key::F(10)].into_iter().for_each(|key| player.press(key));
    player.until_app(|app| app.shell.toasts.mention("hello_001.gif"));
    let picture = image::open(player.home.path().join("exports/hello_001.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (800, 500));
    assert!(
        std::fs::read(player.home.path().join("exports/hello_001.gif"))
            .unwrap()
            .starts_with(b"GIF89a")
    );
}

#[test]
fn one_tick_from_the_menu_is_not_lost_to_the_menu_holding_the_game() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    player.type_text(" ");
    player.press(Key::Escape);
    player.until(|view| view.status == Status::Paused);
    let before = player.view().span.position;
    [Key::Down, Key::Down, Key::Enter].into_iter().for_each(|key| player.press(key));
    player.until(|view| view.span.position == before + 1);
}

#[test]
fn looking_back_and_leaving_keeps_what_lies_ahead() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take torch\nnorth\n");
    player.until_text("Landing Stage ==");
    (0..2).for_each(|_| player.down(Chord::ctrl('z')));
    player.until(|view| view.span.position == 0);

    let mut player = player.come_back();
    player.open("lighthouse");
    (0..2).for_each(|_| player.down(Chord::ctrl('y')));
    player.until_text("Landing Stage ==");
}

#[test]
fn an_undo_that_is_refused_does_not_pause() {
    let mut player = Player::playing("factorial");
    player.down(Chord::ctrl('z'));
    player.until_app(|app| app.shell.toasts.mention("nothing to undo"));
    player.app.act(GameAction::QuickSave.into());
    player.until_app(|app| app.shell.toasts.mention("Saved"));
    assert_eq!(player.view().status, Status::Waiting);
}

#[test]
fn a_line_typed_ahead_is_not_judged_by_the_prompt_before_it() {
    let mut player = Player::playing("scaffold");
    player.type_text("A\nL,8\n");
    player.until(|view| {
        matches!(scene::of(&view.device).controls(), Controls::Type(prompt) if prompt.label == "Function B")
    });
}
