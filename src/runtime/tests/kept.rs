//! Which games the window keeps, and which one it continues.

use super::*;
use crate::runtime::records::StoredAnswers;
use crate::runtime::storage::SolvedLevels;
use crate::runtime::{Continuation, FileCommand, MemoryDisk, Saves};

/// Recognised as day 11: it paints 1,500 panels from black, and two from white.
const PAINTER: &str = "3,40, 1006,40,9, 1101,2,0,41, 104,1, 104,0, 1001,41,-1,41, 1006,41,25, 3,40, \
    1105,1,9, 99, 0,0,0,0,0,0,0,0,0,0,0,0,0,0, 0,1500";

fn bundled_in(store: &Store, name: &str) -> Session {
    let (program, kind) = BUNDLED.iter().find(|(program, _)| program.name() == name).unwrap();
    session_in(store, program, *kind)
}

fn enter_numbers(window: &mut Window, numbers: std::ops::Range<u64>) {
    numbers.for_each(|number| window.enter(&[&number.to_string()]));
}

/// The turns of each autosave of the echo program, fewest first.
fn autosaved_turns(store: &Store) -> Vec<u64> {
    let slots = Saves::of(store, &intcode(ECHO)).list().into_iter().filter(|it| it.name.is_none());
    let mut turns = Vec::from_iter(
        slots.map(|it| store.files.read_save(&it.path).unwrap().turns_before(u64::MAX)),
    );
    turns.sort_unstable();
    turns
}

fn continued_outputs(store: &Store) -> String {
    outputs(&Window::open(echo_in(store)).close())
}

#[test]
fn a_load_that_only_goes_back_makes_no_copy_and_is_continued() {
    let store = Store::in_memory();
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5", "/save", "6", "7", "/load", "/load", "/load"]);
    window.wait(5000);
    window.close();
    assert_eq!((autosaved_turns(&store), continued_outputs(&store)), (vec![3], "[5]".into()));

    let mut window = Window::open(echo_in(&store));
    (0..7).for_each(|_| window.enter(&["8", "/load"]));
    window.enter(&["6", "7", "9"]);
    window.close();
    assert_eq!(autosaved_turns(&store), [2, 4]);
}

#[test]
fn a_game_that_nobody_has_played_takes_no_place_from_one_that_was() {
    let store = Store::in_memory();
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5", "/restart"]);
    window.send(HistoryCommand::ChangeDevice(DeviceKind::Console));
    window.close();
    Window::launch(echo_in(&store), false).close();
    assert_eq!((autosaved_turns(&store), continued_outputs(&store)), (vec![1], "[5]".into()));
}

