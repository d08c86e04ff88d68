//! Buttons and keycaps.

use super::{SMALL_TEXT, TEXT, Ui};
use crate::scene::paint::{Colour, MIN_TARGET, Pen, Rect, pen};
use crate::window::action::Action;
use crate::window::keys;

/// In the large layout.
const BUTTON_HEIGHT: f32 = 28.0;
const LARGE_SIGN: f32 = 22.0;
/// Between the parts of the small layout.
pub(in crate::window) const GAP: f32 = 4.0;

/// A labelled button, with the key that does the same.
#[derive(Clone, Debug)]
pub(in crate::window) struct Button {
    pub(in crate::window) label: String,
    pub(in crate::window) key: String,
    pub(in crate::window) action: Action,
    /// Drawn in place of the label, which only a screen reader then gets.
    pub(in crate::window) sign: Option<&'static str>,
}

impl Button {
    pub(in crate::window) fn new(
        label: impl Into<String>,
        key: impl Into<String>,
        action: impl Into<Action>,
    ) -> Self {
        Self { label: label.into(), key: key.into(), action: action.into(), sign: None }
    }

    /// Takes the key's name from `keys`.
    pub(in crate::window) fn bound(label: &str, action: impl Into<Action>) -> Self {
        let action = action.into();
        Self::new(label, keys::name_for(&action), action)
    }

    pub(in crate::window) fn with_sign(
        sign: &'static str,
        label: &str,
        action: impl Into<Action>,
    ) -> Self {
        Self { sign: Some(sign), ..Self::new(label, "", action) }
    }

    fn face(&self) -> &str {
        self.sign.unwrap_or(&self.label)
    }
}

impl Ui {
    pub(in crate::window) fn button_height(&self) -> f32 {
        self.canvas.target_size(BUTTON_HEIGHT)
    }

    pub(in crate::window) fn button_width(&self, button: &Button) -> f32 {
        let key = self.shown_key(button).map_or(0.0, |key| self.keycap_width(key) + 6.0);
        let padding = if self.is_small() { 12.0 } else { 20.0 };
        self.canvas.target_size(self.canvas.text_width(button.face(), TEXT) + key + padding)
    }

