//! What a player does, one story a test.

use tempfile::TempDir;

use super::{Player, text};
use crate::device::{Device, DeviceKind, Pacing};
use crate::runtime::View;
use crate::runtime::{Command, Input, Saves, Status};
use crate::scene::paint::point;
use crate::scene::{self, Click, Controls};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::ErrorCard;
use crate::window::surface::Surface;
use crate::window::toggles::HIGH_CONTRAST;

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
fn losing_focus_in_the_past_keeps_what_lies_ahead() {
    let mut player = Player::playing("bricks");
    player.press(Key::Down);
    player.down(Chord::bare(Key::Left));
    player.until(|view| view.span.position > 3);
    player.app.handle(Event::KeyUp(Key::Left));
    player.app.act(Command::Seek(2).into());
    player.until(|view| view.status == Status::Paused && view.span.position == 2);
    let span = player.view().span;
    player.app.handle(Event::FocusLost);
    player.app.act(Command::Pause.into());
    player.until_current();
    assert_eq!(player.view().span, span);
}

#[test]
fn the_wheel_does_not_turn_saving_into_loading() {
    let mut player = Player::playing("factorial");
    player.type_text("/save first\n");
    player.until_current();
    player.down(Chord::ctrl('s'));
    player.type_text("second");
    player.app.handle(Event::Wheel(-1.0));
    player.press(Key::Enter);
    player.until_current();
    assert!(player.app.shell.toasts.mention("Saved as \"second\""));
}

#[test]
fn a_click_on_a_reply_closes_it_and_leaves_the_line_alone() {
    let mut player = Player::playing("maze");
    player.type_text("/help\n");
    player.until_current();
    player.type_text("/save x");
    player.click(GameAction::CloseReply);
    assert_eq!(player.app.place_of(&GameAction::CloseReply.into()), None);
    assert_eq!(player.typed(), "/save x");
}

#[test]
fn a_click_on_a_switch_leaves_the_line_alone() {
    let mut player = Player::playing("scaffold");
    player.type_text("A,B,A");
    player.click_on(|click| matches!(click, Click::Input(Input::Flip(_))));
    assert_eq!(player.typed(), "A,B,A");
}

