//! Locks what is stored. Saves are our live structs, so a rename would otherwise load as a default.

mod schema;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ciborium::Value;
use serde::Deserialize;
use serde_json::json;

use self::schema::Schema;
use super::*;
use crate::device::adventure::PlayerKnowledge;
use crate::device::{WalkStep, guide};
use crate::program::Program;
use crate::runtime::game::{Replay, SaveInfo, Work, unwrap};
use crate::runtime::records::{
    LineHistory, RecentFiles, Record, Settings, StoredAnswers, StoredNotes,
};
use crate::runtime::storage::{CurrentGames, Scores, SolvedLevels};
use crate::scene::briefing;
use crate::testing::puzzle;

/// For each file in `tests/saves`, the CRC-32 of the world that its log leads to. None ever changes.
const CHECKSUMS: [(&str, u32); 25] = [
    ("v1-amps.sav", 1987455253),
    ("v1-arcade.sav", 3012374007),
    ("v1-assist.sav", 1717231548),
    ("v1-beam.sav", 3051178183),
    ("v1-bot-routine.sav", 1116189776),
    ("v1-bot-script.sav", 69441265),
    ("v1-camera.sav", 901996102),
    ("v1-console.sav", 1977019108),
    ("v1-dials.sav", 276404543),
    ("v1-draft.sav", 2871617767),
    ("v1-droid.sav", 1226003825),
    ("v1-fill.sav", 2611509104),
    ("v1-hull.sav", 3423365458),
    ("v1-lean.sav", 3372072683),
    ("v1-level.sav", 2834150484),
    ("v1-miss.sav", 3530468065),
    ("v1-negative-fault.sav", 3409604142),
    ("v1-network.sav", 2658964683),
    ("v1-numbers-in.sav", 2792458027),
    ("v1-numbers.sav", 3313059734),
    ("v1-put.sav", 3827675629),
    ("v1-rooms.sav", 106113748),
    ("v1-show-room.sav", 3395623247),
    ("v1-spring.sav", 3458405369),
    ("v1-walk.sav", 1797529481),
];

fn in_tests(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

/// The file names of the kept saves, each with its body as it was written and as it is read today.
fn kept_saves() -> Vec<(String, Value, Save)> {
    let mut saves = Vec::new();
    for file in std::fs::read_dir(in_tests("saves")).unwrap().map(Result::unwrap) {
        let bytes = std::fs::read(file.path()).unwrap();
        let body = ciborium::from_reader(&unwrap(&bytes).unwrap()[..]).unwrap();
        saves.push((file.file_name().into_string().unwrap(), body, Save::decode(&bytes).unwrap()));
    }
    saves.sort_by(|a, b| a.0.cmp(&b.0));
    saves
}

/// Removes the fields that `older` does not have, since a later release may add some.
fn keep_fields_of(older: &Value, value: &mut Value) {
    match (older, value) {
        (Value::Map(older), Value::Map(fields)) => fields.retain_mut(|(key, field)| {
            let same = older.iter().find(|(other, _)| other == key);
            same.inspect(|(_, older)| keep_fields_of(older, field)).is_some() || !key.is_text()
        }),
        (Value::Array(older), Value::Array(items)) => {
            for (older, item) in older.iter().zip(items) {
                keep_fields_of(older, item);
            }
        }
        _ => {}
    }
}

fn stored_names() -> Vec<String> {
    fn add_record<T: Record>(schema: &mut Schema) {
        schema.add(T::FILE, |tracer| T::deserialize(tracer));
    }
    let mut schema = Schema::default();
    schema.add("save", |tracer| Save::deserialize(tracer));
    // The derived reader, which the untagged one hides.
    schema.add("save.hindsight", |tracer| PlayerKnowledge::deserialize(tracer));
    add_record::<Settings>(&mut schema);
    add_record::<RecentFiles>(&mut schema);
    add_record::<LineHistory>(&mut schema);
    add_record::<Scores>(&mut schema);
    add_record::<StoredNotes>(&mut schema);
    add_record::<StoredAnswers>(&mut schema);
    add_record::<SolvedLevels>(&mut schema);
    add_record::<CurrentGames>(&mut schema);
    for kind in DeviceKind::ALL {
        for switch in kind.build(&Default::default()).situation().switches {
            schema.lines.push(format!("switch of {}: {}", kind.name(), switch.id));
        }
    }
    // The tracer cannot see into an untagged enum, and no kept save has this variant.
    schema.lines.push(format!("leg: {}", json!(WalkStep::Move { exit: "up".into(), to: 1 })));
    let hints = guide::puzzle_names().map(|name| format!("hints for: {name}"));
    let topics = briefing_topics().into_iter().map(|topic| format!("briefing: {topic}"));
    schema.lines.into_iter().chain(hints).chain(topics).collect()
}

fn briefing_topics() -> BTreeSet<&'static str> {
    let ship = Program::open(in_tests("programs/ship.syns"), None).unwrap();
    let puzzles = [(puzzle("diagnostics"), DeviceKind::Numbers), (ship, DeviceKind::Console)];
    let programs = BUNDLED.iter().cloned().chain(puzzles);
    let started = programs.map(|(program, kind)| {
        let mut session = session_on(&program, kind);
        session.run(50, 1_000_000);
        session.device().clone()
    });
    let saved = kept_saves().into_iter().map(|(.., save)| save.device().clone());
    started.chain(saved).map(|device| briefing::rules(&device).topic).collect()
}

