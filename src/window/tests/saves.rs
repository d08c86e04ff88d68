//! Saved games, and what is still there after closing.

use super::{Player, text};
use crate::runtime::{Saves, Status};
use crate::window::action::Action;
use crate::window::event::{Chord, Event, Key};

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
    assert!(player.app.shell.toasts.text().contains("Saved as \"second\""));
}

#[test]
fn a_named_save_is_made_and_loaded_by_keyboard() {
    let mut player = Player::playing("factorial");
    player.down(Chord::ctrl('s'));
    player.type_text("early\n");
    player.until_toast("Saved as \"early\"");
    player.type_text("4\n");
    player.until_text("24");
    player.down(Chord::ctrl('s'));
    player.press(Key::Down);
    player.press(Key::Enter);
    until!(player, |view| view.status == Status::Waiting && text(view).is_empty());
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
        let at = player.place_of(&button).unwrap();
        (0..2).for_each(|_| player.click_at(at));
        assert_eq!((saves.list().len(), player.app.overlays.len()), (count, 1));
    }
    player.app.act(Action::Saves);
    player.press(Key::Down);
    (0..2).for_each(|_| player.click(Action::Choose(4)));
    assert_eq!(saves.list().len(), count - 1);
}

#[test]
fn an_exported_save_opens_with_another_data_folder() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take torch\n/save lit\n");
    player.until_toast("Saved as \"lit\"");
    player.down(Chord::ctrl('s'));
    [Key::Down, Key::F(3)].into_iter().for_each(|key| player.press(key));
    player.until_toast("Copied the save");
    let mut elsewhere = Player::new();
    elsewhere
        .open(&elsewhere.write_file("copy.sav", &player.read_file("exports/lighthouse_001.sav")));
    assert!(text(elsewhere.view()).contains("take torch"));
}

#[test]
fn the_redo_history_survives_reopening() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take torch\nnorth\n");
    player.until_text("Landing Stage ==");
    (0..2).for_each(|_| player.down(Chord::ctrl('z')));
    until!(player, |view| view.span.position == 0);

    let mut player = player.reopen();
    player.open("lighthouse");
    (0..2).for_each(|_| player.down(Chord::ctrl('y')));
    player.until_text("Landing Stage ==");
}
