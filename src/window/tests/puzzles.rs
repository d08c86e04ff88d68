//! Goals, answers and the shelf, with programs of our own that behave as puzzle inputs do.

use std::path::Path;

use tempfile::TempDir;

use super::Player;
use crate::runtime::{Input, Status, View};
use crate::scene;
use crate::testing::puzzle;
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::ErrorDialog;
use crate::window::shell::Request;

impl Player {
    pub(super) fn with_input(name: &str) -> (Self, String) {
        let mut player = Self::new();
        let path = player.add_input(name);
        player.open(&path);
        (player, path)
    }

    pub(super) fn with_input_on_disk(home: &TempDir, name: &str) -> (Self, String) {
        std::fs::create_dir(home.path().join("inputs")).unwrap();
        let mut player = Self::on_disk(home);
        let path = player.add_input(name);
        player.open(&path);
        (player, path)
    }

    /// Writes a puzzle input into the folder `inputs`.
    pub(super) fn add_input(&self, name: &str) -> String {
        self.write_file(&format!("inputs/{name}.txt"), &puzzle(name).to_bytes())
    }

    /// The first two cards, once every scan has finished.
    fn first_cards(&mut self) -> Vec<(&str, &[bool])> {
        until_app!(self, |app| app.play.is_none() && app.launcher.contents().is_some());
        self.app.launcher.contents().unwrap()[..2].to_vec()
    }

    fn shows_the_rules(&mut self) -> bool {
        self.place_of(&GameAction::Dismiss.into()).is_some()
    }
}

/// Each answer, with whether the player reached it.
fn answers(view: &View) -> [Option<(&str, bool)>; 2] {
    let answers = view.puzzle.as_ref().expect("this is no puzzle").answers.each_ref();
    answers.map(|answer| answer.as_ref().map(|answer| (&*answer.text, answer.reached)))
}

#[test]
fn an_answer_stays_through_a_restart_and_reopening_and_a_click_copies_it() {
    let (mut player, path) = Player::with_input("dials");
    assert_eq!(answers(player.view()), [None, None]);
    player.press(Key::Enter);
    until!(player, |view| answers(view) == [Some(("3190680", true)), None]);
    player.down(Chord::ctrl('r'));
    player.until_current();

    let mut player = player.reopen();
    player.open(&path);
    player.click(GameAction::Answer(0));
    assert!(player.app.shell.requests.contains(&Request::Copy("3190680".into())));
}

#[test]
fn showing_an_answer_does_not_count_as_reaching_it() {
    let (mut player, _) = Player::with_input("diagnostics");
    player.click(GameAction::Answer(1));
    until!(player, |view| answers(view) == [None, Some(("5555555", false))]);
    assert_eq!(player.view().status, Status::Waiting);
    player.type_text("1\n");
    until!(player, |view| view.status == Status::Halted);
    player.press(Key::Enter);
    until!(player, |view| answers(view) == [Some(("1111111", true)), Some(("5555555", true))]);
}

#[test]
fn the_answer_of_an_edited_program_is_not_kept() {
    let (mut player, _) = Player::with_input("self-check");
    player.app.shell.send(Input::SetCell { machine: 0, address: 11, value: 7.into() });
    player.type_text("1\n");
    player.until_text("7\n");
    assert_eq!(answers(player.view()), [None, None]);
    player.down(Chord::ctrl('r'));
    player.type_text("1\n");
    until!(player, |view| answers(view)[0] == Some(("3000000001", true)));
}

#[test]
fn a_run_that_misses_the_goal_ends_as_one_try() {
    let is_one_try =
        |view: &View| scene::of(&view.device).ending().is_some_and(|ending| ending.is_one_try);
    for mut player in [Player::playing("amplifiers"), Player::with_input("dials").0] {
        assert!(is_one_try(player.view()));
        player.press(Key::F(2));
        (0..9).for_each(|_| player.press(Key::F(8)));
        until!(player, |view| view.autopilot && view.status.has_ended());
        assert!(!is_one_try(player.view()));
    }
}

