//! The teletype: a roll of paper that rises out of a printer.

mod dials;
#[cfg(test)]
mod tests;

use super::paint::{Align, Canvas, Colour, Rect, pen, point};
use super::reader::{self, Document};
use super::{Click, Controls, Ending, Gauge, Prompt, Scene, Viewer, hardware};
use crate::device::Input;
use crate::device::decimal::{brief, parse};
use crate::device::grid::Cell;
use crate::device::numbers::Numbers;
use crate::device::numbers::buttons::Buttons;
use crate::device::numbers::dials::{Dials, FIRST_PART, TARGET, pair_from};
use crate::device::numbers::puzzle_mode::PuzzleMode;

const MAX_WIDTH: f32 = 720.0;
const HOLE_PITCH: f32 = 22.0;

impl Scene for Numbers {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        if let PuzzleMode::Dials(state) = &self.mode {
            return dials::draw(canvas, area, viewer, state);
        }
        let theme = canvas.theme;
        let mut machine = Rect::around(area.centre(), area.w.min(MAX_WIDTH), area.h);
        let printer = machine.cut_bottom(match self.mode {
            PuzzleMode::Buttons(_) => canvas.target_size(28.0) + 20.0,
            _ if area.h > 220.0 => 48.0,
            _ => 0.0,
        });
        let mut paper = machine.pad(if canvas.is_small() { 4.0 } else { 20.0 }, 0.0);
        canvas.gradient(paper, theme.panel, theme.casing);
        for margin in [paper.cut_left(24.0), paper.cut_right(24.0)] {
            canvas.fill(margin, theme.edge.faded(0.3));
            for hole in 0..(margin.h / HOLE_PITCH) as u32 {
                let centre =
                    point(margin.centre().x, margin.bottom() - HOLE_PITCH * (hole as f32 + 0.6));
                canvas.plate(Rect::around(centre, 8.0, 8.0), 2.0, theme.space);
            }
        }
        if self.paper.numbers().end <= 1 {
            let middle = Rect::around(paper.centre(), paper.w, 24.0);
            canvas.text("Nothing printed yet", middle, pen(14.0, theme.dim).centred());
        }
        let sheet =
            Document { aligns_to_bottom: true, ..Document::plain(&self.paper, viewer.text_size) };
        reader::draw(canvas, paper.pad(12.0, 8.0), viewer, &sheet);

        hardware::casing(canvas, printer);
        let mut front = printer.pad(16.0, 4.0);
        canvas.fill(front.cut_top(6.0), Colour::BLACK);
        hardware::lamp(canvas, front.cut_left(16.0).centre(), theme.good, !printer.is_empty());
        match &self.mode {
            PuzzleMode::Buttons(buttons) => {
                draw_buttons(canvas, front.pad(4.0, 3.0), viewer, buttons)
            }
            _ => _ = canvas.heading("Teletype", front.pad(8.0, 10.0), theme.dim, Align::Left),
        }
    }

    fn min_size(&self) -> (f32, f32) {
        if let PuzzleMode::Dials(_) = self.mode { dials::MIN_SIZE } else { (1.0, 1.0) }
    }

    fn gauges(&self) -> Vec<Gauge> {
        if let PuzzleMode::Dials(dials) = &self.mode {
            return vec![Gauge::new("Pairs tried", dials.tried())];
        }
        vec![Gauge::maybe("Last output", self.last.as_ref().map(brief))]
    }

    fn controls(&self) -> Controls {
        let (label, example) = match self.mode {
            PuzzleMode::Dials(_) => ("Noun, verb", "12 2"),
            _ => ("Number", "Type a number"),
        };
        Controls::Type(Prompt { label: label.into(), example, ..Prompt::default() })
    }

    fn hint(&self) -> Option<String> {
        match &self.mode {
            PuzzleMode::Dials(_) => Some("Type two numbers, such as 12 2".into()),
            PuzzleMode::Buttons(Buttons { inputs: [first, second], .. }) => {
                Some(format!("Press a button above, or type {first} or {second}"))
            }
            PuzzleMode::None | PuzzleMode::Undecided => None,
        }
    }

    fn why_invalid(&self, line: &str) -> Option<String> {
        match (parse(line.trim_end_matches(['-', '+'])), &self.mode) {
            (Ok(numbers), PuzzleMode::Dials(_)) if numbers.len() > 1 => pair_from(&numbers).err(),
            (numbers, _) => numbers.err(),
        }
    }

    fn ending(&self) -> Option<Ending> {
        if let PuzzleMode::Dials(dials) = &self.mode {
            return Some(ending_of(dials));
        }
        Some(Ending::done(
            "Finished",
            match &self.last {
                Some(last) => format!("The last output is {}.", brief(last)),
                None => format!("Nothing was printed. Cell 0 holds {}.", brief(&self.cell0)),
            },
        ))
    }
}

fn ending_of(dials: &Dials) -> Ending {
    let Cell { x: noun, y: verb } = dials.pair;
    if dials.hit == Some(dials.pair) {
        Ending::done("A match", format!("Noun {noun} and verb {verb} give {TARGET}."))
    } else if dials.pair == FIRST_PART {
        Ending::of_one_try("", format!("That is part 1. Which pair gives {TARGET}?"))
    } else {
        Ending::of_one_try("", format!("Noun {noun} and verb {verb} answer neither part."))
    }
}

fn draw_buttons(canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer, buttons: &Buttons) {
    let (theme, width) = (canvas.theme, area.w / 2.0);
    for (part, input) in buttons.inputs.iter().enumerate() {
        let with = if canvas.is_small() { "" } else { " run with" };
        let label = format!("Part {}:{with} {input}", part + 1);
        let ink = if buttons.next_part() == Some(part) { theme.warm } else { theme.text };
        let press = Some(Click::Input(Input::Point(Cell::new(part as i64, 0))));
        hardware::key(canvas, area.cut_left(width).pad(4.0, 0.0), viewer, &label, press, ink);
    }
}
