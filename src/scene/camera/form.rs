//! Draws the routine editor: five fields, each with its count of characters.

use super::route::{self, colour_of};
use crate::device::Input;
use crate::device::camera::Camera;
use crate::device::camera::robot_move::{LONGEST_LINE, NAMES};
use crate::device::camera::robot_path::RobotPath;
use crate::device::camera::route_match::RouteMatch;
use crate::device::camera::routine_form::LABELS;
use crate::device::camera::routine_line::RoutineLine;
use crate::device::grid::{Bounds, Cell};
use crate::scene::paint::{Align, Canvas, Rect, pen};
use crate::scene::{Click, Viewer, hardware};

/// The routine, with the line being typed in its place.
pub(super) fn lines_as_typed(camera: &Camera, viewer: &Viewer) -> [String; 5] {
    let mut lines = camera.form.lines.clone();
    let is_line = !viewer.typed.is_empty() && !viewer.typed.starts_with('/');
    if let Some(question) = camera.question().filter(|_| is_line) {
        lines[camera.form.cursor] = question.normalise(&viewer.typed);
    }
    lines
}

pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, camera: &Camera) {
    hardware::casing(canvas, area);
    let mut inside = area.pad(14.0, 12.0);
    canvas.heading("Routine", inside.cut_top(14.0), canvas.theme.dim, Align::Left);
    inside.cut_top(4.0);
    let height = (inside.h / 8.0).clamp(40.0, 58.0).floor();
    let running = running_function(camera).map(|function| 1 + function);
    let lines = lines_as_typed(camera, viewer);
    for (index, line) in lines.iter().enumerate() {
        let area = inside.cut_top(height);
        let is_open = camera.question().is_some();
        let choose = Click::Input(Input::Point(Cell::new(0, index as i64)));
        let is_hovered = is_open && viewer.hotspot(canvas, area, choose);
        let is_active = if is_open { camera.form.cursor == index } else { running == Some(index) };
        draw_slot(canvas, area, index, line, is_active, is_hovered);
    }
    if let Some(scaffold) =
        camera.scaffold.as_ref().filter(|scaffold| scaffold.route.is_some() && inside.h > 40.0)
    {
        inside.cut_top(6.0);
        route::draw(
            canvas,
            inside,
            viewer,
            &RouteMatch::of(scaffold, &lines).words,
            camera.is_route_shown,
        );
    }
}

/// The function that the robot is running, worked out from its position.
fn running_function(camera: &Camera) -> Option<usize> {
    let (scaffold, robot) = (camera.scaffold.as_ref()?, camera.robot.filter(|_| !camera.over)?);
    let segments = RobotPath::of(&camera.form.lines, &scaffold.frame, scaffold.start).segments;
    let behind = robot.cell.step(robot.facing?.reverse());
    let holding = |cells: &[Cell]| {
        segments.iter().find(|segment| {
            cells.iter().all(|&cell| Bounds::between(segment.from, segment.to).contains(cell))
        })
    };
    holding(&[robot.cell, behind])
        .or_else(|| holding(&[robot.cell]))
        .map(|segment| segment.function)
}

fn draw_slot(
    canvas: &mut Canvas,
    mut area: Rect,
    index: usize,
    line: &str,
    is_active: bool,
    is_hovered: bool,
) {
    let (theme, question) = (canvas.theme, RoutineLine::ALL[index]);
    let is_bad = !line.is_empty() && question.validate_line(line).is_err();
    let colour = match index.checked_sub(1).filter(|&function| function < NAMES.len()) {
        _ if is_bad => theme.bad,
        Some(function) => colour_of(theme, function),
        None => theme.cool,
    };
    area.cut_top((area.h - 40.0) / 3.0);
    let title = area.cut_top(17.0);
    let label = format!("{}{}", if is_active { "▶ " } else { "" }, LABELS[index].to_uppercase());
    let label_pen = pen(11.0, if is_active { colour } else { theme.dim }).bold();
    canvas.text(&label, title, label_pen);
    if question != RoutineLine::Feed {
        let count =
            format!("{}{}/{LONGEST_LINE}", if is_bad { "! " } else { "" }, line.chars().count());
        canvas.text(&count, title, pen(11.0, if is_bad { theme.bad } else { theme.dim }).right());
    }
    let border = match (is_active, is_hovered) {
        (true, _) => colour,
        (false, true) => theme.dim,
        (false, false) => theme.edge,
    };
    canvas.framed(area, theme.display, border);
    let size = if canvas.columns(area.w - 12.0, 15.0) >= LONGEST_LINE { 15.0 } else { 12.0 };
    canvas.text(line, area.pad(6.0, 0.0), pen(size, colour).bold());
}
