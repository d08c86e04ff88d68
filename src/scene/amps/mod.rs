//! The amplifiers: five valve sets joined by patch cables, the thruster that they drive, and a
//! chart of every order tried.

mod cabinet;
mod chart;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::curve::Curve;
use super::paint::{Align, Canvas, Colour, MIN_TARGET, Point, Rect, SpriteSheet, pen, point, rect};
use super::viewer::ease;
use super::{Click, Controls, Ending, Gauge, Scene, Viewer, hardware};
use crate::device::Input;
use crate::device::amps::{AMPS, Amps, AmpsStage, FEEDBACK, ORDERS};
use crate::device::decimal::brief;
use crate::device::options::Phases;
use crate::vm::Int;

static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/amps.txt")));

/// The size of the whole picture, in layout units.
const LAYOUT_SIZE: Point = point(272.0, 196.0);
const MAX_STRETCH: f32 = 1.25;

/// Converts layout units to positions on the canvas.
#[derive(Clone, Copy)]
struct AmpsLayout {
    corner: Point,
    /// The size of one layout unit, in points.
    unit: f32,
    /// The factor by which x is stretched to fill a wide area.
    stretch_x: f32,
}

impl AmpsLayout {
    fn at(self, x: f32, y: f32) -> Point {
        self.corner + point(x * self.stretch_x, y) * self.unit
    }

    fn area(self, x: f32, y: f32, w: f32, h: f32) -> Rect {
        let corner = self.at(x, y);
        rect(corner.x, corner.y, w * self.stretch_x * self.unit, h * self.unit)
    }

    /// The layout with its origin moved to the corner of one amplifier.
    fn amp_layout(self, amp: usize) -> Self {
        Self { corner: self.at(16.0 + 43.0 * amp as f32, 8.0), ..self }
    }

    fn cable(self, from: Point, to: Point, sag: f32) -> Curve {
        Curve { from, control: from.toward(to, 0.5) + point(0.0, 2.0 * sag * self.unit), to }
    }

    fn text_size(self) -> f32 {
        (4.2 * self.unit).round().clamp(10.0, 28.0)
    }
}

impl Scene for Amps {
    fn draw(&self, canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer) {
        // The dials are small on an upright phone, which has room for a key under each.
        if canvas.is_small() && area.h > area.w {
            let keys = area.cut_bottom(1.5 * MIN_TARGET).grid(AMPS, 1, 4.0);
            keys.enumerate()
                .for_each(|(amp, key)| cabinet::draw_key(canvas, key, self, amp, viewer));
        }
        canvas.with_fine_print(|canvas| self.draw_rack(canvas, area, viewer));
    }

    fn min_size(&self) -> (f32, f32) {
        (500.0, 300.0)
    }

    fn gauges(&self) -> Vec<Gauge> {
        let best = self.best();
        vec![
            Gauge::maybe("Thrust", self.thrust.as_ref().map(brief)),
            Gauge::maybe("Of the target", self.thrust.as_ref().and_then(|it| self.percentage(it))),
            Gauge::maybe("Best phases", best.map(|(index, _)| format_phases(self.order(index)))),
            Gauge::new("Orders tried", format!("{}/{ORDERS}", self.tried.iter().flatten().count())),
        ]
    }

    fn controls(&self) -> Controls {
        Controls::Steer
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("← →", "choose"), ("↑ ↓", "turn")]
    }

    fn ending(&self) -> Option<Ending> {
        let signal = brief(self.signal()?);
        let is_best = self.best().map(|(_, best)| best) == self.signal();
        Some(match (self.has_reached_target(), self.percentage(self.signal()?)) {
            (true, _) if is_best => Ending::done(
                "Target reached",
                format!("No order beats {signal}. The lever changes the wiring."),
            ),
            (true, _) => Ending::done("Thrust", format!("{signal}. The marked bar is the best.")),
            (false, Some(fraction)) => Ending::of_one_try(
                "Thrust",
                format!("{fraction} of the target. Turn the dials to reach 100%."),
            ),
            (false, None) => Ending::of_one_try(
                "Thrust",
                format!("{signal}. Turn a dial for more, or let the autopilot try every order."),
            ),
        })
    }
}

impl Amps {
    fn draw_rack(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        let unit = (area.w / LAYOUT_SIZE.x).min(area.h / LAYOUT_SIZE.y);
        let stretch_x = (area.w / (LAYOUT_SIZE.x * unit).max(1.0)).min(MAX_STRETCH);
        let whole =
            Rect::around(area.centre(), LAYOUT_SIZE.x * stretch_x * unit, LAYOUT_SIZE.y * unit);
        let (layout, theme) =
            (AmpsLayout { corner: whole.corner(), unit, stretch_x }, canvas.theme);
        hardware::casing(canvas, whole);
        let wall = hardware::draw_display(canvas, layout.area(4.0, 4.0, 264.0, 138.0));
        canvas.gradient(wall, theme.space, theme.panel);
        for amp in 0..AMPS {
            cabinet::draw(canvas, layout.amp_layout(amp), self, amp, viewer);
        }
        canvas.clipped(wall, |canvas| {
            self.draw_cables(canvas, layout, viewer);
            self.draw_thruster(canvas, layout, viewer);
            self.draw_switch(canvas, layout, viewer);
        });
        chart::draw(canvas, layout.area(4.0, 145.0, 264.0, 46.0), self, layout.text_size(), viewer);
    }

    /// The signal as a percentage of the target. The target is the puzzle's answer, so it is
    /// hidden.
    fn percentage(&self, signal: &Int) -> Option<String> {
        let target = self.target()?;
        let most = if signal < target { 99.0 } else { 100.0 };
        let fraction = if signal < target { ratio(signal, target) } else { 1.0 };
        Some(format!("{}%", (100.0 * fraction).floor().min(most)))
    }