#[test]
fn a_bundled_program_has_no_answers_and_offers_its_next_part() {
    let mut player = Player::playing("amplifiers");
    assert!(player.view().puzzle.is_none());
    player.press(Key::F(2));
    (0..9).for_each(|_| player.press(Key::F(8)));
    until!(player, |view| view.autopilot && view.status == Status::Finished);
    player.press(Key::Enter);
    until!(player, |view| view.device.situation().switches[0].on);
}

#[test]
fn the_rules_are_shown_once_and_the_key_that_closes_them_still_counts() {
    let launch = |player: &mut Player| {
        player.app.act(Action::Launch { target: "factorial".into(), afresh: true });
        until!(player, |view| view.status == Status::Waiting);
    };
    let mut player = Player::new();
    launch(&mut player);
    assert!(player.shows_the_rules());
    player.type_text("5\n");
    player.until_text("120");
    assert!(!player.shows_the_rules());

    let mut player = player.reopen();
    launch(&mut player);
    assert!(!player.shows_the_rules());
}

#[test]
fn a_dropped_folder_is_shelved_by_day_and_remembered_with_its_stars() {
    let mut player = Player::playing("hello");
    let [later, _] = ["diagnostics", "dials"].map(|name| player.add_input(name));
    player.app.handle(Event::Dropped(Path::new(&later).parent().unwrap().into()));
    let undone = &[false, false][..];
    assert_eq!(player.first_cards(), [("Noun and verb", undone), ("Diagnostics", undone)]);
    [Key::Right, Key::Enter].into_iter().for_each(|key| player.press(key));
    until!(player, |view| view.status == Status::Waiting);
    player.type_text("5\n");
    until!(player, |view| answers(view)[1].is_some());

    let mut player = player.reopen();
    let shelved = [("Noun and verb", undone), ("Diagnostics", &[false, true])];
    assert_eq!(player.first_cards(), shelved);
    player.app.handle(Event::Dropped("empty".into()));
    assert_eq!(player.first_cards(), shelved);
    assert!(player.app.shell.toasts.text().contains("No puzzle input"));
}

#[test]
fn the_file_chooser_keeps_keys_from_the_game_and_enter_opens_a_typed_folder() {
    let home = TempDir::new().unwrap();
    let (mut player, path) = Player::with_input_on_disk(&home, "dials");
    player.down(Chord::ctrl('o'));
    player.press(Key::F(2));
    player.until_current();
    assert!(!player.view().autopilot && !player.app.overlays.is_empty());
    player.add_input("self-check");
    player.type_text(&format!("{}\n", path.strip_suffix("dials.txt").unwrap()));
    assert_eq!(player.first_cards()[1].0, "Self-check");
}

#[test]
fn the_loaders_note_is_shown_until_it_is_closed() {
    let mut player = Player::with_file("day.py", "p = [3,0,4,0,99]\nrun(p)");
    player.click(GameAction::CloseLoaderNote);
    assert_eq!(player.place_of(&GameAction::CloseLoaderNote.into()), None);
    let mut player = Player::with_file("day.txt", "3,0,4,0,99");
    assert_eq!(player.place_of(&GameAction::CloseLoaderNote.into()), None);
}

#[test]
fn two_inputs_in_one_file_have_a_card_each_and_a_locked_file_is_named() {
    let mut player = Player::new();
    let list = |name| String::from_utf8(puzzle(name).to_bytes()).unwrap();
    let source = format!("a = [{}]\nb = [{}]", list("dials"), list("self-check"));
    player.write_file("inputs/all.py", source.as_bytes());
    let locked = player.write_file("inputs/locked.txt", b"\0GITCRYPT\0");
    player.app.act(Action::OpenFolder(Path::new(&locked).parent().unwrap().into()));
    let titles: Vec<_> = player.first_cards().into_iter().map(|(title, _)| title).collect();
    assert_eq!(titles, ["Noun and verb", "Self-check"]);
    assert!(player.app.overlays[0].is::<ErrorDialog>());
    for key in [Key::Enter, Key::Right, Key::Enter] {
        player.app.draw();
        player.press(key);
    }
    until!(player, |view| view.puzzle.as_ref().is_some_and(|puzzle| puzzle.day.number == 9));
}

