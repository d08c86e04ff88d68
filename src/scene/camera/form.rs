//! Draws the routine editor: five fields, each with its count of characters.

use super::route::{self, colour_of};
use crate::device::Input;
use crate::device::camera::Camera;
use crate::device::camera::robot_move::{LONGEST_LINE, NAMES};
use crate::device::camera::robot_path::RobotPath;
use crate::device::camera::route_match::RouteMatch;
use crate::device::camera::routine_form::{FEED, LABELS, MAIN};
use crate::device::camera::routine_line::RoutineLine;
use crate::device::grid::{Bounds, Cell};
use crate::runtime::HistoryCommand;
use crate::scene::paint::{Align, Canvas, Colour, Rect, Theme, pen};
use crate::scene::{Click, Viewer, hardware};

const KEY_WIDTH: f32 = 19.0;

/// The routine, with the line being typed in its place.
pub(super) fn lines_as_typed(camera: &Camera, viewer: &Viewer) -> [String; 5] {
    let mut lines = camera.form.lines.clone();
    let is_line = !viewer.typed.is_empty() && !viewer.typed.starts_with('/');
    let placed =
        camera.question().filter(|_| is_line).and_then(|_| camera.form.place(&viewer.typed));
    if let Some((index, line)) = placed {
        lines[index] = line;
    }
    lines
}

/// The click that makes a line longer by `words`.
pub(super) fn append(lines: &[String], index: usize, words: &str) -> Click {
    let comma = if lines[index].is_empty() { "" } else { "," };
    fill(index, format!("{}{comma}{words}", lines[index]))
}

fn fill(index: usize, text: String) -> Click {
    Click::Input(Input::Fill { line: Some(index), text })
}

/// A line without its last call, or without its last distance and the turn before that.
fn without_last(line: &str) -> String {
    let mut words: Vec<&str> = line.split(',').collect();
    if words.pop().is_some_and(|word| word.parse::<u64>().is_ok()) {
        words.pop_if(|word| matches!(*word, "L" | "R"));
    }
    words.join(",")
}

pub(super) fn draw(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, camera: &Camera) {
    hardware::casing(canvas, area);
    let mut inside = area.pad(14.0, 12.0);
    canvas.heading("Routine", inside.cut_top(14.0), canvas.theme.dim, Align::Left);
    inside.cut_top(4.0);
    let height = (inside.h / 8.0).clamp(40.0, 58.0).floor();
    let active = active_line(camera);
    let lines = lines_as_typed(camera, viewer);
    for (index, line) in lines.iter().enumerate() {
        let area = inside.cut_top(height);
        let is_open = camera.question().is_some();
        let is_active = active == Some(index);
        if is_open && index == FEED {
            draw_start_buttons(canvas, area, viewer, is_active);
            continue;
        }
        let is_hovered = choose(camera, index).is_some_and(|it| viewer.hotspot(canvas, area, it));
        let mut title = draw_slot(canvas, area, index, line, is_active, is_hovered);
        let erase = erase(line, index).filter(|_| is_open && is_active);
        let calls = NAMES.iter().rev().filter(|_| is_open && index == MAIN);
        // The space for the first is always kept, so that the others stay under the pointer.
        let place = title.cut_right(KEY_WIDTH).pad(1.0, 0.0).shifted(0.0, -1.0);
        erase.into_iter().for_each(|click| draw_key(canvas, place, viewer, "⌫", click));
        for name in calls {
            let place = title.cut_right(KEY_WIDTH).pad(1.0, 0.0).shifted(0.0, -1.0);
            draw_key(canvas, place, viewer, name, append(&lines, index, name));
        }
    }
    draw_route(canvas, &mut inside, viewer, camera);
}

/// Draws in space cut from the top of `area`.
pub(super) fn draw_route(
    canvas: &mut Canvas,
    area: &mut Rect,
    viewer: &mut Viewer,
    camera: &Camera,
) {
    if let Some(scaffold) =
        camera.scaffold.as_ref().filter(|it| it.route.is_some() && area.h > 40.0)
    {
        area.cut_top(6.0);
        let route = RouteMatch::of(scaffold, &lines_as_typed(camera, viewer));
        route::draw(canvas, area, viewer, &route.words, camera.is_route_shown);
    }
}

