//! The stack of screens: the launcher or a game, and any menus over it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::action::{Action, GameAction};
use super::click_targets::ClickTargets;
use super::clock::{self, Stopwatch};
use super::double_click::DoubleClicks;
use super::event::{Chord, Event, Key};
use super::launcher::Launcher;
use super::overlay::{ErrorCard, FileChooser, Help, Menu, Overlay, SavedGames};
use super::play::Play;
use super::scroll_bar::ScrollBar;
use super::shell::{Request, Shell};
use super::surface::{IS_PAGE, Surface};
use super::ui::Ui;
use super::{Closed, Launch, Start, keys};
use crate::program::bundled;
use crate::runtime::records::RecentFiles;
use crate::runtime::{
    Engine, EngineCommand, FileError, FileKind, HistoryCommand, Message, Store, Time,
    TransportCommand, Update, View, printable_path,
};
use crate::scene::export::Reel;
use crate::scene::paint::{Canvas, Colour, Point, rasterise};
use crate::scene::{Click, Toggle, export};

const FADE: Duration = Duration::from_millis(180);
/// A player who has just done something is about to do more, so frames stay quick for this long.
const ATTENTION: Duration = Duration::from_millis(1200);
const ATTENTION_TO_POINTER: Duration = Duration::from_millis(120);

pub(super) struct App {
    pub(super) shell: Shell,
    pub(super) launcher: Launcher,
    pub(super) play: Option<Play>,
    pub(super) overlays: Vec<Box<dyn Overlay>>,
    /// From the latest frame.
    pub(super) targets: ClickTargets,
    pointer: Option<Point>,
    dragged_bar: Option<ScrollBar>,
    double_clicks: DoubleClicks,
    attentive_until: Time,
    screen_since: Stopwatch,
    /// What ends the rewinding, while its key or button is held.
    rewinds_until: Option<Event>,
    /// For `--gif`, once the game that it is for has been left.
    reel: Option<Reel>,
    /// Until the game that the command line named has opened.
    wishes: Option<Wishes>,
}

/// What the command line asks of the window for its game.
struct Wishes {
    target: PathBuf,
    debug: bool,
    record: bool,
}

impl App {
    pub(super) fn new(launch: Option<Launch>, store: Store) -> Self {
        let (mut engine, mut wishes) = (Engine::new(store.clone()), None);
        if let Some(Launch { start, target, may_continue, debug, record }) = launch {
            wishes = Some(Wishes { target: target.clone(), debug, record });
            match start {
                Start::Now(session) => engine.launch(*session, target, may_continue),
                Start::WhenMended(source, prepare) => {
                    engine.launch_when_fixed(source, prepare, target, may_continue)
                }
            }
        }
        let mut app = Self {
            shell: Shell::new(store, engine),
            launcher: Launcher::new(),
            play: None,
            overlays: Vec::new(),
            targets: ClickTargets::default(),
            pointer: None,
            dragged_bar: None,
            double_clicks: DoubleClicks::default(),
            attentive_until: clock::now(),
            screen_since: Stopwatch::start(),
            rewinds_until: None,
            reel: None,
            wishes,
        };
        app.follow_worker();
        if app.play.is_none() {
            app.launcher.refresh(&mut app.shell);
        }
        app
    }

    /// Also gives what could not be written on the way out.
    pub(super) fn close(mut self) -> (Closed, Vec<String>) {
        self.leave_game();
        let (session, problems) = self.shell.close();
        (Closed { session, reel: self.reel }, problems)
    }

    /// Takes in what other threads have done since the last frame.
    pub(super) fn update(&mut self) {
        self.shell.report_chores();
        let passed_over = self.launcher.update(&mut self.shell);
        if !passed_over.is_empty() {
            self.show(ErrorCard::new("Not on the shelf", &passed_over.join("\n")));
        }
        self.overlays.iter_mut().for_each(|overlay| overlay.update());
        self.follow_worker();
        self.play.iter_mut().for_each(|play| play.update(&self.shell));
        // A view that is rewinding does not show the hold.
        if let Some(Play { view, .. }) = &self.play
            && self.shell.worker.is_current(view)
            && !view.rewinding
            && view.held != self.is_game_covered()
        {
            self.shell.send(TransportCommand::Hold(!view.held));
        }
    }

