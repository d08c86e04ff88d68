//! The teletype: a roll of paper that rises out of a printer.

use super::paint::{Align, Canvas, Colour, Rect, pen, point};
use super::reader::{self, Mark};
use super::{Controls, Ending, Gauge, Look, Prompt, Scene, hardware};
use crate::device::Refusal;
use crate::device::numbers::{Numbers, brief, parse};

const WIDEST: f32 = 720.0;
const BETWEEN_HOLES: f32 = 22.0;

impl Scene for Numbers {
    fn draw(&self, canvas: &mut Canvas, area: Rect, look: &mut Look) {
        let theme = canvas.theme;
        let mut machine = Rect::around(area.centre(), area.w.min(WIDEST), area.h);
        let printer = machine.cut_bottom(if area.h > 220.0 { 48.0 } else { 0.0 });
        let mut paper = machine.pad(20.0, 0.0);
        canvas.gradient(paper, theme.panel, theme.casing);
        for margin in [paper.cut_left(24.0), paper.cut_right(24.0)] {
            canvas.fill(margin, theme.edge.faded(0.3));
            for hole in 0..(margin.h / BETWEEN_HOLES) as u32 {
                let centre =
                    point(margin.centre().x, margin.bottom() - BETWEEN_HOLES * (hole as f32 + 0.6));
                canvas.plate(Rect::around(centre, 8.0, 8.0), 2.0, theme.space);
            }
        }
        if self.paper.numbers().end <= 1 {
            let middle = Rect::around(paper.centre(), paper.w, 24.0);
            canvas.text("Nothing printed yet", middle, pen(14.0, theme.dim).centred());
        }
        let sheet = reader::Page {
            transcript: &self.paper,
            rises: true,
            reply_start: None,
            marks: &|_, _| Vec::<Mark>::new(),
        };
        reader::draw(canvas, paper.pad(12.0, 8.0), look, &sheet);

        hardware::casing(canvas, printer);
        let mut front = printer.pad(16.0, 4.0);
        canvas.fill(front.cut_top(6.0), Colour::BLACK);
        hardware::lamp(canvas, front.cut_left(16.0).centre(), theme.good, !printer.is_empty());
        canvas.heading("Teletype", front.pad(8.0, 10.0), theme.dim, Align::Left);
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![
            Gauge::maybe("Last output", self.last.as_ref().map(brief)),
            Gauge::new("Outputs", self.printed),
            Gauge::new("Cell 0", brief(&self.cell0)),
        ]
    }

    fn controls(&self) -> Controls {
        let example = "The program is waiting for a number";
        Controls::Type(Prompt { label: "Number".into(), example, ..Prompt::default() })
    }

    fn objection(&self, line: &str) -> Option<String> {
        match parse(line.trim_end_matches(['-', '+'])) {
            Err(Refusal::Because(reason)) => Some(reason),
            _ => None,
        }
    }

    fn ending(&self) -> Option<Ending> {
        Some(Ending::done(
            "Finished",
            match &self.last {
                Some(last) => format!("The last output is {}.", brief(last)),
                None => format!("Nothing was printed. Cell 0 holds {}.", brief(&self.cell0)),
            },
        ))
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::golden::{assert_scene, played};

    #[test]
    fn it_matches_its_golden_picture() {
        assert_scene("numbers", &played("factorial", false, &["30"], 99).view_of_device());
    }
}