    fn shown_key<'a>(&self, button: &'a Button) -> Option<&'a str> {
        (self.shows_keys() && !button.key.is_empty()).then_some(&button.key)
    }

    /// The `main` button is highlighted, since Enter presses it.
    pub(in crate::window) fn button(&mut self, area: Rect, button: &Button, main: bool) {
        let theme = self.canvas.theme;
        let hovered = self.labelled_target(area, &button.label, button.action.clone());
        let fill = if hovered { theme.casing.toward(theme.cool, 0.2) } else { theme.casing };
        self.canvas.framed(area, fill, if main { theme.warm } else { theme.edge });
        let (face, style) = (button.face(), pen(TEXT, if main { theme.warm } else { theme.text }));
        if self.is_small() && face.chars().count() == 1 {
            return self.canvas.text(face, area, Pen { size: LARGE_SIGN, ..style.centred() });
        } else if self.is_small() {
            let height = self.text_height(face, area.w - 4.0, TEXT).min(area.h);
            let mut place = Rect::around(area.centre(), area.w - 4.0, height);
            return self.canvas.paragraph(face, &mut place, style.centred());
        } else if button.sign.is_some() {
            return self.canvas.text(face, area, style.centred());
        }
        let mut inside = area.pad(10.0, 0.0);
        if let Some(key) = self.shown_key(button) {
            self.keycap(inside.cut_right(self.keycap_width(key)).shifted(4.0, 0.0), key);
        }
        self.canvas.text(face, inside, style);
    }

    /// Draws buttons in space cut from the right of `area`. The first is the main one.
    pub(in crate::window) fn buttons(&mut self, area: &mut Rect, buttons: &[Button]) {
        self.button_row(area, buttons, true);
    }

    /// Like [`Self::buttons`], but the first is the main one only with `has_main`.
    pub(in crate::window) fn button_row(
        &mut self,
        area: &mut Rect,
        buttons: &[Button],
        has_main: bool,
    ) {
        for (index, button) in buttons.iter().enumerate().rev() {
            let place = area.cut_right(self.button_width(button));
            let height = self.button_height().min(place.h);
            self.button(
                Rect::around(place.centre(), place.w, height),
                button,
                index == 0 && has_main,
            );
            area.cut_right(self.button_gap());
        }
    }

    pub(in crate::window) fn buttons_width(&self, buttons: &[Button]) -> f32 {
        let gap = self.button_gap();
        buttons.iter().map(|button| self.button_width(button) + gap).sum::<f32>() - gap
    }

    fn button_gap(&self) -> f32 {
        if self.is_small() { GAP } else { 8.0 }
    }

    /// Draws buttons in space cut from the bottom of `area`, in as many rows as they need. On a small
    /// screen they fill each row.
    pub(in crate::window) fn button_rows(
        &mut self,
        area: &mut Rect,
        buttons: &[Button],
        has_main: bool,
    ) {
        let mut block = area.cut_bottom(self.button_rows_height(area.w, buttons));
        for (index, row) in self.split_into_rows(area.w, buttons).into_iter().enumerate() {
            let (mut strip, has_main) =
                (block.cut_top(self.button_height()), has_main && index == 0);
            block.cut_top(GAP);
            if !self.is_small() {
                self.button_row(&mut strip, row, has_main);
                continue;
            }
            let spare = (strip.w - self.buttons_width(row)) / row.len() as f32;
            for (column, button) in row.iter().enumerate() {
                let place = strip.cut_left(self.button_width(button) + spare);
                self.button(place, button, has_main && column == 0);
                strip.cut_left(GAP);
            }
        }
    }

    pub(in crate::window) fn button_rows_height(&self, width: f32, buttons: &[Button]) -> f32 {
        let rows = self.split_into_rows(width, buttons).len() as f32;
        (rows * (self.button_height() + GAP) - GAP).max(0.0)
    }

    /// The fewest rows, with the same number of buttons in each if those fit.
    fn split_into_rows<'a>(&self, width: f32, buttons: &'a [Button]) -> Vec<&'a [Button]> {
        let (mut rows, mut rest) = (Vec::new(), buttons);
        let fits = |row: &[Button]| self.buttons_width(row) <= width;
        while !rest.is_empty() {
            let count = (1..=rest.len()).take_while(|&count| fits(&rest[..count])).last();
            rows.extend(rest.split_off(..count.unwrap_or(1)));
        }
        let even = buttons.chunks(buttons.len().div_ceil(rows.len().max(1)).max(1));
        if even.clone().all(fits) { even.collect() } else { rows }
    }

    /// Draws the sign that something cannot be saved, in space cut from the right of `area`.
    pub(in crate::window) fn not_saved_sign(&mut self, area: &mut Rect) {
        const LABEL: &str = "! NOT SAVED";
        let (theme, width) = (self.canvas.theme, self.canvas.text_width(LABEL, SMALL_TEXT) + 16.0);
        let height = if self.is_small() { MIN_TARGET } else { 24.0 };
        let place = Rect::around(area.cut_right(width).centre(), width, height);
        let hovered = self.labelled_target(place, "Not saved", Action::ExplainWriteFailure);
        self.canvas.framed(place, theme.bad, if hovered { theme.text } else { theme.bad });
        self.canvas.text(LABEL, place, pen(SMALL_TEXT, Colour::BLACK).bold().centred());
        area.cut_right(8.0);
    }

    pub(in crate::window) fn keycap_width(&self, key: &str) -> f32 {
        self.canvas.text_width(key, 11.0) + 10.0
    }

    pub(in crate::window) fn keycap(&mut self, area: Rect, key: &str) {
        let (cap, theme) = (Rect::around(area.centre(), area.w, 17.0), self.canvas.theme);
        self.canvas.framed(cap, theme.space, theme.edge);
        self.canvas.text(key, cap, pen(11.0, theme.cool).centred());
    }

    /// Draws a keycap and its label in space cut from the left of `area`. Returns whether they
    /// fitted.
    pub(in crate::window) fn key_hint(&mut self, area: &mut Rect, hint: &Button) -> bool {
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
}
