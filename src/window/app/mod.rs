//! The stack of screens: the launcher or a game, and any overlays on it.

mod draw;
mod fingers;
mod input;
mod leaving;

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::action::{Action, GameAction};
use super::click_targets::ClickTargets;
use super::clock::{self, Stopwatch};
use super::double_click_filter::DoubleClickFilter;
use super::event::{Chord, Event, Key};
use super::launcher::Launcher;
use super::overlay::{AllSavesDialog, ErrorDialog, FileChooser, Help, Menu, Overlay, SavesDialog};
use super::play::PlayScreen;
use super::scroll_bar::ScrollBar;
use super::shell::{Request, Shell};
use super::ui::{ScreenSummary, ScrollRegions};
use super::{Closed, Launch, Start, keys};
use crate::IS_BROWSER;
use crate::program::bundled;
use crate::runtime::{
    Continuation, Engine, EngineCommand, HistoryCommand, Message, Saves, StartFrom, Store, Time,
    TransportCommand, Update, View,
};
use crate::scene::export::Reel;
use crate::scene::paint::Point;
use fingers::Fingers;
#[cfg(any(test, target_family = "wasm"))]
pub(super) use fingers::TouchPhase;

const FADE: Duration = Duration::from_millis(180);

pub(super) struct App {
    pub(super) shell: Shell,
    pub(super) launcher: Launcher,
    pub(super) play: Option<PlayScreen>,
    pub(super) overlays: Vec<Box<dyn Overlay>>,
    /// The path or bundled name of the open game.
    pub(super) target: Option<PathBuf>,
    /// The engine has been asked for a game, and has not answered.
    pub(super) is_opening: bool,
    /// These three are of the latest frame.
    pub(super) targets: ClickTargets,
    pub(super) summary: ScreenSummary,
    scroll: ScrollRegions,
    pointer: Option<Point>,
    fingers: Fingers,
    /// The key that a button under the mouse stands for.
    held_key: Option<Key>,
    dragged_bar: Option<ScrollBar>,
    double_clicks: DoubleClickFilter,
    active_until: Time,
    screen_since: Stopwatch,
    /// The release of the key or button that started a rewind.
    rewind_release: Option<Event>,
    /// The recording for `--gif`, once its game has been closed.
    reel: Option<Reel>,
    /// Kept until the game that the command line named has opened.
    launch_options: Option<LaunchOptions>,
    /// The player has asked to quit, and the last autosave is being written.
    is_quitting: bool,
}

/// The window's flags from the command line.
struct LaunchOptions {
    target: PathBuf,
    debug: bool,
    record: bool,
}

impl App {
    pub(super) fn new(launch: Option<Launch>, store: Store) -> Self {
        let (mut engine, mut launch_options) = (Engine::new(store.clone()), None);
        if let Some(Launch { start, target, may_continue, debug, record }) = launch {
            launch_options = Some(LaunchOptions { target: target.clone(), debug, record });
            match start {
                Start::Now(session) => engine.launch(*session, target, may_continue),
                Start::WhenFixed(source, prepare) => {
                    engine.launch_when_fixed(source, prepare, target, may_continue)
                }
            }
        }
        let mut app = Self {
            shell: Shell::new(store, engine),
            launcher: Launcher::new(),
            play: None,
            overlays: Vec::new(),
            target: None,
            is_opening: false,
            targets: ClickTargets::default(),
            summary: ScreenSummary::default(),
            scroll: ScrollRegions::default(),
            pointer: None,
            fingers: Fingers::new(),
            held_key: None,
            dragged_bar: None,
            double_clicks: DoubleClickFilter::default(),
            active_until: clock::now(),
            screen_since: Stopwatch::start(),
            rewind_release: None,
            reel: None,
            launch_options,
            is_quitting: false,
        };
        app.apply_updates();
        if app.play.is_none() {
            app.launcher.refresh(&mut app.shell);
        }
        app
    }

    /// Closes the game. The strings are the errors of the last writes.
    pub(super) fn close(mut self) -> (Closed, Vec<String>) {
        if let Some(play) = &mut self.play {
            play.store_typing(&self.shell);
        }
        self.leave_game();
        let (session, problems) = self.shell.close();
        (Closed { session, reel: self.reel }, problems)
    }

    /// Applies the results that other threads have produced since the last frame.
    pub(super) fn update(&mut self) {
        self.update_fingers();
        let skipped = self.launcher.update(&mut self.shell);
        if !skipped.is_empty() {
            self.open_overlay(ErrorDialog::new("Not on the shelf", &skipped.join("\n")));
        }
        for overlay in &mut self.overlays {
            overlay.update();
        }
        self.apply_updates();
        self.shell.update_writes();
        if let Some(play) = &mut self.play {
            play.update(&mut self.shell);
        }
        // A view that is rewinding does not show the hold.
        if let Some(PlayScreen { view, .. }) = &self.play
            && self.shell.worker.is_current(view)
            && !view.rewinding
            && view.held != self.is_game_covered()
        {
            self.shell.send(TransportCommand::Hold(!view.held));
        }
    }

