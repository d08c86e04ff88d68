//! Taking the player's own cards off the launcher.

use std::path::Path;

use super::Player;
use crate::program::bundled;
use crate::runtime::{Saves, Status};
use crate::scene::paint::point;
use crate::testing::{intcode, puzzle};
use crate::window::action::Action;
use crate::window::event::{Chord, Event, Key};

const ECHO: &str = "3,9,4,9,1105,1,0";

impl Player {
    /// The titles of the player's own cards, at the launcher, once every scan has finished.
    fn own_cards(&mut self) -> Vec<&str> {
        self.frame();
        until_app!(self, |app| app.play.is_none() && app.launcher.contents().is_some());
        let cards = self.app.launcher.contents().unwrap();
        cards[..cards.len() - bundled::ALL.len()].iter().map(|(title, _)| *title).collect()
    }

    fn visit(&mut self, target: &str) {
        self.open(target);
        self.app.act(Action::Launcher);
    }
}

fn remove_button(target: &str) -> Action {
    Action::PressShelf(Action::RemoveCard(target.into()).into())
}

#[test]
fn a_removed_file_keeps_its_saves_and_stays_off_until_it_is_opened() {
    for key in [Key::Delete, Key::Backspace] {
        let mut player = Player::new();
        let [a, b] = ["a.txt", "b.txt"].map(|name| player.write_file(name, ECHO.as_bytes()));
        player.open(&a);
        player.type_text("5\n");
        until!(player, |view| view.ticks > 0 && view.status == Status::Waiting);
        player.visit(&b);
        assert_eq!(player.own_cards(), ["b.txt", "a.txt"]);
        player.press(key);
        player.app.handle(Event::Key { chord: Chord::bare(key), repeat: true });
        assert!(player.app.shell.toasts.text().contains("b.txt. Its file and saves are kept."));
        assert_eq!(player.own_cards(), ["a.txt"]);
        player.visit("hello");
        player.press(key);
        assert_eq!(player.own_cards(), ["a.txt"]);

        let mut player = player.reopen();
        assert_eq!(player.own_cards(), ["a.txt"]);
        assert_eq!(player.app.shell.store.files.read(b.as_ref()).unwrap(), ECHO.as_bytes());
        assert!(!Saves::of(&player.app.shell.store, &intcode(ECHO)).list().is_empty());
        player.visit(&b);
        assert_eq!(player.own_cards(), ["b.txt", "a.txt"]);
    }
}

#[test]
fn a_removed_puzzle_stays_off_until_its_file_or_its_folder_is_opened() {
    let mut player = Player::new();
    let [dials, diagnostics] = ["dials", "diagnostics"].map(|name| player.add_input(name));
    let folder = Action::OpenFolder(Path::new(&dials).parent().unwrap().into());
    player.visit(&dials);
    player.app.act(folder.clone());
    assert_eq!(player.own_cards(), ["Noun and verb", "Diagnostics"]);

    let at = player.place_of(&remove_button(&dials)).unwrap();
    player.drag(at, at + point(0.0, 20.0));
    assert_eq!(player.own_cards().len(), 2, "a drag only scrolls");
    player.click_at(at);
    player.click_at(at);
    assert_eq!(player.own_cards(), ["Diagnostics"], "a double click counts once");
    player.click(remove_button(&diagnostics));

    let mut player = player.reopen();
    assert_eq!(player.own_cards(), [""; 0]);
    player.visit(&diagnostics);
    assert_eq!(player.own_cards(), ["Diagnostics"]);
    player.app.act(folder);
    assert_eq!(player.own_cards(), ["Noun and verb", "Diagnostics"]);
    assert_eq!(player.reopen().own_cards(), ["Noun and verb", "Diagnostics"]);
}

#[test]
fn one_of_several_puzzles_in_a_file_is_removed_alone() {
    let mut player = Player::new();
    let [one, other] = ["dials", "diagnostics"].map(|name| puzzle(name).to_bytes());
    let file = player.write_file("inputs/all.txt", &[one, other].join(&b"\nNext:\n"[..]));
    player.app.act(Action::OpenFolder(Path::new(&file).parent().unwrap().into()));
    assert_eq!(player.own_cards(), ["Noun and verb", "Diagnostics"]);
    player.press(Key::Delete);
    assert_eq!(player.reopen().own_cards(), ["Diagnostics"]);
}
