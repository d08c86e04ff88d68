//! The text console, and what it adds for an adventure: styles, links, the map and the panels.

mod marks;
mod panel;

use self::marks::Marker;
use super::paint::{Canvas, Rect};
use super::reader::{self, Page};
use super::{Controls, Ending, Gauge, Look, Prompt, Scene, Toggle, hardware, map};
use crate::device::console::Console;
use crate::device::transcript::{Line, Transcript};

const MAP: Toggle = Toggle { id: "map", label: "Map", key: None, default: true };
const WIDE_MAP: Toggle =
    Toggle { id: "wide-map", label: "Wide map", key: Some('w'), default: false };
/// The text keeps this many characters a line, or its share of the stage if that is less.
const TEXT_COLUMNS: f32 = 50.0;
/// The ship says little, and its whole map can be in view.
const SHIP_TEXT_COLUMNS: f32 = 36.0;
const LARGEST_TEXT_SHARE: f32 = 0.6;
const SMALLEST_TEXT_SHARE: f32 = 0.34;
/// Under a wide map the text keeps this many rows, or half the stage if that is less.
const ROWS_UNDER_WIDE_MAP: f32 = 4.0;
/// On a narrower stage, such as the one beside the debugger, the text needs all the room.
const NARROWEST_WITH_MAP: f32 = 520.0;
const BETWEEN_MONITORS: f32 = 8.0;

impl Scene for Console {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect, look: &mut Look) {
        let adventure = self.adventure();
        look.viewport.area = Rect::default();
        let has_room = area.w >= NARROWEST_WITH_MAP || look.is_on(WIDE_MAP);
        if let Some(adventure) = adventure.filter(|_| look.is_on(MAP) && has_room) {
            let is_wide = look.is_on(WIDE_MAP);
            let pane = if is_wide {
                let text = ROWS_UNDER_WIDE_MAP * canvas.line_height(look.text_size) + 42.0;
                let pane = area.cut_top((area.h - text).max(area.h / 2.0).round());
                area.cut_top(BETWEEN_MONITORS);
                pane
            } else {
                let columns =
                    if adventure.is_aboard_ship() { SHIP_TEXT_COLUMNS } else { TEXT_COLUMNS };
                let wanted = columns * canvas.advance(look.text_size) + 60.0;
                let text =
                    wanted.min(LARGEST_TEXT_SHARE * area.w).max(SMALLEST_TEXT_SHARE * area.w);
                let pane = area.cut_right((area.w - text).round());
                area.cut_right(BETWEEN_MONITORS);
                pane
            };
            hardware::monitor(canvas, pane, if is_wide { "" } else { "Map" }, |canvas, glass| {
                map::draw(canvas, glass, look, &adventure.map, is_wide);
            });
        }
        hardware::monitor(canvas, area, "Console", |canvas, glass| {
            let marker = adventure.map(|game| Marker::new(&self.transcript, game, canvas.theme));
            let marks = |number, line: &Line| {
                marker.as_ref().map_or_else(Vec::new, |marker| marker.marks(number, line))
            };
            let page = Page {
                transcript: &self.transcript,
                rises: false,
                reply_start: adventure.and_then(|_| reply_start(&self.transcript)),
                marks: &marks,
            };
            reader::draw(canvas, glass.pad(12.0, 8.0), look, &page);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![match self.adventure() {
            Some(adventure) => Gauge::new("Rooms", adventure.map.rooms().len()),
            None => Gauge::new("Lines", self.transcript.numbers().end - 1),
        }]
    }

    fn panel(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        if let Some(adventure) = self.adventure() {
            panel::draw(canvas, area, look, adventure);
        }
    }

    fn controls(&self) -> Controls {
        let example = match self.adventure() {
            Some(_) => "Type a command; Tab completes; /help lists more",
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
        if self.adventure().is_some() { &[MAP, WIDE_MAP] } else { &[] }
    }
}

/// The first line with words since the player's last, unless so much has come that it is no reply.
fn reply_start(transcript: &Transcript) -> Option<u64> {
    const LONGEST_REPLY: usize = 200;
    let is_the_games = |&number: &u64| {
        transcript.line(number).is_some_and(|line| !line.cells().any(|(_, style)| style.typed))
    };
    let reply: Vec<u64> =
        transcript.numbers().rev().take(LONGEST_REPLY).take_while(is_the_games).collect();
    let has_words =
        |&&number: &&u64| transcript.line(number).is_some_and(|line| !line.text.is_empty());
    reply.iter().rfind(has_words).copied().filter(|_| reply.len() < LONGEST_REPLY)
}