/// The line that is being written, or else the function that is being run.
pub(super) fn active_line(camera: &Camera) -> Option<usize> {
    match camera.question() {
        Some(_) => Some(camera.form.cursor),
        None => running_function(camera).map(|function| 1 + function),
    }
}

/// The click on a line. After a run, the lines can be changed only once the robot is back at its start.
pub(super) fn choose(camera: &Camera, index: usize) -> Option<Click> {
    let choice = camera.question().map(|_| Click::Input(Input::Point(Cell::new(0, index as i64))));
    choice.or(camera.over.then(|| Click::Command(HistoryCommand::Restart.into())))
}

/// The click that shortens a line, unless it is empty.
pub(super) fn erase(line: &str, index: usize) -> Option<Click> {
    (!line.is_empty()).then(|| fill(index, without_last(line)))
}

/// A line's colour, and its count of characters with the colour of that. An invalid line is marked.
pub(super) fn describe(theme: &Theme, index: usize, line: &str) -> (Colour, String, Colour) {
    let count = format!("{}/{LONGEST_LINE}", line.chars().count());
    if !line.is_empty() && RoutineLine::ALL[index].validate_line(line).is_err() {
        return (theme.bad, format!("!{count}"), theme.bad);
    }
    let function = index.checked_sub(1).filter(|&function| function < NAMES.len());
    (function.map_or(theme.cool, |function| colour_of(theme, function)), count, theme.dim)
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

fn draw_key(canvas: &mut Canvas, area: Rect, viewer: &mut Viewer, label: &str, click: Click) {
    let (theme, is_hovered) = (canvas.theme, viewer.hotspot(canvas, area, click));
    canvas.framed(area, theme.panel, if is_hovered { theme.warm } else { theme.edge });
    canvas.text(label, area, pen(12.0, theme.text).bold().centred());
}

/// Draws the two answers to the question about the video feed.
fn draw_start_buttons(canvas: &mut Canvas, mut area: Rect, viewer: &mut Viewer, is_active: bool) {
    let mut row = area.cut_bottom(30.0);
    let (go, skip) = (row.cut_left((row.w * 0.36).floor()), row.pad(3.0, 0.0).shifted(3.0, 0.0));
    draw_key(canvas, go, viewer, if is_active { "▶ Go" } else { "Go" }, Click::Line("y".into()));
    draw_key(canvas, skip, viewer, "Go fast", Click::Line("n".into()));
}

/// Returns what is free of the row above the box.
fn draw_slot(
    canvas: &mut Canvas,
    mut area: Rect,
    index: usize,
    line: &str,
    is_active: bool,
    is_hovered: bool,
) -> Rect {
    let (theme, question) = (canvas.theme, RoutineLine::ALL[index]);
    let (colour, count, count_colour) = describe(theme, index, line);
    area.cut_top((area.h - 40.0) / 3.0);
    let mut title = area.cut_top(17.0);
    let label = format!("{}{}", if is_active { "▶ " } else { "" }, LABELS[index].to_uppercase());
    let label_pen = pen(11.0, if is_active { colour } else { theme.dim }).bold();
    canvas.text(&label, title, label_pen);
    if question != RoutineLine::Feed {
        let place = title.cut_right(canvas.text_width("!00/00", 11.0) + 2.0);
        canvas.text(&count, place, pen(11.0, count_colour).right());
    }
    let border = match (is_active, is_hovered) {
        (true, _) => colour,
        (false, true) => theme.dim,
        (false, false) => theme.edge,
    };
    canvas.framed(area, theme.display, border);
    let size = if canvas.columns(area.w - 12.0, 15.0) >= LONGEST_LINE { 15.0 } else { 12.0 };
    canvas.text(line, area.pad(6.0, 0.0), pen(size, colour).bold());
    title
}
