//! Tests that damaged saves are refused, and that file errors do not end a game.

use std::fs;

use tempfile::TempDir;

use super::*;
use crate::runtime::Saves;
use crate::runtime::game::{SaveError, wrap};

/// A session whose data folder is `home` in a real temporary folder.
fn echo_on_disk() -> (Session, TempDir) {
    let folder = TempDir::new().unwrap();
    (echo_in(&Store::at(folder.path().join("home"))), folder)
}

fn saves_of(session: &Session) -> Saves {
    Saves::of(session.store(), session.game().program())
}

fn names(session: &Session) -> Vec<String> {
    saves_of(session).list().into_iter().filter_map(|slot| slot.name).collect()
}

fn small_save() -> Vec<u8> {
    let mut session = echo();
    play(&mut session, &["20"]);
    session.game().to_save().encode().unwrap()
}

#[test]
fn every_truncation_is_reported_as_truncated() {
    let bytes = small_save();
    for length in 1..bytes.len() {
        assert_eq!(
            Save::decode(&bytes[..length]).err(),
            Some(SaveError::Damaged("it is truncated"))
        );
    }
}

#[test]
fn every_flipped_bit_is_refused_as_damage() {
    let bytes = small_save();
    for bit in 0..8 * bytes.len() {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(matches!(Save::decode(&flipped), Err(SaveError::Damaged(_))), "bit {bit}");
    }
}

#[test]
fn a_damaged_newer_or_foreign_file_is_neither_loaded_nor_overwritten() {
    let (mut session, _folder) = echo_on_disk();
    play(&mut session, &["/save", "5"]);
    let (path, before) = (saves_of(&session).list().remove(0).path, session.game().world().clone());
    for (bytes, cause) in [
        (small_save()[..99].to_vec(), "damaged"),
        (wrap(2, b"what format 2 holds"), "from a newer Intcade"),
        (b"a shopping list".to_vec(), "not a saved game"),
    ] {
        fs::write(&path, &bytes).unwrap();
        for command in ["/load", "/save"] {
            let said = play(&mut session, &[command]);
            assert!(said.starts_with("error:") && said.contains(cause), "{said}");
        }
        assert_eq!((fs::read(&path).unwrap(), session.game().world()), (bytes, &before));
    }
}

#[test]
fn a_data_folder_that_cannot_be_made_gets_a_notice_and_play_goes_on() {
    let (mut session, folder) = echo_on_disk();
    fs::write(folder.path().join("home"), "a file is in the way").unwrap();
    assert!(play(&mut session, &["/save", "5"]).starts_with("error: cannot write"));
    assert_eq!(outputs(&session), "[5]");
}

#[test]
fn a_damaged_autosave_is_reported_and_skipped_but_never_pruned() {
    let (session, _folder) = echo_on_disk();
    let (store, saves) = (session.store().clone(), saves_of(&session));
    let mut window = Window::open(session);
    window.enter(&["5", "/restart", "6"]);
    window.close();
    let damaged = saves.list().remove(0).path;
    fs::write(&damaged, &small_save()[..40]).unwrap();

    let mut window = Window::open(echo_in(&store.with_autosave_budget(0)));
    assert!(window.continuation.is_some());
    assert!(matches!(window.messages[0], Message::Problem(Problem::File(_))));
    for _ in 0..9 {
        window.enter(&["/restart", "7"]);
    }
    window.close();
    assert_eq!(fs::read(damaged).unwrap().len(), 40);
    assert_eq!(saves.list().len(), 1);
}

#[test]
fn names_that_differ_in_case_are_two_saves_on_a_disk_that_ignores_it() {
    let mut session = echo();
    play(&mut session, &["5", "/save Foo", "6", "/save foo", "7", "/save foo"]);
    for (line, held) in [("/load Foo", "[5]"), ("/load foo", "[5,6,7]"), ("/load FOO", "[5,6,7]")] {
        play(&mut session, &[line]);
        assert_eq!(outputs(&session), held);
    }
}

#[test]
fn a_save_is_renamed_unless_the_name_is_taken_and_can_be_deleted() {
    let mut session = echo();
    play(&mut session, &["/save one", "/save two"]);
    let saves = saves_of(&session);
    assert!(saves.rename(&saves.list()[0], "one").is_err());
    assert!(saves.rename(&saves.list()[0], "../out").is_err());
    saves.rename(&saves.list()[0], "three").unwrap();
    assert_eq!(names(&session), ["three", "one"]);
    saves.delete(&saves.list()[1]).unwrap();
    assert_eq!(names(&session), ["three"]);
}

#[test]
fn a_temporary_file_is_cleared_once_no_write_could_still_be_using_it() {
    let (mut session, _folder) = echo_on_disk();
    play(&mut session, &["/save"]);
    let slot = saves_of(&session).list().remove(0).path;
    let [stale, fresh, other] =
        [".intcade-a1B2c3.tmp", ".intcade-d4E5f6.tmp", ".auto-1.sav.backup"]
            .map(|name| slot.with_file_name(name));
    for old in [&stale, &other] {
        fs::File::create(old).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    fs::write(&fresh, "").unwrap();
    play(&mut session, &["/save"]);
    assert_eq!([stale, fresh, other].map(|path| path.exists()), [false, true, true]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_slot_is_saved_in_its_folder_or_refused(name in r"(\.\.|[/\\.:~ +a\x00é𝐀-]|CON|𝐀{39}){1,8}") {
        let (mut session, _folder) = echo_on_disk();
        let said = play(&mut session, &[&format!("/save {name}")]);
        prop_assert_eq!(names(&session).len(), usize::from(!said.contains("cannot name a save")));
    }
}
