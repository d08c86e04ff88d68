//! Day 2: two dials, the result beside the target, and a chart of every pair.

use crate::device::Input;
use crate::device::decimal::brief;
use crate::device::grid::Cell;
use crate::device::numbers::dials::{Dials, FIRST_PART, NOTCHES, PAIRS, TARGET, TOO_HIGH, TOO_LOW};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, pen, point, rect};
use crate::scene::{Click, Viewer, hardware};
use crate::vm::Int;

pub(super) const MIN_SIZE: (f32, f32) = (480.0, 270.0);
const MAX_SIZE: (f32, f32) = (1000.0, 560.0);
const GAP: f32 = 14.0;
const MIN_CHART_SIDE: f32 = 100.0;
/// For a small screen.
const SMALL_GAP: f32 = 8.0;
const SMALL_DIALS_WIDTH: f32 = 280.0;
const SMALL_DIALS_HEIGHT: f32 = 160.0;
const SMALL_READOUT_HEIGHT: f32 = 54.0;

pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, dials: &Dials) {
    let desk = Rect::around(area.centre(), area.w.min(MAX_SIZE.0), area.h.min(MAX_SIZE.1));
    hardware::casing(canvas, desk);
    let (gap, is_tall) = (if canvas.is_small() { SMALL_GAP } else { GAP }, desk.h > desk.w);
    let mut inside = desk.inset(gap);
    let min_dials_width = if canvas.is_small() { SMALL_DIALS_WIDTH } else { 0.0 };
    let chart = match is_tall {
        true => inside.cut_bottom(inside.h - SMALL_DIALS_HEIGHT - SMALL_READOUT_HEIGHT - gap),
        false => inside.cut_right(inside.h.min(0.55 * inside.w).min(inside.w - min_dials_width)),
    };
    if chart.w.min(chart.h) >= MIN_CHART_SIDE {
        canvas.with_fine_print(|canvas| draw_chart(canvas, chart, viewer, dials));
    }
    if is_tall {
        inside.cut_bottom(gap)
    } else {
        inside.cut_right(gap)
    };

    let (theme, row) = (canvas.theme, (inside.h / 4.4).floor());
    let (result_area, target_area) = if canvas.is_small() {
        let mut both = inside.cut_bottom(SMALL_READOUT_HEIGHT);
        (both.cut_left(0.6 * both.w).pad(1.0, 0.0), both)
    } else {
        let target = inside.cut_bottom(row);
        (inside.cut_bottom(row), target)
    };
    let (verdict, colour) = match dials.result.as_ref().map(|result| result.cmp(&Int::from(TARGET)))
    {
        None => ("", theme.dim),
        Some(std::cmp::Ordering::Less) => (": too low", theme.cool),
        Some(std::cmp::Ordering::Equal) => (": a match", theme.good),
        Some(std::cmp::Ordering::Greater) => (": too high", theme.warm),
    };
    draw_readout(canvas, target_area, "Target", &TARGET.to_string(), theme.good);
    let result = dials.result.as_ref().map_or("--".into(), brief);
    draw_readout(canvas, result_area, &format!("Cell 0{verdict}"), &result, colour);
    let noun = inside.cut_left((inside.w - GAP) / 2.0);
    inside.cut_left(GAP);
    let Cell { x, y } = dials.pair;
    draw_dial(canvas, noun, viewer, ("Noun", x), |noun| Cell::new(noun, y));
    draw_dial(canvas, inside, viewer, ("Verb", y), |verb| Cell::new(x, verb));
}

fn draw_readout(canvas: &mut Canvas, mut area: Rect, label: &str, value: &str, colour: Colour) {
    area.cut_top(4.0);
    hardware::caption(canvas, &mut area, label);
    let display = hardware::draw_display(canvas, area);
    canvas.heading(value, display.pad(8.0, display.h / 5.0), colour, Align::Right);
}

/// Draws a wheel for the tens and one for the units, each with an arrow above and below.
fn draw_dial(
    canvas: &mut Canvas,
    mut area: Rect,
    viewer: &mut Viewer,
    (label, notch): (&str, i64),
    pair_with: impl Fn(i64) -> Cell,
) {
    hardware::caption(canvas, &mut area, label);
    let (width, arrow) = (area.w / 2.0, (area.h / 4.0).floor().max(canvas.target_size(0.0) + 4.0));
    for place_value in [10, 1] {
        let mut wheel = area.cut_left(width).pad(1.0, 0.0);
        for (place, sign, by) in
            [(wheel.cut_top(arrow), "▲", place_value), (wheel.cut_bottom(arrow), "▼", -place_value)]
        {
            let turn =
                Some(Click::Input(Input::Point(pair_with((notch + by).rem_euclid(NOTCHES)))));
            hardware::key(canvas, place.pad(0.0, 2.0), viewer, sign, turn, canvas.theme.text);
        }
        let (display, digit) =
            (hardware::draw_display(canvas, wheel), (notch / place_value % 10).to_string());
        canvas.heading(&digit, display.inset(display.h / 6.0), canvas.theme.text, Align::Centre);
    }
}

fn draw_chart(canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer, dials: &Dials) {
    let theme = canvas.theme;
    hardware::caption(canvas, &mut area, "Nouns across, verbs down");
    let field = hardware::draw_display(canvas, area).inset(4.0);
    let pitch = point(field.w, field.h) * (1.0 / NOTCHES as f32);
    let place = |Cell { x, y }: Cell, length: usize| {
        let (left, top) = (field.x + x as f32 * pitch.x, field.y + y as f32 * pitch.y);
        rect(left, top, pitch.x, length as f32 * pitch.y)
    };
    let colour_of = |highlight| match highlight {
        TOO_LOW => theme.display.toward(theme.cool, 0.55),
        _ => theme.display.toward(theme.warm, 0.7),
    };
    for noun in dials.misses.bounds().into_iter().flat_map(|bounds| bounds.min.x..=bounds.max.x) {
        let highlights: Vec<u8> =
            (0..NOTCHES).map(|verb| dials.misses.get(Cell::new(noun, verb))).collect();
        let mut verb = 0;
        for run in highlights.chunk_by(|one, next| one == next) {
            if matches!(run[0], TOO_LOW | TOO_HIGH) {
                canvas.fill(place(Cell::new(noun, verb), run.len()), colour_of(run[0]));
            }
            verb += run.len() as i64;
        }
    }
    let centre = |pair| place(pair, 1).centre();
    let now = centre(dials.pair);
    canvas.fill(rect(now.x - 0.5, field.y, 1.0, field.h), theme.text.faded(0.5));
    canvas.fill(rect(field.x, now.y - 0.5, field.w, 1.0), theme.text.faded(0.5));
    canvas.outline(Rect::around(centre(FIRST_PART), 9.0, 9.0), 1.0, theme.text);
    if let Some(hit) = dials.hit {
        hardware::lamp(canvas, centre(hit), theme.good, true);
    }

    let pair_at = |at: Point| point((at.x - field.x) / pitch.x, (at.y - field.y) / pitch.y).cell();
    let hovered = viewer.pointer.filter(|&at| field.contains(at)).map(pair_at);
    if let Some(pair) = hovered.filter(|&pair| PAIRS.contains(pair)) {
        viewer.hotspot(canvas, field, Click::Input(Input::Point(pair)));
        hardware::tag(canvas, centre(pair) - point(0.0, 18.0), &format!("{} {}", pair.x, pair.y));
    } else if dials.tried() <= 2 {
        let prompt = format!("{} to try a pair", viewer.click_or_tap());
        canvas.text(&prompt, field, pen(12.0, theme.dim).centred());
    }
}
