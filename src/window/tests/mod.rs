//! Whole screens, driven by events with no display.

mod adventure;
mod arcade;
mod debugger;
// macOS names its keys differently.
#[cfg(not(target_os = "macos"))]
mod golden;
mod levels;
mod menus;
mod monkey;
mod opening;
mod puzzles;
mod saves;
mod typing;

use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::action::Action;
use super::app::App;
use super::event::{Chord, Event, Key};
use crate::runtime::debug::Inspection;
use crate::runtime::{Status, Store, View};
use crate::scene::Click;
use crate::scene::paint::{Point, Rect};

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

    fn with_file(name: &str, text: &str) -> Self {
        let mut player = Self::at_launcher(TempDir::new().unwrap());
        let path = player.home.path().join(name);
        std::fs::write(&path, text).unwrap();
        player.open(path.to_str().unwrap());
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

    fn hotspot(&mut self, is_wanted: impl Fn(&Click) -> bool) -> Option<Rect> {
        self.app.draw();
        let hotspots = &self.app.play.as_ref().unwrap().viewer().hotspots;
        hotspots.iter().rfind(|(_, click)| is_wanted(click)).map(|(area, _)| *area)
    }

    fn drag(&mut self, from: Point, to: Point) {
        for event in [Event::Press(from), Event::Move(to), Event::Release] {
            self.app.handle(event);
        }
    }

    fn click_on(&mut self, is_wanted: impl Fn(&Click) -> bool) {
        let at = self.hotspot(is_wanted).expect("nothing like that can be clicked").centre();
        self.drag(at, at);
    }

    /// Draws as it waits, since the panel asks for what it has room for.
    #[track_caller]
    fn until_seen(&mut self, condition: impl Fn(&Inspection) -> bool) {
        while !self.view().inspection.as_deref().is_some_and(&condition) {
            let before = self.view().inspection.clone();
            self.app.draw();
            self.until(|view| view.inspection != before);
        }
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
