//! A puzzle's answers. A click copies one, reveals one that is covered, or lets the player try theirs.

use crate::runtime::{Command, PuzzleProgress};
use crate::scene::paint::{Pen, Rect, pen};
use crate::window::action::GameAction;
use crate::window::shell::Shell;
use crate::window::ui::{SMALL_TEXT, TEXT, Ui};

const ROW: f32 = 28.0;
const COMPACT_WIDTH: f32 = 184.0;
const EDITED: &str = "An edited run uncovers no answer.";

pub(super) fn copy_or_show(puzzle: &PuzzleProgress, part: usize, shell: &mut Shell) {
    match puzzle.answers.get(part) {
        Some(Some(answer)) => {
            shell.copy(answer.text.clone());
        }
        _ => shell.send(Command::ShowAnswer(part)),
    }
}

/// Draws a row for each part in space cut from the top of `area`.
pub(super) fn draw(ui: &mut Ui, area: &mut Rect, puzzle: &PuzzleProgress) {
    for part in 0..puzzle.day.goals.len() {
        let height = ui.canvas.target_size(ROW - 4.0) + 4.0;
        draw_part(ui, area.cut_top(height).pad(0.0, 2.0), puzzle, part);
        if puzzle.edited[part] && puzzle.answers[part].is_none() {
            ui.canvas.paragraph(EDITED, area, pen(11.0, ui.canvas.theme.warm));
        }
    }
    area.cut_top(4.0);
}

/// Draws in space cut from the right of `line`, unless that would take more than half of it.
pub(super) fn draw_compact(ui: &mut Ui, line: &mut Rect, puzzle: &PuzzleProgress) {
    let parts = puzzle.day.goals.len();
    if parts as f32 * COMPACT_WIDTH <= line.w / 2.0 {
        for part in (0..parts).rev() {
            draw_part(ui, line.cut_right(COMPACT_WIDTH).pad(2.0, -1.0), puzzle, part);
        }
    }
}

fn draw_part(ui: &mut Ui, row: Rect, puzzle: &PuzzleProgress, part: usize) {
    let (theme, answer) = (ui.canvas.theme, &puzzle.answers[part]);
    let (name, copy) = (format!("part {}", part + 1), GameAction::Answer(part));
    let hovered = answer.as_ref().is_some_and(|answer| {
        ui.labelled_target(row, &format!("Copy {name}: {}", answer.text), copy)
    });
    let is_reached = answer.as_ref().is_some_and(|answer| answer.reached);
    let fill = if answer.is_some() { theme.display } else { theme.casing };
    ui.canvas.framed(row, fill, if hovered { theme.warm } else { theme.edge });

    let mut inside = row.pad(6.0, 0.0);
    let mut draw_last = |text: &str, style: Pen, action: Option<GameAction>| {
        let width = ui.canvas.text_width(text, style.size);
        let place =
            inside.cut_right(if action.is_some() { ui.canvas.target_size(width) } else { width });
        let is_hovered =
            action.is_some_and(|it| ui.labelled_target(place, &format!("{text} {name}"), it));
        let style = style.centred();
        ui.canvas.text(
            text,
            place,
            if is_hovered { Pen { colour: theme.warm, ..style } } else { style },
        );
    };
    match answer {
        Some(answer) if is_reached => draw_last(&answer.text, pen(TEXT, theme.good).bold(), None),
        Some(answer) => draw_last(&answer.text, pen(TEXT, theme.text).bold(), None),
        None if puzzle.wanted[part] => draw_last("working…", pen(SMALL_TEXT, theme.dim), None),
        None => {
            draw_last("show", pen(SMALL_TEXT, theme.cool), Some(GameAction::Answer(part)));
            draw_last("|", pen(SMALL_TEXT, theme.edge), None);
            draw_last("try", pen(SMALL_TEXT, theme.cool), Some(GameAction::TryAnswer(part)));
        }
    }
    let (star, colour) = if is_reached { ("★", theme.warm) } else { ("☆", theme.dim) };
    ui.canvas.text(star, inside.cut_left(14.0), pen(14.0, colour));
    let label = match answer {
        Some(_) if ui.is_small() => format!("Copy {name}"),
        Some(_) if hovered => "Copy".into(),
        None if puzzle.edited[part] => "Edited".into(),
        _ => format!("Part {}", part + 1),
    };
    ui.canvas.text(&label, inside, pen(SMALL_TEXT, theme.text));
}
