//! Buttons, lists, dialogs and text. Drawing one also makes it clickable, and describes it for a screen
//! reader.

mod button;
mod dialog;
mod scroll_regions;
mod text_block;

pub(super) use button::{Button, GAP};
pub(super) use dialog::MessageCard;
pub(super) use scroll_regions::ScrollRegions;
pub(super) use text_block::TextBlock;

use super::action::Action;
use super::click_targets::ClickTargets;
use super::text_editor::TextEditor;
use crate::scene::paint::{Canvas, Pen, Point, Rect, pen, point};
use crate::scene::touch_wording;

/// The size of the window's own text, in points. A small screen's canvas raises both.
pub(super) const TEXT: f32 = 13.0;
pub(super) const SMALL_TEXT: f32 = 12.0;
/// The height of the strip at the bottom of the window in which notices appear.
pub(super) const STATUS_LINE: f32 = 38.0;

pub(super) struct Ui {
    pub(super) canvas: Canvas,
    pub(super) pointer: Option<Point>,
    pub(super) is_touch: bool,
    pub(super) targets: ClickTargets,
    pub(super) scroll: ScrollRegions,
    pub(super) summary: ScreenSummary,
    /// Where a notice may go. The top screen or dialog sets it. In the large layout it has no control
    /// there. In the small one a notice takes only what it needs of it.
    pub(super) notice_area: Rect,
}

/// What a page needs to know of the top screen, for a screen reader and for a phone's keyboard.
#[derive(Default)]
pub(super) struct ScreenSummary {
    /// The text of its cards, hints and status.
    pub(super) messages: Vec<String>,
    /// The entry that the keys have chosen.
    pub(super) selection: String,
    pub(super) field: Option<TextField>,
    /// Tab does something here, so it does not leave the page.
    pub(super) takes_tab: bool,
}

/// The text editor that typing goes to.
#[cfg_attr(
    not(any(test, target_family = "wasm")),
    expect(dead_code, reason = "only a page has a field")
)]
pub(super) struct TextField {
    pub(super) label: String,
    pub(super) area: Rect,
    pub(super) before_cursor: String,
}

/// Draws one line, cutting off its start if it does not fit, since the end of a path says more.
pub(super) fn draw_text_end(canvas: &mut Canvas, text: &str, area: Rect, pen: Pen) {
    let (length, room) = (text.chars().count(), canvas.columns(area.w, pen.size));
    let cut = if length > room { length + 1 - room } else { 0 };
    let tail: String = (cut > 0).then_some('…').into_iter().chain(text.chars().skip(cut)).collect();
    canvas.text(&tail, area, pen);
}

impl Ui {
    pub(super) fn new(canvas: Canvas, is_touch: bool, scroll: ScrollRegions) -> Self {
        let (pointer, targets, summary, notice_area) = Default::default();
        Self { canvas, pointer, is_touch, targets, scroll, summary, notice_area }
    }

    pub(super) fn is_small(&self) -> bool {
        self.canvas.is_small()
    }

    pub(super) fn shows_keys(&self) -> bool {
        !self.is_touch && !self.is_small()
    }

    /// Our own instructions, in the terms of a finger if the player uses one.
    pub(super) fn reword(&self, text: &str) -> String {
        if self.is_touch { touch_wording::reword(text) } else { text.to_owned() }
    }

    /// Starts a layer over all that has been drawn. A press outside its own targets does `outside`.
    pub(super) fn cover(&mut self, outside: impl Into<Action>) {
        self.targets.clear_labels();
        self.scroll.cover();
        self.summary = ScreenSummary::default();
        self.target(self.canvas.area(), outside);
    }

    /// Makes `area` clickable. Returns whether the pointer is over it.
    pub(super) fn target(&mut self, area: Rect, action: impl Into<Action>) -> bool {
        let area = area.overlap(self.canvas.area());
        self.targets.push(area, action.into());
        self.pointer.is_some_and(|pointer| area.contains(pointer))
    }

    /// Like [`Self::target`], for one that a screen reader lists.
    pub(super) fn labelled_target(
        &mut self,
        area: Rect,
        label: &str,
        action: impl Into<Action>,
    ) -> bool {
        let is_hovered = self.target(area, action);
        self.targets.label_last(label);
        is_hovered
    }

    /// Has a screen reader say this when it appears.
    pub(super) fn announce(&mut self, text: &str) {
        self.summary.messages.extend((!text.is_empty()).then(|| text.to_owned()));
    }

    /// Records that typing goes to `editor`, and that a tap on `area` raises a phone's keyboard.
    pub(super) fn set_field(&mut self, area: Rect, label: &str, editor: &TextEditor) {
        let (label, before_cursor) = (label.to_owned(), editor.before_cursor());
        self.summary.field = Some(TextField { label, area, before_cursor });
    }

    /// Draws an editor in a frame.
    pub(super) fn text_field(&mut self, area: Rect, editor: &TextEditor, placeholder: &str) {
        self.canvas.framed(area, self.canvas.theme.display, self.canvas.theme.edge);
        editor.draw(&mut self.canvas, area.pad(10.0, 0.0), 14.0, placeholder);
        self.set_field(area, placeholder, editor);
    }

    /// Draws a row of a menu or list, with a check box if `state` is given.
    pub(super) fn item(&mut self, area: Rect, item: &Button, state: Option<bool>, selected: bool) {
        let theme = self.canvas.theme;
        let label = item.label.clone() + state.map_or("", |on| if on { ", on" } else { ", off" });
        let hovered = self.labelled_target(area, &label, item.action.clone());
        if selected {
            self.summary.selection = format!("{label}. {}", item.key).trim_end().to_owned();
        }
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

    /// Draws a sentence in the middle of a strip, smaller or on two lines if need be. Returns whether
    /// all of it fitted.
    pub(super) fn strip_text(&mut self, text: &str, area: Rect) -> bool {
        let fits = |&size: &f32| self.text_height(text, area.w, size) <= area.h;
        let fitting = [TEXT, SMALL_TEXT, 11.0].into_iter().find(fits);
        let size = fitting.unwrap_or(11.0);
        let height = self.text_height(text, area.w, size).min(area.h);
        let mut place = Rect::around(area.centre(), area.w, height);
        self.canvas.paragraph(text, &mut place, pen(size, self.canvas.theme.text));
        fitting.is_some()
    }

    /// The height of `text` once it is wrapped.
    pub(super) fn text_height(&self, text: &str, width: f32, size: f32) -> f32 {
        self.canvas.wrap(text, width, size).len() as f32 * self.canvas.line_height(size)
    }
}
