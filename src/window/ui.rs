//! Buttons, keycaps and dialogs. Drawing one also makes it clickable.

use super::action::Action;
use super::click_targets::ClickTargets;
use crate::scene::paint::{Align, Canvas, Colour, Pen, Point, Rect, pen, point};

/// The size of the window's own text, in points.
pub(super) const TEXT: f32 = 13.0;
pub(super) const SMALL_TEXT: f32 = 12.0;
pub(super) const BUTTON_HEIGHT: f32 = 28.0;
/// The height of the strip at the bottom of the window in which notices appear.
pub(super) const STATUS_LINE: f32 = 38.0;

pub(super) struct Ui {
    pub(super) canvas: Canvas,
    pub(super) pointer: Option<Point>,
    pub(super) targets: ClickTargets,
    /// Where a notice may go. The top screen or dialog sets it, and has no control there.
    pub(super) notice_area: Rect,
}

/// A labelled button, with the key that does the same.
#[derive(Clone, Debug)]
pub(super) struct Button {
    pub(super) label: String,
    pub(super) key: String,
    pub(super) action: Action,
}

impl Button {
    pub(super) fn new(
        label: impl Into<String>,
        key: impl Into<String>,
        action: impl Into<Action>,
    ) -> Self {
        Self { label: label.into(), key: key.into(), action: action.into() }
    }

    /// Takes the key's name from `keys`.
    pub(super) fn bound(label: &str, action: impl Into<Action>) -> Self {
        let action = action.into();
        Self::new(label, super::keys::name_for(&action), action)
    }
}

/// Draws one line, cutting off its start if it does not fit, since the end of a path says more.
pub(super) fn draw_text_end(canvas: &mut Canvas, text: &str, area: Rect, pen: Pen) {
    let (length, room) = (text.chars().count(), canvas.columns(area.w, pen.size));
    let cut = if length > room { length + 1 - room } else { 0 };
    let tail: String = (cut > 0).then_some('…').into_iter().chain(text.chars().skip(cut)).collect();
    canvas.text(&tail, area, pen);
}

impl Ui {
    pub(super) fn new(canvas: Canvas, pointer: Option<Point>) -> Self {
        Self { canvas, pointer, targets: ClickTargets::default(), notice_area: Rect::default() }
    }

    /// Makes `area` clickable. Returns whether the pointer is over it.
    pub(super) fn target(&mut self, area: Rect, action: impl Into<Action>) -> bool {
        self.targets.push(area, action.into());
        self.pointer.is_some_and(|pointer| area.contains(pointer))
    }

    pub(super) fn button_width(&self, button: &Button) -> f32 {
        let key = if button.key.is_empty() { 0.0 } else { self.keycap_width(&button.key) + 6.0 };
        self.canvas.text_width(&button.label, TEXT) + key + 20.0
    }

    /// The `main` button is highlighted, since Enter presses it.
    pub(super) fn button(&mut self, area: Rect, button: &Button, main: bool) {
        let theme = self.canvas.theme;
        let hovered = self.target(area, button.action.clone());
        let fill = if hovered { theme.casing.toward(theme.cool, 0.2) } else { theme.casing };
        self.canvas.framed(area, fill, if main { theme.warm } else { theme.edge });
        let mut inside = area.pad(10.0, 0.0);
        if !button.key.is_empty() {
            self.keycap(
                inside.cut_right(self.keycap_width(&button.key)).shifted(4.0, 0.0),
                &button.key,
            );
        }
        self.canvas.text(
            &button.label,
            inside,
            pen(TEXT, if main { theme.warm } else { theme.text }),
        );
    }

    /// Draws buttons in space cut from the right of `area`. The first is the main one.
    pub(super) fn buttons(&mut self, area: &mut Rect, buttons: &[Button]) {
        self.button_row(area, buttons, true);
    }

    /// Like [`Self::buttons`], but the first is the main one only with `has_main`.
    pub(super) fn button_row(&mut self, area: &mut Rect, buttons: &[Button], has_main: bool) {
        for (index, button) in buttons.iter().enumerate().rev() {
            let place = area.cut_right(self.button_width(button));
            self.button(
                Rect::around(place.centre(), place.w, BUTTON_HEIGHT.min(place.h)),
                button,
                index == 0 && has_main,
            );
            area.cut_right(8.0);
        }
    }

    pub(super) fn buttons_width(&self, buttons: &[Button]) -> f32 {
        buttons.iter().map(|button| self.button_width(button) + 8.0).sum::<f32>() - 8.0
    }

    /// Draws the sign that something cannot be saved, in space cut from the right of `area`.
    pub(super) fn not_saved_sign(&mut self, area: &mut Rect) {
        const LABEL: &str = "! NOT SAVED";
        let (theme, width) = (self.canvas.theme, self.canvas.text_width(LABEL, SMALL_TEXT) + 16.0);
        let place = Rect::around(area.cut_right(width).centre(), width, 24.0);
        let hovered = self.target(place, Action::ExplainWriteFailure);
        self.canvas.framed(place, theme.bad, if hovered { theme.text } else { theme.bad });
        self.canvas.text(LABEL, place, pen(SMALL_TEXT, Colour::BLACK).bold().centred());
        area.cut_right(8.0);
    }

    pub(super) fn keycap_width(&self, key: &str) -> f32 {
        self.canvas.text_width(key, 11.0) + 10.0
    }

    pub(super) fn keycap(&mut self, area: Rect, key: &str) {
        let (cap, theme) = (Rect::around(area.centre(), area.w, 17.0), self.canvas.theme);
        self.canvas.framed(cap, theme.space, theme.edge);
        self.canvas.text(key, cap, pen(11.0, theme.cool).centred());
    }

