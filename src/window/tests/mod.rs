//! Whole screens, driven by events with no display.

mod adventure;
mod debugger;
mod levels;
mod monkey;
mod puzzles;
mod screens;

use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::action::Action;
use super::app::App;
use super::event::{Chord, Event, Key};
use crate::runtime::{Status, Store, View};
use crate::scene::paint::Point;

struct Player {
    app: App,
    home: TempDir,
}

impl Player {
    fn at_launcher(home: TempDir) -> Self {
        Self { app: App::new(None, Store::at(home.path().to_owned())), home }
    }

    fn playing(target: &str) -> Self {
        let mut player = Self::at_launcher(TempDir::new().unwrap());
        player.open(target);
        player
    }

    /// Closes the window, and opens it again on the same data folder.
    fn come_back(self) -> Self {
        assert_eq!(self.app.close().1, Vec::<String>::new());
        Self::at_launcher(self.home)
    }

    fn open(&mut self, target: &str) {
        self.app.act(Action::Launch { target: target.into(), afresh: false });
        self.until_current();
        self.until(|view| view.status != Status::Running);
        self.app.play.as_mut().unwrap().begin(&mut self.app.shell);
    }

    /// Waits until every order has been obeyed.
    #[track_caller]
    fn until_current(&mut self) {
        self.until_app(|app| {
            app.play.as_ref().is_some_and(|play| app.shell.worker.is_current(&play.view))
        });
    }

    fn down(&mut self, chord: Chord) {
        self.app.handle(Event::Key { chord, repeat: false });
    }

    fn press(&mut self, key: Key) {
        self.down(Chord::bare(key));
        self.app.handle(Event::KeyUp(key));
    }

    fn click_at(&mut self, at: Point) {
        self.app.handle(Event::Press(at));
        self.app.handle(Event::Release);
    }

    #[track_caller]
    fn click(&mut self, action: impl Into<Action>) {
        let at = self.app.place_of(&action.into()).expect("nothing on the screen does that");
        self.click_at(at);
    }

    fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' => self.press(Key::Enter),
                '\t' => self.press(Key::Tab),
                _ => self.app.handle(Event::Text { character, repeat: false }),
            }
        }
    }

    /// What stands in the input line.
    fn typed(&mut self) -> String {
        self.app.draw();
        self.app.play.as_ref().expect("no game is open").viewer().typed.clone()
    }

    fn view(&self) -> &View {
        &self.app.play.as_ref().expect("no game is open").view
    }

    #[track_caller]
    fn until(&mut self, condition: impl Fn(&View) -> bool) {
        self.until_app(|app| app.play.as_ref().is_some_and(|play| condition(&play.view)));
    }

    #[track_caller]
    fn until_text(&mut self, words: &str) {
        self.until(|view| view.status != Status::Running && text(view).contains(words));
    }

    /// The deadline only keeps a failing test from hanging.
    #[track_caller]
    fn until_app(&mut self, condition: impl Fn(&App) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !condition(&self.app) {
            assert!(Instant::now() < deadline, "it never happened");
            std::thread::sleep(Duration::from_millis(2));
            self.app.update();
        }
    }
}

fn text(view: &View) -> String {
    view.device.transcript().map(|transcript| transcript.text()).unwrap_or_default()
}
