//! The parts that peripherals are built from: casings, screens, lamps and gauges.

use std::sync::{Arc, LazyLock};

use super::paint::{Align, Canvas, Colour, Point, Rect, Sprite, SpriteSheet, pen, point};
use super::{Click, Gauge, Toggle, Viewer};

pub(crate) static LOGO: LazyLock<Arc<Sprite>> = LazyLock::new(|| {
    SpriteSheet::parse(include_str!("../../assets/sprites/logo.txt"))["logo"].clone()
});

const BEZEL: f32 = 10.0;
const NAMEPLATE: f32 = 22.0;
const SCANLINE_PITCH: f32 = 3.0;

/// Draws a metal plate with a bolt in each corner.
pub(crate) fn casing(canvas: &mut Canvas, area: Rect) {
    hollow_casing(canvas, area, area.h);
}

fn hollow_casing(canvas: &mut Canvas, area: Rect, thickness: f32) {
    let theme = canvas.theme;
    canvas.rim(area, 4.0, 8.0, theme.edge);
    canvas.rim(area.inset(2.0), 3.0, thickness, theme.casing);
    let bolts = area.inset(7.0);
    for x in [bolts.x, bolts.right()] {
        for y in [bolts.y, bolts.bottom()] {
            canvas.fill(Rect::around(point(x, y), 2.0, 2.0), theme.dim);
        }
    }
}

/// Draws a dark screen with a rim, and returns the area inside the rim.
pub(crate) fn draw_display(canvas: &mut Canvas, area: Rect) -> Rect {
    canvas.rim(area, 2.0, 4.0, canvas.theme.edge);
    canvas.fill(area.inset(2.0), canvas.theme.display);
    area.inset(2.0)
}

/// Draws a screen in a casing, and calls `draw` clipped to it. A named monitor gets a nameplate if
/// it is tall enough. A small screen has no room for the casing, and the text in its picture is fine
/// print.
pub(crate) fn monitor(
    canvas: &mut Canvas,
    area: Rect,
    name: &str,
    draw: impl FnOnce(&mut Canvas, Rect),
) {
    if canvas.is_small() {
        let display = draw_display(canvas, area);
        return canvas.clipped(display, |canvas| canvas.with_fine_print(|it| draw(it, display)));
    }
    hollow_casing(canvas, area, BEZEL + NAMEPLATE);
    let mut inside = area.inset(BEZEL);
    if area.h > 10.0 * NAMEPLATE && !name.is_empty() {
        let mut plate = inside.cut_bottom(NAMEPLATE - 6.0).shifted(0.0, 4.0).pad(10.0, 0.0);
        lamp(canvas, plate.cut_left(8.0).centre(), canvas.theme.good, true);
        let mut vents = plate.cut_right(48.0).pad(0.0, 4.0);
        for _ in 0..8 {
            canvas.fill(vents.cut_left(6.0).pad(2.0, 0.0), canvas.theme.display);
        }
        canvas.text(&name.to_uppercase(), plate.pad(8.0, 0.0), pen(11.0, canvas.theme.dim).bold());
    }
    let display = draw_display(canvas, inside);
    canvas.clipped(display, |canvas| draw(canvas, display));
}

/// Lays the CRT effect over a finished screen, unless it is turned off.
pub(crate) fn scanlines(canvas: &mut Canvas, mut display: Rect, viewer: &Viewer) {
    if !viewer.is_on(Toggle::CRT) {
        return;
    }
    let (shade, clear) = (Colour::BLACK.faded(0.3), Colour::BLACK.faded(0.0));
    canvas.gradient({ display }.cut_top(24.0), shade, clear);
    canvas.gradient({ display }.cut_bottom(24.0), clear, shade);
    let (pitch, line) = (canvas.pitch(SCANLINE_PITCH), canvas.snap(1.0));
    while display.h >= pitch {
        canvas.fill(display.cut_top(pitch).cut_top(line), Colour::BLACK.faded(0.13));
    }
}

