//! The window in a browser. miniquad only draws there: its input has no Cmd, repeats or layout, so the
//! page reports that itself.

mod browser_keyboard;

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::Duration;

use macroquad::miniquad::conf::{Conf, Platform};
use macroquad::miniquad::window;
use macroquad::prelude::{FilterMode, next_frame};
use serde::Deserialize;

use super::gpu::Gpu;
use crate::browser;
use crate::program::decode_text;
use crate::scene::paint::point;
use crate::window::Closed;
use crate::window::app::App;
use crate::window::event::Event;
use crate::window::shell::Request;
use crate::window::sound::Speaker;
use crate::window::surface::Surface;
use browser_keyboard::{BrowserKeyboard, KeyboardEvent};

/// The time between frames when nothing moves. Toasts need a frame to expire.
const IDLE_INTERVAL: Duration = Duration::from_millis(500);

/// The page itself tells the player if it cannot start.
pub(crate) type WindowError = Infallible;

/// An event from the page's JavaScript. Positions are in pixels.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum News {
    Down(KeyboardEvent),
    Up(String),
    Move(f32, f32),
    Press(f32, f32),
    Release,
    Wheel(f32),
    Blur,
    /// The page is hidden, and may never be shown again.
    Leave,
    Paste(String),
    /// A file or a folder that the page has stored, or the name in its address.
    Open(PathBuf),
    Notice(String),
    Problem(String),
}

/// Returns at once. The page's JavaScript then requests each frame.
pub(in crate::window) fn run(
    _title: &str,
    _size: Option<(u32, u32)>,
    make_app: impl FnOnce() -> App + 'static,
) -> Result<Closed, WindowError> {
    let platform = Platform { blocking_event_loop: true, ..Platform::default() };
    let window = Conf { high_dpi: true, icon: None, platform, ..Conf::default() };
    let conf = macroquad::conf::Conf { default_filter_mode: FilterMode::Nearest, ..window.into() };
    macroquad::Window::from_config(conf, async move {
        let mut page = BrowserWindow {
            app: make_app(),
            keyboard: BrowserKeyboard::default(),
            speaker: Speaker::new(),
        };
        let mut gpu = Gpu::new();
        loop {
            page.update();
            gpu.draw(&page.app.draw());
            browser::wake_after(if page.app.is_animating() {
                Duration::ZERO
            } else {
                IDLE_INTERVAL
            });
            next_frame().await;
        }
    });
    Ok(Closed::default())
}

struct BrowserWindow {
    app: App,
    keyboard: BrowserKeyboard,
    speaker: Speaker,
}

impl BrowserWindow {
    fn update(&mut self) {
        let (width, height) = window::screen_size();
        let density = browser::ask("density", "", &[]).ok();
        let density = density.and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or(1.0);
        self.app.shell.surface = Surface::new(width as u32, height as u32, density);
        let news = browser::ask("news", "", &[]).unwrap_or_default();
        let news: Vec<News> = serde_json::from_slice(&news).unwrap_or_default();
        let is_leaving = news.iter().any(|news| matches!(news, News::Leave));
        for news in news {
            for event in self.translate(news) {
                self.app.handle(event);
            }
        }
        self.app.update();
        self.handle_requests();
        if is_leaving {
            self.app.shell.worker.flush();
            browser::tell("unsaved", &self.app.shell.has_unsaved_play().to_string());
        }
    }

    fn translate(&mut self, news: News) -> Vec<Event> {
        let (scale, is_at_launcher) =
            (self.app.shell.scale(), self.app.play.is_none() && self.app.overlays.is_empty());
        let at = |x, y| point(x, y) * (1.0 / scale);
        match news {
            News::Down(event) => return self.keyboard.down(event),
            News::Up(code) => return self.keyboard.up(&code),
            News::Move(x, y) => return vec![Event::Move(at(x, y))],
            // A touch has no move event before its press.
            News::Press(x, y) => return vec![Event::Move(at(x, y)), Event::Press(at(x, y))],
            News::Release => return vec![Event::Release],
            News::Wheel(notches) => return vec![Event::Wheel(notches)],
            News::Blur | News::Leave => return vec![Event::FocusLost],
            News::Open(target) => return vec![Event::Dropped(target)],
            News::Paste(text) if is_at_launcher => {
                _ = browser::ask("adopt", "pasted.txt", text.as_bytes())
            }
            News::Paste(text) => {
                return decode_text(text.as_bytes()).into_iter().map(Event::Pasted).collect();
            }
            News::Notice(text) => self.app.shell.toasts.notice(text),
            News::Problem(text) => self.app.shell.toasts.problem(text),
        }
        Vec::new()
    }

    fn handle_requests(&mut self) {
        for request in std::mem::take(&mut self.app.shell.requests) {
            match request {
                Request::Copy(text) => browser::tell("copy", &text),
                Request::Paste => browser::tell("paste", ""),
                Request::PickFile => browser::tell("pick", ""),
                Request::FullScreen => browser::tell("fullscreen", ""),
                Request::Sound(cue, volume) => self.speaker.play(cue, volume),
                Request::Quit | Request::Select(_) | Request::PasteSelection => {}
            }
        }
    }
}
