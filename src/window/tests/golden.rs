//! The window's screens, compared with the pictures in `tests/golden`.

use std::fs::File;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::Player;
use crate::runtime::{Saves, Status};
use crate::scene::Toggle;
use crate::scene::golden::assert_picture;
use crate::scene::paint::rasterise;
use crate::window::action::Action;
use crate::window::event::Key;

/// Turns off fading and easing, and drops the toasts, since all of them depend on the clock.
pub(super) fn assert_screen(name: &str, player: &mut Player) {
    player.app.act(Action::Toggle(Toggle::MOTION));
    player.frame();
    player.app.shell.toasts = Default::default();
    assert_picture(&format!("window-{name}"), &rasterise(&player.app.draw()));
}

#[test]
fn the_launcher_matches_its_golden_picture() {
    let mut player = Player::new();
    // Drawing a card is what starts making its thumbnail.
    player.app.draw();
    until_app!(player, |app| !app.launcher.is_animating());
    assert_screen("launcher", &mut player);
}

#[test]
fn a_game_matches_its_golden_picture() {
    assert_screen("play", &mut Player::playing("maze"));
}

#[test]
fn the_menu_matches_its_golden_picture() {
    let mut player = Player::playing("maze");
    player.press(Key::Escape);
    player.until_current();
    assert_screen("menu", &mut player);
}

#[test]
fn the_saves_match_their_golden_picture() {
    let home = TempDir::new().unwrap();
    let mut player = Player::on_disk(&home);
    player.open("factorial");
    player.type_text("/save before\n5\n");
    player.until_text("120");
    player.type_text("/save after\n");
    player.until_current();

    let saves = Saves::of(&player.app.shell.store, &player.view().program);
    let mut player = player.reopen();
    for slot in saves.list() {
        let hours = match slot.name.as_deref() {
            Some("before") => 50,
            Some(_) => 3,
            None => {
                saves.delete(&slot).unwrap();
                continue;
            }
        };
        let file = File::options().write(true).open(&slot.path).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_mins(60 * hours + 30)).unwrap();
    }
    player.open("factorial");
    player.app.act(Action::Saves);
    player.press(Key::Down);
    player.until_current();
    player.run_until("two thumbnails", |app| {
        let canvas = app.draw();
        let sprites = canvas.quads().iter().filter_map(|quad| quad.sprite.as_ref());
        sprites.filter(|(sprite, _)| sprite.width() > 500.0).count() == 2
    });
    assert_screen("saves", &mut player);
}

#[test]
fn the_debugger_matches_its_golden_picture() {
    let mut player = Player::debugging();
    player.type_text("/break 6\n");
    player.press(Key::Escape);
    player.type_text("5\n");
    until!(player, |view| view.status == Status::Paused);
    until_inspection!(player, |inspection| inspection.pc == 6);
    // The panel asks for the rows that it has room for, and the answer takes another frame.
    for _ in 0..3 {
        player.app.draw();
        player.frame();
        player.until_current();
    }
    assert_screen("debugger", &mut player);
}
