//! Paragraphs that shrink to fit their room, and scroll if that is not enough.

use super::Ui;
use crate::scene::paint::{Canvas, Colour, Rect, pen};
use crate::window::error_text;

const MIN_SIZE: f32 = 11.0;
const PARAGRAPH_GAP: f32 = 8.0;

pub(in crate::window) struct TextBlock<'a> {
    paragraphs: &'a [(String, Colour)],
    /// The lines of each paragraph.
    lines: Vec<Vec<String>>,
    size: f32,
    line_height: f32,
}

impl<'a> TextBlock<'a> {
    /// Wraps at the first size from `largest` down that fits a width and a height.
    pub(in crate::window) fn fitting(
        canvas: &Canvas,
        paragraphs: &'a [(String, Colour)],
        largest: f32,
        (width, height): (f32, f32),
    ) -> Self {
        let mut size = canvas.text_size(largest);
        loop {
            let wrap =
                |(text, _): &(String, _)| error_text::lines(text, canvas.columns(width, size));
            let lines = paragraphs.iter().map(wrap).collect();
            let block = Self { paragraphs, lines, size, line_height: canvas.line_height(size) };
            size -= 1.0;
            if block.height() <= height || size < canvas.text_size(MIN_SIZE) {
                return block;
            }
        }
    }

    pub(in crate::window) fn height(&self) -> f32 {
        let rows: usize = self.lines.iter().map(Vec::len).sum();
        rows as f32 * self.line_height + self.lines.len().saturating_sub(1) as f32 * PARAGRAPH_GAP
    }

    /// `name` is that of its scrolling region.
    pub(in crate::window) fn draw(&self, ui: &mut Ui, name: &'static str, area: Rect) {
        ui.scrolled(name, area, |ui, rest| {
            for (index, (lines, (text, colour))) in
                self.lines.iter().zip(self.paragraphs).enumerate()
            {
                ui.announce(text);
                rest.cut_top(if index == 0 { 0.0 } else { PARAGRAPH_GAP });
                for line in lines {
                    ui.canvas.text(line, rest.cut_top(self.line_height), pen(self.size, *colour));
                }
            }
        });
    }
}
