//! Changing levels, and keeping their results.

use super::Player;
use crate::device::{Device, Input};
use crate::program::editions;
use crate::runtime::{AidCommand, FileKind, Game, HistoryCommand, Save, Saves, Status, View};
use crate::scene::Click;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};

pub(super) const ROUTINE: &str = "abcbabbac\nl8r8r4\nl6l6l4l4\nl6r4r4\nn";

const LESSON_A: u32 = 101;

impl Player {
    pub(super) fn at_level(program: &str, level: u32) -> Self {
        let mut player = Self::playing(program);
        player.app.act(HistoryCommand::Level(level).into());
        until!(player, |view| level_results(view).0 == level && view.status == Status::Waiting);
        player
    }

    /// Clicks what sets a line of the form to `text`.
    fn click_for(&mut self, text: &str) {
        self.click_on(
            |click| matches!(click, Click::Input(Input::Fill { text: it, .. }) if it == text),
        );
        self.until_current();
        until!(self, |view| view.status == Status::Waiting);
    }

    fn routine(&mut self) -> [String; 5] {
        self.until_current();
        let Device::Camera(camera) = &self.view().device else { panic!("no camera") };
        camera.form.lines.clone()
    }
}

fn cost(view: &View) -> Option<u64> {
    view.device.situation().cost
}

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
    let mut player = Player::at_level("scaffold", 1);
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

#[test]
fn a_new_player_starts_at_the_lessons_and_one_key_runs_the_first_maze() {
    let mut player = Player::playing("maze");
    assert_eq!(level_results(player.view()), (LESSON_A, vec![]));
    player.press(Key::Right);
    until!(player, |view| view.status.has_ended());
    assert_eq!(
        (cost(player.view()), level_results(player.view()).1),
        (Some(16), vec![(LESSON_A, false)])
    );
    player.press(Key::Enter);
    until!(player, |view| level_results(view).0 == LESSON_A + 1);
}

#[test]
fn the_droid_stops_at_a_junction_and_a_key_into_a_wall_costs_nothing() {
    let mut player = Player::at_level("maze", LESSON_A + 1);
    let mut moves_after = |key| {
        player.press(key);
        player.until_current();
        until!(player, |view| view.status != Status::Running);
        let Device::Droid(droid) = &player.view().device else { panic!("no droid") };
        droid.moves
    };
    assert_eq!([Key::Left, Key::Down, Key::Right].map(&mut moves_after), [0, 4, 14]);
    assert_eq!([Key::Down, Key::Up].map(moves_after), [16, 18]);
}

#[test]
fn the_first_scaffold_is_solved_by_mouse_alone() {
    let mut player = Player::playing("scaffold");
    for text in ["R,6", "R,6,R,4", "R,6", "R,6,L,4", "R,6,L,4,R,4", "A"] {
        player.click_for(text);
    }
    player.click_on(|click| *click == Click::Line("n".into()));
    until!(player, |view| cost(view) == Some(12) && view.status.has_ended());
    player.press(Key::Enter);
    until!(player, |view| level_results(view).0 == LESSON_A + 1);
}

#[test]
fn a_click_on_a_line_after_a_failed_run_opens_the_routine_again() {
    let mut player = Player::playing("scaffold");
    player.type_text("r2\na\nn\n");
    until!(player, |view| view.status.has_ended());
    player.click_on(|click| *click == Click::Command(HistoryCommand::Restart.into()));
    until!(player, |view| view.status == Status::Waiting);
    player.app.act(GameAction::Command.into());
    player.press(Key::Escape);
    assert_eq!(player.typed(), "R,2", "Enter would now empty the function");
}

#[test]
fn a_line_is_kept_when_the_player_moves_to_another() {
    let mut player = Player::playing("scaffold");
    player.type_text("r6 l4");
    player.press(Key::Down);
    player.until_current();
    player.type_text("r x");
    player.click_on(|click| matches!(click, Click::Input(Input::Point(cell)) if cell.y == 0));
    assert_eq!(player.routine()[..3], ["", "R,6,L,4", "R,X"]);

    let mut player = Player::playing("springdroid");
    player.type_text("not a j");
    player.press(Key::Down);
    player.type_text("run\n");
    until!(player, |view| cost(view) == Some(1));
}
