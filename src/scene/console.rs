//! The text console.

use super::paint::{Canvas, Rect};
use super::reader::{self, Page};
use super::{Controls, Gauge, Look, Prompt, Scene, hardware};
use crate::device::console::Console;

impl Scene for Console {
    fn draw(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        hardware::monitor(canvas, area, "Console", |canvas, glass| {
            let page =
                Page { transcript: &self.transcript, rises: false, marks: &|_, _| Vec::new() };
            reader::draw(canvas, glass.pad(12.0, 8.0), look, &page);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![Gauge::new("Lines", self.transcript.numbers().end - 1)]
    }

    fn controls(&self) -> Controls {
        Controls::Type(Prompt {
            label: ">".into(),
            example: "Type a line, or /help",
            ..Prompt::default()
        })
    }
}
