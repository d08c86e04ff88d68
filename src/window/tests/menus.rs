//! The menu, the settings, screenshots and recordings.

use super::Player;
use crate::device::DeviceKind;
use crate::runtime::HistoryCommand;
use crate::window::action::Action;
use crate::window::event::{Chord, Key};
use crate::window::surface::Surface;
use crate::window::toggles::HIGH_CONTRAST;

#[test]
fn settings_are_remembered() {
    let mut player = Player::playing("hello");
    player.app.act(Action::Toggle(HIGH_CONTRAST));
    player.down(Chord::ctrl('='));
    player.app.act(Action::Volume(-1));
    let shell = player.reopen().app.shell;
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
fn the_volume_is_one_page_down_from_the_menu_and_escape_leads_back() {
    use Key::{Enter, Escape, Up};
    let mut player = Player::playing("hello");
    let before = player.app.shell.volume();
    [Escape, Up, Up, Up, Up, Enter, Up, Enter, Escape]
        .into_iter()
        .for_each(|key| player.press(key));
    assert_eq!(player.app.shell.volume(), before - 1);
    assert!(matches!(&player.app.overlays[..], [menu] if menu.is_main_menu()));
}

/// How many of the top menu's rows are in view.
fn row_count(player: &mut Player) -> usize {
    player.app.draw();
    player.app.targets.top_down().filter(|(_, it)| matches!(it, Action::Choose(_))).count()
}

#[test]
fn the_menu_has_eight_entries_and_typing_finds_any_other_action() {
    let mut player = Player::playing("bricks");
    player.press(Key::Escape);
    assert_eq!(row_count(&mut player), 8);
    player.type_text("CONTRAST hi");
    assert_eq!(row_count(&mut player), 1);
    player.type_text("\nzzz\n");
    assert_eq!((row_count(&mut player), player.app.shell.is_on(HIGH_CONTRAST)), (0, true));
}

#[test]
fn typing_finds_a_key_of_the_peripheral() {
    let mut player = Player::playing("bricks");
    player.press(Key::Escape);
    player.type_text("hurry");
    assert_eq!(row_count(&mut player), 1);
}

#[test]
fn the_peripheral_is_changed_from_the_menu() {
    let mut player = Player::playing("hello");
    player.app.act(HistoryCommand::ChangeDevice(DeviceKind::Numbers).into());
    player.until_text("72\n101\n");
}

#[test]
fn a_screenshot_and_a_recording_say_where_they_went() {
    let mut player = Player::playing("hello");
    [Key::F(12), Key::F(10), Key::F(10)].into_iter().for_each(|key| player.press(key));
    player.until_toast("hello_001.gif");
    let picture = image::load_from_memory(&player.read_file("exports/hello_001.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (800, 500));
    assert!(player.read_file("exports/hello_001.gif").starts_with(b"GIF89a"));
}
