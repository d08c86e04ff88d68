//! Opening a program: the shelf, the file chooser, the rules, and source that changes.

use tempfile::TempDir;

use super::Player;
use crate::runtime::Status;
use crate::scene::paint::point;
use crate::window::action::Action;
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::ErrorDialog;
use crate::window::surface::Surface;

#[test]
fn leaving_a_game_that_is_still_opening_ends_at_the_launcher() {
    let mut player = Player::new();
    let launch = |target: &str| Action::Launch { target: target.into(), afresh: false };
    // The error for the last command shows that the worker has handled the others.
    for action in [launch("hello"), Action::Launcher, launch("no-such-program")] {
        player.app.act(action);
    }
    until_app!(player, |app| !app.overlays.is_empty());
    assert!(player.app.play.is_none());
}

#[test]
fn a_click_on_the_rules_closes_them_and_starts_nothing() {
    let mut player = Player::new();
    player.app.act(Action::Launch { target: "bricks".into(), afresh: false });
    until!(player, |view| view.status == Status::Waiting);
    let middle = player.app.draw().area().centre();
    player.click_at(middle);
    player.until_current();
    assert_eq!(Vec::from_iter(&player.app.shell.settings.briefed), ["bricks"]);
    assert_eq!(player.view().status, Status::Waiting);
}

#[test]
fn a_program_that_takes_no_input_is_held_behind_its_rules() {
    let mut player = Player::new();
    player.app.act(Action::Launch { target: "dragon".into(), afresh: false });
    until!(player, |view| view.held);
    let ticks = player.view().ticks;
    player.press(Key::Char(' '));
    player.type_text(" ");
    player.until_current();
    assert!(!player.view().paused);
    until!(player, |view| !view.held && view.ticks > ticks);
}

#[test]
fn canyon_has_its_own_rules_under_any_name() {
    let mut player = Player::new();
    let canyon = crate::program::bundled::find("canyon").unwrap().load().unwrap();
    player.open(&player.write_file("copy.txt", &canyon.to_bytes()));
    assert_eq!(Vec::from_iter(&player.app.shell.settings.briefed), ["canyon"]);
}

#[test]
fn a_bad_file_shows_an_error_and_a_good_one_opens_from_the_file_chooser() {
    let home = TempDir::new().unwrap();
    let mut player = Player::on_disk(&home);
    let [bad, good] = ["bad.txt", "good.txt"].map(|name| home.path().join(name));
    std::fs::write(&bad, "1,x").unwrap();
    std::fs::write(&good, "104,77,99").unwrap();
    player.app.handle(Event::Dropped(bad));
    until_app!(player, |app| !app.overlays.is_empty());
    assert!(player.app.play.is_none() && player.app.overlays[0].is::<ErrorDialog>());
    player.down(Chord::ctrl('o'));
    player.type_text(&format!("{}\n", good.display()));
    player.until_text("77");

    let mut player = player.reopen();
    until_app!(player, |app| app.launcher.contents().is_some());
    player.press(Key::Enter);
    until!(player, |view| view.program.name() == "good.txt");
}

#[test]
fn source_reloads_when_it_changes_even_after_an_error() {
    let home = TempDir::new().unwrap();
    let mut player = Player::on_disk(&home);
    let source = home.path().join("mine.ints");
    std::fs::write(&source, "OUT #1\nHALT").unwrap();
    player.open(source.to_str().unwrap());
    std::fs::write(&source, "OUT nowhere").unwrap();
    until!(player, |view| view
        .source_error
        .as_ref()
        .is_some_and(|error| error.contains("nowhere")));
    std::fs::write(&source, "OUT #2222\nHALT").unwrap();
    player.until_text("2222");
    assert_eq!(player.view().source_error, None);
}

#[test]
fn source_that_is_broken_when_first_opened_opens_once_it_is_fixed() {
    let home = TempDir::new().unwrap();
    let mut player = Player::on_disk(&home);
    let [main, part] = ["mine.ints", "part.ints"].map(|name| home.path().join(name));
    std::fs::write(&main, "INCLUDE \"part.ints\"\nHALT").unwrap();
    player.app.handle(Event::Dropped(main));
    until_app!(player, |app| !app.overlays.is_empty());
    std::fs::write(&part, "OUT #2222").unwrap();
    player.until_text("2222");
    assert!(player.app.overlays.is_empty());
}

#[test]
fn the_shelf_is_dragged_by_a_card_or_by_its_bar_and_only_a_click_opens_the_card() {
    let mut player = Player::new();
    player.app.shell.surface = Surface::new(800, 500, 1.0);
    let card = |name: &str| {
        Action::PressShelf(Action::Launch { target: name.into(), afresh: false }.into())
    };
    let (from, to) = (player.place_of(&card("maze")).unwrap(), point(400.0, -2000.0));
    assert_eq!(player.place_of(&card("hello")), None);
    for event in [Event::Press(from), Event::Move(to), Event::Release] {
        player.app.handle(event);
    }
    assert_eq!(player.place_of(&card("maze")), None);
    player.click_at(point(790.0, 100.0));
    assert_eq!(player.place_of(&card("maze")), Some(from));
    player.click_at(point(790.0, 430.0));
    player.click(card("hello"));
    until_app!(player, |app| app.play.is_some());
    assert_eq!(player.view().program.name(), "hello");
}

#[test]
fn the_bar_of_a_long_list_is_dragged_to_its_end() {
    let home = TempDir::new().unwrap();
    let (mut player, path) = Player::with_input_on_disk(&home, "dials");
    let file = |name: usize| format!("{path}-{name:03}");
    (0..200).for_each(|name| std::fs::write(file(name), "3,0,99").unwrap());
    player.down(Chord::ctrl('o'));
    let top = player.place_of(&Action::Key(Key::PageUp)).unwrap();
    player.app.handle(Event::Press(top + point(0.0, 4.0)));
    player.app.handle(Event::Move(top + point(0.0, 5000.0)));
    player.app.handle(Event::Release);
    // The selection has followed the drag to the first row of the last page.
    player.press(Key::PageDown);
    player.press(Key::Enter);
    until!(player, |view| view.program.name() == "dials.txt-199");
}
