//! The stack of screens: the launcher or a game, and any menus over it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::action::{Action, GameAction};
use super::event::{Chord, Event, Key};
use super::launcher::Launcher;
use super::overlay::{Browser, Card, Help, Menu, Overlay, Saves};
use super::play::{self, Play};
use super::shell::{Request, Shell};
use super::ui::Ui;
use super::{Closed, Launch, keys};
use crate::program::bundled;
use crate::runtime::files::{self, FileError};
use crate::runtime::records::Recent;
use crate::runtime::store::Store;
use crate::runtime::{Session, Setup, open};
use crate::scene::paint::{Canvas, Colour, Point, rasterise};
use crate::scene::{Toggle, export};

const FADE: Duration = Duration::from_millis(180);
/// A player who has just done something is about to do more, so frames stay quick for this long.
const ATTENTION: Duration = Duration::from_millis(1200);
const ATTENTION_TO_POINTER: Duration = Duration::from_millis(120);

/// The window's size in pixels, and how many make a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Surface {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) scale: f32,
}

impl Surface {
    /// The layout needs 800 by 500 points, and looks lost in many more than 2000.
    pub(super) fn new(width: u32, height: u32, dpi_scale: f32) -> Self {
        let most = (width as f32 / 800.0).min(height as f32 / 500.0);
        let comfortable = (most / 1.35 * 2.0 - 0.5).floor() / 2.0;
        Self { width, height, scale: dpi_scale.max(comfortable).min(most).max(0.25) }
    }
}

pub(super) struct App {
    pub(super) shell: Shell,
    pub(super) surface: Surface,
    launcher: Launcher,
    pub(super) play: Option<Play>,
    pub(super) overlays: Vec<Box<dyn Overlay>>,
    pointer: Option<Point>,
    attentive_until: Instant,
    screen_since: Instant,
    /// The rewind key, while it is down.
    held_key: Option<Key>,
}

impl App {
    pub(super) fn new(launch: Launch, store: Store) -> Self {
        let mut app = Self {
            shell: Shell::new(store),
            surface: Surface::new(800, 500, 1.0),
            launcher: Launcher::new(),
            play: None,
            overlays: Vec::new(),
            pointer: None,
            attentive_until: Instant::now(),
            screen_since: Instant::now(),
            held_key: None,
        };
        match launch.session {
            Some(session) => app.start(session, launch.target, launch.may_continue),
            None => app.launcher.refresh(&mut app.shell),
        }
        if let Some(play) = &mut app.play {
            play.apply_options(launch.debug, launch.record, &mut app.shell);
        }
        app
    }

    /// Also gives what could not be written on the way out.
    pub(super) fn close(mut self) -> (Closed, Vec<String>) {
        let mut closed = self.play.take().map(|play| play.close(&self.shell)).unwrap_or_default();
        let mut problems = closed.session.as_mut().map(play::last_problems).unwrap_or_default();
        problems.extend(self.shell.close().iter().map(FileError::to_string));
        (closed, problems)
    }

    /// Takes in what other threads have done since the last frame.
    pub(super) fn update(&mut self) {
        self.shell.report_chores();
        self.launcher.update();
        self.overlays.iter_mut().for_each(|overlay| overlay.update());
        if let Some(play) = &mut self.play {
            play.hold(!self.overlays.is_empty());
            play.update(&mut self.shell);
        }
    }

    /// Whether the next frame is worth drawing promptly.
    pub(super) fn is_lively(&self) -> bool {
        Instant::now() < self.attentive_until
            || self.screen_since.elapsed() < 2 * FADE
            || self.play.as_ref().map_or(self.launcher.is_lively(), Play::is_lively)
    }

    pub(super) fn handle(&mut self, event: Event) {
        let attention = if let Event::Move(_) = event { ATTENTION_TO_POINTER } else { ATTENTION };
        self.attentive_until = self.attentive_until.max(Instant::now() + attention);
        match event {
            Event::Dropped(target) => self.act(Action::Launch { target, afresh: false }),
            Event::Press(at) => self.press(at),
            Event::Move(_) | Event::Release | Event::KeyUp(_) | Event::FocusLost => {
                self.track(&event)
            }
            _ => {
                let action = match (self.overlays.last_mut(), &mut self.play) {
                    (Some(overlay), play) => overlay.handle(&event, play.as_ref(), &self.shell),
                    (None, Some(play)) => play.handle(&event, &mut self.shell),
                    (None, None) => self.launcher.handle(&event),
                };
                match action {
                    Some(action) => self.act(action),
                    None => self.press_bound_key(&event),
                }
            }
        }
    }