#[test]
fn levels_that_were_only_looked_at_leave_one_file_between_them() {
    let store = Store::in_memory();
    let mut window = Window::open(bundled_in(&store, "springdroid"));
    window.enter(&["/level 2", "NOT A J"]);
    (3..=8).for_each(|level| window.enter(&[&format!("/level {level}")]));
    let saves = Saves::of(&store, window.close().game().program());
    assert_eq!(saves.list().len(), 2);
    let session = Window::open(bundled_in(&store, "springdroid")).close();
    assert_eq!(session.summary().readouts["script"].to_string(), r#"["NOT A J"]"#);
}

#[test]
fn a_script_starts_a_level_afresh() {
    let store = Store::in_memory();
    let mut window = Window::open(bundled_in(&store, "springdroid"));
    window.enter(&["/level 2", "NOT A J", "/level 3"]);
    let mut session = window.close();
    session.handle(LinesCommand::Queue(vec!["/level 2".into()]), Origin::Script);
    let session = Window::launch(session, false).close();
    assert_eq!(session.game().level(), Some(2));
    assert_eq!(session.summary().readouts["script"].to_string(), "[]");
}

#[test]
fn a_move_in_a_stale_window_keeps_the_longer_game_and_says_so() {
    let disk = MemoryDisk::default();
    let open = || Window::open(echo_in(&Store::on(&disk)));
    let mut first = open();
    first.enter(&["5"]);
    first.close();
    let (mut stale, mut other) = (open(), open());
    enter_numbers(&mut other, 10..40);
    other.close();
    stale.enter(&["6"]);
    stale.wait(5000);
    assert!(format!("{:?}", stale.messages).contains("another window"));
    stale.close();
    assert_eq!(autosaved_turns(&Store::on(&disk)), [2, 31]);
    assert_eq!(open().continuation, Some(Continuation::BesideLongerGame));
}

#[test]
fn a_stale_window_that_restarts_takes_no_place_and_one_that_loads_gets_the_longer_game() {
    let disk = MemoryDisk::default();
    let (store, open) = (Store::on(&disk), || Window::open(echo_in(&Store::on(&disk))));
    let mut restarts = open();
    restarts.enter(&["5"]);
    restarts.wait(5000);
    let (mut loads, mut other) = (open(), open());
    other.enter(&["6", "7"]);
    other.close();
    restarts.enter(&["/restart"]);
    restarts.close();
    assert_eq!((autosaved_turns(&store), continued_outputs(&store)), (vec![3], "[5,6,7]".into()));
    loads.send(HistoryCommand::LoadFile(Saves::of(&store, &intcode(ECHO)).list().remove(0).path));
    assert_eq!(outputs(&loads.close()), "[5,6,7]");
}

#[test]
fn a_levels_work_outlives_the_quick_save_that_held_it() {
    let store = Store::in_memory();
    let mut window = Window::open(session_in(&store, &echo_with_levels(), DeviceKind::Numbers));
    window.enter(&["5", "/save", "/load", "/level 2", "6", "/save", "/level 1"]);
    assert_eq!(outputs(&window.close()), "[5]");
}

#[test]
fn a_save_that_is_replaced_by_another_game_becomes_an_autosave_and_stays_current() {
    let store = Store::in_memory();
    let mut window = Window::open(session_in(&store, &echo_with_levels(), DeviceKind::Numbers));
    window.enter(&["5", "/save", "6", "/load", "/level 2", "7", "/save"]);
    assert!(format!("{:?}", window.messages.last()).contains("is now an autosave"));
    window.enter(&["8", "/save"]);
    assert_eq!(window.messages.last(), Some(&Message::Notice("Saved as \"quick\".".into())));
    window.enter(&["/level 1"]);
    assert_eq!(outputs(&window.close()), "[5]");
}

#[test]
fn a_note_in_one_game_does_not_replace_that_in_the_autosave_of_another() {
    let store = Store::in_memory();
    let with_note = |note: &str| {
        let mut window = Window::launch(bundled_in(&store, "lighthouse"), false);
        window.wait(1000);
        window.enter(&[&format!("/note {note}")]);
        window
    };
    let saves = Saves::of(&store, with_note("first").close().game().program());
    let (path, mut window) = (saves.list().remove(0).path, with_note("second"));
    window.send(HistoryCommand::LoadFile(path));
    for note in ["first", "second"] {
        window.enter(&["/notes"]);
        assert!(format!("{:?}", window.messages.last()).contains(note), "{note}");
        window.enter(&["/undo"]);
    }
}

#[test]
fn undo_goes_back_through_levels_with_no_word_of_another_window() {
    let store = Store::in_memory();
    let mut window = Window::open(session_in(&store, &echo_with_levels(), DeviceKind::Numbers));
    window.enter(&["5", "/level 2", "/level 1", "6"]);
    window.wait(5000);
    window.enter(&["/undo", "/undo", "7"]);
    window.wait(5000);
    assert!(!format!("{:?}", window.messages).contains("another window"));
    window.enter(&["/level 2", "8", "/level 1"]);
    window.send(HistoryCommand::ChangeDevice(DeviceKind::Console));
    window.enter(&["/undo"]);
    assert_eq!(outputs(&window.close()), "[5,7]");
}

#[test]
fn the_budget_takes_the_least_played_first_and_no_game_that_is_open_or_named() {
    let disk = MemoryDisk::default();
    let play = |store: &Store, first: u64, turns: u64| {
        let mut window = Window::launch(echo_in(store), false);
        enter_numbers(&mut window, first..first + turns);
        window.wait(5000);
        window
    };
    let store = Store::on(&disk);
    let mut open = play(&store, 100, 1);
    open.enter(&["/save mine"]);
    for (first, turns) in [(200, 9), (300, 3), (400, 6)] {
        play(&store, first, turns).close();
    }
    let saves = Saves::of(&store, &intcode(ECHO));
    let taken: u64 = saves.list().iter().filter(|it| it.name.is_none()).map(|it| it.bytes).sum();
    play(&Store::on(&disk).with_autosave_budget(taken + 100), 500, 2).close();
    assert_eq!(autosaved_turns(&store), [1, 2, 6, 9]);

    let mut other_program =
        Window::open(bundled_in(&Store::on(&disk).with_autosave_budget(0), "factorial"));
    other_program.enter(&["5"]);
    other_program.wait(5000);
    assert_eq!(autosaved_turns(&store), [1]);
    assert!(saves.find("mine").is_ok());
}

#[test]
fn an_open_game_is_saved_again_unless_its_own_player_deleted_it() {
    for (is_told, left) in [(false, vec![1]), (true, vec![])] {
        let store = Store::in_memory();
        let (mut window, saves) =
            (Window::open(echo_in(&store)), Saves::of(&store, &intcode(ECHO)));
        window.enter(&["5"]);
        window.wait(5000);
        let slot = saves.list().remove(0);
        saves.rename(&slot, "mine").unwrap();
        let slot = saves.list().remove(0);
        let checksum = saves.checksum(&slot).unwrap();
        saves.delete(&slot).unwrap();
        if is_told {
            window.send(FileCommand::Deleted(checksum));
        }
        window.close();
        assert_eq!(autosaved_turns(&store), left);
    }
}

#[test]
fn the_current_game_can_be_named_on_a_full_disk_and_stays_current() {
    let disk = MemoryDisk::default();
    let store = Store::on(&disk);
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5", "/restart", "6"]);
    window.wait(5000);
    disk.fail_writes(-1);
    let saves = Saves::of(&store, &intcode(ECHO));
    saves.rename(&saves.list()[0], "mine").unwrap();
    window.close();
    assert_eq!((store.write_failure(), continued_outputs(&store)), (None, "[6]".into()));
}

#[test]
fn a_finished_puzzle_is_continued_with_its_answer_though_that_write_failed_once() {
    let disk = MemoryDisk::default();
    let (store, program) = (Store::on(&disk), intcode(PAINTER));
    let mut window = Window::open(session_in(&store, &program, DeviceKind::Hull));
    disk.fail_writes(-1);
    (0..20).for_each(|_| window.send(TransportCommand::Faster));
    window.wait(5000);
    assert!(window.view.status == Status::Halted && store.write_failure().unwrap().holds_play);
    disk.fail_writes(0);
    let painted = window.close().device().clone();

    let store = Store::on(&disk);
    assert!(
        *Window::open(session_in(&store, &program, DeviceKind::Hull)).close().device() == painted
    );
    let answers = store.read::<StoredAnswers>().unwrap().programs;
    assert!(answers.values().any(|parts| parts[0].is_some()));
}

#[test]
fn a_mark_and_its_solution_are_written_once_the_disk_allows() {
    let disk = MemoryDisk::default();
    let store = Store::on(&disk);
    let mut window = Window::open(bundled_in(&store, "springdroid"));
    disk.fail_writes(-1);
    window.send(Input::Autopilot(true));
    window.wait(600_000);
    disk.fail_writes(0);
    store.retry_writes();
    assert_eq!(store.write_failure(), None);
    let (store, program) = (Store::on(&disk), &window.view.program);
    let identity = crate::program::editions::identity(program);
    assert!(store.read::<SolvedLevels>().unwrap().of(&identity).contains_key(&101));
    assert!(Saves::of(&store, program).find("best-of-lesson-a").is_ok());
}

#[test]
fn the_autopilots_solution_stays_aided_through_a_restart() {
    let mut window = Window::launch(bundled("scaffold"), false);
    window.wait(5000);
    window.send(Input::Autopilot(true));
    window.wait(120_000);
    let mut session = window.close();
    assert!(session.status().has_ended());
    let mut window = Window::launch(reopened(&session), false);

    session.handle(Input::Autopilot(false), Origin::Script);
    session.handle(HistoryCommand::Restart, Origin::Script);
    assert!(reopened(&session).game().is_aided());

    // In the window, a restart clears the form as well as the mark.
    window.send(HistoryCommand::Restart);
    window.wait(5000);
    assert!(!window.view.aided);
    window.enter(&["", "", "", "", ""]);
    window.wait(120_000);
    assert!(window.view.levels.unwrap().marks[&1].aided);
}