#[test]
fn a_lost_game_goes_back_and_is_continued_after_closing() {
    let mut player = Player::playing("bricks");
    player.type_text("3");
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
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
fn the_pace_is_remembered_and_a_score_is_entered_under_it() {
    let mut player = Player::playing("canyon");
    player.type_text("2");
    let mut player = player.come_back();
    player.open("canyon");
    player.until(|view| view.pacing == Some(Pacing::Sporting));
    (0..20).for_each(|_| player.press(Key::F(8)));
    player.press(Key::Down);
    player.until(|view| view.status == Status::Halted);
    let scores: Vec<_> = player.view().scores.iter().map(|it| (it.pacing, it.aided)).collect();
    assert_eq!(scores, [(Pacing::Sporting, false)]);
}

#[test]
fn a_click_starts_the_arcade_and_the_pointer_steers() {
    let mut player = Player::playing("bricks");
    let start = paddle(player.view());
    player.app.handle(Event::Press(point(150.0, 200.0)));
    player.app.handle(Event::Release);
    player.until(|view| paddle(view) < start);
    player.app.handle(Event::Move(point(450.0, 200.0)));
    player.until(|view| paddle(view) > start);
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
    player.until_app(|app| app.shell.toasts.mention("`5x` is not a whole number"));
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
fn a_save_is_renamed_and_deleted_by_keyboard_and_never_by_one_key() {
    let mut player = Player::playing("factorial");
    let saves = Saves::of(&player.app.shell.store, &player.view().program);
    let names = || saves.list().into_iter().filter_map(|slot| slot.name).collect::<Vec<_>>();
    player.type_text("/save first\n");
    player.until_current();
    player.down(Chord::ctrl('s'));
    [Key::Down, Key::F(2)].into_iter().for_each(|key| player.press(key));
    player.type_text("/\n");
    assert_eq!(names(), ["first"]);
    player.press(Key::Backspace);
    player.type_text(" try\n");
    [Key::Delete, Key::Delete, Key::Escape].into_iter().for_each(|key| player.press(key));
    assert_eq!(names(), ["first try"]);
    [Key::Delete, Key::Enter].into_iter().for_each(|key| player.press(key));
    assert_eq!(names(), [""; 0]);
}

#[test]
fn a_double_click_on_a_saves_delete_or_rename_neither_deletes_nor_loads_it() {
    const RENAME_AND_DELETE: [Action; 2] = [Action::Choose(3), Action::Choose(4)];
    let mut player = Player::playing("factorial");
    let saves = Saves::of(&player.app.shell.store, &player.view().program);
    player.type_text("/save first\n");
    player.until_current();
    let count = saves.list().len();
    for button in RENAME_AND_DELETE {
        player.app.act(Action::Saves);
        player.press(Key::Down);
        let at = player.app.place_of(&button).unwrap();
        (0..2).for_each(|_| player.click_at(at));
        assert_eq!((saves.list().len(), player.app.overlays.len()), (count, 1));
    }
    player.app.act(Action::Saves);
    player.press(Key::Down);
    (0..2).for_each(|_| player.click(Action::Choose(4)));
    assert_eq!(saves.list().len(), count - 1);
}

#[test]
fn leaving_a_game_that_is_still_opening_ends_at_the_launcher() {
    let mut player = Player::at_launcher(tempfile::tempdir().unwrap());
    let launch = |target: &str| Action::Launch { target: target.into(), afresh: false };
    // The card for the last shows that the worker has dealt with the others.
    for action in [launch("hello"), Action::Launcher, launch("no-such-program")] {
        player.app.act(action);
    }
    player.until_app(|app| !app.overlays.is_empty());
    assert!(player.app.play.is_none());
}

#[test]
fn a_command_line_that_is_opened_again_completes_what_is_in_it_now() {
    let mut player = Player::playing("maze");
    player.type_text("/hel\t");
    player.press(Key::Escape);
    player.type_text("/\t");
    assert_eq!(player.typed(), crate::runtime::slash::completions("/")[0]);
}

#[test]
fn a_click_on_the_rules_puts_them_away_and_starts_nothing() {
    let mut player = Player::at_launcher(tempfile::tempdir().unwrap());
    player.app.act(Action::Launch { target: "bricks".into(), afresh: false });
    player.until(|view| view.status == Status::Waiting);
    let middle = player.app.draw().area().centre();
    player.click_at(middle);
    player.until_current();
    assert_eq!(Vec::from_iter(&player.app.shell.settings.briefed), ["bricks"]);
    assert_eq!(player.view().status, Status::Waiting);
}

#[test]
fn what_is_only_watched_waits_behind_its_rules() {
    let mut player = Player::at_launcher(tempfile::tempdir().unwrap());
    player.app.act(Action::Launch { target: "dragon".into(), afresh: false });
    player.until(|view| view.held);
    let ticks = player.view().ticks;
    player.press(Key::Char(' '));
    player.type_text(" ");
    player.until_current();
    assert!(!player.view().paused);
    player.until(|view| !view.held && view.ticks > ticks);
}

#[test]
fn canyon_has_its_own_rules_under_any_name() {
    let mut player = Player::at_launcher(tempfile::tempdir().unwrap());
    let (path, canyon) = (player.home.path().join("copy"), crate::program::bundled::find("canyon"));
    std::fs::write(&path, canyon.unwrap().load().unwrap().to_bytes()).unwrap();
    player.open(path.to_str().unwrap());
    assert_eq!(Vec::from_iter(&player.app.shell.settings.briefed), ["canyon"]);
}

#[test]
fn an_exported_save_opens_with_another_data_folder() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take torch\n/save lit\n");
    player.until_app(|app| app.shell.toasts.mention("Saved as \"lit\""));
    player.down(Chord::ctrl('s'));
    [Key::Down, Key::F(3)].into_iter().for_each(|key| player.press(key));
    player.until_app(|app| app.shell.toasts.mention("Copied the save"));
    let copy = player.home.path().join("exports/lighthouse_001.sav");
    let elsewhere = Player::playing(copy.to_str().unwrap());
    assert!(text(elsewhere.view()).contains("take torch"));
}

#[test]
fn a_bad_file_gets_a_card_and_a_good_one_opens_from_the_file_chooser() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let [bad, good] = ["bad.txt", "good.txt"].map(|name| player.home.path().join(name));
    std::fs::write(&bad, "1,x").unwrap();
    std::fs::write(&good, "104,77,99").unwrap();
    player.app.handle(Event::Dropped(bad));
    player.until_app(|app| !app.overlays.is_empty());
    assert!(player.app.play.is_none() && player.app.overlays[0].is::<ErrorCard>());
    player.down(Chord::ctrl('o'));
    player.type_text(&format!("{}\n", good.display()));
    player.until_text("77");

    let mut player = player.come_back();
    player.until_app(|app| app.launcher.contents().is_some());
    player.press(Key::Enter);
    player.until(|view| view.program.name() == "good.txt");
}

