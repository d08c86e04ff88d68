//! The text console, and what it adds for an adventure: styles, links, the map and the panels.

mod adventure_layout;
mod end_screen;
mod highlighter;
mod panel;
mod thing_menu;

use self::adventure_layout::{AdventureLayout, BOOK_FACE, WIDE_MAP};
use self::highlighter::Highlighter;
use super::paint::{Canvas, Rect};
use super::reader::{self, Document};
use super::{Controls, Ending, Gauge, Prompt, Scene, Toggle, Viewer, hardware, map};
use crate::device::adventure::Adventure;
use crate::device::console::Console;
use crate::device::transcript::{StyledLine, Transcript};

const ROOM_CARD_WIDTH: f32 = 340.0;
const TYPE_OR_CLICK: &str = "Type, or click a word";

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
                reader::draw(canvas, adventure_layout::inside(canvas, display), viewer, &document);
            }),
        }
    }

    fn width_needed(&self, canvas: &Canvas, viewer: &Viewer) -> f32 {
        match self.adventure() {
            Some(_) => AdventureLayout::of(canvas, viewer)
                .width_needed(viewer, shows_end_screen(self, viewer)),
            None => adventure_layout::screen_width(canvas, viewer.text_size),
        }
    }

    fn gauges(&self) -> Vec<Gauge> {
        Vec::from_iter(self.adventure().map(|it| Gauge::new("Rooms", it.map.visited())))
    }

    fn panel(&self, canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer) {
        if let Some(adventure) = self.adventure() {
            // On a small screen the end screen's rows are low for a finger.
            let lists_codes = !shows_end_screen(self, viewer) || canvas.is_small();
            panel::draw(canvas, area, viewer, adventure, lists_codes);
        }
    }

    fn controls(&self) -> Controls {
        let (example, shortcuts): (_, &[_]) = match self.adventure() {
            Some(game) if game.is_day_25() => (TYPE_OR_CLICK, &["look", "/hint"]),
            Some(_) => (TYPE_OR_CLICK, &["look", "inv", "help", "/hint"]),
            None if self.takes_numbers => ("Type a number, or /help", &[]),
            None => ("Type a line, or /help", &[]),
        };
        Controls::Type(Prompt { label: ">".into(), example, shortcuts, ..Prompt::default() })
    }

    fn ending(&self) -> Option<Ending> {
        let adventure = self.adventure()?;
        if let Some(cause) = adventure.cause_of_death() {
            let detail = format!("The map now marks \"{cause}\" as deadly.");
            return Some(Ending { lost: true, ..Ending::done("Game over", detail) });
        }
        self.is_at_finale().then(|| Ending::done("You have won", end_screen::result(adventure)))
    }

    fn toggles(&self) -> &'static [Toggle] {
        if self.adventure().is_some() { &[Toggle::MAP, WIDE_MAP, BOOK_FACE] } else { &[] }
    }
}

fn shows_end_screen(console: &Console, viewer: &Viewer) -> bool {
    console.is_at_finale() && !(viewer.wants_map && viewer.is_on(Toggle::MAP))
}

fn draw_adventure(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    console: &Console,
    adventure: &Adventure,
) {
    let layout = AdventureLayout::of(canvas, viewer);
    let (whole, mut hovered_room) = (area, None);
    viewer.wants_map &= console.is_at_finale();
    viewer.is_map_covered = shows_end_screen(console, viewer);
    if viewer.is_map_covered {
        let pane = layout.cut_for_end_screen(canvas, &mut area, viewer);
        hardware::monitor(canvas, pane, "The end", |canvas, display| {
            end_screen::draw(canvas, display, viewer, adventure);
        });
    } else if let Some(pane) = layout.cut_for_map(canvas, &mut area, viewer) {
        let is_wide = viewer.is_on(WIDE_MAP);
        hardware::monitor(canvas, pane, if is_wide { "" } else { "Map" }, |canvas, display| {
            hovered_room = map::draw(canvas, display, viewer, &adventure.map, is_wide);
        });
    }
    hardware::monitor(canvas, area, "Console", |canvas, display| {
        if display.is_empty() {
            return;
        }
        let highlighter = Highlighter::new(&console.transcript, adventure, canvas.theme);
        let document = Document {
            prose: Some(layout.face),
            margin: if canvas.is_small() { 0.0 } else { layout.margin(area.w, viewer) },
            reply_start: reply_start(&console.transcript),
            highlights: &|number, line: &StyledLine| highlighter.highlights(number, line),
            ..Document::plain(&console.transcript, viewer.text_size)
        };
        reader::draw(canvas, adventure_layout::inside(canvas, display), viewer, &document);
    });
    // Where there is room, the card lies over the text, so that it covers no room of the map.
    if let Some(room) = hovered_room {
        let width = if viewer.is_on(WIDE_MAP) { area.w } else { ROOM_CARD_WIDTH };
        let area = if canvas.is_small() { whole } else { area };
        map::room_card::draw(canvas, area.inset(8.0).cut_right(width), &adventure.map, room);
    }
}

/// The first line that is not empty since the player last typed.
fn reply_start(transcript: &Transcript) -> Option<u64> {
    transcript
        .reply()?
        .find(|&number| transcript.line(number).is_some_and(|it| !it.text.is_empty()))
}
