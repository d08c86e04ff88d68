//! Whole screens, driven by events with no display. The clock is simulated, and only
//! [`Player::frame`] steps the engine and the background tasks, so every run is the same.

/// Runs frames until a condition on the `App` holds. A failure quotes the condition.
macro_rules! until_app {
    ($player:expr, $condition:expr) => {
        $player.run_until(stringify!($condition), $condition)
    };
}

/// Like `until_app`, for a condition on the `View`.
macro_rules! until {
    ($player:expr, $condition:expr) => {
        $player.run_until_view(stringify!($condition), $condition)
    };
}

/// Like `until_app`, for a condition on the debugger's `Inspection`.
macro_rules! until_inspection {
    ($player:expr, $condition:expr) => {
        $player.run_until_inspection(stringify!($condition), $condition)
    };
}

mod adventure;
mod arcade;
#[cfg(not(target_os = "macos"))]
mod bot;
mod debugger;
// macOS names its keys differently.
#[cfg(not(target_os = "macos"))]
mod golden;
mod layout;
mod levels;
mod menus;
mod monkey;
mod opening;
mod page;
mod puzzles;
mod removing_cards;
mod saves;
mod small_screens;
mod stepped_worker;
mod touch;
mod typing;

use std::time::Duration;

pub(super) use stepped_worker::SteppedWorker;
use tempfile::TempDir;

use super::action::{Action, GameAction};
use super::app::App;
use super::clock;
use super::event::{Chord, Event, Key};
use crate::runtime::debug::Inspection;
use crate::runtime::{FileKind, Status, Store, View};
use crate::scene::Click;
use crate::scene::paint::{Point, Rect};

const FRAME: Duration = Duration::from_millis(16);
/// A wait fails after this many frames.
const MAX_FRAMES: u32 = 1000;

struct Player {
    app: App,
}

impl Player {
    /// Starts at the launcher, with the data folder in memory.
    fn new() -> Self {
        clock::reset();
        Self { app: App::new(None, Store::in_memory()) }
    }

    /// A player with real files, for the code that does not go through `Store`: includes and the
    /// file chooser.
    fn on_disk(home: &TempDir) -> Self {
        clock::reset();
        Self { app: App::new(None, Store::at(home.path().to_owned())) }
    }

    fn playing(target: &str) -> Self {
        let mut player = Self::new();
        player.open(target);
        player
    }

    fn with_file(name: &str, text: &str) -> Self {
        let mut player = Self::new();
        player.open(&player.write_file(name, text.as_bytes()));
        player
    }

    /// Writes into the data folder, and returns the absolute path.
    fn write_file(&self, name: &str, bytes: &[u8]) -> String {
        let store = &self.app.shell.store;
        let path = store.files.resolve(&store.path(name));
        store.files.write(&path, FileKind::Transcript, bytes).unwrap();
        dunce::simplified(&path).to_str().unwrap().to_owned()
    }

    fn read_file(&self, name: &str) -> Vec<u8> {
        self.app.shell.store.files.read(&self.app.shell.store.path(name)).unwrap()
    }

    /// Closes the window, and opens it again on the same data folder.
    fn reopen(self) -> Self {
        let store = self.app.shell.store.clone();
        assert_eq!(self.app.close().1, Vec::<String>::new());
        Self { app: App::new(None, store) }
    }

    #[track_caller]
    fn open(&mut self, target: &str) {
        self.app.act(Action::Launch { target: target.into(), afresh: false });
        self.until_current();
        until!(self, |view| view.status != Status::Running);
        self.app.play.as_mut().unwrap().dismiss_rules(&mut self.app.shell);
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
        let action = action.into();
        let Some(at) = self.place_of(&action) else {
            panic!("expected a click target for {action:?}\n{}", self.state())
        };
        self.click_at(at);
    }

    /// Draws a frame, and returns the topmost click target whose action is wanted.
    fn target(&mut self, is_wanted: impl Fn(&Action) -> bool) -> Option<Rect> {
        self.app.draw();
        self.app.targets.top_down().find(|(_, action)| is_wanted(action)).map(|(area, _)| *area)
    }

