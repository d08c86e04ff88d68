//! The window in a browser. miniquad only draws there: its input has no Cmd, repeats or layout, so the
//! page reports that itself.

mod browser_keyboard;
mod opened_files;
mod page_state;

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::time::Duration;

use macroquad::miniquad::conf::{Conf, Platform};
use macroquad::miniquad::window;
use macroquad::prelude::{FilterMode, next_frame};
use serde::Deserialize;

use super::gpu::Gpu;
use crate::browser;
use crate::program::decode_text;
use crate::program::editions::as_bundled;
use crate::runtime::StartFrom;
use crate::scene::paint::{point, rect};
use crate::window::Closed;
use crate::window::action::{Action, GameAction};
use crate::window::app::{App, TouchPhase};
use crate::window::event::Event;
use crate::window::shell::Request;
use crate::window::sound::Speaker;
use crate::window::surface::Surface;
use browser_keyboard::{BrowserKeyboard, KeyboardEvent};
use page_state::{PageState, SpokenText};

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
    /// The text field has changed from the first text to the second.
    Edit(String, String),
    Move(f32, f32),
    Press(f32, f32),
    Release,
    Wheel(f32),
    Touch(u32, TouchPhase, f32, f32),
    /// Whether the player has a finger, rather than a mouse or keys.
    IsTouch(bool),
    /// A screen reader has pressed the control with this index and label.
    Activate(usize, String),
    /// The player has gone Back from a dialog or the panel.
    CloseSheet,
    Blur,
    /// The page is hidden, and may never be shown again.
    Leave,
    Paste(String),
    /// The page holds these files, in this new folder.
    Files(PathBuf, Vec<PathBuf>),
    /// The address has changed to this path or bundled name, which is empty for the launcher. The number
    /// is the branch that this tab last had on screen there.
    Go(PathBuf, Option<u64>),
    Notice(String),
    Problem(String),
}

/// What the page reports before each frame.
#[derive(Deserialize)]
struct PageReport {
    density: f32,
    /// Left, top, width and height, in pixels.
    safe_area: [f32; 4],
    reduces_motion: bool,
    news: Vec<News>,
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
            state: None,
            spoken: SpokenText::default(),
            has_started: false,
        };
        opened_files::keep_those_with_cards(&page.app.shell.store);
        let mut gpu = Gpu::new();
        loop {
            page.update();
            gpu.draw(&page.app.draw());
            page.describe();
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
    /// What the page was last told.
    state: Option<PageState>,
    spoken: SpokenText,
    /// The screen that the address named at first is showing.
    has_started: bool,
}

impl BrowserWindow {
    fn update(&mut self) {
        let report = browser::ask("report", "", &[]).unwrap_or_default();
        let Ok(PageReport { density, safe_area: [x, y, w, h], reduces_motion, news }) =
            serde_json::from_slice(&report)
        else {
            return;
        };
        let ((width, height), shell) = (window::screen_size(), &mut self.app.shell);
        shell.surface = Surface::new(width as u32, height as u32, density);
        (shell.surface.safe_area, shell.reduces_motion) = (rect(x, y, w, h), reduces_motion);
        let is_leaving = news.iter().any(|news| matches!(news, News::Leave));
        for news in news {
            for event in self.translate(news) {
                self.app.handle(event);
            }
        }
        self.app.update();
        self.handle_requests();
        // Opening a game clears the notices.
        if !self.app.is_opening && !std::mem::replace(&mut self.has_started, true) {
            opened_files::report_lost(&mut self.app.shell);
        }
        if is_leaving {
            self.app.shell.worker.flush();
            browser::tell("unsaved", &self.app.shell.has_unsaved_play().to_string());
        }
    }

    fn describe(&mut self) {
        let state =
            PageState { branch: self.app.shell.worker.branch(), ..PageState::of(&self.app) };
        if self.state.as_ref() != Some(&state) {
            browser::tell("describe", &serde_json::to_string(&state).unwrap_or_default());
            self.state = Some(state);
        }
        if let Some(text) = self.spoken.take_new(&self.app) {
            browser::tell("say", &text);
        }
    }

    fn translate(&mut self, news: News) -> Vec<Event> {
        let (scale, is_at_launcher) =
            (self.app.shell.scale(), self.app.play.is_none() && self.app.overlays.is_empty());
        let at = |x, y| point(x, y) * (1.0 / scale);
        match news {
            News::Down(event) => return self.keyboard.down(event),
            News::Up(code) => return self.keyboard.up(&code),
            News::Edit(before, after) => return browser_keyboard::edit(&before, &after),
            News::Move(x, y) => return vec![Event::Move(at(x, y))],
            News::Press(x, y) => return vec![Event::Press(at(x, y))],
            News::Release => return vec![Event::Release],
            News::Wheel(notches) => return vec![Event::Wheel(notches)],
            News::Touch(finger, phase, x, y) => self.app.touch(finger, phase, at(x, y)),
            News::IsTouch(is_touch) => self.app.shell.is_touch = is_touch,
            News::Activate(index, label) => self.app.activate(index, &label),
            News::CloseSheet if !self.app.has_sheet() => {}
            News::CloseSheet if self.app.overlays.is_empty() => {
                self.app.act(GameAction::Panel.into())
            }
            News::CloseSheet => self.app.act(Action::Close),
            News::Blur | News::Leave => return vec![Event::FocusLost],
            News::Files(set, paths) => opened_files::open(&mut self.app, &set, &paths),
            News::Go(target, _) if target == Path::new("") => self.app.act(Action::Launcher),
            News::Go(target, Some(branch)) if self.app.play.is_none() => {
                self.app.open(target, StartFrom::Branch(branch))
            }
            News::Go(target, _) => self.app.act(Action::Launch { target, afresh: false }),
            News::Paste(text) if is_at_launcher => browser::tell("open_text", &text),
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
                Request::CopyLink => self.copy_link(),
                Request::Keyboard => browser::tell("keyboard", ""),
                Request::KeepFiles => opened_files::keep_those_with_cards(&self.app.shell.store),
                Request::PickFile => browser::tell("pick", ""),
                Request::FullScreen => browser::tell("fullscreen", ""),
                Request::Sound(cue, volume) => self.speaker.play(cue, volume),
                Request::Quit | Request::Select(_) | Request::PasteSelection => {}
            }
        }
    }

    /// A save of a bundled game is linked to by the game's name, which works for anyone.
    fn copy_link(&self) {
        let bundled = self.app.play.as_ref().and_then(|play| as_bundled(&play.view.program));
        let target = bundled.map(|program| Path::new(program.name)).or(self.app.target.as_deref());
        browser::tell("copy_link", &target.unwrap_or(Path::new("")).to_string_lossy());
    }
}
