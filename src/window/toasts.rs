//! Brief notices. They go in the space that the screen names for them. A small screen has none to spare,
//! so there a tap hides a notice.

use super::action::Action;
use super::clock::Stopwatch;
use super::error_text::sentence;
use super::ui::{Button, TEXT, Ui};
use crate::scene::paint::{MIN_TARGET, Rect, pen};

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
}

/// The latest notice and the latest problem. They are separate so that a notice cannot hide a
/// problem.
#[derive(Default)]
pub(super) struct Toasts {
    notice: Option<Toast>,
    problem: Option<Toast>,
    /// What was last drawn.
    pub(super) last_text: String,
}

impl Toasts {
    pub(super) fn notice(&mut self, text: impl ToString) {
        self.notice = Some(Toast::new(&text.to_string()));
    }

    pub(super) fn problem(&mut self, text: impl ToString) {
        (self.notice, self.problem) = (None, Some(Toast::new(&text.to_string())));
    }

    /// The player has tried something else, so the problem may no longer hold.
    pub(super) fn clear_problem(&mut self) {
        self.problem = None;
    }

    pub(super) fn hide(&mut self) {
        (self.notice, self.problem) = (None, None);
    }

    pub(super) fn text(&self) -> String {
        Vec::from_iter(self.problem.iter().chain(&self.notice).map(|toast| &*toast.text)).join("\n")
    }

    pub(super) fn draw(&mut self, ui: &mut Ui) {
        self.notice.take_if(|toast| toast.has_expired(2.0));
        self.problem.take_if(|toast| toast.has_expired(4.0));
        let (mut area, theme) = (ui.notice_area, ui.canvas.theme);
        let (sign, colour) = match (&self.problem, &self.notice) {
            (Some(_), _) => ("!", theme.bad),
            (_, Some(_)) => ("▸", theme.cool),
            _ => return,
        };
        self.last_text = self.text();
        if ui.is_small() {
            let height = ui.text_height(&self.last_text, area.w - 44.0, TEXT) + 10.0;
            let is_at_bottom = area.bottom() >= ui.canvas.area().bottom();
            let cut = if is_at_bottom { Rect::cut_bottom } else { Rect::cut_top };
            area = cut(&mut area, height.max(MIN_TARGET));
            ui.target(area, Action::HideNotice);
        }
        let mut inside = area.pad(12.0, 1.0);
        let (margin, fill) = (inside.cut_left(20.0), theme.panel.toward(colour, 0.18));
        ui.canvas.fill(area, fill);
        ui.canvas.text(sign, margin, pen(TEXT, colour).bold());
        if !ui.strip_text(&self.last_text, inside) {
            ui.canvas.fill(inside, fill);
            ui.button_row(&mut inside, &[Button::new("More", "", Action::ShowLastNotice)], false);
            ui.strip_text(&self.last_text, inside);
        }
        ui.canvas.fill({ area }.cut_top(1.0), colour);
    }
}
