//! Short notices that come and go.

use std::collections::VecDeque;
use std::time::Instant;

use super::ui::TEXT;
use crate::scene::paint::{Canvas, Rect, pen, point};

const MOST_SHOWN: usize = 3;
const MOST_LINES: usize = 4;
const WIDEST: f32 = 620.0;

struct Toast {
    text: String,
    is_problem: bool,
    since: Instant,
}

impl Toast {
    /// Long enough to read it.
    fn has_expired(&self) -> bool {
        let seconds =
            if self.is_problem { 4.0 } else { 2.0 } + self.text.len().min(200) as f32 / 25.0;
        self.since.elapsed().as_secs_f32() > seconds
    }
}

#[derive(Default)]
pub(super) struct Toasts(VecDeque<Toast>);

impl Toasts {
    pub(super) fn notice(&mut self, text: impl ToString) {
        self.push(&text.to_string(), false);
    }

    pub(super) fn problem(&mut self, text: impl ToString) {
        self.push(&text.to_string(), true);
    }

    fn push(&mut self, text: &str, is_problem: bool) {
        let text = sentence(text);
        self.0.retain(|toast| toast.text != text);
        self.0.push_front(Toast { text, is_problem, since: Instant::now() });
        self.0.truncate(MOST_SHOWN);
    }

    #[cfg(test)]
    pub(super) fn mention(&self, words: &str) -> bool {
        self.0.iter().any(|toast| toast.text.contains(words))
    }

    /// Draws them down from the top of `area`, newest first.
    pub(super) fn draw(&mut self, canvas: &mut Canvas, mut area: Rect) {
        self.0.retain(|toast| !toast.has_expired());
        let theme = canvas.theme;
        for toast in &self.0 {
            let mut lines = canvas.wrap(&toast.text, area.w.min(WIDEST) - 48.0, TEXT);
            lines.truncate(MOST_LINES);
            let width =
                lines.iter().map(|line| canvas.text_width(line, TEXT)).fold(0.0, f32::max) + 48.0;
            let row = area.cut_top(lines.len() as f32 * canvas.line_height(TEXT) + 16.0);
            let plate =
                Rect::around(point(canvas.snap(row.centre().x), row.centre().y), width, row.h);
            let (colour, sign) =
                if toast.is_problem { (theme.bad, "!") } else { (theme.cool, "✓") };
            canvas.framed(plate, theme.panel, colour);
            let mut inside = plate.pad(12.0, 8.0);
            let margin = inside.cut_left(20.0).cut_top(canvas.line_height(TEXT));
            canvas.text(sign, margin, pen(TEXT, colour).bold());
            for line in lines {
                canvas.text(&line, inside.cut_top(canvas.line_height(TEXT)), pen(TEXT, theme.text));
            }
            area.cut_top(6.0);
        }
    }
}

/// Errors begin in lower case, to follow "error: " on a terminal. One that begins with a file's
/// name is left as it is.
pub(super) fn sentence(message: &str) -> String {
    let mut text: String = message.chars().take(2000).collect();
    let first_word = text.split(' ').next().unwrap_or_default();
    if first_word.chars().all(|character| character.is_ascii_lowercase())
        && let Some(initial) = text.get_mut(..1)
    {
        initial.make_ascii_uppercase();
    }
    text
}
