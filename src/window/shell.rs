//! What every screen can reach: the data folder, the settings, notices and the desktop.

use super::background::Background;
use super::toasts::Toasts;
use crate::device::Cue;
use crate::runtime::files::FileError;
use crate::runtime::records::{Record, Settings};
use crate::runtime::store::Store;
use crate::scene::Toggle;
use crate::scene::paint::Theme;

pub(super) const HIGH_CONTRAST: Toggle =
    Toggle { id: "high-contrast", label: "High contrast", key: None, default: false };
pub(super) const SOUND: Toggle = Toggle { id: "sound", label: "Sound", key: None, default: true };
pub(super) const LOUDEST: u8 = 10;
const TEXT_SIZES: (u8, u8) = (10, 32);

/// Something that only the platform can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Copy(String),
    Paste,
    FullScreen,
    /// With a volume from 1 to [`LOUDEST`].
    Sound(Cue, u8),
    Quit,
}

/// What a chore has to tell the player, if anything.
type Outcome = Result<Option<String>, FileError>;

pub(super) struct Shell {
    pub(super) store: Store,
    pub(super) settings: Settings,
    pub(super) toasts: Toasts,
    pub(super) requests: Vec<Request>,
    writer: Background<Outcome>,
}

impl Shell {
    pub(super) fn new(store: Store) -> Self {
        let mut toasts = Toasts::default();
        let settings = store.read().inspect_err(|error| toasts.problem(error)).unwrap_or_default();
        Self { store, settings, toasts, requests: Vec::new(), writer: Background::new() }
    }

    pub(super) fn is_on(&self, toggle: Toggle) -> bool {
        toggle.is_on_in(&self.settings.toggles)
    }

    pub(super) fn theme(&self) -> &'static Theme {
        if self.is_on(HIGH_CONTRAST) { Theme::HIGH_CONTRAST } else { Theme::USUAL }
    }

    pub(super) fn text_size(&self) -> u8 {
        self.settings.text_size.clamp(TEXT_SIZES.0, TEXT_SIZES.1)
    }

    pub(super) fn volume(&self) -> u8 {
        self.settings.volume.min(LOUDEST)
    }

    pub(super) fn flip(&mut self, toggle: Toggle) {
        let on = !self.is_on(toggle);
        self.change_settings(move |settings| _ = settings.toggles.insert(toggle.id.to_owned(), on));
    }

    pub(super) fn resize_text(&mut self, by: i8) {
        let size = self.text_size().saturating_add_signed(2 * by).clamp(TEXT_SIZES.0, TEXT_SIZES.1);
        self.change_settings(move |settings| settings.text_size = size);
    }

    pub(super) fn change_volume(&mut self, by: i8) {
        let volume = self.volume().saturating_add_signed(by).min(LOUDEST);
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
        self.toasts.notice("Copied.");
    }

    /// Writes files behind the player's back, and reports when it is done.
    pub(super) fn write(&self, chore: impl FnOnce(&Store) -> Outcome + Send + 'static) {
        let store = self.store.clone();
        self.writer.start(move || chore(&store));
    }

    pub(super) fn update_record<T: Record>(&self, change: impl FnOnce(&mut T) + Send + 'static) {
        self.write(|store| store.update(change).map(|_| None));
    }

    pub(super) fn report_chores(&mut self) {
        for outcome in self.writer.finished() {
            match outcome {
                Ok(notice) => notice.into_iter().for_each(|notice| self.toasts.notice(notice)),
                Err(error) => self.toasts.problem(format!("Not saved: {error}")),
            }
        }
    }

    /// Waits for the files still being written. Returns what went wrong with them.
    pub(super) fn close(self) -> Vec<FileError> {
        self.writer.finish().into_iter().filter_map(Result::err).collect()
    }

    fn change_settings(&mut self, change: impl Fn(&mut Settings) + Send + 'static) {
        change(&mut self.settings);
        self.update_record(change);
    }
}