    fn follow_worker(&mut self) {
        for update in self.shell.worker.take_updates() {
            match (update, &mut self.play) {
                (Update::Opened { target, is_continued, view }, _) => {
                    self.start(&target, is_continued, *view)
                }
                (Update::NotOpened(cause), _) => self.change_overlays(|overlays| {
                    overlays.retain(|overlay| !overlay.is::<ErrorCard>());
                    overlays.push(Box::new(ErrorCard::new("Cannot open that", &cause)));
                }),
                (Update::Closed, play) => {
                    // A game that was still opening when the player left has been shown since.
                    if play.is_some() {
                        self.leave_game();
                    }
                    self.launcher.refresh(&mut self.shell);
                }
                (Update::Cue(cue), Some(_)) => self.shell.sound(cue),
                (Update::View(view), Some(play)) => play.show(*view),
                (Update::Message(message), Some(play)) => play.hear(message, &mut self.shell),
                (Update::Message(Message::Problem(problem)), None) => {
                    self.shell.toasts.problem(problem)
                }
                (_, None) => {}
            }
        }
    }

    /// Whether the next frame is worth drawing promptly.
    pub(super) fn is_lively(&self) -> bool {
        clock::now() < self.attentive_until
            || self.screen_since.elapsed() < 2 * FADE
            || self.play.as_ref().map_or(self.launcher.is_lively(), Play::is_lively)
    }

    pub(super) fn handle(&mut self, event: Event) {
        let attention = if let Event::Move(_) = event { ATTENTION_TO_POINTER } else { ATTENTION };
        self.attentive_until = self.attentive_until.max(clock::now() + attention);
        if event.key().is_some() {
            self.double_clicks = DoubleClicks::default();
        }
        match event {
            Event::Dropped(folder) if self.shell.store.files.is_folder(&folder) => {
                self.act(Action::OpenFolder(folder))
            }
            Event::Dropped(target) => self.act(Action::Launch { target, afresh: false }),
            Event::Press(at) => self.press(at),
            Event::MiddleClick if self.is_typing() => {
                self.shell.requests.push(Request::PasteSelection)
            }
            Event::MiddleClick => {}
            Event::Move(_) | Event::Release | Event::KeyUp(_) | Event::FocusLost => {
                self.track(&event)
            }
            Event::KeyOrText { chord, character, repeat } => {
                match self.offer(&Event::Key { chord, repeat }) {
                    Some(action) => self.act(action),
                    None => self.handle(Event::Text { character, repeat }),
                }
            }
            _ => match self.offer(&event) {
                Some(action) => self.act(action),
                None => self.press_bound_key(&event),
            },
        }
    }

    /// To the screen on top. `None` if it has no use for the event.
    fn offer(&mut self, event: &Event) -> Option<Action> {
        match (self.overlays.last_mut(), &mut self.play) {
            (Some(overlay), play) => overlay.handle(event, play.as_ref(), &self.shell),
            (None, Some(play)) => play.handle(event, &mut self.shell),
            (None, None) => self.launcher.handle(event),
        }
    }

    /// Whether letters are text, rather than shortcuts.
    fn is_typing(&self) -> bool {
        !self.overlays.is_empty() || self.play.as_ref().is_some_and(Play::is_typing)
    }

    /// Whether what is typed is a path, a name or a note, which may be in any script.
    pub(super) fn is_typing_free_text(&self) -> bool {
        match self.overlays.last() {
            Some(overlay) => overlay.has_field(),
            None => self.play.as_ref().is_some_and(Play::is_typing_free_text),
        }
    }

    /// A game hears of these even behind a menu, so that no key or drag sticks.
    fn track(&mut self, event: &Event) {
        match *event {
            Event::Move(at) => {
                self.pointer = Some(at);
                self.drag_scroll_bar();
            }
            Event::Release | Event::FocusLost => self.dragged_bar = None,
            _ => {}
        }
        self.launcher.track(event).into_iter().for_each(|action| self.act(action));
        let Some(play) = &mut self.play else { return };
        if self.rewinds_until.take_if(|end| event == end || *event == Event::FocusLost).is_some() {
            play.stop_rewinding(&self.shell);
        }
        play.track(event, &self.targets, &mut self.shell);
    }

    fn drag_scroll_bar(&mut self) {
        if let (Some(bar), Some(at)) = (&mut self.dragged_bar, self.pointer) {
            let event = bar.drag_to(at.y);
            self.handle(event);
        }
    }