    fn place_of(&mut self, wanted: &Action) -> Option<Point> {
        self.target(|action| action == wanted).map(|area| area.centre())
    }

    fn hotspot(&mut self, is_wanted: impl Fn(&Click) -> bool) -> Option<Rect> {
        self.target(|action| {
            matches!(action, Action::Game(GameAction::PressScene(Some(click))) if is_wanted(click))
        })
    }

    fn drag(&mut self, from: Point, to: Point) {
        for event in [Event::Press(from), Event::Move(to), Event::Release] {
            self.app.handle(event);
        }
    }

    #[track_caller]
    fn click_on(&mut self, is_wanted: impl Fn(&Click) -> bool) {
        let at = self.hotspot(is_wanted).expect("nothing like that can be clicked").centre();
        self.drag(at, at);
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

    /// The text in the input line.
    fn typed(&mut self) -> String {
        self.app.draw();
        self.app.play.as_ref().expect("no game is open").viewer().typed.clone()
    }

    fn view(&self) -> &View {
        &self.app.play.as_ref().expect("no game is open").view
    }

    /// Advances the clock and the engine by one frame. Fails if the engine has panicked.
    #[track_caller]
    fn frame(&mut self) {
        clock::advance(FRAME);
        self.app.update();
        if let Some(cause) = self.app.play.as_ref().and_then(|play| play.view.panic.as_ref()) {
            panic!("the engine panicked: {cause}\n{}", self.state());
        }
    }

    /// Runs frames until the engine has handled every command.
    #[track_caller]
    fn until_current(&mut self) {
        self.run_until("an open game that has handled every command", |app| {
            app.play.as_ref().is_some_and(|play| app.shell.worker.is_current(&play.view))
        });
    }

    #[track_caller]
    fn until_text(&mut self, words: &str) {
        self.run_until_view(&format!("a stopped program that has printed {words:?}"), |view| {
            view.status != Status::Running && text(view).contains(words)
        });
    }

    #[track_caller]
    fn until_toast(&mut self, words: &str) {
        self.run_until(&format!("a toast with {words:?}"), |app| {
            app.shell.toasts.text().contains(words)
        });
    }

    /// Draws each frame, since the debugger asks only for the rows that it has room for.
    #[track_caller]
    fn run_until_inspection(&mut self, expected: &str, condition: impl Fn(&Inspection) -> bool) {
        self.run_until(expected, |app| {
            app.draw();
            let inspection = app.play.as_ref().and_then(|play| play.view.inspection.as_deref());
            inspection.is_some_and(&condition)
        });
    }

    #[track_caller]
    fn run_until_view(&mut self, expected: &str, condition: impl Fn(&View) -> bool) {
        self.run_until(expected, |app| app.play.as_ref().is_some_and(|play| condition(&play.view)));
    }

    #[track_caller]
    fn run_until(&mut self, expected: &str, condition: impl Fn(&mut App) -> bool) {
        for _ in 0..MAX_FRAMES {
            if condition(&mut self.app) {
                return;
            }
            self.frame();
        }
        panic!("expected: {expected}\nafter {MAX_FRAMES} frames:\n{}", self.state());
    }

    /// Describes the window for a failure's message.
    fn state(&self) -> String {
        let screen = self.app.play.as_ref().map_or("the launcher".into(), |play| {
            let (view, text) = (&play.view, text(&play.view));
            let View { status, ticks, held, .. } = view;
            let tail = &text[text.floor_char_boundary(text.len().saturating_sub(200))..];
            format!(
                "{}, {status:?} at tick {ticks}, held: {held}\ntext: {tail:?}",
                view.program.name()
            )
        });
        let (overlays, toasts) = (self.app.overlays.len(), self.app.shell.toasts.text());
        format!("screen: {screen}\noverlays: {overlays}\ntoasts: {toasts:?}")
    }
}

fn text(view: &View) -> String {
    view.device.transcript().map(|transcript| transcript.text()).unwrap_or_default()
}