pub(crate) fn lamp(canvas: &mut Canvas, centre: Point, colour: Colour, lit: bool) {
    if lit {
        canvas.glow(centre, 12.0, colour.faded(0.6));
    }
    canvas.plate(
        Rect::around(centre, 6.0, 6.0),
        1.0,
        if lit { colour } else { canvas.theme.display },
    );
}

/// Draws a button, which is dark if it has no `click`.
pub(crate) fn key(
    canvas: &mut Canvas,
    area: Rect,
    viewer: &mut Viewer,
    label: &str,
    click: Option<Click>,
    ink: Colour,
) {
    let theme = canvas.theme;
    let ink = if click.is_some() { ink } else { theme.edge };
    let hovered = click.is_some_and(|click| viewer.key(canvas, area, label, click));
    canvas.framed(
        area,
        if hovered { theme.edge } else { theme.panel },
        theme.edge.toward(ink, 0.4),
    );
    canvas.text(label, area, pen(13.0, ink).centred());
}

/// Draws a short label on a dark plate, moved if necessary to stay on the canvas.
pub(crate) fn tag(canvas: &mut Canvas, centre: Point, text: &str) {
    let (theme, bounds) = (canvas.theme, canvas.area());
    let size = if canvas.is_small() { 14.0 } else { 11.0 };
    let mut area = Rect::around(centre, canvas.text_width(text, size) + 10.0, size + 6.0);
    area.x = area.x.min(bounds.right() - area.w).max(bounds.x);
    area.y = area.y.min(bounds.bottom() - area.h).max(bounds.y);
    canvas.framed(area, theme.display, theme.edge);
    canvas.text(text, area, pen(size, theme.text).centred());
}

/// Draws a side panel's heading, and removes its row from the top of `area`.
pub(crate) fn caption(canvas: &mut Canvas, area: &mut Rect, text: &str) {
    if area.h >= 18.0 {
        canvas.text(&text.to_uppercase(), area.cut_top(18.0), pen(11.0, canvas.theme.dim).bold());
    }
}

/// Draws readouts at the top of `area`, and removes their rows from it. The first is highlighted.
pub(crate) fn gauges(canvas: &mut Canvas, area: &mut Rect, gauges: &[Gauge]) {
    let theme = canvas.theme;
    let height = if area.h > 480.0 { 44.0 } else { 30.0 };
    for (index, gauge) in gauges.iter().enumerate() {
        if area.h < 18.0 + height {
            return;
        }
        caption(canvas, area, gauge.label);
        let window = area.cut_top(height);
        canvas.framed(window, theme.display, theme.casing);
        let colour = match gauge.value {
            None => theme.edge,
            Some(_) if index == 0 => theme.warm,
            Some(_) => theme.cool,
        };
        let digits = window.pad(8.0, if height > 40.0 { 10.0 } else { 7.0 });
        canvas.heading(gauge.value.as_deref().unwrap_or("--"), digits, colour, Align::Right);
        area.cut_top(height / 6.0);
    }
}

/// Hashes `seed` to a pseudo-random number from 0 to 1.
pub(crate) fn scatter(seed: u64) -> f32 {
    let mixed = (seed ^ 0x9e37_79b9).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed ^ mixed >> 31).wrapping_mul(0x94d0_49bb_1331_11eb) >> 40) as f32 / (1 << 24) as f32
}

pub(crate) fn stars(canvas: &mut Canvas, area: Rect) {
    for star in 0..(area.w * area.h / 6000.0).min(400.0) as u64 {
        let [across, down, light] = [0, 1, 2].map(|part| scatter(3 * star + part));
        let (at, size) =
            (area.corner() + point(across * area.w, down * area.h), 1.0 + (light * 1.2).floor());
        canvas.fill(Rect::around(at, size, size), canvas.theme.dim.faded(0.15 + 0.4 * light));
    }
}