    fn draw_cables(&self, canvas: &mut Canvas, layout: AmpsLayout, viewer: &Viewer) {
        let inlet = |amp| cabinet::jacks(layout.amp_layout(amp)).0;
        let outlet = |amp| cabinet::jacks(layout.amp_layout(amp)).1;
        let (source, engine) = (layout.at(10.0, 84.0), layout.at(244.0, 40.0));
        let lead_in = Curve { from: source, control: layout.at(8.0, 122.0), to: inlet(0) };
        let lead_out =
            Curve { from: outlet(AMPS - 1), control: layout.at(230.0, 140.0), to: engine };
        let back = layout.cable(outlet(AMPS - 1), inlet(0), 29.0);
        let onward = |amp: usize| layout.cable(outlet(amp - 1), inlet(amp), 13.0);

        let live = match self.stage {
            AmpsStage::Passing(0) if self.laps == 0 => Some((lead_in, None)),
            AmpsStage::Passing(0) => Some((back, self.outputs[AMPS - 1].as_ref())),
            AmpsStage::Passing(amp) => Some((onward(amp), self.outputs[amp - 1].as_ref())),
            AmpsStage::Done if viewer.phase < 1.0 => Some((lead_out, self.thrust.as_ref())),
            _ => None,
        };
        let theme = canvas.theme;
        let cables = (1..AMPS).map(onward).chain([lead_in, lead_out]);
        for cable in self.feedback.then_some(back).into_iter().chain(cables) {
            cable.draw(canvas, 24, 2.4 * layout.unit, theme.display);
            cable.draw(canvas, 24, 1.3 * layout.unit, theme.cool.toward(theme.casing, 0.5));
        }
        canvas.figure(&SPRITES["jack"], source, 7.0 * layout.unit, 0.0, Colour::WHITE);
        canvas.heading("0", layout.area(5.0, 71.0, 10.0, 7.0), theme.cool, Align::Centre);

        let Some((cable, signal)) = live else { return };
        cable.draw(canvas, 24, 1.3 * layout.unit, theme.warm);
        let at = cable.at(ease(viewer.phase));
        canvas.glow(at, 14.0 * layout.unit, theme.warm.faded(0.8));
        canvas.figure(&SPRITES["spark"], at, 7.0 * layout.unit, 0.0, Colour::WHITE);
        let below = at + point(0.0, 5.0 * layout.unit + 8.0);
        hardware::tag(canvas, below, &signal.map_or("0".into(), brief));
    }

    fn draw_thruster(&self, canvas: &mut Canvas, layout: AmpsLayout, viewer: &Viewer) {
        let engine = &SPRITES["engine"];
        let texel =
            canvas.cell_size(layout.area(0.0, 0.0, 32.0, 48.0), engine.width(), engine.height());
        let body =
            Rect::around(layout.at(249.0, 46.0), engine.width() * texel, engine.height() * texel);
        canvas.fill(
            rect(
                body.centre().x - 2.0 * texel,
                layout.corner.y,
                4.0 * texel,
                body.y - layout.corner.y + texel,
            ),
            canvas.theme.edge,
        );
        if let Some(thrust) = &self.thrust {
            let strongest = self.target().or(self.best().map(|(_, best)| best)).unwrap_or(thrust);
            let flame = &SPRITES[if ((viewer.phase * 4.0) as u8).is_multiple_of(2) {
                "flame-0"
            } else {
                "flame-1"
            }];
            let (width, reach) = (flame.width() * texel, layout.at(0.0, 134.0).y - body.bottom());
            let length = reach * (0.2 + 0.8 * ratio(thrust, strongest));
            let area = rect(body.centre().x - width / 2.0, body.bottom(), width, length);
            canvas.glow(area.centre(), length.max(width), canvas.theme.warm.faded(0.5));
            canvas.stretch(flame, area, Colour::WHITE);
        }
        canvas.stretch(engine, body, Colour::WHITE);
    }

    fn draw_switch(&self, canvas: &mut Canvas, layout: AmpsLayout, viewer: &mut Viewer) {
        let (theme, mut area) = (canvas.theme, layout.area(8.0, 129.0, 56.0, 10.0));
        let hovered = viewer.hotspot(canvas, area, Click::Input(Input::Flip(FEEDBACK.into())));
        let mut slot = area.cut_left(15.0 * layout.unit).pad(0.0, layout.unit);
        canvas.framed(slot, theme.display, if hovered { theme.text } else { theme.edge });
        let (lever, colour, label) = match self.feedback {
            true => (slot.cut_right(slot.w / 2.0), theme.warm, format!(" LOOP ×{}", self.laps)),
            false => (slot.cut_left(slot.w / 2.0), theme.dim, " CHAIN".to_owned()),
        };
        canvas.plate(lever.inset(2.0), 1.0, colour);
        canvas.text(&label, area, pen(layout.text_size(), colour).bold());
    }
}

fn format_phases(phases: Phases) -> String {
    phases.map(|phase| phase.to_string()).concat()
}

/// `signal / whole`, clamped to 0..=1. Values past 64 bits are shifted down first.
fn ratio(signal: &Int, whole: &Int) -> f32 {
    let leading = || {
        let (signal, whole) = (signal.to_big(), whole.to_big());
        let excess = signal.bits().max(whole.bits()).saturating_sub(62);
        [signal, whole].map(|big| i64::try_from(big >> excess).unwrap_or(0)).into()
    };
    let (signal, whole) = signal.to_i64().zip(whole.to_i64()).unwrap_or_else(leading);
    (signal as f32 / whole.max(1) as f32).clamp(0.0, 1.0)
}
