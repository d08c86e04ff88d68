//! The window's main loop: it reads input, handles the screens' requests, and draws a frame.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Instant;

use macroquad::miniquad::window;
use macroquad::prelude::{is_quit_requested, next_frame, prevent_quit};

use super::clipboard::{Clipboard, ClipboardText};
use super::desktop::Desktop;
use super::event_queue::{EventQueue, QueuedEvent};
use super::frame_limiter::FrameLimiter;
use super::input::InputSource;
use super::window_size::WindowSize;
use super::window_system::WindowSystem;
use crate::program::decode_text;
use crate::window::Closed;
use crate::window::action::Action;
use crate::window::app::App;
use crate::window::event::Event;
use crate::window::platform::gpu::Gpu;
use crate::window::shell::Request;
use crate::window::sound::Speaker;
use crate::window::surface::Surface;

pub(super) async fn run(
    system: WindowSystem,
    mut desktop: Box<dyn Desktop>,
    mut app: App,
) -> Closed {
    prevent_quit();
    desktop.find_window();
    let desktop = &*desktop;
    let mut services = Services {
        size: WindowSize::fit(system, desktop, app.shell.settings.window_size),
        clipboard: Clipboard::new(system),
        speaker: Speaker::new(),
        events: EventQueue::default(),
    };
    let (mut input, mut gpu, mut limiter) =
        (InputSource::new(system), Gpu::new(), FrameLimiter::new(desktop));
    while !crate::signals::is_ending() {
        if is_quit_requested() {
            app.act(Action::Quit);
        }
        services.clipboard.begin_frame();
        let events = input.take(desktop, app.shell.scale());
        limiter.begin_frame(!events.is_empty());
        services.size.update();
        if services.deliver(events, &mut app).is_break() {
            break;
        }
        let (width, height) = window::screen_size();
        app.shell.surface = Surface::new(width as u32, height as u32, window::dpi_scale());
        gpu.draw(&app.draw());
        input.enable_input_method(app.is_typing_free_text());
        let must_poll = input.needs_polling() || services.events.is_waiting();
        limiter.end_frame(desktop, app.is_animating(), must_poll);
        next_frame().await;
    }
    if let Some(size) = services.size.resized_to() {
        app.shell.remember_window_size(size);
    }
    let (closed, problems) = app.close();
    for problem in problems {
        _ = writeln!(std::io::stderr(), "intcade: {problem}");
    }
    closed
}

/// The parts of the desktop that handle the screens' requests.
struct Services {
    size: WindowSize,
    clipboard: Clipboard,
    speaker: Speaker,
    events: EventQueue,
}

impl Services {
    /// Passes one frame's events to the app. Returns `Break` if the player quits.
    fn deliver(&mut self, events: Vec<Event>, app: &mut App) -> ControlFlow<()> {
        if events.contains(&Event::FocusLost) {
            self.clipboard.lose_focus();
        }
        self.events.extend(events);
        while let Some(event) = self.events.pop(Instant::now()) {
            match event {
                QueuedEvent::Event(event) => app.handle(event),
                QueuedEvent::Paste(contents) => paste(contents, app),
            }
            self.handle_requests(app)?;
        }
        app.update();
        self.handle_requests(app)
    }

    fn handle_requests(&mut self, app: &mut App) -> ControlFlow<()> {
        for request in std::mem::take(&mut app.shell.requests) {
            match request {
                Request::Copy(text) => match self.clipboard.copy(&text) {
                    Ok(()) => app.shell.toasts.notice("Copied."),
                    Err(error) => app.shell.toasts.problem(format!("Not copied: {error}")),
                },
                Request::Paste => self.events.wait_for(self.clipboard.paste()),
                Request::Select(text) => self.clipboard.select(&text),
                Request::PasteSelection => self.events.wait_for(self.clipboard.paste_selection()),
                Request::FullScreen => self.size.toggle_full_screen(),
                Request::Sound(cue, volume) => self.speaker.play(cue, volume),
                Request::PickFile | Request::Keyboard | Request::CopyLink | Request::KeepFiles => {}
                Request::Quit => return ControlFlow::Break(()),
            }
        }
        ControlFlow::Continue(())
    }
}

fn paste(contents: ClipboardText, app: &mut App) {
    let decoded = |text: String| decode_text(text.as_bytes()).ok();
    match contents.map(|text| text.and_then(decoded).filter(|text| !text.is_empty())) {
        Ok(Some(text)) => app.handle(Event::Pasted(text)),
        Ok(None) => app.shell.toasts.notice("The clipboard holds no text."),
        Err(error) => app.shell.toasts.problem(format!("Not pasted: {error}")),
    }
}
