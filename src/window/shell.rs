//! What every screen shares: the worker, the data folder, the settings, toasts and platform
//! requests.

use std::time::Duration;

use super::clock::Stopwatch;
use super::surface::Surface;
use super::task_queue::TaskQueue;
#[cfg(test)]
use super::tests::SteppedWorker as Worker;
use super::toasts::Toasts;
use super::toggles::{HIGH_CONTRAST, MOTION_EFFECTS, SOUND};
use crate::device::Cue;
#[cfg(not(test))]
use crate::runtime::Worker;
use crate::runtime::records::Settings;
use crate::runtime::{
    Command, Engine, FileError, Message, Problem, Session, Store, Update, WriteFailure,
};
use crate::scene::Toggle;
use crate::scene::paint::Theme;

pub(super) const MAX_VOLUME: u8 = 10;
const TEXT_SIZES: (u8, u8) = (10, 32);
const DEFAULT_TEXT_SIZE: f32 = 16.0;
const RETRY_INTERVAL: Duration = Duration::from_secs(3);

/// Something that only the platform can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Copy(String),
    Paste,
    /// Offers selected text for a middle click in any window.
    Select(String),
    PasteSelection,
    /// Opens the browser's file picker.
    PickFile,
    /// Raises a phone's keyboard, for a field that has just opened.
    Keyboard,
    /// Copies the page's address.
    CopyLink,
    /// The player's own cards have changed, so a browser keeps other files.
    KeepFiles,
    FullScreen,
    /// Plays a sound at a volume from 1 to [`MAX_VOLUME`].
    Sound(Cue, u8),
    Quit,
}

/// A background write's notice for the player, if it has one.
type WriteResult = Result<Option<String>, FileError>;

pub(super) struct Shell {
    pub(super) worker: Worker,
    pub(super) store: Store,
    pub(super) settings: Settings,
    pub(super) toasts: Toasts,
    pub(super) requests: Vec<Request>,
    pub(super) surface: Surface,
    /// The player last used a finger, and may have no keys.
    pub(super) is_touch: bool,
    /// The system asks for little motion.
    pub(super) reduces_motion: bool,
    writer: TaskQueue<WriteResult>,
    /// Why the data folder is behind, as of this frame.
    pub(super) write_failure: Option<WriteFailure>,
    since_retry: Stopwatch,
}

impl Shell {
    pub(super) fn new(store: Store, engine: Engine) -> Self {
        let mut toasts = Toasts::default();
        let settings = store.read().inspect_err(|error| toasts.problem(error)).unwrap_or_default();
        Self {
            worker: Worker::start(engine),
            store,
            settings,
            toasts,
            requests: Vec::new(),
            surface: Surface::new(800, 500, 1.0),
            is_touch: false,
            reduces_motion: false,
            writer: TaskQueue::new(),
            write_failure: None,
            since_retry: Stopwatch::start(),
        }
    }

    /// Sends a command to the open game.
    pub(super) fn send(&self, command: impl Into<Command>) {
        self.worker.send(command);
    }

    pub(super) fn is_on(&self, toggle: Toggle) -> bool {
        let is_unwanted = self.reduces_motion && MOTION_EFFECTS.contains(&toggle);
        Toggle { default: toggle.default && !is_unwanted, ..toggle }
            .is_on_in(&self.settings.toggles)
    }

