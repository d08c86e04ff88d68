//! Draws the grid lines, the traced part of the beam, and each probed cell.

use std::f32::consts::FRAC_PI_2;
use std::sync::LazyLock;

use crate::device::beam::edges::{Edges, LitSpan};
use crate::device::beam::{Beam, FIELD, LIT, SURVEY, TICKS_PER_CELL};
use crate::device::grid::Cell;
use crate::scene::grid_bitmap;
use crate::scene::paint::{Canvas, Colour, Point, Rect, SpriteSheet, pen, point, rect};
use crate::scene::viewport::Lens;

pub(super) static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../../assets/sprites/beam.txt")));

/// A cell smaller than this many points is drawn without a sprite.
const SMALLEST_SPRITE: f32 = 4.0;
const MAX_SPRITES: usize = 6000;
/// The least distance between two grid lines, in points.
const MIN_GRID_SPACING: f32 = 40.0;
/// Past the last traced row, the beam fades out over this fraction of its length.
const FADE: f32 = 0.08;
const SWEEP_SEGMENTS: usize = 24;

pub(super) fn draw(canvas: &mut Canvas, lens: &Lens, beam: &Beam, phase: f32) {
    draw_grid(canvas, lens);
    canvas.outline(lens.cover(SURVEY).inset(-1.0), 1.0, canvas.theme.edge);
    let known =
        [&beam.edges, &beam.placement.chart].into_iter().max_by_key(|edges| edges.rows.len());
    if let Some(edges) = known {
        draw_rows(canvas, lens, edges);
    }
    draw_probes(canvas, lens, beam);
    if let Some(radius) = beam.survey_radius() {
        let radius = radius + phase / TICKS_PER_CELL as f32;
        canvas.clipped(lens.cover(SURVEY), |canvas| draw_sweep(canvas, lens, radius));
    }
}

fn draw_grid(canvas: &mut Canvas, lens: &Lens) {
    let Some(visible) = lens.visible().overlap(FIELD) else { return };
    let (theme, grid_area) = (canvas.theme, lens.cover(visible).overlap(canvas.area()));
    let mut steps = [10, 50, 100, 500, 1000].into_iter();
    let step = steps.find(|&step| step as f32 * lens.cell >= MIN_GRID_SPACING).unwrap_or(5000);
    let grid_lines =
        |first: i64, last: i64| (first / step..=last / step).map(move |line| line * step);
    let (colour, pen) = (theme.edge.faded(0.4), pen(10.0, theme.dim));
    // Axis labels go outside the field while its border is in view, and otherwise along the
    // screen's edge.
    let margin =
        point((grid_area.x - 30.0).max(canvas.area().x), (grid_area.y - 16.0).max(canvas.area().y));
    for x in grid_lines(visible.min.x, visible.max.x).filter(|&x| x > 0) {
        let at = lens.square(Cell::new(x, 0)).x;
        canvas.fill(rect(at, grid_area.y, 1.0, grid_area.h), colour);
        if (grid_area.x + 16.0..grid_area.right() - 16.0).contains(&at) {
            canvas.text(&x.to_string(), rect(at - 20.0, margin.y, 40.0, 16.0), pen.centred());
        }
    }
    for y in grid_lines(visible.min.y, visible.max.y).filter(|&y| y > 0) {
        let at = lens.square(Cell::new(0, y)).y;
        canvas.fill(rect(grid_area.x, at, grid_area.w, 1.0), colour);
        if (margin.y + 24.0..grid_area.bottom() - 8.0).contains(&at) {
            canvas.text(&y.to_string(), rect(margin.x, at - 8.0, 26.0, 16.0), pen.right());
        }
    }
}