#[test]
fn the_count_of_blocks_is_covered_until_a_game_has_ended() {
    let (mut player, _) = Player::with_input("paddle-floor");
    assert_eq!(answers(player.view()), [None, None]);
    player.press(Key::Down);
    until!(player, |view| answers(view)[0] == Some(("1", true)));
}

#[test]
fn the_hull_shows_its_progress_skips_to_its_end_and_ends_in_view() {
    let mut player = Player::new();
    player.app.act(Action::Launch { target: "banner".into(), afresh: true });
    until!(player, |view| view.ticks > 3);
    player.press(Key::Enter);
    let done = |view: &View| scene::gauges(&view.device, false).remove(0).value.unwrap();
    until!(player, |view| done(view) == "10%");
    player.app.draw();
    player.press(Key::PageUp);
    let is_fitted =
        |player: &Player| player.app.play.as_ref().unwrap().viewer().viewport.is_fitted();
    assert!(!is_fitted(&player));
    player.press(Key::Enter);
    (0..5).for_each(|_| player.frame());
    assert_eq!((&player.view().status, &*done(player.view())), (&Status::Halted, "100%"));
    assert!(is_fitted(&player));

    player.type_text("c");
    (0..10).for_each(|_| player.frame());
    assert!(player.view().ticks < 5, "the next run is at the usual speed");
    let (label, _) = scene::briefing::next_part(&player.view().device, true).unwrap();
    assert_eq!(label, "Start on black");
}

#[test]
fn a_folder_leads_with_the_arcade() {
    let mut player = Player::new();
    let paths = ["dials", "paddle-floor"].map(|name| player.add_input(name));
    player.app.act(Action::OpenFolder(Path::new(&paths[0]).parent().unwrap().into()));
    let titles = Vec::from_iter(player.first_cards().into_iter().map(|(title, _)| title));
    assert_eq!(titles, ["Arcade", "Noun and verb"]);
}

#[test]
fn the_selected_card_plays_for_a_few_seconds_and_then_rests() {
    let mut player = Player::new();
    let picture_after = |player: &mut Player, frames| {
        (0..frames).for_each(|_| player.frame());
        Vec::from_iter(player.app.draw().quads().iter().map(|quad| quad.area))
    };
    picture_after(&mut player, 1);
    assert_ne!(picture_after(&mut player, 80), picture_after(&mut player, 80));
    assert_eq!(picture_after(&mut player, 160), picture_after(&mut player, 80));
    assert!(!player.app.is_animating());
}

#[test]
fn a_players_own_answer_is_judged_and_only_a_right_one_is_shown() {
    let (mut player, _) = Player::with_input("dials");
    player.click(GameAction::TryAnswer(0));
    for (guess, verdict) in
        [("5", "too low"), ("9,000,000", "too high"), ("five", "a whole number")]
    {
        player.type_text(&format!("{guess}\n"));
        player.until_toast(verdict);
        assert_eq!(answers(player.view()), [None, None]);
    }
    player.type_text("3190680\n");
    until!(player, |view| answers(view) == [Some(("3190680", true)), None]);
}

#[test]
fn a_part_that_an_edited_run_reaches_is_marked_until_a_restart() {
    let edited = |view: &View| view.puzzle.as_ref().unwrap().edited;
    let (mut player, _) = Player::with_input("diagnostics");
    player.type_text("/set 900 1\n1\n");
    until!(player, |view| edited(view) == [true, false]);
    assert_eq!(answers(player.view()), [None, None]);
    player.down(Chord::ctrl('r'));
    until!(player, |view| edited(view) == [false; 2]);
}
