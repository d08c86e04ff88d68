//! The windowed front end.
//!
//! Only [`platform`] uses macroquad. The rest takes events and fills a canvas, so it is tested with
//! no display.

mod action;
mod app;
#[cfg(feature = "benchmarks")]
mod benchmarks;
mod click_targets;
mod clock;
mod debugger;
mod debugger_action;
mod double_click_filter;
mod error_text;
mod event;
mod keys;
mod launcher;
mod overlay;
mod platform;
mod play;
mod scroll_bar;
mod shell;
mod sound;
mod surface;
#[cfg_attr(any(test, target_family = "wasm"), path = "task_queue_in_frames.rs")]
mod task_queue;
#[cfg(test)]
mod tests;
mod text_editor;
mod thumbnail;
mod toasts;
mod toggles;
mod ui;

use std::path::PathBuf;

pub(crate) use platform::WindowError;

use crate::runtime::records::Settings;
use crate::runtime::{BrokenSource, Prepare, Session, Store};
use crate::scene::export::Reel;

/// The game that the window opens on, in place of the launcher.
pub(crate) struct Launch {
    pub(crate) start: Start,
    /// The path or bundled name that the game comes from.
    pub(crate) target: PathBuf,
    /// The program's current game may replace the session's game.
    pub(crate) may_continue: bool,
    pub(crate) debug: bool,
    /// Records the game, for `--gif`.
    pub(crate) record: bool,
}

pub(crate) enum Start {
    Now(Box<Session>),
    WhenFixed(BrokenSource, Prepare),
}

/// The game that the window opened on, or if there was none, the one that it closed on.
#[derive(Default)]
pub(crate) struct Closed {
    pub(crate) session: Option<Session>,
    pub(crate) reel: Option<Reel>,
}

/// Opens the window, and returns when it has closed. The puzzles in `folder` go on the shelf.
pub(crate) fn show(
    launch: Option<Launch>,
    folder: Option<PathBuf>,
    store: Store,
) -> Result<Closed, WindowError> {
    let title = match &launch {
        Some(Launch { start: Start::Now(session), .. }) => {
            format!("{} - Intcade", crate::program::editions::title_of(session.game().program()))
        }
        _ => "Intcade".to_owned(),
    };
    let size = store.read::<Settings>().ok().and_then(|settings| settings.window_size);
    platform::run(&title, size, move || {
        let mut app = app::App::new(launch, store);
        if let Some(folder) = folder {
            app.act(action::Action::OpenFolder(folder));
        }
        app
    })
}
