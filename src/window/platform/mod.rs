//! The real window, through macroquad.

mod atlas;
mod gpu;
mod icon;
mod input;
mod pace;

use std::cell::Cell;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use macroquad::miniquad::conf::{Conf, LinuxBackend, Platform};
use macroquad::miniquad::window;
use macroquad::prelude::{FilterMode, is_quit_requested, next_frame, prevent_quit};

use super::Closed;
use super::app::{App, Surface};
use super::event::Event;
use super::shell::Request;
use super::sound::Speaker;
use crate::program::decode_text;

/// In points.
const FIRST_SIZE: (f32, f32) = (1152.0, 720.0);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no display to open a window on; `intcade run PROGRAM` needs none")]
    NoDisplay,
    #[error("cannot open a window on this display ({0}); `intcade run PROGRAM` needs none")]
    Unusable(String),
}

pub(super) fn run(
    title: String,
    make_app: impl FnOnce() -> App + 'static,
) -> Result<Closed, Error> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY")
    {
        return Err(Error::NoDisplay);
    }
    let linux_backend =
        if is_set("DISPLAY") { LinuxBackend::X11Only } else { LinuxBackend::WaylandOnly };
    let miniquad_conf = Conf {
        window_title: title.replace('\0', ""),
        window_width: FIRST_SIZE.0 as i32,
        window_height: FIRST_SIZE.1 as i32,
        high_dpi: true,
        icon: Some(icon::icon()),
        platform: Platform { linux_backend, linux_wm_class: "intcade", ..Platform::default() },
        ..Conf::default()
    };
    let conf =
        macroquad::conf::Conf { default_filter_mode: FilterMode::Nearest, ..miniquad_conf.into() };

    // miniquad panics on a display that it cannot use, so panics are silent until the window is up.
    let usual_hook = Rc::new(Cell::new(Some(panic::take_hook())));
    panic::set_hook(Box::new(|_| {}));
    let closed = Rc::new(Cell::new(Closed::default()));
    let (hook, result) = (Rc::clone(&usual_hook), Rc::clone(&closed));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        macroquad::Window::from_config(conf, async move {
            hook.take().into_iter().for_each(panic::set_hook);
            result.set(frames(make_app()).await);
        });
    }));
    match (outcome, usual_hook.take()) {
        (Ok(()), _) => Ok(closed.take()),
        (Err(panic), None) => panic::resume_unwind(panic),
        (Err(panic), Some(hook)) => {
            panic::set_hook(hook);
            Err(Error::Unusable(crate::runtime::worker::cause_of(&*panic).to_owned()))
        }
    }
}

async fn frames(mut app: App) -> Closed {
    prevent_quit();
    // X11 takes the size in pixels, whatever the DPI.
    let dpi_scale = window::dpi_scale();
    if dpi_scale > 1.0 && window::screen_size() == FIRST_SIZE {
        window::set_window_size(
            (FIRST_SIZE.0 * dpi_scale) as u32,
            (FIRST_SIZE.1 * dpi_scale) as u32,
        );
    }
    let (mut input, mut gpu, mut pace) = (input::Input::new(), gpu::Gpu::new(), pace::Pace::new());
    let (speaker, mut full_screen) = (Speaker::new(), false);
    'frames: while !is_quit_requested() {
        let (width, height) = window::screen_size();
        app.surface = Surface::new(width as u32, height as u32, window::dpi_scale());
        let events = input.take(app.surface.scale);
        pace.wait(!events.is_empty(), app.is_lively());
        // A paste must land between the keys before it and those after it.
        for event in events.into_iter().map(Some).chain([None]) {
            match event {
                Some(event) => app.handle(event),
                None => app.update(),
            }
            for request in std::mem::take(&mut app.shell.requests) {
                match request {
                    Request::Copy(text) => window::clipboard_set(&text),
                    Request::Paste => paste(&mut app),
                    Request::FullScreen => {
                        full_screen = !full_screen;
                        window::set_fullscreen(full_screen);
                    }
                    Request::Sound(cue, volume) => speaker.play(cue, volume),
                    Request::Quit => break 'frames,
                }
            }
        }
        gpu.draw(&app.draw());
        next_frame().await;
    }
    let (closed, problems) = app.close();
    for problem in problems {
        _ = writeln!(std::io::stderr(), "intcade: {problem}");
    }
    closed
}

fn paste(app: &mut App) {
    if let Some(text) = window::clipboard_get().and_then(|text| decode_text(text.as_bytes()).ok()) {
        app.handle(Event::Pasted(text));
    }
}
