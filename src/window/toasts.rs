//! Brief notices at the bottom of the window, where they cover nothing of the game.

use super::clock::Stopwatch;
use super::error_text::sentence;
use super::ui::TEXT;
use crate::scene::paint::{Canvas, Colour, Rect, pen};

const MAX_LINES: usize = 4;

struct Toast {
    text: String,
    since: Stopwatch,
}

impl Toast {
    fn new(text: &str) -> Self {
        Self { text: sentence(text), since: Stopwatch::start() }
    }

    /// Whether the toast has been shown long enough to be read, plus `extra` seconds.
    fn has_expired(&self, extra: f32) -> bool {
        self.since.elapsed().as_secs_f32() > extra + self.text.len().min(200) as f32 / 25.0
    }

    /// Draws in space cut from the bottom of `area`.
    fn draw(&self, canvas: &mut Canvas, area: &mut Rect, sign: &str, colour: Colour) {
        let (theme, height) = (canvas.theme, canvas.line_height(TEXT));
        let lines = canvas.wrap(&self.text, area.w - 44.0, TEXT).len().min(MAX_LINES);
        let band = area.cut_bottom(lines as f32 * height + 11.0);
        canvas.fill(band, theme.panel.toward(colour, 0.18));
        canvas.fill({ band }.cut_top(1.0), colour);
        let mut inside = band.pad(12.0, 5.0).shifted(0.0, 1.0);
        canvas.text(sign, inside.cut_left(20.0).cut_top(height), pen(TEXT, colour).bold());
        canvas.paragraph(&self.text, &mut inside, pen(TEXT, theme.text));
    }
}

/// The latest notice and the latest problem. They are separate so that a notice cannot hide a
/// problem.
#[derive(Default)]
pub(super) struct Toasts {
    notice: Option<Toast>,
    problem: Option<Toast>,
}

impl Toasts {
    pub(super) fn notice(&mut self, text: impl ToString) {
        self.notice = Some(Toast::new(&text.to_string()));
    }

    pub(super) fn problem(&mut self, text: impl ToString) {
        *self = Self { notice: None, problem: Some(Toast::new(&text.to_string())) };
    }

    #[cfg(test)]
    pub(super) fn text(&self) -> String {
        Vec::from_iter(self.notice.iter().chain(&self.problem).map(|toast| &*toast.text)).join("\n")
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas) {
        self.notice.take_if(|toast| toast.has_expired(2.0));
        self.problem.take_if(|toast| toast.has_expired(4.0));
        let (mut area, theme) = (canvas.area(), canvas.theme);
        if let Some(toast) = &self.notice {
            toast.draw(canvas, &mut area, "▸", theme.cool);
        }
        if let Some(toast) = &self.problem {
            toast.draw(canvas, &mut area, "!", theme.bad);
        }
    }
}
