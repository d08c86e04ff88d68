//! Random play in two windows on one disk, whose clock jumps and whose writes fail, against a model.
//!
//! Nothing that a player made is gone unless they deleted it or the budget was full, and opening a
//! program or a level gives the game that they last played.

use std::path::PathBuf;

use proptest::collection::vec;
use proptest::sample::Index;

use super::*;
use crate::runtime::{FileKind, MemoryDisk, Saves, Slot};

const PROGRAM: &str = "echo.txt";
const MAX_SAVE_BYTES: u64 = 1000;
const SMALL_BUDGET: u64 = 4 * MAX_SAVE_BYTES;

#[derive(Clone, Debug)]
enum PlayerAction {
    Turns(usize),
    Save(&'static str),
    Load(&'static str),
    /// Loads a row of the list of saves.
    LoadRow(Index),
    Restart,
    Undo,
    Redo,
    ChangeDevice,
    Level(u32),
    /// Opens the program from the launcher.
    Open {
        afresh: bool,
    },
    /// Ends the process, and starts another.
    Relaunch,
    Export(Index),
    Import {
        file: Index,
        afresh: bool,
    },
    Rename(Index),
    Delete(Index),
    SetClock(u64),
    /// See [`MemoryDisk::fail_writes`].
    FailWrites(i64),
    MendDisk,
}

fn any_action() -> impl Strategy<Value = PlayerAction> {
    use PlayerAction::*;
    let (name, index) = (|| prop_oneof![Just("a"), Just("b")], any::<Index>);
    prop_oneof![
        10 => (1..5_usize).prop_map(Turns),
        2 => name().prop_map(Save),
        3 => name().prop_map(Load),
        1 => index().prop_map(LoadRow),
        2 => Just(Restart),
        2 => Just(Undo),
        1 => Just(Redo),
        1 => Just(ChangeDevice),
        4 => (1..=3_u32).prop_map(Level),
        4 => prop::bool::weighted(0.3).prop_map(|afresh| Open { afresh }),
        2 => Just(Relaunch),
        1 => index().prop_map(Export),
        3 => (index(), any::<bool>()).prop_map(|(file, afresh)| Import { file, afresh }),
        2 => index().prop_map(Rename),
        1 => index().prop_map(Delete),
        2 => (0..10_000_u64).prop_map(SetClock),
        2 => prop_oneof![Just(-1), 0..64_i64, any::<i64>()].prop_map(FailWrites),
        2 => Just(MendDisk),
    ]
}

/// The model of a game. Every line is unique.
#[derive(Clone, Debug, PartialEq)]
struct Played {
    id: Option<u64>,
    level: Option<u32>,
    /// Since the last restart.
    lines: Vec<String>,
}

impl Played {
    fn of(save: &Save) -> Self {
        Self::until(save, save.current.now.clock)
    }

    fn until(save: &Save, end: u64) -> Self {
        let clocks = save.current.began.clock..end;
        let since_restart = save.log.iter().filter(|entry| clocks.contains(&entry.clock));
        let lines = since_restart.filter_map(|entry| match &entry.input {
            Input::Line(line) => Some(line.clone()),
            _ => None,
        });
        Self { id: save.id, level: save.level(), lines: lines.collect() }
    }

    fn includes(&self, other: &Self) -> bool {
        self.lines.starts_with(&other.lines)
    }
}

struct Model {
    disk: MemoryDisk,
    budget: u64,
    was_full: bool,
    windows: [(Window, Store); 2],
    /// Every game that has been played and not deleted.
    made: Vec<Played>,
    /// The games in the order that they were played or loaded, the latest last. It is emptied whenever
    /// that order is open to doubt.
    order: Vec<Played>,
    exported: Vec<PathBuf>,
    next_number: u64,
}

impl Model {
    fn new(budget: u64) -> Self {
        let disk = MemoryDisk::default();
        let program = echo_with_levels().to_bytes();
        Store::on(&disk).files.write(PROGRAM.as_ref(), FileKind::Transcript, &program).unwrap();
        let windows = [(); 2].map(|()| Self::launch(&disk, budget));
        let (made, order, exported) = Default::default();
        Self { disk, budget, was_full: false, windows, made, order, exported, next_number: 3 }
    }

    fn launch(disk: &MemoryDisk, budget: u64) -> (Window, Store) {
        let store = Store::on(disk).with_autosave_budget(budget);
        (Window::open(session_in(&store, &echo_with_levels(), DeviceKind::Numbers)), store)
    }

    fn in_play(&self, which: usize) -> Played {
        Played::of(&self.windows[which].0.engine.session().game().to_save())
    }

    fn saves(&self) -> Saves {
        Saves::of(&Store::on(&self.disk), &echo_with_levels())
    }

    fn slot(&self, index: Index) -> Option<Slot> {
        let slots = Some(self.saves().list()).filter(|slots| !slots.is_empty())?;
        Some(index.get(&slots).clone())
    }

    fn read(&self, path: &std::path::Path) -> Played {
        Played::of(&Store::on(&self.disk).files.read_save(path).unwrap())
    }

    fn is_on_disk(&self, game: &Played) -> bool {
        let files = Store::on(&self.disk).files;
        let is_in = |slot: &Slot| {
            Played::until(&files.read_save(&slot.path).unwrap(), u64::MAX).includes(game)
        };
        game.lines.is_empty() || self.saves().list().iter().any(is_in)
    }

    /// Notes whether the next action, which adds two autosaves at most, may fill the budget.
    fn check_budget(&mut self) {
        let autosaves = self.saves().list().into_iter().filter(|slot| slot.name.is_none());
        let total: u64 = autosaves.map(|slot| slot.bytes).sum();
        let owed = if self.owes(0) || self.owes(1) { SMALL_BUDGET } else { 0 };
        self.was_full |= total + owed + 2 * MAX_SAVE_BYTES > self.budget;
    }

    fn owes(&self, which: usize) -> bool {
        self.windows[which].1.write_failure().is_some()
    }

    fn mend_disk(&mut self) {
        self.disk.fail_writes(0);
        for which in 0..2 {
            self.windows[which].0.engine.flush();
            assert!(!self.owes(which));
        }
    }

    /// Compares the game in play with the last played of those that are `wanted`.
    #[track_caller]
    fn expect_last_played(&self, which: usize, wanted: impl Fn(&Played) -> bool) {
        if let Some(last) = self.order.iter().rfind(|game| wanted(game))
            && !self.was_full
        {
            assert_eq!(&self.in_play(which), last);
        }
    }

    fn mark_last_played(&mut self, which: usize) {
        let game = self.in_play(which);
        if !game.lines.is_empty() {
            self.made.push(game.clone());
            self.order.push(game);
        }
    }

    fn forget(&mut self, deleted: &Played) {
        self.made.retain(|game| !deleted.includes(game));
        self.order.clear();
    }

    fn act(&mut self, which: usize, action: PlayerAction) {
        let before = self.in_play(which);
        let window = &mut self.windows[which].0;
        match action {
            PlayerAction::Turns(count) => {
                let lines = (self.next_number..).take(count).map(|number| number.to_string());
                let mut expected = before.lines;
                for line in lines {
                    window.enter(&[&line]);
                    expected.push(line);
                }
                self.next_number += count as u64;
                assert_eq!(self.in_play(which).lines, expected);
                self.mark_last_played(which);
            }
            PlayerAction::Save(_) if before.lines.is_empty() => {}
            PlayerAction::Save(name) => {
                window.enter(&[&format!("/save {name}")]);
            }
            PlayerAction::Load(name) => {
                window.messages.clear();
                window.enter(&[&format!("/load {name}")]);
                if !window.messages.iter().any(|it| matches!(it, Message::Problem(_))) {
                    self.mark_last_played(which);
                }
            }
            PlayerAction::LoadRow(index) => {
                self.mend_disk();
                let Some(slot) = self.slot(index) else { return };
                let (held, checksum) = (self.read(&slot.path), self.saves().checksum(&slot));
                let window = &mut self.windows[which].0;
                let was_in_play = window.engine.session().autosave_checksum() == checksum;
                window.send(HistoryCommand::LoadFile(slot.path));
                assert_eq!(self.in_play(which), held);
                // The order of play leaves out games with no lines.
                if held.lines.is_empty() {
                    self.order.clear();
                } else if !was_in_play {
                    self.mark_last_played(which);
                }
            }
            PlayerAction::Undo | PlayerAction::Redo => {
                let is_undo = matches!(action, PlayerAction::Undo);
                window.enter(&[if is_undo { "/undo" } else { "/redo" }]);
                // Playing on drops the turn that was undone.
                let after = self.in_play(which);
                self.made.retain(|game| {
                    !is_undo
                        || after.includes(game)
                        || !before.includes(game)
                        || !before.includes(&after)
                });
                self.order.clear();
            }
            PlayerAction::Restart => window.enter(&["/restart"]),
            PlayerAction::ChangeDevice => {
                let kinds = [DeviceKind::Numbers, DeviceKind::Console];
                let other = kinds[usize::from(window.view.device.kind() == kinds[0])];
                window.send(HistoryCommand::ChangeDevice(other));
            }
            PlayerAction::Level(level) if before.level == Some(level) => {}
            PlayerAction::Level(level) => {
                window.send(HistoryCommand::Level(level));
                assert_eq!(self.in_play(which).level, Some(level));
                self.expect_last_played(which, |game| game.level == Some(level));
                self.mark_last_played(which);
            }
            PlayerAction::Open { afresh } => {
                window.open_target(PROGRAM, afresh);
                self.expect_last_played(which, |_| !afresh);
            }
            PlayerAction::Relaunch => {
                self.mend_disk();
                self.windows[which].0.engine.finish(Time::default());
                self.check_disk();
                self.windows[which] = Self::launch(&self.disk, self.budget);
                self.expect_last_played(which, |_| true);
            }
            PlayerAction::Export(index) => {
                let (Some(slot), store) = (self.slot(index), Store::on(&self.disk)) else { return };
                let bytes = store.files.read(&slot.path).unwrap();
                self.exported.extend(store.export_save("echo", "copy", &bytes));
            }
            PlayerAction::Import { .. } if self.exported.is_empty() => {}
            PlayerAction::Import { file, afresh } => {
                let path = file.get(&self.exported);
                window.open_target(path, afresh);
                let held = self.read(path);
                match self.order.iter().rfind(|game| game.id == held.id) {
                    Some(later) if !afresh && !held.includes(later) => {
                        self.expect_last_played(which, |game| game == later)
                    }
                    _ => assert!(!afresh || self.in_play(which) == held),
                }
            }
            PlayerAction::Rename(index) => {
                let Some(slot) = self.slot(index).filter(|slot| slot.name.is_none()) else {
                    return;
                };
                self.next_number += 1;
                self.saves().rename(&slot, &self.next_number.to_string()).unwrap();
            }
            PlayerAction::Delete(index) => {
                let Some(slot) = self.slot(index) else { return };
                let save = Store::on(&self.disk).files.read_save(&slot.path).unwrap();
                self.forget(&Played::until(&save, u64::MAX));
                self.saves().delete(&slot).unwrap();
            }
            PlayerAction::SetClock(minutes) => self.disk.set_clock(minutes),
            PlayerAction::FailWrites(bits) => self.disk.fail_writes(bits),
            PlayerAction::MendDisk => {
                self.mend_disk();
                self.check_disk();
            }
        }
    }

    /// Called when nothing is owed.
    fn check_disk(&self) {
        if !self.was_full {
            let lost = self.made.iter().find(|game| !self.is_on_disk(game));
            assert_eq!(lost, None);
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn nothing_made_is_lost_and_the_last_game_played_is_continued(
        actions in vec((prop::bool::weighted(0.2), any_action()), 10..60),
        budget in prop_oneof![3 => Just(u64::MAX), 1 => Just(SMALL_BUDGET)],
    ) {
        let (mut model, mut which) = (Model::new(budget), 0);
        for (changes_window, action) in actions {
            model.check_budget();
            if changes_window {
                // Going to the other window takes long enough for an autosave.
                model.windows[which].0.wait(5000);
                which = 1 - which;
            }
            // A window cannot see what the other one owes, and those writes will land late.
            let is_in_doubt = model.owes(1 - which);
            if is_in_doubt {
                model.order.clear();
            }
            let is_removal = matches!(action, PlayerAction::Delete(_));
            let open_elsewhere = model.windows[1 - which].0.engine.session().autosave_checksum();
            let saves = model.saves();
            let slot = saves.list().into_iter().find(|slot| saves.checksum(slot) == open_elsewhere);
            let protected = slot.filter(|_| !is_removal).map(|slot| saves.info(&slot).unwrap().branch);
            model.act(which, action);
            let branches = Vec::from_iter(saves.list().iter().map(|it| saves.info(it).unwrap().branch));
            // Mending the disk may have moved the other window on to a branch of its own.
            let has_moved = model.windows[1 - which].0.engine.session().autosave_checksum() != open_elsewhere;
            prop_assert!(has_moved || protected.is_none_or(|branch| branches.contains(&branch)));
            if is_in_doubt {
                model.order.clear();
            }
        }
        model.check_budget();
        model.mend_disk();
        for (window, _) in &mut model.windows {
            window.engine.finish(Time::default());
        }
        model.check_disk();
    }
}