    fn press_bound_key(&mut self, event: &Event) {
        let covered = !self.overlays.is_empty();
        // A bare character is taken from the text, which follows the layout.
        let (chord, repeat) = match *event {
            Event::Key { chord: Chord { key: Key::Char(_), ctrl: false, .. }, .. } => return,
            Event::Key { chord, repeat } => (chord, repeat),
            Event::Text { character: '+', repeat } => (Chord::bare(Key::Char('=')), repeat),
            Event::Text { character, repeat } => (Chord::bare(Key::Char(character)), repeat),
            _ => return,
        };
        match keys::action_for(chord, self.is_typing()).filter(|action| !repeat || action.repeats())
        {
            Some(Action::Menu) if covered => self.act(Action::Close),
            Some(Action::Game(GameAction::Copy | GameAction::Rewind)) if covered => {}
            Some(Action::Game(_)) if self.overlays.last().is_some_and(|top| top.has_field()) => {}
            Some(Action::Game(GameAction::Rewind)) => {
                self.rewinds_until = Some(Event::KeyUp(chord.key));
                self.act(GameAction::Rewind.into());
            }
            Some(action) => self.act(action),
            None => {}
        }
    }

    fn press(&mut self, at: Point) {
        // The layout and the pointer may both have moved since the last frame.
        self.pointer = Some(at);
        self.compose();
        let action = self.targets.action_at(at).cloned();
        if self.is_stray_second_press(at, action.as_ref()) {
            return;
        }
        let Some(action) = action.filter(|action| *action != Action::Nothing) else { return };
        if let Some(play) = &mut self.play {
            play.begin(&mut self.shell);
        }
        if action == GameAction::Rewind.into() {
            self.rewinds_until = Some(Event::Release);
        }
        self.act(action);
    }

    fn is_stray_second_press(&mut self, at: Point, action: Option<&Action>) -> bool {
        // The same action means something else in the next room or folder, and after a pause.
        let (action, may_repeat) = match action {
            Some(Action::Game(GameAction::PressScene(click))) => {
                let is_link = matches!(click, Some(Click::Line(_) | Click::Command(_)));
                (action.filter(|_| is_link), false)
            }
            Some(Action::Game(GameAction::Pause)) => (action, false),
            _ => (action, !self.overlays.last().is_some_and(|top| top.is::<FileChooser>())),
        };
        self.double_clicks.swallow(at, clock::now(), action, may_repeat)
    }

    pub(super) fn act(&mut self, action: Action) {
        let shell = &mut self.shell;
        match action {
            Action::Nothing => {}
            Action::Close => self.change_overlays(|overlays| drop(overlays.pop())),
            Action::Menu => self.show(Menu::main()),
            Action::PictureAndSound => self.show(Menu::picture_and_sound()),
            Action::Help => self.show(Help::new(self.play.is_some())),
            Action::Open if IS_PAGE => shell.requests.push(Request::PickFile),
            Action::Open => self.show(FileChooser::new(self.launcher.latest_folder())),
            Action::Peripherals => self.show_for_game(|play, _| Menu::peripherals(play)),
            Action::Saves => self.show_for_game(SavedGames::new),
            Action::Choose(index) => self.choose(index),
            Action::Page(key) => self.handle(Event::Key { chord: Chord::bare(key), repeat: false }),
            Action::DragScrollBar(bar) => {
                self.dragged_bar = Some(bar);
                self.drag_scroll_bar();
            }
            Action::PressShelf(card) => self.launcher.press(self.pointer.unwrap_or_default(), card),
            Action::Launch { target, afresh } => {
                shell.toasts = Default::default();
                shell.worker.send(EngineCommand::Open { target, afresh });
            }
            Action::OpenFolder(folder) => {
                self.launcher.open_folder(&folder, shell);
                self.act(Action::Launcher);
            }
            Action::Launcher => {
                shell.toasts = Default::default();
                shell.worker.send(EngineCommand::Close);
                self.leave_game();
            }
            Action::Quit => shell.requests.push(Request::Quit),
            Action::Toggle(toggle) => shell.flip(toggle),
            Action::TextSize(by) => shell.resize_text(by),
            Action::Volume(by) => shell.change_volume(by),
            Action::FullScreen => shell.requests.push(Request::FullScreen),
            Action::Paste => shell.requests.push(Request::Paste),
            Action::Screenshot => self.screenshot(),
            Action::Game(action) => {
                if self.play.is_some() && !Action::Game(action.clone()).is_adjustment() {
                    self.change_overlays(Vec::clear);
                }
                if let Some(play) = &mut self.play {
                    play.act(action, &mut self.shell);
                }
            }
        }
    }

    fn choose(&mut self, index: usize) {
        let action = (self.overlays.last_mut())
            .and_then(|overlay| overlay.choose(index, self.play.as_ref(), &self.shell));
        if action == Some(Action::Paste) {
            self.change_overlays(Vec::clear);
        }
        action.into_iter().for_each(|action| self.act(action));
    }