#[test]
fn source_reloads_when_it_changes_even_after_an_error() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let source = player.home.path().join("mine.ints");
    std::fs::write(&source, "OUT #1\nHALT").unwrap();
    player.open(source.to_str().unwrap());
    std::fs::write(&source, "OUT nowhere").unwrap();
    player.until(|view| view.source_error.as_ref().is_some_and(|error| error.contains("nowhere")));
    std::fs::write(&source, "OUT #2222\nHALT").unwrap();
    player.until_text("2222");
    assert_eq!(player.view().source_error, None);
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
fn larger_text_scales_the_interface_while_it_fits_and_then_the_text_panes() {
    let mut player = Player::playing("hello");
    player.app.shell.surface = Surface::new(1200, 750, 1.0);
    let mut after = |sign, presses| {
        (0..presses).for_each(|_| player.down(Chord::ctrl(sign)));
        (player.app.draw().area().w.round(), player.app.shell.text_size())
    };
    let sizes = [after('=', 0), after('=', 2), after('=', 2), after('=', 4), after('-', 10)];
    assert_eq!(sizes, [(1200.0, 16), (960.0, 16), (800.0, 16), (800.0, 21), (1600.0, 16)]);
}

#[test]
fn option_with_a_letter_types_only_where_it_is_no_shortcut() {
    let mut player = Player::playing("lighthouse");
    let toggles = player.app.shell.settings.toggles.clone();
    player.type_text("a");
    for (letter, character) in [('w', '∑'), ('l', '@')] {
        player.app.handle(Event::KeyOrText { chord: Chord::alt(letter), character, repeat: false });
    }
    player.type_text("b\n");
    player.until_text("a@b");
    assert_ne!(player.app.shell.settings.toggles, toggles);
}

#[test]
fn the_volume_is_one_page_down_from_the_menu_and_escape_leads_back() {
    use Key::{Enter, Escape, Up};
    let mut player = Player::playing("hello");
    let before = player.app.shell.volume();
    [Escape, Up, Up, Up, Enter, Up, Enter, Escape].into_iter().for_each(|key| player.press(key));
    assert_eq!(player.app.shell.volume(), before - 1);
    assert!(matches!(&player.app.overlays[..], [menu] if menu.is_main_menu()));
}

#[test]
fn the_peripheral_is_changed_from_the_menu() {
    let mut player = Player::playing("hello");
    player.app.act(Command::ChangeDevice(DeviceKind::Numbers).into());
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
    player.app.act(Command::Save(None).into());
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

#[test]
fn source_that_is_broken_when_first_opened_opens_once_it_is_mended() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let [main, part] = ["mine.ints", "part.ints"].map(|name| player.home.path().join(name));
    std::fs::write(&main, "INCLUDE \"part.ints\"\nHALT").unwrap();
    player.app.handle(Event::Dropped(main));
    player.until_app(|app| !app.overlays.is_empty());
    std::fs::write(&part, "OUT #2222").unwrap();
    player.until_text("2222");
    assert!(player.app.overlays.is_empty());
}

