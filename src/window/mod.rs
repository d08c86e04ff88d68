//! The windowed front end.
//!
//! Only [`platform`] knows of macroquad. The rest takes events and fills a canvas, so it is tested
//! with no display.

mod action;
mod app;
mod background;
#[cfg(feature = "benchmarks")]
mod benchmarks;
mod cover;
mod debugger;
mod editor;
mod event;
#[cfg(any(feature = "gamepad", not(target_os = "linux")))]
mod gamepad;
mod keys;
mod launcher;
mod message;
mod overlay;
mod platform;
mod play;
mod shell;
mod sound;
#[cfg(test)]
mod tests;
mod toasts;
mod ui;

use std::path::PathBuf;

pub(crate) use platform::Error;

use crate::runtime::Session;
use crate::runtime::store::Store;
use crate::scene::export::Reel;

/// What the window opens on.
#[derive(Default)]
pub(crate) struct Launch {
    /// Without one, it opens on the launcher.
    pub(crate) session: Option<Session>,
    /// The path or bundled name that the session came from.
    pub(crate) target: Option<PathBuf>,
    /// An autosave may take the session's place.
    pub(crate) may_continue: bool,
    pub(crate) debug: bool,
    /// Films the game, for `--gif`.
    pub(crate) record: bool,
}

/// What was in the window when it closed.
#[derive(Default)]
pub(crate) struct Closed {
    pub(crate) session: Option<Session>,
    pub(crate) reel: Option<Reel>,
}

/// Opens the window, and returns when it has closed.
pub(crate) fn show(launch: Launch) -> Result<Closed, Error> {
    let title = match &launch.session {
        Some(session) => format!("{} - Intcade", play::title_of(&session.game().program)),
        None => "Intcade".to_owned(),
    };
    platform::run(title, move || app::App::new(launch, Store::locate()))
}