/// Fills the beam between its traced edges. Rows thinner than a point are merged into one strip.
pub(super) fn draw_rows(canvas: &mut Canvas, lens: &Lens, edges: &Edges) {
    let (visible, cool) = (lens.visible(), canvas.theme.cool);
    let stride = (1.0 / lens.cell).ceil().clamp(1.0, 1e6) as i64;
    let known = edges.rows.len() as i64 - 1;
    let fading = (known as f32 * FADE) as i64;
    let rows = visible.min.y.max(0) / stride * stride..=visible.max.y.min(known + fading);
    for y in rows.step_by(stride as usize) {
        let Some(LitSpan { left, right }) = edges.rows[y.min(known) as usize] else { continue };
        let (outward, strength) = match y - known {
            ..=0 => (1.0, 1.0),
            past => (y as f32 / known as f32, 1.0 - past as f32 / fading as f32),
        };
        let corner = lens.place(point(left as f32 * outward, y as f32));
        let width = (right - left + 1) as f32 * outward * lens.cell;
        let strip = rect(corner.x, corner.y, width, stride as f32 * lens.cell);
        let (cool, ripple) = (cool.faded(strength), ((y as f32).sqrt() * 8.0).sin());
        canvas.fill(strip, cool.faded(0.24 + 0.05 * ripple));
        for core in [0.15, 0.32] {
            canvas.fill(strip.pad(strip.w * core, 0.0), cool.faded(0.08));
        }
        for edge in [strip.x, strip.right() - 1.0].into_iter().filter(|_| y <= known) {
            canvas.fill(rect(edge, strip.y, 1.0, strip.h), cool);
        }
    }
}

fn draw_probes(canvas: &mut Canvas, lens: &Lens, beam: &Beam) {
    let (theme, probes) = (canvas.theme, || beam.scan.cells_in(lens.visible()));
    if lens.cell < SMALLEST_SPRITE || probes().nth(MAX_SPRITES).is_some() {
        let colours = [theme.display.faded(0.0), theme.edge.faded(0.45), theme.cool];
        return grid_bitmap::draw(canvas, lens, &beam.scan, &colours);
    }
    let (pull, speck) = (&SPRITES["pull"], (lens.cell / 4.0).round());
    for (cell, known) in probes() {
        let centre = lens.square(cell).centre();
        match known {
            LIT => canvas.glow(centre, 3.5 * lens.cell, theme.cool.faded(0.2)),
            _ if SURVEY.contains(cell) => {
                canvas.fill(Rect::around(centre, speck, speck), theme.edge)
            }
            // A probe outside the survey is drawn larger, to tell it from the background stars.
            _ => canvas.fill(Rect::around(centre, speck + 1.0, speck + 1.0), theme.dim),
        }
    }
    for (cell, _) in probes().filter(|&(_, known)| known == LIT) {
        canvas.tile(pull, lens.square(cell), Colour::WHITE);
    }
}

/// Draws the radar sweep: a quarter circle at the survey's radius, with a fading trail.
fn draw_sweep(canvas: &mut Canvas, lens: &Lens, radius: f32) {
    for (behind, strength) in [(0.0, 1.0), (0.7, 0.4), (1.5, 0.2), (2.4, 0.1)] {
        let on_rim = |segment: usize| {
            let heading = Point::heading(FRAC_PI_2 * segment as f32 / SWEEP_SEGMENTS as f32);
            lens.place(heading * (radius + 1.0 - behind).max(0.0))
        };
        for segment in 0..SWEEP_SEGMENTS {
            canvas.line(
                on_rim(segment),
                on_rim(segment + 1),
                2.0,
                canvas.theme.warm.faded(strength),
            );
        }
    }
}

/// Draws a bracket at each corner of `area`.
pub(super) fn brackets(canvas: &mut Canvas, area: Rect, colour: Colour) {
    let arm = (area.w / 4.0).clamp(3.0, 16.0);
    for (x, inward_x) in [(area.x, arm), (area.right(), -arm)] {
        for (y, inward_y) in [(area.y, arm), (area.bottom(), -arm)] {
            canvas.line(point(x, y), point(x + inward_x, y), 2.0, colour);
            canvas.line(point(x, y), point(x, y + inward_y), 2.0, colour);
        }
    }
}
