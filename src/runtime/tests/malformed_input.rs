//! Fuzzes breakpoint conditions, the JSON records and the folder scan.

use std::fs;
use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::sample::select;
use serde_json::{Value, json};

use super::debugger::{assembled, paused, play};
use super::*;
use crate::asm;
use crate::program::Program;
use crate::program::editions::identity;
use crate::runtime::debug::{self, DebugCommand, PanelViewport};
use crate::runtime::records::{LineHistory, Record, StoredAnswers, StoredNotes};
use crate::runtime::storage::Scores;
use crate::runtime::storage::SolvedLevels;
use crate::runtime::{FileKind, FolderScan};
use crate::testing::puzzle;

static PUZZLE: LazyLock<Program> = LazyLock::new(|| puzzle("dials"));

const ATOMS: &str =
    "pc rb r0 R7 top n #n 0 -1 0x10 32768 9223372036854775807 -9223372036854775808 '<' '+' é \x1b";

fn any_condition() -> impl Strategy<Value = String> {
    let word = |words: &'static str| select(words.split(' ').collect::<Vec<_>>());
    let term = || {
        prop_oneof![
            word(ATOMS).prop_map(String::from),
            word(ATOMS).prop_map(|atom| format!("[{atom}]")),
            (word(ATOMS), word("+ -"), word(ATOMS))
                .prop_map(|(a, sign, b)| format!("[{a}{sign}{b}]")),
        ]
    };
    let piece = prop_oneof![word(ATOMS), word("[ ] + - < = ! ' # if")];
    prop_oneof![
        3 => (term(), word("== != < <= > >="), term()).prop_map(|(a, sign, b)| format!("{a} {sign} {b}")),
        1 => vec(piece, 1..9).prop_map(|pieces| pieces.concat()),
    ]
}

fn any_key() -> impl Strategy<Value = String> {
    let edges = ["", "-1", "x", "32768", "4294967295", "18446744073709551615"];
    prop_oneof!["[0-9]{1,2}", select(edges.to_vec()).prop_map(String::from)]
}

/// Mostly `usual`, so that the file is often read as far as its contents.
fn or_wrong_type<T: Into<Value>>(usual: impl Strategy<Value = T>) -> impl Strategy<Value = Value> {
    let others = vec![json!(null), json!(-1), json!(1e99), json!("x"), json!([]), json!({})];
    prop_oneof![9 => usual.prop_map(Into::into), 1 => select(others)]
}

/// Writes `programs` as record `T`. If it is unreadable, an update must name it and not change it.
fn store_record<T: Record>(store: &Store, programs: Value, damage: Option<u8>) {
    let mut bytes = json!({ "version": 1, "programs": programs }).to_string().into_bytes();
    let (path, middle) = (store.path(T::FILE), bytes.len() / 2);
    bytes[middle] = damage.unwrap_or(bytes[middle]);
    store.files.write(&path, FileKind::Record, &bytes).unwrap();
    if let Err(error) = store.update(|_: &mut T| {}) {
        assert!(error.to_string().contains(T::FILE), "{error}");
        assert_eq!(store.files.read(&path).unwrap(), bytes);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// A condition is stored as its displayed text, so that text must parse again.
    #[test]
    fn a_condition_is_refused_or_its_text_round_trips(
        (name, source) in select(vec![
            ("a.ints", "top: OUT n\nHALT\nn: DATA 3"),
            ("a.syns", "top: out r0\nhalt\nn: DATA 3"),
        ]),
        condition in any_condition(),
    ) {
        let mut session = assembled(name, source);
        let said = play(&mut session, &format!("/break 2 if {condition}"));
        prop_assert!(!said.contains(char::is_control), "{said:?}");
        if let Some(list) = said.strip_prefix("Breakpoints: ") {
            let shown = list.strip_suffix(". Watchpoints: none.").unwrap();
            let shown = shown.strip_prefix(&format!("2 ({name}:2) if ")).unwrap();
            prop_assert_eq!(&play(&mut session, &format!("/break 2 if {shown}")), &said);
            play(&mut session, "/continue");
            prop_assert!(matches!(session.status(), Status::Paused | Status::Halted));
        } else {
            prop_assert!(said.starts_with("error:"), "{said}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_game_opens_whatever_the_records_hold(
        name in select(vec!["maze", "selftest", "puzzle"]),
        key in any_key(),
        text in or_wrong_type(prop_oneof![any_condition(), "[a-z_]{1,9}", any::<String>()]),
        number in or_wrong_type(select(vec![0, 7, u64::MAX])),
        flag in or_wrong_type(any::<bool>()),
        damage in prop::option::weighted(0.25, any::<u8>()),
    ) {
        let session = if name == "puzzle" { session_on(&PUZZLE, DeviceKind::Numbers) } else { bundled(name) };
        let (store, program) = (session.store().clone(), session.game().program().clone());
        let (id, list) = (&identity(&program), json!({ &key: text }));
        store_record::<StoredNotes>(&store, json!({ id: { "names": list, "comments": list, "breakpoints": list } }), damage);
        store_record::<SolvedLevels>(&store, json!({ id: { &key: { "aided": flag, "cost": number } } }), damage);
        store_record::<StoredAnswers>(&store, json!({ id: [{ "text": text, "reached": flag }, null] }), damage);
        store_record::<Scores>(&store, json!({ id: [{ "points": number, "aided": flag }] }), damage);
        store_record::<LineHistory>(&store, json!([[id, [text]]]), damage);

        let mut window = Window::open(paused(session));
        window.send(DebugCommand::Show(PanelViewport { rows: 20, cells: 20, ..PanelViewport::default() }));
        window.enter(&["/break", "/list", "/step"]);
        prop_assert_eq!(&window.view.status, &Status::Paused);
        prop_assert!(window.view.inspection.is_some());

        if let Ok(notes) = debug::annotations(&store, &program) {
            let source = asm::disassemble_with(program.words(), program.kind(), &notes);
            prop_assert_eq!(asm::assemble(&source, program.kind()).unwrap(), program.words());
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_search_finds_the_one_puzzle_among_any_files(
        others in vec(("([ab]/){0,3}[0-9]{1,3}", prop_oneof![
            vec(any::<u8>(), 0..40),
            "(PK\x03\x04|\x13\0)?((1|3|4|9|99|1105|-1),){0,12}".prop_map(String::into_bytes),
        ]), 0..8),
        place in "([ab]/){0,3}input",
    ) {
        let folder = tempfile::tempdir().unwrap();
        for (path, bytes) in others.into_iter().chain([(place.clone(), PUZZLE.to_bytes())]) {
            let path = folder.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        let scan = FolderScan::run(&Store::at(folder.path().into()).files, folder.path());
        let paths: Vec<_> = scan.inputs.into_iter().map(|file| file.path).collect();
        prop_assert_eq!(paths, [folder.path().join(place)]);
    }
}
