//! The window on a desktop.

mod clipboard;
mod desktop;
mod event_queue;
mod frame_limiter;
mod icon;
mod input;
mod keyboard_layout;
mod main_loop;
mod window_size;
mod window_system;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use macroquad::conf::UpdateTrigger;
use macroquad::miniquad::conf::{Conf, LinuxBackend, Platform};
use macroquad::prelude::FilterMode;
use window_size::Size;
use window_system::WindowSystem;

use crate::window::Closed;
use crate::window::app::App;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum WindowError {
    #[error("there is no display to open a window on; `intcade run PROGRAM` needs none")]
    NoDisplay,
    #[error("cannot open a window on this display ({0}); `intcade run PROGRAM` needs none")]
    Unusable(String),
}

pub(in crate::window) fn run(
    title: &str,
    remembered_size: Option<Size>,
    make_app: impl FnOnce() -> App + 'static,
) -> Result<Closed, WindowError> {
    let system = WindowSystem::detect().ok_or(WindowError::NoDisplay)?;
    let conf = configure(system, title, window_size::initial(remembered_size));
    let desktop = desktop::connect(system);

    // miniquad panics on a display that it cannot use, so panics are silent until the window is up.
    let original_hook = Rc::new(Cell::new(Some(panic::take_hook())));
    panic::set_hook(Box::new(|_| {}));
    let closed = Rc::new(Cell::new(Closed::default()));
    let (hook, result) = (Rc::clone(&original_hook), Rc::clone(&closed));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        macroquad::Window::from_config(conf, async move {
            if let Some(hook) = hook.take() {
                panic::set_hook(hook);
            }
            result.set(main_loop::run(system, desktop, make_app()).await);
        });
    }));
    match (outcome, original_hook.take()) {
        (Ok(()), _) => Ok(closed.take()),
        (Err(panic), None) => panic::resume_unwind(panic),
        (Err(panic), Some(hook)) => {
            panic::set_hook(hook);
            Err(WindowError::Unusable(crate::runtime::cause_of(&*panic).to_owned()))
        }
    }
}

fn configure(system: WindowSystem, title: &str, (width, height): Size) -> macroquad::conf::Conf {
    let linux_backend = if system == WindowSystem::Wayland {
        LinuxBackend::WaylandOnly
    } else {
        LinuxBackend::X11Only
    };
    let platform = Platform {
        linux_backend,
        linux_wm_class: desktop::CLASS,
        // Wayland and macOS have no timer to end the wait, and macOS would stop waiting for vsync.
        blocking_event_loop: matches!(system, WindowSystem::Windows | WindowSystem::X11),
        // With vsync on Wayland, a hidden window blocks until it is shown again, and misses
        // signals.
        swap_interval: (system == WindowSystem::Wayland).then_some(0),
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