    fn apply_updates(&mut self) {
        for update in self.shell.worker.take_updates() {
            self.is_opening &= !matches!(update, Update::Opened { .. } | Update::NotOpened(_));
            match (update, &mut self.play) {
                (Update::Opened { target, continuation, view }, _) => {
                    self.start_game(&target, continuation, *view)
                }
                (Update::NotOpened(cause), _) => self.change_overlays(|overlays| {
                    overlays.retain(|overlay| !overlay.is::<ErrorDialog>());
                    overlays.push(Box::new(ErrorDialog::new("Cannot open that", &cause)));
                }),
                (Update::Closed, play) => {
                    // A game that was still opening when the player left may have been shown since.
                    if play.is_some() {
                        self.leave_game();
                    }
                    self.launcher.refresh(&mut self.shell);
                }
                (Update::Flushed, _) => self.on_flush(),
                (Update::Message(Message::Quit), _) => self.act(Action::Quit),
                (Update::Cue(cue), Some(_)) => self.shell.sound(cue),
                (Update::View(view), Some(play)) => play.set_view(*view),
                (Update::Message(message), Some(play)) => {
                    play.show_message(message, &mut self.shell)
                }
                (Update::Message(Message::Problem(problem)), None) => {
                    self.shell.toasts.problem(problem)
                }
                (Update::Message(Message::Failure(cause)), None) => {
                    self.shell.toasts.problem(cause)
                }
                (_, None) => {}
            }
        }
    }

    /// Whether the next frame should be drawn without delay.
    pub(super) fn is_animating(&self) -> bool {
        clock::now() < self.active_until
            || self.is_quitting
            || self.fingers.is_active()
            || self.screen_since.elapsed() < 2 * FADE
            || self.play.as_ref().map_or(self.launcher.is_animating(), PlayScreen::is_animating)
    }

