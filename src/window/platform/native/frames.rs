//! The loop of an open window: input in, requests carried out, a frame drawn.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Instant;

use macroquad::miniquad::window;
use macroquad::prelude::{is_quit_requested, next_frame, prevent_quit};

use super::clipboard::{Clipboard, Contents};
use super::desktop::Desktop;
use super::event_queue::{Due, EventQueue};
use super::input::Input;
use super::pace::Pace;
use super::size::WindowSize;
use super::system::System;
use crate::program::decode_text;
use crate::window::Closed;
use crate::window::app::App;
use crate::window::event::Event;
use crate::window::platform::gpu::Gpu;
use crate::window::shell::Request;
use crate::window::sound::Speaker;
use crate::window::surface::Surface;

pub(super) async fn run(system: System, mut desktop: Box<dyn Desktop>, mut app: App) -> Closed {
    prevent_quit();
    desktop.find_window();
    let desktop = &*desktop;
    let mut services = Services {
        size: WindowSize::fit(system, desktop, app.shell.settings.window_size),
        clipboard: Clipboard::new(system),
        speaker: Speaker::new(),
        events: EventQueue::default(),
    };
    let (mut input, mut gpu, mut pace) = (Input::new(system), Gpu::new(), Pace::new(desktop));
    while !is_quit_requested() && !crate::signals::is_ending() {
        services.clipboard.begin_frame();
        let events = input.take(desktop, app.shell.scale());
        pace.begin_frame(!events.is_empty());
        services.size.observe();
        if services.deliver(events, &mut app).is_break() {
            break;
        }
        let (width, height) = window::screen_size();
        app.shell.surface = Surface::new(width as u32, height as u32, window::dpi_scale());
        gpu.draw(&app.draw());
        input.enable_input_method(app.is_typing_free_text());
        let must_poll = input.needs_polling() || services.events.is_waiting();
        pace.end_frame(desktop, app.is_lively(), must_poll);
        next_frame().await;
    }
    if let Some(size) = services.size.chosen() {
        app.shell.remember_window_size(size);
    }
    let (closed, problems) = app.close();
    for problem in problems {
        _ = writeln!(std::io::stderr(), "intcade: {problem}");
    }
    closed
}

/// What carries out the screens' requests.
struct Services {
    size: WindowSize,
    clipboard: Clipboard,
    speaker: Speaker,
    events: EventQueue,
}

impl Services {
    /// Breaks if the player quits.
    fn deliver(&mut self, events: Vec<Event>, app: &mut App) -> ControlFlow<()> {
        if events.contains(&Event::FocusLost) {
            self.clipboard.lose_focus();
        }
        self.events.extend(events);
        while let Some(due) = self.events.pop(Instant::now()) {
            match due {
                Due::Event(event) => app.handle(event),
                Due::Paste(contents) => paste(contents, app),
            }
            self.serve(app)?;
        }
        app.update();
        self.serve(app)
    }

    fn serve(&mut self, app: &mut App) -> ControlFlow<()> {
        for request in std::mem::take(&mut app.shell.requests) {
            match request {
                Request::Copy(text) => match self.clipboard.copy(&text) {
                    Ok(()) => app.shell.toasts.notice("Copied."),
                    Err(error) => app.shell.toasts.problem(format!("Not copied: {error}")),
                },
                Request::Paste => self.events.wait_for(self.clipboard.paste()),
                Request::Select(text) => self.clipboard.select(&text),
                Request::PasteSelection => self.events.wait_for(self.clipboard.paste_selection()),
                Request::FullScreen => self.size.flip_full_screen(),
                Request::Sound(cue, volume) => self.speaker.play(cue, volume),
                Request::PickFile => {}
                Request::Quit => return ControlFlow::Break(()),
            }
        }
        ControlFlow::Continue(())
    }
}

fn paste(contents: Contents, app: &mut App) {
    let decoded = |text: String| decode_text(text.as_bytes()).ok();
    match contents.map(|text| text.and_then(decoded).filter(|text| !text.is_empty())) {
        Ok(Some(text)) => app.handle(Event::Pasted(text)),
        Ok(None) => app.shell.toasts.notice("The clipboard holds no text."),
        Err(error) => app.shell.toasts.problem(format!("Not pasted: {error}")),
    }
}