    /// Draws a keycap and its label in space cut from the left of `area`. Returns whether they
    /// fitted.
    pub(super) fn key_hint(&mut self, area: &mut Rect, hint: &Button) -> bool {
        let key_width = self.keycap_width(&hint.key);
        let width = key_width + 6.0 + self.canvas.text_width(&hint.label, SMALL_TEXT);
        if width > area.w {
            return false;
        }
        let mut place = area.cut_left(width);
        let hovered = hint.action != Action::Nothing && self.target(place, hint.action.clone());
        self.keycap(place.cut_left(key_width), &hint.key);
        let colour = if hovered { self.canvas.theme.warm } else { self.canvas.theme.dim };
        self.canvas.text(&hint.label, place, pen(SMALL_TEXT, colour).right());
        area.cut_left(16.0);
        true
    }

    /// Draws a row of a menu or list, with a check box if `state` is given.
    pub(super) fn item(&mut self, area: Rect, item: &Button, state: Option<bool>, selected: bool) {
        let theme = self.canvas.theme;
        let hovered = self.target(area, item.action.clone());
        self.highlight(area, selected, hovered);
        let mut inside = area.pad(8.0, 0.0);
        let margin = inside.cut_left(20.0);
        if let Some(on) = state {
            let check = Rect::around(margin.centre() - point(3.0, 0.0), 14.0, 14.0);
            self.canvas.framed(check, theme.display, if on { theme.good } else { theme.edge });
            if on {
                self.canvas.text("✓", check.inset(-2.0), pen(TEXT, theme.good).bold().centred());
            }
        }
        let key_width = self.canvas.text_width(&item.key, 11.0);
        if key_width + self.canvas.text_width(&item.label, TEXT) < inside.w {
            self.canvas.text(&item.key, inside.cut_right(key_width), pen(11.0, theme.cool));
        }
        self.canvas.text(
            &item.label,
            inside,
            pen(TEXT, if selected { theme.warm } else { theme.text }),
        );
    }

    pub(super) fn highlight(&mut self, area: Rect, selected: bool, hovered: bool) {
        let theme = self.canvas.theme;
        if selected {
            self.canvas.framed(area, theme.casing, theme.warm);
        } else if hovered {
            self.canvas.plate(area, 2.0, theme.casing);
        }
    }

    /// Draws a raised panel with a heading. Returns the area under the heading.
    pub(super) fn card(&mut self, area: Rect, title: &str, accent: Colour) -> Rect {
        let theme = self.canvas.theme;
        self.target(area, Action::Nothing);
        self.canvas.plate(area.shifted(4.0, 6.0), 4.0, Colour::BLACK.faded(0.45));
        self.canvas.plate(area, 4.0, theme.edge.toward(accent, 0.45));
        self.canvas.plate(area.inset(2.0), 4.0, theme.panel);
        let mut inside = area.inset(18.0);
        self.canvas.heading(title, inside.cut_top(22.0), accent, Align::Left);
        inside.cut_top(12.0);
        inside
    }

    /// Draws a card in the middle of the window, with a Close button.
    pub(super) fn dialog(&mut self, title: &str, accent: Colour, width: f32, height: f32) -> Rect {
        self.dialog_with(title, accent, width, height, &[])
    }

    /// Like [`Self::dialog`], with further buttons beside Close.
    pub(super) fn dialog_with(
        &mut self,
        title: &str,
        accent: Colour,
        width: f32,
        height: f32,
        buttons: &[Button],
    ) -> Rect {
        let room = self.dialog_room();
        self.notice_area = self.canvas.area().cut_bottom(STATUS_LINE);
        let mut area = Rect::around(room.centre(), width.min(room.w), height.min(room.h));
        (area.x, area.y) = (self.canvas.snap(area.x), self.canvas.snap(area.y));
        let inside = self.card(area, title, accent);
        let buttons = [buttons, &[Button::new("Close", "Esc", Action::Close)]].concat();
        self.button_row(&mut area.inset(15.0).cut_top(BUTTON_HEIGHT), &buttons, false);
        inside
    }

    pub(super) fn dialog_room(&self) -> Rect {
        let mut window = self.canvas.area();
        window.cut_bottom(STATUS_LINE);
        window.pad(12.0, 6.0)
    }

    /// Draws lines down from the top of `area`. If they do not fit, the last says how many are left.
    pub(super) fn lines(&mut self, lines: &[String], mut area: Rect, size: f32) {
        let (height, pen) = (self.canvas.line_height(size), pen(size, self.canvas.theme.text));
        let room = (area.h / height + 0.01) as usize;
        let (shown, rest) =
            lines.split_at(if lines.len() > room { room.saturating_sub(1) } else { lines.len() });
        let more = (!rest.is_empty()).then(|| format!("… and {} more lines", rest.len()));
        for line in shown.iter().chain(&more) {
            self.canvas.text(line, area.cut_top(height), pen);
        }
    }

    /// Draws a sentence in the middle of a strip, smaller or on two lines if need be. Returns whether
    /// all of it fitted.
    pub(super) fn strip_text(&mut self, text: &str, area: Rect) -> bool {
        let rows = |size| self.canvas.wrap(text, area.w, size).len() as f32;
        let fits = |&size: &f32| rows(size) * self.canvas.line_height(size) <= area.h;
        let fitting = [TEXT, SMALL_TEXT, 11.0].into_iter().find(fits);
        let size = fitting.unwrap_or(11.0);
        let height = (rows(size) * self.canvas.line_height(size)).min(area.h);
        let mut place = Rect::around(area.centre(), area.w, height);
        self.canvas.paragraph(text, &mut place, pen(size, self.canvas.theme.text));
        fitting.is_some()
    }
}
