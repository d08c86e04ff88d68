//! The window on a desktop.

mod clipboard;
mod desktop;
mod event_queue;
mod frames;
mod icon;
mod input;
mod layout;
mod pace;
mod size;
mod system;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use macroquad::conf::UpdateTrigger;
use macroquad::miniquad::conf::{Conf, LinuxBackend, Platform};
use macroquad::prelude::FilterMode;
use size::Size;
use system::System;

use crate::window::Closed;
use crate::window::app::App;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no display to open a window on; `intcade run PROGRAM` needs none")]
    NoDisplay,
    #[error("cannot open a window on this display ({0}); `intcade run PROGRAM` needs none")]
    Unusable(String),
}

pub(in crate::window) fn run(
    title: &str,
    remembered_size: Option<Size>,
    make_app: impl FnOnce() -> App + 'static,
) -> Result<Closed, Error> {
    let system = System::find().ok_or(Error::NoDisplay)?;
    let conf = configure(system, title, size::opening(remembered_size));
    let desktop = desktop::connect(system);

    // miniquad panics on a display that it cannot use, so panics are silent until the window is up.
    let usual_hook = Rc::new(Cell::new(Some(panic::take_hook())));
    panic::set_hook(Box::new(|_| {}));
    let closed = Rc::new(Cell::new(Closed::default()));
    let (hook, result) = (Rc::clone(&usual_hook), Rc::clone(&closed));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        macroquad::Window::from_config(conf, async move {
            hook.take().into_iter().for_each(panic::set_hook);
            result.set(frames::run(system, desktop, make_app()).await);
        });
    }));
    match (outcome, usual_hook.take()) {
        (Ok(()), _) => Ok(closed.take()),
        (Err(panic), None) => panic::resume_unwind(panic),
        (Err(panic), Some(hook)) => {
            panic::set_hook(hook);
            Err(Error::Unusable(crate::runtime::cause_of(&*panic).to_owned()))
        }
    }
}

fn configure(system: System, title: &str, (width, height): Size) -> macroquad::conf::Conf {
    let linux_backend =
        if system == System::Wayland { LinuxBackend::WaylandOnly } else { LinuxBackend::X11Only };
    let platform = Platform {
        linux_backend,
        linux_wm_class: desktop::CLASS,
        // The others have no alarm to end the wait, and macOS would stop pacing frames.
        blocking_event_loop: matches!(system, System::Windows | System::X11),
        // There a hidden window would wait for the display until it is shown again, and miss signals.
        swap_interval: (system == System::Wayland).then_some(0),
        ..Platform::default()
    };
    let window = Conf {
        window_title: title.replace('\0', ""),
        window_width: width as i32,
        window_height: height as i32,
        high_dpi: true,
        icon: Some(icon::icon()),
        platform,
        ..Conf::default()
    };
    let any_input = UpdateTrigger {
        key_down: true,
        mouse_down: true,
        mouse_up: true,
        mouse_motion: true,
        mouse_wheel: true,
        touch: true,
        specific_key: None,
    };
    macroquad::conf::Conf {
        default_filter_mode: FilterMode::Nearest,
        update_on: Some(any_input),
        ..window.into()
    }
}
