//! The text console, and what it adds for an adventure: styles, links, the map and the panels.

mod finale;
mod layout;
mod marks;
mod offers;
mod panel;

use self::layout::{BOOK_FACE, Layout, WIDE_MAP};
use self::marks::Marker;
use super::paint::{Canvas, Rect};
use super::reader::{self, Page};
use super::{Controls, Ending, Gauge, Prompt, Scene, Toggle, Viewer, hardware, map};
use crate::device::adventure::Adventure;
use crate::device::console::Console;
use crate::device::transcript::{Line, Transcript};

impl Scene for Console {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        viewer.viewport.area = Rect::default();
        match self.adventure() {
            Some(adventure) => draw_adventure(canvas, area, viewer, self, adventure),
            None => hardware::monitor(canvas, area, "Console", |canvas, glass| {
                let mut size = viewer.text_size;
                if self.transcript.screen_top().is_some() {
                    size = layout::size_for_a_screen(canvas, area.w, size);
                }
                let page = Page::plain(&self.transcript, size);
                reader::draw(canvas, layout::inside(glass), viewer, &page);
            }),
        }
    }

    fn width_needed(&self, canvas: &Canvas, viewer: &Viewer) -> f32 {
        match self.adventure() {
            Some(_) => Layout::of(canvas, viewer).width_needed(viewer, self.is_at_finale()),
            None => layout::screen_width(canvas, viewer.text_size),
        }
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![match self.adventure() {
            Some(adventure) => Gauge::new("Rooms", adventure.map.visited()),
            None => Gauge::new("Lines", self.transcript.numbers().end - 1),
        }]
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
            let password = adventure.codes.last().filter(|_| adventure.is_aboard_ship())?;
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
    let layout = Layout::of(canvas, viewer);
    if console.is_at_finale() {
        let pane = layout.cut_beside(canvas, &mut area, viewer);
        hardware::monitor(canvas, pane, "The end", |canvas, glass| {
            finale::draw(canvas, glass, viewer, adventure);
        });
    } else if let Some(pane) = layout.cut_for_map(canvas, &mut area, viewer) {
        let is_wide = viewer.is_on(WIDE_MAP);
        hardware::monitor(canvas, pane, if is_wide { "" } else { "Map" }, |canvas, glass| {
            map::draw(canvas, glass, viewer, &adventure.map, is_wide);
        });
    }
    hardware::monitor(canvas, area, "Console", |canvas, glass| {
        let marker = Marker::new(&console.transcript, adventure, canvas.theme);
        let page = Page {
            prose: Some(layout.face),
            margin: layout.margin(area.w, viewer),
            reply_start: reply_start(&console.transcript),
            marks: &|number, line: &Line| marker.marks(number, line),
            ..Page::plain(&console.transcript, viewer.text_size)
        };
        reader::draw(canvas, layout::inside(glass), viewer, &page);
    });
}

/// The first line with words since the player's last.
fn reply_start(transcript: &Transcript) -> Option<u64> {
    transcript
        .reply()?
        .find(|&number| transcript.line(number).is_some_and(|it| !it.text.is_empty()))
}