    pub(super) fn theme(&self) -> &'static Theme {
        if self.is_on(HIGH_CONTRAST) { Theme::HIGH_CONTRAST } else { Theme::USUAL }
    }

    /// Pixels per point.
    pub(super) fn scale(&self) -> f32 {
        self.surface.scale(self.zoom())
    }

    /// The size of a scene's text, in points. It takes whatever part of the zoom the layout has no
    /// room for.
    pub(super) fn text_size(&self) -> u8 {
        (f32::from(self.chosen_text_size()) / self.interface_zoom()).round() as u8
    }

    fn interface_zoom(&self) -> f32 {
        self.scale() / self.surface.scale(1.0)
    }

    pub(super) fn volume(&self) -> u8 {
        self.settings.volume.min(MAX_VOLUME)
    }

    pub(super) fn flip(&mut self, toggle: Toggle) {
        let on = !self.is_on(toggle);
        self.change_settings(move |settings| _ = settings.toggles.insert(toggle.id.to_owned(), on));
    }

    pub(super) fn resize_text(&mut self, by: i8) {
        let size =
            self.chosen_text_size().saturating_add_signed(2 * by).clamp(TEXT_SIZES.0, TEXT_SIZES.1);
        self.change_settings(move |settings| settings.text_size = size);
        let [wanted, reached] = [self.zoom(), self.interface_zoom()].map(|it| (100.0 * it).round());
        self.toasts.notice(match wanted > reached {
            true => format!(
                "Text size {wanted}% in a game's text. Buttons and menus stop at {reached}%."
            ),
            false => format!("Text size {wanted}%."),
        });
    }

    pub(super) fn remember_window_size(&mut self, size: (u32, u32)) {
        self.change_settings(move |settings| settings.window_size = Some(size));
    }

    pub(super) fn remember_text_columns(&mut self, columns: Option<u16>) {
        self.change_settings(move |settings| settings.text_columns = columns);
    }

    pub(super) fn mark_briefed(&mut self, topic: String) {
        self.change_settings(move |settings| _ = settings.briefed.insert(topic.clone()));
    }

    pub(super) fn change_volume(&mut self, by: i8) {
        let volume = self.volume().saturating_add_signed(by).min(MAX_VOLUME);
        self.change_settings(move |settings| settings.volume = volume);
        self.sound(Cue::Brick);
    }

    pub(super) fn sound(&mut self, cue: Cue) {
        if self.is_on(SOUND) && self.volume() > 0 {
            self.requests.push(Request::Sound(cue, self.volume()));
        }
    }

    pub(super) fn copy(&mut self, text: String) {
        self.requests.push(Request::Copy(text));
    }

    /// Runs a write in the background, and shows its result as a toast.
    pub(super) fn write(&self, task: impl FnOnce(&Store) -> WriteResult + Send + 'static) {
        let store = self.store.clone();
        self.writer.push(move || task(&store));
    }

    /// Reports the writes that have ended, and tries those that are owed again.
    pub(super) fn update_writes(&mut self) {
        let before = std::mem::replace(&mut self.write_failure, self.store.write_failure());
        match (before, &self.write_failure) {
            (None, Some(failure)) => {
                self.toasts.problem(format!("Not saved: {}", failure.error));
                self.since_retry = Stopwatch::start();
            }
            (Some(_), Some(_)) if self.since_retry.elapsed() >= RETRY_INTERVAL => {
                self.store.retry_writes();
                self.since_retry = Stopwatch::start();
            }
            (Some(_), None) => {
                self.toasts = Toasts::default();
                self.toasts.notice("Everything is saved again.");
            }
            _ => {}
        }
        for outcome in self.writer.take_results() {
            match outcome {
                Ok(None) => {}
                Ok(Some(notice)) => self.toasts.notice(notice),
                Err(error) => self.toasts.problem(format!("Not saved: {error}")),
            }
        }
    }

    /// Whether a game or a result would be lost if the window closed now.
    pub(super) fn has_unsaved_play(&self) -> bool {
        self.store.write_failure().is_some_and(|failure| failure.holds_play)
    }

    /// Waits for the worker and the background writes. Also returns their errors.
    pub(super) fn close(self) -> (Option<Session>, Vec<String>) {
        let (session, updates) = self.worker.close();
        let of_game = updates.into_iter().filter_map(|update| match update {
            Update::Message(Message::Problem(Problem::File(cause))) => Some(cause),
            _ => None,
        });
        let failed = self.writer.finish().into_iter().filter_map(Result::err);
        let owed = self.store.write_failure().map(|failure| failure.error);
        (session, of_game.chain(failed.chain(owed).map(|error| error.to_string())).collect())
    }

    /// The chosen text size, relative to the default.
    fn zoom(&self) -> f32 {
        f32::from(self.chosen_text_size()) / DEFAULT_TEXT_SIZE
    }

    fn chosen_text_size(&self) -> u8 {
        self.settings.text_size.clamp(TEXT_SIZES.0, TEXT_SIZES.1)
    }

    fn change_settings(&mut self, change: impl Fn(&mut Settings) + Send + Sync + 'static) {
        change(&mut self.settings);
        self.store.update_in_background(change);
    }
}