    /// Puts an overlay over the main menu, or in place of any other.
    fn show(&mut self, overlay: impl Overlay) {
        self.change_overlays(|overlays| {
            overlays.retain(|open| open.is_main_menu());
            overlays.push(Box::new(overlay));
        });
    }

    fn change_overlays(&mut self, change: impl FnOnce(&mut Vec<Box<dyn Overlay>>)) {
        let was_covered = self.is_game_covered();
        change(&mut self.overlays);
        // This cannot wait for the next frame, since a menu item's command must follow it.
        if self.is_game_covered() != was_covered {
            self.shell.send(TransportCommand::Hold(!was_covered));
        }
    }

    /// The game is held behind any overlay, and behind its rules.
    fn is_game_covered(&self) -> bool {
        !self.overlays.is_empty()
            || self.play.as_ref().is_some_and(|play| play.waits_behind_rules(&self.shell))
    }

    fn show_for_game<T: Overlay>(&mut self, overlay: impl FnOnce(&Play, &Shell) -> T) {
        if let Some(overlay) = self.play.as_ref().map(|play| overlay(play, &self.shell)) {
            self.show(overlay);
        }
    }

    fn start(&mut self, target: &Path, is_continued: bool, view: View) {
        self.leave_game();
        if let Some(entry) = recent_entry(target, &self.shell.store) {
            self.launcher.note_opened(&entry);
            self.shell.update_record(|recent: &mut RecentFiles| recent.add(entry));
        }
        if is_continued {
            let restart = keys::name_for(&HistoryCommand::Restart.into(), false);
            self.shell
                .toasts
                .notice(format!("Continuing where you left off. {restart} starts again."));
        }
        let play = self.play.insert(Play::new(view, &mut self.shell));
        if let Some(wishes) = self.wishes.take().filter(|wishes| wishes.target == target) {
            if wishes.record {
                play.record_whole();
            }
            if wishes.debug {
                play.act(GameAction::Debugger, &mut self.shell);
            }
        }
    }

    fn leave_game(&mut self) {
        self.reel = self.play.take().and_then(|play| play.close(&self.shell)).or(self.reel.take());
        self.change_overlays(Vec::clear);
        self.screen_since = Stopwatch::start();
    }

    fn screenshot(&mut self) {
        let canvas = self.compose_screen(None).canvas;
        let name =
            self.play.as_ref().map_or("launcher", |play| play.view.program.name()).to_owned();
        self.shell.write(move |store| {
            let png = export::png(rasterise(&canvas)).map_err(FileError::plain)?;
            let path = store.export(&name, "png", FileKind::Png, &png)?;
            Ok(Some(format!("Saved the picture as {}", printable_path(&path))))
        });
    }

    pub(super) fn draw(&mut self) -> Canvas {
        let mut canvas = self.compose();
        let faded_in = self.screen_since.elapsed().div_duration_f32(FADE);
        if faded_in < 1.0 && self.shell.is_on(Toggle::MOTION) {
            canvas.fill(canvas.area(), canvas.theme.space.faded(1.0 - faded_in));
        }
        self.shell.toasts.draw(&mut canvas);
        canvas
    }

    /// Draws the screen and the top overlay, and keeps their click targets.
    fn compose(&mut self) -> Canvas {
        let mut ui = self.compose_screen(self.pointer.filter(|_| self.overlays.is_empty()));
        if let Some(overlay) = self.overlays.last_mut() {
            let whole = ui.canvas.area();
            ui.pointer = self.pointer;
            ui.target(whole, Action::Close);
            ui.canvas.fill(whole, Colour::BLACK.faded(0.65));
            overlay.draw(&mut ui, self.play.as_ref(), &self.shell);
        }
        self.targets = ui.targets;
        ui.canvas
    }

    fn compose_screen(&mut self, pointer: Option<Point>) -> Ui {
        let (Surface { width, height, .. }, scale) = (self.shell.surface, self.shell.scale());
        let mut ui = Ui::new(Canvas::new(width, height, scale, self.shell.theme()), pointer);
        match &mut self.play {
            Some(play) => play.draw(&mut ui, &self.shell),
            None => self.launcher.draw(&mut ui, &self.shell),
        }
        ui
    }
}

/// How the list of recent programs names a target. A pipe cannot be opened twice, so it has no name.
fn recent_entry(target: &Path, store: &Store) -> Option<PathBuf> {
    if store.files.is_file(target) {
        return Some(dunce::simplified(&store.files.resolve(target)).to_owned());
    }
    bundled::find(target.to_str()?).map(|program| program.name.into())
}