#[test]
fn one_click_takes_the_other_peripheral_with_all_that_was_typed() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let echo = player.home.path().join("echo.ints");
    std::fs::write(&echo, "top: IN c\nOUT c\nJZ #0 #top\nc: DATA 0").unwrap();
    player.open(echo.to_str().unwrap());
    player.type_text("3,4\n5\n");
    player.until(|view| text(view) == "3\n3\n4\n4\n5\n5\n");
    let button = player.app.place_of(&Command::TakeOtherChoice.into()).unwrap();
    player.app.handle(Event::Press(button));
    player.until(|view| text(view) == "3,4\n3,4\n5\n5\n" && view.doubt.is_none());
    player.type_text("/undo 2\n/undo\n");
    player.until(|view| text(view) == "3\n3\n4\n4\n5\n5\n" && view.doubt.is_some());
}

#[test]
fn words_typed_as_the_first_line_bring_in_the_console() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    let echo = player.home.path().join("echo.txt");
    std::fs::write(&echo, "3,7,4,7,1105,1,0,0").unwrap();
    player.open(echo.to_str().unwrap());
    player.type_text("hi\n");
    player.until_text("hi\nhi\n");
    player.type_text("ho\n");
    player.until(|view| text(view) == "hi\nhi\nho\nho\n");
}

#[test]
fn the_shelf_is_dragged_by_a_card_or_by_its_bar_and_only_a_click_opens_the_card() {
    let mut player = Player::at_launcher(TempDir::new().unwrap());
    player.app.shell.surface = Surface::new(800, 500, 1.0);
    let card = |name: &str| Action::Launch { target: name.into(), afresh: false };
    let (from, to) = (player.app.place_of(&card("maze")).unwrap(), point(400.0, -2000.0));
    assert_eq!(player.app.place_of(&card("hello")), None);
    for event in [Event::Press(from), Event::Move(to), Event::Release] {
        player.app.handle(event);
    }
    assert_eq!(player.app.place_of(&card("maze")), None);
    player.click_at(point(790.0, 100.0));
    assert_eq!(player.app.place_of(&card("maze")), Some(from));
    player.click_at(point(790.0, 430.0));
    player.click(card("hello"));
    player.until_app(|app| app.play.is_some());
    assert_eq!(player.view().program.name(), "hello");
}

#[test]
fn the_bar_of_a_long_reply_takes_a_click_and_a_drag() {
    for is_debugging in [false, true] {
        let mut player = Player::playing("lighthouse");
        player.app.shell.surface = Surface::new(800, 500, 1.0);
        if is_debugging {
            player.press(Key::F(4));
            player.until_seen(|seen| !seen.code.is_empty());
        }
        player.type_text("/help\n");
        player.until_current();
        let above = |player: &mut Player| player.app.place_of(&Action::Page(Key::PageUp));
        let at_first = above(&mut player).unwrap();
        player.click(Action::Page(Key::PageDown));
        let later = above(&mut player).unwrap();
        assert!(later.y > at_first.y);

        // A mere click on the thumb must neither scroll nor close the reply.
        let thumb = later + (later - at_first) + point(0.0, 4.0);
        player.click_at(thumb);
        player.app.handle(Event::Move(point(thumb.x, 0.0)));
        assert_eq!(above(&mut player), Some(later));
        player.app.handle(Event::Press(thumb));
        player.app.handle(Event::Move(point(thumb.x, 0.0)));
        assert_eq!(above(&mut player), Some(at_first));
    }
}

#[test]
fn the_bar_of_a_long_list_is_dragged_to_its_end() {
    let (mut player, path) = Player::with_input("dials");
    let file = |name: usize| format!("{path}-{name:03}");
    (0..200).for_each(|name| std::fs::write(file(name), "3,0,99").unwrap());
    player.down(Chord::ctrl('o'));
    let top = player.app.place_of(&Action::Page(Key::PageUp)).unwrap();
    player.app.handle(Event::Press(top + point(0.0, 4.0)));
    player.app.handle(Event::Move(top + point(0.0, 5000.0)));
    player.app.handle(Event::Release);
    // The selection has come along, in the first row of the last page.
    player.press(Key::PageDown);
    player.press(Key::Enter);
    player.until(|view| view.program.name() == "dials-199");
}
