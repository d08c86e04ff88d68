//! The springdroid: the script's editor, the hull from the side, and the sensors under it.

mod crossed;
mod editor;
mod hull;
mod keypad;
mod sensors;
mod small_editor;
#[cfg(test)]
mod tests;

use super::paint::{Canvas, Rect, pen};
use super::{Controls, Ending, Gauge, Prompt, Scene, Viewer, hardware};
use crate::device::decimal::brief;
use crate::device::spring::script::{Gait, MAX_LINES, SpringInstruction, normalise};
use crate::device::spring::{Spring, SpringStage};

const MIN_CHEAT_SHEET_WIDTH: f32 = 170.0;
const CHEAT_SHEET: [(&str, &str); 7] = [
    ("AND X Y", "Y = X and Y"),
    ("OR X Y", "Y = X or Y"),
    ("NOT X Y", "Y = not X"),
    ("A to I", "hull 1 to 9 tiles ahead"),
    ("J", "jump 4 tiles"),
    ("T", "scratch"),
    ("+3 ...", "insert as line 3"),
];

impl Scene for Spring {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer) {
        if canvas.is_small() {
            small_editor::draw(canvas, &mut area, viewer, self);
        } else {
            self.draw_editor(canvas, &mut area, viewer);
        }
        hardware::monitor(canvas, area, "Hull survey", |canvas, display| {
            if self.stage == SpringStage::Across && !self.crossed.is_empty() {
                crossed::draw(canvas, display, self);
            } else {
                hull::draw(canvas, display, self, if self.is_busy() { viewer.phase } else { 1.0 });
            }
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn min_size(&self) -> (f32, f32) {
        (540.0, 310.0)
    }

    fn gauges(&self) -> Vec<Gauge> {
        vec![Gauge::answer("Damage", self.damage.as_ref().map(brief))]
    }

    fn panel(&self, canvas: &mut Canvas, area: &mut Rect, _viewer: &mut Viewer) {
        if area.w < MIN_CHEAT_SHEET_WIDTH {
            return;
        }
        let theme = canvas.theme;
        area.cut_top(4.0);
        hardware::caption(canvas, area, "Springscript");
        let (size, gap) = if area.w > 200.0 { (13.0, 6.0) } else { (11.0, 0.0) };
        for (words, meaning) in CHEAT_SHEET {
            let mut beside = *area;
            let column = beside.cut_left(9.0 * canvas.advance(size));
            let rows = canvas.wrap(meaning, beside.w, size).len() as f32;
            if rows * canvas.line_height(size) > area.h {
                return;
            }
            canvas.paragraph(words, &mut { column }, pen(size, theme.cool).bold());
            canvas.paragraph(meaning, &mut beside, pen(size, theme.dim));
            area.cut_top(area.h - beside.h + gap);
        }
    }

    fn controls(&self) -> Controls {
        let is_full = self.cursor() >= MAX_LINES;
        Controls::Type(Prompt {
            label: if is_full { "Full".into() } else { format!("Line {}", self.cursor() + 1) },
            example: match self.chosen {
                Some(_) => "Empty deletes the line",
                None if is_full => "WALK or RUN",
                None => "NOT A J, WALK or RUN",
            },
            prefill: Some(self.script.lines().get(self.cursor()).cloned().unwrap_or_default()),
            steers: true,
            ..Prompt::default()
        })
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑↓", "choose a line")]
    }

    fn hint(&self) -> Option<String> {
        Some(match (self.stage, &self.message) {
            _ if self.chosen.is_some() => return None,
            (SpringStage::Across, _) => "Change the script, or WALK or RUN again.".into(),
            (SpringStage::Refused, Some(message)) => {
                format!("The program refused the script: {message}")
            }
            (SpringStage::Refused, None) => {
                "The program halted with no answer to that script.".into()
            }
            (SpringStage::Fell, _) => {
                "The droid fell. Change the script, then WALK or RUN again.".into()
            }
            _ => "Write lines like NOT A J, then WALK or RUN.".into(),
        })
    }

    fn why_invalid(&self, line: &str) -> Option<String> {
        let line = normalise(line);
        if let Some(gait) = Gait::named(&line) {
            return self.script.compile(gait).err();
        } else if line.is_empty() {
            return None;
        }
        match self.script.clone().edit(&line, self.cursor()) {
            Ok("") => None,
            Ok(written) => SpringInstruction::parse(written, Gait::Run).err().map(Into::into),
            Err(reason) => Some(reason),
        }
    }

    fn ending(&self) -> Option<Ending> {
        let damage = brief(self.damage.as_ref()?);
        Some(Ending::done("Across", format!("The droid found {damage} hull damage.")))
    }
}

impl Spring {
    /// Draws the script, the keypad and the sensors in space cut from `area`.
    fn draw_editor(&self, canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer) {
        let unit = area.cut_left(canvas.snap((area.w * 0.26).clamp(170.0, 250.0)));
        area.cut_left(8.0);
        canvas.clipped(unit, |canvas| editor::draw(canvas, unit, viewer, self));
        let (keys_height, strip_height) = if area.h > 480.0 { (48.0, 104.0) } else { (36.0, 72.0) };
        let keys = area.cut_bottom(keys_height);
        area.cut_bottom(6.0);
        canvas.clipped(keys, |canvas| keypad::draw(canvas, keys, viewer, self.cursor()));
        let strip = area.cut_bottom(strip_height);
        area.cut_bottom(6.0);
        canvas.clipped(strip, |canvas| sensors::draw(canvas, strip, viewer, self));
    }
}