    /// A game hears of these even behind a menu, so that no key or drag sticks.
    fn track(&mut self, event: &Event) {
        if let Event::Move(at) = event {
            self.pointer = Some(*at);
            self.launcher.heed_pointer();
        }
        let Some(play) = &mut self.play else { return };
        let is_let_go = |key: &mut Key| *event == Event::KeyUp(*key) || *event == Event::FocusLost;
        if self.held_key.take_if(is_let_go).is_some() {
            play.set_rewinding(false);
        }
        play.track(event, &mut self.shell);
    }

    fn press_bound_key(&mut self, event: &Event) {
        let covered = !self.overlays.is_empty();
        let typing = covered || self.play.as_ref().is_some_and(Play::is_typing);
        // A bare character is taken from the text, which follows the layout.
        let (chord, repeat) = match *event {
            Event::Key { chord: Chord { key: Key::Char(_), ctrl: false, .. }, .. } => return,
            Event::Key { chord, repeat } => (chord, repeat),
            Event::Text { character: '+', repeat } => (Chord::bare(Key::Char('=')), repeat),
            Event::Text { character, repeat } => (Chord::bare(Key::Char(character)), repeat),
            _ => return,
        };
        match keys::action_for(chord, typing).filter(|action| !repeat || action.repeats()) {
            Some(Action::Menu) if covered => self.act(Action::Close),
            Some(Action::Game(GameAction::Copy | GameAction::Rewind)) if covered => {}
            Some(Action::Game(GameAction::Rewind)) => {
                self.held_key = Some(chord.key);
                self.act(GameAction::Rewind.into());
            }
            Some(action) => self.act(action),
            None => {}
        }
    }

    fn press(&mut self, at: Point) {
        // Things may have moved since the last frame, and so may the pointer.
        self.pointer = Some(at);
        match (self.compose().action_at(at).cloned(), &mut self.play) {
            (Some(action), _) => self.act(action),
            (None, Some(play)) => play.press(at),
            (None, None) => {}
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        let shell = &mut self.shell;
        match action {
            Action::Nothing => {}
            Action::Close => drop(self.overlays.pop()),
            Action::Menu => self.show(Menu::main()),
            Action::Help => self.show(Help),
            Action::Open => self.show(Browser::new(self.launcher.latest_folder())),
            Action::Peripherals => self.show_for_game(|play, _| Menu::peripherals(play)),
            Action::Saves => self.show_for_game(Saves::new),
            Action::Choose(index) => self.choose(index),
            Action::Launch { target, afresh } => self.launch(target, afresh),
            Action::Launcher => {
                self.leave_game();
                self.launcher.refresh(&mut self.shell);
            }
            Action::Quit => shell.requests.push(Request::Quit),
            Action::Toggle(toggle) => shell.flip(toggle),
            Action::TextSize(by) => shell.resize_text(by),
            Action::Volume(by) => shell.change_volume(by),
            Action::FullScreen => shell.requests.push(Request::FullScreen),
            Action::Paste => shell.requests.push(Request::Paste),
            Action::Screenshot => self.screenshot(),
            Action::Game(action) => {
                let Some(play) = &mut self.play else { return };
                if !Action::Game(action.clone()).is_adjustment() {
                    self.overlays.clear();
                    play.hold(false);
                }
                play.act(action, shell);
            }
        }
    }

    fn choose(&mut self, index: usize) {
        let action = match self.overlays.last_mut() {
            Some(overlay) => overlay.choose(index, self.play.as_ref(), &self.shell),
            None => self.launcher.choose(index),
        };
        if action == Some(Action::Paste) {
            self.overlays.clear();
        }
        action.into_iter().for_each(|action| self.act(action));
    }

    /// Puts an overlay over the main menu, or in place of any other.
    fn show(&mut self, overlay: impl Overlay + 'static) {
        self.overlays.retain(|open| open.is_main_menu());
        self.overlays.push(Box::new(overlay));
    }

    fn show_for_game<T: Overlay + 'static>(&mut self, overlay: impl FnOnce(&Play, &Shell) -> T) {
        if let Some(overlay) = self.play.as_ref().map(|play| overlay(play, &self.shell)) {
            self.show(overlay);
        }
    }

