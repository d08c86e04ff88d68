//! The text console, and what it adds for an adventure: styles, links, the map and the panels.

mod adventure_layout;
mod end_screen;
mod highlighter;
mod item_menu;
mod panel;

use self::adventure_layout::{AdventureLayout, BOOK_FACE, WIDE_MAP};
use self::highlighter::Highlighter;
use super::paint::{Canvas, Rect};
use super::reader::{self, Document};
use super::{Controls, Ending, Gauge, Prompt, Scene, Toggle, Viewer, hardware, map};
use crate::device::adventure::Adventure;
use crate::device::console::Console;
use crate::device::transcript::{StyledLine, Transcript};

impl Scene for Console {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        viewer.viewport.area = Rect::default();
        match self.adventure() {
            Some(adventure) => draw_adventure(canvas, area, viewer, self, adventure),
            None => hardware::monitor(canvas, area, "Console", |canvas, display| {
                let mut size = viewer.text_size;
                if self.transcript.screen_top().is_some() {
                    size = adventure_layout::size_for_a_screen(canvas, area.w, size);
                }
                let document = Document::plain(&self.transcript, size);
                reader::draw(canvas, adventure_layout::inside(display), viewer, &document);
            }),
        }
    }

    fn width_needed(&self, canvas: &Canvas, viewer: &Viewer) -> f32 {
        match self.adventure() {
            Some(_) => {
                AdventureLayout::of(canvas, viewer).width_needed(viewer, self.is_at_finale())
            }
            None => adventure_layout::screen_width(canvas, viewer.text_size),
        }
    }

    fn gauges(&self) -> Vec<Gauge> {
        Vec::from_iter(self.adventure().map(|it| Gauge::new("Rooms", it.map.visited())))
    }

    fn panel(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        if let Some(adventure) = self.adventure() {
            panel::draw(canvas, area, viewer, adventure);
        }
    }

    fn controls(&self) -> Controls {
        let example = match self.adventure() {
            Some(_) => "Type a command, /hint or /help. Tab completes.",
            None if self.takes_numbers => "Type a number, or /help",
            None => "Type a line, or /help",
        };
        Controls::Type(Prompt { label: ">".into(), example, ..Prompt::default() })
    }

    fn ending(&self) -> Option<Ending> {
        let adventure = self.adventure()?;
        let Some(cause) = adventure.cause_of_death() else {
            let password = adventure.codes.last().filter(|_| adventure.is_day_25())?;
            return Some(Ending::done("Solved", format!("The password is {}.", password.text)));
        };
        let detail = format!("The map now marks \"{cause}\" as deadly.");
        Some(Ending { lost: true, ..Ending::done("Game over", detail) })
    }

    fn toggles(&self) -> &'static [Toggle] {
        if self.adventure().is_some() { &[Toggle::MAP, WIDE_MAP, BOOK_FACE] } else { &[] }
    }
}

fn draw_adventure(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    console: &Console,
    adventure: &Adventure,
) {
    let layout = AdventureLayout::of(canvas, viewer);
    if console.is_at_finale() {
        let pane = layout.cut_beside(canvas, &mut area, viewer);
        hardware::monitor(canvas, pane, "The end", |canvas, display| {
            end_screen::draw(canvas, display, viewer, adventure);
        });
    } else if let Some(pane) = layout.cut_for_map(canvas, &mut area, viewer) {
        let is_wide = viewer.is_on(WIDE_MAP);
        hardware::monitor(canvas, pane, if is_wide { "" } else { "Map" }, |canvas, display| {
            map::draw(canvas, display, viewer, &adventure.map, is_wide);
        });
    }
    hardware::monitor(canvas, area, "Console", |canvas, display| {
        let highlighter = Highlighter::new(&console.transcript, adventure, canvas.theme);
        let document = Document {
            prose: Some(layout.face),
            margin: layout.margin(area.w, viewer),
            reply_start: reply_start(&console.transcript),
            highlights: &|number, line: &StyledLine| highlighter.highlights(number, line),
            ..Document::plain(&console.transcript, viewer.text_size)
        };
        reader::draw(canvas, adventure_layout::inside(display), viewer, &document);
    });
}

/// The first line that is not empty since the player last typed.
fn reply_start(transcript: &Transcript) -> Option<u64> {
    transcript
        .reply()?
        .find(|&number| transcript.line(number).is_some_and(|it| !it.text.is_empty()))
}
