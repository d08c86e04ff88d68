//! Saved games, and what is still there after closing.

use super::{Player, text};
use crate::runtime::records::LineHistory;
use crate::runtime::{HistoryCommand, MemoryDisk, Saves, Status, Store};
use crate::window::action::Action;
use crate::window::app::App;
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::NotSavedDialog;
use crate::window::shell::Request;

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
    player.until_toast("Exported the save");
    let mut elsewhere = Player::new();
    elsewhere
        .open(&elsewhere.write_file("copy.sav", &player.read_file("exports/lighthouse-lit.sav")));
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

fn on(disk: &MemoryDisk) -> Player {
    Player { app: App::new(None, Store::on(disk)) }
}

fn is_asking(app: &App) -> bool {
    app.overlays.last().is_some_and(|top| top.is::<NotSavedDialog>())
}

#[test]
fn a_half_typed_line_stays_with_its_level_and_through_closing() {
    let mut player = Player::at_level("springdroid", 1);
    player.type_text("NOT A");
    player.click(HistoryCommand::Level(2));
    until!(player, |view| view.levels.as_ref().unwrap().level == 2);
    assert_eq!(player.typed(), "");
    player.click(HistoryCommand::Level(1));
    until!(player, |view| view.levels.as_ref().unwrap().level == 1);
    player.type_text(" J");

    let mut player = player.reopen();
    player.open("springdroid");
    assert_eq!(player.typed(), "NOT A J");
}

#[test]
fn typed_lines_are_stored_while_the_window_is_still_open() {
    let disk = MemoryDisk::default();
    let mut player = on(&disk);
    player.open("factorial");
    player.type_text("5\n");
    let program = crate::program::editions::identity(&player.view().program);
    assert_eq!(Store::on(&disk).read::<LineHistory>().unwrap().take(&program), ["5"]);
}

#[test]
fn the_card_of_an_imported_save_continues_what_was_played_on_from_it() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take torch\n/save lit\n");
    player.until_toast("Saved as");
    let saves = Saves::of(&player.app.shell.store, &player.view().program);
    let bytes = player.app.shell.store.files.read(&saves.find("lit").unwrap()).unwrap();

    let mut player = Player::new();
    let path = player.write_file("lit.sav", &bytes);
    player.app.handle(Event::Dropped(path.clone().into()));
    player.until_text("take torch");
    player.type_text("north\n");
    player.until_text("Landing Stage ==");
    let mut player = player.reopen();
    until_app!(player, |app| app.launcher.contents().is_some());
    player.press(Key::Enter);
    player.until_text("Landing Stage ==");

    player.app.handle(Event::Dropped(path.into()));
    until!(player, |view| view.span.length == 1);
}

#[test]
fn a_refused_name_stays_in_its_field() {
    let mut player = Player::playing("factorial");
    player.down(Chord::ctrl('s'));
    player.type_text("mine?\n");
    player.press(Key::Backspace);
    player.press(Key::Enter);
    player.until_toast("Saved as \"mine\"");
}

#[test]
fn any_programs_saves_are_loaded_and_deleted_from_the_launcher() {
    let mut player = Player::playing("factorial");
    let saves = Saves::of(&player.app.shell.store, &player.view().program);
    player.type_text("/save first\n");
    player.until_toast("Saved as");
    let mut player = player.reopen();
    player.down(Chord::ctrl('s'));
    player.frame();
    player.press(Key::Enter);
    player.press(Key::Enter);
    player.until_current();
    player.down(Chord::ctrl('l'));
    player.down(Chord::ctrl('s'));
    player.frame();
    player.press(Key::Enter);
    // The row's buttons are there with no pointer over it.
    (0..2).for_each(|_| player.click(Action::Choose(4)));
    assert_eq!(saves.list(), []);
}

#[test]
fn a_game_that_cannot_be_saved_has_a_sign_until_it_is() {
    let disk = MemoryDisk::default();
    let mut player = on(&disk);
    player.open("lighthouse");
    disk.fail_writes(-1);
    player.type_text("north\n");
    until_app!(player, |app| app.shell.has_unsaved_play());
    (0..600).for_each(|_| player.frame());
    assert!(player.place_of(&Action::ExplainWriteFailure).is_some());

    player.down(Chord::ctrl('l'));
    assert!(is_asking(&player.app) && player.app.play.is_some());
    player.down(Chord::ctrl('l'));
    player.frame();
    assert!(player.app.play.is_none() && player.place_of(&Action::ExplainWriteFailure).is_some());
    player.open("lighthouse");
    assert!(text(player.view()).contains("Landing Stage =="));

    disk.fail_writes(0);
    player.until_toast("saved again");
    assert!(player.place_of(&Action::ExplainWriteFailure).is_none());
    let mut elsewhere = on(&disk);
    elsewhere.open("lighthouse");
    assert!(text(elsewhere.view()).contains("Landing Stage =="));
}

#[test]
fn quitting_asks_first_if_the_last_autosave_fails_and_the_game_can_be_exported() {
    let disk = MemoryDisk::default();
    let mut player = on(&disk);
    player.open("lighthouse");
    player.type_text("north\n");
    player.until_text("Landing Stage ==");
    disk.fail_writes(-1);
    player.down(Chord::ctrl('q'));
    until_app!(player, |app| is_asking(app));
    assert!(!player.app.shell.requests.contains(&Request::Quit));

    // Only the export's write succeeds.
    disk.fail_writes(!1);
    player.down(Chord::ctrl('u'));
    player.type_text("rescued.sav\n");
    player.until_toast("Wrote rescued.sav");
    player.down(Chord::ctrl('q'));
    assert!(player.app.shell.requests.contains(&Request::Quit));
    let save = player.app.shell.store.files.read_save("rescued.sav".as_ref()).unwrap();
    assert_eq!(save.turns_before(u64::MAX), 1);
}
