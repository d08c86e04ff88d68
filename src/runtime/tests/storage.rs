//! A save is whole or it is refused, and no trouble with files ends a game.

use std::fs;

use super::*;
use crate::runtime::save::{SaveError, wrap};
use crate::testing::seeded;

fn small_save() -> Vec<u8> {
    let mut session = bundled("factorial");
    play(&mut session, &["20"]);
    session.game.to_save().encode().unwrap()
}

#[test]
fn every_truncation_is_refused_as_one() {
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
    let (mut session, _folder) = housed(bundled("factorial"));
    play(&mut session, &["/save", "5"]);
    let (path, before) =
        (session.store.slots(&session.game.program).remove(0).path, session.game.world.clone());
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
        assert_eq!((fs::read(&path).unwrap(), &session.game.world), (bytes, &before));
    }
}

#[test]
fn a_data_folder_that_cannot_be_made_gets_a_notice_and_play_goes_on() {
    let (mut session, folder) = housed(bundled("factorial"));
    fs::write(folder.path().join("home"), "a file is in the way").unwrap();
    assert!(play(&mut session, &["/save", "5"]).starts_with("error: cannot write"));
    assert_eq!(session.report().readouts["outputs"][0], 120);
}

#[test]
fn a_new_game_autosaves_over_the_oldest_whole_autosave_and_never_a_damaged_one() {
    let (session, _folder) = housed(bundled("factorial"));
    let (store, program) = (&session.store, &session.game.program);
    let mut paths = Vec::new();
    for age in 0..5 {
        let path = store.new_autosave_path(program);
        crate::runtime::files::make_folder_for(&path).unwrap();
        fs::write(&path, &small_save()[..if age == 0 { 40 } else { small_save().len() }]).unwrap();
        let written = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1000 + age);
        fs::File::options().write(true).open(&path).unwrap().set_modified(written).unwrap();
        paths.push(path);
    }
    assert_eq!((store.slots(program).len(), &paths[4]), (4, &paths[1]));

    fs::write(&paths[4], &small_save()[..40]).unwrap();
    let (latest, complaints) = store.latest_autosave(program);
    assert_eq!((&latest.unwrap().0, complaints.len()), (&paths[3], 1));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_slot_is_saved_in_its_folder_or_refused(name in r"(\.\.|[/\\.:~ a\x00é𝐀-]|CON|𝐀{39}){1,8}") {
        let (mut session, _folder) = housed(bundled("count"));
        let (store, program) = (session.store.clone(), session.game.program.clone());
        let folder = store.slot_path(&program, "a").unwrap().parent().unwrap().to_owned();
        if let Ok(path) = store.slot_path(&program, &name) {
            prop_assert_eq!(path.parent(), Some(&*folder));
        }
        let said = play(&mut session, &[&format!("/save {name}")]);
        prop_assert_eq!(store.slots(&program).len(), usize::from(!said.contains("cannot name a save")));
    }
}
