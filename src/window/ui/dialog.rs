//! Cards, which lie over a scene, and dialogs, which lie over the whole window.

use super::{Button, SMALL_TEXT, STATUS_LINE, TextBlock, Ui};
use crate::scene::paint::{Align, Colour, Rect, pen, point};
use crate::window::action::Action;

const HEADING: f32 = 22.0;
/// Between a card's heading, its text and its buttons.
const SPACING: f32 = 12.0;

/// A card with a heading, some text, and buttons of which the first is the main one.
pub(in crate::window) struct MessageCard<'a> {
    pub(in crate::window) title: &'a str,
    pub(in crate::window) accent: Colour,
    pub(in crate::window) paragraphs: &'a [(String, Colour)],
    pub(in crate::window) buttons: &'a [Button],
    /// Dim text beside the buttons.
    pub(in crate::window) footnote: &'a str,
    /// What a press on the card itself does.
    pub(in crate::window) action: Action,
    /// The card stands at the bottom of its bounds, and not in the middle.
    pub(in crate::window) is_low: bool,
}

impl Ui {
    fn card_padding(&self) -> f32 {
        if self.is_small() { 10.0 } else { 18.0 }
    }

    /// Draws a raised panel, and returns the area inside its padding.
    fn card(&mut self, area: Rect, accent: Colour, action: Action) -> Rect {
        let theme = self.canvas.theme;
        self.target(area, action);
        self.canvas.plate(area.shifted(4.0, 6.0), 4.0, Colour::BLACK.faded(0.45));
        self.canvas.plate(area, 4.0, theme.edge.toward(accent, 0.45));
        self.canvas.plate(area.inset(2.0), 4.0, theme.panel);
        area.inset(self.card_padding())
    }

    /// Draws a card of at most `width`, as high as its text needs, within `bounds`.
    pub(in crate::window) fn message_card(&mut self, bounds: Rect, width: f32, card: MessageCard) {
        let (padding, width) = (self.card_padding(), width.min(bounds.w));
        let buttons = self.button_rows_height(width - 2.0 * padding, card.buttons);
        let frame = 2.0 * (padding + SPACING) + HEADING + buttons;
        let room = (width - 2.0 * padding, bounds.h - frame);
        let text = TextBlock::fitting(&self.canvas, card.paragraphs, 14.0, room);
        let height = (text.height() + frame).min(bounds.h);
        let y = if card.is_low { bounds.bottom() - height / 2.0 } else { bounds.centre().y };
        let centre = point(self.canvas.snap(bounds.centre().x), self.canvas.snap(y));
        let mut inside = self.card(Rect::around(centre, width, height), card.accent, card.action);
        self.announce(card.title);
        self.canvas.heading(card.title, inside.cut_top(HEADING), card.accent, Align::Left);
        let foot = { inside }.cut_bottom(buttons);
        self.canvas.text(card.footnote, foot, pen(SMALL_TEXT, self.canvas.theme.dim));
        self.button_rows(&mut inside, card.buttons, true);
        text.draw(self, "card", inside.pad(0.0, SPACING));
    }

    /// Draws a card with a Close button in the middle of the window, or over all of a small one. Returns
    /// the area under its heading.
    pub(in crate::window) fn dialog(
        &mut self,
        title: &str,
        accent: Colour,
        width: f32,
        height: f32,
    ) -> Rect {
        self.dialog_with(title, accent, width, height, &[])
    }

    /// Like [`Self::dialog`], with further buttons beside Close.
    pub(in crate::window) fn dialog_with(
        &mut self,
        title: &str,
        accent: Colour,
        width: f32,
        height: f32,
        buttons: &[Button],
    ) -> Rect {
        let buttons = [buttons, &[Button::new("Close", "Esc", Action::Close)]].concat();
        self.announce(title);
        let room = self.dialog_room();
        if self.is_small() {
            self.target(room, Action::Nothing);
            self.canvas.fill(room, self.canvas.theme.panel);
            let mut inside = room.pad(8.0, 4.0);
            let mut bar = inside.cut_top(self.button_height());
            self.button_row(&mut bar, &buttons, false);
            self.canvas.heading(
                title,
                Rect::around(bar.centre(), bar.w, HEADING),
                accent,
                Align::Left,
            );
            inside.cut_top(4.0);
            self.notice_area = { room }.cut_bottom(3.0 * self.canvas.line_height(14.0) + 12.0);
            return inside;
        }
        self.notice_area = self.canvas.area().cut_bottom(STATUS_LINE);
        let mut area = Rect::around(room.centre(), width.min(room.w), height.min(room.h));
        (area.x, area.y) = (self.canvas.snap(area.x), self.canvas.snap(area.y));
        let mut inside = self.card(area, accent, Action::Nothing);
        self.canvas.heading(title, inside.cut_top(HEADING), accent, Align::Left);
        inside.cut_top(SPACING);
        self.button_row(&mut area.inset(15.0).cut_top(self.button_height()), &buttons, false);
        inside
    }

    /// Draws a dialog for some text, and returns the area of height `footer` under that.
    pub(in crate::window) fn text_dialog(
        &mut self,
        title: &str,
        accent: Colour,
        paragraphs: &[(String, Colour)],
        footer: f32,
    ) -> Rect {
        const WIDTH: f32 = 720.0;
        let (room, padding) = (self.dialog_room(), self.card_padding());
        let width = if self.is_small() { room.w } else { WIDTH.min(room.w) };
        let frame = 2.0 * (padding + SPACING) + HEADING + footer;
        let text = TextBlock::fitting(
            &self.canvas,
            paragraphs,
            14.0,
            (width - 2.0 * padding, room.h - frame),
        );
        let mut inside = self.dialog(title, accent, width, text.height() + frame);
        let foot = inside.cut_bottom(footer);
        text.draw(self, "dialog", inside.pad(0.0, SPACING / 2.0));
        foot
    }

    fn dialog_room(&self) -> Rect {
        let mut window = self.canvas.area();
        if self.is_small() {
            return window;
        }
        window.cut_bottom(STATUS_LINE);
        window.pad(12.0, 6.0)
    }
}
