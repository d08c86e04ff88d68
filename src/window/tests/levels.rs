//! Changing levels, and keeping their results.

use super::Player;
use crate::program::editions;
use crate::runtime::{AidCommand, FileKind, Game, HistoryCommand, Save, Saves, Status, View};
use crate::window::action::Action;
use crate::window::event::{Event, Key};

pub(super) const ROUTINE: &str = "abcbabbac\nl8r8r4\nl6l6l4l4\nl6r4r4\nn";

/// The current level, and each solved level with whether it was aided.
fn level_results(view: &View) -> (u32, Vec<(u32, bool)>) {
    let levels = view.levels.as_ref().unwrap();
    (levels.level, levels.marks.iter().map(|(&level, mark)| (level, mark.aided)).collect())
}

fn solve_by_autopilot(player: &mut Player) {
    until!(player, |view| view.status == Status::Waiting);
    player.app.act(AidCommand::ToggleAutopilot.into());
    until!(player, |view| view.autopilot);
    (0..20).for_each(|_| player.press(Key::F(8)));
    until!(player, |view| view.status.has_ended());
}

#[test]
fn a_solved_level_is_remembered_and_enter_starts_the_next() {
    let mut player = Player::playing("scaffold");
    player.app.handle(Event::Pasted(ROUTINE.into()));
    until!(player, |view| view.status == Status::Halted);
    assert_eq!(level_results(player.view()), (1, vec![(1, false)]));
    player.press(Key::Enter);
    until!(player, |view| level_results(view).0 == 2 && view.status == Status::Waiting);

    let mut player = player.reopen();
    player.open("scaffold");
    assert_eq!(level_results(player.view()), (2, vec![(1, false)]));
    solve_by_autopilot(&mut player);
    player.app.act(HistoryCommand::Level(1).into());
    until!(player, |view| level_results(view).0 == 1 && view.status == Status::Halted);
    player.app.act(HistoryCommand::Restart.into());
    solve_by_autopilot(&mut player);
    assert_eq!(level_results(player.view()), (1, vec![(1, false), (2, true)]));
    player.click(HistoryCommand::Load(Some("best-of-level-1".into())));
    until!(player, |view| view.status == Status::Halted && !view.aided);
}

#[test]
fn a_game_from_before_there_were_levels_is_continued_as_the_first() {
    for (name, file) in [("maze", "droid"), ("scaffold", "camera"), ("springdroid", "spring")] {
        let bytes =
            std::fs::read(format!("{}/tests/saves/v1-{file}.sav", env!("CARGO_MANIFEST_DIR")));
        let (bytes, mut player) = (bytes.unwrap(), Player::new());
        let old = Game::resume(Save::decode(&bytes).unwrap()).unwrap();
        let words = old.program().words();
        // Version 1 named the folder after this checksum.
        let checksum = crc32fast::hash(&old.program().to_bytes());
        let store = &player.app.shell.store;
        let folder = store.path("saves").join(format!("intcode-{}-{checksum:08x}", words.len()));
        for file in ["auto-1.sav", "slot-mine.sav"] {
            store.files.write(&folder.join(file), FileKind::Save, &bytes).unwrap();
        }

        player.app.act(Action::Launch { target: name.into(), afresh: false });
        player.until_current();
        // The other two were saved before their first tick, so there is nothing to continue.
        assert!(name != "scaffold" || player.view().program.words() == words);
        player.app.act(HistoryCommand::Load(Some("mine".into())).into());
        until!(player, |view| view.program.words() == words);
        assert_eq!(level_results(player.view()).0, 1);
        player.app.act(HistoryCommand::Level(2).into());
        until!(player, |view| level_results(view).0 == 2);
        let program = &player.view().program;
        assert!(program.words() != words && editions::are_the_same_game(program, old.program()));
        assert!(Saves::of(&player.app.shell.store, program).find("mine").is_ok());
    }
}