/// `INTCADE_BLESS=1` adds new names to the list, and never removes one.
#[test]
fn every_stored_name_is_in_the_golden_list() {
    let (path, names) = (in_tests("golden/stored-names.txt"), stored_names());
    let golden = std::fs::read_to_string(&path).unwrap();
    let lost: Vec<_> = golden.lines().filter(|line| !names.iter().any(|it| it == line)).collect();
    assert!(lost.is_empty(), "released files hold these, which are no longer read: {lost:#?}");
    if std::env::var_os("INTCADE_BLESS").is_some() {
        return std::fs::write(path, names.join("\n") + "\n").unwrap();
    }
    let new: Vec<_> = names.iter().filter(|name| !golden.lines().any(|it| it == *name)).collect();
    assert!(new.is_empty(), "give each a default, then run with INTCADE_BLESS=1: {new:#?}");
}

/// This also covers the untagged enums, whose fields the list cannot show.
#[test]
fn a_kept_save_is_written_back_with_all_that_it_held() {
    for (name, mut body, save) in kept_saves() {
        let mut written = Value::serialized(&save).unwrap();
        // The first release stored a list here, which is now a map.
        body.as_map_mut().unwrap().retain(|(key, it)| *key != "hindsight".into() || it.is_map());
        keep_fields_of(&body, &mut written);
        assert!(written == body, "{name}");
    }
}

#[test]
fn each_kept_save_replays_to_the_world_that_it_always_did() {
    let checksum = |(name, body, save): (String, Value, Save)| {
        let mut replay =
            Replay::between(save.first.clone(), Moment::at_clock(save.current.now.clock));
        let (game, monitor) = (&mut Game::resume(save).unwrap(), &mut Monitor::default());
        while replay.advance(game, monitor, &mut 1_000_000).unwrap() != Work::Done(None) {}
        let mut world = Value::serialized(&replay.world).unwrap();
        let fields = body.into_map().unwrap();
        let (_, stored) = fields.iter().find(|(key, _)| *key == "current".into()).unwrap();
        keep_fields_of(stored, &mut world);
        let mut bytes = Vec::new();
        ciborium::into_writer(&world, &mut bytes).unwrap();
        (name, crc32fast::hash(&bytes))
    };
    let found: Vec<_> = kept_saves().into_iter().map(checksum).collect();
    assert_eq!(found, CHECKSUMS.map(|(name, checksum)| (name.to_owned(), checksum)));
}

#[test]
fn a_kept_autosave_has_its_info_at_its_start_and_keeps_its_aid_and_its_draft() {
    let bytes = std::fs::read(in_tests("saves/v1-draft.sav")).unwrap();
    let (info, save) =
        (SaveInfo::from_prefix(&bytes[..SaveInfo::PREFIX_BYTES]), Save::decode(&bytes).unwrap());
    let info = info.unwrap();
    assert!(info.branch.is_some() && info.branch != info.game);
    assert_eq!(SaveInfo { branch: None, ..info }, save.info());
    let game = Game::resume(save).unwrap();
    assert_eq!((game.draft(), game.is_aided()), ("take post", true));
}
