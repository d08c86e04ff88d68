//! The camera: a monitor with the feed, and beside it the robot's routine.

mod feed;
mod form;
mod pointing;
mod route;
mod scaffold;
mod small_form;
#[cfg(test)]
mod tests;

use super::paint::{Canvas, Rect};
use super::viewport::span;
use super::{Controls, Ending, Gauge, Prompt, Scene, Toggle, Viewer, hardware};
use crate::device::camera::Camera;
use crate::device::camera::routine_form::LABELS;
use crate::device::camera::routine_line::RoutineLine;
use crate::device::decimal::brief;

const RAW: Toggle = Toggle { id: "raw-ascii", label: "Raw ASCII", key: Some('v'), default: false };

impl Scene for Camera {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer) {
        let has_form =
            self.takes_a_routine() || self.scaffold.is_some() && self.frames == 1 && !self.over;
        if has_form && canvas.is_small() {
            small_form::draw(canvas, &mut area, viewer, self);
        } else if has_form {
            let unit = area.cut_right(canvas.snap((area.w * 0.27).clamp(184.0, 250.0)));
            area.cut_right(8.0);
            canvas.clipped(unit, |canvas| form::draw(canvas, unit, viewer, self));
        }
        hardware::monitor(canvas, area, "Exterior camera", |canvas, display| {
            if self.frames > 0 {
                let lens =
                    viewer.lens(canvas, display, span(self.frame.bounds()).inset(-1.0), 42.0);
                match self.robot {
                    _ if viewer.is_on(RAW) => feed::characters(canvas, &lens, &self.frame),
                    Some(robot) => scaffold::draw(canvas, display, &lens, viewer, self, robot),
                    None => feed::cells(canvas, &lens, self, viewer.phase),
                }
            }
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn min_size(&self) -> (f32, f32) {
        (500.0, 310.0)
    }

    fn gauges(&self) -> Vec<Gauge> {
        let dust = Gauge::answer("Dust", self.dust.as_ref().map(brief));
        let Some(scaffold) = &self.scaffold else {
            return Vec::from_iter(self.dust.is_some().then_some(dust));
        };
        vec![
            Gauge::new("Swept", format!("{}/{}", self.swept(), scaffold.pieces)),
            Gauge::answer("Alignment", self.alignment.filter(|_| self.over)),
            dust,
        ]
    }

    fn panel(&self, canvas: &mut Canvas, area: &mut Rect, viewer: &mut Viewer) {
        if canvas.is_small() {
            form::draw_route(canvas, area, viewer, self);
        }
    }

    fn controls(&self) -> Controls {
        let Some(question) = self.question() else {
            let ask = |label: &String| Prompt {
                label: label.clone(),
                example: "Type a line",
                ..Prompt::default()
            };
            return self.prompt.as_ref().map(ask).map_or(Controls::Watch, Controls::Type);
        };
        Controls::Type(Prompt {
            label: LABELS[self.form.cursor].into(),
            example: match question {
                RoutineLine::Main => "A,B,A,C",
                RoutineLine::Function => "L,8,R,12",
                RoutineLine::Feed => "y or n",
            },
            prefill: Some(self.form.lines[self.form.cursor].clone()),
            steers: true,
            ..Prompt::default()
        })
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        if self.question().is_some() {
            &[("↑↓", "choose a line"), ("Click", "add a stretch")]
        } else {
            &[("Wheel", "zoom")]
        }
    }

    fn hint(&self) -> Option<String> {
        let hint = match self.question()? {
            RoutineLine::Main => "List the functions to call, such as A,B,A,C",
            RoutineLine::Function => "Choose stretches, or type L,8,R,12. Then call it in Main",
            RoutineLine::Feed => "Go, or y, shows the robot go. Go fast, or n, skips that",
        };
        Some(hint.into())
    }

    fn why_invalid(&self, line: &str) -> Option<String> {
        self.question()
            .filter(|_| !line.trim().is_empty())
            .and_then(|_| self.form.validate(line).err())
    }

    fn ending(&self) -> Option<Ending> {
        let lost = |title, detail: String| Ending {
            lost: true,
            ..Ending::done(title, format!("{detail} Your routine is kept."))
        };
        let missed = self
            .scaffold
            .as_ref()
            .map_or(0, |scaffold| scaffold.pieces.saturating_sub(self.swept()));
        Some(match (&self.dust, &self.message) {
            _ if self.has_fallen() => {
                lost("Lost in space", "The robot drove off the scaffold.".into())
            }
            (None, Some(message)) if self.takes_a_routine() => lost("Stopped", message.clone()),
            _ if self.takes_a_routine() && missed > 0 => {
                lost("Still dusty", format!("The robot missed {missed} of the pieces."))
            }
            (Some(dust), _) => {
                Ending::done("All swept", format!("The robot collected {} dust.", brief(dust)))
            }
            (None, Some(message)) => Ending::done("End of the feed", message),
            (None, None) => {
                Ending::done("End of the feed", "The program has sent its last picture.")
            }
        })
    }

    fn toggles(&self) -> &'static [Toggle] {
        &[RAW]
    }
}