    fn launch(&mut self, target: PathBuf, afresh: bool) {
        match open::open(&target, None, Setup::default()) {
            Ok(opened) => {
                self.leave_game();
                let session = Session::new(opened.game, self.shell.store.clone());
                self.start(session, Some(target), !afresh && !opened.from_save);
            }
            Err(error) => {
                self.overlays.retain(|overlay| !overlay.is_card());
                self.overlays.push(Box::new(Card::new("Cannot open that", &error.to_string())));
            }
        }
    }

    fn start(&mut self, session: Session, target: Option<PathBuf>, may_continue: bool) {
        if let Some(entry) = target.as_deref().and_then(recent_entry) {
            self.launcher.note_opened(&entry);
            self.shell.update_record(|recent: &mut Recent| recent.note(entry));
        }
        self.play = Some(Play::start(session, target, may_continue, &mut self.shell));
        self.screen_since = Instant::now();
    }

    fn leave_game(&mut self) {
        self.shell.toasts = Default::default();
        self.overlays.clear();
        self.screen_since = Instant::now();
        let session = self.play.take().and_then(|play| play.close(&self.shell).session);
        for problem in
            session.map(|mut session| play::last_problems(&mut session)).unwrap_or_default()
        {
            self.shell.toasts.problem(problem);
        }
    }

    fn screenshot(&mut self) {
        let canvas = self.compose_screen(None).canvas;
        let name =
            self.play.as_ref().map_or("launcher", |play| play.view.program.name()).to_owned();
        self.shell.write(move |store| {
            let path = store.new_export_path(&name, "png")?;
            export::write_image(rasterise(&canvas), &path)?;
            Ok(Some(format!("Saved the picture as {}", files::shown(&path))))
        });
    }

    pub(super) fn draw(&mut self) -> Canvas {
        let mut canvas = self.compose().canvas;
        let faded_in = self.screen_since.elapsed().div_duration_f32(FADE);
        if faded_in < 1.0 && self.shell.is_on(Toggle::MOTION) {
            canvas.fill(canvas.area(), canvas.theme.space.faded(1.0 - faded_in));
        }
        self.shell.toasts.draw(&mut canvas);
        canvas
    }

    /// Where a click would do something.
    #[cfg(test)]
    pub(super) fn place_of(&mut self, action: &Action) -> Option<Point> {
        self.compose().place_of(action)
    }

    fn compose(&mut self) -> Ui {
        let mut ui = self.compose_screen(self.pointer.filter(|_| self.overlays.is_empty()));
        if let Some(overlay) = self.overlays.last_mut() {
            let whole = ui.canvas.area();
            ui.pointer = self.pointer;
            ui.target(whole, Action::Close);
            ui.canvas.fill(whole, Colour::BLACK.faded(0.65));
            overlay.draw(&mut ui, self.play.as_ref(), &self.shell);
        }
        ui
    }

    fn compose_screen(&mut self, pointer: Option<Point>) -> Ui {
        let Surface { width, height, scale } = self.surface;
        let mut ui = Ui::new(Canvas::new(width, height, scale, self.shell.theme()), pointer);
        match &mut self.play {
            Some(play) => play.draw(&mut ui, &self.shell),
            None => self.launcher.draw(&mut ui, &self.shell),
        }
        ui
    }
}

/// How the list of recent programs names a target. A pipe cannot be opened twice, so it has no name.
fn recent_entry(target: &Path) -> Option<PathBuf> {
    if target.is_file() {
        return std::fs::canonicalize(target).ok();
    }
    bundled::find(target.to_str()?).map(|program| program.name.into())
}
