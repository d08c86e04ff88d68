//! Draws one amplifier: a valve, a display of its last output, a phase dial and two jacks.

use std::f32::consts::{FRAC_PI_2, TAU};

use super::{AmpsLayout, SPRITES};
use crate::device::Input;
use crate::device::amps::{AMPS, Amps, AmpsStage, NAMES};
use crate::device::decimal::brief;
use crate::device::grid::Cell;
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, pen};
use crate::scene::viewer::ease;
use crate::scene::{Click, Viewer, hardware};

const NOTCH_ANGLE: f32 = TAU / 7.0;

/// The positions of the input jack and the output jack.
pub(super) fn jacks(amp_layout: AmpsLayout) -> (Point, Point) {
    (amp_layout.at(9.0, 92.0), amp_layout.at(31.0, 92.0))
}

pub(super) fn draw(
    canvas: &mut Canvas,
    amp_layout: AmpsLayout,
    amps: &Amps,
    amp: usize,
    viewer: &mut Viewer,
) {
    let (theme, body) = (canvas.theme, amp_layout.area(0.0, 0.0, 40.0, 100.0));
    let is_chosen = amp == amps.chosen;
    canvas.plate(body, 3.0, if is_chosen { theme.warm } else { theme.edge });
    canvas.plate(body.inset(2.0), 2.0, theme.casing);
    let (name, colour) = match is_chosen {
        true => (format!("<{}>", NAMES[amp]), theme.warm),
        false => (NAMES[amp].to_string(), theme.text),
    };
    canvas.heading(&name, amp_layout.area(2.0, 3.0, 36.0, 8.0), colour, Align::Centre);
    draw_valve(canvas, amp_layout, heat(amps, amp, viewer.phase));

    let display = hardware::draw_display(canvas, amp_layout.area(2.0, 46.0, 36.0, 11.0));
    let written = amps.outputs[amp].as_ref().map_or("-".into(), brief);
    canvas.text(&written, display, pen(amp_layout.text_size(), theme.cool).bold().centred());

    draw_dial(canvas, amp_layout, amps, amp, viewer);
    for jack in <[Point; 2]>::from(jacks(amp_layout)) {
        canvas.figure(&SPRITES["jack"], jack, 7.0 * amp_layout.unit, 0.0, Colour::WHITE);
    }
}

/// Draws a key that shows an amplifier's phase, and turns its dial on by one.
pub(super) fn draw_key(
    canvas: &mut Canvas,
    area: Rect,
    amps: &Amps,
    amp: usize,
    viewer: &mut Viewer,
) {
    let (theme, phase) = (canvas.theme, amps.phases[amp]);
    let turn = Input::Point(Cell::new(amp as i64, ((phase + 1) % AMPS as u8).into()));
    let ink = if amp == amps.chosen { theme.warm } else { theme.text };
    hardware::key(
        canvas,
        area,
        viewer,
        &format!("{}: {phase}", NAMES[amp]),
        Some(Click::Input(turn)),
        ink,
    );
}

/// How brightly a valve glows, from 0 to 1. It peaks as the signal arrives.
fn heat(amps: &Amps, amp: usize, phase: f32) -> f32 {
    let resting = if amps.outputs[amp].is_some() { 0.45 } else { 0.0 };
    let flare = match amps.stage {
        AmpsStage::Passing(next) if next == amp => ease(2.0 * phase - 1.0),
        AmpsStage::Passing(next) if next == (amp + 1) % AMPS && resting > 0.0 => 1.0 - ease(phase),
        _ => 0.0,
    };
    resting + (1.0 - resting) * flare
}

fn draw_valve(canvas: &mut Canvas, amp_layout: AmpsLayout, heat: f32) {
    let window = hardware::draw_display(canvas, amp_layout.area(5.0, 13.0, 30.0, 31.0));
    let (cold, warm) = (&SPRITES["tube-cold"], canvas.theme.warm);
    let width = canvas.cell_size(window.inset(-1.0), cold.width(), cold.height()) * cold.width();
    canvas.clipped(window, |canvas| {
        canvas.glow(window.centre(), window.w * 0.8, warm.faded(heat));
        canvas.figure(cold, window.centre(), width, 0.0, Colour::WHITE);
        canvas.figure(
            &SPRITES["tube-hot"],
            window.centre(),
            width,
            0.0,
            Colour::WHITE.faded(1.6 * heat),
        );
    });
}

fn draw_dial(
    canvas: &mut Canvas,
    amp_layout: AmpsLayout,
    amps: &Amps,
    amp: usize,
    viewer: &mut Viewer,
) {
    let (theme, centre, phase) = (canvas.theme, amp_layout.at(20.0, 77.0), amps.phases[amp]);
    let heading = |notch: f32| Point::heading((notch - 2.0) * NOTCH_ANGLE - FRAC_PI_2);
    let notch_of = |phase: u8| phase % AMPS as u8;
    let set_to = |notch: u8| Click::Input(Input::Point(Cell::new(amp as i64, notch.into())));

    let knob = Rect::around(centre, 15.0 * amp_layout.unit, 15.0 * amp_layout.unit);
    viewer.hotspot(canvas, knob, set_to(notch_of(phase + 1)));
    canvas.figure(&SPRITES["knob"], centre, knob.w, 0.0, Colour::WHITE);
    let is_turning = amps.stage == AmpsStage::Passing(0) && amps.laps == 0;
    let [from, to] = [amps.last_phases[amp], phase].map(|phase| f32::from(notch_of(phase)));
    let pointing = heading(if is_turning { from + (to - from) * ease(viewer.phase) } else { to });
    canvas.line(
        centre,
        centre + pointing * (7.0 * amp_layout.unit),
        1.5 * amp_layout.unit,
        theme.warm,
    );

    for notch in 0..AMPS as u8 {
        let middle = centre + heading(notch.into()) * (13.0 * amp_layout.unit);
        let area = Rect::around(middle, 8.0 * amp_layout.unit, 8.0 * amp_layout.unit);
        let hovered = viewer.hotspot(canvas, area, set_to(notch));
        let (number, colour) = if notch == notch_of(phase) {
            canvas.plate(area, 2.0, theme.warm);
            (phase, theme.display)
        } else {
            (amps.lowest_phase() + notch, if hovered { theme.text } else { theme.dim })
        };
        canvas.text(
            &number.to_string(),
            area,
            pen(amp_layout.text_size() + 1.0, colour).bold().centred(),
        );
    }
}
