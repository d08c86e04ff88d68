//! Draws the scaffold, the path that the routine would take, and the robot.

use std::f32::consts::{PI, TAU};

use super::feed::{SPRITES, cells_or_bitmap};
use super::route::colour_of;
use super::{form, pointing};
use crate::device::camera::Camera;
use crate::device::camera::robot_move::NAMES;
use crate::device::camera::robot_path::RobotPath;
use crate::device::camera::route_match::RouteMatch;
use crate::device::camera::scaffold::{Robot, is_crossing, is_scaffold};
use crate::device::grid::{Bounds, Cell, Direction};
use crate::scene::paint::{Align, Canvas, Colour, Point, Rect, point};
use crate::scene::viewer::ease;
use crate::scene::viewport::Lens;
use crate::scene::{Viewer, hardware, sky};

/// Past this many pieces, each is drawn as one quad and without its dust.
const MAX_FINE_PIECES: usize = 1200;

pub(super) fn draw(
    canvas: &mut Canvas,
    display: Rect,
    lens: &Lens,
    viewer: &mut Viewer,
    camera: &Camera,
    robot: Robot,
) {
    let planet = display.corner() + point(0.95 * display.w, display.h);
    sky::draw(canvas, display, planet, 0.6 * display.w.min(display.h), 0.25);
    if let Some(area) = cells_or_bitmap(canvas, lens, &camera.frame) {
        draw_pieces(canvas, lens, camera, area);
    }
    let mut stretches = Vec::new();
    if let Some(scaffold) = camera.scaffold.as_ref().filter(|_| camera.question().is_some()) {
        let mut lines = form::lines_as_typed(camera, viewer);
        stretches = RouteMatch::of(scaffold, &lines).stretches;
        for stretch in &stretches {
            let Some(function) = stretch.function else { continue };
            let run = lens.cover(Bounds::between(stretch.from, stretch.to));
            canvas.fill(run, colour_of(canvas.theme, function).faded(0.45));
        }
        if lines[0].is_empty() {
            lines[0] = NAMES[0].into();
        }
        draw_path(canvas, lens, &RobotPath::of(&lines, &scaffold.frame, scaffold.start));
    }
    draw_robot(canvas, lens, camera.robot_before.unwrap_or(robot), robot, viewer.phase);
    pointing::draw(canvas, lens, viewer, camera, &stretches);
}

fn draw_pieces(canvas: &mut Canvas, lens: &Lens, camera: &Camera, area: Bounds) {
    let (theme, frame) = (canvas.theme, &camera.frame);
    let pieces: Vec<Cell> = area.cells().filter(|&cell| is_scaffold(frame, cell)).collect();
    let is_fine = pieces.len() <= MAX_FINE_PIECES;
    for &cell in &pieces {
        let is_swept = camera.is_swept(cell);
        let sprite = match Direction::ALL.map(|way| is_scaffold(frame, cell.step(way))) {
            [false, true, false, true] => "girder-across",
            [true, false, true, false] => "girder-down",
            _ => "joint",
        };
        let (square, tint) = (lens.square(cell), if is_swept { theme.cool } else { theme.dim });
        if lens.cell * canvas.scale() < SPRITES[sprite].width() {
            canvas.fill(square.inset(0.5), tint);
            continue;
        } else if !is_fine {
            canvas.stretch(&SPRITES[sprite], square, tint);
            continue;
        }
        if is_swept {
            canvas.glow(square.centre(), 1.6 * lens.cell, theme.cool.faded(0.14));
        }
        canvas.tile(&SPRITES[sprite], square, tint);
        if !is_swept {
            let pick = (3.0 * hardware::scatter((cell.y << 16 | cell.x) as u64)) as usize;
            let dust = &SPRITES[["dust-0", "dust-1", "dust-2"][pick]];
            canvas.figure(dust, square.centre(), 0.8 * lens.cell, 0.0, theme.warm.faded(0.8));
        }
    }
    for cell in pieces.into_iter().filter(|&cell| is_fine && is_crossing(frame, cell)) {
        let centre = lens.square(cell).centre();
        canvas.glow(centre, 1.5 * lens.cell, theme.warm.faded(0.4));
        canvas.figure(&SPRITES["crossing"], centre, 1.1 * lens.cell, 0.0, theme.warm);
    }
}

fn draw_path(canvas: &mut Canvas, lens: &Lens, path: &RobotPath) {
    let (theme, place) = (canvas.theme, |cell| lens.square(cell).centre());
    for segment in &path.segments {
        let colour = colour_of(theme, segment.function);
        canvas.line(place(segment.from), place(segment.to), (lens.cell / 3.0).max(2.0), colour);
    }
    for run in path.segments.chunk_by(|a, b| a.function == b.function) {
        let (from, to) = (place(run[0].from), place(run[0].to));
        if (to - from).length() < 24.0 {
            continue;
        }
        let tag = Rect::around(from.toward(to, 0.5), 18.0, 20.0);
        canvas.plate(tag, 2.0, colour_of(theme, run[0].function));
        canvas.heading(NAMES[run[0].function], tag.inset(3.0), theme.display, Align::Centre);
    }
    let (end, size) = (place(path.end.cell), robot_size(lens));
    match path.end.facing {
        Some(way) => {
            canvas.figure(&SPRITES["robot-0"], end, size, way.angle(), Colour::WHITE.faded(0.6))
        }
        None => {
            canvas.glow(end, 2.0 * size, theme.bad.faded(0.6));
            let tag = Rect::around(end, 18.0, 20.0);
            canvas.plate(tag, 2.0, theme.bad);
            canvas.heading("X", tag.inset(3.0), theme.display, Align::Centre);
        }
    }
}

/// The robot is drawn larger than its cell, so that it stands out on a large scaffold.
fn robot_size(lens: &Lens) -> f32 {
    (2.0 * lens.cell).clamp(13.0, lens.cell + 13.0)
}

fn draw_robot(canvas: &mut Canvas, lens: &Lens, before: Robot, now: Robot, phase: f32) {
    let (from, to) = (Point::centre_of(before.cell), Point::centre_of(now.cell));
    // With the video feed off, the robot jumps to its final cell. That move is not interpolated.
    let phase = if (to - from).length() > 1.0 { 1.0 } else { phase };
    let (at, size) = (lens.place(from.toward(to, phase)), robot_size(lens));
    let Some(facing) = now.facing else {
        canvas.glow(at, 2.5 * size, canvas.theme.bad.faded(0.7));
        return canvas.figure(
            &SPRITES["robot-lost"],
            at + point(0.0, 0.2 * size * phase),
            size,
            0.6 * phase,
            Colour::WHITE,
        );
    };
    let turn = (facing.angle() - before.facing.unwrap_or(facing).angle() + PI).rem_euclid(TAU) - PI;
    let angle = facing.angle() - turn * (1.0 - ease(phase));
    canvas.glow(at, 2.5 * size, canvas.theme.warm.faded(0.55));
    let brushes = if (now.cell.x + now.cell.y) % 2 == 0 { "robot-0" } else { "robot-1" };
    canvas.figure(&SPRITES[brushes], at, size, angle, Colour::WHITE);
}