    pub(super) fn act(&mut self, action: Action) {
        if let Some(play) = self.play.as_mut().filter(|_| action != Action::Nothing) {
            play.store_typing(&self.shell);
        }
        if self.asks_before(&action) {
            return self.explain_write_failure(Some(action));
        }
        let shell = &mut self.shell;
        match action {
            Action::Nothing => {}
            Action::Close => self.change_overlays(|overlays| drop(overlays.pop())),
            Action::Menu => self.open_overlay(Menu::main()),
            Action::PictureAndSound => self.open_overlay(Menu::picture_and_sound()),
            Action::Help if self.play.is_some() => self.open_overlay(Help),
            Action::Help | Action::AllActions => self.open_overlay(Menu::all_actions()),
            Action::ShowLastNotice => {
                let text = std::mem::take(&mut shell.toasts).last_text;
                self.open_overlay(ErrorDialog::new("Notice", &text));
            }
            Action::HideNotice => shell.toasts.hide(),
            Action::Open if IS_BROWSER => shell.requests.push(Request::PickFile),
            Action::Open => self.open_overlay(FileChooser::new(self.launcher.latest_folder())),
            Action::Peripherals => self.open_game_overlay(|play, _| Menu::peripherals(play)),
            Action::Saves if self.play.is_some() => self.open_game_overlay(SavesDialog::new),
            Action::Saves | Action::SavesOfAllPrograms => {
                self.open_overlay(AllSavesDialog::new(&self.shell))
            }
            Action::SavesOfChosenProgram => {
                let all = self.overlays.last().and_then(|top| top.downcast::<AllSavesDialog>());
                if let Some(dialog) = all.and_then(|it| it.chosen(self.play.as_ref(), shell)) {
                    self.open_overlay(dialog);
                }
            }
            Action::ExplainWriteFailure => self.explain_write_failure(None),
            Action::OpenFile(target) => {
                let afresh = shell.store.files.is_save(&target);
                self.act(Action::Launch { target, afresh });
            }
            Action::Choose(index) => self.choose(index),
            Action::Key(key) => self.handle(Event::Key { chord: Chord::bare(key), repeat: false }),
            Action::HoldKey(key) => {
                self.held_key = Some(key);
                self.act(Action::Key(key));
            }
            Action::DragScrollBar(bar) => {
                self.dragged_bar = Some(bar);
                self.drag_scroll_bar();
            }
            Action::PressShelf(click) => {
                self.launcher.press(self.pointer.unwrap_or_default(), *click)
            }
            Action::RemoveCard(target) => self.launcher.remove_card(&target, shell),
            Action::Launch { target, afresh } => self.open(target, StartFrom::new(!afresh)),
            Action::OpenFolder(folder) => {
                self.launcher.open_folder(&folder, shell);
                self.act(Action::Launcher);
            }
            Action::Launcher => {
                shell.toasts = Default::default();
                shell.worker.send(EngineCommand::Close);
                self.leave_game();
            }
            // A page cannot close itself.
            Action::Quit if IS_BROWSER => self.act(Action::Launcher),
            Action::Quit => self.quit(),
            Action::Toggle(toggle) => shell.flip(toggle),
            Action::TextSize(by) => shell.resize_text(by),
            Action::Volume(by) => shell.change_volume(by),
            Action::FullScreen => shell.requests.push(Request::FullScreen),
            Action::Paste => shell.requests.push(Request::Paste),
            Action::CopyText(text) => shell.copy(text),
            Action::CopyLink => {
                shell.requests.push(Request::CopyLink);
                self.change_overlays(Vec::clear);
            }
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

    /// Unlike [`Action::Launch`], this does not ask first about play that is not saved.
    pub(super) fn open(&mut self, target: PathBuf, start: StartFrom) {
        self.shell.toasts = Default::default();
        self.shell.worker.send(EngineCommand::Open { target, start });
        self.is_opening = true;
    }

    /// Whether a dialog or the panel fills a small screen. A page's Back then closes it.
    #[cfg(any(test, target_family = "wasm"))]
    pub(super) fn has_sheet(&self) -> bool {
        let shows_panel = self.play.as_ref().is_some_and(PlayScreen::shows_panel);
        self.shell.surface.is_small() && (shows_panel || !self.overlays.is_empty())
    }

    fn choose(&mut self, index: usize) {
        let action = (self.overlays.last_mut())
            .and_then(|overlay| overlay.choose(index, self.play.as_ref(), &self.shell));
        if action == Some(Action::Paste) {
            self.change_overlays(Vec::clear);
        }
        if let Some(action) = action {
            self.act(action);
        }
    }

    /// Puts an overlay over the main menu, or in place of any other.
    fn open_overlay(&mut self, overlay: impl Overlay) {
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

    /// The game is held behind any overlay, and behind its own rules or panel.
    fn is_game_covered(&self) -> bool {
        !self.overlays.is_empty()
            || self.play.as_ref().is_some_and(|play| play.is_hidden(&self.shell))
    }

    fn open_game_overlay<T: Overlay>(&mut self, overlay: impl FnOnce(&PlayScreen, &Shell) -> T) {
        if let Some(overlay) = self.play.as_ref().map(|play| overlay(play, &self.shell)) {
            self.open_overlay(overlay);
        }
    }

    fn start_game(&mut self, target: &Path, continuation: Option<Continuation>, view: View) {
        self.leave_game();
        self.target = Some(target.to_owned());
        if let Some(entry) = recent_entry(target, &self.shell.store) {
            self.launcher.mark_opened(&entry, &mut self.shell);
        }
        if let Some(continuation) = continuation {
            let key = |action: Action| keys::name_for(&action);
            let advice = match (continuation, self.shell.is_touch) {
                (Continuation::Plain, true) => "Restart is in the menu.".into(),
                (Continuation::Plain, false) => {
                    format!("{} starts again.", key(HistoryCommand::Restart.into()))
                }
                (Continuation::BesideLongerGame, true) => "A much longer game is kept too.".into(),
                (Continuation::BesideLongerGame, false) => {
                    format!("A much longer game is kept too: {} lists it.", key(Action::Saves))
                }
            };
            self.shell.toasts.notice(format!("Continuing where you left off. {advice}"));
        }
        let play = self.play.insert(PlayScreen::new(view, &mut self.shell));
        if let Some(launch_options) =
            self.launch_options.take().filter(|launch_options| launch_options.target == target)
        {
            if launch_options.record {
                play.record_whole();
            }
            if launch_options.debug {
                play.act(GameAction::Debugger, &mut self.shell);
            }
        }
    }

    fn leave_game(&mut self) {
        self.reel = self.play.take().and_then(|play| play.close(&self.shell)).or(self.reel.take());
        self.target = None;
        self.change_overlays(Vec::clear);
        self.screen_since = Stopwatch::start();
    }
}

/// The target's entry in the list of recent programs. A pipe has none, since it cannot be opened
/// twice, and nor has a save in the data folder, which the list of saves shows.
fn recent_entry(target: &Path, store: &Store) -> Option<PathBuf> {
    if Saves::is_in_data_folder(store, target) {
        return None;
    } else if store.files.is_file(target) {
        return Some(dunce::simplified(&store.files.resolve(target)).to_owned());
    }
    bundled::find(target.to_str()?).map(|program| program.name.into())
}
